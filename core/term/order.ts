import { INFIMUM, isSmall, SUPREMUM, type TermId, type TermStore } from "./store.ts";

/** A relation is the set of comparison outcomes that it accepts, so negation and mirroring are bit tricks. */
export enum Relation {
  Less = 1,
  Equal = 2,
  AtMost = 3,
  Greater = 4,
  Unequal = 5,
  AtLeast = 6,
}

/** The outcome of comparing an empty average, which no relation accepts. */
export const UNDEFINED = 8;

export const RELATION_SYMBOLS: readonly string[] = ["", "<", "=", "<=", ">", "!=", ">="];

export function negateRelation(relation: Relation): Relation {
  return relation ^ 7;
}

/** The relation with its sides swapped. */
export function mirrorRelation(relation: Relation): Relation {
  return ((relation & 1) << 2) | (relation & 2) | (relation >> 2);
}

/** The outcome that a comparator's result stands for. */
export function outcomeOf(order: number): Relation {
  if (order < 0) return Relation.Less;
  return order > 0 ? Relation.Greater : Relation.Equal;
}

/** clingo's order: `#inf`, integers, symbols, strings, function terms, `#sup`. */
export function compareTerms(terms: TermStore, left: TermId, right: TermId): number {
  // Terms are interned, so the first pair of arguments that differ decides, and no stack is needed.
  while (left !== right) {
    if (isSmall(left) && isSmall(right)) return left < right ? -1 : 1;
    const byKind = rank(terms, left) - rank(terms, right);
    if (byKind !== 0) return byKind;
    if (terms.isInteger(left)) return terms.integerValue(left) < terms.integerValue(right) ? -1 : 1;
    if (terms.functorOf(left) !== terms.functorOf(right)) {
      return Number(terms.isNegated(left)) - Number(terms.isNegated(right)) ||
        terms.arity(left) - terms.arity(right) || compareCodePoints(terms.name(left), terms.name(right));
    }
    let index = 0;
    while (terms.argument(left, index) === terms.argument(right, index)) index++;
    left = terms.argument(left, index);
    right = terms.argument(right, index);
  }
  return 0;
}

export function isNegative(terms: TermStore, term: TermId): boolean {
  return terms.isInteger(term) ? terms.integerValue(term) < 0 : term === INFIMUM;
}

const REMEMBERED_PAIRS = 1 << 14;

/** The outcome of `compareTerms`. A join compares the same names again and again, so a busy one keeps recent pairs. */
export function rememberingOrder(terms: TermStore): (left: TermId, right: TermId) => Relation {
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

function rank(terms: TermStore, term: TermId): number {
  if (terms.isInteger(term)) return 1;
  if (term === INFIMUM) return 0;
  if (term === SUPREMUM) return 5;
  if (terms.isString(term)) return 3;
  return terms.arity(term) === 0 ? 2 : 4;
}

/** The order of UTF-8 bytes, which `<` on UTF-16 strings misses beyond the basic plane. */
function compareCodePoints(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}
