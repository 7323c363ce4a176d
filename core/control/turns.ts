/** Lets the calls of a control run one at a time, in the order in which they were made. */
import { diagnostic, LimitError } from "../base/mod.ts";

export class Turns {
  /** How many calls are running or waiting. */
  count = 0;
  /** Settles when all calls so far have ended. */
  #lastEnd: Promise<void> = Promise.resolve();

  /**
   * Waits for the calls before this one, and returns the function that ends its turn. If the signal fires first, it
   * gives up its place and throws a `LimitError`.
   */
  async take(signal: AbortSignal | undefined): Promise<() => void> {
    const before = this.#lastEnd;
    let passOn!: () => void;
    const ended = new Promise<void>((resolve) => passOn = resolve);
    this.#lastEnd = before.then(() => ended);
    const end = (): void => {
      this.count--;
      passOn();
    };
    if (this.count++ > 0 && !await settlesBefore(before, signal)) {
      end();
      throw new LimitError("signal", [diagnostic("error", "interrupted while waiting for the control's other calls")]);
    }
    await before;
    return end;
  }
}

function settlesBefore(promise: Promise<void>, signal: AbortSignal | undefined): Promise<boolean> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve(false);
    const giveUp = () => resolve(false);
    signal?.addEventListener("abort", giveUp, { once: true });
    promise.then(() => {
      signal?.removeEventListener("abort", giveUp);
      resolve(true);
    });
  });
}
