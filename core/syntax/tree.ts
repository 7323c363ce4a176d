/** The syntax tree. Every node that an error can point at carries its position, `at`. */
import type { Column } from "../term/columns.ts";
import type * as Relation from "../term/relation.ts";
import type * as Sign from "../term/sign.ts";
import { NO_TERM, type Position, type TermId, type TermStore } from "../term/mod.ts";

export type UnaryOperator = "-" | "~" | "|";
export type BinaryOperator = ".." | "^" | "?" | "&" | "+" | "-" | "*" | "/" | "\\" | "**";

/** An interned ground term. The parser makes these of numbers, strings, `#inf` and `#sup`. */
export interface Constant {
  readonly kind: "constant";
  readonly at: Position;
  readonly id: TermId;
}

export interface Variable {
  readonly kind: "variable";
  readonly at: Position;
  readonly name: string;
}

/** A symbol, function term, tuple (no name) or atom. */
export interface Compound {
  readonly kind: "compound";
  readonly at: Position;
  readonly name: string;
  readonly negated: boolean;
  readonly args: readonly Term[];
}

export interface Call {
  readonly kind: "call";
  readonly at: Position;
  readonly name: string;
  readonly args: readonly Term[];
}

export interface Unary {
  readonly kind: "unary";
  readonly at: Position;
  readonly operator: UnaryOperator;
  readonly args: readonly [Term];
}

export interface Binary {
  readonly kind: "binary";
  readonly at: Position;
  readonly operator: BinaryOperator;
  readonly args: readonly [Term, Term];
}

/** Alternatives. `f(1;2,3)` is the pool of `f(1)` and `f(2,3)`. */
export interface Pool {
  readonly kind: "pool";
  readonly at: Position;
  readonly args: readonly Term[];
}

export type Term = Constant | Variable | Compound | Call | Unary | Binary | Pool;

/**
 * A relation and the term on its right, such as `< 5`. It continues a comparison, or bounds an aggregate on its left.
 */
export interface Guard {
  readonly relation: Relation.Type;
  readonly term: Term;
}

interface Signed {
  readonly at: Position;
  readonly sign: Sign.Type;
}

export interface AtomLiteral extends Signed {
  readonly kind: "atom";
  /** A compound, or a pool of compounds. */
  readonly atom: Term;
  /**
   * Present if the literal is a theory atom. `atom` then only marks its place, until rewriting replaces the literal.
   */
  readonly theory?: TheoryAtom;
  /** Whether the literal only binds variables to the atoms that may be true. Only rewriting makes such literals. */
  readonly isDomain?: boolean;
}

/**
 * A constraint on integer variables, such as `&sum{ 2*x; y } <= 9`. Its arithmetic is not evaluated while grounding, so
 * each operation is a compound whose name is the operator.
 */
export interface TheoryAtom {
  readonly name: string;
  readonly elements: readonly Element[];
  readonly guard: Guard | undefined;
}

export interface Comparison extends Signed {
  readonly kind: "comparison";
  readonly left: Term;
  readonly guards: readonly Guard[];
  /**
   * When pools are expanded, a negated chain such as `not A < B < C` is split into one literal for each comparison.
   * This is the index of the one guard that this literal tests.
   */
  readonly onlyLink?: number;
}

export interface Truth extends Signed {
  readonly kind: "truth";
  readonly value: boolean;
}

export type Literal = AtomLiteral | Comparison | Truth;

export interface Conditional {
  readonly kind: "conditional";
  readonly at: Position;
  readonly literal: Literal;
  readonly condition: readonly Literal[];
}

/** `set` is the bare `{ … }`: a choice in a head, a count of literals in a body. */
export type AggregateName = "count" | "sum" | "sum+" | "min" | "max" | "avg" | "set";

export interface Element {
  readonly terms: readonly Term[];
  /**
   * Present in heads, in `set` aggregates and in Smodels' brackets. In the last two, the literal is part of the
   * element's tuple.
   */
  readonly literal?: Literal;
  readonly condition: readonly Literal[];
}

export interface Aggregate extends Signed {
  readonly kind: "aggregate";
  readonly name: AggregateName;
  readonly elements: readonly Element[];
  readonly guards: readonly Guard[];
  /** The paper's `{X | …}`, in which only the tuple's variables are local, or Smodels' `[a = 1]`. */
  readonly notation?: "paper" | "smodels";
}

export type BodyItem = Literal | Conditional | Aggregate;

export interface Rule {
  readonly kind: "rule";
  readonly at: Position;
  /** A disjunction, empty in a constraint, or an aggregate. */
  readonly head: readonly (Literal | Conditional)[] | Aggregate;
  readonly body: readonly BodyItem[];
}

/**
 * A directive with a body. Its terms are: show `[term]`, cost `[weight, priority, ...tuple]`,
 * external `[atom, value]`, heuristic `[atom, value, priority, modifier]`, project `[atom]`, edge `[from, to]`.
 * Rewriting makes one more: declare `[atom]` makes an atom possible without a rule.
 */
export interface Directive {
  readonly kind: "directive";
  readonly at: Position;
  readonly name: "show" | "cost" | "external" | "heuristic" | "project" | "edge" | "declare";
  readonly terms: readonly Term[];
  readonly body: readonly BodyItem[];
}

/** A directive about a predicate, such as `#show p/1.` A bare `#show.` names no predicate. */
export interface Declaration {
  readonly kind: "declaration";
  readonly at: Position;
  readonly name: "show" | "project" | "defined";
  readonly functor?: number;
}

export interface Definition {
  readonly kind: "definition";
  readonly at: Position;
  readonly name: string;
  readonly term: Term;
  readonly overrides: boolean;
}

export interface Include {
  readonly kind: "include";
  readonly at: Position;
  readonly path: string;
  /**
   * The part in which the `#include` stands, and in which the included file starts. It is undefined for the base part.
   */
  readonly part: Part | undefined;
}

/**
 * A `#program` directive and the statements after it. Statements of the base part, and those for which `isGlobal`
 * holds, are not put in a `Part`.
 */
export interface Part {
  readonly kind: "part";
  readonly at: Position;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly statements: Statement[];
}

/** `#include <incmode>.` */
export interface Incmode {
  readonly kind: "incmode";
  readonly at: Position;
}

export interface Query {
  readonly kind: "query";
  readonly at: Position;
  readonly atom: Term;
}

/** `#table`. A column that refers to another has no type yet. */
export interface TableDeclaration {
  readonly kind: "table";
  readonly at: Position;
  readonly name: string;
  readonly columns: readonly (Partial<Column> & Pick<Column, "name">)[];
}

export type Statement =
  | Rule
  | Directive
  | Declaration
  | Definition
  | Include
  | Part
  | Incmode
  | Query
  | TableDeclaration;

export function compound(at: Position, name: string, args: readonly Term[] = [], negated = false): Compound {
  return { kind: "compound", at, name, negated, args };
}

export function variable(at: Position, name: string): Variable {
  return { kind: "variable", at, name };
}

export function isAnonymous(term: Term): boolean {
  return term.kind === "variable" && term.name === "_";
}

export function constant(at: Position, id: TermId): Constant {
  return { kind: "constant", at, id };
}

const NO_ARGUMENTS: readonly Term[] = [];

export function argumentsOf(term: Term): readonly Term[] {
  return "args" in term ? term.args : NO_ARGUMENTS;
}

/** A copy of a term with other arguments. `args` must be as many as the term has. */
export function withArguments<T extends Term>(term: T, args: readonly Term[]): T {
  return "args" in term ? { ...term, args } : term;
}

export function mapArguments<T extends Term>(term: T, change: (argument: Term) => Term): T {
  return "args" in term && term.args.length > 0 ? withArguments(term, term.args.map(change)) : term;
}

/** Every occurrence of a variable, left to right. */
export function variablesOf(term: Term, found: Variable[] = []): Variable[] {
  if (term.kind === "variable") found.push(term);
  else for (const argument of argumentsOf(term)) variablesOf(argument, found);
  return found;
}

/** The interned form of a term that is made of constants and compounds alone, and otherwise `NO_TERM`. */
export function groundTermOf(terms: TermStore, term: Term): TermId {
  if (term.kind !== "compound") return term.kind === "constant" ? term.id : NO_TERM;
  const args = term.args.map((argument) => groundTermOf(terms, argument));
  return args.includes(NO_TERM) ? NO_TERM : terms.compound(term.name, args, term.negated);
}

export function termsOf(literal: Literal): Term[] {
  if (literal.kind === "truth") return [];
  return literal.kind === "atom" ? [literal.atom] : [literal.left, ...literal.guards.map(({ term }) => term)];
}

/** Whether a statement applies to the whole program, whichever part it stands in. */
export function isGlobal(statement: Statement): boolean {
  if (statement.kind === "declaration") return statement.name !== "project";
  return statement.kind !== "rule" && statement.kind !== "directive" && statement.kind !== "query";
}

export function isDisjunction(head: Rule["head"]): head is readonly (Literal | Conditional)[] {
  return Array.isArray(head);
}

/** The number of nodes in a term's tree. */
export function termSize(term: Term): number {
  let size = 1;
  for (const argument of argumentsOf(term)) size += termSize(argument);
  return size;
}

/** From loosest to tightest. Unary operators bind tighter still, so `-2**2` is 4. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  Object.entries({ "..": 1, "^": 2, "?": 3, "&": 4, "+": 5, "-": 5, "*": 6, "/": 6, "\\": 6, "**": 7 }),
);

/** The theory atoms that are statements by themselves. */
export const THEORY_DIRECTIVES: readonly string[] = ["minimize", "maximize", "show"];

export function isTheoryAtom(item: BodyItem): item is AtomLiteral & { readonly theory: TheoryAtom } {
  return item.kind === "atom" && item.theory !== undefined;
}

export function isTheoryDirective({ name }: TheoryAtom): boolean {
  return THEORY_DIRECTIVES.includes(name);
}
