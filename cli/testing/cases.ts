/**
 * A condition with variables has thousands of instances, and a test often says that none of them can hold. Assuming
 * the probe does not tell the solver where to look, so it builds most of an answer set before it rules out each one.
 * Assuming one instance at a time refutes most of them by propagation alone.
 */
import { Grouping, row, type Rows, type Task } from "../../core/base/mod.ts";
import { type Literal, withValue } from "../../core/kernel/literals.ts";
import type { Solver } from "../../core/solver/solver.ts";
import { isPositive, makeLiteral, nodeOf, ruleCount, signOf, type Table } from "../../core/table/mod.ts";
import * as Sign from "../../core/term/sign.ts";

/** With fewer cases, one search for all of them is as quick. */
const FEWEST_CASES = 8;
/** A case may take this many steps, and this many for each word of the problem's clauses. */
const [BASE_STEPS, STEPS_PER_WORD] = [1_000_000, 20];

/** Literals of the table that hold together. */
type Case = readonly number[];

export class Cases {
  readonly #table: Table;
  /** For each atom, the rules that have it in their heads. */
  readonly #rules: Rows;

  constructor(table: Table) {
    this.#table = table;
    const rules = new Grouping();
    for (let rule = 0; rule < ruleCount(table); rule++) {
      for (const atom of row(table.heads, rule)) rules.add(atom, rule);
    }
    this.#rules = rules.build(table.atoms.length);
  }

  /**
   * Whether it can prove that no answer set has the `premises` and gives the atom this value. It gives up at the first
   * case that is possible or hard. The solver then remembers that case's solution, from which its next search starts.
   */
  *refute(solver: Solver, premises: readonly Literal[], atom: number, value: boolean): Task<boolean> {
    const { budget, problem: { nodeLiterals, clauseWords } } = solver;
    const cases = value ? this.#waysToHold(atom) : this.#waysToFail(atom);
    if (cases.length < FEWEST_CASES) return false;
    for (const literals of cases) {
      const assumed = literals.map((literal) => withValue(nodeLiterals[nodeOf(literal)], signOf(literal) !== Sign.Not));
      solver.assumeTogether([...premises, ...assumed]);
      const outcome = yield* solver.next(budget.work + BASE_STEPS + STEPS_PER_WORD * clauseWords);
      if (outcome === "model" || outcome === "unknown") return false;
      if (budget.tick(1 + premises.length)) yield;
    }
    return true;
  }

  /** A true atom has a rule whose body holds. Where that body is just another atom, its rules are followed in turn. */
  #waysToHold(start: number): Case[] {
    const cases: Case[] = [];
    const atoms = new Set([start]);
    for (const atom of atoms) {
      for (const rule of this.#rulesFor(atom)) {
        const body = row(this.#table.bodies, rule);
        const isCopy = body.length === 1 && isPositive(body[0]) && this.#rulesFor(nodeOf(body[0])).length > 0;
        if (isCopy) atoms.add(nodeOf(body[0]));
        else cases.push([makeLiteral(atom), ...body]);
      }
    }
    return cases;
  }

  /** Only `not ATOM` has cases here, which are those of the atom. */
  #waysToFail(atom: number): Case[] {
    const [rule, other] = this.#rulesFor(atom);
    if (rule === undefined || other !== undefined || this.#table.isChoice[rule]) return [];
    const body = row(this.#table.bodies, rule);
    return body.length === 1 && signOf(body[0]) === Sign.Not ? this.#waysToHold(nodeOf(body[0])) : [];
  }

  /** The nodes after the atoms are aggregates, which have no rules. */
  #rulesFor(node: number): Int32Array {
    return node < this.#table.atoms.length ? row(this.#rules, node) : new Int32Array();
  }
}
