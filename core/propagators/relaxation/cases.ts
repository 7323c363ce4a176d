/**
 * Rows for conditional constraints. One row for each is a poor relaxation, since conditions that are half true then
 * require nothing. But such constraints often describe a few cases for a few variables, as with a price that falls from
 * some quantity on. Those get the rows of their convex hull.
 */
import { append, type Task } from "../../base/mod.ts";
import { type Literal, negate, positiveLiteral, variableOf } from "../../kernel/literals.ts";
import { type Operand, operandOf } from "../../kernel/search/relaxation.ts";
import { type Sum, sumOf } from "../../table/theory/sums.ts";
import { type Case, HEADROOM, Hull } from "./hull.ts";
import type { Conditional, LinearPart } from "./linear_part.ts";

/** Returns the variables that it has made for the shares and the copies. Nothing else constrains them. */
export function* addConditionals(part: LinearPart): Task<Set<Operand>> {
  const { solver: { budget, kernel: { integers } }, tuning } = part;
  const made = new Set<Operand>();
  const create = (high: number): Sum => {
    const operand = operandOf(integers.addVariable(0, high));
    made.add(operand);
    return sumOf(operand);
  };
  for (const group of groupsOf(part.conditionals, tuning.mostCaseVariables)) {
    const variables = [...new Set(group.flatMap(({ sum }) => sum.variables))];
    const conditions = [...new Set(group.map(({ condition }) => positiveLiteral(variableOf(condition))))];
    const cases: Case[] = [];
    const isSmall = group.length > 1 && variables.length <= tuning.mostCaseVariables &&
      variables.every((variable) => part.isExact(HEADROOM * part.magnitudeOf(sumOf(variable))));
    if (isSmall && findCases(part, conditions, variables, cases)) new Hull(part, variables, cases, create).add(group);
    else for (const conditional of group) part.addConditional(conditional);
    if (budget.tick(64 * group.length)) yield;
  }
  return made;
}

/** Groups the constraints between a few integer variables that share some. Any other is a group of its own. */
function groupsOf(conditionals: readonly Conditional[], mostVariables: number): Conditional[][] {
  const byVariable = new Map<Operand, Conditional[]>();
  const groups: Conditional[][] = [];
  for (const conditional of conditionals) {
    const { variables } = conditional.sum;
    const isLink = variables.length > 1 && variables.length < mostVariables && variables.every((it) => it < 0);
    if (!isLink) groups.push([conditional]);
    else for (const variable of variables) append(byVariable, variable, conditional);
  }
  for (const [first] of byVariable.values()) {
    const group = new Set([first]);
    for (const { sum } of group) {
      for (const variable of sum.variables) {
        for (const other of byVariable.get(variable) ?? []) group.add(other);
        byVariable.delete(variable);
      }
    }
    groups.push([...group]);
  }
  return groups;
}

/** Decides the conditions in all ways that propagation allows. Returns false if there are too many. */
function findCases(part: LinearPart, conditions: Literal[], variables: Operand[], cases: Case[]): boolean {
  const { solver, solver: { trail }, kernel, tuning } = part;
  const open = conditions.find((literal) => trail.isOpen(literal));
  if (open === undefined) {
    const literals = conditions.map((literal) => trail.isTrue(literal) ? literal : negate(literal));
    return cases.push({ literals, ranges: variables.map(kernel.rangeOf) }) <= tuning.mostCases;
  }
  return trail.level() < tuning.mostCases && [open, negate(open)].every((literal) => {
    trail.decide(literal);
    const areFew = !solver.propagate() || findCases(part, conditions, variables, cases);
    trail.undoProbe(trail.level() - 1);
    return areFew;
  });
}
