/** Offers what may stand at a cursor. It goes by tokens, since the statement there is seldom complete. */
import { commentsBetween } from "../reading/comments.ts";
import type { Token, WrittenStatement } from "../reading/statements.ts";
import type { Entry } from "./contents.ts";
import type { Document, Place } from "./document.ts";
import { describe, parametersOf } from "./hover.ts";
import { keyOf, signatureOf, tokenIndexAt } from "./mentions.ts";

export interface Completion {
  readonly kind: "keyword" | "predicate" | "constant" | "variable";
  /** The text to insert. */
  readonly word: string;
  /** A name for each argument of a predicate, if they are to follow the word. */
  readonly parameters?: readonly string[];
  readonly detail?: string;
  readonly comment?: string;
}

/** The place is the part of a word that has been typed. */
export interface Completions extends Place {
  readonly items: readonly Completion[];
}

const MOST_NAMES = 200;
const LONGEST_WORD = 200;
const WORD_START = /[#&]?[\w']*$/;
const DIRECTIVES = "const defined edge external heuristic include maximize minimize program project show table";
const OTHER_KEYWORDS = "avg count max min sum sum+ date decimal time inf sup true false";
const THEORY_ATOMS = "diff disjoint distinct dom maximize minimize nsum show sum";
const COLUMN_TYPES = "boolean date decimal integer row string symbol time";

export function completionsAt(program: readonly Document[], document: Document, cursor: number): Completions {
  const { text } = document;
  const end = text.inSource(cursor);
  const typed = WORD_START.exec(text.source.slice(Math.max(0, end - LONGEST_WORD), end))![0];
  const start = end - typed.length;
  const latest = document.contents.statementAt(start);
  const offer = (items: readonly Completion[]) => ({ ...document.placeOf({ start, end }), items });
  if (isInCommentOrString(document, latest, end) || /^\d/.test(typed)) return offer([]);
  const statement = latest && (latest.error || start < latest.end) ? latest : undefined;
  const before = statement?.tokens.slice(0, tokenIndexAt(statement.tokens, start)) ?? [];
  const directive = before.length > 0 ? text.read(before[0]) : undefined;
  if (typed[0] === "#") {
    return offer(keywords("#", before.length === 0 ? `${DIRECTIVES} ${OTHER_KEYWORDS}` : OTHER_KEYWORDS));
  }
  if (typed[0] === "&") return offer(keywords("&", THEORY_ATOMS));
  if (directive === "#table") return offer(before.at(-1)!.type === ":" ? keywords("", COLUMN_TYPES) : []);

  const wantsSignature = before.length === 1 && /^#(show|project|defined)$/.test(directive!);
  const wantsTerm = isInParentheses(before);
  const names = namesLike(program, typed).filter(({ kind }) =>
    kind === "predicate" ? !wantsTerm : !wantsSignature && before.length > 0
  );
  const variables = statement?.tokens.filter((token) => token.type === "variable" && token.start !== start) ?? [];
  return offer([
    ...[...new Set(variables.map((token) => text.read(token)))].filter((word) => word !== "_")
      .map((word): Completion => ({ kind: "variable", word })),
    ...names.slice(0, MOST_NAMES).map((entry) => completionOf(program, entry, wantsSignature)),
    ...wantsTerm || wantsSignature ? [] : keywords("", "not"),
  ]);
}

function keywords(mark: string, words: string): Completion[] {
  return words.split(" ").map((word) => ({ kind: "keyword", word: mark + word }));
}

function isInCommentOrString(
  { text: { source } }: Document,
  statement: WrittenStatement | undefined,
  offset: number,
): boolean {
  const token = statement?.tokens.findLast(({ start }) => start < offset);
  // A string or a block comment that is not closed yet is an invalid token.
  if (token && /["%]/.test(source[token.start]) && offset < token.end + Number(token.type === "invalid")) return true;
  const comment = commentsBetween(source, token?.end ?? 0, offset).at(-1);
  return comment !== undefined && offset < comment.end + Number(!comment.isBlock);
}

function isInParentheses(tokens: readonly Token[]): boolean {
  const open: string[] = [];
  for (const { type } of tokens) {
    if (type === "(" || type === "{") open.push(type);
    else if (type === ")" || type === "}") open.pop();
  }
  return open.at(-1) === "(";
}

/**
 * The names that have the typed letters, with the predicates first. The word that is being typed is itself a name of
 * the document, so a name that is just that word needs a definition.
 */
function namesLike(program: readonly Document[], typed: string): Entry[] {
  const names = new Map<string, Entry>();
  const letters = typed.toLowerCase();
  for (const { contents } of program) {
    for (const entry of contents.entries.values()) {
      const isLike = entry.name === typed ? entry.definitions.length > 0 : entry.name.toLowerCase().includes(letters);
      if (isLike) names.set(keyOf(entry), entry);
    }
  }
  const rank = ({ kind, name }: Entry) => Number(kind !== "predicate") + 2 * Number(!name.startsWith(typed));
  return [...names.values()].sort((one, other) => rank(one) - rank(other));
}

function completionOf(program: readonly Document[], entry: Entry, wantsSignature: boolean): Completion {
  const { code: detail = signatureOf(entry), comment } = describe(program, entry) ?? {};
  if (entry.kind !== "predicate") return { kind: "constant", word: entry.name, detail, comment };
  if (wantsSignature) return { kind: "predicate", word: signatureOf(entry), detail, comment };
  return { kind: "predicate", word: entry.name, parameters: parametersOf(program, entry), detail, comment };
}
