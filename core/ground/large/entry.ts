/**
 * The plug-in for rules whose instances would outnumber their atoms by far. Every run loads this file, which only picks
 * out the rules that may be so large. shorten.ts takes a closer look at those.
 */
import type { Task } from "../../base/mod.ts";
import type { Runnable } from "../aggregate/aggregator.ts";
import {
  type AtomGoal,
  type Clause,
  functorOf,
  type Goal,
  headTerms,
  isConstraint,
  isPositiveAtom,
  namesInGoals,
  variableNames,
} from "../clause.ts";
import { fanOut } from "../join/fan_out.ts";
import { Instantiator } from "../join/instantiator.ts";
import { type Bound, orderGoals } from "../join/order.ts";
import type { AtomRelation } from "../join/relation.ts";
import type { Shortener } from "../schedule.ts";
import { hasForbiddenHead } from "./forbidden.ts";
import type { LargeRule } from "./shorten.ts";
import { DEFAULT_LARGE_TUNING, LARGE_TUNING, type LargeTuning } from "./tuning.ts";

/** The options that this plug-in reads. */
export interface LargeOptions {
  readonly constraints?: "auto" | "lazy" | "ground";
  /** Whether the table may be stored, and must then do without the propagator. */
  readonly isStored?: boolean;
  readonly kernel?: WebAssembly.Module;
  readonly [LARGE_TUNING]?: Partial<LargeTuning>;
}

/** A longer body is most likely generated, and the search for steps would take long. */
const MOST_GOALS = 40;
/** A recursive rule is looked at again whenever the combinations of its atoms have grown by this factor. */
const GROWTH = 4;

/** `onShorten` is called whenever a rule is not grounded as it is written. */
export function shortenerFor(options: LargeOptions, onShorten?: () => void): Shortener | undefined {
  const { constraints = "auto", isStored, kernel } = options;
  if (constraints === "ground") return undefined;
  const tuning = { ...DEFAULT_LARGE_TUNING, ...options[LARGE_TUNING] };
  const hasPropagator = !kernel || WebAssembly.Module.exports(kernel).some(({ name }) => name === "addLazyPlan");
  const laziness = isStored || !hasPropagator ? "never" : constraints === "lazy" ? "always" : "ifLarge";
  return (surroundings, written, emitter) => {
    // Relative to a candidate, the ground rules must be the written ones, and they are few anyway.
    const { policies, program, recursion, earlier } = surroundings.state;
    const { continues, goals } = written;
    if (policies.joins.keepsKnownLiterals || continues || goals.length < 2 || goals.length > MOST_GOALS) {
      return undefined;
    }
    // A later step may speak of the atoms that the rule would have made possible.
    const isForbidden = !earlier && recursion.length === 0 && hasForbiddenHead(program, written);
    const clause: Clause = isForbidden ? { ...written, head: { kind: "rule", atoms: [] } } : written;
    if (!mayShrink(clause)) return undefined;
    const plain = new Instantiator(surroundings, written, emitter);
    return new WatchedRule({ surroundings, clause, emitter, tuning, laziness }, plain, onShorten);
  };
}

/** Whether the rule has a comparison or a variable that its head does without. */
function mayShrink({ head, goals }: Clause): boolean {
  const inHead = variableNames(headTerms(head));
  return goals.some(({ kind }) => kind === "compare") || namesInGoals(goals).some((name) => !inHead.includes(name));
}

/** Grounds a rule the plain way, unless it proves large and there is a better one. */
class WatchedRule implements Runnable {
  readonly #rule: LargeRule;
  readonly #relations: readonly AtomRelation[];
  /** How many atoms the first of those had before the rule ran. */
  readonly #firstSize: number;
  readonly #onShorten: (() => void) | undefined;
  #parts: Runnable[];
  #nextPart = 0;
  #isPaused = false;
  /** The rule is looked at again once the sizes of its relations have this product. */
  #dueProduct = 1;
  #review: Task<void> | undefined;

  constructor(rule: LargeRule, plain: Runnable, onShorten?: () => void) {
    this.#rule = rule;
    this.#onShorten = onShorten;
    this.#relations = rule.clause.goals.filter(isPositiveAtom).map((goal) => this.#relationOf(goal));
    this.#parts = [plain];
    this.#firstSize = this.#relations[0]?.rows.length ?? 0;
  }

  run(): boolean {
    if (!this.#isPaused && this.#isDue()) this.#review = this.#shorten();
    this.#isPaused = true;
    if (this.#review?.next().done === false) return false;
    this.#review = undefined;
    for (; this.#nextPart < this.#parts.length; this.#nextPart++) if (!this.#parts[this.#nextPart].run()) return false;
    this.#nextPart = 0;
    this.#isPaused = false;
    return true;
  }

  dropPlans(): void {
    for (const part of this.#parts) part.dropPlans();
  }

  #isDue(): boolean {
    const { clause, tuning, laziness } = this.#rule;
    let product = 1;
    for (const { rows } of this.#relations) product *= rows.length;
    if (product < this.#dueProduct) return false;
    // An element cannot start over, since it would count its tuples again.
    this.#dueProduct = clause.head.kind === "tuple" ? Infinity : GROWTH * product;
    if (laziness === "always" && isConstraint(clause)) return true;
    const least = tuning.leastCost / tuning.ruleCost;
    const hasInterval = clause.goals.some(({ kind }) => kind === "member");
    return (hasInterval || product >= least) && this.#roughSize() >= least;
  }

  /** The most bindings that a join would have at once, if no comparison ruled any out. */
  #roughSize(): number {
    /** What an interval is taken to hold, as its ends may depend on the bindings. */
    const INTERVAL_SIZE = 300;
    const estimate = (goal: Goal, bound: Bound): number => {
      if (goal.kind === "atom") return fanOut(this.#relationOf(goal), goal.atom, bound);
      return goal.kind === "member" ? INTERVAL_SIZE : Infinity;
    };
    const bound = new Set<string>();
    let [size, most] = [1, 1];
    orderGoals(this.#rule.clause.goals, bound, estimate, (goal, enumerates) => {
      if (enumerates) most = Math.max(most, size *= estimate(goal, bound));
    });
    return most;
  }

  #relationOf({ atom }: AtomGoal): AtomRelation {
    const { state } = this.#rule.surroundings;
    return state.relation(functorOf(state.terms, atom));
  }

  /** A recursive rule starts over in its new form. It then repeats the instances so far, which changes nothing. */
  *#shorten(): Task<void> {
    const { shorten } = yield* this.#rule.surroundings.state.budget.waitFor(import("./shorten.ts"));
    const parts = yield* shorten(this.#rule, this.#firstSize);
    if (parts === undefined) return;
    this.#onShorten?.();
    this.dropPlans();
    this.#parts = parts;
    this.#dueProduct = Infinity;
  }
}
