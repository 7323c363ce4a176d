/**
 * Finds the predicates that follow from the facts, and sorts them into strata. Any other predicate is open. Where the
 * rules of an open one give an upper bound on its atoms, that bound is a stratum too, since it can supply keys.
 */
import { append, cached, findComponents, Grouping, mapRow, rowCount, type Task } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { isInternalName, PROJECTION_PREFIX } from "../../table/mod.ts";
import { atomGoalsOf, type Clause, functorOf, type Goal, headAtoms, isPositiveAtom, positiveGoal } from "../clause.ts";
import { isBound } from "../join/order.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import { isArithmetic, rule, runnable } from "./goals.ts";
import { mayOutgrowInputs } from "./growth.ts";

/** Predicates that depend on each other, and only through positive atoms outside aggregates. */
export interface Stratum {
  /** A stratum reads only itself and those of lower rank. */
  readonly rank: number;
  readonly predicates: readonly number[];
  readonly clauses: readonly Clause[];
  readonly inputs: ReadonlySet<Stratum>;
  readonly isRecursive: boolean;
  /** False for the upper bound of an open predicate. */
  readonly isExact: boolean;
  /** Whether it or one of its inputs may take more than linear time. Only such a stratum is worth restricting. */
  readonly isCostly: boolean;
}

export class Strata {
  readonly all: Stratum[] = [];
  /** The predicates that have rules, in sets that depend on each other. Each set comes after those that it reads. */
  readonly components: number[][] = [];
  /** For each predicate, the clauses that have it in their heads. */
  readonly writers: Map<number, Clause[]> = new Map();
  readonly #byPredicate = new Map<number, Stratum>();

  /** With `isEager`, every stratum counts as costly. */
  constructor(readonly program: NormalProgram, readonly isEager: boolean) {}

  *find(): Task<void> {
    const { clauses, budget } = this.program;
    const nodes = new Map<number, number>();
    const reads = new Grouping();
    const nodeOf = (atom: Compound) => cached(nodes, this.functorOf(atom), () => clauses.length + nodes.size);
    yield* budget.each(clauses.length, (index) => {
      for (const { atom } of atomGoalsOf(clauses[index])) reads.add(index, nodeOf(atom));
      for (const atom of headAtoms(clauses[index])) {
        reads.add(nodeOf(atom), index);
        append(this.writers, this.functorOf(atom), clauses[index]);
      }
    });
    const functors = [...nodes.keys()];
    const { members } = yield* findComponents(reads.build(clauses.length + nodes.size), budget);
    yield* budget.each(rowCount(members), (component) => {
      const predicates = mapRow(members, component, (node) => node).filter((node) => node >= clauses.length)
        .map((node) => functors[node - clauses.length]).filter((functor) => this.writers.has(functor));
      if (predicates.length > 0) this.#classify(predicates);
    });
  }

  functorOf(atom: Compound): number {
    return functorOf(this.program.terms, atom);
  }

  /** There is none for a predicate that has only facts, nor for an open one without a bound. */
  of(functor: number): Stratum | undefined {
    return this.#byPredicate.get(functor);
  }

  ofAtom(atom: Compound): Stratum | undefined {
    return this.of(this.functorOf(atom));
  }

  /** The strata that a clause reads. */
  readBy(clause: Clause): Stratum[] {
    return atomGoalsOf(clause).flatMap(({ atom }) => this.ofAtom(atom) ?? []);
  }

  /** Whether the atoms of a predicate, or an upper bound on them, can be computed from the facts. */
  isComputable(atom: Compound): boolean {
    const functor = this.functorOf(atom);
    return this.#byPredicate.has(functor) || !(this.writers.has(functor) || isInternalName(atom.name));
  }

  #classify(predicates: number[]): void {
    this.components.push(predicates);
    const own = new Set(predicates);
    const clauses = predicates.flatMap((functor) => this.writers.get(functor)!);
    if (clauses.every((clause) => this.#isDetermined(clause, own))) return this.#add(predicates, clauses, true);
    for (const functor of predicates) {
      const bounds = this.#upperBound(functor);
      if (bounds) this.#add([functor], bounds, false);
    }
  }

  /** A call counts as open, so that the pass never calls a function of the user's. */
  #isDetermined(clause: Clause, own: ReadonlySet<number>): boolean {
    const atoms = headAtoms(clause);
    const isSettled = (goal: Goal): boolean => {
      if (goal.kind === "aggregate") return goal.set.elements.every(({ goals }) => goals.slice(1).every(isSettled));
      return goal.kind === "atom"
        ? this.ofAtom(goal.atom)?.isExact ?? this.isComputable(goal.atom)
        : isArithmetic(goal);
    };
    return clause.head.kind === "rule" && atoms.length === 1 && isOrdinary(atoms[0].name) &&
      clause.goals.every((goal) => isSettled(goal) || (isPositiveAtom(goal) && own.has(this.functorOf(goal.atom))));
  }

  /** Rules that derive every atom that a predicate may have. They drop the goals that cannot be computed yet. */
  #upperBound(functor: number): Clause[] | undefined {
    const { terms } = this.program;
    if (terms.functorArity(functor) === 0 || !isOrdinary(terms.functorName(functor))) return undefined;
    const bounds: Clause[] = [];
    for (const clause of new Set(this.writers.get(functor))) {
      const { goals, bound } = runnable(clause.goals.flatMap((goal) => {
        if (isPositiveAtom(goal)) return this.isComputable(goal.atom) ? positiveGoal(goal.atom) : [];
        return isArithmetic(goal) ? goal : [];
      }));
      for (const atom of headAtoms(clause)) {
        if (this.functorOf(atom) !== functor) continue;
        if (!isBound(atom, bound)) return undefined;
        bounds.push(rule(clause.at, atom, goals));
      }
    }
    return bounds;
  }

  #add(predicates: number[], clauses: Clause[], isExact: boolean): void {
    const own = new Set(predicates);
    const inputs = new Set(clauses.flatMap((clause) => this.readBy(clause)));
    const stratum: Stratum = {
      rank: this.all.length,
      predicates,
      clauses,
      inputs,
      isRecursive: clauses.flatMap(atomGoalsOf).some(({ atom }) => own.has(this.functorOf(atom))),
      isExact,
      isCostly: this.isEager || [...inputs].some(({ isCostly }) => isCostly) || clauses.some(mayOutgrowInputs),
    };
    this.all.push(stratum);
    for (const functor of predicates) this.#byPredicate.set(functor, stratum);
  }
}

function isOrdinary(name: string): boolean {
  return !isInternalName(name) || name.startsWith(PROJECTION_PREFIX);
}

/** Some strata and all that they read, in the order in which they can be computed. It does not go past `isSkipped`. */
export function withInputs(strata: Iterable<Stratum>, isSkipped?: (stratum: Stratum) => boolean): Stratum[] {
  const found = new Set(strata);
  for (const stratum of found) if (!isSkipped?.(stratum)) stratum.inputs.forEach((input) => found.add(input));
  return [...found].filter((stratum) => !isSkipped?.(stratum)).sort((a, b) => a.rank - b.rank);
}
