/** A product with eight priced options for each part, some of which exclude each other, and a budget. */
import { range } from "../core/base/lists.ts";
import { drawing, sum } from "./generators.ts";

/** The ways to state the budget: a constraint on a sum, one on an atom that holds the sum, or the option `bound`. */
export const BUDGET_FORMS = ["sum", "total", "bound"] as const;

const SPENT = "{ C,P : pick(P,O), price(P,O,C) }";

/** The budget is `spare` above what the cheapest options of all parts cost together. */
export function shop(
  parts: number,
  spare: number,
  form: typeof BUDGET_FORMS[number],
): { source: string; budget: number; bound?: number[] } {
  const draw = drawing(1);
  const prices = range(0, parts).map(() => range(0, 8).map(() => draw(10, 499)));
  const budget = sum(prices.map((own) => Math.min(...own))) + spare;
  const option = () => `${draw(0, parts - 1)},${draw(0, 7)}`;
  const limits = {
    sum: `:- #sum${SPENT} > ${budget}.`,
    total: `total(S) :- S = #sum${SPENT}. :- total(S), S > ${budget}.`,
    bound: `#minimize${SPENT}.`,
  };
  const source = [
    ...prices.flatMap((own, part) => own.map((price, index) => `price(${part},${index},${price}).`)),
    ...range(0, 2 * parts).map(() => `excludes(${option()},${option()}).`),
    "{ pick(P,O) : price(P,O,_) } = 1 :- price(P,_,_).",
    ":- excludes(P,O,Q,R), pick(P,O), pick(Q,R).",
    limits[form],
    "#show pick/2.",
  ].join("\n");
  return { source, budget, bound: form === "bound" ? [budget] : undefined };
}
