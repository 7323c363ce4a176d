/** Sets of atoms as callers give them. */
import { programError } from "../base/errors.ts";
import { decodeSource } from "../syntax/decode.ts";
import type { SourceText } from "../syntax/read.ts";
import { readValues } from "../term/read_terms.ts";
import { Term, type Value } from "../term/value.ts";

/**
 * A set of atoms: their text, such as `"p(1) q"`; output of clingo or aspa, as text or JSON, whose last answer
 * counts; a file that holds one of these; or a list of atoms.
 */
export type Candidate = string | SourceText | Iterable<Term | string>;

const TOTALS = /^(?:SATISFIABLE|OPTIMUM FOUND|Optimization ?:|Models +:)[^]*/m;
const REMARK = /^(Optimization|Consequences) ?:/;

export function readCandidate(candidate: Candidate, name = "<candidate>"): Value[] {
  if (typeof candidate === "string") {
    return readValues(atomsIn(decodeSource(name, candidate).text, name), name);
  }
  if (Symbol.iterator in candidate) {
    return [...candidate].flatMap((item) => item instanceof Term ? [item.value ?? item] : readValues(item, name));
  }
  return readCandidate(decodeSource(candidate.name, candidate.text).text, candidate.name);
}

function atomsIn(text: string, name: string): string {
  if (/^\s*\{\s*"/.test(text)) return lastWitness(text, name);
  const answer = [...text.matchAll(/^(?:Answer: \d+.*|ANSWER$)\n?(.*)/gm)].at(-1)?.[1];
  if (answer !== undefined) return answer;
  if (/^(UNSATISFIABLE|INCONSISTENT|UNKNOWN)$/m.test(text)) {
    throw programError(`${name} is the output of a run that found no answer set`);
  }
  // With -V0 the answers have no headings, and each is a line.
  const end = text.search(/^(SATISFIABLE|OPTIMUM FOUND)\s*$/m);
  if (end > 0) return text.slice(0, end - 1).split("\n").findLast((line) => !REMARK.test(line)) ?? "";
  // Blanking comments and outer braces, rather than removing them, keeps the positions of errors.
  const blank = (part: string) => part.replace(/./g, " ");
  return text.replace(TOTALS, "").replace(
    /("(?:[^"\\\n]|\\.)*")|%.*|^\s*\{|\}\s*$/g,
    (all, string) => string ?? blank(all),
  );
}

function lastWitness(json: string, name: string): string {
  try {
    const calls: { Witnesses?: { Value?: string[] }[] }[] = JSON.parse(json).Call;
    return calls.flatMap(({ Witnesses = [] }) => Witnesses).findLast(({ Value }) => Value)!.Value!.join(" ");
  } catch {
    throw programError(`${name} looks like JSON, but holds no answer set in clingo's form`);
  }
}
