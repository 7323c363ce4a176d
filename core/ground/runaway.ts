/** Says where grounding was when a limit ended it, and what kept it going. */
import { type Diagnostic, diagnostic, type IntList, LimitError } from "../base/mod.ts";
import { NOWHERE, type TermStore } from "../term/mod.ts";
import {
  functorOf,
  headAtoms,
  isPositiveAtom,
  standsForTheoryAtom,
  standsForTheoryElement,
  variableNames,
  variablesIn,
  writtenName,
} from "./clause.ts";
import type { GroundState } from "./state.ts";

export function withCauses(state: GroundState, { limit, diagnostics: [first, ...rest] }: LimitError): LimitError {
  const { position, obstacle, reporter } = state;
  const message = first.message.replace(/while grounding$/, "$& this rule");
  const keepsPlace = first.location || position === NOWHERE;
  const located = keepsPlace ? first : diagnostic("error", message, reporter.place(position), first.hint);
  const cause = obstacle
    ? diagnostic("note", obstacle.message, reporter.place(obstacle.at), obstacle.hint)
    : findGrowingArgument(state);
  return new LimitError(limit, [located, ...rest, ...cause ? [cause] : []]);
}

/**
 * Finds an argument that the recursion computes, and that is larger in the newest atoms than in those halfway through
 * the relation.
 */
function findGrowingArgument(state: GroundState): Diagnostic | undefined {
  const { terms, recursion } = state;
  const recursive = new Set(recursion.flatMap(headAtoms).map((head) => functorOf(terms, head)));
  for (const clause of recursion) {
    const atoms = clause.goals.flatMap((goal) => isPositiveAtom(goal) ? goal.atom : [])
      .filter((atom) => !standsForTheoryAtom(atom));
    const matched = new Set(variableNames(atoms));
    const fedBack = new Set(variableNames(atoms.filter((atom) => recursive.has(functorOf(terms, atom)))));
    for (const head of headAtoms(clause)) {
      if (standsForTheoryAtom(head) || standsForTheoryElement(head)) continue;
      const { rows } = state.relation(functorOf(terms, head));
      for (const [index, argument] of head.args.entries()) {
        const variables = variablesIn([argument]).filter(writtenName);
        const variable = variables.find(({ name }) => fedBack.has(name)) ?? variables[0];
        if (variable === undefined || (argument.kind === "variable" && matched.has(argument.name))) continue;
        if (largest(terms, rows, rows.length, index) <= largest(terms, rows, rows.length >> 1, index)) continue;
        const name = writtenName(variable);
        const last = terms.argument(rows.items[rows.length - 1], index);
        const extent = terms.isInteger(last) ? `reached ${terms.integerValue(last)}` : "ever deeper terms";
        const message = `${name} keeps growing: argument ${index + 1} of ${head.name} has ${extent}`;
        return diagnostic("note", message, state.reporter.place(variable.at), `bound ${name} in the body`);
      }
    }
  }
}

/**
 * Returns the largest size of an argument in the rows just before `end`. A term is stored after its parts, so its id
 * serves as a size.
 */
function largest(terms: TermStore, rows: IntList, end: number, index: number): number {
  /** How many consecutive atoms are examined to measure the size of an argument at one moment of the recursion. */
  const SAMPLE_SIZE = 256;
  return rows.items.subarray(Math.max(0, end - SAMPLE_SIZE), end).reduce((most, atom) => {
    const term = terms.argument(atom, index);
    return Math.max(most, terms.isInteger(term) ? Math.abs(terms.integerValue(term)) : term);
  }, 0);
}
