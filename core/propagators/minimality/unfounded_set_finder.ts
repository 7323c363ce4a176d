/**
 * Finds unfounded sets in the assignment of an outer solver. One inner solver serves all components of a table that
 * need it, and keeps what it learns from call to call. Each set that it finds gives the outer solver a loop nogood.
 */
import { type Budget, cached, hasBit, row, type Rows, type Task } from "../../base/mod.ts";
import { buildProblem, solverLiteralOf } from "../../encode/problem.ts";
import { type Literal, negate, withValue } from "../../kernel/literals.ts";
import type { Trail } from "../../kernel/search/trail.ts";
import type { Problem } from "../../solver/problem.ts";
import type { SolverSetup } from "../../solver/setup.ts";
import { type Outcome, Solver } from "../../solver/solver.ts";
import { isPositive, literalsOfSet, NO_RECURSION, nodeOf, setOf, type Table } from "../../table/mod.ts";
import { UnfoundedSetProgram } from "./unfounded_set_program.ts";

export class UnfoundedSetFinder {
  readonly table: Table;
  readonly problem: Problem;
  readonly program: UnfoundedSetProgram;
  readonly solver: Solver;
  /** The budget's work from which a partial assignment is worth a look. */
  partialAt = Infinity;
  /** Between two checks of partial assignments, the outer solver does this many times the work of one check. */
  #pause = 4;
  #setsFound = 0;
  /** The work of the last check of a total assignment. */
  #cost = 0;
  readonly #premises: Int32Array;

  private constructor(table: Table, problem: Problem, program: UnfoundedSetProgram, solver: Solver) {
    this.table = table;
    this.problem = problem;
    this.program = program;
    this.solver = solver;
    this.#premises = new Int32Array(program.inputs.size);
  }

  static *start(table: Table, problem: Problem, setup: SolverSetup, budget: Budget): Task<UnfoundedSetFinder> {
    const program = new UnfoundedSetProgram(table, problem);
    const solver = new Solver(setup, budget);
    solver.retune({ oneInvertedIn: 0, mostJumpedLevels: solver.tuning.mostJumpedLevelsInSets });
    yield* solver.add(yield* buildProblem(yield* program.build(budget), NO_RECURSION, setup.tuning, budget));
    return new UnfoundedSetFinder(table, problem, program, solver);
  }

  /** Clauses that hold in all answer sets and are false now. On a total assignment it finds one if there is any. */
  *findNogoods(trail: Trail, isTotal: boolean): Task<Literal[][]> {
    const { budget, tuning } = this.solver;
    const start = budget.work;
    const nogoods = yield* this.#findSets(trail, isTotal ? Infinity : start + 2 * this.#cost);
    if (isTotal) this.#cost = budget.work - start;
    else if (nogoods.length > 0) this.#pause = Math.max(tuning.leastPartialCheckPause, this.#pause / 2);
    else this.#pause = Math.min(tuning.mostPartialCheckPause, this.#pause * 2);
    // Partial assignments are worth a look only once some total one has failed.
    if (this.program.readsPartial && (nogoods.length > 0 || this.partialAt < Infinity)) {
      this.partialAt = budget.work + Math.max(tuning.partialCheckSteps, this.#pause * this.#cost);
    }
    return nogoods;
  }

  *#findSets(outer: Trail, workLimit: number): Task<Literal[][]> {
    const { solver, program, problem } = this;
    const { nodeLiterals } = solver.problem;
    let count = 0;
    program.inputs.forEach((input, literal) => {
      this.#premises[count++] = withValue(nodeLiterals[input], outer.isFalse(literal));
    });
    solver.budget.tick(count);
    solver.assumeTogether(this.#premises);
    // Large sets reach the most components, and small ones have few rules that could found them. They take turns.
    // A search for a small one tries the components one by one, deciding all others each time, so it may not take long.
    let outcome: Outcome = "unknown";
    for (const isLarge of this.#setsFound % 2 === 0 ? [true] : [false, true]) {
      if (outcome !== "unknown") break;
      solver.trail.backtrack(1);
      for (const member of program.members.values()) solver.decisions.prefer(withValue(nodeLiterals[member], isLarge));
      solver.decisions.rephaseToPreferred();
      const patience = isLarge ? Infinity : solver.tuning.smallSetStepsPerWord * solver.problem.clauseWords;
      outcome = yield* solver.next(Math.min(workLimit, solver.budget.work + patience));
    }
    if (outcome !== "model") return [];
    this.#setsFound++;
    const model = solver.model();
    const sets = new Map<number, Set<number>>();
    program.members.forEach((member, atom) => {
      if (hasBit(model, member)) cached(sets, problem.recursion.components[atom], () => new Set()).add(atom);
    });
    return Array.from(sets, ([component, atoms]) => this.#nogoodOf(outer, atoms, program.rules.get(component)!))
      .filter((nogood) => nogood !== undefined);
  }

  /** Some atom of the set is false, or some rule that fails now founds it. Nothing if no atom of it is true. */
  #nogoodOf(outer: Trail, atoms: ReadonlySet<number>, rules: readonly number[]): Literal[] | undefined {
    const { table: { heads, bodies }, table, problem: { nodeLiterals }, problem } = this;
    const nogood = new Set<number>();
    /** Adds the earliest false literal, which lets the solver jump furthest, unless the nogood has one already. */
    const addOneOf = (literals: readonly Literal[]): boolean => {
      const failed = literals.filter((literal) => outer.isFalse(literal));
      if (failed.length > 0 && !failed.some((literal) => nogood.has(literal))) {
        nogood.add(failed.reduce((a, b) => outer.levelOf(b) < outer.levelOf(a) ? b : a));
      }
      return failed.length > 0;
    };
    if (!addOneOf(Array.from(atoms, (atom) => negate(nodeLiterals[atom])))) return undefined;
    for (const rule of rules) {
      if (!someIn(heads, rule, (atom) => atoms.has(atom))) continue;
      if (someIn(bodies, rule, (literal) => isPositive(literal) && atoms.has(nodeOf(literal)))) continue;
      const body = Array.from(row(bodies, rule));
      const otherHeads = Array.from(row(heads, rule)).filter((atom) => !atoms.has(atom));
      const conditions = [
        ...body.map((literal) => solverLiteralOf(problem, literal)),
        ...otherHeads.map((atom) => negate(nodeLiterals[atom])),
      ];
      if (addOneOf(conditions)) continue;
      // An aggregate fails without the set, and does wherever its atoms have the same values.
      for (const node of body.filter(isPositive).map(nodeOf).filter((node) => node >= table.atoms.length)) {
        for (const literal of literalsOfSet(table, setOf(table, node))) {
          // Under flp the aggregate is read without the set, whatever values the atoms of the set have.
          if (table.semantics === "flp" && isPositive(literal) && atoms.has(nodeOf(literal))) continue;
          addOneOf([nodeLiterals[nodeOf(literal)], negate(nodeLiterals[nodeOf(literal)])]);
        }
      }
    }
    this.solver.budget.tick(rules.length);
    return [...nogood];
  }
}

function someIn({ starts, items }: Rows, index: number, holds: (item: number) => boolean): boolean {
  for (let i = starts[index]; i < starts[index + 1]; i++) if (holds(items[i])) return true;
  return false;
}
