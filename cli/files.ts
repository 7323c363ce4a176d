/** Reads and writes the files that the user names. */
import { LimitError } from "../core/base/errors.ts";
import { cached } from "../core/base/lists.ts";
import type { ExternalFunctions, SourceText } from "../mod.ts";
import type { CsvLibrary } from "./data/csv.ts";
import { unlessStopped } from "./stop.ts";
import { codeOf, type FolderEntry, system } from "./system/system.ts";

/** A file that cannot be read or written, which ends with status 1. */
export class FileError extends Error {}

const STANDARD_INPUT = "<stdin>";
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
};

/** The first name under which each file was read, so that a file reached by two paths is included once. */
const namesByRealPath = new Map<string, string>();

/**
 * `deno task` runs in the project's root and leaves the user's folder in INIT_CWD. Other launchers set that
 * variable too, for other folders, so the tasks pass it on under a name of aspa's own.
 */
function resolve(path: string): string {
  if (isAbsolute(path)) return path;
  const folder = system.environment("ASPA_CWD");
  return folder ? `${folder}/${path}` : path;
}

function isAbsolute(path: string): boolean {
  return (system.isWindows ? /^([/\\]|[A-Za-z]:)/ : /^\//).test(path);
}

function describe(error: unknown): string {
  return CAUSES[codeOf(error) ?? ""] ?? (error as Error).message.replace(/ \(os error.*/s, "");
}

/**
 * The error to throw for a failed file operation. A time limit or interrupt is not the file's fault, so it is returned
 * unchanged.
 */
function failure(error: unknown, operation: string): Error {
  if (error instanceof LimitError) return error;
  return new FileError(`cannot ${operation}: ${error instanceof Error ? describe(error) : error}`);
}

/** Reads a stream to its end, or until it has more than `limit` bytes, which is enough for the caller to refuse it. */
async function readAll(stream: AsyncIterable<Uint8Array>, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    if ((size += chunk.length) > limit) break;
  }
  const bytes = new Uint8Array(size);
  while (chunks.length > 0) {
    const chunk = chunks.pop()!;
    bytes.set(chunk, size -= chunk.length);
  }
  return bytes;
}

function readBytes(path: string, limit: number): Promise<Uint8Array> {
  return unlessStopped(readAll(system.read(resolve(path)), limit), `while reading ${path}`);
}

/** The canonical path of a file. A missing file gives `undefined`, and so does a pipe that has no path. */
function realPathOf(path: string): string | undefined {
  try {
    return system.realPath(resolve(path));
  } catch {
    return undefined;
  }
}

export function exists(path: string): boolean {
  return realPathOf(path) !== undefined;
}

/**
 * The files that some paths stand for, each once. A file stands for itself, whatever its name. A folder stands for the
 * files at any depth under it whose names `isWanted` accepts, in order of name. That leaves out hidden entries and
 * `node_modules`, and follows no link to a folder, since it may lead in a circle.
 */
export function filesUnder(paths: readonly string[], isWanted: (name: string) => boolean): string[] {
  const files = new Map<string, string>();
  const add = (path: string) => cached(files, realPathOf(path) ?? path, () => path);
  const visit = (path: string): void => {
    const entries = entriesOf(path);
    if (entries === undefined) return void add(path);
    const prefix = path === "." ? "" : path.replace(/\/*$/, "/");
    for (const { name, isFolder } of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
      if (name.startsWith(".") || name === "node_modules") continue;
      if (isFolder) visit(prefix + name);
      else if (isWanted(name)) add(prefix + name);
    }
  };
  paths.forEach(visit);
  return [...files.values()];
}

/** Returns `undefined` if the path is a file, or `-` for standard input. */
function entriesOf(path: string): FolderEntry[] | undefined {
  try {
    return path === "-" ? undefined : system.list(resolve(path));
  } catch (error) {
    if (codeOf(error) === "ENOTDIR" && exists(path)) return undefined;
    throw failure(codeOf(error) === "ENOENT" ? "no such file or folder" : error, `read ${path}`);
  }
}

/** A path that is written in the file `from`, as seen from the user's folder. */
export function besideFile(path: string, from: string): string {
  return isAbsolute(path) ? path : from.replace(/[^/\\]*$/, "") + path;
}

function firstNameOf(path: string): string {
  const real = realPathOf(path) ?? path;
  if (!namesByRealPath.has(real)) namesByRealPath.set(real, path);
  return namesByRealPath.get(real)!;
}

export async function readSource(path: string, limit: number): Promise<SourceText> {
  try {
    if (path !== "-") return { text: await readBytes(path, limit), name: firstNameOf(path) };
    const text = await unlessStopped(readAll(system.stdin.read(), limit), "while reading standard input");
    return { name: STANDARD_INPUT, text };
  } catch (error) {
    throw failure(error, `read ${path}`);
  }
}

/**
 * Finds an included file: beside the including file, then in the user's folder, then in the folders of CLINGOPATH.
 * clingo tries the first two in the opposite order.
 */
export async function readIncluded(
  path: string,
  from: string,
  limit: number,
  note: (message: string) => void,
): Promise<SourceText | undefined> {
  const beside = besideFile(path, from);
  const library = system.environment("CLINGOPATH")?.split(system.isWindows ? ";" : ":").filter(Boolean) ?? [];
  const candidates = isAbsolute(path) ? [path] : [beside, path, ...library.map((folder) => `${folder}/${path}`)];
  for (const candidate of candidates) {
    try {
      const text = await readBytes(candidate, limit);
      const other = candidate === beside ? realPathOf(path) : undefined;
      if (other !== undefined && other !== realPathOf(beside)) {
        note(`${from} includes ${beside}, where clingo would take ${path} from the current folder`);
      }
      return { text, name: firstNameOf(candidate) };
    } catch (error) {
      if (error instanceof LimitError) throw error;
      if (codeOf(error) !== "ENOENT") throw new FileError(describe(error));
    }
  }
}

/** Runs a module of the user's, with the permissions that aspa has. Its default export may hold the functions too. */
export async function importFunctions(path: string): Promise<ExternalFunctions> {
  try {
    const url = new URL("file:///");
    url.pathname = system.realPath(resolve(path)).replaceAll("%", "%25");
    const module: Record<string, unknown> = await unlessStopped(import(url.href), `while loading ${path}`);
    const exports = Object.entries({ ...module.default as object | undefined, ...module });
    return Object.fromEntries(exports.filter(([, value]) => typeof value === "function")) as ExternalFunctions;
  } catch (error) {
    throw failure(error, `load ${path}`);
  }
}

export async function importCsvLibrary(): Promise<CsvLibrary> {
  try {
    return (await unlessStopped(system.importCsvLibrary(), "while loading papaparse")).default;
  } catch (error) {
    throw failure(error, "load papaparse, which reads tables");
  }
}

export function writeBytes(path: string, bytes: Uint8Array): Promise<void> {
  return writeTo(resolve(path), path, bytes);
}

/** Gives a file new contents. It keeps its permissions, and a link to it stays a link. */
export function rewrite(path: string, bytes: Uint8Array): Promise<void> {
  const OWNER_MAY_WRITE = 0o200;
  const target = realPathOf(path);
  if (target === undefined || isSpecial(target)) throw failure("it is not a plain file", `write ${path}`);
  const { mode } = system.status(target);
  if (mode !== undefined && !(mode & OWNER_MAY_WRITE)) throw failure("it is read-only", `write ${path}`);
  return writeTo(target, path, bytes, mode);
}

/** Writes beside the target and renames, so that a failure leaves an existing file whole. */
async function writeTo(target: string, path: string, bytes: Uint8Array, mode?: number): Promise<void> {
  const temporary = `${target}.${system.pid}.tmp`;
  try {
    if (isSpecial(target)) return await unlessStopped(system.write(target, bytes), `while writing ${path}`);
    await system.write(temporary, bytes);
    if (mode !== undefined) system.setMode(temporary, mode);
    system.rename(temporary, target);
  } catch (error) {
    removeIfPresent(temporary);
    throw failure(codeOf(error) === "ENOENT" ? "no such folder" : error, `write ${path}`);
  }
}

/** Whether the path is one of the files that were read. */
export function wasRead(path: string): boolean {
  return namesByRealPath.has(realPathOf(path) ?? "");
}

/**
 * Whether the path is a device, a pipe or a link. Renaming a file onto it would replace it instead of writing to it.
 */
function isSpecial(path: string): boolean {
  try {
    return !system.isPlainFile(path);
  } catch {
    return false;
  }
}

function removeIfPresent(path: string): void {
  try {
    system.remove(path);
  } catch {
    // The temporary file was never created.
  }
}
