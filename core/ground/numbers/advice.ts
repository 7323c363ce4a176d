/** The note that says which rule keeps an argument with many values from being a number. It is one of the plug-ins. */
import { range } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { isInternalName } from "../../table/mod.ts";
import { type Clause, headAtoms } from "../clause.ts";
import { Obstacle } from "./obstacle.ts";
import * as Why from "./why.ts";
import { wordingOf } from "./obstacle_wording.ts";
import type { Review } from "./review.ts";
import { findRunningTotals } from "./rewrite/running_totals.ts";
import { atomGoalsOf, type Structure } from "./rewrite/structure.ts";

/** Gives a note on the first obstacle that concerns an argument with many values. Returns whether there is one. */
export function noteObstacle(review: Review): boolean {
  const { structure, structure: { terms, program: { reporter } }, blocked } = review.plan;
  const hasWidePlace = (functor: number) =>
    !isInternalName(terms.functorName(functor)) && structure.open.has(functor) &&
    range(0, terms.functorArity(functor)).some((place) => review.isWide(functor, place));
  const concerns = (clause: Clause) =>
    review.hasWideAggregate(clause) || [...headAtoms(clause), ...atomGoalsOf(clause.goals).map(({ atom }) => atom)]
      .map((atom) => structure.functorOf(atom))
      .some((it) => hasWidePlace(it) || structure.clausesOf.get(it)?.some((rule) => review.hasWideAggregate(rule)));
  const isRelevant = ({ origin: { culprit } }: Obstacle) =>
    typeof culprit === "number" ? hasWidePlace(culprit) : concerns(culprit);
  const obstacle = [...new Set(blocked.values())].find(isRelevant) ?? nestedTotals(structure).find(isRelevant);
  if (obstacle === undefined) return false;
  const [reason, hint] = wordingOf(obstacle);
  reporter.alwaysNote(
    obstacle.origin.at,
    `grounding tries every value of a number one by one, because of this rule: ${reason}`,
    hint,
  );
  return true;
}

/** These are no numbers although they look like them. They keep nothing else from being one. */
function nestedTotals(structure: Structure): Obstacle[] {
  return structure.program.clauses.filter((clause) => hasNestedTotal(structure, clause) && !structure.isDecided(clause))
    .map((clause) => new Obstacle({ culprit: clause, at: clause.at }, Why.NestedTotal));
}

/** Whether a clause has a running total inside a term, where it is not looked for. */
function hasNestedTotal(structure: Structure, clause: Clause): boolean {
  const nested = ({ args }: Compound) => args.flatMap((term) => term.kind === "compound" ? term.args : []);
  return findRunningTotals(structure, clause, nested).length > 0;
}
