/** The user's files. */
import type { ExternalFunctions, SourceText } from "../mod.ts";
import type { CsvLibrary } from "./data/csv.ts";
import { codeOf, type Readable, system } from "./system/system.ts";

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

/** Stops after `limit` bytes and one more, which is enough for the module to refuse the source. */
function readAll(stream: Readable, limit: number): Uint8Array {
  let bytes = new Uint8Array(1 << 16);
  let size = 0;
  for (let count; size <= limit && (count = stream.readSync(bytes.subarray(size))) !== null;) {
    if ((size += count) < bytes.length) continue;
    const grown = new Uint8Array(size * 2);
    grown.set(bytes);
    bytes = grown;
  }
  return bytes.subarray(0, size);
}

function readBytes(path: string, limit: number): Uint8Array {
  const file = system.open(resolve(path));
  try {
    return readAll(file, limit);
  } finally {
    file.close();
  }
}

/** Nothing for a missing file, or for a pipe, which cannot be reached twice. */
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

function firstNameOf(path: string): string {
  const real = realPathOf(path) ?? path;
  if (!namesByRealPath.has(real)) namesByRealPath.set(real, path);
  return namesByRealPath.get(real)!;
}

export function readSource(path: string, limit: number): SourceText {
  if (path === "-") return { name: STANDARD_INPUT, text: readAll(system.stdin, limit) };
  try {
    return { text: readBytes(path, limit), name: firstNameOf(path) };
  } catch (error) {
    throw new FileError(`cannot read ${path}: ${describe(error)}`);
  }
}

/** Looks beside the including file, in the user's folder, and in those of CLINGOPATH. clingo has the first two swapped. */
export function readIncluded(
  path: string,
  from: string,
  limit: number,
  note: (message: string) => void,
): SourceText | undefined {
  const beside = from.replace(/[^/\\]*$/, "") + path;
  const library = system.environment("CLINGOPATH")?.split(system.isWindows ? ";" : ":").filter(Boolean) ?? [];
  for (
    const candidate of isAbsolute(path) ? [path] : [beside, path, ...library.map((folder) => `${folder}/${path}`)]
  ) {
    try {
      const text = readBytes(candidate, limit);
      const other = candidate === beside ? realPathOf(path) : undefined;
      if (other !== undefined && other !== realPathOf(beside)) {
        note(`${from} includes ${beside}, where clingo would take ${path} from the current folder`);
      }
      return { text, name: firstNameOf(candidate) };
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw new FileError(describe(error));
    }
  }
}

/** Runs a module of the user's, with the permissions that aspa has. Its default export may hold the functions too. */
export async function importFunctions(path: string): Promise<ExternalFunctions> {
  try {
    const url = new URL("file:///");
    url.pathname = system.realPath(resolve(path)).replaceAll("%", "%25");
    const module: Record<string, unknown> = await import(url.href);
    const exports = Object.entries({ ...module.default as object | undefined, ...module });
    return Object.fromEntries(exports.filter(([, value]) => typeof value === "function")) as ExternalFunctions;
  } catch (error) {
    throw new FileError(`cannot load ${path}: ${error instanceof Error ? describe(error) : error}`);
  }
}

export async function importCsvLibrary(): Promise<CsvLibrary> {
  try {
    return (await system.importCsvLibrary()).default;
  } catch (error) {
    throw new FileError(`cannot load papaparse, which reads tables: ${describe(error)}`);
  }
}

/** Writes beside the target and renames, so that a failure leaves an existing file whole. */
export function writeBytes(path: string, bytes: Uint8Array): void {
  const target = resolve(path);
  const temporary = `${target}.${system.pid}.tmp`;
  try {
    if (isSpecial(target)) return system.write(target, bytes);
    system.write(temporary, bytes);
    system.rename(temporary, target);
  } catch (error) {
    removeIfPresent(temporary);
    const cause = codeOf(error) === "ENOENT" ? "no such folder" : describe(error);
    throw new FileError(`cannot write ${path}: ${cause}`);
  }
}

/** Whether the path is one of the files that were read. */
export function wasRead(path: string): boolean {
  return namesByRealPath.has(realPathOf(path) ?? "");
}

/** A device, a pipe or a link, which renaming would replace instead of writing to. */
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
    // It was never made.
  }
}
