/**
 * Proves that a clause can give neither a note nor an error, so that its instances may be skipped. The proof rests on
 * a range of values for each column of each predicate, which is computed from the facts and the rules.
 */
import { cached, range, type Task } from "../../base/mod.ts";
import { argumentsOf, type Compound, type Term } from "../../syntax/tree.ts";
import { isExtremum } from "../../table/mod.ts";
import type { TermStore } from "../../term/mod.ts";
import {
  type AggregateGoal,
  atomGoalsOf,
  type Clause,
  goalTerms,
  headAtoms,
  headTerms,
  isPositiveAtom,
  namesInGoals,
  variableNames,
} from "../clause.ts";
import { Bindings, type ColumnRanges, MOST_ATOMS } from "./bindings.ts";
import { weighsTuples } from "./goals.ts";
import { ANYTHING, isSame, LARGEST, NOTHING, type Range, rangeOfValue, union } from "./ranges.ts";
import type { Strata, Stratum } from "./strata.ts";

/**
 * A recursion that adds at most `SMALL_STEP` to a column needs a new atom for each addition. So memory runs out before
 * the column has grown by `FAR`, and it cannot overflow.
 */
const SMALL_STEP = 2 ** 21;
const FAR = SMALL_STEP * MOST_ATOMS;

type Columns = Map<number, readonly Range[]>;

export class Faults implements ColumnRanges {
  readonly terms: TermStore;
  readonly #ofFacts: Columns = new Map();
  readonly #columns: Columns = new Map();
  /** The clauses that can fail. */
  readonly inClause: Set<Clause> = new Set();
  /** Those of them that can fail on bindings which a later goal would rule out, and so in only some orders. */
  readonly inBody: Set<Clause> = new Set();

  constructor(readonly strata: Strata) {
    this.terms = strata.program.terms;
  }

  *find(): Task<void> {
    const suspects = this.strata.program.clauses.filter(computes);
    if (suspects.length === 0) return;
    yield* this.#boundColumns(suspects);
    for (const clause of suspects) {
      const [partial, solutions] = [false, true].map((isComplete) => new Bindings(this, clause.goals, isComplete));
      const aggregates = clause.goals.filter((goal) => goal.kind === "aggregate");
      const tuplesMayFail = aggregates.some(({ set }) => partial.tuplesMayFail(set));
      // With numbers, a set that depends on choices may be filled with tuples that no answer set has.
      const isExact = headAtoms(clause).some((atom) => this.strata.ofAtom(atom)?.isExact);
      const bodyMayFail = partial.goalsMayFail || (tuplesMayFail && !(isExact && comesLast(aggregates)));
      if (bodyMayFail) this.inBody.add(clause);
      if (bodyMayFail || tuplesMayFail || headTerms(clause.head).some((term) => solutions.mayFail(term))) {
        this.inClause.add(clause);
      }
      if (this.strata.program.budget.tick(clause.goals.length)) yield;
    }
  }

  /**
   * The strata that decide whether a body meets the bindings on which it fails. The order of its join depends on the
   * sizes of all that it reads. And a join skips the other instances of a head that is a fact, so it then also matters
   * in which order the atoms were derived.
   */
  sensitiveInputs(): Stratum[] {
    const { strata } = this;
    const ordered = new Set<number>();
    const addInputs = ({ goals }: Clause) =>
      goals.filter(isPositiveAtom).forEach(({ atom }) => ordered.add(strata.functorOf(atom)));
    [...this.inBody].filter(maySkipInstances).forEach(addInputs);
    for (const functor of ordered) strata.writers.get(functor)?.forEach(addInputs);
    return [...this.inBody].flatMap((clause) => strata.readBy(clause))
      .concat([...ordered].flatMap((functor) => strata.of(functor) ?? []));
  }

  /** Whether a term is an integer of 0 or more in each instance of a clause that has arithmetic. */
  isNatural({ goals }: Clause, term: Term): boolean {
    const { low, hasOthers } = new Bindings(this, goals, true).rangeOf(term);
    return low >= 0 && !hasOthers;
  }

  columnsOf(atom: Compound): readonly Range[] {
    return this.#in(this.#columns, this.strata.functorOf(atom));
  }

  #in(columns: Columns, functor: number): readonly Range[] {
    const empty = () => range(0, this.terms.functorArity(functor)).map(() => NOTHING);
    return columns.get(functor) ?? cached(this.#ofFacts, functor, empty);
  }

  /** Bounds the columns of all predicates on which some clauses depend. */
  *#boundColumns(clauses: readonly Clause[]): Task<void> {
    const { terms, strata, strata: { program: { facts, budget } } } = this;
    const needed = new Set<number>();
    const need = (clause: Clause) => atomGoalsOf(clause).forEach(({ atom }) => needed.add(strata.functorOf(atom)));
    clauses.forEach(need);
    for (const functor of needed) strata.writers.get(functor)?.forEach(need);
    yield* budget.each(facts.atoms.length, (index) => {
      const fact = facts.atoms.items[index];
      const functor = terms.functorOf(fact);
      if (!needed.has(functor)) return;
      const columns = this.#in(this.#ofFacts, functor) as Range[];
      for (let i = 0; i < columns.length; i++) {
        columns[i] = union(columns[i], rangeOfValue(terms, terms.argument(fact, i)));
      }
    });
    for (const predicates of strata.components) if (needed.has(predicates[0])) yield* this.#settle(predicates);
  }

  /** Applies the rules of a component until its ranges stay as they are. */
  *#settle(predicates: readonly number[]): Task<void> {
    /** After this many rounds, an end that still moves is moved far out at once. */
    const EXACT_ROUNDS = 3;
    /** A long cycle of predicates would need a round for each. Its columns get any value instead. */
    const MOST_ROUNDS = 30;
    const update = (change: (known: Range, column: number, functor: number) => Range): boolean =>
      predicates.filter((functor) => {
        const known = this.#in(this.#columns, functor);
        const changed = known.map((range, column) => change(range, column, functor));
        this.#columns.set(functor, changed);
        return changed.some((range, column) => !isSame(range, known[column]));
      }).length > 0;
    for (let round = 0;; round++) {
      if (round > MOST_ROUNDS) return void update(() => ANYTHING);
      const found = yield* this.#applyRules(predicates);
      const combine = round < EXACT_ROUNDS ? union : widened;
      if (update((known, column, functor) => combine(known, found.get(functor)![column]))) continue;
      if (round <= EXACT_ROUNDS) return;
      break;
    }
    const beyond = (end: number) => end >= FAR ? Math.min(LARGEST, end + FAR) : end;
    update(({ low, high, hasOthers }) => ({ low: -beyond(-low), high: beyond(high), hasOthers }));
    // One more round brings back the ends that the comparisons in the rules bound.
    const narrowed = yield* this.#applyRules(predicates);
    update((_, column, functor) => narrowed.get(functor)![column]);
  }

  /** The ranges of the facts of some predicates, and of all that their rules derive from the present ranges. */
  *#applyRules(predicates: readonly number[]): Task<Columns> {
    const { strata } = this;
    const found: Columns = new Map();
    for (const functor of predicates) {
      let columns = this.#in(this.#ofFacts, functor);
      for (const clause of new Set(strata.writers.get(functor))) {
        const solutions = new Bindings(this, clause.goals, true);
        for (const atom of headAtoms(clause)) {
          if (strata.functorOf(atom) !== functor) continue;
          columns = columns.map((known, i) => union(known, solutions.rangeOf(atom.args[i])));
        }
        if (strata.program.budget.tick(1 + clause.goals.length)) yield;
      }
      found.set(functor, columns);
    }
    return found;
  }
}

/**
 * Whether the only aggregate of a body assigns a sum or an average. A join does that after all goals that do not need
 * the value, so it fills the same sets in any order.
 */
function comesLast([first, second]: readonly AggregateGoal[]): boolean {
  return second === undefined && first.mustAssign === true && !isExtremum(first.set.function);
}

function maySkipInstances({ head, goals }: Clause): boolean {
  const inHead = variableNames(headTerms(head));
  return head.kind === "rule" && head.atoms.length > 0 &&
    goals.filter(isPositiveAtom).some((goal) => namesInGoals([goal]).some((name) => !inHead.includes(name)));
}

/** Moves each end that has grown to `FAR`, and from there to the largest integer unless it grows by small steps. */
function widened(known: Range, found: Range): Range {
  if (known.low > known.high) return union(known, found);
  const end = (old: number, next: number) => next <= old ? old : next <= FAR + SMALL_STEP && old <= FAR ? FAR : LARGEST;
  const hasOthers = known.hasOthers || found.hasOthers;
  return { low: -end(-known.low, -found.low), high: end(known.high, found.high), hasOthers };
}

/** Whether a clause has an operation, a call, or an aggregate that weighs its tuples. No other clause can fail. */
function computes({ head, goals }: Clause): boolean {
  const operates = (term: Term): boolean =>
    term.kind === "compound" ? argumentsOf(term).some(operates) : "args" in term;
  return [...headTerms(head), ...goals.flatMap(goalTerms)].some(operates) ||
    goals.some((goal) => goal.kind === "aggregate" && (weighsTuples(goal.set) || goal.set.elements.some(computes)));
}
