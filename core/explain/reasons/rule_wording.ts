/** Prints the values, the facts and the message of a rule as the user wrote them. */
import type { RuleInstance } from "../../format/rule_text.ts";
import { fillIn, NEAREST } from "../../lint/messages.ts";
import { globalsOf } from "../../syntax/items.ts";
import type { BodyItem } from "../../syntax/tree.ts";
import { NumberTerms } from "../../table/theory/valued_terms.ts";
import type { Column } from "../../term/columns.ts";
import { columnsOf, printAsWritten, printCell, type TermId, type TermStore } from "../../term/mod.ts";
import type { Match } from "./instance_matcher.ts";
import type { Limit } from "./limits.ts";
import type { RuleReason } from "./reasons.ts";

export interface MatchedRule extends RuleInstance {
  readonly match?: Match;
  readonly limit?: Limit;
  readonly nearest?: number;
  /** Whether no other instance shares its limit, so that `nearest` is a value of its own quantity. */
  readonly isOnlyInstance?: boolean;
}

export function describeRule(terms: TermStore, rule: MatchedRule): RuleReason {
  const { text, origin, match, limit, nearest, isOnlyInstance } = rule;
  const numbers = new NumberTerms(terms);
  const items = match?.items ?? [];
  // A number has another value in each answer set, so the only one to show is the nearest to its limit.
  const isShown = (value: TermId | undefined): value is TermId => value !== undefined && !numbers.hasNumbers(value);
  const [bindings, words] = [{} as Record<string, string>, new Map<string, string>()];
  for (const name of globalsOf(items)) {
    const isLimited = isOnlyInstance && limit!.quantity?.kind === "variable" && limit!.quantity.name === name;
    const own = match!.bindings.get(name);
    const value = !isShown(own) && isLimited && nearest !== undefined ? terms.integer(nearest) : own;
    if (!isShown(value)) continue;
    bindings[name] = printCell(terms, value, columnOf(terms, items, name));
    words.set(name, terms.isString(value) ? terms.name(value) : bindings[name]);
  }
  if (nearest !== undefined) {
    const columns = [limit!.bound, limit!.quantity].map((it) =>
      it?.kind === "variable" ? columnOf(terms, items, it.name) : undefined
    );
    words.set(NEAREST, printCell(terms, terms.integer(nearest), columns[0] ?? columns[1]));
  }
  return {
    text,
    origin,
    bindings,
    facts: items.map((item) => match!.facts.get(item)).filter(isShown).map((fact) => printAsWritten(terms, fact)),
    ...origin.message && { message: fillIn(origin.message, words) },
    ...nearest !== undefined && { nearest },
  };
}

/** A column of a declared table in which the variable stands, if there is one. */
function columnOf(terms: TermStore, items: readonly BodyItem[], variable: string): Column | undefined {
  const literals = items.flatMap((it) =>
    it.kind === "aggregate" ? it.elements.flatMap(({ condition }) => condition) : it
  );
  for (const literal of literals) {
    if (literal.kind !== "atom" || literal.atom.kind !== "compound") continue;
    const { name, args } = literal.atom;
    const place = args.findIndex((term) => term.kind === "variable" && term.name === variable);
    const column = columnsOf(terms, name, args.length)?.[place];
    if (column) return column;
  }
}
