import type { Budget, Task } from "../base/budget.ts";
import type { Diagnostic } from "../base/errors.ts";
import { KernelSetup } from "../kernel/instance.ts";
import { FALSE, TRUE } from "../kernel/solver.ts";
import { buildProblem, type Problem } from "../search/encode/problem.ts";
import { type Engine, OneRunEngine } from "../search/engine.ts";
import { AtomLookup } from "../table/lookup.ts";
import { findRecursion, type Recursion } from "../table/recursion.ts";
import { ALWAYS, EXTERNAL_VALUES, type Table } from "../table/table.ts";
import { readAtom } from "../term/read_terms.ts";
import { findValue, type Term } from "../term/value.ts";
import { Presenter } from "./answer_set.ts";
import type { Assumptions } from "./options.ts";

/** An assumption with its atom's number, as `AtomLookup.numberOf` gives it. */
export interface Assumed {
  readonly term: Term;
  readonly atom: number | undefined;
  readonly value: boolean;
}

/** A table, and what is derived from it once and then shared by all its runs. */
export class Prepared {
  readonly presenter: Presenter;
  /** Whether a `Program` holds it. Otherwise it is solved once, which may use its problem up. */
  isShared = false;
  #recursion: Recursion | undefined;
  #problem: Problem | undefined;
  #lookup: AtomLookup | undefined;

  constructor(readonly table: Table, readonly notes: readonly Diagnostic[] = []) {
    this.presenter = new Presenter(table);
  }

  get lookup(): AtomLookup {
    return this.#lookup ??= new AtomLookup(this.table);
  }

  *recursion(budget: Budget): Task<Recursion> {
    return this.#recursion ??= yield* findRecursion(this.table, budget);
  }

  *problem(budget: Budget): Task<Problem> {
    return this.#problem ??= yield* buildProblem(this.table, yield* this.recursion(budget), budget);
  }

  *engine(budget: Budget, kernel: WebAssembly.Module | undefined): Task<Engine> {
    const problem = { ...yield* this.problem(budget), isDisposable: !this.isShared };
    return new OneRunEngine(this.table, problem, new KernelSetup(budget.limits, kernel));
  }

  resolve(assumptions: Assumptions = []): Assumed[] {
    const pairs = Symbol.iterator in assumptions ? [...assumptions] : Object.entries(assumptions);
    return pairs.map(([given, value]) => {
      if (typeof value !== "boolean") {
        throw new TypeError(`the assumption about ${given} must be true or false`);
      }
      const term = readAtom(given, "an assumption");
      return { term, atom: this.lookup.numberOf(findValue(this.table.terms, term)), value };
    });
  }

  /** The search literals of the assumptions, and then of the externals that they leave at their declared values. */
  units(problem: Problem, assumed: readonly Assumed[]): number[] {
    const overridden = new Set(assumed.map(({ atom }) => atom));
    const externals = Array.from(this.table.externalAtoms).flatMap((atom, i) => {
      const value = EXTERNAL_VALUES[this.table.externalValues[i]];
      return value === "free" || (value !== "release" && overridden.has(atom)) ? [] : { atom, value: value === "true" };
    });
    return [...assumed, ...externals].map((assumption) => searchLiteral(problem, assumption));
  }
}

/** The search literal that says that an atom has a value. */
export function searchLiteral(problem: Problem, { atom, value }: Pick<Assumed, "atom" | "value">): number {
  return (atom === undefined ? FALSE : atom === ALWAYS ? TRUE : problem.nodeLiterals[atom]) ^ Number(!value);
}
