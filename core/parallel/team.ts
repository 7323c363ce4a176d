/** The lead's helpers: starts them, and ends them. */
import { type Diagnostic, diagnostic, LimitError } from "../base/mod.ts";
import type { Shard } from "../modes/question.ts";
import type { Run } from "../modes/runner.ts";
import { Mailbox } from "./mailbox.ts";
import { LEAD, type Message } from "./messages.ts";
import { pack } from "./parcel.ts";
import type { Platform, Thread } from "./platform.ts";
import { SharedLog } from "./shared_log.ts";

export interface TeamOptions {
  readonly threads: number;
  readonly shard: Shard | undefined;
  readonly platform: Platform;
  onNote(note: Diagnostic): void;
}

export class Team {
  readonly run: Run;
  readonly #options: TeamOptions;
  readonly mailbox = new Mailbox();
  /** Why a helper has ended, if one has. */
  failure: string | undefined;
  readonly #threads = new Map<number, Thread>();
  #hasStarted = false;

  constructor(run: Run, options: TeamOptions) {
    this.run = run;
    this.#options = options;
  }

  /** The budget's work from which a search that begins now counts as slow. */
  get slowAt(): number {
    const { budget, tuning, problem } = this.run.solver;
    return budget.work + tuning.stepsBeforeThreads + tuning.stepsBeforeThreadsPerWord * problem.clauseWords;
  }

  /** Only the first call does anything. */
  start(): void {
    if (this.#hasStarted) return;
    this.#hasStarted = true;
    const { threads, shard, platform } = this.#options;
    const { step, units, findings, solver: { assistant, setup: { limits, module: kernel } } } = this.run;
    // The units stand for the assumptions, whose terms no message could carry.
    const question = { ...findings.question, assumed: undefined };
    try {
      for (let thread = 1; thread < threads; thread++) {
        this.#threads.set(thread, platform.spawn((message) => this.#receive(thread, message)));
      }
      const log = platform.hasSharedMemory ? SharedLog.allocate(threads) : undefined;
      this.mailbox.log = log && new SharedLog(log, LEAD);
      const shared = {
        threads,
        parcel: pack(step!),
        question,
        units,
        shard,
        limits,
        kernel,
        log,
        isAssisted: !!assistant,
      };
      for (const [thread, port] of this.#threads) port.postMessage({ kind: "briefing", thread, ...shared });
    } catch (error) {
      this.dismiss();
      this.#note(`the search goes on with one thread: ${(error as Error).message}`);
    }
  }

  dismiss(): void {
    this.#hasStarted = true;
    for (const thread of [...this.#threads.keys()]) this.#end(thread);
  }

  /** The error for a helper that has ended with answers still unreported. The usual cause is a lack of memory. */
  loss(): LimitError {
    const message = `a thread ended before its part of the search was done: ${this.failure}`;
    return new LimitError("memory", [diagnostic("error", message, {}, "try fewer threads")]);
  }

  #receive(from: number, message: Message): void {
    if (!this.#threads.has(from)) return;
    if (message.kind === "ready") this.mailbox.ports.set(from, this.#threads.get(from)!);
    if (message.kind === "failed") {
      this.#end(from);
      const reason = message.reason.split("\n")[0];
      if (this.failure === undefined) this.#note(`a thread has failed, and the search goes on without it: ${reason}`);
      this.failure = reason;
    }
    this.mailbox.deliver({ from, message });
  }

  #end(thread: number): void {
    this.#threads.get(thread)!.terminate();
    this.#threads.delete(thread);
    this.mailbox.ports.delete(thread);
  }

  #note(message: string): void {
    this.#options.onNote(diagnostic("note", message));
  }
}
