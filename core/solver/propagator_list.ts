import type { Budget, Task } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { SearchKernel } from "../kernel/search/search_kernel.ts";
import type { Propagator, SolverAccess } from "./propagator.ts";
import type { SolverSetup } from "./setup.ts";

/** The propagators of one solver, and the calls from its loop to them. The kernel knows each by its index here. */
export class PropagatorList {
  readonly kernel: SearchKernel;
  readonly setup: SolverSetup;
  readonly budget: Budget;
  /** The earliest `partialCheckAt` among them. */
  partialCheckAt = Infinity;
  #all: Propagator[] = [];

  constructor(kernel: SearchKernel, setup: SolverSetup, budget: Budget) {
    this.kernel = kernel;
    this.setup = setup;
    this.budget = budget;
    kernel.host.explainWith((literal, index) => this.#all[index].explain!(literal));
  }

  add<P extends Propagator>(create: (solver: SolverAccess) => P): P {
    const { kernel: { trail, decisions, constraints, integers, extend, host }, setup, budget } = this;
    const index = this.#all.length;
    return this.#all[index] = create({
      ...{ trail, decisions, constraints, integers, extend, setup, budget },
      watch: (literal) => host.watch(literal, index),
      imply: (literal) => host.imply(literal, index),
      addClause: (literals, isRemovable = false) => constraints.addClauseNow(literals, isRemovable),
      fail(literals) {
        trail.setConflict(literals);
        return false;
      },
      addVariable: constraints.addFrozenVariable,
    });
  }

  find<P extends Propagator>(kind: new (solver: SolverAccess, ...rest: never[]) => P): P | undefined {
    return this.#all.find((propagator) => propagator instanceof kind) as P | undefined;
  }

  /** The one of a kind, which is made if there is none yet. */
  get<P extends Propagator>(kind: new (solver: SolverAccess) => P): P {
    return this.find(kind) ?? this.add((solver) => new kind(solver));
  }

  /** The first of them that has a method or sets a property. */
  findWith(feature: keyof Propagator): Propagator | undefined {
    return this.#all.find((propagator) => propagator[feature]);
  }

  has(feature: keyof Propagator): boolean {
    return this.findWith(feature) !== undefined;
  }

  /** Goes on with copies of the propagators, for a branch. Returns the function that brings the originals back. */
  fork(): () => void {
    const originals = this.#all;
    this.#all = originals.map((propagator) => propagator.fork?.() ?? propagator);
    return () => this.#all = originals;
  }

  /** Takes turns with the kernel until neither has anything to add. Returns false on a conflict. */
  propagate(): boolean {
    const { kernel } = this;
    const all = this.#all;
    if (!kernel.propagate()) return false;
    for (let index = 0; index < all.length; index++) {
      if (all[index].propagate === undefined) continue;
      const undone = kernel.host.takeUndoneLevel();
      if (undone >= 0) { for (const propagator of all) propagator.undo?.(undone); }
      const changed = kernel.host.takeChanges(index);
      if (changed.length === 0) continue;
      const length = kernel.trail.length();
      if (!all[index].propagate!(changed)) return false;
      if (kernel.trail.length() === length) continue;
      if (!kernel.propagate()) return false;
      index = -1;
    }
    return true;
  }

  /** The literal that one of them wants to be decided next, if any does. */
  decide(): Literal | undefined {
    let literal: Literal | undefined;
    for (let index = 0; index < this.#all.length; index++) literal ??= this.#all[index].decide?.();
    return literal;
  }

  /** The values that one of them gives the integer variables in the current solution, if there are any. */
  values(): Float64Array | undefined {
    return this.findWith("values")?.values?.();
  }

  /** Has them check a total assignment, or those that are due a partial one. Returns false on a conflict. */
  *check(isTotal: boolean): Task<boolean> {
    let holds = true;
    for (const propagator of this.#all) {
      const isDue = isTotal || this.budget.work >= (propagator.partialCheckAt ?? Infinity);
      if (holds && isDue && propagator.check) holds = yield* propagator.check(isTotal);
    }
    this.partialCheckAt = Math.min(...this.#all.map(({ partialCheckAt = Infinity }) => partialCheckAt));
    return holds;
  }
}
