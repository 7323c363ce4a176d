// The problem's clauses with full occurrence lists, for simplifying them at level zero. While they are here, they
// are not in the search. A clause is known by the offset of its record: a size, or zero once it is removed, the
// room that it has, and its literals.
import { create, noRecords, Records, release, resizedRecords, Slice, Vector } from "../memory";
import { assign, FALSE, isFalse, isTrue, NO_REASON, variableCount } from "./assignment";
import { clauseAt, endReference, FIRST_REFERENCE, GARBAGE, nextReference } from "./clauses";
import { addClause } from "./problem";
import { packShortClauses, unpacked, unpackShortClauses } from "./short_clauses";

const HEADER = 2;
const store = create<Vector>();
let lists: Records<Vector> = noRecords<Vector>();
/** The literals of the clause that `storeClause` is to add. */
export const draft = create<Vector>();
export let isRefuted = false;

export function sizeOfClause(clause: i32): i32 {
  return store[clause];
}

export function literalOf(clause: i32, index: i32): i32 {
  return store[clause + HEADER + index];
}

export function nextClause(clause: i32): i32 {
  return clause + HEADER + store[clause + 1];
}

export function endClause(): i32 {
  return store.size;
}

export function removeClause(clause: i32): void {
  store[clause] = 0;
}

/** It may still hold removed clauses. */
export function occurrencesOf(literal: i32): Vector {
  return lists[literal];
}

/** Drops the clauses that are removed or satisfied from a literal's list. */
export function liveOccurrencesOf(literal: i32): Vector {
  const list = lists[literal];
  let kept = 0;
  for (let i = 0; i < list.size; i++) {
    const clause = list[i];
    for (let k = 0; k < sizeOfClause(clause); k++) if (isTrue(literalOf(clause, k))) removeClause(clause);
    if (sizeOfClause(clause) > 0) list[kept++] = clause;
  }
  list.size = kept;
  return list;
}

/** Adds the draft, without its false literals. A unit is assigned, and propagated only once the search goes on. */
export function storeClause(): void {
  let size = 0;
  for (let i = 0; i < draft.size; i++) {
    if (isTrue(draft[i])) return;
    if (!isFalse(draft[i])) draft[size++] = draft[i];
  }
  if (size == 0) isRefuted = true;
  if (size == 1) assign(draft[0], NO_REASON);
  if (size <= 1) return;
  for (let i = 0; i < size; i++) lists[draft[i]].push(store.size);
  store.pushPair(size, size);
  for (let i = 0; i < size; i++) store.push(draft[i]);
}

/** The arena's clauses are left as garbage. */
export function takeClausesFromSearch(): void {
  lists = resizedRecords(lists, 2 * variableCount);
  unpackShortClauses();
  for (let i = 0; i < unpacked.size; i += 3) {
    draft.size = 0;
    for (let k = i; k < i + 3; k++) if (unpacked[k] != FALSE) draft.push(unpacked[k]);
    storeClause();
  }
  unpacked.size = 0;
  for (let reference = FIRST_REFERENCE; reference < endReference(); reference = nextReference(reference)) {
    const clause = clauseAt(reference);
    if (clause.glue != 0) continue;
    clause.flags |= GARBAGE;
    draft.size = 0;
    for (let i = 0; i < clause.size; i++) draft.push(clause.literals[i]);
    storeClause();
  }
}

/** Returns false if a clause has become empty. */
export function returnClausesToSearch(): bool {
  for (let literal = 0; literal < 2 * variableCount; literal++) lists[literal].free();
  release(changetype<usize>(lists));
  lists = noRecords<Vector>();
  for (let clause = 0; clause < endClause() && !isRefuted; clause = nextClause(clause)) {
    if (sizeOfClause(clause) == 0) continue;
    isRefuted = !addClause(changetype<Slice>(store.items.address(clause + HEADER)), sizeOfClause(clause), true);
  }
  store.free();
  packShortClauses();
  return !isRefuted;
}
