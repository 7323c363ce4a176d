/** One variant of a clause on a cycle, as a function from what its cyclic inputs hold to what it derives. */
import { append, occursOnce } from "../../base/mod.ts";
import { type Compound, type Term, variable } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import { FUNCTION_NAMES, isExtremum } from "../../table/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import {
  type AtomGoal,
  compare,
  type CompareGoal,
  functorOf,
  type Goal,
  goalTerms,
  headTerms,
  type SetDefinition,
  variableNames,
} from "../clause.ts";
import { type Frame, TermBuilder } from "../join/frame.ts";
import type { Check, Join } from "../join/join.ts";
import { type Bound, mayAssign } from "../join/order.ts";
import { Planner, type Surroundings } from "../join/plan.ts";
import { follow, type Path } from "../join/relation.ts";
import type { Input, ValueFlow } from "./flow.ts";
import { ERRATIC, type Trend, Trends, Unfit } from "./trends.ts";
import type { Variant } from "./variants.ts";
import type { BodyLiterals } from "../literal.ts";

/** What the steps of one recursion share. */
export interface NetworkStepContext {
  readonly flow: ValueFlow;
  readonly surroundings: Surroundings;
  /** For each predicate, the positions of its values. An atom is ranked by the first of these positions that it has. */
  readonly ranks: ReadonlyMap<number, readonly Path[]>;
  /** The tests that choose between two clauses which are monotone together. */
  readonly caseSplits: ReadonlySet<Goal>;
  /**
   * Whether the best values are still being computed. A failed check of monotonicity then throws, and otherwise just
   * rejects the solution.
   */
  readonly isProving: boolean;
  /** Receives each solution, which the step's fields describe. */
  readonly onSolution: (step: NetworkStep) => void;
}

export class NetworkStep {
  readonly join: Join;
  readonly frame: Frame;
  readonly keySlots: Int32Array;
  /**
   * For each input that the step reads: the offset of its node in a record, and the frame slot for its atom or value.
   */
  readonly inputOffsets: number[];
  readonly inputSlots: number[];
  /** Builds the atom or the tuple. */
  readonly result: TermBuilder;
  /** Has a bit for each input whose every improvement improves the result by at least as much. */
  readonly strict: number;
  /**
   * Whether the step stays monotone however far its inputs improve, and its result is an integer or one of the inputs.
   */
  readonly isPlain: boolean;
  readonly #body: BodyLiterals;
  readonly #isChoice: boolean;
  #trends!: Trends;
  readonly #equations = new Map<Goal, Input>();

  /** Throws `Unfit` unless the variant is monotone. */
  constructor(readonly context: NetworkStepContext, readonly variant: Variant, readonly isMin: boolean) {
    const { layout: { clause, inputs, inputsAt, keys } } = variant;
    const { head, at } = clause;
    const result = head.kind === "tuple" ? head.tuple : head.atoms[0];
    if (head.kind !== "tuple" && (head.atoms.length > 1 || (head.kind !== "rule" && head.kind !== "choice"))) {
      throw new Unfit(at, "this head has a disjunction or a directive");
    }
    const read = this.#inputsToRead();
    const holders = read.map((_, i) => variable(at, `#input${i}`));
    const goals = this.#goals(read, holders);
    const planner = new Planner(context.surroundings, { at, head, goals }, {
      given: [...keys, ...holders],
      guard: (goal, bound, frame) => this.#guard(goal, bound, frame),
    });
    this.frame = planner.frame;
    this.#body = planner.body;
    this.#isChoice = head.kind === "choice";
    this.keySlots = Int32Array.from(keys, (key) => this.frame.slot(key));
    this.inputOffsets = read.map((input) => inputsAt + inputs.indexOf(input));
    this.inputSlots = holders.map((holder) => this.frame.slot(holder));
    this.result = new TermBuilder(this.frame, result);

    const trends = this.#trendsAt(new Set(variableNames([...keys, ...goals.flatMap(goalTerms)])), this.frame);
    const rank = head.kind === "tuple" ? result.args[0] : this.#rankOf(result)?.part;
    for (const part of headTerms(head).flatMap((term) => (term as Compound).args)) trends.of(part);
    const trend = rank && trends.of(rank);
    if (trend && !(trend.direction >= 0)) throw trends.unfit(rank, "a better value can give a worse one here");
    this.strict = trend?.strict ?? 0;
    this.isPlain = read.length === 0 || ((trend?.isPlain ?? true) && !trends.restrictsRange);
    const checks = trends.takeChecks();
    this.join = planner.keptJoin(() => {
      for (let i = 0; i < checks.length; i++) if (!checks[i]()) return;
      if (this.result.evaluate()) context.onSolution(this);
    });
  }

  /** Whether the current solution holds only under some choice. */
  get isOpen(): boolean {
    return this.#isChoice || this.#body.gather() > 0;
  }

  /**
   * Returns the cyclic inputs, with the witnesses last. It leaves out the extra guards on a set whose value is
   * assigned.
   */
  #inputsToRead(): Input[] {
    const { cyclic, layout: { witnesses } } = this.variant;
    const read: Input[] = [];
    for (const input of cyclic) {
      if (input.sign !== Sign.Positive) throw new Unfit(input.atom.at, 'the cycle runs through "not"');
      if (input.kind === "atom" || mayAssign(input)) read.push(input);
      else if (!cyclic.some((other) => other.kind === "aggregate" && other.set === input.set && mayAssign(other))) {
        throw new Unfit(input.atom.at, "this aggregate on the cycle assigns nothing");
      }
    }
    const isWitness = (input: Input) => witnesses.some(({ goal }) => goal === input);
    return [...read.filter((input) => !isWitness(input)), ...read.filter(isWitness)];
  }

  /**
   * Makes the step's goals. Each input that is read becomes an equation with the variable that holds it, and each extra
   * guard becomes a comparison.
   */
  #goals(read: readonly Input[], holders: readonly Term[]): Goal[] {
    const { cyclic, goals } = this.variant;
    const equations = read.map((input, i) => {
      const equation = compare(Relation.Equal, input.kind === "atom" ? input.atom : input.guards[0].term, holders[i]);
      this.#equations.set(equation, input);
      return equation;
    });
    const guards = cyclic.flatMap((input) => {
      if (input.kind === "atom" || read.includes(input)) return [];
      const assignment = read.find((other) => other.kind === "aggregate" && other.set === input.set)!;
      return input.guards.map(({ relation, term }) => compare(relation, assignment.atom.args[1], term));
    });
    return [...equations, ...guards, ...goals.filter((goal) => !cyclic.includes(goal as Input))];
  }

  #trendsAt(bound: Bound, frame: Frame): Trends {
    this.#trends ??= new Trends(frame, this.isMin, this.context);
    this.#trends.moveTo(bound);
    return this.#trends;
  }

  #guard(goal: Goal, bound: Bound, frame: Frame): Check[] {
    const { cyclic, layout: { witnesses } } = this.variant;
    const trends = this.#trendsAt(bound, frame);
    const input = this.#equations.get(goal);
    if (witnesses.some((witness) => witness.goal === (input ?? goal) && cyclic.includes(witness.aggregate))) return [];
    const index = [...this.#equations.keys()].indexOf(goal);
    const rising = { direction: 1, strict: 1 << index, isPlain: true };
    if (this.context.caseSplits.has(goal)) trends.admit(goalTerms(goal));
    else if (input === undefined) trends.analyse(goal);
    else if (input.kind === "aggregate") trends.match(input.guards[0].term, rising);
    else this.#matchAtom(goal as CompareGoal, input, rising);
    return trends.takeChecks();
  }

  #matchAtom(equation: CompareGoal, { atom }: AtomGoal, rising: Trend): void {
    const { positions, terms } = this.context.flow;
    const trends = this.#trends;
    const rank = this.#rankOf(atom);
    for (const { part } of positions.valuesOf(atom)) trends.match(part, part === rank?.part ? rising : ERRATIC);
    if (rank?.part.kind !== "compound") return;
    const holder = trends.frame.evaluator(equation.right);
    trends.requireMatch(equation, () => follow(terms.words, holder(), rank.path));
  }

  /** The part of an atom by which it is better or worse, if it has values. */
  #rankOf(atom: Compound): { part: Term; path: Path } | undefined {
    const { flow: { positions, terms }, ranks } = this.context;
    const values = positions.valuesOf(atom);
    const paths = ranks.get(functorOf(terms, atom)) ?? [];
    return paths.flatMap((wanted) => values.filter(({ path }) => String(path) === String(wanted)))[0];
  }
}

/**
 * Lists the value positions of each predicate, with those that the recursion reads first. It may compute with one
 * position of each atom, and only copy the others.
 */
export function findRanks({ clauses, positions }: ValueFlow): Map<number, Path[]> {
  const read: Path[] = [];
  const unread: Path[] = [];
  for (const { clause, lookUps } of clauses.toReversed()) {
    const names = variableNames([...headTerms(clause.head), ...clause.goals.flatMap(goalTerms)]);
    for (const input of lookUps.keys()) {
      for (const { part, path } of positions.valuesOf(input.atom)) {
        const isRead = part.kind !== "variable" || !occursOnce(names, part.name);
        (isRead ? read : unread).push(path);
      }
    }
  }
  const ranks = new Map<number, Path[]>();
  // A path starts with the functor of its predicate.
  for (const path of new Map([...read, ...unread].map((path) => [String(path), path])).values()) {
    append(ranks, path[0], path);
  }
  return ranks;
}

/** Whether a set is a minimum. Throws `Unfit` if it is no extremum. */
export function isMinimum({ function: setFunction, key }: SetDefinition): boolean {
  if (isExtremum(setFunction)) return setFunction === SetFunction.Min;
  const name = setFunction === SetFunction.All ? "conditional literal" : `#${FUNCTION_NAMES[setFunction]}`;
  throw new Unfit(key.at, `this ${name} is neither a #min nor a #max`);
}
