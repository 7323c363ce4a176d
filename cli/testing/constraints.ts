/** Finds the constraints of a test's program, and leaves them out: for good, or behind a switch. */
import { allStatements } from "../../core/lint/syntax.ts";
import type { ParsedProgram } from "../../core/syntax/read.ts";
import { hasTheoryAtom } from "../../core/syntax/theory.ts";
import {
  compound,
  isDisjunction,
  isTheoryAtom,
  isTheoryDirective,
  type Rule,
  type Statement,
} from "../../core/syntax/tree.ts";
import type { Origin } from "../../core/term/mod.ts";
import * as Sign from "../../core/term/sign.ts";
import { ADDED } from "./probes.ts";
import type { Test } from "./test_file.ts";

export interface Constraint {
  /** The same for all tests that include it. */
  readonly key: string;
  readonly origin: Origin;
  /**
   * Whether turning it off is the same as leaving it out. It is not if the constraint brings integer variables into
   * the program, or may decide how many steps incmode takes.
   */
  readonly canBeSwitched: boolean;
}

/** Leaves out those that stand in the test itself, since they describe its case and are not under test. */
export function constraintsOf({ statements, sources }: ParsedProgram, test: Test): Constraint[] {
  const isStepwise = statements.some(({ kind }) => kind === "incmode");
  return allStatements(statements).filter(isConstraint).flatMap((rule) => {
    const origin = sources.origin(rule.at);
    if (origin.file === test.file && origin.line >= test.line) return [];
    return { key: keyOf(origin), origin, canBeSwitched: !isStepwise && !hasTheoryAtom(rule) };
  });
}

export function leaveOut(program: ParsedProgram, { key }: Constraint): void {
  replaceConstraints(program, (rule, ruleKey) => ruleKey === key ? [] : [rule]);
}

/** The atom that turns off the constraint at this index of the list that `addSwitches` was given. */
export function switchName(index: number): string {
  return `${ADDED}off${index}`;
}

/** Each switch is an `#external`, so it is false unless a search assumes it. */
export function addSwitches(program: ParsedProgram, constraints: readonly Constraint[]): void {
  const indexes = new Map(constraints.map(({ key }, index) => [key, index]));
  replaceConstraints(program, (rule, key) => {
    if (!indexes.has(key)) return [rule];
    const { at, body } = rule;
    const atom = compound(at, switchName(indexes.get(key)!));
    return [
      { kind: "directive", at, name: "external", terms: [atom, compound(at, "false")], body: [] },
      { ...rule, body: [...body, { kind: "atom", at, sign: Sign.Not, atom }] },
    ];
  });
}

function replaceConstraints(
  { statements, sources }: ParsedProgram,
  replace: (rule: Rule, key: string) => Statement[],
): void {
  for (const list of [statements, ...statements.flatMap((it) => it.kind === "part" ? [it.statements] : [])]) {
    const replaced = list.splice(0).flatMap((it) => isConstraint(it) ? replace(it, keyOf(sources.origin(it.at))) : it);
    for (const statement of replaced) list.push(statement);
  }
}

/** A rule that derives nothing. `&dom` declares a variable, so it does not count. */
function isConstraint(statement: Statement): statement is Rule {
  if (statement.kind !== "rule" || !isDisjunction(statement.head)) return false;
  return statement.head.every((item) => {
    if (isTheoryAtom(item)) return item.theory.name !== "dom" && !isTheoryDirective(item.theory);
    return item.kind !== "conditional" && (item.kind !== "atom" || item.sign !== Sign.Positive);
  });
}

function keyOf({ file, line, column }: Origin): string {
  return `${file}:${line}:${column}`;
}
