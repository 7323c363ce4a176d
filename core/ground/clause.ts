/**
 * Clauses are what rewriting makes of statements. They are flat: they have no pools, no intervals inside terms and no
 * aggregates in heads.
 */
import { range } from "../base/mod.ts";
import {
  type Compound,
  compound,
  type Guard,
  mapArguments,
  type Term,
  type Variable,
  variable,
  variablesOf,
} from "../syntax/tree.ts";
import type * as SetFunction from "../table/set_function.ts";
import { THEORY_PREFIX } from "../table/mod.ts";
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";
import type { Position, TermStore } from "../term/mod.ts";

/** The arguments of a positive atom are patterns: variables, constants and compounds of these. */
export interface AtomGoal {
  readonly kind: "atom";
  readonly atom: Compound;
  readonly sign: Sign.Type;
  /** If set, the goal only binds variables to atoms that may be true, and leaves no literal in the ground rule. */
  readonly domainOnly?: boolean;
}

export interface CompareGoal {
  readonly kind: "compare";
  readonly relation: Relation.Type;
  readonly left: Term;
  readonly right: Term;
}

/** `target` takes each value of an interval or of a function call. */
export interface MemberGoal {
  readonly kind: "member";
  readonly target: Variable;
  readonly source: Term & { readonly kind: "binary" | "call" };
}

/** An aggregate in a body. The terms of its guards are variables or constants. */
export interface AggregateGoal {
  readonly kind: "aggregate";
  readonly sign: Sign.Type;
  readonly set: SetDefinition;
  readonly guards: readonly Guard[];
  /** The internal atom that names an instance: its arguments are the set's key atom and the guards' terms. */
  readonly atom: Compound;
  /** Set by the safety check if nothing else can bind the guard. */
  mustAssign?: boolean;
}

export type Goal = AtomGoal | CompareGoal | MemberGoal | AggregateGoal;

export interface SetDefinition {
  readonly function: SetFunction.Type;
  /** `#sum+` drops negative weights. */
  readonly positiveOnly: boolean;
  /** The internal atom that names an instance: its arguments are the global variables of the elements. */
  readonly key: Compound;
  /** Each element's clause has the key as its first goal and a tuple as its head. */
  readonly elements: Clause[];
}

export type Head =
  /** A disjunction, a constraint if empty, or a choice of one atom. */
  | { readonly kind: "rule" | "choice"; readonly atoms: readonly Compound[] }
  /** Makes atoms possible without a rule. */
  | { readonly kind: "declare"; readonly atoms: readonly Compound[] }
  /**
   * Adds a member to the disjunction `group`. The member is the second of `atoms` if there is one and the condition is
   * known to hold, and otherwise the first.
   */
  | { readonly kind: "disjunct"; readonly atoms: readonly Compound[]; readonly group: Compound }
  | { readonly kind: "tuple"; readonly tuple: Compound; readonly isConclusion: boolean };

export interface Clause {
  readonly at: Position;
  readonly head: Head;
  readonly goals: readonly Goal[];
  /**
   * In a program that grows, this says that an earlier step has grounded the clause, so only instances that use new
   * atoms are wanted.
   */
  readonly continues?: boolean;
}

/** An atom whose name starts with this stands, in a head, for all the disjuncts that their conditions select. */
export const GROUP_PREFIX = "#group";

export function headAtoms({ head }: Clause): readonly Compound[] {
  return head.kind === "tuple" ? [] : head.atoms;
}

export function isConstraint({ head }: Clause): boolean {
  return head.kind === "rule" && head.atoms.length === 0;
}

export function headTerms(head: Head): readonly Term[] {
  if (head.kind === "tuple") return [head.tuple];
  return head.kind === "disjunct" ? [head.group, ...head.atoms] : head.atoms;
}

export function goalTerms(goal: Goal): readonly Term[] {
  if (goal.kind === "compare") return [goal.left, goal.right];
  return goal.kind === "member" ? [goal.target, goal.source] : [goal.atom];
}

/** The atoms that a clause reads, those in its aggregates included. */
export function atomGoalsOf({ goals }: Clause): AtomGoal[] {
  return goals.flatMap((goal) => {
    if (goal.kind === "aggregate") return goal.set.elements.flatMap(atomGoalsOf);
    return goal.kind === "atom" ? goal : [];
  });
}

export function variablesIn(terms: readonly Term[]): Variable[] {
  const found: Variable[] = [];
  for (const term of terms) variablesOf(term, found);
  return found;
}

/** The name of each occurrence of a variable, repeats included. */
export function variableNames(terms: readonly Term[]): string[] {
  return variablesIn(terms).map(({ name }) => name);
}

/** The same for goals. */
export function namesInGoals(goals: readonly Goal[]): string[] {
  return variableNames(goals.flatMap(goalTerms));
}

export function mapVariables(term: Term, change: (variable: Variable) => Term): Term {
  return term.kind === "variable" ? change(term) : mapArguments(term, (argument) => mapVariables(argument, change));
}

/** For each equation that has a variable on one side: the name of that variable, and the other side. */
export function equatedVariables(goals: readonly Goal[]): [name: string, term: Term][] {
  return goals.filter((goal) => goal.kind === "compare").filter(({ relation }) => relation === Relation.Equal)
    .flatMap(({ left, right }) => [[left, right], [right, left]])
    .flatMap(([side, other]): [string, Term][] => side.kind === "variable" ? [[side.name, other]] : []);
}

/** One occurrence of each variable. */
export function distinct(variables: readonly Variable[]): Variable[] {
  const names = new Set<string>();
  return variables.filter(({ name }) => {
    const isFirst = !names.has(name);
    names.add(name);
    return isFirst;
  });
}

export function functorOf(terms: TermStore, atom: Compound): number {
  return terms.functor(atom.name, atom.args.length, atom.negated);
}

/** An atom of a predicate that has a made-up variable for each argument. */
export function generalAtom(terms: TermStore, functor: number, at: Position): Compound {
  const args = range(0, terms.functorArity(functor)).map((i) => variable(at, `#${i}`));
  return compound(at, terms.functorName(functor), args, (functor & 1) === 1);
}

/** Returns a text that is the same for terms which differ only in their variables and arithmetic. */
export function outline(terms: TermStore, term: Term): string {
  if (term.kind === "constant") return String(term.id);
  return term.kind === "compound" ? `${functorOf(terms, term)}(${term.args.map((part) => outline(terms, part))})` : "_";
}

export function positiveGoal(atom: Compound): AtomGoal {
  return { kind: "atom", atom, sign: Sign.Positive };
}

export function isPositiveAtom(goal: Goal): goal is AtomGoal {
  return goal.kind === "atom" && goal.sign === Sign.Positive;
}

export function domainGoal(atom: Compound): AtomGoal {
  return { kind: "atom", atom, sign: Sign.Positive, domainOnly: true };
}

export function compare(relation: Relation.Type, left: Term, right: Term): Goal {
  return { kind: "compare", relation, left, right };
}

/** Returns goals that enumerate the same bindings as the given ones, but do not require their atoms to be true. */
export function domainOf(goals: readonly Goal[]): Goal[] {
  return goals.flatMap((goal): Goal[] => {
    if (goal.kind !== "atom") return [goal];
    return goal.sign === Sign.Positive ? [domainGoal(goal.atom)] : [];
  });
}

export function tupleOf(at: Position, terms: readonly Term[]): Compound {
  return compound(at, "", terms);
}

/** A variable's name as the user wrote it; empty for one that rewriting made up. */
export function writtenName({ name }: Variable): string {
  return name.split("#")[0];
}

/** The predicate of the internal atoms that stand for elements of theory atoms. See rewrite/theory_atoms.ts. */
export const THEORY_ELEMENT = "#element";

export function standsForTheoryAtom(atom: Term): boolean {
  return atom.kind === "compound" && atom.name.startsWith(THEORY_PREFIX);
}

export function standsForTheoryElement(atom: Term): boolean {
  return atom.kind === "compound" && atom.name === THEORY_ELEMENT;
}
