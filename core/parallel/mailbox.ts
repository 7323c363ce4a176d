/** One thread's messages. They arrive only while it pauses, in the order in which each sender sent them. */
import type { Budget, Task } from "../base/mod.ts";
import type { Letter, Message } from "./messages.ts";
import type { Port } from "./platform.ts";
import type { SharedLog } from "./shared_log.ts";

export class Mailbox {
  /** The threads that listen. */
  readonly ports = new Map<number, Port>();
  log: SharedLog | undefined;
  #letters: Letter[] = [];
  #wake: (() => void) | undefined;

  deliver(letter: Letter): void {
    this.#letters.push(letter);
    this.#wake?.();
  }

  take(): Letter[] {
    return this.#letters.splice(0);
  }

  send(to: number, message: Message): void {
    this.ports.get(to)?.postMessage(message);
  }

  sendToAll(message: Message, except?: number): void {
    for (const [thread, port] of this.ports) if (thread !== except) port.postMessage(message);
  }

  /** Sleeps until there is a letter or a moment has passed, and says which. */
  *wait(budget: Budget): Task<boolean> {
    /** A thread that waits still has limits to watch. */
    const LONGEST_WAIT_MILLISECONDS = 80;
    if (this.#letters.length > 0) return true;
    yield* budget.waitFor(
      new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, LONGEST_WAIT_MILLISECONDS);
        this.#wake = () => {
          clearTimeout(timer);
          resolve();
        };
      }),
    );
    this.#wake = undefined;
    if (this.#letters.length === 0) yield;
    return this.#letters.length > 0;
  }
}
