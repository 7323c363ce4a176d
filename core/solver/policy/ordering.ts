/**
 * The order of decisions before conflicts have taught the search anything: the chosen atoms first, as all else
 * follows from them, and among them those that weigh most in a required sum. Run times vary a hundredfold with how
 * the ties are broken, so the search comes back to this order now and then, with other ties.
 */
import { HASH_SEED, mixHash } from "../../base/mod.ts";
import { variableOf } from "../../kernel/literals.ts";
import type { SearchKernel } from "../../kernel/search/search_kernel.ts";
import type { ProblemSummary } from "../problem.ts";
import type { Tuning } from "../tuning.ts";
import { pullsOfSums } from "./initial_phases.ts";

export class Ordering {
  #pulls: Map<number, number> | undefined;

  /** With a seed of zero, round zero leaves the ties as they are, and touches only the chosen atoms. */
  constructor(
    readonly kernel: SearchKernel,
    readonly tuning: Tuning,
    readonly problem: ProblemSummary,
    readonly seed: number,
    public round = 0,
  ) {}

  /** Forgets all activity, and returns the steps that it took. */
  startOver(): number {
    const { kernel, problem: { chosenLiterals, variableCount } } = this;
    const isPlain = this.#isPlain;
    for (let variable = 0; variable < variableCount && !isPlain; variable++) {
      const isShuffled = this.#hash(variable) % this.tuning.oneShuffledIn === 0;
      kernel.decisions.setActivity(variable, isShuffled ? this.#noise(variable) : 0);
    }
    this.orderChosen();
    this.round++;
    return isPlain ? chosenLiterals.length : variableCount;
  }

  /** Has the search make the chosen atoms true, in the order of the program, in which neighbours often fit together. */
  invert(): void {
    const { kernel: { decisions }, problem: { chosenLiterals, nodeLiterals, atomCount }, tuning } = this;
    (chosenLiterals.length > 0 ? chosenLiterals : nodeLiterals.subarray(0, atomCount)).forEach((literal, index) => {
      decisions.aimAt(literal);
      // The later inversions keep the order of their round, so that they differ from the first.
      if (this.round <= tuning.oneInvertedIn + 1) {
        decisions.setActivity(variableOf(literal), tuning.chosenActivity + 1 / (1 + index));
      }
    });
  }

  /** Leaves all other variables as they are. */
  orderChosen(): void {
    const { kernel, problem } = this;
    const pulls = this.#pulls ??= pullsOfSums(kernel, problem);
    for (const literal of problem.chosenLiterals) {
      const variable = variableOf(literal);
      const pull = Math.min(1, Math.abs(pulls.get(variable) ?? 0));
      kernel.decisions.setActivity(variable, this.tuning.chosenActivity + pull + this.#noise(variable));
    }
  }

  get #isPlain(): boolean {
    return this.round === 0 && this.seed === 0;
  }

  #hash(variable: number): number {
    return mixHash(mixHash(mixHash(HASH_SEED, this.seed), this.round), variable);
  }

  /** Far less than a bump, so that it only breaks ties. */
  #noise(variable: number): number {
    return this.#isPlain ? 0 : (mixHash(this.#hash(variable), 0) >>> 0) / 2 ** 40;
  }
}
