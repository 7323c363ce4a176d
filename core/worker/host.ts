/** Within the worker: keeps the real programs, controls and databases, and makes the calls that the caller asks for. */
import { createControl } from "../api/create_control.ts";
import { createDatabase } from "../api/create_database.ts";
import { compile } from "../api/solve.ts";
import type { Diagnostic } from "../base/mod.ts";
import type { Control } from "../control/control.ts";
import { pack, unpack } from "./copying.ts";
import { Callbacks, receiveOptions } from "./host_options.ts";
import type { CallId, CallRequest, Outcome, Reply, Request } from "./messages.ts";
import { outcomeOf } from "./outcome.ts";

const FUNCTIONS = { compile, createControl, createDatabase };

interface Hosted {
  readonly notes: readonly Diagnostic[];
  close?(): void;
}

/** An object of the caller's, or the error that came in its place. */
interface Kept {
  object?: Hosted;
  error?: unknown;
  sentNotes: readonly Diagnostic[];
}

/** A call that has not ended. One that has made an object lasts as long as that, since the object obeys its signal. */
interface OpenCall {
  readonly controller: AbortController;
  /** The object whose notes go with the results. */
  readonly subject: Kept;
  loop?: AsyncGenerator<unknown, unknown>;
}

/** A method of an object, or without an object a function of mod.ts. `whyNot` counts as a method of a control. */
async function functionOf(object: Hosted | undefined, name: string): Promise<(...args: unknown[]) => unknown> {
  if (name !== "whyNot") return Reflect.get(object ?? FUNCTIONS, name).bind(object);
  const { whyNot } = await import("../api/why_not.ts");
  return (options) => whyNot(object as Control, options as object);
}

export class Host {
  readonly #objects = new Map<CallId, Kept>();
  readonly #calls = new Map<CallId, OpenCall>();
  readonly #callbacks: Callbacks;
  /** A call may have to load code before it starts. Later requests wait for that, so that they keep their order. */
  #started: Promise<void> = Promise.resolve();

  constructor(readonly send: (reply: Reply) => void) {
    this.#callbacks = new Callbacks(send);
  }

  receive(request: Request): void {
    this.#started = this.#started.then(() => this.#start(request));
  }

  async #start(request: Request): Promise<void> {
    if (request.kind === "answer") return this.#callbacks.settle(request.question, request.outcome);
    if (request.kind === "call") return await this.#call(request);
    const { kind, id } = request;
    if (kind === "abort") return this.#calls.get(id)?.controller.abort();
    if (kind !== "close") return void this.#step(id, kind);
    this.#objects.get(id)?.object?.close?.();
    this.#objects.delete(id);
    this.#calls.delete(id);
  }

  /** Returns once the call has begun. */
  async #call({ id, target, method, args, options, gives }: CallRequest): Promise<void> {
    const kept = target === undefined ? undefined : this.#objects.get(target);
    const call: OpenCall = {
      controller: new AbortController(),
      subject: gives === "object" ? { sentNotes: [] } : kept!,
    };
    this.#calls.set(id, call);
    if (gives === "object") this.#objects.set(id, call.subject);
    let result: unknown;
    try {
      if (kept && !kept.object) throw kept.error;
      if (options?.isAborted) call.controller.abort();
      const last = options ? [await receiveOptions(options, id, call.controller.signal, this.#callbacks)] : [];
      const run = await functionOf(kept?.object, method);
      result = run(...unpack(args) as unknown[], ...last);
    } catch (error) {
      if (gives === "object") call.subject.error = error;
      return void this.#end(id, call, () => Promise.reject(error));
    }
    if (gives === "loop") {
      call.loop = result as OpenCall["loop"];
      this.#step(id, "next");
    } else if (gives === "value") this.#end(id, call, () => result);
    else {
      // A program gives its control at once, and the next request may already be for that.
      if (!(result instanceof Promise)) call.subject.object = result as Hosted;
      outcomeOf(async () => void (call.subject.object = await result as Hosted))
        .then((outcome) => this.#reply(id, call, outcome));
    }
  }

  async #step(id: CallId, kind: "next" | "return"): Promise<void> {
    const call = this.#calls.get(id);
    let isDone: boolean | undefined = true;
    const outcome = await outcomeOf(async () => {
      const step = await call?.loop?.[kind](undefined);
      isDone = step?.done;
      return step;
    });
    if (isDone) this.#calls.delete(id);
    this.#reply(id, call, outcome);
  }

  async #end(id: CallId, call: OpenCall, result: () => unknown): Promise<void> {
    const outcome = await outcomeOf(result);
    this.#calls.delete(id);
    this.#reply(id, call, outcome);
  }

  #reply(id: CallId, call: OpenCall | undefined, outcome: Outcome): void {
    const { object, sentNotes = [] } = call?.subject ?? {};
    const notes = object?.notes ?? [];
    const isSame = notes.length === sentNotes.length && notes.every((note, i) => note === sentNotes[i]);
    if (!isSame) call!.subject.sentNotes = [...notes];
    this.send({ kind: "result", id, outcome, notes: isSame ? undefined : pack(notes) });
  }
}
