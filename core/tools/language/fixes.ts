/**
 * Turns the hint of a problem into an edit. Most hints come from the solver's own bundle, which has no room for a
 * second form of them, so their wording is read here. The tests pin each wording.
 */
import type { Token } from "../reading/statements.ts";
import type { Span } from "../reading/text.ts";
import type { Edit } from "./document.ts";
import { tokenIndexAt } from "./mentions.ts";
import type { Problem } from "./problems.ts";

export interface Fix extends Edit {
  readonly title: string;
}

const SUGGESTION = /^did you mean (.+?)(?:, as at .+)?\?(?: If not, .*)?$/;
const DATE_OR_TIME = /write (#(?:date|time)\([^()]+\))$/;
const DECLARATION = /add (#defined .*\.)$/;
const SIGNATURE = /^-?([\w']+)\/\d+$/;

export function fixesFor(problem: Problem): Fix[] {
  const { document, hint = "" } = problem;
  const { text, contents } = document;
  const offset = text.inSource(problem.start);
  const statement = contents.statementAt(offset);
  const change = (span: Span | undefined, replacement: string): Fix[] =>
    span === undefined || text.read(span) === replacement
      ? []
      : [{ ...document.placeOf(span), text: replacement, title: `Change ${text.read(span)} to ${replacement}` }];

  // A long value is cut in a hint, so it cannot be copied from there.
  const suggestion = hint.includes("…") ? undefined : SUGGESTION.exec(hint)?.[1];
  const kind = /^there is no kind of note called (.+)/.exec(problem.message)?.[1];
  if (suggestion && kind) {
    const start = text.source.indexOf(kind, text.inSource(problem.end));
    return change({ start, end: start + kind.length }, suggestion);
  }
  if (statement === undefined) return [];
  const { tokens } = statement;
  const index = tokenIndexAt(tokens, offset);
  const declaration = DECLARATION.exec(hint)?.[1];
  if (declaration) {
    // It goes above the statement's comments, since a message or a silencing comment must stay beside its rule.
    const first = Math.min(document.commentsOn(statement)[0]?.start ?? Infinity, statement.start);
    const { start } = text.inOriginal({ start: first, end: first + 1 });
    return [{ document, start, end: start, text: declaration + text.lineEnd, title: `Add ${declaration}` }];
  }
  const literal = DATE_OR_TIME.exec(hint)?.[1];
  if (literal) {
    // A date without its mark is a string, or else three numbers and two operators.
    const last = tokens[index].type === "string" ? index : index + 4;
    return last === index || tokens[last]?.type === "number" ? change(spanOf(tokens, index, last), literal) : [];
  }
  if (suggestion === undefined) return [];

  const placeholder = /^this rule has no variable (\S+) for/.exec(problem.message)?.[1];
  if (placeholder) return change(document.placeholdersOf(statement, placeholder)[0], suggestion.slice(1, -1));
  if (problem.message.endsWith("[disjoint-join]")) {
    // The hint has the value of each literal, and the edit must keep how it was written.
    const atom = atomAround(tokens, index);
    return atom && text.read(atom).includes("#") ? [] : change(atom, suggestion.replace(/^-/, ""));
  }
  if (problem.message.endsWith("[near-miss]")) {
    // The note points at the fact that has the value.
    return change(tokens.slice(index).find((token) => problem.message.startsWith(`${text.read(token)} `)), suggestion);
  }
  const name = SIGNATURE.exec(suggestion)?.[1] ?? /^&(\w+)$/.exec(suggestion)?.[1];
  return name
    ? change(tokens.slice(index).find(({ type }) => type === "name"), name)
    : change(tokens[index], suggestion);
}

function spanOf(tokens: readonly Token[], first: number, last: number): Span | undefined {
  return tokens[first] && tokens[last] && { start: tokens[first].start, end: tokens[last].end };
}

/** The innermost atom or function term that has a token among its arguments. */
function atomAround(tokens: readonly Token[], index: number): Span | undefined {
  const bracket = (step: 1 | -1, type: string, opposite: string): number => {
    let i = index;
    for (let depth = 1; depth > 0 && tokens[i += step];) {
      depth += Number(tokens[i].type === opposite) - Number(tokens[i].type === type);
    }
    return i;
  };
  return spanOf(tokens, bracket(-1, "(", ")") - 1, bracket(1, ")", "("));
}
