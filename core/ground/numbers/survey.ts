/** Finds out how many values each choice has to offer, by grounding what the facts decide. */
import type { Task } from "../../base/mod.ts";
import { type Clause, type Goal, positiveGoal } from "../clause.ts";
import { instantiate } from "../ground.ts";
import { orderGoals } from "../join/order.ts";
import { goalMentions } from "../values/positions.ts";
import type { Grounding } from "./grounding.ts";
import { FALSE } from "./network/gates.ts";
import { Network } from "./network/network.ts";
import { type ChosenValue, columnOfOffer, inputsOfOffer } from "./rewrite/chosen_values.ts";
import { GoalMaker } from "./rewrite/computed_goals.ts";
import type { Structure } from "./rewrite/structure.ts";

/** The most values that an instance of each offers. It is zero if they are not all integers. */
export function* surveyOffers(
  structure: Structure,
  values: readonly ChosenValue[],
  grounding: Grounding,
): Task<Map<ChosenValue, number>> {
  const { program, terms } = structure;
  const widths = new Map(values.map((value) => [value, 0]));
  const unfit = new Set<ChosenValue>();
  const names = { step: "#", count: 0 };
  const probes = values.flatMap((value): Clause[] => {
    const { clause: { at, goals }, offer } = value;
    const make = new GoalMaker(terms, { culprit: value.clause, at }, names);
    const measure = make.test(inputsOfOffer(make, value), (network, inputs) => {
      const { ranges, others } = columnOfOffer(network, value, inputs);
      if (others.length > 0) unfit.add(value);
      widths.set(value, Math.max(widths.get(value)!, ranges.reduce((sum, [low, high]) => sum + high - low + 1, 0)));
      return FALSE;
    });
    const isKnown = (goal: Goal) => !structure.isOpen(goal) && !goalMentions(goal, value.names);
    const context = offer.kind === "atom" ? [positiveGoal(offer.atom)] : goals.filter(isKnown);
    const ordered: Goal[] = [];
    orderGoals([...context, measure], new Set(), () => 0, (goal) => ordered.push(goal));
    if (ordered.includes(measure)) return [{ at, head: { kind: "declare", atoms: [] }, goals: ordered }];
    // The ends of the interval depend on other choices.
    widths.set(value, Infinity);
    return [];
  });
  const decided = program.clauses.filter((clause) => structure.isDecided(clause));
  if (probes.length > 0) {
    const state = grounding.start({ ...program, clauses: [...decided, ...probes] });
    new Network(state, grounding, () => false);
    yield* instantiate(state);
  }
  for (const value of unfit) widths.set(value, 0);
  return widths;
}
