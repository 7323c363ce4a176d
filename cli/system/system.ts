/**
 * What the command line needs from its runtime. Deno and Node each have an entry point that provides a `System`, so
 * Deno never loads Node's modules.
 */
import type { CsvLibrary } from "../data/csv.ts";
import type { Input, ProtocolLibrary } from "../lsp/protocol.ts";

export interface Writable {
  /**
   * Writes as much as the reader accepts within about `milliseconds`, and returns the number of bytes written. The next
   * call on this stream must offer the rest. Unless `isTimed`, the first few kilobytes may be written without a
   * timeout, since any pipe has room for them.
   */
  offer(bytes: Uint8Array, milliseconds: number, isTimed: boolean): number;
}

interface Terminal {
  isTerminal(): boolean;
}

export interface FolderEntry {
  readonly name: string;
  /** False for a link to a folder. */
  readonly isFolder: boolean;
}

export interface FileStatus {
  /** False for a folder, a device or a pipe. */
  readonly isFile: boolean;
  readonly size: number;
  /** When it was last changed, in milliseconds. */
  readonly modified: number;
  /** Its permissions, on a system that has them. */
  readonly mode: number | undefined;
}

/** The errors that its methods throw have a POSIX `code`, such as `ENOENT`. */
export interface System {
  readonly args: readonly string[];
  readonly pid: number;
  readonly isWindows: boolean;
  readonly stdin: Terminal & { read(): AsyncIterable<Uint8Array> };
  readonly stdout: Writable & Terminal;
  readonly stderr: Writable & Terminal;
  environment(variable: string): string | undefined;
  /** The event loop keeps turning while a pipe has nothing to read. */
  read(path: string): AsyncIterable<Uint8Array>;
  realPath(path: string): string;
  /** False for a device, a pipe or a link. */
  isPlainFile(path: string): boolean;
  /** In no particular order. The error's code is `ENOTDIR` if the path is a file. */
  list(folder: string): FolderEntry[];
  /** Follows links. */
  status(path: string): FileStatus;
  write(path: string, bytes: Uint8Array): Promise<void>;
  setMode(path: string, mode: number): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  /** Sets the one listener for Ctrl-C and SIGTERM. */
  onInterrupt(listener: () => void): void;
  /**
   * From the next turn of the event loop on, calls `isDone` until it is true. Nothing else runs meanwhile, except
   * for the listener of `onInterrupt`. If an interrupt ends a call of `isDone` halfway, `giveUp` is called after that
   * listener, since nobody knows what the call had done.
   */
  blockUntil(isDone: () => boolean, giveUp: () => never): Promise<void>;
  /** In microseconds. */
  cpuUsage(): { user: number; system: number } | undefined;
  importCsvLibrary(): Promise<{ default: CsvLibrary }>;
  /** Loads the library of the language server, along with the standard streams in the form that it takes. */
  importProtocolLibrary(): Promise<{ library: ProtocolLibrary; input: Input; output: unknown }>;
  exit(status: number): never;
}

export let system: System;

export function useSystem(runtime: System): void {
  system = runtime;
}

export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
