/** The nested parts of a statement. They decide what a comma means, and how a statement that is too long is broken. */
import type { Phrase, WrittenStatement } from "../reading/statements.ts";

export interface Group {
  readonly kind:
    | Phrase["kind"]
    | "statement"
    /** The braces of an aggregate or a theory atom. */
    | "elements"
    | "parentheses"
    /** The parentheses of `#table`. */
    | "columns"
    /** The brackets after a period, as in `[1@2,X]`. */
    | "annotation"
    /** The brackets of a weight constraint of Smodels. */
    | "weights"
    /** The braces of the paper's `sum({X | p(X)})`. */
    | "set";
  readonly parent: Group | undefined;
  readonly depth: number;
  /** The index of its first token, and the one after its last. */
  readonly from: number;
  to: number;
}

const OPENERS = new Set(["(", "[", "{"]);
export const CLOSERS: ReadonlySet<string> = new Set([")", "]", "}"]);

/** For each token, the innermost group that holds both it and the token before it. */
export function groupsOf(statement: WrittenStatement): Group[] {
  const { tokens } = statement;
  const phrases = statement.phrases.toSorted((one, other) => other.from - one.from);
  let group: Group = { kind: "statement", parent: undefined, depth: 0, from: 0, to: tokens.length };
  const open = (kind: Group["kind"], from: number, to: number): void => {
    group = { kind, parent: group, depth: group.depth + 1, from, to };
  };
  return tokens.map(({ type }, i) => {
    while (group.to === i) group = group.parent!;
    const around = group;
    if (phrases.at(-1)?.from === i) {
      const { kind, to } = phrases.pop()!;
      open(kind, i, to);
    }
    if (OPENERS.has(type)) open(bracketKind(statement, i, group), i, Infinity);
    else if (CLOSERS.has(type)) group.to = i + 1;
    return around;
  });
}

function bracketKind({ tokens, nodes }: WrittenStatement, index: number, parent: Group): Group["kind"] {
  const isOutermost = parent.kind === "statement";
  if (tokens[index].type === "[") return isOutermost ? "annotation" : "weights";
  if (tokens[index].type === "{") return parent.kind === "parentheses" || parent.kind === "set" ? "set" : "elements";
  return isOutermost && nodes[0]?.kind === "table" ? "columns" : "parentheses";
}

/** Whether all items of a group go on lines of their own if one does. The other groups fill their lines. */
export function breaksAsOne({ kind }: Group): boolean {
  return kind === "head" || kind === "body" || kind === "elements" || kind === "columns";
}
