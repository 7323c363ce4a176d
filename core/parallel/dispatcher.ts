/** Deals out the jobs of an enumeration. Each part that is not listed yet is with a busy thread or in a spare job. */
import { type Job, LEAD, type Letter, type Message } from "./messages.ts";
import type { Requests } from "./splitting.ts";
import type { Team } from "./team.ts";

export class Dispatcher implements Requests {
  readonly team: Team;
  /** What helpers have found and the lead has yet to report. */
  readonly answers: { readonly from: number; readonly message: Extract<Message, { kind: "answers" }> }[] = [];
  readonly #spare: Job[] = [];
  /** When each busy thread got its job. */
  readonly #busy = new Map([[LEAD, performance.now()]]);
  readonly #idle = new Set<number>();
  readonly #asked = new Set<number>();
  #levels = 1;

  constructor(team: Team) {
    this.team = team;
  }

  get isDone(): boolean {
    return this.#busy.size === 0 && this.#spare.length === 0 && this.answers.length === 0;
  }

  wantedLevels(): number {
    this.team.start();
    return this.#asked.has(LEAD) ? this.#levels : 0;
  }

  give(job: Job): void {
    this.#read({ from: LEAD, message: job });
    this.#deal();
  }

  readMail(): void {
    for (const letter of this.team.mailbox.take()) this.#read(letter);
    this.#deal();
  }

  /** For the lead, once it has finished its job. */
  takeJob(): Job | undefined {
    this.#rest(LEAD);
    const job = this.#spare.shift();
    if (job) this.#busy.set(LEAD, performance.now());
    this.#deal();
    return job;
  }

  #read({ from, message }: Letter): void {
    if (message.kind === "answers") this.answers.push({ from, message });
    else if (message.kind === "job") {
      this.#asked.delete(from);
      this.#spare.push(message);
    } else if (message.kind === "ready" || message.kind === "idle") {
      this.#rest(from);
      this.#idle.add(from);
    } else if (message.kind === "failed") {
      if (this.#busy.has(from)) throw this.team.loss();
      this.#idle.delete(from);
    }
  }

  #rest(thread: number): void {
    if (!this.#busy.has(thread)) return;
    const { tuning } = this.team.run.solver;
    const wasShort = performance.now() - this.#busy.get(thread)! < tuning.shortJobMilliseconds;
    this.#levels = wasShort ? Math.min(tuning.mostJobLevels, 2 * this.#levels) : Math.ceil(this.#levels / 2);
    this.#busy.delete(thread);
    this.#asked.delete(thread);
  }

  /** It keeps one job more than is needed, so that a thread which finishes need not wait for a split. */
  #deal(): void {
    const { mailbox } = this.team;
    for (const thread of this.#idle) {
      if (this.#spare.length === 0) break;
      this.#idle.delete(thread);
      this.#busy.set(thread, performance.now());
      mailbox.send(thread, this.#spare.shift()!);
    }
    const wanted = mailbox.ports.size === 0 ? 0 : this.#idle.size + Number(!this.#busy.has(LEAD)) + 1;
    for (const thread of this.#busy.keys()) {
      if (this.#spare.length + this.#asked.size >= wanted) break;
      if (this.#asked.has(thread)) continue;
      this.#asked.add(thread);
      mailbox.send(thread, { kind: "split", levels: this.#levels });
    }
  }
}
