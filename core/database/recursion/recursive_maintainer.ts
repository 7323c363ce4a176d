/**
 * The maintainer that the option `plugins` brings. It also keeps recursions through aggregates up to date, such as
 * shortest paths and company control. If the data leaves one of them without a sure outcome, it suspends them all, and
 * they are solved like rules with choices.
 */
import type { Task } from "../../base/mod.ts";
import {
  type AggregateGoal,
  type Clause,
  distinct,
  type Goal,
  goalTerms,
  isPositiveAtom,
  namesInGoals,
  positiveGoal,
  variablesIn,
} from "../../ground/clause.ts";
import type { Input } from "../../ground/values/flow.ts";
import { mentions } from "../../ground/values/positions.ts";
import { compound, constant, withArguments } from "../../syntax/tree.ts";
import { isExtremum } from "../../table/mod.ts";
import * as Relation from "../../term/relation.ts";
import type { TermId } from "../../term/mod.ts";
import type { Aggregates } from "../aggregates.ts";
import { SOLVED_ANEW } from "../division.ts";
import { Maintainer } from "../maintainer.ts";
import { guardsOf, keyOf } from "../plain_rules.ts";
import { classify, type Recursion } from "./kinds.ts";
import { RecursiveAggregates } from "./recursive_aggregates.ts";
import { type RecursiveSet, Unsettled } from "./recursive_group.ts";

/** A rule derives this predicate, with its position, if the data keeps a recursion from being monotone. */
const HAZARD = "#hazard";

export class RecursiveMaintainer extends Maintainer {
  /** How many updates in a row have left the recursions suspended. */
  #suspensions = 0;

  override adoptRecursion(clauses: readonly Clause[], isInput: (goal: Input) => boolean): Clause[] | undefined {
    const { listeners, state: { terms } } = this.atoms;
    const recursion = classify(terms, clauses, isInput);
    if (recursion === undefined) return undefined;
    listeners.set(terms.functor(HAZARD, 1), (atom) => {
      throw new Unsettled(terms.integerValue(terms.argument(atom, 0)));
    });
    return clauses.flatMap((clause) => {
      const { at } = clause;
      const hazards = [...recursion.hazards?.get(clause) ?? []];
      const goals = clause.goals.map((goal) => {
        if (goal.kind !== "aggregate" || !isInput(goal)) return goal;
        for (const element of goal.set.elements) {
          for (const [, ...rest] of recursion.hazards?.get(element) ?? []) {
            hazards.push([positiveGoal(keyOf(goal)), ...rest]);
          }
        }
        return this.#asAssignment(goal, recursion);
      });
      const head = { kind: "rule", atoms: [compound(at, HAZARD, [constant(at, terms.integer(at))])] } as const;
      return [{ ...clause, goals }, ...hazards.map((goals: Goal[]) => ({ at, head, goals }))];
    });
  }

  override newAggregates(): Aggregates {
    return new RecursiveAggregates(this);
  }

  /** Suspended recursions are tried again after one update, and then after ever more. */
  override *update(removed: Iterable<TermId>, added: Iterable<TermId>): Task<void> {
    const count = this.#suspensions;
    yield* super.update(removed, added, count > 0 && (count & (count - 1)) === 0);
  }

  override *startOver(): Task<void> {
    this.isSuspended = false;
    try {
      yield* super.startOver();
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      this.atoms.state.reporter.note(error.at, `the facts do not settle this recursion in one way, ${SOLVED_ANEW}`);
      this.isSuspended = true;
      yield* super.startOver();
    }
  }

  override commit(): void {
    super.commit();
    this.#suspensions = this.isSuspended ? this.#suspensions + 1 : 0;
  }

  override rollBack(): void {
    super.rollBack();
    this.isSuspended = this.#suspensions > 0;
  }

  /** A test becomes an assignment too. Its bound joins the key, and is the value for as long as the test holds. */
  #asAssignment(goal: AggregateGoal, recursion: Recursion): AggregateGoal {
    const { set, set: { key } } = goal;
    const [{ relation, term }] = guardsOf(this.atoms.state.terms, goal);
    const isTest = recursion.kind === "thresholds";
    // Repeats do not change a #min or #max. Keeping them apart lets a group know how many tuples it is waiting for.
    const elements = set.elements.map((element) => {
      const { head, goals } = element;
      if (!isExtremum(set.function) || head.kind !== "tuple" || head.tuple.args.length === 0) return element;
      const tuple = withArguments(head.tuple, [...head.tuple.args, ...distinct(variablesIn(goals.flatMap(goalTerms)))]);
      return { ...element, head: { ...head, tuple } };
    });
    const lookedUp = new Set(namesInGoals(set.elements.flatMap(({ goals }) => goals.slice(1).filter(isPositiveAtom))));
    const recursive: RecursiveSet = {
      ...set,
      key: isTest ? withArguments(key, [...key.args, term]) : key,
      elements,
      recursion,
      selectors: key.args.flatMap((argument, i) => mentions(argument, lookedUp) ? i : []),
      threshold: isTest ? relation : undefined,
    };
    return { ...goal, set: recursive, guards: [{ relation: Relation.Equal, term }] };
  }
}
