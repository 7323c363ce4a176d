/**
 * The ground program as integer-indexed arrays: all that the stages after grounding know of it.
 *
 * A node is an atom, numbered from 0, or an aggregate, numbered after the atoms. A literal is a node and a sign.
 */
import { type Bitset, Grouping, hasBit, type Place, range, row, rowCount, type Rows } from "../base/mod.ts";
import { negateSign, type Origin, type Position, type TermId, type TermStore } from "../term/mod.ts";
import * as Sign from "../term/sign.ts";
import type { LazyConstraint } from "./lazy.ts";
import * as SetFunction from "./set_function.ts";
import type { Theory } from "./theory/theory.ts";

/** How a recursive aggregate is read: the paper's way, clingo's, or like negation. See docs/semantics.md. */
export type Semantics = "fixpoint" | "flp" | "naive";
export const SEMANTICS: readonly Semantics[] = ["fixpoint", "flp", "naive"];

export function isExtremum(setFunction: SetFunction.Type): boolean {
  return setFunction === SetFunction.Min || setFunction === SetFunction.Max;
}

export const FUNCTION_NAMES: readonly string[] = ["count", "sum", "min", "max", "avg"];

export const EXTERNAL_VALUES: readonly string[] = ["false", "true", "free", "release"];
export const HEURISTIC_MODIFIERS: readonly string[] = ["level", "sign", "init", "factor", "true", "false"];

/** Takes the place of a directive's condition atom when the directive holds unconditionally. */
export const ALWAYS = -1;

export interface Rules {
  /** 1 for a choice rule, which has one head atom. Other heads are disjunctions, empty in a constraint. */
  readonly isChoice: Int32Array;
  readonly heads: Rows;
  readonly bodies: Rows;
}

/** Aggregates share sets of tuples. Each `…Starts` array divides the next level, as `Rows.starts` does. */
export interface Aggregates {
  readonly aggregateSets: Int32Array;
  readonly guardStarts: Int32Array;
  readonly guardRelations: Int32Array;
  /** The bounds, on the same scale as the set's weights. Each is at most one beyond what the set can reach. */
  readonly guardBounds: Float64Array;
  readonly guardTerms: Int32Array;
  readonly setFunctions: Int32Array;
  readonly tupleStarts: Int32Array;
  readonly tupleTerms: Int32Array;
  /** Ascending within a min, max or avg. For min and max they are ranks, with `#inf` and `#sup` infinite. */
  readonly tupleWeights: Float64Array;
  readonly conditionStarts: Int32Array;
  /** Conjunctions of atom literals. A tuple holds if one of its conditions does. */
  readonly conditions: Rows;
}

/** Parallel arrays, one group per directive. Each `…Atoms` entry is an atom, or `ALWAYS` for show and cost. */
export interface Directives {
  readonly shownTerms: Int32Array;
  readonly shownAtoms: Int32Array;
  /** The first this many are atoms shown as themselves; the rest come from `#show term : body`. */
  readonly shownAtomCount: number;
  readonly costAtoms: Int32Array;
  /** The tuple that tells one cost from another of the same weight and priority. */
  readonly costTerms: Int32Array;
  readonly costWeights: Float64Array;
  readonly costPriorities: Float64Array;
  /** Externals that no rule defines. Each has a choice rule, and its value is assumed when solving. */
  readonly externalAtoms: Int32Array;
  readonly externalValues: Int32Array;
  /** Rows of atom, modifier, value, priority, and the atom that is the condition or `ALWAYS`. */
  readonly heuristics: Rows;
  readonly projectedAtoms: Int32Array;
  /** The atoms `#edge(U,V)`. The true ones must form no cycle. They are never facts, so that each has its rule. */
  readonly edgeAtoms: Int32Array;
}

/** The part of a ground program that determines its answer sets. */
export interface GroundRules extends Rules, Aggregates {
  /** The term of each atom. */
  readonly atoms: Int32Array;
  readonly semantics: Semantics;
}

/** The part of a ground program that is needed to report its answer sets. It has no rules. */
export interface Outline extends Pick<GroundRules, "atoms">, Directives {
  readonly terms: TermStore;
  /** Whether `#project` selects any atom, even a fact. If not, projection is on the shown atoms. */
  readonly projects: boolean;
  /** Whether the program ends in a query, which asks for cautious consequences. */
  readonly isQuery: boolean;
  /** Its constraints on integer variables, if it has any. */
  readonly theory?: Theory;
}

export interface Table extends GroundRules, Outline {
  /** Atoms that grounding proved true. They occur in no rule. */
  readonly facts: Int32Array;
  readonly rulePositions: Int32Array;
  readonly locator: Locator;
  /** This is not stored in a compiled program, which keeps only the constraint that stands for it. */
  readonly refutation?: Refutation;
  /** The constraints that have not been grounded. A table that may be stored has none. */
  readonly lazy?: readonly LazyConstraint[];
}

/** Grounding's own proof that there is no answer set. */
export interface Refutation {
  readonly at: Position;
  readonly reason: string;
}

/** Turns a rule's position into words for the user. */
export interface Locator {
  origin(position: Position): Origin;
  place(position: Position): Place;
}

export function makeLiteral(node: number, sign: Sign.Type = Sign.Positive): number {
  return (node << 2) | sign;
}

export function nodeOf(literal: number): number {
  return literal >> 2;
}

export function signOf(literal: number): Sign.Type {
  return literal & 3;
}

export function isPositive(literal: number): boolean {
  return (literal & 3) === 0;
}

/** `not literal`. */
export function negateLiteral(literal: number): number {
  return makeLiteral(nodeOf(literal), negateSign(signOf(literal)));
}

/** Whether a literal is true, given the nodes that are. */
export function holdsIn(truth: Bitset, literal: number): boolean {
  return hasBit(truth, nodeOf(literal)) !== (signOf(literal) === Sign.Not);
}

/** Whether the condition of a directive or a theory atom holds. It is an atom or `ALWAYS`. */
export function conditionHolds(truth: Bitset, atom: number): boolean {
  return atom === ALWAYS || hasBit(truth, atom);
}

export function ruleCount(rules: Rules): number {
  return rowCount(rules.heads);
}

export function placeOfRule({ locator, rulePositions }: Table, rule: number): Place {
  return locator.place(rulePositions[rule]);
}

/** For each atom, the rules that have it in their head. */
export function rulesByHead({ heads, atoms }: GroundRules): Rows {
  const grouping = new Grouping();
  for (let rule = 0; rule < rowCount(heads); rule++) {
    for (let i = heads.starts[rule]; i < heads.starts[rule + 1]; i++) grouping.add(heads.items[i], rule);
  }
  return grouping.build(atoms.length);
}

export function nodeCount(table: GroundRules): number {
  return table.atoms.length + table.aggregateSets.length;
}

/** The set of the aggregate at a node. */
export function setOf(table: GroundRules, node: number): number {
  return table.aggregateSets[node - table.atoms.length];
}

/** The indexes of the guards of the aggregate at a node. */
export function guardsOf(table: GroundRules, node: number): number[] {
  return range(table.guardStarts[node - table.atoms.length], table.guardStarts[node - table.atoms.length + 1]);
}

export function tuplesOf(table: GroundRules, set: number): number[] {
  return range(table.tupleStarts[set], table.tupleStarts[set + 1]);
}

export function weightsOf({ tupleWeights, tupleStarts }: GroundRules, set: number): Float64Array {
  return tupleWeights.subarray(tupleStarts[set], tupleStarts[set + 1]);
}

export function conditionsOf(table: GroundRules, tuple: number): Int32Array[] {
  return range(table.conditionStarts[tuple], table.conditionStarts[tuple + 1]).map((i) => row(table.conditions, i));
}

/** The literals of all conditions of the tuples from `first` up to, not including, `end`. */
export function literalsOfTuples(table: GroundRules, first: number, end: number = first + 1): Int32Array {
  const { starts, items } = table.conditions;
  return items.subarray(starts[table.conditionStarts[first]], starts[table.conditionStarts[end]]);
}

export function literalsOfSet(table: GroundRules, set: number): Int32Array {
  return literalsOfTuples(table, table.tupleStarts[set], table.tupleStarts[set + 1]);
}

/** The names of atoms that aspa makes up start with `#`, which no user's name can. */
export function isInternalName(name: string): boolean {
  return name.charCodeAt(0) === 35;
}

/** An atom that stands for `p(X,_)` is named this, then `p`, then `#` and a number. */
export const PROJECTION_PREFIX = "#_";

/** Gives the name or the text of such an atom as the user wrote it, and leaves any other name as it is. */
export function unprojected(text: string): string {
  return text.replace(/^(-?)#_(.*?)#\d+/, "$1$2");
}

/** The names of the atoms that stand for a part of a large rule start with this. */
export const HELPER_PREFIX = "#part";

export function isInternal(terms: TermStore, atom: TermId): boolean {
  return isInternalName(terms.name(atom));
}
