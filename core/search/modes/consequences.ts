/**
 * Brave consequences are the literals that some solution makes true; cautious ones are found as the brave
 * consequences of the negations. Each literal that no solution has shown yet is assumed in turn, and the search
 * prefers all others that are still wanted, so that one solution shows many.
 */
import type { Bitset } from "../../base/bitset.ts";
import type { Task } from "../../base/budget.ts";
import { FALSE } from "../../kernel/solver.ts";
import type { TermId } from "../../term/store.ts";
import type { Search } from "../search.ts";
import { probeEach } from "./probing.ts";

/** The shown terms in the estimate after some solution, and how many are still in doubt. */
export interface Estimate {
  readonly terms: { has(term: TermId): boolean };
  readonly open: number;
}

/** In bumps: above the chosen atoms, and soon outweighed if there are conflicts. */
const WANTED_ACTIVITY = 4;
/** Steps for each word of the problem. */
const PROBING_EFFORT = 4;

export class Consequences {
  /** The literals that no solution has shown and that may yet be; the last is tried next. */
  #wanted: number[];
  /** For each literal, how many terms it stands for; and for those shown, the number of the first such solution. */
  readonly #termCounts = new Map<number, number>();
  readonly #shownBy = new Map<number, number>();
  #solutions = 0;
  #open = 0;

  constructor(readonly search: Search, readonly shown: ReadonlyMap<TermId, number>, readonly isCautious: boolean) {
    for (const literal of shown.values()) {
      const wanted = literal ^ Number(isCautious);
      this.#termCounts.set(wanted, (this.#termCounts.get(wanted) ?? 0) + 1);
      if (literal > FALSE) this.#open++;
    }
    this.#wanted = [...this.#termCounts.keys()].reverse();
    for (const literal of this.#wanted) {
      search.kernel.setActivity(literal >> 1, WANTED_ACTIVITY);
      this.#prefer(literal);
    }
  }

  /** A solution that shows something new, or the first; nothing once the consequences are known. */
  *nextWitness(): Task<Bitset | undefined> {
    const { search } = this;
    if (this.#solutions === 0) yield* this.#ruleOutFailedLiterals();
    while (this.#solutions === 0 || this.#wanted.length > 0) {
      search.assume(this.#solutions === 0 ? [] : this.#wanted.slice(-1));
      const outcome = yield* search.next();
      if (outcome === "model") return this.#takeSolution();
      if (outcome === "unsatisfiable") break;
      this.#wanted.pop();
      if (search.charge()) yield;
    }
  }

  /** It stays as it is when further solutions are found. */
  estimate(): Estimate {
    const solutions = this.#solutions;
    const has = (term: TermId): boolean => {
      const wanted = this.shown.get(term)! ^ Number(this.isCautious);
      return (this.#shownBy.get(wanted) ?? Infinity) <= solutions !== this.isCautious;
    };
    return { terms: { has }, open: this.#open };
  }

  /** Met in the middle of a search, each of these would undo all decisions so far. */
  #ruleOutFailedLiterals(): Task<void> {
    const { problem, options: { budget } } = this.search;
    const effort = PROBING_EFFORT * (problem.clauseWords + problem.variableCount);
    return probeEach(this.search, this.#wanted, budget.work + effort);
  }

  #takeSolution(): Bitset {
    const { kernel } = this.search;
    this.#solutions++;
    this.#wanted = this.#wanted.filter((literal) => {
      if (kernel.valueOf(literal) < 0) return true;
      this.#shownBy.set(literal, this.#solutions);
      if (literal > FALSE) this.#open -= this.#termCounts.get(literal)!;
      if (this.#termCounts.has(literal ^ 1) && !this.#shownBy.has(literal ^ 1)) this.#prefer(literal ^ 1);
      else {
        // Decided before those still wanted, it would lead to the same solution again.
        kernel.forcePhase(literal >> 1, 0);
        kernel.setActivity(literal >> 1, 0);
      }
      return false;
    });
    return this.search.model();
  }

  #prefer(literal: number): void {
    this.search.kernel.forcePhase(literal >> 1, literal & 1 ? -1 : 1);
  }
}
