/**
 * Grounds a recursion whose aggregates assign values. Trying every value that some subset of the tuples could give
 * seldom ends. So the values are erased, which leaves a graph of keys, and its components are taken in order.
 * docs/values.md has the proofs.
 */
import type { Task } from "../../base/mod.ts";
import { type Position, printAbridged } from "../../term/mod.ts";
import type { AggregateGoal, Clause } from "../clause.ts";
import { ruleEmitter } from "../join/emit.ts";
import { REPLAN_GROWTH } from "../join/instantiator.ts";
import type { Join } from "../join/join.ts";
import { Planner, type Surroundings } from "../join/plan.ts";
import type { GroundState } from "../state.ts";
import { BestValues } from "./best_values.ts";
import { type Input, ValueFlow } from "./flow.ts";
import { arrows, KeyGraph } from "./key_graph.ts";
import { Keys } from "./keys.ts";
import { Network } from "./network.ts";
import { Rounds } from "./rounds.ts";
import { BestValueDeriver } from "./support.ts";
import { Unfit } from "./trends.ts";
import { MOST_INPUTS, type Variant, Variants } from "./variants.ts";

/** One component of the dependencies between clauses. */
export interface RecursiveComponent {
  readonly clauses: readonly Clause[];
  isInput(goal: Input): boolean;
  /** In `recursive`, the component's own predicates are still growing. In `complete`, no predicate is. */
  readonly recursive: Surroundings;
  readonly complete: Surroundings;
}

const FEWER_CHOICES = "fewer choices, or a bound on the value, leave fewer values to try";

/** Returns false, having derived nothing, if the recursion computes no values or cannot be taken apart by keys. */
export function* evaluateByKeys(recursion: RecursiveComponent, assignment: AggregateGoal): Task<boolean> {
  const { clauses, isInput, complete } = recursion;
  const { state } = complete;
  if (clauses.some(hasComputedGoal)) return false;
  // The number of functors goes into the prefix, so that no other recursion, in this step or an earlier one, has the
  // same names.
  const flow = new ValueFlow(state.terms, state.budget, clauses, isInput, `#key${state.terms.functorCount}#`);
  if (flow.positions.count === 0) return false;
  const crowded = flow.clauses.find(({ inputs }) => inputs.length > MOST_INPUTS);
  if (crowded) {
    noteObstacle(state, crowded.clause.at, `this rule reads its recursion more than ${MOST_INPUTS} times`);
    return false;
  }

  const keys = new Keys(flow, complete);
  const graph = new KeyGraph(state, keys);
  state.enter(assignment.atom.at);
  state.scratch = graph;
  const isFinite = yield* keys.find();
  if (isFinite) {
    yield* graph.build();
    yield* new KeyGraphGrounder(recursion, graph).run();
    graph.discard();
  } else {
    const hint = "bound the argument that grows, with a comparison or a domain";
    noteObstacle(state, assignment.atom.at, "only its values keep its other arguments from growing for ever", hint);
  }
  keys.forget();
  state.scratch = undefined;
  return isFinite;
}

/** Such a goal leaves a literal of its own, which the analyses here know nothing of. */
function hasComputedGoal({ goals }: Clause): boolean {
  return goals.some((goal) =>
    "compile" in goal || (goal.kind === "aggregate" && goal.set.elements.some(hasComputedGoal))
  );
}

/**
 * Records why values could not be computed directly. If grounding later exceeds a limit, the error gives this reason.
 */
function noteObstacle(state: GroundState, at: Position, reason: string, hint?: string): void {
  state.obstacle = { at, message: `every value that this recursion might take is tried, because ${reason}`, hint };
}

/**
 * The join of a variant whose inputs are all complete. It is planned again each time that its number of runs has grown
 * by `REPLAN_GROWTH`.
 */
interface DirectJoin {
  readonly join: Join;
  readonly slots: Int32Array;
  readonly values: Int32Array;
  readonly plannedAt: number;
  runs: number;
}

class KeyGraphGrounder {
  readonly #recursion: RecursiveComponent;
  readonly #state: GroundState;
  readonly #variants: Variants;
  readonly #direct = new Map<Variant, DirectJoin>();
  readonly #rounds: Rounds;
  #extrema: { network: Network; best: BestValues; support: BestValueDeriver } | undefined;

  constructor(recursion: RecursiveComponent, readonly graph: KeyGraph) {
    this.#recursion = recursion;
    this.#state = graph.state;
    this.#variants = new Variants(graph);
    this.#rounds = new Rounds(graph, this.#variants, recursion.recursive);
  }

  *run(): Task<void> {
    const state = this.#state;
    const { rules, components: { members } } = this.graph;
    for (let component = 0; component + 1 < members.starts.length && !state.refutation; component++) {
      if (this.#isCyclic(component)) {
        yield* this.#groundCycle(component);
        continue;
      }
      for (let member = members.starts[component]; member < members.starts[component + 1]; member++) {
        const node = members.items[member];
        for (let at = rules.starts[node]; at < rules.starts[node + 1]; at++) {
          const join = this.#bindDirect(rules.items[at]);
          const rulesBefore = state.rules.length;
          while (!join.run()) yield;
          if (state.rules.length > rulesBefore && !state.obstacle) {
            noteObstacle(state, state.position, "its values depend on choices", FEWER_CHOICES);
          }
          if (state.budget.tick(2)) yield;
        }
      }
    }
  }

  #isCyclic(component: number): boolean {
    const { rules, components: { members } } = this.graph;
    for (let member = members.starts[component]; member < members.starts[component + 1]; member++) {
      const node = members.items[member];
      for (let at = rules.starts[node]; at < rules.starts[node + 1]; at++) {
        if (this.graph.cyclicInputs(rules.items[at]) !== 0) return true;
      }
    }
    return false;
  }

  #bindDirect(instance: number): Join {
    const variant = this.#variants.of(instance);
    let direct = this.#direct.get(variant);
    if (direct === undefined || direct.runs > direct.plannedAt * REPLAN_GROWTH) {
      this.#direct.set(variant, direct = this.#planDirect(variant, direct?.runs ?? 1));
    }
    direct.runs++;
    this.#state.enter(variant.layout.clause.at);
    this.graph.instances.bind(instance, direct.slots, direct.values);
    return direct.join;
  }

  #planDirect({ layout: { clause, keys }, goals }: Variant, runs: number): DirectJoin {
    const planner = new Planner(this.#recursion.complete, { ...clause, goals }, { given: keys });
    const slots = Int32Array.from(keys, (key) => planner.frame.slot(key));
    return { join: planner.keptJoin(ruleEmitter(planner)), slots, values: planner.frame.values, plannedAt: runs, runs };
  }

  *#groundCycle(component: number): Task<void> {
    const { graph } = this;
    const { starts, items } = graph.components.members;
    const set = items.subarray(starts[component], starts[component + 1]).find((node) => node >= graph.firstSetNode);
    if (set === undefined || !this.#state.policies.values.seeksBestValues) return yield* this.#rounds.run(component);
    const { at } = graph.setOf(set).definition.key;
    this.#state.enter(at);
    let ceilings: Int32Array | undefined;
    try {
      const outcome = yield* this.#settleExtrema(component, at);
      if (outcome === "settled") return;
      if (outcome === "bounded") ceilings = this.#extrema!.best.held;
      noteObstacle(this.#state, at, "the values on its cycles depend on choices", FEWER_CHOICES);
    } catch (thrown) {
      if (!(thrown instanceof Unfit)) throw thrown;
      const cycle = graph.describeCycle(component);
      const hint = `one cycle is ${cycle}; aspa computes values around a cycle only for a monotone #min or #max`;
      noteObstacle(this.#state, thrown.at, thrown.reason, hint);
    }
    yield* this.#rounds.run(component, ceilings);
  }

  /**
   * Tries to compute the values of a cycle through a #min or #max. The result is "settled" if that grounded the
   * component. It is "bounded" if values depend on choices, and the best values are then those that hold without any
   * choice. It is "open" if nothing was learnt.
   */
  *#settleExtrema(component: number, at: Position): Task<"settled" | "bounded" | "open"> {
    const state = this.#state;
    const { network, best, support } = this.#extrema ??= this.#startExtrema();
    yield* network.load(component);
    const endless = yield* best.run(true);
    if (best.sawChoice) {
      if (endless || !state.policies.values.reasonsAboutAnswerSets) return "open";
      yield* best.run(false);
      // A set that got its best value by way of a worse one of its own needs the rule for that worse value.
      return best.cycleAmong(network.members).length === 0 ? "bounded" : "open";
    }
    const cycle = endless ?? (yield* support.run());
    if (cycle === undefined) return "settled";
    if (!state.policies.values.reasonsAboutAnswerSets) throw new Unfit(at, "its best values have no derivation");
    const atoms = arrows((yield* best.lap(cycle.nodes)).map((atom) => printAbridged(state.terms, atom)));
    state.refute(at, `a ${network.isMin ? "#min" : "#max"} ${cycle.fault} around the cycle ${atoms}`);
    return "settled";
  }

  #startExtrema(): { network: Network; best: BestValues; support: BestValueDeriver } {
    const network = new Network(this.graph, this.#variants, this.#recursion.complete);
    const best = new BestValues(network);
    return { network, best, support: new BestValueDeriver(network, best) };
  }
}
