/** Bounds the values that the variables of a body can take, from bounds on the columns that it reads. */
import type { Compound, Term } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import { mirrorRelation, type TermStore } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { type Clause, type Goal, goalTerms, isPositiveAtom, type SetDefinition, variableNames } from "../clause.ts";
import { mayAssign } from "../join/order.ts";
import { textOf, weighsTuples } from "./goals.ts";
import {
  ANYTHING,
  integers,
  intersection,
  LARGEST,
  magnitude,
  mayFail,
  negation,
  NO_INTEGER,
  NOTHING,
  type Range,
  rangeOfValue,
  resultOf,
  union,
} from "./ranges.ts";

/** The term store has no room for this many atoms. No set is taken to have more tuples either. */
export const MOST_ATOMS = 2 ** 28;

export interface ColumnRanges {
  readonly terms: TermStore;
  columnsOf(atom: Compound): readonly Range[];
}

export class Bindings {
  readonly #ranges = new Map<string, Range>();
  /** The variables whose ranges are final. */
  readonly #fixed = new Set<string>();
  /** What the comparisons say about terms, by the text of each. */
  readonly #limits = new Map<string, Range>();

  /**
   * With `isComplete`, the bounds are for solutions of the whole body. Otherwise they hold at any point of any order
   * of the goals, where a variable may have been bound by one goal and not yet been tested by the others.
   */
  constructor(
    readonly columns: ColumnRanges,
    readonly goals: readonly Goal[],
    readonly isComplete: boolean,
    given: ReadonlyMap<string, Range> = new Map(),
  ) {
    /** Following more equations and assignments than this would take too long, so their variables get any value. */
    const MOST_LINKS = 24;
    const addColumn = (name: string, range: Range): void => {
      if (given.has(name)) return;
      const known = this.#ranges.get(name);
      this.#ranges.set(name, known === undefined ? range : (isComplete ? intersection : union)(known, range));
      if (isComplete) this.#fixed.add(name);
    };
    for (const [name, range] of given) {
      this.#ranges.set(name, range);
      this.#fixed.add(name);
    }
    for (const { atom } of goals.filter(isPositiveAtom)) {
      const ranges = columns.columnsOf(atom);
      atom.args.forEach((term, i) => {
        for (const name of variableNames([term])) addColumn(name, term.kind === "variable" ? ranges[i] : ANYTHING);
      });
    }
    const links = goals.filter(mayBind);
    if (links.length > MOST_LINKS) {
      for (const name of variableNames(links.flatMap(goalTerms))) this.#widen(name, ANYTHING);
      return;
    }
    // A value passes through each link at most once, so as many rounds as there are links find all values.
    const followLinks = () => links.forEach(() => links.forEach((goal) => this.#follow(goal)));
    followLinks();
    if (!isComplete || !this.#findLimits()) return;
    for (const name of this.#ranges.keys()) if (!this.#fixed.has(name)) this.#ranges.delete(name);
    followLinks();
  }

  rangeOf(term: Term): Range {
    const range = this.#unlimited(term);
    return intersection(range, (this.#limits.size > 0 && this.#limits.get(textOf(term))) || ANYTHING);
  }

  /** Whether computing a term can give a note or an error. */
  mayFail(term: Term): boolean {
    if (term.kind === "variable" || term.kind === "constant") return false;
    if (term.kind === "call" || term.args.some((part) => this.mayFail(part))) return true;
    if (term.kind !== "unary" && term.kind !== "binary") return false;
    const [a, b = integers(0, 0)] = term.args.map((part) => this.rangeOf(part));
    return mayFail(term.operator, a, b);
  }

  /** The same for any goal of the body, or of the conditions in its aggregates. */
  get goalsMayFail(): boolean {
    return this.goals.some((goal) =>
      goal.kind === "aggregate"
        ? goal.set.elements.some((element) => this.#inside(goal.set, element, false).goalsMayFail)
        : goalTerms(goal).some((term) => this.mayFail(term))
    );
  }

  /** The same for making and weighing the tuples of a set. */
  tuplesMayFail(set: SetDefinition): boolean {
    const tupleMayFail = (element: Clause) =>
      element.head.kind === "tuple" && this.#inside(set, element, true).mayFail(element.head.tuple);
    if (set.function === SetFunction.Avg || set.elements.some(tupleMayFail)) return true;
    if (!weighsTuples(set)) return false;
    if (set.elements.some(({ head }) => head.kind === "tuple" && head.tuple.args.length === 0)) return true;
    const weights = this.#weightsOf(set);
    return set.function === SetFunction.Sum && (weights.hasOthers || magnitude(weights) * MOST_ATOMS > LARGEST);
  }

  #inside({ key }: SetDefinition, { goals }: Clause, isComplete: boolean): Bindings {
    const given = new Map(variableNames([key]).map((name) => [name, this.#ranges.get(name) ?? NOTHING]));
    return new Bindings(this.columns, goals.slice(1), isComplete, given);
  }

  #weightsOf(set: SetDefinition): Range {
    return set.elements.map((element) => {
      const weight = element.head.kind === "tuple" ? element.head.tuple.args[0] : undefined;
      return weight ? this.#inside(set, element, true).rangeOf(weight) : NOTHING;
    }).reduce(union, NOTHING);
  }

  #valuesOf(set: SetDefinition): Range {
    if (set.function === SetFunction.Count) return integers(0, MOST_ATOMS);
    const weights = this.#weightsOf(set);
    if (set.function !== SetFunction.Sum) return union(weights, NO_INTEGER);
    return intersection(resultOf("*", union(weights, integers(0, 0)), integers(0, MOST_ATOMS)), ANYTHING);
  }

  #unlimited(term: Term): Range {
    if (term.kind === "constant") return rangeOfValue(this.columns.terms, term.id);
    if (term.kind === "variable") return this.#ranges.get(term.name) ?? NOTHING;
    if (term.kind !== "unary" && term.kind !== "binary") return term.kind === "compound" ? NO_INTEGER : ANYTHING;
    const [a, b = a] = term.args.map((part) => this.rangeOf(part));
    return term.kind === "unary" && term.operator === "-" ? negation(a) : resultOf(term.operator, a, b);
  }

  #follow(goal: Goal): void {
    if (goal.kind === "member") this.#match(goal.target, this.rangeOf(goal.source));
    if (goal.kind === "aggregate") this.#match(goal.guards[0].term, this.#valuesOf(goal.set));
    if (goal.kind !== "compare") return;
    const [left, right] = [this.rangeOf(goal.left), this.rangeOf(goal.right)];
    this.#match(goal.left, right);
    this.#match(goal.right, left);
  }

  /** Adds the values that the variables of a term get when a join solves it for one of `values`. */
  #match(term: Term, values: Range): void {
    if (term.kind === "variable") this.#widen(term.name, values);
    else if (term.kind === "compound") variableNames([term]).forEach((name) => this.#widen(name, ANYTHING));
    else if (term.kind === "unary" && term.operator === "-") this.#match(term.args[0], negation(values));
    else if (term.kind === "binary" && (term.operator === "+" || term.operator === "-")) {
      const [left, right] = term.args.map((part) => this.rangeOf(part));
      const isSum = term.operator === "+";
      this.#match(term.args[0], resultOf(isSum ? "-" : "+", values, right));
      this.#match(term.args[1], isSum ? resultOf("-", values, left) : resultOf("-", left, values));
    } else if (term.kind === "binary" && term.operator === "*" && term.args.some(({ kind }) => kind === "constant")) {
      for (const factor of term.args) this.#match(factor, resultOf("/", values, integers(-1, 1)));
    }
  }

  #widen(name: string, range: Range): void {
    if (!this.#fixed.has(name)) this.#ranges.set(name, union(this.#ranges.get(name) ?? NOTHING, range));
  }

  /** Records the comparisons with integers, and returns whether there are any. */
  #findLimits(): boolean {
    const limit = (term: Term, relation: Relation.Type, other: Term): void => {
      const { low, high, hasOthers } = this.rangeOf(other);
      if (hasOthers || term.kind === "constant" || relation === Relation.Equal) return;
      const gap = relation & Relation.Equal ? 0 : 1;
      const least = relation & Relation.Less ? -LARGEST : low + gap;
      const range = { low: least, high: relation & Relation.Greater ? LARGEST : high - gap, hasOthers: true };
      this.#limits.set(textOf(term), intersection(range, this.#limits.get(textOf(term)) ?? ANYTHING));
    };
    for (const goal of this.goals) {
      if (goal.kind !== "compare") continue;
      limit(goal.left, goal.relation, goal.right);
      limit(goal.right, mirrorRelation(goal.relation), goal.left);
    }
    return this.#limits.size > 0;
  }
}

/** Whether a goal that is no atom can bind a variable. */
function mayBind(goal: Goal): boolean {
  if (goal.kind === "compare") return goal.relation === Relation.Equal;
  return goal.kind === "aggregate" ? mayAssign(goal) : goal.kind === "member";
}
