/**
 * Lists many solutions by rising cost. Proving each one the next best would take ever longer. Instead, this enumerates
 * all solutions in a window of costs and sorts them. It sizes each window to about double the solutions so far, so
 * passing over the earlier ones again adds only a constant factor.
 */
import type { Bitset } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { Solver } from "../solver/solver.ts";
import { requireAtMost } from "./bounds.ts";
import { enumerate } from "./enumerate.ts";
import { costOf, highestCostOf, type Level } from "./level.ts";
import { blockingClause } from "./recording.ts";

/** A solution, and whether it is the next in order or only the best candidate for that so far. */
export interface Ranked {
  readonly model: Bitset;
  readonly isProven: boolean;
  /** The clause that rules it out, where a later search needs that. */
  readonly clause?: Literal[];
}

interface WindowOptions {
  /** The levels whose costs vary. All costs here leave the levels' offsets out. */
  readonly levels: readonly Level[];
  /** For a single level: a sum that is never above its cost, and that propagates better. */
  readonly reformulation?: Level;
  /** Every solution that costs no more than this has been listed. */
  readonly listed: readonly number[];
  /** How many more solutions are wanted. */
  readonly wanted: number;
  /** If answers count as one when they agree on some literals: those. The solver must block each answer so far. */
  readonly projection?: readonly Literal[];
  /** The literals of the clause that each answer gets, if it needs one. */
  readonly identity?: readonly Literal[];
}

type Costed = Ranked & { readonly cost: bigint };

export class CostWindows {
  readonly solver: Solver;
  readonly options: WindowOptions;
  readonly #scale: CostScale;
  /** The window holds the costs above `#listed`, up to `#width` more. */
  #listed: bigint;
  #width = 1n;
  #count = 0;
  /** Under projection: the clause of each answer that is not blocked, by its text. */
  readonly #unblocked = new Map<string | number, Literal[]>();
  /** Blocking slows the search, so it begins only when too many solutions turn out to repeat an answer. */
  #blocks = false;

  constructor(solver: Solver, options: WindowOptions) {
    this.solver = solver;
    this.options = options;
    this.#scale = new CostScale(options.levels);
    this.#listed = this.#scale.toNumber(options.listed);
  }

  *rank(): Generator<Ranked | void, void> {
    const { solver, solver: { tuning }, options } = this;
    const bytesEach = 64 + solver.problem.atomCount / 8 + 8 * (options.identity?.length ?? 0);
    while (this.#listed < this.#scale.highest && solver.settle()) {
      const worthwhile = 2 * Math.min(this.#count, options.wanted - this.#count, tuning.mostWindowBytes / bytesEach);
      const branch = solver.branch();
      yield* this.#tryWindow(branch, Math.max(tuning.leastWindowRoom, worthwhile));
      branch.close();
      if (!this.#blocks) continue;
      for (const clause of this.#unblocked.values()) solver.addClause(clause);
      this.#unblocked.clear();
    }
  }

  /** Lists the window and moves on, or makes it narrower if it has more solutions than there is room for. */
  *#tryWindow(branch: Solver, room: number): Generator<Ranked | void, void> {
    const before = this.#count;
    /** The cheapest solution of each answer. */
    const found = new Map<string | number, Costed>();
    let best: Costed | undefined;
    let repeats = 0;
    for (const solution of this.#solutions(branch)) {
      if (solution === undefined) {
        yield;
        continue;
      }
      const key = solution === "listed" ? "" : this.options.projection ? solution.clause!.join() : found.size;
      const isListed = solution === "listed" || this.#unblocked.has(key);
      if (this.options.projection && (isListed || found.has(key))) repeats++;
      if (repeats > this.solver.tuning.mostWindowRepeats * (this.#unblocked.size + found.size + 1)) {
        if (this.#blocks) this.#width /= 2n;
        this.#blocks = true;
        return;
      }
      if (isListed || solution.cost >= (found.get(key)?.cost ?? Infinity)) continue;
      // All solutions of the narrowest window cost the same, so they need no sorting and no room.
      if (this.#width === 1n) yield this.#report(solution, key);
      else if (found.set(key, solution).size > room) break;
      else if (best === undefined || solution.cost < best.cost) yield best = solution;
    }
    const sorted = [...found].sort(([, a], [, b]) => Number(a.cost - b.cost));
    if (found.size > room) {
      const [half, median] = [this.#width / 2n, sorted[found.size >> 1][1].cost - this.#listed];
      this.#width = median < half ? median : half;
      return;
    }
    for (const [key, solution] of sorted) yield this.#report(solution, key);
    this.#listed += this.#width;
    if (this.#count - before < room / 3) this.#width *= this.#count === before ? 4n : 2n;
  }

  /** Enumerates the solutions up to the window's end. */
  #solutions(solver: Solver): Generator<Costed | "listed" | void, void> {
    const { levels, reformulation, projection, identity } = this.options;
    const bound = this.#scale.toCosts(this.#listed + this.#width);
    requireAtMost(solver, levels.map((level) => ({ ...level, offset: 0 })), bound);
    if (reformulation) requireAtMost(solver, [reformulation], bound);
    // Solutions that count as one answer may differ in cost. That does not matter if all cheaper ones are blocked.
    const costsMatter = projection && !(this.#blocks && this.#width === 1n);
    const distinct = costsMatter ? [...projection, ...levels.flatMap(({ literals }) => literals)] : projection;
    return enumerate(solver, { count: 0, isExhausted: false }, Infinity, distinct, () => {
      const cost = this.#scale.toNumber(levels.map((level) => costOf(solver, level)));
      if (cost <= this.#listed) return "listed";
      return { model: solver.model(), cost, isProven: false, clause: identity && blockingClause(solver, identity) };
    });
  }

  #report(solution: Ranked, key: string | number): Ranked {
    this.#count++;
    if (this.options.projection) this.#unblocked.set(key, solution.clause!);
    return { ...solution, isProven: true };
  }
}

/** Writes the costs of all levels as the digits of one number, which then orders solutions as the levels do. */
class CostScale {
  readonly highest: bigint;
  readonly #bases: bigint[];

  constructor(levels: readonly Level[]) {
    this.#bases = levels.map((level) => BigInt(highestCostOf(level)) + 1n);
    this.highest = this.#bases.reduce((product, base) => product * base, 1n) - 1n;
  }

  /** The levels that are left out count as costing the most that they can. */
  toNumber(costs: readonly number[]): bigint {
    const digits = this.#bases.map((base, i) => i < costs.length ? BigInt(costs[i]) : base - 1n);
    return digits.reduce((number, digit, i) => number * this.#bases[i] + digit, 0n);
  }

  toCosts(number: bigint): number[] {
    let rest = number < this.highest ? number : this.highest;
    return this.#bases.toReversed().map((base) => {
      const digit = rest % base;
      rest /= base;
      return Number(digit);
    }).reverse();
  }
}
