/** Starts the worker, as Deno, Node and browsers do that, and connects its two ends. */
import { nodeThreads } from "../parallel/platform.ts";
import type { Reply, Request } from "./messages.ts";

export interface HostThread {
  postMessage(request: Request): void;
  terminate(): unknown;
  /** These say whether the worker keeps the process alive. Browsers have no need of them. */
  ref?(): void;
  unref?(): void;
}

/** `onDeath` is called with a reason if the worker fails or ends. Throws if the runtime has no workers. */
export function startHost(onReply: (reply: Reply) => void, onDeath: (reason: string | undefined) => void): HostThread {
  if (!import.meta.url) throw new Error("a bundle that is no ES module cannot find aspa_host.js");
  // Deno has both kinds of worker, but only Node's kind can be told to let the process end.
  const threads = nodeThreads<Request | Reply>();
  if (threads !== undefined) {
    // A path written inside `new URL` would make bundlers for the web copy the file once more, as an asset.
    const path = "./aspa_host.ts";
    const worker = new threads.Worker(asLocalModule(new URL(path, import.meta.url)));
    worker.on("message", onReply);
    worker.on("messageerror", () => onDeath("a message was lost"));
    worker.on("error", (error: Error | undefined) => onDeath(error?.message));
    worker.on("exit", () => onDeath("it exited"));
    return worker;
  }
  if (typeof Worker !== "function") throw new Error("this runtime has no workers; under Node they need 20.16 or later");
  // Bundlers look for exactly this form.
  const worker = new Worker(new URL("./aspa_host.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => onReply(data);
  worker.onmessageerror = () => onDeath("a message was lost");
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message);
  };
  return worker;
}

/** Node's kind of worker cannot start from the web, but it can start from a line that imports from there. */
function asLocalModule(url: URL): URL {
  if (url.protocol === "file:") return url;
  return new URL(`data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(url)};`)}`);
}

/** Within the worker: listens to the caller, and returns the function that replies to it. */
export function connectToCaller(onRequest: (request: Request) => void): (reply: Reply) => void {
  const port = nodeThreads<Reply>()?.parentPort;
  if (port) {
    port.on("message", onRequest);
    return (reply) => port.postMessage(reply);
  }
  const scope = globalThis as unknown as {
    onmessage: (event: { data: Request }) => void;
    postMessage(reply: Reply): void;
  };
  scope.onmessage = ({ data }) => onRequest(data);
  return (reply) => scope.postMessage(reply);
}
