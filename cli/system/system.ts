/** What the command line needs of its runtime. Each entry provides one, so that Deno never loads Node's modules. */
import type { CsvLibrary } from "../data/csv.ts";

export interface Readable {
  /** How many bytes were read; null at the end. */
  readSync(buffer: Uint8Array): number | null;
}

export interface Writable {
  /** How many bytes were written, which may be fewer than all. */
  writeSync(bytes: Uint8Array): number;
}

interface Terminal {
  isTerminal(): boolean;
}

/** Its errors have a POSIX `code`, such as `ENOENT`. */
export interface System {
  readonly args: readonly string[];
  readonly pid: number;
  readonly isWindows: boolean;
  readonly stdin: Readable & Terminal;
  readonly stdout: Writable;
  readonly stderr: Writable & Terminal;
  environment(variable: string): string | undefined;
  open(path: string): Readable & { close(): void };
  realPath(path: string): string;
  /** False for a device, a pipe or a link. */
  isPlainFile(path: string): boolean;
  write(path: string, bytes: Uint8Array): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  onSignal(signal: "SIGINT" | "SIGTERM", listener: () => void): void;
  /** In microseconds. */
  cpuUsage(): { user: number; system: number } | undefined;
  importCsvLibrary(): Promise<{ default: CsvLibrary }>;
  exit(status: number): never;
}

export let system: System;

export function useSystem(runtime: System): void {
  system = runtime;
}

export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
