/** Puts an obstacle into words. It is one of the plug-ins. */
import type { Obstacle } from "./obstacle.ts";
import * as Why from "./why.ts";

/** The reason completes the sentence "every value is grounded, because …", and the hint says what to write instead. */
export type Wording = readonly [reason: string, hint?: string];

export function wordingOf({ why, detail }: Pick<Obstacle, "why" | "detail">): Wording {
  const wordings: Record<number, Wording> = {
    [Why.SeveralChoices]: ["several choices offer values for one key", "offer them all in one choice"],
    [Why.UnlimitedKey]: ["not every key is limited to one value", "bound the choice itself, as in { … } 1"],
    [Why.FixedChoice]: ["an equation fixes the value that it chooses"],
    [Why.SignedCycle]: ["a cycle runs through this sum, and its weights may have both signs"],
    [Why.LargePriority]: ["a priority is too large"],
    [Why.LargeValues]: [
      "its values cannot be shown to stay within ±(2^53-1)",
      "scale the numbers down; " +
      "if they flow along a tree, add a constraint such as :- parent(X,Y), parent(X,Z), Y != Z.",
    ],
    [Why.OtherWeights]: ["not all weights of this #min or #max are integers"],
    [Why.SeveralValues]: [
      "its recursion may derive several values for one key",
      "take the best value, as in p(K,V) :- key(K), V = #min{ … }; " +
      "or add a constraint that lets only one body hold, such as :- next(X,K), next(Y,K), X != Y.",
    ],
    [Why.LargeComparison]: ["a comparison is beyond ±(2^53-1)"],
    [Why.TheoryAtoms]: ["it has theory atoms"],
    [Why.UnusualRecursion]: ["its recursion has a disjunction, or is not read in the paper's way"],
    [Why.Directive]: [
      `${detail} speaks of single values`,
      detail === "#project" ? "name the predicate instead, as in #project p/2" : "leave it out",
    ],
    [Why.ComputedOffers]: ["the values that it offers depend on a number"],
    [Why.Equation]: [
      "an equation would have to be solved for a variable",
      "write X = V/K, V\\K = 0 in place of V = K*X",
    ],
    [Why.Call]: [`@${detail} is called with a number`, "write its formula in the rule, as in Y = X*19/100"],
    [Why.Operator]: [`the solver has no operator ${detail}`, "compute with +, -, *, / and \\, as in X\\8 for X&7"],
    [Why.OwnRecursion]: ["its own recursion needs an atom for each of its values"],
    [Why.ListedValues]: [`a rule needs an atom for each of its ${detail} values`],
    [Why.UnknownKey]: ["not every key is known to have only one value", "bound the choice, as in { … } 1"],
    [Why.ChosenArgument]: [
      "a number is an argument of what it chooses",
      "choose by the key alone, as in { take(K) }, and add a rule such as taken(K,V) :- take(K), value(K,V).",
    ],
    [Why.Priority]: ["a number is its priority", "make it the weight, as in [V@1]"],
    [Why.PlainPredicate]: [`${detail} needs an atom for each value`],
    [Why.GrowingKey]: [
      "only its values keep its recursion from growing for ever",
      "bound the argument that grows, as in p(T+1,V) :- p(T,U), T < 100, …",
    ],
    [Why.RecursiveTest]: [
      "it tests an aggregate of its own recursion",
      "if the test can wait for the final value, write S = #sum{ … }, S > B in place of #sum{ … } > B",
    ],
    [Why.Conclusion]: ["a conditional literal binds a number only in its conclusion"],
    [Why.NestedTotal]: [
      "its running total stands inside a term",
      "make it an argument of the atom, as in level(L,T) in place of holds(level(L),T)",
    ],
  };
  return wordings[why];
}
