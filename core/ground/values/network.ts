/** One cyclic component of the key graph as a network: each instance is a step from some nodes to another. */
import { IntList, row, type Task } from "../../base/mod.ts";
import { compareTerms, INFIMUM, NO_TERM, SUPREMUM, type TermId } from "../../term/mod.ts";
import type { Goal } from "../clause.ts";
import type { Surroundings } from "../join/plan.ts";
import { follow, type Path } from "../join/relation.ts";
import { findCaseSplits } from "./case_splits.ts";
import type { ValueFlow } from "./flow.ts";
import { INSTANCE_CLAUSE, INSTANCE_FIELDS } from "./instances.ts";
import type { KeyGraph } from "./key_graph.ts";
import { findRanks, isMinimum, NetworkStep, type NetworkStepContext } from "./network_step.ts";
import { Unfit } from "./trends.ts";
import type { Variant, Variants } from "./variants.ts";

/**
 * One network is loaded with each cyclic component in turn. A link is the offset of a copy of an instance's record, in
 * which the number of its step replaces that of its clause. The links that read a node are stored side by side, because
 * on a large graph most of the time goes to fetching them.
 */
export class Network implements NetworkStepContext {
  readonly graph: KeyGraph;
  readonly #variants: Variants;
  readonly surroundings: Surroundings;
  members: Int32Array = new Int32Array();
  setCount = 0;
  isMin = true;
  /**
   * The links that read a node lie from `starts[node]` to `ends[node]`. The links before `constantsEnd` read no node.
   */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  constantsEnd = 0;
  /** Whether all its steps are plain, as `NetworkStep.isPlain` defines. */
  isPlain = true;
  readonly #links = new IntList();
  readonly #steps: NetworkStep[] = [];
  /** The component's instances, and the number of each one's step. */
  readonly #instances = new IntList();
  readonly #stepNumbers = new IntList();
  /** Whoever runs the steps receives their solutions here. */
  onSolution: (step: NetworkStep) => void = () => {};
  isProving = true;
  readonly flow: ValueFlow;
  readonly caseSplits: Set<Goal>;
  readonly ranks: Map<number, Path[]>;
  readonly #stepsUnder = { min: new Map<Variant, number>(), max: new Map<Variant, number>() };
  readonly #keptEnd: number;

  constructor(graph: KeyGraph, variants: Variants, surroundings: Surroundings) {
    this.graph = graph;
    this.#variants = variants;
    this.surroundings = surroundings;
    this.starts = new Int32Array(graph.keys.nodeCount);
    this.ends = new Int32Array(graph.keys.nodeCount);
    this.flow = graph.keys.flow;
    this.caseSplits = findCaseSplits(this.flow.terms, this.flow.clauses.map(({ clause }) => clause));
    this.ranks = findRanks(this.flow);
    this.#keptEnd = graph.instances.records.length;
  }

  get worst(): TermId {
    return this.isMin ? SUPREMUM : INFIMUM;
  }

  /** The component must have a set. Throws `Unfit` unless all its steps are monotone. */
  *load(component: number): Task<void> {
    const { graph } = this;
    const { instances, state: { budget } } = graph;
    this.members = row(graph.components.members, component);
    const list = this.#instances;
    list.length = this.#stepNumbers.length = 0;
    instances.records.length = this.#keptEnd;
    const sets = this.members.filter((node) => this.isSet(node));
    this.setCount = sets.length;
    this.#checkSets(sets);
    // Taking the nodes in the order of their numbers reads their records in order too.
    for (const node of this.members.sort()) {
      if (!this.isSet(node)) list.pushAll(graph.rules.items, graph.rules.starts[node], graph.rules.starts[node + 1]);
      else if (!graph.listElements(node, list)) yield* graph.recordElements(node, list);
      if (budget.tick()) yield;
    }
    this.isPlain = true;
    this.constantsEnd = 0;
    yield* budget.each(list.length, (i) => this.#measure(list.items[i]));
    let size = this.constantsEnd;
    for (const node of this.members) {
      this.starts[node] = size;
      size += this.ends[node];
      this.ends[node] = this.starts[node];
    }
    this.#links.reserve(size);
    this.constantsEnd = 0;
    yield* budget.each(list.length, (i) => this.#copy(list.items[i], this.#stepNumbers.items[i]));
  }

  isSet(node: number): boolean {
    return node >= this.graph.firstSetNode;
  }

  step(link: number): NetworkStep {
    return this.#steps[this.#links.items[link + INSTANCE_CLAUSE]];
  }

  nextLink(link: number): number {
    return link + this.step(link).variant.layout.size;
  }

  head(link: number): number {
    return this.#links.items[link + INSTANCE_FIELDS];
  }

  /** The node behind one of the inputs that the link's step reads. */
  input(link: number, index: number): number {
    return this.#links.items[link + this.step(link).inputOffsets[index]];
  }

  /** Binds the keys of a link's step. Its inputs are left to the caller. */
  prepare(link: number): NetworkStep {
    const step = this.step(link);
    const { keySlots, frame: { values } } = step;
    const start = link + step.variant.layout.keysAt;
    for (let i = 0; i < keySlots.length; i++) values[keySlots[i]] = this.#links.items[start + i];
    return step;
  }

  /** What a solution gives its node: an atom, or the weight of a tuple. */
  resultOf(node: number, { result }: NetworkStep): TermId {
    if (this.isSet(node)) return result.args[0] ?? NO_TERM;
    return result.store();
  }

  /** Returns the term by which an atom or a weight is compared, or `NO_TERM` for an atom that has no value. */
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

  /** Finds the step of an instance, and adds the size of its links to `ends`, which counts sizes at this stage. */
  #measure(instance: number): void {
    const variant = this.#variants.of(instance);
    const known = this.isMin ? this.#stepsUnder.min : this.#stepsUnder.max;
    let number = known.get(variant);
    if (number === undefined) {
      known.set(variant, number = this.#steps.push(new NetworkStep(this, variant, this.isMin)) - 1);
    }
    this.#stepNumbers.push(number);
    const { inputOffsets, isPlain } = this.#steps[number];
    const { items } = this.graph.instances.records;
    this.isPlain &&= isPlain;
    if (inputOffsets.length === 0) this.constantsEnd += variant.layout.size;
    for (const offset of inputOffsets) this.ends[items[instance + offset]] += variant.layout.size;
  }

  #copy(instance: number, stepNumber: number): void {
    const { inputOffsets, variant: { layout: { size } } } = this.#steps[stepNumber];
    const { items } = this.graph.instances.records;
    const links = this.#links.items;
    for (let i = 0; i < Math.max(1, inputOffsets.length); i++) {
      const end = inputOffsets.length === 0
        ? this.constantsEnd += size
        : this.ends[items[instance + inputOffsets[i]]] += size;
      for (let at = 0; at < size; at++) links[end - size + at] = items[instance + at];
      links[end - size + INSTANCE_CLAUSE] = stepNumber;
    }
  }
}
