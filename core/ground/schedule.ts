/** Grounds the components of the dependency graph in order, each until nothing new is derived. */
import { cached, row, type Task } from "../base/mod.ts";
import * as SetFunction from "../table/set_function.ts";
import { PROJECTION_PREFIX } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";
import { Aggregator, type Runnable } from "./aggregate/aggregator.ts";
import { type AggregateGoal, type Clause, headAtoms, isPositiveAtom, type SetDefinition } from "./clause.ts";
import { type Dependencies, isInputOf } from "./dependencies.ts";
import { ruleEmitter, tupleEmitter } from "./join/emit.ts";
import { Instantiator } from "./join/instantiator.ts";
import { isAssignment } from "./join/order.ts";
import type { AggregateUse, Surroundings } from "./join/plan.ts";
import { isNeverNegative, type Producers, producersOf } from "./aggregate/signs.ts";
import type { GroundState } from "./state.ts";
import type { RecursiveComponent } from "./values/evaluate.ts";

/** A plug-in's way to ground a clause that may be large. It returns nothing for a clause that it has no use for. */
export type Shortener = (...args: ConstructorParameters<typeof Instantiator>) => Runnable | undefined;

export class Scheduler {
  readonly #aggregators = new Map<SetDefinition, Aggregator>();
  readonly #definitions: Map<number, SetDefinition>;
  readonly #isQueued: Uint8Array;

  /** It enters in `aggregatorsByFunctor` the aggregator behind each functor that names an aggregate's atoms. */
  constructor(
    readonly state: GroundState,
    readonly dependencies: Dependencies,
    readonly aggregatorsByFunctor: Map<number, Aggregator>,
  ) {
    this.#definitions = new Map([...dependencies.setNodes].map(([definition, node]) => [node, definition]));
    this.#isQueued = new Uint8Array(dependencies.components.of.length);
  }

  *run(): Task<void> {
    const { members } = this.dependencies.components;
    if (this.state.policies.schedule.startsWithTrueAtoms) yield* this.#projectCandidate();
    for (let component = 0; component + 1 < members.starts.length; component++) {
      const first = members.items[members.starts[component]];
      const isShape = first >= this.state.program.clauses.length && !this.#definitions.has(first);
      if (isShape && members.starts[component + 1] - members.starts[component] === 1) continue;
      yield* this.#groundComponent(component, Array.from(row(members, component)).sort((a, b) => a - b));
      this.state.checkLimits();
      this.#dropPlans(row(members, component));
      if (this.state.refutation) return;
    }
  }

  /** Returns the surroundings of the clauses in a component. With component -1, every predicate counts as complete. */
  surroundings(component: number): Surroundings {
    const { state, dependencies: { components, goalNodes } } = this;
    return {
      state,
      isGrowing: (goal) => components.of[goalNodes.get(goal)!] === component,
      aggregator: (goal) => {
        const aggregator = this.#aggregator(goal.set);
        this.aggregatorsByFunctor.set(aggregator.register(goal), aggregator);
        return aggregator;
      },
      use: (goal) => this.#use(goal, component),
    };
  }

  /**
   * Frees the joins of the sets that some clauses use. Only the clauses of one statement need a set, and its joins take
   * more memory than they do.
   */
  #dropPlans(nodes: Int32Array): void {
    for (const node of nodes) {
      for (const goal of this.state.program.clauses[node]?.goals ?? []) {
        if (goal.kind === "aggregate") this.#aggregators.get(goal.set)?.dropPlans();
      }
    }
    // The joins of the clauses themselves have ended with the component.
    this.state.planBytes = 0;
  }

  /**
   * Grounds the projections first. A negated `p(X,_)` is read in the candidate from any component, so it must be known
   * before all of them.
   */
  *#projectCandidate(): Task<void> {
    for (const clause of this.state.program.clauses) {
      if (!headAtoms(clause)[0]?.name.startsWith(PROJECTION_PREFIX)) continue;
      for (const instantiator = new Instantiator(this.surroundings(-1), clause, ruleEmitter); !instantiator.run();) {
        yield;
      }
    }
  }

  /**
   * A set that has no aggregator yet is not in the dependency graph. It is a copy that values/ has made, whose inputs
   * are complete.
   */
  #aggregator(definition: SetDefinition): Aggregator {
    return this.#aggregators.get(definition) ?? this.#startAggregator(definition, this.surroundings(-1), new Map());
  }

  #use(goal: AggregateGoal, component: number): AggregateUse {
    const { components, setNodes } = this.dependencies;
    const { startsWithTrueAtoms, allowsSelfSupport } = this.state.policies.schedule;
    // A candidate's atoms are all there from the start, and they alone decide an aggregate.
    if (startsWithTrueAtoms || !this.#aggregator(goal.set).isRecursive) return "complete";
    if (components.of[setNodes.get(goal.set)!] !== component) return "complete";
    return goal.sign === Sign.Positive && (goal.mustAssign || !allowsSelfSupport) ? "awaited" : "postponed";
  }

  *#groundComponent(component: number, nodes: number[]): Task<void> {
    const { state, dependencies: { components, dependents } } = this;
    const { clauses } = state.program;
    const surroundings = this.surroundings(component);
    const instantiators = new Map<number, Runnable>();
    const aggregators = new Map<number, Aggregator>();
    const ownClauses = nodes.filter((node) => node < clauses.length).map((node) => clauses[node]);
    state.recursion = nodes.length > 1 ? ownClauses : [];
    let producers: Producers | undefined;
    for (const node of nodes) {
      const definition = this.#definitions.get(node);
      if (definition === undefined) continue;
      producers ??= producersOf(state.terms, ownClauses);
      aggregators.set(node, this.#startAggregator(definition, surroundings, producers));
      if (state.budget.tick(definition.elements.length)) yield;
    }
    const mayComputeValues = aggregators.size > 0 && ownClauses.length > 0 && state.policies.schedule.computesValues;
    if (mayComputeValues && (yield* this.#computeValues(this.#recursion(component, ownClauses)))) return;
    for (const node of nodes) {
      if (node < clauses.length) instantiators.set(node, instantiatorOf(surroundings, clauses[node], ruleEmitter));
      if (state.budget.tick(16)) yield;
    }

    const queue = new Queue(nodes, this.#isQueued);
    const wakeDependents = (node: number): void => {
      for (let edge = dependents.starts[node]; edge < dependents.starts[node + 1]; edge++) {
        if (components.of[dependents.items[edge]] === component) queue.add(dependents.items[edge]);
      }
    };
    const staleSets = new Set<number>();
    while (queue.size > 0) {
      while (queue.size > 0) {
        const node = queue.take();
        if (node < clauses.length) {
          const before = state.derived;
          state.enter(clauses[node].at);
          for (const instantiator = instantiators.get(node)!; !instantiator.run();) yield;
          if (state.derived > before) wakeDependents(node);
          if (aggregators.size > 0) { for (const set of this.#setsOf(clauses[node])) staleSets.add(set); }
        } else if (aggregators.has(node)) staleSets.add(node);
        else wakeDependents(node);
        if (state.budget.tick()) yield;
      }
      // Aggregates are judged only when the rules derive nothing more, so that they see as many tuples as possible.
      for (const node of staleSets) {
        const aggregator = aggregators.get(node);
        if (aggregator === undefined) continue;
        state.enter(aggregator.definition.key.at);
        while (!aggregator.run()) yield;
        const before = state.derived;
        if (aggregator.hasUnsettled) yield* aggregator.settle();
        if (state.derived > before) wakeDependents(node);
      }
      if (staleSets.size > 0) staleSets.clear();
    }
  }

  /**
   * Hands a recursion through an assignment to values/, and returns whether that grounded it. That code is large and
   * few programs need it, so it is loaded on demand.
   */
  *#computeValues(recursion: RecursiveComponent): Task<boolean> {
    const assignment = recursion.clauses.flatMap(({ goals }) => goals).filter(isAssignment).find(recursion.isInput);
    if (assignment === undefined) return false;
    const { evaluateByKeys } = yield* this.state.budget.waitFor(import("./values/evaluate.ts"));
    return yield* evaluateByKeys(recursion, assignment);
  }

  #recursion(number: number, clauses: readonly Clause[]): RecursiveComponent {
    return {
      clauses,
      isInput: (goal) => isInputOf(this.dependencies, number, goal),
      recursive: this.surroundings(number),
      complete: this.surroundings(-1),
    };
  }

  #setsOf({ goals }: Clause): number[] {
    return goals.filter((goal) => goal.kind === "aggregate").map(({ set }) => this.dependencies.setNodes.get(set)!);
  }

  #startAggregator(definition: SetDefinition, surroundings: Surroundings, producers: Producers): Aggregator {
    const aggregator = cached(this.#aggregators, definition, () => new Aggregator(this.state, definition));
    const isRecursive = ({ goals }: Clause) =>
      goals.some((goal) => isPositiveAtom(goal) && surroundings.isGrowing(goal));
    const staysMonotone = (element: Clause): boolean => {
      const { head } = element;
      if (head.kind !== "tuple" || definition.function === SetFunction.Avg) return false;
      if (definition.function === SetFunction.All) return head.isConclusion || !isRecursive(element);
      const isSignedSum = definition.function === SetFunction.Sum && !definition.positiveOnly;
      if (!isSignedSum || head.tuple.args.length === 0) return true;
      return isNeverNegative(this.state, producers, head.tuple.args[0], element);
    };
    aggregator.isRecursive = definition.elements.some(isRecursive);
    aggregator.isMonotone = aggregator.isRecursive && definition.elements.every(staysMonotone);
    for (const element of definition.elements) {
      aggregator.elements.push(instantiatorOf(surroundings, element, (planner) => tupleEmitter(aggregator, planner)));
    }
    return aggregator;
  }
}

function instantiatorOf(...args: Parameters<Shortener>): Runnable {
  return (args[0].state.program.shortener as Shortener | undefined)?.(...args) ?? new Instantiator(...args);
}

/** A first-in, first-out queue that holds each node at most once. It starts with all the nodes in `ring`. */
class Queue {
  readonly #isQueued: Uint8Array;
  readonly #ring: number[];
  size: number;
  #head = 0;

  constructor(ring: number[], isQueued: Uint8Array) {
    this.#isQueued = isQueued;
    this.#ring = ring;
    this.size = ring.length;
    for (const node of ring) isQueued[node] = 1;
  }

  add(node: number): void {
    if (this.#isQueued[node]) return;
    this.#isQueued[node] = 1;
    this.#ring[(this.#head + this.size++) % this.#ring.length] = node;
  }

  take(): number {
    const node = this.#ring[this.#head];
    this.#head = (this.#head + 1) % this.#ring.length;
    this.size--;
    this.#isQueued[node] = 0;
    return node;
  }
}
