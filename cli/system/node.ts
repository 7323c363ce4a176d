import fs from "node:fs";
import process from "node:process";
import { isatty } from "node:tty";
import { codeOf, type System } from "./system.ts";

/** No literal in the import, since only the npm package has the library under this name. */
const CSV_LIBRARY = "papaparse";
const RETRY_MILLISECONDS = 2;

/** Another process may have left a shared pipe or terminal non-blocking. */
function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

function streamOf(descriptor: number): System["stdin"] & System["stderr"] & { close(): void } {
  return {
    readSync: (buffer) => blocking(() => fs.readSync(descriptor, buffer)) || null,
    writeSync: (bytes) => blocking(() => fs.writeSync(descriptor, bytes)),
    isTerminal: () => isatty(descriptor),
    close: () => fs.closeSync(descriptor),
  };
}

export const nodeSystem: System = {
  args: process.argv.slice(2),
  pid: process.pid,
  isWindows: process.platform === "win32",
  stdin: streamOf(0),
  stdout: streamOf(1),
  stderr: streamOf(2),
  environment: (variable) => process.env[variable],
  open: (path) => streamOf(fs.openSync(path, "r")),
  realPath: (path) => fs.realpathSync.native(path),
  isPlainFile: (path) => fs.lstatSync(path).isFile(),
  write: fs.writeFileSync,
  rename: fs.renameSync,
  remove: fs.unlinkSync,
  onSignal: (signal, listener) => process.on(signal, listener),
  cpuUsage: () => process.cpuUsage(),
  importCsvLibrary: () => import(CSV_LIBRARY),
  exit: (status) => process.exit(status),
};
