/** One cyclic component of the key graph as a network: each instance is a step from some nodes to another. */
import type { Task } from "../../base/budget.ts";
import { cached, IntList, LinkedLists, row } from "../../base/lists.ts";
import { compareTerms } from "../../term/order.ts";
import { INFIMUM, NO_TERM, SUPREMUM, type TermId } from "../../term/store.ts";
import type { Goal } from "../clause.ts";
import type { Surroundings } from "../join/plan.ts";
import { follow, type Path } from "../join/relation.ts";
import { findCaseSplits } from "./case_splits.ts";
import type { ValueFlow } from "./flow.ts";
import type { KeyGraph } from "./key_graph.ts";
import { findRanks, isMinimum, Step, type StepContext } from "./step.ts";
import { Unfit } from "./trends.ts";
import type { Variant, Variants } from "./variants.ts";

/** It is loaded with one component after another. A link is the index of an instance in the current one. */
export class Network implements StepContext {
  members: Int32Array = new Int32Array();
  setCount = 0;
  isMin = true;
  /** The links that read each node. */
  readonly readers: LinkedLists = new LinkedLists();
  readonly steps: Step[] = [];
  readonly #instances = new IntList();
  /** Whoever runs the steps receives their solutions here. */
  onSolution: (step: Step) => void = () => {};
  isProving = true;
  readonly flow: ValueFlow;
  readonly caseSplits: Set<Goal>;
  readonly ranks: Map<number, Path[]>;
  readonly #stepsUnder = { min: new Map<Variant, Step>(), max: new Map<Variant, Step>() };
  readonly #rulesEnd: number;

  constructor(readonly graph: KeyGraph, readonly variants: Variants, readonly surroundings: Surroundings) {
    this.flow = graph.keys.flow;
    this.caseSplits = findCaseSplits(this.flow.terms, this.flow.clauses.map(({ clause }) => clause));
    this.ranks = findRanks(this.flow);
    this.#rulesEnd = graph.instances.records.length;
  }

  get worst(): TermId {
    return this.isMin ? SUPREMUM : INFIMUM;
  }

  /** The component must have a set. Throws `Unfit` unless all its steps are monotone. */
  *load(component: number): Task<void> {
    const { graph } = this;
    const { instances, state: { budget } } = graph;
    this.members = row(graph.components.members, component);
    this.steps.length = this.#instances.length = 0;
    instances.records.length = this.#rulesEnd;
    const sets = this.members.filter((node) => this.isSet(node));
    this.setCount = sets.length;
    this.#checkSets(sets);
    for (const node of sets) {
      yield* graph.recordElements(node);
      if (budget.tick()) yield;
    }
    const { starts, items } = graph.rules;
    yield* budget.each(this.members.length, (i) => {
      for (let at = starts[this.members[i]]; at < starts[this.members[i] + 1]; at++) this.#link(items[at]);
    });
    for (let instance = this.#rulesEnd; instance < instances.records.length; instance += this.#link(instance)) {
      if (budget.tick()) yield;
    }
  }

  isSet(node: number): boolean {
    return node >= this.graph.firstSetNode;
  }

  head(link: number): number {
    return this.graph.instances.head(this.#instances.items[link]);
  }

  /** The node behind one of the inputs that the link's step reads. */
  input(link: number, index: number): number {
    return this.graph.instances.input(this.#instances.items[link], this.steps[link].inputs[index]);
  }

  /** Binds the keys of a link's step. Its inputs are left to the caller. */
  prepare(link: number): Step {
    const step = this.steps[link];
    this.graph.instances.bind(this.#instances.items[link], step.keySlots, step.frame.values);
    return step;
  }

  /** What a solution gives its node: an atom, or the weight of a tuple. */
  resultOf(node: number, { result }: Step): TermId {
    if (this.isSet(node)) return result.args[0] ?? NO_TERM;
    return result.store();
  }

  /** By what an atom or a weight is compared. An atom without a value has none. */
  rankOf(node: number, held: TermId): TermId {
    if (this.isSet(node)) return held;
    const { terms } = this.graph.state;
    for (const path of this.ranks.get(terms.functorOf(held)) ?? []) {
      const rank = follow(terms.words, held, path);
      if (rank !== NO_TERM) return rank;
    }
    return NO_TERM;
  }

  /** Having no rank is best, since nothing can improve on it. */
  isBetter(first: TermId, second: TermId): boolean {
    if (first === second) return false;
    if (first & second & 1) return first < second === this.isMin;
    if (first === NO_TERM || second === NO_TERM) return first === NO_TERM;
    return compareTerms(this.graph.state.terms, first, second) < 0 === this.isMin;
  }

  #checkSets(sets: Int32Array): void {
    const { graph } = this;
    const definitions = new Set(Array.from(sets, (node) => graph.setOf(node).definition));
    this.isMin = isMinimum(graph.setOf(sets[0]).definition);
    for (const definition of definitions) {
      const { at } = definition.key;
      if (isMinimum(definition) !== this.isMin) throw new Unfit(at, "a #min and a #max lie on one cycle");
      if (!graph.keys.flow.isKnownByKey(definition)) throw new Unfit(at, "this aggregate's tuples depend on a value");
    }
  }

  /** Returns the size of the instance's record. */
  #link(instance: number): number {
    const variant = this.variants.of(instance);
    const known = this.isMin ? this.#stepsUnder.min : this.#stepsUnder.max;
    const step = known.get(variant) ?? cached(known, variant, () => new Step(this, variant, this.isMin));
    const link = this.steps.push(step) - 1;
    this.#instances.push(instance);
    for (let i = 0; i < step.inputs.length; i++) this.readers.add(this.input(link, i), link);
    return variant.layout.size;
  }
}
