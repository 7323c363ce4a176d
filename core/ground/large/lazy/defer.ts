/** Leaves a constraint to the search, in place of grounding it. */
import { IntList, type Task } from "../../../base/mod.ts";
import { compound } from "../../../syntax/tree.ts";
import { ALWAYS } from "../../../table/mod.ts";
import * as Sign from "../../../term/sign.ts";
import type { AtomGoal, Goal } from "../../clause.ts";
import { termLiteral } from "../../literal.ts";
import type { Helpers } from "../helpers.ts";
import { LazyCheck } from "./check.ts";
import { lazyChecks } from "./confirm.ts";
import { lazyGoalsOf } from "./goals.ts";
import { LazyPlanner } from "./plans.ts";
import { Numbers, rowsOf } from "./relations.ts";

/** Returns false, with nothing left behind, if the kernel could not join these goals or none of them is open. */
export function* defer(helpers: Helpers, written: readonly Goal[]): Task<boolean> {
  const { state, state: { terms } } = helpers;
  const takeBack = helpers.checkpoint();
  const given = yield* lazyGoalsOf(helpers, written);
  if (given === undefined) return takeBack(), false;
  const goals = { ...given, atoms: [...given.atoms, addSwitch(helpers)] };
  const rows = yield* rowsOf(state, goals.atoms);
  const numbers = new Numbers(terms, rows, goals);
  const planner = new LazyPlanner(helpers, goals, rows, numbers);
  const plans = planner.plans();
  if (!plans?.length) return takeBack(), false;

  const list = new IntList();
  for (const { atoms } of rows) list.pushAll(atoms.view());
  const rowAtoms = list.view();
  const relations = rows.map((it) => numbers.relationOf(it));
  lazyChecks.set(plans, new LazyCheck(state, written, rowAtoms));
  state.entries += rowAtoms.length;
  state.deferred.push((conditionOf) => ({
    atoms: rowAtoms.map((atom) => atom === 0 ? ALWAYS : conditionOf(atom)),
    relations,
    indexes: planner.indexes,
    plans,
  }));
  return true;
}

/** Adds `{ h }.` and `:- h.` for a new atom, and returns the goal `not h`. */
function addSwitch(helpers: Helpers): AtomGoal {
  const { state, state: { terms }, at } = helpers;
  const name = helpers.declare(0);
  const atom = terms.symbol(name);
  const [nothing, literal] = [new Int32Array(), Int32Array.of(termLiteral(atom))];
  state.derive(state.relation(terms.functorOf(atom)), atom, 0);
  state.addRule(at, true, Int32Array.of(atom), nothing, 0);
  state.addRule(at, false, nothing, literal, 1);
  return { kind: "atom", atom: compound(at, name), sign: Sign.Not };
}
