/**
 * The interface for a kind of constraint that the solver does not know. A propagator says which literals it watches,
 * what follows from them, and why. docs/architecture.md shows how to add one.
 *
 * Whatever it implies or adds must hold in every answer set, and a variable that it makes must be decided by the atoms.
 * Then it works in every mode, and with controls, threads and shards.
 */
import type { Budget, Task } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { Constraints } from "../kernel/search/constraints.ts";
import type { Decisions } from "../kernel/search/decisions.ts";
import type { IntegerKernel } from "../kernel/search/integers.ts";
import type { SearchKernel } from "../kernel/search/search_kernel.ts";
import type { Trail } from "../kernel/search/trail.ts";
import type { EncodedStep } from "./problem.ts";
import type { SolverSetup } from "./setup.ts";

/** What a propagator may do with its solver. It gets this when it is made. A result of false means a conflict. */
export interface SolverAccess {
  readonly trail: Trail;
  readonly decisions: Decisions;
  /** For a propagator that hands its constraints to its other half in the kernel. */
  readonly constraints: Constraints;
  readonly integers: IntegerKernel;
  /** Gives the kernel to the wrapper of a part that only the plug-ins have. */
  readonly extend: SearchKernel["extend"];
  readonly setup: SolverSetup;
  readonly budget: Budget;
  /**
   * Has `propagate` hear of it whenever the literal becomes true. A literal that has a value already is not watched.
   */
  watch(literal: Literal): void;
  /** Makes a literal true. Its reason is asked of `explain` only if conflict analysis needs it. */
  imply(literal: Literal): boolean;
  /** Adds a clause, at any decision level. The solver may delete a removable one again, as it does learnt clauses. */
  addClause(literals: readonly Literal[], isRemovable?: boolean): boolean;
  /** Learns from a clause whose literals are all false, without keeping the clause itself. */
  fail(literals: readonly Literal[]): false;
  /** The positive literal of a new variable, at any decision level. */
  addVariable(): Literal;
}

export interface Propagator {
  /** Whether it uses variables that it does not watch. Then the solver eliminates none. */
  readonly usesAnyVariable?: boolean;
  /** Whether the order of decisions is the user's wish, which the solver then never resets. */
  readonly fixesOrder?: boolean;
  /** Whether one assignment of all Boolean variables can stand for several answers. */
  readonly mergesSolutions?: boolean;
  /** Whether it may decide a variable that was added for the search, while some of the problem's own are still open. */
  readonly decidesAdded?: boolean;
  /** The budget's work from which `check` is to see a partial assignment too. It is read again after each check. */
  readonly partialCheckAt?: number;

  /** Watches literals and makes variables, at level zero. It is called for each step that needs this propagator. */
  attach?(step: EncodedStep): Task<boolean>;
  /**
   * Implies literals or adds clauses, and returns false on a conflict. It runs when the kernel has nothing to add, with
   * the watched literals that have become true since it last ran.
   */
  propagate?(changed: readonly Literal[]): boolean;
  /** The false literals that made it imply a literal. They must have been false before it did so. */
  explain?(literal: Literal): Iterable<Literal>;
  /** Forgets what it has heard of above a level. It is called before the next `propagate`. */
  undo?(level: number): void;
  /** Runs before each decision. It may name an open literal to decide. */
  decide?(): Literal | undefined;
  /** Has the last word on a total assignment, and returns false on a conflict. */
  check?(isTotal: boolean): Task<boolean>;
  /**
   * The values of the integer variables in the solution that `check` has just accepted. They become part of the model.
   */
  values?(): Float64Array;
  /**
   * A copy for a branch of the solver, which is thrown away with the branch. A propagator needs this if it remembers
   * anything about the assignment, or about the variables and clauses that it has added.
   */
  fork?(): Propagator;
}
