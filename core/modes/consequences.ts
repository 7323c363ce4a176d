/**
 * Brave consequences are the literals that some solution makes true; cautious ones are found as the brave
 * consequences of the negations. Each literal that no solution has shown yet is assumed in turn, and the search
 * prefers all others that are still wanted, so that one solution shows many.
 */
import { type Bitset, HASH_SEED, mixHash, type Task } from "../base/mod.ts";
import { isConstant, type Literal, negate, variableOf, withValue } from "../kernel/literals.ts";
import type { Outcome, Solver } from "../solver/solver.ts";
import type { TermId } from "../term/mod.ts";
import { probeEach, probingEffort } from "./probing.ts";
import type { ShownLiterals } from "./shown.ts";
import { sweep } from "./sweep.ts";

/** The shown terms in the estimate after some solution, and how many are still in doubt. */
export interface Estimate {
  /** Takes an index into the table's `shownTerms`. */
  has(entry: number): boolean;
  /** The further terms of a program that shows numbers. */
  values?(): TermId[];
  readonly open: number;
}

/** Finds consequences. `Consequences` describes the methods. */
export interface Seeker {
  nextWitness(): Task<Bitset | undefined>;
  estimate(): Estimate;
}

export class Consequences implements Seeker {
  readonly solver: Solver;
  readonly #shown: ShownLiterals;
  readonly #isCautious: boolean;
  readonly known?: Bitset;
  /** The literals that no solution has shown and that may yet be; the last is tried next. */
  #wanted: Literal[] = [];
  /** For each literal, how many terms it stands for; and for those shown, the number of the first such solution. */
  readonly #termCounts: Int32Array;
  readonly #shownBy: Int32Array;
  /** The search prefers one in this many of the wanted literals, and has this many steps for a solution. */
  #stride = 1;
  #patience: number;
  #hasProbed = false;
  /** Whether it tries a sweep first, which it does until one fails. Sweeps ignore activities, so none are set. */
  #sweeps: boolean;
  #solutions = 0;
  #open = 0;

  /** `known` is a solution that needs no search, which becomes the first witness. */
  constructor(solver: Solver, shown: ShownLiterals, isCautious: boolean, known?: Bitset) {
    this.solver = solver;
    this.#shown = shown;
    this.#isCautious = isCautious;
    this.known = known;
    this.#termCounts = new Int32Array(2 * solver.constraints.variableCount());
    this.#shownBy = new Int32Array(this.#termCounts.length);
    for (const entry of shown.firstEntries) {
      const wanted = withValue(shown.literals[entry], !isCautious);
      if (this.#termCounts[wanted]++ === 0) this.#wanted.push(wanted);
      if (!isConstant(wanted)) this.#open++;
    }
    this.#wanted.reverse();
    this.#patience = solver.tuning.firstTurnSteps + probingEffort(solver);
    this.#sweeps = !solver.isOrderFixed;
  }

  /** A solution that shows something new, or the first; nothing once the consequences are known. */
  *nextWitness(): Task<Bitset | undefined> {
    const { solver, known } = this;
    if (this.#solutions === 0 && known) {
      this.#take(known);
      this.#preferSome();
      return known;
    }
    if (this.#solutions === 0) {
      this.#preferSome();
      yield* this.#ruleOutFailedLiterals();
    }
    while (this.#solutions === 0 || this.#wanted.length > 0) {
      solver.assume(this.#solutions === 0 ? [] : this.#wanted.slice(-1));
      const outcome = yield* this.#search();
      if (outcome === "model") return this.#take(solver.model());
      if (outcome === "unsatisfiable") break;
      if (outcome === "refuted") this.#wanted.pop();
      else yield* this.#askForLess();
      if (solver.charge()) yield;
    }
  }

  /** It stays as it is when further solutions are found. */
  estimate(): Estimate {
    const solutions = this.#solutions;
    const has = (entry: number): boolean => {
      const solution = this.#shownBy[withValue(this.#shown.literals[entry], !this.#isCautious)];
      return (solution > 0 && solution <= solutions) !== this.#isCautious;
    };
    return { has, open: this.#open };
  }

  *#search(): Task<Outcome> {
    const { solver } = this;
    const outcome = this.#sweeps ? yield* sweep(solver) : "unknown";
    if (outcome !== "unknown") return outcome;
    if (this.#sweeps) {
      this.#sweeps = false;
      this.#preferSome();
    }
    return yield* solver.next(solver.budget.work + this.#patience);
  }

  #preferSome(): void {
    const { decisions, tuning } = this.solver;
    this.#wanted.forEach((literal, i) => {
      if (i % this.#stride !== 0) return decisions.unforce(variableOf(literal));
      decisions.force(literal);
      if (this.#sweeps) return;
      // Ties would keep the order so far, in which the heaviest of a sum come first.
      decisions.setActivity(variableOf(literal), tuning.wantedActivity + (mixHash(HASH_SEED, literal) >>> 0) / 2 ** 40);
    });
  }

  /** The wanted literals together may strain a bound, such as a budget, whose conflicts teach the search little. */
  *#askForLess(): Task<void> {
    const { solver } = this;
    if (!this.#hasProbed) yield* this.#ruleOutFailedLiterals();
    this.#stride *= 2;
    this.#patience *= 4;
    solver.trail.backtrack(0);
    solver.decisions.rephaseToPreferred();
    solver.reorder();
    this.#preferSome();
  }

  /** Probes the wanted literals, since one that fails in the middle of a search undoes all decisions so far. */
  #ruleOutFailedLiterals(): Task<void> {
    const { solver } = this;
    this.#hasProbed = true;
    return probeEach(solver, this.#wanted, solver.budget.work + probingEffort(solver));
  }

  #take(model: Bitset): Bitset {
    const values = this.#shown.valuesIn(model);
    const wanted = this.#wanted;
    this.#solutions++;
    let kept = 0;
    for (const literal of wanted) {
      // For cautious consequences, the wanted literals are the negations of the shown ones.
      const isTrue = this.#isCautious ? values[negate(literal)] === 0 : values[literal] === 1;
      if (isTrue) this.#markShown(literal);
      else wanted[kept++] = literal;
    }
    wanted.length = kept;
    if (this.#stride > 1) this.#preferSome();
    return model;
  }

  #markShown(literal: Literal): void {
    const { decisions } = this.solver;
    this.#shownBy[literal] = this.#solutions;
    if (!isConstant(literal)) this.#open -= this.#termCounts[literal];
    const opposite = negate(literal);
    if (this.#termCounts[opposite] > 0 && this.#shownBy[opposite] === 0) return decisions.force(opposite);
    // Decided before those still wanted, it would lead to the same solution again.
    decisions.unforce(variableOf(literal));
    if (!this.#sweeps) decisions.setActivity(variableOf(literal), 0);
  }
}
