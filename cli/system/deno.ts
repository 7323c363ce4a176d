import { Relay, type StreamName } from "./deno_relay.ts";
import type { System } from "./system.ts";

/** The imports use these constants and not literals, so that Deno downloads and loads each only when it is needed. */
const CSV_LIBRARY = "npm:papaparse@5.7.2";
const PROTOCOL_LIBRARY = "npm:vscode-languageserver-protocol@3.18.7/node";
const NODE_PROCESS = "node:process";
const SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
const READ_BYTES = 1 << 18;
/**
 * This many bytes fit into a pipe even if nobody reads it. They are written directly, so a short run needs no relay
 * thread.
 */
const DIRECT_BYTES = 1 << 15;

let relay: Relay | undefined;
let directBytes = 0;
let interruptListener: (() => void) | undefined;
/**
 * The main thread and the relay both count each interrupt. The listener is called once, for whichever counts it first.
 */
const interrupts = { seen: 0, seenBeforeRelay: 0, told: 0 };

function tellInterrupts(): void {
  const count = Math.max(interrupts.seen, interrupts.seenBeforeRelay + (relay?.interrupts ?? 0));
  if (count === interrupts.told) return;
  interrupts.told = count;
  interruptListener?.();
}

function outputTo(name: StreamName): System[StreamName] {
  return {
    isTerminal: () => Deno[name].isTerminal(),
    offer(bytes, milliseconds, isTimed) {
      if (relay === undefined && !isTimed && directBytes + bytes.length <= DIRECT_BYTES) {
        const count = Deno[name].writeSync(bytes);
        directBytes += count;
        return count;
      }
      if (relay === undefined) interrupts.seenBeforeRelay = interrupts.seen;
      return (relay ??= new Relay(SIGNALS)).offer(name, bytes, milliseconds);
    },
  };
}

async function* chunksOf(stream: Pick<Deno.FsFile, "read">): AsyncIterable<Uint8Array> {
  const buffer = new Uint8Array(READ_BYTES);
  for (let count; (count = await stream.read(buffer)) !== null;) yield buffer.slice(0, count);
}

async function* read(path: string): AsyncIterable<Uint8Array> {
  const file = await Deno.open(path);
  try {
    yield* chunksOf(file);
  } finally {
    file.close();
  }
}

/**
 * As it loads, the library reads a variable of the environment that it needs only for sockets. It is shown an empty
 * environment, so that the language server asks for no more permissions than the other commands.
 */
async function importProtocolLibrary(): ReturnType<System["importProtocolLibrary"]> {
  const { default: process } = await import(NODE_PROCESS);
  const { env } = process;
  process.env = {};
  try {
    return { library: await import(PROTOCOL_LIBRARY), input: process.stdin, output: process.stdout };
  } finally {
    process.env = env;
  }
}

export const denoSystem: System = {
  args: Deno.args,
  pid: Deno.pid,
  isWindows: Deno.build.os === "windows",
  stdin: { isTerminal: () => Deno.stdin.isTerminal(), read: () => chunksOf(Deno.stdin) },
  stdout: outputTo("stdout"),
  stderr: outputTo("stderr"),
  // Without the permission, a variable counts as unset. Querying first keeps Deno from prompting the user.
  environment: (variable) =>
    Deno.permissions.querySync({ name: "env", variable }).state === "granted" ? Deno.env.get(variable) : undefined,
  read,
  realPath: Deno.realPathSync,
  isPlainFile: (path) => Deno.lstatSync(path).isFile,
  list: (folder) => Array.from(Deno.readDirSync(folder), ({ name, isDirectory }) => ({ name, isFolder: isDirectory })),
  status(path) {
    const { isFile, size, mtime, mode } = Deno.statSync(path);
    return { isFile, size, modified: Number(mtime), mode: Deno.build.os === "windows" ? undefined : mode ?? undefined };
  },
  write: Deno.writeFile,
  setMode: Deno.chmodSync,
  rename: Deno.renameSync,
  remove: Deno.removeSync,
  onInterrupt(listener) {
    interruptListener = listener;
    for (const signal of SIGNALS) {
      Deno.addSignalListener(signal, () => {
        interrupts.seen++;
        tellInterrupts();
      });
    }
  },
  async blockUntil(isDone) {
    // An interrupt may have arrived before the relay began to count. Two turns of the event loop are sure to deliver
    // it.
    for (let turn = 0; turn < 2; turn++) await new Promise((resume) => setTimeout(resume));
    while (!isDone()) tellInterrupts();
  },
  // Deno has this without documenting it, and importing node:process for it would slow every start.
  cpuUsage: () => (Deno as Partial<Pick<System, "cpuUsage">>).cpuUsage?.(),
  importCsvLibrary: () => import(CSV_LIBRARY),
  importProtocolLibrary,
  exit: Deno.exit,
};
