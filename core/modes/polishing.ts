/**
 * Improves the less important levels while the proof of a more important one drags on. Without it, a run that is
 * stopped during that proof would report costs on those levels that nothing has tried to lower.
 */
import type { Bitset } from "../base/mod.ts";
import { type Literal, negate, variableOf } from "../kernel/literals.ts";
import type { Solver } from "../solver/solver.ts";
import { counterOf, type Level } from "./level.ts";

/** What polishing needs of the optimizer: the best solution so far, and the way to replace it. */
interface Incumbent {
  readonly solver: Solver;
  readonly levels: readonly Level[];
  readonly costs: readonly number[];
  readonly hasSolution: boolean;
  keep(): Bitset;
}

export class Polishing {
  readonly optimizer: Incumbent;
  readonly #proving: number;
  #share = 1;
  /** The level whose turn it is. */
  #index: number;
  /** The budget's work at the end of the last turn, or at the last gain of the level under proof. */
  #since = 0;

  /** `proving` is the level under proof, and must not be the last. */
  constructor(optimizer: Incumbent, proving: number) {
    this.optimizer = optimizer;
    this.#proving = proving;
    this.#index = proving + 1;
    this.postpone();
  }

  get isDue(): boolean {
    const { hasSolution, solver } = this.optimizer;
    return hasSolution && !solver.isInterrupted && this.#work - this.#since >= solver.tuning.stepsBeforePolishing;
  }

  /** A gain on the level under proof would throw away whatever was polished before it. */
  postpone(): void {
    this.#since = this.#work;
  }

  *takeTurn(): Generator<Bitset | void, void> {
    const { optimizer, optimizer: { levels, solver: { tuning } } } = this;
    const before = optimizer.costs;
    yield* this.#descend(this.#work + this.#share * (this.#work - this.#since));
    const hasPaid = optimizer.costs !== before;
    this.#share = hasPaid ? 1 : Math.max(tuning.leastPolishingShare, tuning.polishingDecay * this.#share);
    if (!hasPaid) this.#index = this.#index + 1 < levels.length ? this.#index + 1 : this.#proving + 1;
    this.postpone();
  }

  get #work(): number {
    return this.optimizer.solver.budget.work;
  }

  /** Branch and bound on one level, with those before it held. All bounds are under a guard, and end with the turn. */
  *#descend(workLimit: number): Generator<Bitset | void, void> {
    const { optimizer, optimizer: { solver, levels } } = this;
    const index = this.#index;
    const guard = solver.addVariable();
    const held = levels.slice(this.#proving, index + 1);
    const counters = held.map((level) => counterOf(solver, level));
    for (let isOptimistic = true; !solver.isInterrupted; isOptimistic = !isOptimistic) {
      counters.forEach((counter, i) => {
        const level = this.#proving + i;
        counter.require(optimizer.costs[level] + Number(level < index), negate(guard));
      });
      solver.assume([guard]);
      solver.rephasing.followSolution();
      if (isOptimistic) this.#avoidCosts(levels[index].literals);
      // Another thread may have lowered the costs since the bounds were set.
      if ((yield* solver.search(workLimit)) !== "model" || solver.isInterrupted) break;
      yield optimizer.keep();
    }
    solver.addClause([negate(guard)]);
    for (const counter of counters) counter.remove();
  }

  /** The best solution was found with no regard to these costs, so a far better one is unlikely to lie near it. */
  #avoidCosts(literals: readonly Literal[]): void {
    const { decisions, isOrderFixed, tuning } = this.optimizer.solver;
    decisions.rephaseToPreferred();
    for (const literal of literals) {
      decisions.aimAt(negate(literal));
      if (!isOrderFixed) decisions.setActivity(variableOf(literal), tuning.polishedActivity);
    }
  }
}
