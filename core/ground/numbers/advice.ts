/** The note that says which rule keeps an argument with many values from being a number. It is one of the plug-ins. */
import { range } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { isInternalName } from "../../table/mod.ts";
import { type Clause, headAtoms } from "../clause.ts";
import { Obstacle } from "./obstacle.ts";
import type { Review } from "./review.ts";
import { findRunningTotals } from "./rewrite/running_totals.ts";
import { atomGoalsOf, type Structure } from "./rewrite/structure.ts";

/** What to write instead, for an obstacle whose message has the phrase. */
export const HINTS: readonly (readonly [phrase: string, hint: string])[] = [
  ["several choices offer values for one key", "offer them all in one choice"],
  ["not every key is limited to one value", "bound the choice itself, as in { … } 1"],
  [
    "its values cannot be shown to stay within",
    "scale the numbers down; " +
    "if they flow along a tree, add a constraint such as :- parent(X,Y), parent(X,Z), Y != Z.",
  ],
  [
    "its recursion may derive several values for one key",
    "take the best value, as in p(K,V) :- key(K), V = #min{ … }; " +
    "or add a constraint that lets only one body hold, such as :- next(X,K), next(Y,K), X != Y.",
  ],
  ["an equation would have to be solved for a variable", "write X = V/K, V\\K = 0 in place of V = K*X"],
  ["is called with a number", "write its formula in the rule, as in Y = X*19/100"],
  ["the solver has no operator", "compute with +, -, *, / and \\, as in X\\8 for X&7"],
  ["not every key is known to have only one value", "bound the choice, as in { … } 1"],
  [
    "a number is an argument of what it chooses",
    "choose by the key alone, as in { take(K) }, and add a rule such as taken(K,V) :- take(K), value(K,V).",
  ],
  ["a number is its priority", "make it the weight, as in [V@1]"],
  [
    "only its values keep its recursion from growing for ever",
    "bound the argument that grows, as in p(T+1,V) :- p(T,U), T < 100, …",
  ],
  [
    "it tests an aggregate of its own recursion",
    "if the test can wait for the final value, write S = #sum{ … }, S > B in place of #sum{ … } > B",
  ],
  ["#project speaks of single values", "name the predicate instead, as in #project p/2"],
  ["#heuristic speaks of single values", "leave it out"],
  [
    "its running total stands inside a term",
    "make it an argument of the atom, as in level(L,T) in place of holds(level(L),T)",
  ],
];

/** Gives a note on the first obstacle that concerns an argument with many values. Returns whether there is one. */
export function noteObstacle(review: Review): boolean {
  const { structure, structure: { terms, program: { reporter } }, blocked } = review.plan;
  const hasWidePlace = (functor: number) =>
    !isInternalName(terms.functorName(functor)) && structure.isOpenPredicate(functor) &&
    range(0, terms.functorArity(functor)).some((place) => review.isWide(functor, place));
  const concerns = (clause: Clause) =>
    review.hasWideAggregate(clause) || [...headAtoms(clause), ...atomGoalsOf(clause.goals).map(({ atom }) => atom)]
      .map((atom) => structure.functorOf(atom))
      .some((it) => hasWidePlace(it) || structure.clausesOf.get(it)?.some((rule) => review.hasWideAggregate(rule)));
  const isRelevant = ({ origin: { culprit } }: Obstacle) =>
    typeof culprit === "number" ? hasWidePlace(culprit) : concerns(culprit);
  const obstacle = [...new Set(blocked.values())].find(isRelevant) ?? nestedTotals(structure).find(isRelevant);
  if (obstacle === undefined) return false;
  const message = `grounding tries every value of a number one by one, because of this rule: ${obstacle.message}`;
  reporter.alwaysNote(obstacle.origin.at, message, HINTS.find(([phrase]) => obstacle.message.includes(phrase))?.[1]);
  return true;
}

/** These are no numbers although they look like them. They keep nothing else from being one. */
function nestedTotals(structure: Structure): Obstacle[] {
  return structure.program.clauses.filter((clause) => hasNestedTotal(structure, clause) && !structure.isDecided(clause))
    .map((clause) => new Obstacle({ culprit: clause, at: clause.at }, "its running total stands inside a term"));
}

/** Whether a clause has a running total inside a term, where it is not looked for. */
function hasNestedTotal(structure: Structure, clause: Clause): boolean {
  const nested = ({ args }: Compound) => args.flatMap((term) => term.kind === "compound" ? term.args : []);
  return findRunningTotals(structure, clause, nested).length > 0;
}
