/** Sets of atoms as callers give them. */
import { programError } from "../base/mod.ts";
import { decodeSource } from "../syntax/decode.ts";
import type { SourceText } from "../syntax/read.ts";
import { hasNumbers, type Outline } from "../table/mod.ts";
import { readValues } from "../term/read_terms.ts";
import { findValue, storeValue, Term, type TermId, type Value } from "../term/mod.ts";
import type { AnswerSet } from "./answer_set.ts";

/**
 * A set of atoms: their text, such as `"p(1) q"`; output of clingo or aspa, as text or JSON, whose last answer
 * counts; a file that holds one of these; a list of atoms; or an answer set that solving has found.
 */
export type Candidate = string | SourceText | Iterable<Term | string> | AnswerSet;

interface Witness {
  readonly Value?: readonly string[];
  readonly Costs?: readonly number[];
}

const JSON_START = /^\s*\{\s*"/;
const TOTALS = /^(?:SATISFIABLE|OPTIMUM FOUND|Optimization ?:|Models +:)[^]*/m;
const ASSIGNMENT = /\nAssignment:\n.*/g;
const REMARK = /^(Optimization|Consequences) ?:/;

export function readCandidate(candidate: Candidate, name = "<candidate>"): Value[] {
  if (typeof candidate === "string") {
    return readValues(atomsIn(decodeSource(name, candidate).text, name), name);
  }
  if (Symbol.iterator in candidate) {
    return [...candidate].flatMap((item) => item instanceof Term ? [item.value ?? item] : readValues(item, name));
  }
  if (isAnswerSet(candidate)) return readCandidate(candidate.atoms, name);
  return readCandidate(decodeSource(candidate.name, candidate.text).text, candidate.name);
}

export function isAnswerSet(candidate: Candidate): candidate is AnswerSet {
  return typeof candidate === "object" && "atoms" in candidate;
}

/** The costs that come with an answer set or a solver's output. `readCandidate` must have accepted the candidate. */
export function statedCosts(candidate: Candidate): readonly number[] | undefined {
  if (typeof candidate === "string") {
    const { text } = decodeSource("<candidate>", candidate);
    if (JSON_START.test(text)) return lastWitness(text, "<candidate>").Costs;
    return [...text.matchAll(/^Optimization: (.*)/gm)].at(-1)?.[1].trim().split(" ").map(Number);
  }
  if (Symbol.iterator in candidate) return undefined;
  return isAnswerSet(candidate) ? candidate.costs : statedCosts(decodeSource(candidate.name, candidate.text).text);
}

function atomsIn(text: string, name: string): string {
  if (JSON_START.test(text)) return lastWitness(text, name).Value.join(" ");
  const answer = [...text.matchAll(/^(?:Answer: \d+.*|ANSWER$)\n?(.*)/gm)].at(-1)?.[1];
  if (answer !== undefined) return answer;
  if (/^(UNSATISFIABLE|INCONSISTENT|UNKNOWN)$/m.test(text)) {
    throw programError(`${name} is the output of a run that found no answer set`);
  }
  // With -V0 the answers have no headings, and each is a line.
  const end = text.search(/^(SATISFIABLE|OPTIMUM FOUND)\s*$/m);
  if (end > 0) {
    return text.slice(0, end - 1).replace(ASSIGNMENT, "").split("\n").findLast((line) => !REMARK.test(line)) ?? "";
  }
  // Blanking comments and outer braces, rather than removing them, keeps the positions of errors.
  const blank = (part: string) => part.replace(/./g, " ");
  return text.replace(TOTALS, "").replace(ASSIGNMENT, "").replace(
    /("(?:[^"\\\n]|\\.)*")|%.*|^\s*\{|\}\s*$/g,
    (all, string) => string ?? blank(all),
  );
}

function lastWitness(json: string, name: string): Witness & Required<Pick<Witness, "Value">> {
  try {
    const calls: { Witnesses?: Witness[] }[] = JSON.parse(json).Call;
    const { Value, Costs } = calls.flatMap(({ Witnesses = [] }) => Witnesses).findLast(({ Value }) => Value)!;
    return { Value: Value!.map(String), Costs };
  } catch {
    throw programError(`${name} looks like JSON, but holds no answer set in clingo's form`);
  }
}

/** The terms of a candidate, for `findShowing`. Only a program with numbers can show one that it has not stored. */
export function termsToShow({ terms, theory }: Outline, values: readonly Value[]): Set<TermId> {
  return new Set(values.map((value) => (hasNumbers(theory) ? storeValue : findValue)(terms, value)));
}
