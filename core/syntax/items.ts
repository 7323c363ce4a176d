/** A rule as one list of items, and the variables in those. */
import * as Sign from "../term/sign.ts";
import { type BodyItem, isDisjunction, type Rule, type Term, termsOf, variablesOf } from "./tree.ts";

/** The bounds of a choice count as a constraint, and the atoms of any other head as positive items. */
export function itemsOf({ head, body }: Rule): BodyItem[] {
  return [...isDisjunction(head) ? head : [{ ...head, sign: Sign.Not }], ...body];
}

/** The terms of an item that lie outside its elements and conditions. */
export function outerTermsOf(item: BodyItem): Term[] {
  if (item.kind === "conditional") return [];
  return item.kind === "aggregate" ? item.guards.map(({ term }) => term) : termsOf(item);
}

/** The names of the variables that have one value in each instance, in the order written. */
export function globalsOf(items: readonly BodyItem[]): string[] {
  return namesIn(items.flatMap(outerTermsOf));
}

export function namesIn(terms: readonly Term[]): string[] {
  return [...new Set(terms.flatMap((term) => variablesOf(term)).map(({ name }) => name))].filter((name) =>
    name !== "_"
  );
}
