/** In the caller's thread: stands for one object in a worker. Its subclasses give it that object's methods. */
import type { Diagnostic } from "../base/mod.ts";
import type { Call, CallOptions } from "./call.ts";
import type { Connection, Invocation, Result } from "./connection.ts";
import { unpack } from "./copying.ts";
import { replay } from "./outcome.ts";

export class Handle {
  /** Settles once the worker has made the object. */
  readonly made: Promise<unknown>;
  readonly #making: Call;
  #notes: readonly Diagnostic[];
  /** The calls whose loops have begun and not ended. */
  readonly #loops = new Set<Call>();
  #awaitedResults = 0;
  #isClosed = false;

  /** `noun` is what errors call the object, and `defaults` are the options that it passes on to its calls. */
  constructor(
    protected readonly connection: Connection,
    private readonly noun: string,
    making: Omit<Invocation, "gives">,
    protected readonly defaults: CallOptions,
    notes: readonly Diagnostic[] = [],
  ) {
    this.#notes = notes;
    const [call, result] = connection.open({ ...making, gives: "object" });
    this.#making = call;
    this.made = this.#valueOf(call, result);
    // If nobody waits for this, the object's calls reject with the same error.
    this.made.catch(() => {});
  }

  get notes(): readonly Diagnostic[] {
    return this.#notes;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#releaseIfDone();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** The number by which the worker knows the object. Throws if that is closed. */
  protected get target(): number {
    if (this.#isClosed) throw new TypeError(`this ${this.noun} is closed`);
    return this.#making.id;
  }

  protected async call<T>(method: string, args: readonly unknown[], options?: CallOptions): Promise<T> {
    const { connection, target, defaults } = this;
    const [call, result] = connection.open({ target, method, args, options, defaults, gives: "value" });
    try {
      return await this.#valueOf(call, result) as T;
    } finally {
      connection.release(call);
    }
  }

  /** The worker takes each step only when it is asked for, so it never runs ahead of the loop. */
  protected async *loop<T, End>(method: string, options: CallOptions): AsyncGenerator<T, End> {
    const { connection, target, defaults } = this;
    const [call, first] = connection.open({ target, method, args: [], options, defaults, gives: "loop" });
    this.#loops.add(call);
    try {
      for (let result = first;; result = connection.ask({ kind: "next", id: call.id })) {
        const step = await this.#valueOf(call, result) as IteratorResult<T, End>;
        if (step.done) return step.value;
        yield step.value;
        if (this.#isClosed) throw new TypeError(`this ${this.noun} is closed`);
      }
    } finally {
      // A control takes no other call until its loop has ended. A worker that has died has no loop to end.
      if (this.#loops.delete(call)) {
        await connection.ask({ kind: "return", id: call.id }).catch(() => {});
        connection.release(call);
      }
    }
  }

  async #valueOf(call: Call, result: Promise<Result>): Promise<unknown> {
    this.#awaitedResults++;
    try {
      const { outcome, notes } = await result;
      if (notes) this.#notes = unpack(notes) as Diagnostic[];
      if (call.failure) throw call.failure.error;
      return replay(outcome, call.settings);
    } finally {
      this.#awaitedResults--;
      this.#releaseIfDone();
    }
  }

  /** Calls that were made before `close` still get their results. A loop that was left hanging is not waited for. */
  #releaseIfDone(): void {
    if (!this.#isClosed || this.#awaitedResults > 0) return;
    for (const call of [...this.#loops, this.#making]) {
      this.connection.send({ kind: "close", id: call.id });
      this.connection.release(call);
    }
    this.#loops.clear();
  }
}
