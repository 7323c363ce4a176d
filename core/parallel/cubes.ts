/**
 * Divides a problem into cubes, which are conjunctions of literals that exclude each other and together cover every
 * solution. It looks ahead as in cube and conquer, and always splits the cube that has the most left open. It reads
 * only what propagation gives, so the seed has no say.
 */
import type { Task } from "../base/mod.ts";
import { type Literal, negate } from "../kernel/literals.ts";
import type { Solver } from "../solver/solver.ts";

interface Cube {
  readonly literals: readonly Literal[];
  /** How many variables have a value under it. */
  readonly assigned: number;
}

/** The solver must be at level zero and propagated. Cubes come largest first, as far as that can be told. */
export function* findCubes(
  solver: Solver,
  candidates: readonly Literal[],
  wanted: number,
): Task<(readonly Literal[])[]> {
  const lookahead = new Lookahead(solver, candidates);
  const open: Cube[] = [{ literals: [], assigned: 0 }];
  const whole: Cube[] = [];
  while (open.length > 0 && open.length + whole.length < wanted && lookahead.effort < solver.tuning.mostSplitting) {
    const cube = open.pop()!;
    const halves = lookahead.split(cube);
    if (halves === undefined) whole.push(cube);
    for (const half of halves ?? []) {
      open.splice(open.findLastIndex(({ assigned }) => assigned >= half.assigned) + 1, 0, half);
    }
    if (solver.charge()) yield;
  }
  return [...open.reverse(), ...whole].map(({ literals }) => literals);
}

class Lookahead {
  readonly #candidates: readonly Literal[];
  effort = 0;

  constructor(readonly solver: Solver, candidates: readonly Literal[]) {
    this.#candidates = candidates;
  }

  /** The halves that propagation does not refute, or nothing if no candidate is open. */
  split({ literals }: Cube): Cube[] | undefined {
    const { trail, tuning } = this.solver;
    if (!literals.every((literal) => this.#decide(literal))) {
      trail.undoProbe(0);
      return [];
    }
    const [level, base] = [trail.level(), trail.length()];
    let best: { halves: Cube[]; score: number } | undefined;
    let remaining = this.effort < tuning.mostLookahead ? tuning.mostSplitCandidates : 1;
    for (const candidate of this.#candidates) {
      if (!trail.isOpen(candidate)) continue;
      const halves = [candidate, negate(candidate)].flatMap((literal) => {
        const half = this.#decide(literal) ? { literals: [...literals, literal], assigned: trail.length() } : [];
        trail.undoProbe(level);
        return half;
      });
      // The product favours a literal that does much either way. One that can have only one value comes first.
      const score = halves.length < 2 ? Infinity : (halves[0].assigned - base) * (halves[1].assigned - base);
      if (best === undefined || score > best.score) best = { halves, score };
      if (--remaining === 0 || score === Infinity) break;
    }
    trail.undoProbe(0);
    return best?.halves;
  }

  #decide(literal: Literal): boolean {
    const { trail } = this.solver;
    if (!trail.isOpen(literal)) return trail.isTrue(literal);
    const before = trail.length();
    trail.decide(literal);
    const isConsistent = this.solver.propagate();
    this.effort += trail.length() - before;
    return isConsistent;
  }
}
