/** The runner on a worker. It yields only to pause: all that it finds goes to the lead, which has K confirm it. */
import type { Bitset, Task } from "../base/mod.ts";
import type { Optimizer } from "../modes/optimize.ts";
import type { Shard } from "../modes/question.ts";
import { ONE_SOLVER, type Run, type Runner } from "../modes/runner.ts";
import type { Solver } from "../solver/solver.ts";
import type { Mailbox } from "./mailbox.ts";
import { type Job, LEAD } from "./messages.ts";
import { keepToShard } from "./shard.ts";
import { Sharing } from "./sharing.ts";
import { listJob, type Requests } from "./splitting.ts";

export class HelperRunner implements Runner, Requests {
  #job: Job | undefined;
  #wantedLevels = 0;
  #batch: Bitset[] = [];
  #batchesUnderWay = 0;
  #countSent = 0;

  constructor(readonly mailbox: Mailbox, readonly thread: number, readonly shard: Shard | undefined) {}

  *start(run: Run): Task<void> {
    if (this.shard) yield* keepToShard(run, this.shard);
  }

  wantedLevels(): number {
    return this.#wantedLevels;
  }

  give(job: Job): void {
    this.#wantedLevels = 0;
    this.mailbox.send(LEAD, job);
  }

  *minimize(_: Run, optimizer: Optimizer, keepsTies: boolean): Task<void> {
    yield* this.#compete(optimizer.solver, optimizer, optimizer.minimize(keepsTies));
    this.mailbox.send(LEAD, { kind: "proven", costs: optimizer.hasSolution ? optimizer.costs : undefined });
  }

  *enumerate(run: Run): Task<void> {
    if (run.findings.limit > 1) return yield* this.#takeJobs(run);
    yield* this.#compete(run.solver, undefined, ONE_SOLVER.enumerate(run));
    if (run.findings.count === 0) this.mailbox.send(LEAD, { kind: "proven", costs: undefined });
  }

  *#compete(solver: Solver, optimizer: Optimizer | undefined, models: Iterable<Bitset | void>): Task<void> {
    const sharing = new Sharing(solver, optimizer, this.mailbox, this.thread, 0);
    this.mailbox.send(LEAD, { kind: "ready" });
    for (const model of models) yield* sharing.handle(model);
    sharing.sendBest();
  }

  /** It never returns: the lead ends the worker. */
  *#takeJobs(run: Run): Task<void> {
    this.mailbox.send(LEAD, { kind: "ready" });
    for (;;) {
      while (this.#job === undefined) yield* this.#awaitMail(run);
      for (const model of listJob(run, this.#job, Infinity, this)) {
        if (model && this.#batch.push(model) * (model.length + 1) < run.solver.tuning.mostBatchBytes) continue;
        yield* this.#sendAnswers(run);
        if (!model) yield;
        this.#readMail();
      }
      yield* this.#sendAnswers(run);
      this.#job = undefined;
      this.mailbox.send(LEAD, { kind: "idle" });
    }
  }

  *#sendAnswers(run: Run): Task<void> {
    const count = run.findings.count - this.#countSent;
    if (count === 0) return;
    const size = this.#batch[0]?.length ?? 0;
    const models = new Uint8Array(count * size);
    this.#batch.splice(0).forEach((model, i) => models.set(model, i * size));
    this.#countSent += count;
    this.mailbox.send(LEAD, { kind: "answers", count, models });
    this.#batchesUnderWay++;
    while (this.#batchesUnderWay >= run.solver.tuning.mostBatchesUnderWay) yield* this.#awaitMail(run);
  }

  *#awaitMail(run: Run): Task<void> {
    yield* this.mailbox.wait(run.solver.budget);
    this.#readMail();
  }

  #readMail(): void {
    for (const { message } of this.mailbox.take()) {
      if (message.kind === "taken") this.#batchesUnderWay--;
      else if (message.kind === "split") this.#wantedLevels = message.levels;
      else if (message.kind === "job") {
        this.#job = message;
        this.#wantedLevels = 0;
      }
    }
  }
}
