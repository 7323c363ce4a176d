/**
 * Grounds a cyclic component of the key graph with every value that it can take, and leaves the rest to the search.
 *
 * A set has one value in an answer set. So in the order of that answer set's derivation, each round of assignments
 * finds the value of at least one more set, and as many rounds as there are sets find them all.
 */
import { cached, groupBy, row, type Task } from "../../base/mod.ts";
import { compound } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import type { TermId } from "../../term/mod.ts";
import type { Aggregator } from "../aggregate/aggregator.ts";
import { type AggregateGoal, domainGoal, functorOf, type SetDefinition } from "../clause.ts";
import { ruleEmitter } from "../join/emit.ts";
import { Instantiator } from "../join/instantiator.ts";
import { mayAssign } from "../join/order.ts";
import type { Surroundings } from "../join/plan.ts";
import { FACT } from "../join/relation.ts";
import type { Input } from "./flow.ts";
import type { KeyGraph } from "./key_graph.ts";
import type { Variant, Variants } from "./variants.ts";

/**
 * A variant's clause with one more goal, the gate. The gate has an atom for each instance in the components reached so
 * far, so only those are grounded.
 */
interface GatedClause {
  readonly instantiator: Instantiator;
  readonly gate: number;
}

export class Rounds {
  readonly #variants: Variants;
  readonly #gated = new Map<Variant, GatedClause>();

  /** `recursive` are the surroundings of the recursion's own clauses. */
  constructor(readonly graph: KeyGraph, variants: Variants, readonly recursive: Surroundings) {
    this.#variants = variants;
  }

  /** If `ceilings` is given, it has for each set's node a value that the set reaches or beats in every answer set. */
  *run(component: number, ceilings?: Int32Array): Task<void> {
    const { graph, recursive } = this;
    const { state } = graph;
    const members = row(graph.components.members, component);
    const present = new Set<Variant>();
    yield* state.budget.each(members.length, (i) => {
      for (const instance of row(graph.rules, members[i])) present.add(this.#admit(instance));
    });
    const goals = [...new Set([...present].flatMap(({ cyclic }) => cyclic))].filter((goal) =>
      goal.kind === "aggregate"
    );
    const aggregators = [...new Set(goals.map((goal) => recursive.aggregator(goal)))];
    const counted = aggregators.filter(({ definition }) => graph.keys.flow.isKnownByKey(definition));
    const sets = members.filter((node) => node >= graph.firstSetNode);
    if (ceilings) {
      const byDefinition = new Map(aggregators.map((aggregator) => [aggregator.definition, aggregator]));
      for (const node of sets) this.#setCeiling(node, ceilings[node], byDefinition);
    }

    const instantiators = [...present].map((variant) => this.#gated.get(variant)!.instantiator);
    const limit = this.#isDerivable(goals) ? sets.length * mostAssignments(goals) : Infinity;
    for (let round = 0;; round++) {
      yield* this.#comeToRest(instantiators, aggregators, new Set(counted));
      if (round === limit || !counted.some(({ hasHeld }) => hasHeld)) break;
      for (const aggregator of counted) yield* aggregator.settleHeld();
    }
    for (const aggregator of counted) aggregator.dropHeld();
  }

  /** Derives all that follows without a further assignment by the `counted` aggregators. */
  *#comeToRest(
    rules: readonly Instantiator[],
    aggregators: Aggregator[],
    counted: ReadonlySet<Aggregator>,
  ): Task<void> {
    const { state } = this.graph;
    for (let before = -1; before < state.derived;) {
      before = state.derived;
      for (const rule of rules) {
        state.enter(rule.clause.at);
        while (!rule.run()) yield;
      }
      if (state.budget.tick(rules.length)) yield;
      if (state.derived > before) continue;
      for (const aggregator of aggregators) {
        while (!aggregator.run()) yield;
        if (aggregator.hasUnsettled) yield* aggregator.settle(counted.has(aggregator));
      }
    }
  }

  /**
   * Whether every true atom has a derivation, on which the limit on rounds rests. Under flp that holds only for convex
   * aggregates.
   */
  #isDerivable(goals: readonly AggregateGoal[]): boolean {
    const { derivable } = this.graph.state.policies.values;
    if (derivable !== "ifConvex") return derivable === "always";
    const isConvex = (goal: AggregateGoal) =>
      goal.set.function !== SetFunction.Avg && this.recursive.aggregator(goal).isMonotone &&
      goal.guards.every(({ relation }) => relation !== Relation.Unequal);
    return goals.every((goal) => goal.sign !== Sign.Positive || isConvex(goal));
  }

  #setCeiling(node: number, ceiling: TermId, aggregators: ReadonlyMap<SetDefinition, Aggregator>): void {
    const { terms } = this.graph.state;
    const { definition } = this.graph.setOf(node);
    const key = terms.compound(definition.key.name, terms.arguments(this.graph.keys.keyOf(node)));
    aggregators.get(definition)?.ceilings.set(key, ceiling);
  }

  #admit(instance: number): Variant {
    const { state, instances } = this.graph;
    const variant = this.#variants.of(instance);
    const { gate } = cached(this.#gated, variant, () => this.#gate(variant));
    const { keys, keysAt } = variant.layout;
    const atom = state.terms.intern(gate, instances.records.items, keys.length, instance + keysAt);
    state.derive(state.relation(gate), atom, FACT);
    return variant;
  }

  #gate({ layout: { clause, keys }, goals, cyclic }: Variant): GatedClause {
    const { recursive, graph: { state, keys: { flow } } } = this;
    const gate = domainGoal(compound(clause.at, `${flow.prefix}#gate${this.#gated.size}`, keys));
    const surroundings: Surroundings = {
      ...recursive,
      isGrowing: (goal) => goal === gate || cyclic.includes(goal as Input),
    };
    const instantiator = new Instantiator(surroundings, { ...clause, goals: [gate, ...goals] }, ruleEmitter);
    return { instantiator, gate: functorOf(state.terms, gate.atom) };
  }
}

/**
 * Returns the largest number of equations on one set. `A = #min{…} = B` has two, and the second takes a round after the
 * first.
 */
function mostAssignments(goals: readonly AggregateGoal[]): number {
  const bySet = groupBy(goals.filter(mayAssign), ({ set }) => set);
  return [...bySet.values()].reduce((most, { length }) => Math.max(most, length), 0);
}
