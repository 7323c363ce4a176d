/** Random decisions and phases, for users who want answer sets that differ. The seed fixes all of them. */
import { HASH_SEED, mixHash } from "../base/mod.ts";
import { type Literal, withValue } from "../kernel/literals.ts";
import type { ProblemSummary } from "../solver/problem.ts";
import type { Propagator, SolverAccess } from "../solver/propagator.ts";

export interface Variety {
  /** The value that the search tries first for an atom: true, false, or either at random. */
  readonly signDef?: "pos" | "neg" | "rnd";
  /** With this probability, a decision picks a random atom instead of the most active variable. */
  readonly randFreq?: number;
  /** Whether each solution is looked for from a new order and new random values. */
  readonly sample?: boolean;
}

export class Randomness implements Propagator {
  /** A random decision may fall on any atom. */
  readonly usesAnyVariable: boolean;
  #draws = 0;

  constructor(
    readonly solver: SolverAccess,
    readonly problem: ProblemSummary,
    readonly variety: Variety,
    readonly seed: number,
  ) {
    this.usesAnyVariable = Boolean(variety.randFreq);
    this.drawPhases();
  }

  /**
   * At level zero: sets the value that the search tries first for each atom and each of the integer variables'
   * `digits`, and forgets the saved ones.
   */
  drawPhases(digits: readonly Literal[] = []): void {
    const { solver: { decisions, budget }, problem: { nodeLiterals, atomCount, chosenLiterals } } = this;
    decisions.rephaseToPreferred();
    if (this.variety.signDef === undefined && !this.variety.sample) return;
    // Where atoms share a variable, a chosen one comes last, so that its value counts.
    for (const literals of [nodeLiterals.subarray(0, atomCount), chosenLiterals, digits]) {
      for (const literal of literals) decisions.prefer(withValue(literal, this.#drawValue()));
    }
    budget.tick(atomCount + digits.length);
  }

  decide(): Literal | undefined {
    const { nodeLiterals, atomCount } = this.problem;
    if (atomCount === 0 || this.#draw() >= (this.variety.randFreq ?? 0)) return undefined;
    const literal = nodeLiterals[Math.floor(this.#draw() * atomCount)];
    return this.solver.trail.isOpen(literal) ? withValue(literal, this.#drawValue()) : undefined;
  }

  #drawValue(): boolean {
    const { signDef = "rnd" } = this.variety;
    return signDef === "rnd" ? this.#draw() >= 0.5 : signDef === "pos";
  }

  /** A random number from 0 up to 1. */
  #draw(): number {
    return (mixHash(mixHash(mixHash(HASH_SEED, this.seed), this.#draws++), 0) >>> 0) / 2 ** 32;
  }
}
