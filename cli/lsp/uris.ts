/**
 * Editors spell the address of one file in several ways, so a document is named by its path, with forward slashes. One
 * that is no file, such as an unsaved buffer, is named by its address.
 */
import { system } from "../system/system.ts";

export function nameOf(uri: string): string {
  if (!uri.startsWith("file:")) return uri;
  const { host, pathname } = new URL(uri);
  const path = (host && `//${host}`) + decodeURIComponent(pathname);
  return system.isWindows ? path.replace(/^\/([a-z]:)/i, (_, drive) => drive.toLowerCase()) : path;
}

export function isPath(name: string): boolean {
  return name.startsWith("/") || (system.isWindows && /^[a-z]:/i.test(name));
}

export function uriOf(path: string): string {
  const escaped = path.split("/").map(encodeURIComponent).join("/").replace(/^([a-z])%3A/i, "/$1:");
  return escaped.startsWith("//") ? `file:${escaped}` : `file://${escaped}`;
}

export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/"));
}

/** The name of a file that is written as `path` in a folder. It has no `.` or `..` in it. */
export function pathIn(folder: string, path: string): string {
  const written = system.isWindows ? path.replaceAll("\\", "/") : path;
  return nameOf(uriOf(isPath(written) ? written : `${folder}/${written}`));
}
