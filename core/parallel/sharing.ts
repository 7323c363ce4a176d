/**
 * A portfolio: all threads search the whole problem, each tuned differently, and pass on their units, their short
 * clauses and their best costs. Invariant: a thread's clauses hold in every solution that beats the best costs which it
 * knows (or ties with them, where ties are kept). So each packet of clauses carries its sender's costs, and any packet
 * may be lost.
 */
import type { Bitset, Task } from "../base/mod.ts";
import { type Literal, negate, variableOf } from "../kernel/literals.ts";
import { compareCosts } from "../modes/objective.ts";
import type { Optimizer } from "../modes/optimize.ts";
import type { Exchange, Solver } from "../solver/solver.ts";
import type { Tuning } from "../solver/tuning.ts";
import type { Mailbox } from "./mailbox.ts";
import { LEAD, type Letter, type Solution } from "./messages.ts";
import { MOST_PACKET_WORDS } from "./shared_log.ts";

/** Without costs, the first two threads look for models, whose finding varies most, and the next two for proofs. */
const RACING: readonly Partial<Tuning>[] = [{}, { stableShare: 16 }, { stableShare: 1 / 2 }, { stableShare: 1 }];

/**
 * A prover is a thread that leaves good solutions to the other threads, and only raises the lower bound. It stays in
 * the focused mode and keeps its phases, so that it seldom pays for a whole assignment.
 */
const PROVER = { branchesAndBounds: false, refinesCores: false, alternatesModes: false, rephases: false };

/** With costs, the even threads mostly improve the answer, and the odd ones raise the lower bound. */
const OPTIMIZING: readonly Partial<Tuning>[] = [{}, PROVER, { coreBias: 1 / 16 }, { coreBias: 8 }];

export class Sharing implements Exchange {
  readonly solver: Solver;
  readonly optimizer: Optimizer | undefined;
  readonly mailbox: Mailbox;
  readonly #thread: number;
  dueAt: number;
  readonly #onDue?: () => void;
  /** The best solution that this thread has found or been sent. */
  best: Solution | undefined;
  #isBestSent = true;
  /** Clauses, each a size and then its literals. */
  #outgoing: number[] = [];
  #incoming: number[] = [];
  /** How much of level zero all threads know. */
  #unitsSent: number;
  readonly #unitsAtStart: number;
  /** Whether another thread has proven that there is no solution. Mail can come within a check, so `run` acts on it. */
  #isRefuted = false;

  /** `onDue` is called at each exchange. Without an optimizer, any solution will do. */
  constructor(
    solver: Solver,
    optimizer: Optimizer | undefined,
    mailbox: Mailbox,
    thread: number,
    dueAt: number,
    onDue?: () => void,
  ) {
    this.solver = solver;
    this.optimizer = optimizer;
    this.mailbox = mailbox;
    this.#thread = thread;
    this.dueAt = dueAt;
    this.#onDue = onDue;
    this.#unitsSent = this.#unitsAtStart = solver.trail.fixedCount();
    solver.exchange = this;
    const tunings = optimizer ? OPTIMIZING : RACING;
    solver.retune(tunings[thread % tunings.length]);
  }

  get awaitsLevelZero(): boolean {
    return this.#incoming.length > 0;
  }

  onLearnt(glue: number): void {
    if (glue > this.solver.tuning.mostSharedGlue || this.mailbox.ports.size === 0) return;
    const { guard } = this.optimizer ?? {};
    const clause = this.solver.kernel.lastLearnt().filter((literal) => negate(literal) !== guard);
    if (clause.length <= this.solver.tuning.mostSharedLiterals) this.#offer(clause);
  }

  run(): void {
    const { solver, mailbox } = this;
    if (this.#isRefuted) return solver.addClause([]);
    this.dueAt = solver.budget.work + solver.tuning.exchangeSteps + 1;
    this.#onDue?.();
    if (mailbox.ports.size === 0 && this.#incoming.length === 0) return;
    this.#publish();
    for (const packet of mailbox.log?.read() ?? []) this.#open(packet);
    // Clauses go in at level zero. Going there for their sake would cost a large problem more than they save.
    if (this.awaitsLevelZero && solver.trail.level() === 0) {
      solver.addClauses(this.#incoming.splice(0), solver.tuning.mostSharedGlue);
    }
  }

  /** Handles what the search has just yielded: keeps a solution to send, or pauses and then reads the mail. */
  *handle(model: Bitset | void): Task<void> {
    if (!model) {
      yield;
      return this.readMail();
    }
    const { solver, optimizer } = this;
    const phases = solver.decisions.keptSolution(optimizer ? solver.definedVariables : 0).slice();
    this.best = { kind: "solution", costs: optimizer?.costs ?? [], model, phases };
    this.#isBestSent = false;
  }

  /** A solution leaves before its costs do, so whoever knows of costs can count on the lead getting their solution. */
  sendBest(): void {
    if (!this.#isBestSent) this.mailbox.sendToAll(this.best!);
    this.#isBestSent = true;
  }

  readMail(): void {
    for (const letter of this.mailbox.take()) this.#read(letter);
  }

  #read({ from, message }: Letter): void {
    const { solver, optimizer, mailbox } = this;
    if (message.kind === "ready") {
      this.#unitsSent = this.#unitsAtStart;
      if (this.best) mailbox.send(from, this.best);
    } else if (message.kind === "packet") {
      if (this.#thread === LEAD) mailbox.sendToAll(message, from);
      this.#open(message.words);
    } else if (message.kind === "solution") {
      if (this.best && compareCosts(message.costs, this.best.costs) >= 0) return;
      this.best = message;
      this.#isBestSent = true;
      if (optimizer === undefined) return;
      if (this.#thread === LEAD) mailbox.sendToAll(message, from);
      optimizer.adopt(message.costs, 0);
      solver.decisions.keptSolution(message.phases.length).set(message.phases);
    } else if (message.kind === "proven") {
      if (message.costs) return optimizer!.adopt(message.costs, Infinity);
      this.dueAt = 0;
      this.#isRefuted = true;
    }
  }

  #offer(clause: readonly Literal[]): void {
    const isShared = clause.every((literal) => variableOf(literal) < this.solver.definedVariables);
    if (isShared && this.#outgoing.length < MOST_PACKET_WORDS) this.#outgoing.push(clause.length, ...clause);
  }

  /**
   * A packet is the count of costs, the proven levels, whether provers stop, two words each for the lower bound and the
   * costs, and then clauses.
   */
  #publish(): void {
    const { solver: { trail }, optimizer, mailbox } = this;
    while (this.#unitsSent < trail.fixedCount() && this.#outgoing.length < MOST_PACKET_WORDS) {
      this.#offer([trail.literalAt(this.#unitsSent++)]);
    }
    const costs = optimizer?.hasSolution ? optimizer.costs : [];
    const stopsProvers = this.#thread === LEAD && optimizer?.descent?.strategies?.areCoresFutile === true;
    const header = [costs.length, Math.min(costs.length, optimizer?.provenLevels ?? 0), Number(stopsProvers)];
    const numbers = Float64Array.of(optimizer?.lowerBound || 0, ...costs);
    const words = Int32Array.from([...header, ...new Int32Array(numbers.buffer), ...this.#outgoing]);
    this.#outgoing = [];
    this.sendBest();
    if (mailbox.log && words.length <= 2 * MOST_PACKET_WORDS) mailbox.log.write(words);
    else mailbox.sendToAll({ kind: "packet", words });
  }

  #open(packet: Int32Array): void {
    const HEADER_WORDS = 3;
    const [costCount, provenLevels, stopsProvers] = packet;
    const clausesStart = HEADER_WORDS + 2 * (1 + costCount);
    const [lowerBound, ...costs] = new Float64Array(packet.slice(HEADER_WORDS, clausesStart).buffer);
    if (costCount > 0) this.optimizer!.adopt(costs, provenLevels, lowerBound);
    if (stopsProvers && !this.solver.tuning.branchesAndBounds) this.#stopProving();
    for (const word of packet.subarray(clausesStart)) this.#incoming.push(word);
  }

  /** Where cores do not pay, the proof falls to branch and bound, which a second thread's clauses speed up. */
  #stopProving(): void {
    this.solver.retune({});
    this.solver.isInterrupted = true;
  }
}
