/** Brings the rules of a stratum into a form that derives the same atoms, and is more often linear. */
import { cached, type Task } from "../../base/mod.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import { NO_TERM } from "../../term/mod.ts";
import { type Clause, generalAtom, type Goal, isPositiveAtom, positiveGoal } from "../clause.ts";
import { FACT } from "../join/relation.ts";
import { areDistinctVariables, separates } from "./closures.ts";
import { areSame, headOf, renamed, rule, textOf } from "./goals.ts";
import type { Stratum } from "./strata.ts";
import type { Workspace } from "./workspace.ts";

export class Simplifier {
  readonly #rules = new Map<Stratum, readonly Clause[]>();
  readonly #inclusions = new Map<string, boolean>();

  constructor(readonly workspace: Workspace) {}

  /** The rules include one for the facts of each predicate that has some, so they derive all atoms of the stratum. */
  *rulesOf(stratum: Stratum): Task<readonly Clause[]> {
    if (this.#rules.has(stratum)) return this.#rules.get(stratum)!;
    let rules = [...stratum.clauses];
    for (const functor of stratum.predicates) rules.push(...yield* this.#forFacts(functor));
    if (stratum.isRecursive) {
      yield* this.workspace.computePlainly([...stratum.inputs].filter(({ isCostly }) => !isCostly));
      rules = withSymmetricExits(this.#withoutTypeTests(stratum, rules), (atom) => this.#isIn(stratum, atom));
    }
    return cached(this.#rules, stratum, () => rules);
  }

  /** Copies the facts of a predicate to a helper relation, and returns a rule that reads them there. */
  *#forFacts(functor: number): Task<Clause[]> {
    const { workspace, workspace: { state, terms } } = this;
    const count = workspace.factCounts.get(functor) ?? 0;
    if (count === 0) return [];
    const { at } = workspace.strata.writers.get(functor)![0];
    const head = generalAtom(terms, functor, at);
    const stored = renamed(head, workspace.newName());
    const [{ rows }, relation] = [state.relation(functor), workspace.relationOf(stored)];
    yield* workspace.budget.each(count, (row) => {
      state.derive(relation, terms.compound(stored.name, terms.arguments(rows.items[row])), FACT);
    });
    return [rule(at, head, [positiveGoal(stored)])];
  }

  #isIn(stratum: Stratum, atom: Compound): boolean {
    return this.workspace.strata.ofAtom(atom) === stratum;
  }

  #isComplete(atom: Compound): boolean {
    const stratum = this.workspace.strata.ofAtom(atom);
    return stratum === undefined || this.workspace.computed.has(stratum);
  }

  /** Drops a goal such as `node(X)` where `X` comes from a column of the recursion that has only nodes. */
  #withoutTypeTests(stratum: Stratum, rules: readonly Clause[]): Clause[] {
    const { strata } = this.workspace;
    const typedColumns = new Map<number, Set<string>>();
    const isImplied = (goal: Goal, { goals }: Clause): boolean => {
      if (!isPositiveAtom(goal) || goal.atom.args.length !== 1 || !this.#isComplete(goal.atom)) return false;
      const type = strata.functorOf(goal.atom);
      return sourcesOf(goal.atom.args[0], goals).some(([atom, column]) =>
        this.#isIn(stratum, atom) &&
        cached(typedColumns, type, () => this.#columnsOfType(stratum, rules, type)).has(this.#nameOf(atom, column))
      );
    };
    return rules.map((clause) => ({ ...clause, goals: clause.goals.filter((goal) => !isImplied(goal, clause)) }));
  }

  /** The columns of a recursion whose values all belong to the predicate `type`, by induction over its rules. */
  #columnsOfType(stratum: Stratum, rules: readonly Clause[], type: number): Set<string> {
    const written = rules.flatMap((clause) =>
      headOf(clause).args.map((term, i) => ({ name: this.#nameOf(headOf(clause), i), term, goals: clause.goals }))
    );
    const typed = new Set(written.map(({ name }) => name));
    const isTyped = ([atom, column]: [Compound, number]) =>
      this.#isIn(stratum, atom) ? typed.has(this.#nameOf(atom, column)) : this.#isIncluded(atom, column, type);
    for (let size = Infinity; typed.size < size;) {
      size = typed.size;
      for (const { name, term, goals } of written) if (!sourcesOf(term, goals).some(isTyped)) typed.delete(name);
      this.workspace.budget.tick(written.length);
    }
    return typed;
  }

  #isIncluded(atom: Compound, column: number, type: number): boolean {
    const { workspace, workspace: { state, terms } } = this;
    if (!this.#isComplete(atom)) return false;
    return cached(this.#inclusions, `${this.#nameOf(atom, column)}/${type}`, () => {
      const rows = workspace.relationOf(atom).rows.view();
      const value = new Int32Array(1);
      workspace.budget.tick(rows.length);
      return rows.every((row) => {
        value[0] = terms.argument(row, column);
        const member = terms.find(type, value, 1);
        return member !== NO_TERM && state.isFact(member);
      });
    });
  }

  #nameOf(atom: Compound, column: number): string {
    return `${this.workspace.strata.functorOf(atom)}/${column}`;
  }
}

/** The positive atoms that have a variable as an argument, each with its column. */
function sourcesOf(term: Term, goals: readonly Goal[]): [Compound, number][] {
  const isIt = (other: Term) => term.kind === "variable" && other.kind === "variable" && other.name === term.name;
  return goals.filter(isPositiveAtom)
    .flatMap(({ atom }) => atom.args.flatMap((other, i): [Compound, number][] => isIt(other) ? [[atom, i]] : []));
}

/**
 * The transitive closure of a symmetric relation is symmetric. So if a recursion says only that a predicate is
 * transitive and symmetric, it is enough to make its other rules symmetric.
 */
function withSymmetricExits(rules: Clause[], isRecursive: (atom: Compound) => boolean): Clause[] {
  const recurs = ({ goals }: Clause) => goals.some((goal) => isPositiveAtom(goal) && isRecursive(goal.atom));
  const [exits, recursive] = [rules.filter((clause) => !recurs(clause)), rules.filter(recurs)];
  const [symmetry, transitivity] = [recursive.find(isSymmetry), recursive.find(isTransitivity)];
  if (recursive.length !== 2 || !symmetry || !transitivity) return rules;
  return [...exits, ...exits.map((exit) => rule(exit.at, mirrored(headOf(exit)), exit.goals)), transitivity];
}

function mirrored(atom: Compound): Compound {
  return { ...atom, args: atom.args.toReversed() };
}

function isSymmetry(clause: Clause): boolean {
  const head = headOf(clause);
  return head.args.length === 2 && areDistinctVariables(head.args) &&
    textOf(clause.goals) === textOf([positiveGoal(mirrored(head))]);
}

/** The rule may also say that the two ends differ. */
function isTransitivity(clause: Clause): boolean {
  const head = headOf(clause);
  const [from, to] = head.args;
  const atoms = clause.goals.filter(isPositiveAtom).map(({ atom }) => atom);
  const middle = atoms.flatMap(({ args }) => args).find((term) => areDistinctVariables([...head.args, term]));
  if (head.args.length !== 2 || middle === undefined) return false;
  return areSame(atoms, [{ ...head, args: [from, middle] }, { ...head, args: [middle, to] }]) &&
    clause.goals.every((goal) => isPositiveAtom(goal) || separates(goal, head.args));
}
