/** Describes what lies between the tokens of a statement, and where a line may end. */
import { RELATION_SYMBOLS } from "../../term/mod.ts";
import { type Comment, commentsBetween, lineBreaksBetween } from "../reading/comments.ts";
import type { Token, WrittenStatement } from "../reading/statements.ts";
import type { ProgramText } from "../reading/text.ts";
import { breaksAsOne, CLOSERS, type Group, groupsOf } from "./groups.ts";
import { Spacing } from "./spacing.ts";

/** The place before a token. */
export interface Gap {
  readonly group: Group;
  readonly hasSpace: boolean;
  readonly comments: readonly Comment[];
  /** Whether the author broke the line here. */
  readonly wasBroken: boolean;
  /**
   * What a new line would start with here, if one may start: an item of the group, its closing bracket, the rest of an
   * item, or the rest of a product.
   */
  readonly opens: "item" | "closer" | "rest" | "factor" | undefined;
  /** Whether the line must break here, however short it is. */
  isForced: boolean;
}

const NO_COMMENTS: readonly Comment[] = [];

export function gapsOf(text: ProgramText, statement: WrittenStatement): Gap[] {
  const { tokens } = statement;
  const groups = groupsOf(statement);
  const spacing = new Spacing(text, statement, groups);
  const gaps: Gap[] = [];
  tokens.forEach(({ start }, i) => {
    const from = i > 0 ? tokens[i - 1].end : start;
    const comments = start - from > 1 ? commentsBetween(text.source, from, start) : NO_COMMENTS;
    const wasBroken = lineBreaksBetween(text.source, from, start) > 0;
    // A comment before a comma puts that at the start of a line, and the next item then stays beside it.
    const mayBreak = i > 0 && !(gaps[i - 1].isForced && isSeparator(tokens[i - 1]));
    const isForced = wasBroken && comments.length > 0;
    const opens = isForced && isSeparator(tokens[i]) ? "item" : mayBreak ? whatOpens(statement, spacing, i) : undefined;
    gaps.push({ group: groups[i], hasSpace: spacing.hasSpaceBefore(i), comments, wasBroken, opens, isForced });
  });
  if (gaps.some(({ wasBroken }) => wasBroken)) keepItemsOnTheirLines(tokens, gaps);
  return gaps;
}

function isSeparator({ type, place }: Token): boolean {
  return type === "," || type === ";" || (type === "|" && place === "outside");
}

/**
 * A line never ends before the bound of an aggregate or after the operator `?`, since the parser would take either for
 * the end of a statement.
 */
function whatOpens({ tokens, phrases }: WrittenStatement, spacing: Spacing, index: number): Gap["opens"] {
  const [before, token, group] = [tokens[index - 1], tokens[index], spacing.groups[index]];
  if (breaksAsOne(group) && group.kind !== "head" && group.kind !== "body") {
    const isFirst = index === group.from + 1;
    if (CLOSERS.has(token.type)) return isFirst ? undefined : "closer";
    if (isFirst) return "item";
  }
  if (CLOSERS.has(token.type)) return undefined;
  if (isSeparator(before)) {
    const isInItem = before.place === "inside" || (before.type === "," && group.kind === "elements");
    return isInItem && group.kind !== "parentheses" ? "rest" : "item";
  }
  if (group.kind === "condition" && index === group.from + 1) return "item";
  if (group.kind === "statement") {
    const startsBody = index > 1 && phrases.some(({ kind, from }) => kind === "body" && from === index);
    if (startsBody || (token.type === "[" && before.type === ".")) return "item";
  }
  if (before.type === ":" && group.kind !== "columns" && token.type !== ".") return "rest";
  if (spacing.isBinaryOperator(index - 1) && before.type !== "?") {
    return before.type === "+" || before.type === "-" ? "rest" : "factor";
  }
  const isComparison = RELATION_SYMBOLS.indexOf(before.type) > 0 && tokens[index - 2].place !== "outside";
  return isComparison && token.place === "first" ? "rest" : undefined;
}

/** A list that was written with one item on each line stays that way, even if it would fit on one. */
function keepItemsOnTheirLines(tokens: readonly Token[], gaps: readonly Gap[]): void {
  const separating = gaps.map((gap, i) => gap.opens === "item" && breaksAsOne(gap.group) && isSeparator(tokens[i - 1]));
  const flowing = new Set<Group>();
  gaps.forEach(({ group, wasBroken }, i) => {
    if (separating[i] && !wasBroken && !gaps[i - 1].wasBroken) flowing.add(group);
  });
  gaps.forEach((gap, i) => gap.isForced ||= separating[i] && !flowing.has(gap.group));
}
