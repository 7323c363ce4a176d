/**
 * Decides whether a recursion can be factored for keys at some positions, which are called bound. The others are free.
 *
 * A recursive atom is a _tail_ if it hands its free arguments to the head untouched, as `p(Y,Z)` does in
 * `p(X,Z) :- e(X,Y), p(Y,Z)` with the first position bound. Every answer for `Y` is then one for `X`. It is a _front_
 * if it has the head's bound arguments and the rule does not look at them, as `p(X,Y)` in `p(X,Z) :- p(X,Y), e(Y,Z)`.
 * The rule then works on the answers for any key alike. Each rule may have fronts, and one tail.
 */
import type { Compound, Term } from "../../syntax/tree.ts";
import { type AtomGoal, type Clause, type Goal, isPositiveAtom, namesInGoals, variableNames } from "../clause.ts";
import { isBound } from "../join/order.ts";
import { extensionsOf } from "./closures.ts";
import { argumentsAt, headOf, mentions, runnable } from "./goals.ts";
import { finiteKeys } from "./magic.ts";
import { counterAt, type SoleRule, sumAt, type Total } from "./totals.ts";

export interface LinearRule {
  readonly clause: Clause;
  readonly fronts: readonly AtomGoal[];
  readonly tail?: Compound;
  /** The goals that lead from the head's key, or from the answers of the fronts, to the tail's key. */
  readonly steps: readonly Goal[];
  /** Tests of the free arguments that are the same at each step, and so need to be made only once, on the answer. */
  readonly filters: readonly Goal[];
  readonly total?: Total;
}

export interface Linearity {
  readonly bound: readonly number[];
  /** Free positions that stay the same all the way and that the steps bind, such as the label of a path's edges. */
  readonly carried: readonly number[];
  /** The rules without a recursive atom. */
  readonly exits: readonly Clause[];
  readonly rules: readonly LinearRule[];
}

export class Recursion {
  /** The positions at which each recursive atom has the same variable as the head of its rule. */
  readonly stable: readonly number[];
  readonly #recursive: readonly Clause[];
  readonly #exits: readonly Clause[];
  readonly #isMutual: boolean;
  readonly #hasOneArity: boolean;

  /** `isNatural` says whether a term of a rule is always an integer of 0 or more. */
  constructor(
    readonly clauses: readonly Clause[],
    readonly isRecursive: (goal: Goal) => goal is AtomGoal,
    readonly isNatural: (index: number, term: Term) => boolean,
  ) {
    this.#recursive = clauses.filter(({ goals }) => goals.some(isRecursive));
    this.#exits = clauses.filter(({ goals }) => !goals.some(isRecursive));
    const heads = clauses.map(headOf);
    this.#isMutual = heads.some(({ name, negated }) => name !== heads[0].name || negated !== heads[0].negated);
    this.#hasOneArity = heads.every(({ args }) => args.length === heads[0].args.length);
    this.stable = [...heads[0].args.keys()].filter((position) =>
      heads.every(({ args }) => position < args.length) &&
      this.#recursive.every((clause) =>
        clause.goals.filter(isRecursive).every(({ atom }) => agree(headOf(clause), atom, position))
      )
    );
  }

  linearity(bound: readonly number[]): Linearity | undefined {
    if (!this.#hasOneArity) return undefined;
    const carried = this.stable.filter((position) =>
      !bound.includes(position) && this.#recursive.every((clause) => this.#stepsBind(clause, position))
    );
    const classified = this.#recursive.map((clause) => this.#classify(clause, bound, carried));
    if (classified.includes(undefined)) return undefined;
    return { bound, carried, exits: this.#exits, rules: classified.flatMap((rules) => rules!) };
  }

  /** Whether the variable at a position stands in an atom beside one that changes from step to step. */
  #stepsBind(clause: Clause, position: number): boolean {
    const [name] = variableNames([headOf(clause).args[position]]);
    const unchanging = variableNames(argumentsAt(headOf(clause), this.stable));
    const recursive = clause.goals.filter(this.isRecursive);
    const binders = recursive.length > 1 ? recursive : clause.goals.filter((goal) => !this.isRecursive(goal));
    return binders.filter(isPositiveAtom).map(({ atom }) => variableNames([atom]))
      .some((names) => names.includes(name) && names.some((other) => !unchanging.includes(other)));
  }

  /** The linear rules that stand for a recursive one, or nothing if it is not linear. */
  #classify(clause: Clause, bound: readonly number[], carried: readonly number[]): LinearRule[] | undefined {
    const head = headOf(clause);
    const recursive = clause.goals.filter(this.isRecursive);
    const others = clause.goals.filter((goal) => !this.isRecursive(goal));
    const moving = bound.filter((position) => !this.stable.includes(position));
    // With several predicates, a front could be an answer of another predicate than the one that is asked.
    const fronts = recursive.filter(({ atom }) => !this.#isMutual && moving.every((it) => agree(head, atom, it)));
    const [tail, secondTail] = recursive.filter((goal) => !fronts.includes(goal)).map(({ atom }) => atom);
    if (secondTail) return undefined;
    const free = [...head.args.keys()].filter((position) => !bound.includes(position) && !carried.includes(position));
    const isPath = tail && this.#recursive.length === 1 && moving.length === 1 && free.length === 1;
    const ends = { from: moving[0], to: free[0] };
    const extensions = isPath && extensionsOf({ clause, fronts, tail, others }, this.#exits, ends);
    if (extensions) return extensions.map(withFirstGoalAsFront);
    const changed = tail ? free.filter((position) => !agree(head, tail, position)) : [];
    const total = changed.length === 1 ? this.#total({ clause, fronts, tail, others }, changed[0]) : undefined;
    if (changed.length > (total ? 1 : 0)) return undefined;
    const passed = tail ? free.filter((position) => !changed.includes(position)) : [];
    const rest = others.filter((goal) => !total?.goals.includes(goal));
    const mayFilter = fronts.length === 0 && this.#recursive.length === 1;
    const filters = mayFilter ? this.#filters(head, rest, bound, passed) : [];
    const steps = rest.filter((goal) => !filters.includes(goal));

    // An untouched variable occurs once in the head, once in each atom that shares it, and nowhere else.
    const occurrences = [...variableNames([head]), ...namesInGoals([...recursive, ...steps])];
    const isUntouched = (position: number, atomCount: number) =>
      occurrences.filter((name) => name === variableNames([head.args[position]])[0]).length === 1 + atomCount;
    if (fronts.length > 0 && !moving.every((position) => isUntouched(position, fronts.length))) return undefined;
    if (!passed.every((position) => isUntouched(position, 1))) return undefined;
    if (tail) {
      const asked = fronts.length > 0 ? [] : argumentsAt(head, bound).filter(({ kind }) => kind === "variable");
      const { goals, bound: known } = runnable([...fronts, ...steps], variableNames(asked));
      const isFinite = finiteKeys(asked, goals);
      const isSafe = goals.length === fronts.length + steps.length &&
        (total?.inputs ?? []).every((term) => isBound(term, known));
      if (!isSafe || !argumentsAt(tail, [...bound, ...carried]).every(isFinite)) return undefined;
    }
    return [{ clause, fronts, tail, steps, filters, total }];
  }

  #total(rule: SoleRule, position: number): Total | undefined {
    if (this.#recursive.length > 1) return undefined;
    const isNatural = (term: Term) => this.isNatural(this.clauses.indexOf(rule.clause), term);
    return counterAt(rule, position, this.#exits) ?? sumAt(rule, position, isNatural);
  }

  /** The goals that test only answers and stable keys. If any other goal looks at an answer, there are none. */
  #filters(head: Compound, goals: readonly Goal[], bound: readonly number[], passed: readonly number[]): Goal[] {
    const answers = variableNames(argumentsAt(head, passed));
    const unchanging = [
      ...answers,
      ...variableNames(argumentsAt(head, bound.filter((it) => this.stable.includes(it)))),
    ];
    const tests = goals.filter((goal) => mentions(goal, answers));
    const isInvariant = (goal: Goal) =>
      (goal.kind === "atom" || goal.kind === "compare") && namesInGoals([goal]).every((it) => unchanging.includes(it));
    return tests.every(isInvariant) ? tests : [];
  }
}

function withFirstGoalAsFront(clause: Clause): LinearRule {
  const [front, ...steps] = clause.goals;
  return { clause, fronts: [front as AtomGoal], steps, filters: [] };
}

/** Whether two atoms have the same variable at a position. */
function agree(head: Compound, atom: Compound, position: number): boolean {
  const [a, b] = [head.args[position], atom.args[position]];
  return a?.kind === "variable" && b?.kind === "variable" && a.name === b.name;
}
