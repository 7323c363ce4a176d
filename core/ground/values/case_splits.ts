/**
 * The language has no operator for the smaller of two terms, so people write it in two ways whose parts are not
 * monotone, though the whole is: as two cases, `C : C <= W; W : W < C`, and as `(C+W-|C-W|)/2`.
 */
import { append, cached } from "../../base/mod.ts";
import { printSyntaxTerm } from "../../syntax/print.ts";
import { type Binary, type Term, type Variable, variable } from "../../syntax/tree.ts";
import { mirrorRelation, type TermStore } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { type Clause, type Goal, goalTerms, mapVariables } from "../clause.ts";

const EVERY_OUTCOME = Relation.Less | Relation.Equal | Relation.Greater;

/**
 * Finds the comparisons that tell two otherwise equal clauses apart, where each clause derives one of the two terms
 * compared.
 */
export function findCaseSplits(terms: TermStore, clauses: readonly Clause[]): Set<Goal> {
  const cases = new Map<string, { test: Goal; relation: Relation.Type }[]>();
  const splits = new Set<Goal>();
  for (const clause of clauses) {
    for (const test of clause.goals) {
      if (test.kind !== "compare" || test.relation === Relation.Equal || test.relation === Relation.Unequal) continue;
      const { left, right } = test;
      const sides = [[left, right, test.relation], [right, left, mirrorRelation(test.relation)]] as const;
      for (const [derived, other, relation] of sides) {
        const rest = describeRest(terms, clause, test, derived);
        if (rest === undefined) continue;
        const [own, others] = [derived, other].map((term) => printSyntaxTerm(terms, term));
        append(cases, `${rest} ${own} ${others}`, { test, relation });
        for (const sibling of cases.get(`${rest} ${others} ${own}`) ?? []) {
          if ((relation | mirrorRelation(sibling.relation)) === EVERY_OUTCOME) splits.add(test).add(sibling.test);
        }
      }
    }
  }
  return splits;
}

/**
 * Prints the clause without the test, and with a gap where its head has `derived`. Returns nothing if the head does not
 * have it.
 */
function describeRest(terms: TermStore, { head, goals }: Clause, test: Goal, derived: Term): string | undefined {
  if (head.kind !== "tuple" && (head.kind !== "rule" || head.atoms.length !== 1)) return undefined;
  if (goals.some(({ kind }) => kind === "aggregate")) return undefined;
  // Variables that rewriting made up are numbered afresh.
  const names = new Map<string, string>();
  const rename = (term: Variable): Term =>
    term.name.includes("#") ? variable(term.at, cached(names, term.name, () => `#${names.size}`)) : term;
  const print = (term: Term) => printSyntaxTerm(terms, mapVariables(term, rename));
  const body = goals.filter((goal) => goal !== test).map((goal) => {
    const sign = goal.kind === "atom" ? goal.sign : "";
    const relation = goal.kind === "compare" ? goal.relation : "";
    return `${goal.kind}${sign}${relation} ${goalTerms(goal).map(print).join(" ")}`;
  });
  const result = head.kind === "tuple" ? head.tuple : head.atoms[0];
  const gap = result.args.findLastIndex((part) => print(part) === print(derived));
  if (gap < 0 || (head.kind === "tuple" && gap > 0)) return undefined;
  return `${print({ ...result, args: result.args.with(gap, variable(result.at, "_")) })} :- ${body.join(", ")}`;
}

/**
 * `(A+B-|A-B|)/2` is the smaller of two terms, and `(A+B+|A-B|)/2` the larger. For such a term, this returns `A` and
 * `B`.
 */
export function operandsOfExtremum(terms: TermStore, { operator, args: [whole, divisor] }: Binary): Term[] | undefined {
  const isBinary = (term: Term, ...operators: string[]): term is Binary =>
    term.kind === "binary" && operators.includes(term.operator);
  const isHalf = operator === "/" && divisor.kind === "constant" && divisor.id === terms.integer(2);
  if (!isHalf || !isBinary(whole, "+", "-")) return undefined;
  const [sum, distance] = whole.args;
  if (!isBinary(sum, "+") || distance.kind !== "unary" || distance.operator !== "|") return undefined;
  const [difference] = distance.args;
  const print = ({ args }: Binary) => String(args.map((term) => printSyntaxTerm(terms, term)).sort());
  return isBinary(difference, "-") && print(difference) === print(sum) ? [...sum.args] : undefined;
}
