/** The values that a candidate gives to integer variables. */
import { decodeSource } from "../syntax/decode.ts";
import { ALWAYS, type Table, TheoryBuilder } from "../table/mod.ts";
import * as TheoryKind from "../table/theory/kind.ts";
import { readValues } from "../term/read_terms.ts";
import * as Relation from "../term/relation.ts";
import { findValue, Term, type TermId, type Value } from "../term/mod.ts";
import { type Candidate, isAnswerSet, readCandidate } from "./candidate.ts";

/** One `x=3` of the line that follows `Assignment:`. A name may hold strings, and those may hold spaces. */
const EQUATION = /((?:"(?:[^"\\]|\\.)*"|[^\s"=])+)=(-?\d+)/g;

/**
 * Divides a candidate into its atoms and its values. The values become further constraints of the table. One for a
 * variable that the table does not have stays among the atoms, so that no answer set matches the candidate.
 */
export function withStatedValues(table: Table, candidate: Candidate): { table: Table; atoms: Value[] } {
  const { terms } = table;
  const theory = table.theory!;
  const [variables, shown] = [new Set(theory.variables), new Set(table.shownTerms)];
  const builder = new TheoryBuilder();
  builder.addAll(theory, (atom) => atom);
  const require = (variable: TermId, value: number): void => {
    builder.addElement(variable, ALWAYS);
    const [rightSide, position] = [terms.integer(value), theory.positions[0]];
    builder.addEntry({
      kind: TheoryKind.Diff,
      atom: ALWAYS,
      inBody: false,
      relation: Relation.Equal,
      rightSide,
      position,
    });
  };
  const atoms: Value[] = [];
  for (const atom of [...readCandidate(candidate), ...assignmentOf(candidate)]) {
    const [name, value] = isValueAtom(atom) && !shown.has(findValue(terms, atom)) ? atom.arguments : [];
    const variable = typeof value === "number" ? findValue(terms, name) : undefined;
    if (variables.has(variable!)) require(variable!, value as number);
    else atoms.push(atom);
  }
  return { table: { ...table, theory: builder.build() }, atoms };
}

/** Whether it has the form `dl(x,3)` or `__csp(x,3)`. */
export function isValueAtom(atom: Value): atom is Term {
  return atom instanceof Term && ["dl", "__csp"].includes(atom.name) && atom.arguments.length === 2 && !atom.negated;
}

/** The values that an answer set or a solver's text gives apart from its atoms, as atoms `__csp(x,3)`. */
function assignmentOf(candidate: Candidate): Value[] {
  if (typeof candidate === "string") {
    const line = [...decodeSource("<candidate>", candidate).text.matchAll(/^Assignment:\n(.*)/gm)].at(-1)?.[1] ?? "";
    return readValues(line.replace(EQUATION, "__csp($1,$2)"), "<assignment>");
  }
  if (Symbol.iterator in candidate) return [];
  if (!isAnswerSet(candidate)) return assignmentOf(decodeSource(candidate.name, candidate.text).text);
  return [...candidate.assignment ?? []].flatMap(([name, value]) =>
    readValues(`__csp(${name},${value})`, "<assignment>")
  );
}
