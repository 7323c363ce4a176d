/** Prints a table as the text of a program that has the same answer sets. */
import { type Budget, range, row, rowCount, rowSize, type Task } from "../base/mod.ts";
import {
  ALWAYS,
  EXTERNAL_VALUES,
  HEURISTIC_MODIFIERS,
  isEdge,
  isInternal,
  OBJECTIVE_TUPLE,
  placeOfRule,
  ruleCount,
  type Table,
} from "../table/mod.ts";
import { printSignature } from "../term/mod.ts";
import { ProgramLines } from "./program_lines.ts";
import { isProjection, RuleText } from "./rule_text.ts";
import { TheoryText } from "./theory_text.ts";

export function* programText(table: Table, budget: Budget): Task<string> {
  const { terms, heads, atoms } = table;
  const output = new ProgramLines(terms, budget.limits);
  const theoryText = table.theory && (yield* TheoryText.of(table, table.theory, output, budget));
  const text = theoryText ?? new RuleText(table, "complete", output.printer);
  const externals = new Set(table.externalAtoms);
  const directiveAtoms = new Set([...table.costAtoms, ...table.shownAtoms.filter((atom) => isHidden(table, atom))]);
  for (let i = 0; i < rowCount(table.heuristics); i++) directiveAtoms.add(row(table.heuristics, i)[4]);
  const bodies = new Map([...directiveAtoms].map((atom): [number, string[]] => [atom, atom === ALWAYS ? [""] : []]));
  let hasInternalAtoms = false;

  yield* budget.each(table.facts.length, (i) => output.add(output.printer.print(table.facts[i]) + "."));
  yield* budget.each(ruleCount(table), (rule) => {
    output.place = () => placeOfRule(table, rule);
    const head = rowSize(heads, rule) === 1 ? heads.items[heads.starts[rule]] : undefined;
    if (head !== undefined && (externals.has(head) || isProjection(terms, atoms[head]) || theoryText?.implies(head))) {
      return;
    }
    if (bodies.has(head!)) {
      bodies.get(head!)!.push(text.conjunction(row(table.bodies, rule)));
      return;
    }
    hasInternalAtoms ||= row(heads, rule).some((atom) => text.isMadeUp(atom) && !isEdge(table, atom));
    output.add(text.rule(rule));
  });
  output.place = undefined;
  if (theoryText) yield* theoryText.addStatements(budget);
  yield* addDirectives(output, table, (atom) => text.node(atom), (atom) => bodies.get(atom)!, hasInternalAtoms, budget);
  return output.text();
}

function isHidden(table: Table, atom: number): boolean {
  return atom !== ALWAYS && isInternal(table.terms, table.atoms[atom]);
}

/**
 * Adds the directives of a table to `output`. A table stores each directive's condition as an atom, and `bodiesOf`
 * gives the text of the bodies that derive that atom. The directive is written once for each of them.
 */
export function* addDirectives(
  output: ProgramLines,
  table: Table,
  atomText: (atom: number) => string,
  bodiesOf: (atom: number) => readonly string[],
  hasInternalAtoms: boolean,
  budget: Budget,
): Task<void> {
  const { terms, shownTerms, shownAtoms } = table;
  const under = (atom: number, line: (body: string) => string) => {
    for (const body of atom === ALWAYS ? [""] : bodiesOf(atom)) output.add(line(body));
  };
  const condition = (body: string) => body && ` : ${body}`;

  table.externalAtoms.forEach((atom, i) => {
    output.add(`#external ${atomText(atom)}. [${EXTERNAL_VALUES[table.externalValues[i]]}]`);
  });
  yield* budget.each(table.costAtoms.length, (i) => {
    const tuple = terms.arguments(table.costTerms[i]).map((term) => "," + output.printer.print(term)).join("");
    // This cost only opens a level for `&minimize` and `&maximize`, which open it again when they are read.
    if (tuple === "," + OBJECTIVE_TUPLE) return;
    under(table.costAtoms[i], (body) => `:~ ${body}. [${table.costWeights[i]}@${table.costPriorities[i]}${tuple}]`);
  });
  for (const index of range(0, rowCount(table.heuristics))) {
    const [atom, modifier, value, priority, holds] = row(table.heuristics, index);
    const effect = `[${value}@${priority},${HEURISTIC_MODIFIERS[modifier]}]`;
    under(holds, (body) => `#heuristic ${atomText(atom)}${condition(body)}. ${effect}`);
  }
  for (const atom of table.projectedAtoms) output.add(`#project ${atomText(atom)}.`);
  // If all projected atoms were facts, the table lists none. Projecting on any one fact has the same effect.
  if (table.projects && table.projectedAtoms.length === 0) {
    output.add(`#project ${output.printer.print(table.facts[0])}.`);
  }

  const signatures = new Set<number>();
  yield* budget.each(shownTerms.length, (i) => {
    if (i < table.shownAtomCount) signatures.add(terms.functorOf(shownTerms[i]));
    else under(shownAtoms[i], (body) => `#show ${output.printer.print(shownTerms[i])}${condition(body)}.`);
  });
  const userAtoms = table.facts.length + table.atoms.filter((atom) => !isInternal(terms, atom)).length;
  if (hasInternalAtoms || table.shownAtomCount < userAtoms) {
    for (const functor of signatures) output.add(`#show ${printSignature(terms, functor)}.`);
    if (signatures.size === 0) output.add("#show.");
  }
}
