/**
 * Finds the part of a program that K must go over again when a candidate differs little from an answer set.
 * Given the candidate, each component of the positive dependencies is derived by its own rules, from the atoms
 * below it. So a component none of whose rules mentions a changed atom is derived as it was.
 */
import {
  type Bitset,
  type Budget,
  type Components,
  findComponents,
  forEachDifference,
  Grouping,
  IntList,
  type Rows,
  type Task,
} from "../base/mod.ts";
import type { Scope } from "../kernel/fixpoint.ts";
import { type GroundRules, isPositive, nodeCount, nodeOf, ruleCount } from "../table/mod.ts";

/** The graph's nodes are the table's, then its sets, then its rules. */
export class Changes {
  readonly table: GroundRules;
  readonly components: Components;
  readonly #readers: Rows;
  readonly #reached = new IntList();
  readonly #isReached: Uint8Array;
  readonly #scope = { atoms: new IntList(), aggregates: new IntList(), sets: new IntList(), rules: new IntList() };

  private constructor(table: GroundRules, components: Components, readers: Rows) {
    this.table = table;
    this.components = components;
    this.#readers = readers;
    this.#isReached = new Uint8Array(components.of.length);
  }

  static *of(table: GroundRules, budget: Budget): Task<Changes> {
    const { heads, bodies, conditions, conditionStarts, tupleStarts } = table;
    const firstSet = nodeCount(table);
    const firstRule = firstSet + table.setFunctions.length;
    const needs = new Grouping();
    const readers = new Grouping();
    const read = (reader: number, literals: Int32Array, start: number, end: number): void => {
      for (let i = start; i < end; i++) {
        readers.add(nodeOf(literals[i]), reader);
        if (isPositive(literals[i])) needs.add(reader, nodeOf(literals[i]));
      }
    };
    const tie = (first: number, second: number): void => {
      needs.add(first, second);
      needs.add(second, first);
    };
    table.aggregateSets.forEach((set, aggregate) => {
      tie(table.atoms.length + aggregate, firstSet + set);
      readers.add(firstSet + set, table.atoms.length + aggregate);
    });
    yield* budget.each(table.setFunctions.length, (set) => {
      const [start, end] = [set, set + 1].map((edge) => conditions.starts[conditionStarts[tupleStarts[edge]]]);
      read(firstSet + set, conditions.items, start, end);
    });
    yield* budget.each(ruleCount(table), (rule) => {
      read(firstRule + rule, bodies.items, bodies.starts[rule], bodies.starts[rule + 1]);
      for (let i = heads.starts[rule]; i < heads.starts[rule + 1]; i++) tie(firstRule + rule, heads.items[i]);
    });
    const size = firstRule + ruleCount(table);
    return new Changes(table, yield* findComponents(needs.build(size), budget), readers.build(size));
  }

  /** Nothing if that is more than a share of the program. The result is good until the next call. */
  scopeBetween(before: Bitset, after: Bitset, mostShare: number): Scope | undefined {
    const { table, components: { of, members } } = this;
    const firstSet = nodeCount(table);
    const firstRule = firstSet + table.setFunctions.length;
    const most = mostShare * of.length;
    const reached = this.#reached;
    const { starts, items } = this.#readers;
    // Counting the readers is much quicker than reaching them, and few of them read more than two changed atoms.
    let readings = 0;
    forEachDifference(before, after, (atom) => (readings += 1 + starts[atom + 1] - starts[atom]) <= 2 * most);
    if (readings > 2 * most) return undefined;
    forEachDifference(before, after, (atom) => {
      this.#reach(atom);
      return reached.length <= most;
    });
    // What reads a changed atom may change too, but a rule's head has changed only if the candidates say so.
    for (let next = 0; next < reached.length && reached.length <= most; next++) {
      const node = reached.items[next];
      for (let i = starts[node]; i < starts[node + 1]; i++) this.#reach(items[i]);
    }
    const isCounted = new Set<number>();
    for (let next = 0, end = reached.length; next < end && reached.length <= most; next++) {
      const component = of[reached.items[next]];
      if (isCounted.has(component)) continue;
      if (members.starts[component + 1] - members.starts[component] > 4) isCounted.add(component);
      for (let i = members.starts[component]; i < members.starts[component + 1]; i++) this.#reach(members.items[i]);
    }

    const { atoms, aggregates, sets, rules } = this.#scope;
    for (const list of [atoms, aggregates, sets, rules]) list.length = 0;
    const isSmall = reached.length <= most;
    for (; reached.length > 0; reached.length--) {
      const node = reached.items[reached.length - 1];
      this.#isReached[node] = 0;
      if (!isSmall) continue;
      if (node >= firstRule) rules.push(node - firstRule);
      else if (node >= firstSet) sets.push(node - firstSet);
      else if (node >= table.atoms.length) aggregates.push(node - table.atoms.length);
      else atoms.push(node);
    }
    return isSmall ? this.#scope : undefined;
  }

  #reach(node: number): void {
    if (this.#isReached[node]) return;
    this.#isReached[node] = 1;
    this.#reached.push(node);
  }
}
