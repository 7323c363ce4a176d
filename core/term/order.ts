import { cached } from "../base/mod.ts";
import { TermRanks } from "./ranks.ts";
import * as Relation from "./relation.ts";
import { INFIMUM, isSmall, SUPREMUM, type TermId, type TermStore } from "./store.ts";

/** The outcome of comparing an empty average, which no relation accepts. */
export const UNDEFINED = 8;

export const RELATION_SYMBOLS: readonly string[] = ["", "<", "=", "<=", ">", "!=", ">="];

export function negateRelation(relation: Relation.Type): Relation.Type {
  return relation ^ 7;
}

/** The relation with its sides swapped. */
export function mirrorRelation(relation: Relation.Type): Relation.Type {
  return ((relation & 1) << 2) | (relation & 2) | (relation >> 2);
}

/** The outcome that a comparator's result stands for. */
export function outcomeOf(order: number): Relation.Type {
  if (order < 0) return Relation.Less;
  return order > 0 ? Relation.Greater : Relation.Equal;
}

/** About what giving one term a rank costs, in steps of a comparison. */
const STEPS_PER_RANK = 64;
/** Comparing this many characters of two names counts as a step. */
const CHARACTERS_PER_STEP = 4;
const LONG_NAME = STEPS_PER_RANK * CHARACTERS_PER_STEP;

const ranksOfStores = new WeakMap<TermStore, TermRanks>();

/** clingo's order: `#inf`, integers, symbols, strings, function terms, `#sup`. */
export function compareTerms(terms: TermStore, left: TermId, right: TermId): number {
  /**
   * A comparison that has descended this many levels switches to ranks, which are precomputed positions in the order.
   */
  const DEEP_STEPS = 16;
  // Terms are interned, so the first pair of arguments that differ decides, and no stack is needed.
  for (let steps = 0; left !== right; steps++) {
    if (isSmall(left) && isSmall(right)) return left < right ? -1 : 1;
    const isLast = differAtTop(terms, left, right);
    if (isLast ? sharedNameLength(terms, left, right) > LONG_NAME : steps > DEEP_STEPS) {
      return compareLarge(terms, left, right);
    }
    if (isLast) return compareTops(terms, left, right);
    const index = firstDifference(terms, left, right);
    left = terms.argument(left, index);
    right = terms.argument(right, index);
  }
  return 0;
}

/**
 * Compares two different terms that are deep or have long names. Two terms that have ranks compare in constant time.
 * After a slow comparison, more terms are ranked, in proportion to the steps that it took. So all slow comparisons
 * together take time in proportion to the size of the store.
 */
function compareLarge(terms: TermStore, left: TermId, right: TermId): number {
  const ranks = cached(ranksOfStores, terms, () => newRanks(terms));
  const { order, steps } = walkToRanks(ranks, left, right);
  ranks.extend(Math.floor(steps / STEPS_PER_RANK));
  return order;
}

function newRanks(terms: TermStore): TermRanks {
  const ranks: TermRanks = new TermRanks(terms, INFIMUM, (left, right) => walkToRanks(ranks, left, right).order);
  return ranks;
}

function walkToRanks(ranks: TermRanks, left: TermId, right: TermId): { order: number; steps: number } {
  const { terms } = ranks;
  for (let steps = 0;; steps++) {
    if (ranks.has(left) && ranks.has(right)) return { order: ranks.compare(left, right), steps };
    if (differAtTop(terms, left, right)) {
      steps += sharedNameLength(terms, left, right) / CHARACTERS_PER_STEP;
      return { order: compareTops(terms, left, right), steps };
    }
    const index = firstDifference(terms, left, right);
    left = terms.argument(left, index);
    right = terms.argument(right, index);
  }
}

/** Whether two different terms can be ordered without a look at their arguments. */
function differAtTop(terms: TermStore, left: TermId, right: TermId): boolean {
  return terms.isInteger(left) || isSmall(right) || terms.functorOf(left) !== terms.functorOf(right);
}

function compareTops(terms: TermStore, left: TermId, right: TermId): number {
  const byKind = kindOrder(terms, left) - kindOrder(terms, right);
  if (byKind !== 0) return byKind;
  if (terms.isInteger(left)) return terms.integerValue(left) < terms.integerValue(right) ? -1 : 1;
  return Number(terms.isNegated(left)) - Number(terms.isNegated(right)) ||
    terms.arity(left) - terms.arity(right) || compareCodePoints(terms.name(left), terms.name(right));
}

/** The most characters that the names of two terms can have in common. */
function sharedNameLength(terms: TermStore, left: TermId, right: TermId): number {
  return isSmall(left) || isSmall(right) ? 0 : Math.min(terms.name(left).length, terms.name(right).length);
}

/** The first argument in which two different terms with one functor differ. */
function firstDifference(terms: TermStore, left: TermId, right: TermId): number {
  let index = 0;
  while (terms.argument(left, index) === terms.argument(right, index)) index++;
  return index;
}

export function isNegative(terms: TermStore, term: TermId): boolean {
  return terms.isInteger(term) ? terms.integerValue(term) < 0 : term === INFIMUM;
}

const REMEMBERED_PAIRS = 1 << 14;

/**
 * Returns a function that gives the outcome of `compareTerms`. A join compares the same names again and again, so after
 * many calls the function starts to cache recent pairs.
 */
export function rememberingOrder(terms: TermStore): (left: TermId, right: TermId) => Relation.Type {
  let calls = 0;
  let recent: Int32Array | undefined;
  return (left, right) => {
    if (calls++ < REMEMBERED_PAIRS) return outcomeOf(compareTerms(terms, left, right));
    recent ??= new Int32Array(3 * REMEMBERED_PAIRS);
    const at = 3 * ((Math.imul(left, 0x9e3779b1) + Math.imul(right, 0x85ebca6b)) >>> 18);
    if (recent[at] !== left || recent[at + 1] !== right || recent[at + 2] === 0) {
      recent[at] = left;
      recent[at + 1] = right;
      recent[at + 2] = outcomeOf(compareTerms(terms, left, right));
    }
    return recent[at + 2];
  };
}

export function sortTerms(terms: TermStore, list: TermId[]): TermId[] {
  return list.sort((left, right) => compareTerms(terms, left, right));
}

function kindOrder(terms: TermStore, term: TermId): number {
  if (terms.isInteger(term)) return 1;
  if (term === INFIMUM) return 0;
  if (term === SUPREMUM) return 5;
  if (terms.isString(term)) return 3;
  return terms.arity(term) === 0 ? 2 : 4;
}

/**
 * Compares strings in the order of their UTF-8 bytes. JavaScript's `<` differs from that for characters above U+FFFF.
 */
function compareCodePoints(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}
