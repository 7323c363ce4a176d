/** Within the worker: makes a call's options whole again, with stand-ins for the caller's functions. */
import { SCHEDULER, type Scheduler, TimeSlices } from "../base/mod.ts";
import { pack, unpack } from "./copying.ts";
import type { CallId, Outcome, Reply, SentOptions } from "./messages.ts";
import { replay } from "./outcome.ts";

/** Calls functions that live in the caller's thread. */
export class Callbacks {
  readonly #waiting = new Map<number, (outcome: Outcome) => void>();
  #questionCount = 0;

  constructor(readonly send: (reply: Reply) => void) {}

  tell(id: CallId, name: string, args: unknown[]): void {
    this.send({ kind: "callback", id, name, args: pack(args) });
  }

  /** Waits for the function's value. Without a name, it waits until the caller has seen all that was sent before. */
  async ask(id: CallId, name?: string, args: unknown[] = []): Promise<unknown> {
    const question = this.#questionCount++;
    this.send({ kind: "callback", id, name, args: pack(args), question });
    return replay(await new Promise((resolve) => this.#waiting.set(question, resolve)));
  }

  settle(question: number, outcome: Outcome): void {
    this.#waiting.get(question)!(outcome);
    this.#waiting.delete(question);
  }
}

export async function receiveOptions(
  sent: SentOptions,
  id: CallId,
  signal: AbortSignal,
  callbacks: Callbacks,
): Promise<object> {
  const options = unpack(sent.values) as Record<string | symbol, unknown>;
  options.signal = signal;
  for (const name of sent.callbacks) {
    // Only the value of `include` matters to the run.
    options[name] = (...args: unknown[]) => callbacks[name === "include" ? "ask" : "tell"](id, name, args);
  }
  if (options.onAnswerSet) options[SCHEDULER] = pacedBy(() => callbacks.ask(id), options.slice as number | undefined);
  if (sent.usesPlugins) options.plugins = (await import("../api/plugins.ts")).plugins;
  if (sent.functions !== undefined) options.functions = await import(/* @vite-ignore */ sent.functions);
  return options;
}

/** A search may find answer sets faster than the caller takes them. So at each pause it lets the caller catch up. */
function pacedBy(catchUp: () => Promise<unknown>, slice: number | undefined): Scheduler {
  const slices = new TimeSlices(slice);
  return {
    stepsBetweenChecks: slices.stepsBetweenChecks,
    isPauseDue: () => slices.isPauseDue(),
    pause: () => catchUp().then(() => slices.pause()),
  };
}
