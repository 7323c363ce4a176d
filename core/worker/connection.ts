/** In the caller's thread: owns one worker, sends it calls, and passes on what comes back. */
import { Call, type CallOptions } from "./call.ts";
import { pack } from "./copying.ts";
import type { CallId, CallRequest, Reply, Request } from "./messages.ts";
import { outcomeOf } from "./outcome.ts";
import { type HostThread, startHost } from "./thread.ts";

export type Result = Extract<Reply, { kind: "result" }>;

/** What to call, before it is packed. */
export interface Invocation extends Pick<CallRequest, "target" | "method" | "gives"> {
  readonly args: readonly unknown[];
  readonly options?: CallOptions;
  readonly defaults?: CallOptions;
}

export class Connection {
  #thread: HostThread | undefined;
  readonly #calls = new Map<CallId, Call>();
  /** The calls that wait for a result, the oldest first. */
  readonly #waiting = new Map<CallId, { resolve(result: Result): void; reject(error: Error): void }>();
  #callCount = 0;
  #hasSpoken = false;
  #death: Error | undefined;

  /** Sends a call, and starts the worker for the first. The call lasts until it is passed to `release`. */
  open({ args, options, defaults = {}, ...request }: Invocation): [Call, Promise<Result>] {
    const id = this.#callCount++;
    const call = new Call(id, options, defaults, () => this.send({ kind: "abort", id }));
    const sent = { ...request, kind: "call", id, args: pack(args), options: call.sentOptions() } as const;
    call.settings.signal?.addEventListener("abort", call.abort);
    this.#thread ??= startHost((reply) => this.#receive(reply), (reason) => this.#die(reason));
    this.#calls.set(id, call);
    try {
      return [call, this.ask(sent)];
    } catch (error) {
      this.release(call);
      throw new TypeError(`a value cannot be sent to a worker: ${(error as Error).message}`);
    }
  }

  /** Sends a request to which the worker owes a result. Only while it owes one does it keep the process alive. */
  ask(request: Request & { id: CallId }): Promise<Result> {
    if (this.#death) return Promise.reject(this.#death);
    this.send(request);
    if (this.#waiting.size === 0) this.#thread!.ref?.();
    return new Promise((resolve, reject) => this.#waiting.set(request.id, { resolve, reject }));
  }

  send(request: Request): void {
    if (!this.#death) this.#thread?.postMessage(request);
  }

  /** Forgets a call. The worker ends with the last one. */
  release(call: Call): void {
    call.settings.signal?.removeEventListener("abort", call.abort);
    this.#calls.delete(call.id);
    if (this.#calls.size === 0) this.#die("it was closed");
  }

  #receive(reply: Reply): void {
    this.#hasSpoken = true;
    if (this.#death) return;
    if (reply.kind === "callback") return this.#callBack(reply);
    this.#waiting.get(reply.id)!.resolve(reply);
    this.#waiting.delete(reply.id);
    if (this.#waiting.size === 0) this.#thread!.unref?.();
  }

  #callBack({ id, name, args, question }: Extract<Reply, { kind: "callback" }>): void {
    const call = this.#calls.get(id);
    const run = () => name === undefined || call?.failure ? undefined : call?.callBack(name, args);
    if (question !== undefined) {
      return void outcomeOf(run).then((outcome) => this.send({ kind: "answer", question, outcome }));
    }
    try {
      run();
    } catch (error) {
      // A function that came with the making of an object is called during that object's later calls.
      const [oldest] = this.#waiting.keys();
      this.#calls.get(this.#waiting.has(id) ? id : oldest)?.fail(error);
    }
  }

  #die(reason: string | undefined): void {
    if (this.#death) return;
    const cause = reason ? ` (${reason.split("\n")[0]})` : "";
    this.#death = new Error(
      this.#hasSpoken
        ? `aspa's worker has ended${cause}`
        : `aspa's worker ended before it replied${cause}; a bundle needs aspa/host beside it, as aspa_host.js`,
    );
    this.#thread?.terminate();
    for (const { reject } of this.#waiting.values()) reject(this.#death);
    this.#waiting.clear();
  }
}
