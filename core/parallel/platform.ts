/** Workers and shared memory, as Deno, browsers and Node have them. */
import type { Message } from "./messages.ts";

export interface Port {
  postMessage(message: Message): void;
}

export interface Thread extends Port {
  terminate(): unknown;
}

interface NodePort<Sent> {
  postMessage(message: Sent): void;
  terminate(): unknown;
  on(event: string, listener: (value: never) => void): void;
}

interface NodeThreads<Sent> {
  readonly Worker: new (url: URL) => NodePort<Sent>;
  readonly parentPort: NodePort<Sent>;
}

/** Asked of the runtime and not imported, so that bundles for the web need not know of it. */
export function nodeThreads<Sent = Message>(): NodeThreads<Sent> | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.("worker_threads") as NodeThreads<Sent> | undefined;
}

export function hasWorkers(): boolean {
  return typeof Worker === "function" || nodeThreads() !== undefined;
}

/** Why a worker failed before its first message. A browser gives no reason when the file is missing. */
function loadingFault(reason: string | undefined): string {
  const cause = reason ? ` (${reason.split("\n")[0]})` : "";
  return `its code could not be loaded${cause}; a bundle needs aspa/thread beside it, as aspa_worker.js`;
}

export interface Platform {
  /** Throws if the runtime has no workers. */
  spawn(onMessage: (message: Message) => void): Thread;
  readonly hasSharedMemory: boolean;
}

/** The key of an option that replaces the platform. The package does not export it, so only the tests can pass it. */
export const PLATFORM = Symbol("platform");

export function platformOf(options: object): Platform {
  return (options as { [PLATFORM]?: Platform })[PLATFORM] ?? NATIVE_PLATFORM;
}

export const NATIVE_PLATFORM: Platform = {
  spawn(onMessage: (message: Message) => void): Thread {
    if (!import.meta.url) throw new Error("a bundle that is no ES module cannot find aspa_worker.js");
    let hasSpoken = false;
    const receive = (message: Message): void => {
      hasSpoken = true;
      onMessage(message);
    };
    const fail = (reason: string) => onMessage({ kind: "failed", reason });
    const crash = (reason: string | undefined) => fail(hasSpoken ? reason ?? "it crashed" : loadingFault(reason));
    if (typeof Worker === "function") {
      // Bundlers look for exactly this form.
      const worker = new Worker(new URL("./aspa_worker.ts", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => receive(data);
      worker.onmessageerror = () => fail("a message was lost");
      worker.onerror = (event) => {
        event.preventDefault();
        crash(event.message);
      };
      return worker;
    }
    const threads = nodeThreads();
    if (threads === undefined) throw new Error("this runtime has no workers");
    // A path written inside `new URL` would make bundlers for the web copy the file once more, as an asset.
    const path = "./aspa_worker.ts";
    const worker = new threads.Worker(new URL(path, import.meta.url));
    worker.on("message", receive);
    worker.on("error", (error: Error) => crash(error.message));
    worker.on("exit", () => fail("it exited"));
    return worker;
  },

  /** Browsers have it only on pages that are isolated from other origins. */
  hasSharedMemory: typeof SharedArrayBuffer === "function" &&
    (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated !== false,
};

/** Within a worker: the way to the thread that started it. */
export function connectToLead(onMessage: (message: Message) => void): Port {
  const scope = globalThis as unknown as Port & { onmessage: (event: { data: Message }) => void };
  if (typeof scope.postMessage === "function") {
    scope.onmessage = ({ data }) => onMessage(data);
    return scope;
  }
  const { parentPort } = nodeThreads()!;
  parentPort.on("message", onMessage);
  return parentPort;
}
