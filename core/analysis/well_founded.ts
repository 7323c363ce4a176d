/** The three-valued operator Φ with ultimate aggregates, and the well-founded model that it gives. */
import type { Task } from "../base/budget.ts";
import { findComponents } from "../base/graph.ts";
import { cached, Grouping, row, type Rows, rowSize } from "../base/lists.ts";
import { isPositive, literalsOfSet, nodeCount, nodeOf, ruleCount, setOf, signOf } from "../table/table.ts";
import { Sign } from "../term/literal.ts";
import { AggregateState, type Judging, Variables } from "./aggregate_state.ts";

/** A three-valued interpretation, by atom: what is true, and what is not false. */
export interface Bounds {
  readonly lower: Uint8Array;
  readonly upper: Uint8Array;
}

type Side = keyof Bounds;

export class ThreeValued {
  readonly #states = new Map<number, AggregateState>();

  constructor(readonly judging: Judging) {}

  /** Φ(I, J), both components. */
  *apply(bounds: Bounds): Task<Bounds> {
    const { table, budget } = this.judging;
    const result = { lower: new Uint8Array(table.atoms.length), upper: new Uint8Array(table.atoms.length) };
    yield* budget.each(ruleCount(table), (rule) => {
      for (const side of ["lower", "upper"] as const) {
        for (const atom of this.consequences(rule, side, bounds, bounds)) result[side][atom] = 1;
      }
    });
    return result;
  }

  /** The heads that a rule adds to one side. Positive literals read `inner`; what the reduct reads, `outer`. */
  consequences(rule: number, side: Side, inner: Bounds, outer: Bounds): ArrayLike<number> & Iterable<number> {
    const { table } = this.judging;
    const heads = row(table.heads, rule);
    if (heads.length === 0 || (table.isChoice[rule] && !outer[side][heads[0]])) return [];
    this.judging.place = () => table.locator.place(table.rulePositions[rule]);
    const opposite = side === "lower" ? "upper" : "lower";
    const holds = (literal: number): boolean =>
      signOf(literal) === Sign.Not
        ? !this.#isIn(nodeOf(literal), opposite, outer, outer)
        : this.#isIn(nodeOf(literal), side, isPositive(literal) ? inner : outer, outer);
    if (!row(table.bodies, rule).every(holds)) return [];
    // A disjunction makes an atom true only once all its other atoms are false.
    const open = heads.length === 1 || side === "upper" ? heads : heads.filter((atom) => outer.upper[atom]);
    return side === "upper" || open.length === 1 ? open : [];
  }

  #isIn(node: number, side: Side, inner: Bounds, outer: Bounds): boolean {
    if (node < this.judging.table.atoms.length) return inner[side][node] === 1;
    const state = cached(
      this.#states,
      node,
      () => new AggregateState(this.judging, [node], Variables.Occurrences),
    );
    for (const variable of state.variables) {
      const { lower, upper } = variable % 2 === 0 ? inner : outer;
      state.assign(variable, lower[variable >> 1] ? true : upper[variable >> 1] ? undefined : false);
    }
    this.judging.budget.tick(state.variables.length);
    return side === "lower" ? state.always() : state.sometimes();
  }
}

/** Alternates the least fixpoints of Φ's two components, one strongly connected component at a time. */
export function* wellFoundedModel(judging: Judging): Task<Bounds> {
  const { table, budget } = judging;
  const atomCount = table.atoms.length;
  const { needs, dependents, firstRule } = yield* dependencyGraph(judging);
  const components = yield* findComponents(needs, budget);
  const phi = new ThreeValued(judging);
  const outer = { lower: new Uint8Array(atomCount), upper: new Uint8Array(atomCount).fill(1) };
  const inner = { lower: outer.lower.slice(), upper: outer.upper.slice() };

  /** Grows one side of `inner` from the known true atoms, copies it to `outer`, and says whether that changed. */
  function* revise(nodes: Int32Array, side: Side): Task<boolean> {
    const atoms = nodes.filter((node) => node < atomCount);
    for (const atom of atoms) inner[side][atom] = outer.lower[atom];
    // A set iterates in order of insertion, also over what is added meanwhile, so it serves as the queue.
    const queue = new Set(nodes.filter((node) => node >= firstRule));
    const wake = (node: number): void => {
      for (const next of row(dependents, node)) {
        if (components.of[next] === components.of[node]) queue.add(next);
      }
    };
    for (const node of queue) {
      queue.delete(node);
      if (node < firstRule) wake(node);
      for (const atom of node < firstRule ? [] : phi.consequences(node - firstRule, side, inner, outer)) {
        if (inner[side][atom]) continue;
        inner[side][atom] = 1;
        wake(atom);
      }
      if (budget.tick(8)) yield;
    }
    const changed = atoms.filter((atom) => outer[side][atom] !== inner[side][atom]);
    for (const atom of changed) outer[side][atom] = inner[side][atom];
    return changed.length > 0;
  }

  for (let component = 0; component + 1 < components.members.starts.length; component++) {
    const nodes = row(components.members, component);
    if (!nodes.some((node) => node < atomCount)) continue;
    yield* revise(nodes, "lower");
    while ((yield* revise(nodes, "upper")) && (yield* revise(nodes, "lower")));
  }
  return outer;
}

/** Over the table's nodes, then its sets, then its rules. A rule shares a component with its head atoms. */
function* dependencyGraph(
  { table, budget }: Judging,
): Task<{ needs: Rows; dependents: Rows; firstRule: number }> {
  const firstSet = nodeCount(table);
  const firstRule = firstSet + table.setFunctions.length;
  const needs = new Grouping();
  const dependents = new Grouping();
  const link = (from: number, to: number): void => {
    needs.add(from, to);
    dependents.add(to, from);
  };
  for (let node = table.atoms.length; node < firstSet; node++) link(node, firstSet + setOf(table, node));
  yield* budget.each(table.setFunctions.length, (set) => {
    for (const literal of literalsOfSet(table, set)) link(firstSet + set, nodeOf(literal));
  });
  yield* budget.each(ruleCount(table), (rule) => {
    if (rowSize(table.heads, rule) === 0) return;
    for (const literal of row(table.bodies, rule)) link(firstRule + rule, nodeOf(literal));
    for (const atom of row(table.heads, rule)) {
      needs.add(atom, firstRule + rule);
      needs.add(firstRule + rule, atom);
    }
  });
  const size = firstRule + ruleCount(table);
  return { needs: needs.build(size), dependents: dependents.build(size), firstRule };
}
