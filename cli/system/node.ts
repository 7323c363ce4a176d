import fs from "node:fs";
import { Socket } from "node:net";
import process from "node:process";
import { setImmediate, setTimeout } from "node:timers/promises";
import { isatty } from "node:tty";
import { runInNewContext } from "node:vm";
import { codeOf, type System } from "./system.ts";

/** The imports use these constants and not literals, because the names resolve only in the npm package. */
const CSV_LIBRARY = "papaparse";
const PROTOCOL_LIBRARY = "vscode-languageserver-protocol/node";
const READ_BYTES = 1 << 18;
/** The pause between attempts to write to a full pipe starts at the shortest and grows to the longest. */
const [SHORTEST_RETRY_MILLISECONDS, LONGEST_RETRY_MILLISECONDS] = [0.05, 10];

const sleeper = new Int32Array(new SharedArrayBuffer(4));
let isAsleep = false;
let interruptListener = (): void => {};

/** Returns 0 if a non-blocking pipe is full. */
function tryWrite(descriptor: number, bytes: Uint8Array): number {
  try {
    return fs.writeSync(descriptor, bytes);
  } catch (error) {
    if (codeOf(error) === "EAGAIN") return 0;
    throw error;
  }
}

function outputTo(name: "stdout" | "stderr", descriptor: number): System["stdout"] {
  return {
    isTerminal: () => isatty(descriptor),
    offer(bytes, milliseconds) {
      // Asking for Node's own stream makes a pipe non-blocking.
      const { fd } = process[name];
      const end = performance.now() + milliseconds;
      for (let pause = SHORTEST_RETRY_MILLISECONDS;; pause = Math.min(2 * pause, LONGEST_RETRY_MILLISECONDS)) {
        const count = tryWrite(fd, bytes);
        if (count > 0 || performance.now() >= end) return count;
        isAsleep = true;
        Atomics.wait(sleeper, 0, 0, pause);
        isAsleep = false;
      }
    },
  };
}

function isPipe(path: string): boolean {
  return fs.statSync(path, { throwIfNoEntry: false })?.isFIFO() ?? false;
}

/**
 * Reads a named pipe through a socket. `fs` would block a thread of Node's pool on it, and the process cannot exit
 * while such a thread waits.
 */
function read(path: string): AsyncIterable<Uint8Array> {
  if (!isPipe(path)) return fs.createReadStream(path, { highWaterMark: READ_BYTES });
  return new Socket({ fd: fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK), writable: false });
}

async function write(path: string, bytes: Uint8Array): Promise<void> {
  if (!isPipe(path)) return fs.writeFileSync(path, bytes);
  let descriptor: number | undefined;
  while (bytes.length > 0) {
    try {
      descriptor ??= fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
      bytes = bytes.subarray(tryWrite(descriptor, bytes));
    } catch (error) {
      // The pipe has no reader yet.
      if (codeOf(error) !== "ENXIO") throw error;
    }
    await setTimeout(1);
  }
  if (descriptor !== undefined) fs.closeSync(descriptor);
}

/**
 * Node delivers signals only between turns of the event loop. The exception is a script run by `vm`, which Ctrl-C can
 * interrupt, so the loop runs as such a script.
 */
async function blockUntil(isDone: () => boolean, giveUp: () => never): Promise<void> {
  await setImmediate();
  // Without its listener, SIGTERM ends the process by itself.
  process.off("SIGTERM", interruptListener);
  for (let isOver = false; !isOver;) {
    try {
      runInNewContext("while (!isDone());", { isDone }, { breakOnSigint: true });
      isOver = true;
    } catch (error) {
      if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
      interruptListener();
      // The interrupt may have come during a write. It is unknown how much of that was written, so no more output can
      // follow.
      if (!isAsleep) giveUp();
      isAsleep = false;
    }
  }
  process.on("SIGTERM", interruptListener);
}

export const nodeSystem: System = {
  args: process.argv.slice(2),
  pid: process.pid,
  isWindows: process.platform === "win32",
  stdin: { isTerminal: () => isatty(0), read: () => process.stdin },
  stdout: outputTo("stdout", 1),
  stderr: outputTo("stderr", 2),
  environment: (variable) => process.env[variable],
  read,
  realPath: (path) => fs.realpathSync.native(path),
  isPlainFile: (path) => fs.lstatSync(path).isFile(),
  list: (folder) =>
    fs.readdirSync(folder, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      isFolder: entry.isDirectory(),
    })),
  status(path) {
    const status = fs.statSync(path);
    return { isFile: status.isFile(), size: status.size, modified: status.mtimeMs, mode: status.mode };
  },
  write,
  setMode: fs.chmodSync,
  rename: fs.renameSync,
  remove: fs.unlinkSync,
  onInterrupt(listener) {
    interruptListener = listener;
    process.on("SIGINT", listener).on("SIGTERM", listener);
  },
  blockUntil,
  cpuUsage: () => process.cpuUsage(),
  importCsvLibrary: () => import(CSV_LIBRARY),
  importProtocolLibrary: async () => (
    { library: await import(PROTOCOL_LIBRARY), input: process.stdin, output: process.stdout }
  ),
  exit: (status) => process.exit(status),
};
