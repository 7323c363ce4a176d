/**
 * Chooses the column to branch on by reliability branching (Achterberg, Koch and Martin 2005). For each column and
 * direction it knows how much the objective has risen so far, for each unit by which a branch has moved the column. A
 * column with too few such observations is first tried in the linear program alone.
 */
import type { Task } from "../../base/mod.ts";
import { CUT_OFF, INFEASIBLE } from "../../kernel/search/relaxation.ts";
import { roundFreely } from "./rounding.ts";
import type { Simplex } from "./simplex.ts";

/** The branch that moves a column from a fractional value to the integer above or below. */
export interface Branch {
  readonly column: number;
  readonly value: number;
  readonly isUp: boolean;
  /** The objective before it. */
  readonly objective: number;
}

export class Branching {
  /** The values of the columns and the rows that the last choice was made on. */
  readonly solution: Float64Array;
  /** These have two items for each column, and then two for all columns together. */
  readonly #gains: Float64Array;
  readonly #counts: Float64Array;
  /** The part of the simplex method's work that has gone to trials. */
  #trialWork = 0;
  /** The mean length of the columns that have been observed. */
  #length = 1;

  constructor(readonly simplex: Simplex) {
    this.solution = new Float64Array(simplex.program.upper.length);
    this.#gains = new Float64Array(2 * simplex.operands.length + 2);
    this.#counts = new Float64Array(this.#gains.length);
  }

  /** Takes note of the objective that the linear program has now, after a branch. */
  observe(branch: Branch): void {
    const gain = Math.max(0, this.simplex.objective - branch.objective) / distanceOf(branch);
    this.#length += (this.simplex.lengthOf(branch.column) - this.#length) /
      (1 + this.#counts.at(-1)! + this.#counts.at(-2)!);
    for (const column of [branch.column, this.simplex.operands.length]) {
      this.#gains[2 * column + Number(branch.isUp)] += gain;
      this.#counts[2 * column + Number(branch.isUp)]++;
    }
  }

  /**
   * For a quick way to a solution: rounds a column that is near an integer. It favours rounding up and columns that are
   * in many rows, since those settle the most.
   */
  dive(): Branch | undefined {
    const merit = (branch: Branch) =>
      (1 - distanceOf(branch)) * (branch.isUp ? 2 : 1) * Math.sqrt(this.simplex.lengthOf(branch.column));
    return this.#candidates().map((up) => ({ ...up, isUp: distanceOf(up) <= 0.5 })).sort((a, b) =>
      merit(b) - merit(a)
    )[0];
  }

  /** The linear program must be at its optimum. Returns nothing if all columns are integers there. */
  *choose(cutoff: number, workLimit: number): Task<Branch | undefined> {
    const { simplex, simplex: { solver: { budget }, tuning } } = this;
    const candidates = this.#candidates().map((up) => ({ up, score: this.#score(up) })).sort((a, b) =>
      b.score - a.score
    );
    let [best] = candidates;
    let misses = 0;
    for (const candidate of candidates) {
      const { up, up: { column } } = candidate;
      if (candidates.length === 1 || misses >= tuning.branchingLookahead || budget.work > workLimit) break;
      if (this.#trialWork > tuning.mostTrialShare * simplex.work) break;
      if (Math.min(this.#counts[2 * column], this.#counts[2 * column + 1]) < tuning.reliableBranchings) {
        for (const branch of [up, { ...up, isUp: false }]) {
          // A branch that fails is taken at once, so that the search learns why.
          if (!(yield* this.#try(branch, cutoff, workLimit))) return branch;
        }
        candidate.score = this.#score(up);
      }
      misses = candidate.score > best.score ? 0 : misses + 1;
      if (candidate.score > best.score) best = candidate;
    }
    return best && { ...best.up, isUp: this.#estimate(best.up) <= this.#estimate({ ...best.up, isUp: false }) };
  }

  /** The fractional literals, or if there are none the fractional integer variables, which often follow from those. */
  #candidates(): Branch[] {
    const { kernel, program, operands, isDecidable, objective, solver: { trail, budget } } = this.simplex;
    const values = this.solution;
    values.set(kernel.values());
    const found: Branch[] = [];
    for (const column of roundFreely(program, values).filter((it) => isDecidable[it])) {
      const value = values[column];
      const [low, high] = kernel.rangeOf(operands[column]);
      const isOpen = operands[column] < 0 || trail.isOpen(operands[column]);
      if (isOpen && low < value && value < high) found.push({ column, value, isUp: true, objective });
    }
    budget.tick((operands.length >> 4) + 4 * found.length);
    const literals = found.filter(({ column }) => operands[column] >= 0);
    return literals.length > 0 ? literals : found;
  }

  /** Returns false if the branch has no solution below the cutoff. */
  *#try(branch: Branch, cutoff: number, workLimit: number): Task<boolean> {
    const { simplex, simplex: { kernel, operands } } = this;
    const { column, value, isUp } = branch;
    const [low, high] = kernel.rangeOf(operands[column]);
    kernel.setBounds(column, isUp ? Math.ceil(value) : low, isUp ? high : Math.floor(value));
    const before = simplex.work;
    const status = yield* simplex.solve(cutoff, workLimit);
    this.#trialWork += simplex.work - before;
    this.observe(branch);
    kernel.setBounds(column, low, high);
    return status !== INFEASIBLE && status !== CUT_OFF;
  }

  /** A column that has not been observed is taken to be like the others, in proportion to the rows that it is in. */
  #estimate(branch: Branch): number {
    const side = Number(branch.isUp);
    const isKnown = this.#counts[2 * branch.column + side] > 0;
    const index = isKnown ? 2 * branch.column + side : this.#counts.length - 2 + side;
    const factor = isKnown ? 1 : this.simplex.lengthOf(branch.column) / this.#length;
    return factor * distanceOf(branch) * (1e-6 + this.#gains[index] / Math.max(1, this.#counts[index]));
  }

  /** A product favours the column whose two branches both raise the objective. */
  #score(up: Branch): number {
    return this.#estimate(up) * this.#estimate({ ...up, isUp: false });
  }
}

function distanceOf({ value, isUp }: Branch): number {
  return isUp ? Math.ceil(value) - value : value - Math.floor(value);
}
