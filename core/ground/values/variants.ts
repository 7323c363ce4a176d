/**
 * The instances of one clause differ in which of their inputs lie on a cycle with them. The other inputs are
 * complete by the time that the instance is grounded, so each such variant of a clause needs a join of its own.
 */
import { cached } from "../../base/mod.ts";
import { type Compound, withArguments } from "../../syntax/tree.ts";
import { type AggregateGoal, domainGoal, type Goal, type SetDefinition } from "../clause.ts";
import type { Input } from "./flow.ts";
import type { Layout } from "./instances.ts";
import type { KeyGraph } from "./key_graph.ts";

export interface Variant {
  readonly layout: Layout;
  /** The inputs that are not complete. */
  readonly cyclic: readonly Input[];
  /**
   * The goals that remain once the keys are bound. Goals about keys remain only if they may leave a literal in the
   * rule.
   */
  readonly goals: readonly Goal[];
}

/** A clause may have at most this many inputs, because they must fit the bits of a small integer with one to spare. */
export const MOST_INPUTS = 29;

export class Variants {
  readonly #graph: KeyGraph;
  /**
   * The variants made so far, by the number of the clause, and then by a code of the cyclic inputs and whether the
   * instance is open.
   */
  readonly #known: Map<number, Variant>[] = [];
  readonly #completeGoals = new Map<AggregateGoal, AggregateGoal>();
  readonly #completeSets = new Map<SetDefinition, SetDefinition>();

  constructor(graph: KeyGraph) {
    this.#graph = graph;
  }

  of(instance: number): Variant {
    const { instances } = this.#graph;
    const layout = instances.layout(instance);
    const mask = this.#graph.cyclicInputs(instance);
    const isOpen = instances.isOpen(instance);
    const known = this.#known[layout.number] ??= new Map();
    const code = 2 * mask + Number(isOpen);
    return known.get(code) ?? cached(known, code, () => this.#make(layout, mask, isOpen));
  }

  #make(layout: Layout, mask: number, isOpen: boolean): Variant {
    const cyclic = layout.inputs.filter((_, i) => mask >> i & 1);
    const isCompleteSet = (goal: Goal): goal is AggregateGoal =>
      goal.kind === "aggregate" && layout.inputs.includes(goal) && !cyclic.includes(goal);
    const goals = (isOpen ? layout.goals : layout.valueGoals).map((goal) =>
      isCompleteSet(goal) ? this.#complete(goal) : goal
    );
    return { layout, cyclic, goals };
  }

  /**
   * Copies an aggregate under new names. The copy's set is filled completely when it is demanded, like a set without
   * recursion.
   */
  #complete(goal: AggregateGoal): AggregateGoal {
    const renamed = (atom: Compound): Compound => ({ ...atom, name: `${atom.name}#complete` });
    return cached(this.#completeGoals, goal, () => {
      const set = cached(this.#completeSets, goal.set, () => {
        const key = renamed(goal.set.key);
        const elements = goal.set.elements.map((element) => ({
          ...element,
          goals: [domainGoal(key), ...element.goals.slice(1)],
        }));
        return { ...goal.set, key, elements };
      });
      return { ...goal, set, atom: withArguments(renamed(goal.atom), [set.key, ...goal.atom.args.slice(1)]) };
    });
  }
}
