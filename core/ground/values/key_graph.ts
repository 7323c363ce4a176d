/** The graph that says which key may depend on which. Its nodes are the keys of atoms, followed by the keys of sets. */
import {
  type Components,
  countWhile,
  discard,
  findComponents,
  findCycle,
  Grouping,
  IntList,
  row,
  type Rows,
  RowsBuilder,
  type Task,
} from "../../base/mod.ts";
import { isExtremum, isInternalName } from "../../table/mod.ts";
import { printAbridged, type TermId } from "../../term/mod.ts";
import { functorOf, type SetDefinition, variablesIn } from "../clause.ts";
import type { Join } from "../join/join.ts";
import type { GroundState } from "../state.ts";
import { INSTANCE_FIELDS, type KeyedInstances, type Layout, NO_NODE } from "./instances.ts";
import type { Keys } from "./keys.ts";

/** The nodes of one set definition, and the joins of its elements. */
interface SetNodes {
  readonly definition: SetDefinition;
  readonly firstNode: number;
  readonly keys: IntList;
  readonly elements: { layout: Layout; join: Join; slots: number[]; values: Int32Array }[];
}

export class KeyGraph {
  readonly state: GroundState;
  readonly keys: Keys;
  readonly instances: KeyedInstances;
  readonly #sets: SetNodes[] = [];
  firstSetNode = 0;
  components!: Components;
  /** The instances of rules, by their first head. */
  rules!: Rows;
  #reads!: Rows;
  readonly #building = new RowsBuilder();
  /** For each set: where the records of its elements start, or -1, and where they end. */
  readonly #kept = new IntList();

  constructor(state: GroundState, keys: Keys) {
    this.state = state;
    this.keys = keys;
    this.instances = keys.instances;
  }

  get bytes(): number {
    // A network copies the records, and has a dozen arrays over the nodes.
    return 8 * this.instances.records.length + 4 * this.#building.items.length + 48 * this.keys.nodeCount;
  }

  /** Builds the graph and its components. `keys.find` must have run. */
  *build(): Task<void> {
    /**
     * The instances of elements are kept up to this many words for each derived atom, and beyond that are found again
     * when needed. Only a #min or #max on a cycle needs them a second time. The edges of a graph fit in this room. A
     * dynamic program can have far more instances, but it has no cycle.
     */
    const KEPT_WORDS_PER_ATOM = 12;
    const { state: { budget }, keys, instances: { records } } = this;
    for (const [definition, elements] of keys.flow.elements) {
      this.#planSet(definition, elements.map((keyed) => keys.instances.define(keyed)));
      if (budget.tick()) yield;
    }
    this.firstSetNode = this.#sets[0].firstNode;
    const reads = this.#building;
    reads.addRows(yield* this.#linkRules());
    const room = records.length + KEPT_WORDS_PER_ATOM * this.state.derived;
    for (let node = this.firstSetNode; node < keys.nodeCount; node++) {
      const start = records.length;
      const isKept = start < room && isExtremum(this.setOf(node).definition.function);
      for (const { layout, join } of this.#bindElements(node)) {
        if (layout.inputs.length === 0 && !isKept) continue;
        while (!join.run()) yield;
      }
      this.#resolve(start, node, reads.items);
      reads.endRow();
      if (!isKept) records.length = start;
      this.#kept.push(isKept ? start : -1);
      this.#kept.push(records.length);
      if (budget.tick()) yield;
    }
    this.#reads = reads.build();
    this.components = yield* findComponents(this.#reads, budget);
  }

  /** Adds the instances of a set's elements to a list. Returns false if they were not kept. */
  listElements(node: number, list: IntList): boolean {
    const at = 2 * (node - this.firstSetNode);
    const start = this.#kept.items[at];
    if (start >= 0) this.instances.list(start, this.#kept.items[at + 1], list);
    return start >= 0;
  }

  /**
   * Finds the instances of a set's elements again if they were not kept, and appends them to the records and to the
   * list.
   */
  *recordElements(node: number, list: IntList): Task<void> {
    const { instances } = this;
    const start = instances.records.length;
    for (const { join } of this.#bindElements(node)) {
      while (!join.run()) yield;
    }
    this.#resolve(start, node);
    instances.list(start, instances.records.length, list);
  }

  setOf(node: number): SetNodes {
    return this.#sets[countWhile(this.#sets, ({ firstNode }) => firstNode <= node) - 1];
  }

  /** A bit for each input of an instance that lies in the component of its head. */
  cyclicInputs(instance: number): number {
    const { instances, components: { of } } = this;
    const { inputsAt, keysAt } = instances.layout(instance);
    const { items } = instances.records;
    const component = of[instances.head(instance)];
    let mask = 0;
    for (let at = inputsAt; at < keysAt; at++) {
      const node = items[instance + at];
      if (node !== NO_NODE && of[node] === component) mask |= 1 << (at - inputsAt);
    }
    return mask;
  }

  /** Whether the node is the key of atoms that the user wrote. */
  isUsers(node: number): boolean {
    return !isInternalName(this.state.terms.name(this.keys.keyOf(node)).slice(this.keys.flow.prefix.length));
  }

  /** A cycle within a component, as text. */
  describeCycle(component: number): string {
    const { of, members } = this.components;
    const within = (node: number) => Array.from(row(this.#reads, node)).filter((next) => of[next] === component);
    const cycle = findCycle(row(members, component), within).reverse().filter((node) => this.isUsers(node));
    const texts = cycle.map((node) =>
      printAbridged(this.state.terms, this.keys.keyOf(node)).replace(this.keys.flow.prefix, "")
    );
    return arrows([...texts, ...texts.slice(0, 1)]);
  }

  discard(): void {
    discard(this.instances.records.items, this.#reads.items, this.rules.items);
  }

  #planSet(definition: SetDefinition, layouts: readonly Layout[]): void {
    const { keys } = this;
    const key = keys.flow.keyOfSet(definition);
    const { relation, firstNode } = keys.relations.get(functorOf(this.state.terms, key))!;
    const elements = layouts.map((layout) => {
      const { planner, record } = keys.planElement(layout);
      const slots = variablesIn([key]).map((global) => planner.frame.slot(global));
      return { layout, join: planner.keptJoin(record), slots, values: planner.frame.values };
    });
    this.#sets.push({ definition, firstNode, keys: relation.rows, elements });
  }

  /** The elements of a set, each with its join ready to run for this node. */
  #bindElements(node: number): SetNodes["elements"] {
    const { firstNode, keys, elements } = this.setOf(node);
    const key: TermId = keys.items[node - firstNode];
    for (const { slots, values } of elements) {
      for (let i = 0; i < slots.length; i++) values[slots[i]] = this.state.terms.argument(key, i);
    }
    return elements;
  }

  /** Replaces keys by nodes in the records of a set's elements from `start` on, and adds their inputs to `reads`. */
  #resolve(start: number, set: number, reads?: IntList): void {
    const { instances, keys } = this;
    const { items, length } = instances.records;
    for (let instance = start; instance < length; instance += instances.layout(instance).size) {
      items[instance + INSTANCE_FIELDS] = set;
      const { inputsAt, keysAt } = instances.layout(instance);
      for (let at = instance + inputsAt; at < instance + keysAt; at++) {
        items[at] = keys.nodeOf(items[at]);
        if (items[at] !== NO_NODE) reads?.push(items[at]);
      }
    }
  }

  /** The heads of one instance are linked both ways, so that they share a component. */
  *#linkRules(): Task<Rows> {
    const { instances, keys, state: { budget } } = this;
    const { items, length } = instances.records;
    const reads = new Grouping();
    const rules = new Grouping();
    const link = (instance: number): number => {
      const { inputsAt, keysAt, size } = instances.layout(instance);
      const head = items[instance + INSTANCE_FIELDS] = keys.nodeOf(items[instance + INSTANCE_FIELDS]);
      rules.add(head, instance);
      for (let at = INSTANCE_FIELDS + 1; at < keysAt; at++) {
        const node = items[instance + at] = keys.nodeOf(items[instance + at]);
        if (node === NO_NODE) continue;
        reads.add(head, node);
        if (at < inputsAt) reads.add(node, head);
      }
      return size;
    };
    for (let instance = 0; instance < length; instance += link(instance)) {
      if (budget.tick()) yield;
    }
    this.rules = rules.build(keys.nodeCount);
    return reads.build(this.firstSetNode);
  }
}

/** `a → b → c`, with the middle of a long chain left out. */
export function arrows(texts: readonly string[]): string {
  /** A message shows a cycle in full if it has at most this many atoms. */
  const MOST_ATOMS_SHOWN = 8;
  if (texts.length <= MOST_ATOMS_SHOWN) return texts.join(" → ");
  const hidden = texts.length - MOST_ATOMS_SHOWN + 2;
  return [...texts.slice(0, MOST_ATOMS_SHOWN - 4), `(${hidden} more)`, ...texts.slice(-2)].join(" → ");
}
