/**
 * A program whose solutions are the unfounded sets of the components that unfounded-set propagation cannot judge.
 * Its inputs say which solver literals are false, so it serves every assignment, and partial ones too.
 *
 * A set is unfounded if it has a true atom, and each rule with a head atom in it has a false body, needs an atom of
 * the set, has an aggregate that fails without the set, or has a true head atom outside it.
 */
import { append, type Budget, cached, row, type Task } from "../../base/mod.ts";
import { ConstraintProgram } from "../../encode/constraint_program.ts";
import { solverLiteralOf } from "../../encode/problem.ts";
import { type Literal, negate } from "../../kernel/literals.ts";
import type { Problem } from "../../solver/problem.ts";
import {
  conditionsOf,
  type GroundRules,
  isPositive,
  makeLiteral,
  negateLiteral,
  nodeOf,
  ruleCount,
} from "../../table/mod.ts";
import * as Sign from "../../term/sign.ts";

export class UnfoundedSetProgram {
  readonly table: GroundRules;
  readonly problem: Problem;
  /** For a solver literal, the atom which says that it is false. */
  readonly inputs: Map<Literal, number> = new Map();
  /** For each of the table's atoms in those components, the atom which says that it is in the set. */
  readonly members: Map<number, number> = new Map();
  /** The rules with a head atom in each of those components. */
  readonly rules: Map<number, number[]> = new Map();
  /** An aggregate can be judged only on a total assignment. */
  readsPartial = true;
  readonly #program: ConstraintProgram;
  readonly #aggregates = new Map<number, number>();
  readonly #kept = new Map<number, number>();

  constructor(table: GroundRules, problem: Problem) {
    this.table = table;
    this.problem = problem;
    this.#program = new ConstraintProgram(table);
  }

  *build(budget: Budget): Task<GroundRules> {
    const { table, problem: { recursion: { components, headCycles, nonConvex }, nodeLiterals, copies } } = this;
    const program = this.#program;
    const checked = new Set(headCycles);
    if (table.semantics === "flp") { for (const node of nonConvex) checked.add(components[node]); }
    const lost: number[][] = [];
    yield* budget.each(table.atoms.length, (atom) => {
      if (!checked.has(components[atom])) return;
      const original = copies.get(atom) ?? atom;
      const member = cached(this.members, original, () => program.addAtom());
      this.members.set(atom, member);
      if (original !== atom) return;
      program.forbid([makeLiteral(member), this.#isFalse(nodeLiterals[atom])]);
      lost.push([makeLiteral(member), this.#isFalse(negate(nodeLiterals[atom]))]);
    });
    program.forbid([makeLiteral(program.define(lost), Sign.Not)]);
    yield* budget.each(ruleCount(table), (rule) => {
      const own = Array.from(row(table.heads, rule), (atom) => components[atom]).filter((it) => checked.has(it));
      const isForCopy = own.length === 1 && row(table.heads, rule).every((atom) => copies.has(atom));
      for (const component of new Set(own)) {
        append(this.rules, component, rule);
        if (!isForCopy) program.forbid(this.#founds(rule, component));
      }
    });
    return program.build();
  }

  #isFalse(literal: Literal): number {
    return makeLiteral(cached(this.inputs, literal, () => this.#program.addAtom()));
  }

  /** The conjunction which says that a rule founds the set in a component. */
  #founds(rule: number, component: number): number[] {
    const { table, problem: { nodeLiterals, recursion: { components } } } = this;
    const heads = Array.from(row(table.heads, rule));
    const inside = heads.filter((atom) => components[atom] === component);
    const isTrue = (atom: number) => this.#isFalse(negate(nodeLiterals[atom]));
    const isMember = (atom: number, sign = Sign.Positive) => makeLiteral(this.members.get(atom)!, sign);
    const isKept = (atom: number) =>
      cached(this.#kept, atom, () => makeLiteral(this.#program.define([[isTrue(atom), isMember(atom, Sign.Not)]])));
    const touches = inside.length === 1 ? [isMember(inside[0])] : [
      makeLiteral(this.#program.define(inside.map((atom) => [isMember(atom)]))),
      ...inside.map(isKept).map(negateLiteral),
    ];
    const outside = heads.filter((atom) => components[atom] !== component).map(isTrue).map(negateLiteral);
    return [...touches, ...outside, ...this.#holdsWithout(row(table.bodies, rule), component)];
  }

  /** That no literal is false, and that all hold without the set in a component, if one is given. */
  #holdsWithout(literals: Int32Array, component: number | undefined): number[] {
    const { table, problem } = this;
    const conjunction: number[] = [];
    for (const literal of literals) {
      const node = nodeOf(literal);
      conjunction.push(negateLiteral(this.#isFalse(solverLiteralOf(problem, literal))));
      if (!isPositive(literal) || problem.recursion.components[node] !== component) continue;
      if (node < table.atoms.length) conjunction.push(makeLiteral(this.members.get(node)!, Sign.Not));
      else if (table.semantics !== "naive") {
        conjunction.push(cached(this.#aggregates, node, () => this.#aggregate(node)));
      }
    }
    return conjunction;
  }

  #aggregate(node: number): number {
    const component = this.problem.recursion.components[node];
    this.readsPartial = false;
    return this.#program.addAggregate(node, (tuple, state) => {
      const without = state === "certain" ? component : undefined;
      return conditionsOf(this.table, tuple).map((literals) => this.#holdsWithout(literals, without));
    });
  }
}
