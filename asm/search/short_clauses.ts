// Clauses of two and three literals, which are most of a completion. They are listed in full under each of their
// literals, in one block and in the order of the literals, so that propagating a literal reads one run of memory.
// The block cannot grow, so new clauses wait in `unpacked`, or are watched, until it is packed again.
import { create, newSpan, noSpan, release, Vector } from "../memory";
import { FALSE, isFalse, isTrue, variableCount } from "./assignment";
import { BINARY, watchers } from "./clauses";

/** For each literal, what its falsity implies, and then pairs of which one must hold. `Watchers` has the bounds. */
export let shortClauses = noSpan<i32>();
let capacity = 0;
/**
 * Triples of literals. The third of a binary clause is `FALSE`. Like the block, it keeps its room for the next time.
 */
export const unpacked = create<Vector>();

/** Makes room at once, since growing step by step would leave as much memory again behind as garbage. */
export function reserveShortClauses(count: i32): void {
  unpacked.reserve(3 * count);
}

export function addShortClause(first: i32, second: i32, third: i32): void {
  unpacked.pushPair(first, second);
  unpacked.push(third);
}

/** At level zero: moves every short clause to `unpacked`, the watched binary ones too. */
export function unpackShortClauses(): void {
  for (let literal = 0; literal < 2 * variableCount; literal++) {
    const lists = watchers[literal];
    for (let i = lists.shortStart; i < lists.binaryEnd; i++) {
      if (literal < shortClauses[i]) addShortClause(literal, shortClauses[i], FALSE);
    }
    for (let i = lists.binaryEnd; i < lists.ternaryEnd; i += 2) {
      const isLeast = literal < shortClauses[i] && literal < shortClauses[i + 1];
      if (isLeast) addShortClause(literal, shortClauses[i], shortClauses[i + 1]);
    }
    lists.shortStart = lists.binaryEnd = lists.ternaryEnd = 0;
    const watches = lists.watches;
    let kept = 0;
    for (let i = 0; i < watches.size; i += 2) {
      if (watches[i + 1] != BINARY) {
        watches[kept++] = watches[i];
        watches[kept++] = watches[i + 1];
      } else if (literal < watches[i]) addShortClause(literal, watches[i], FALSE);
    }
    watches.size = kept;
  }
}

/** At level zero, with nothing packed: builds the block from `unpacked`, less what the assignment has settled. */
export function packShortClauses(): void {
  dropSettled();
  // Each literal's ends first count its entries, and then run up to their places as these are filled.
  for (let i = 0; i < unpacked.size; i += 3) {
    const isBinary = unpacked[i + 2] == FALSE;
    for (let k = i; k < i + (isBinary ? 2 : 3); k++) {
      if (isBinary) watchers[unpacked[k]].binaryEnd += 1;
      else watchers[unpacked[k]].ternaryEnd += 2;
    }
  }
  let size = 0;
  for (let literal = 0; literal < 2 * variableCount; literal++) {
    const lists = watchers[literal];
    const binaries = lists.binaryEnd;
    const ternaries = lists.ternaryEnd;
    lists.shortStart = lists.binaryEnd = size;
    lists.ternaryEnd = size + binaries;
    size += binaries + ternaries;
  }
  if (size >= capacity) {
    release(changetype<usize>(shortClauses));
    shortClauses = newSpan<i32>(capacity = size + (size >> 2) + 1);
  }
  for (let i = 0; i < unpacked.size; i += 3) {
    list(unpacked[i], unpacked[i + 1], unpacked[i + 2]);
    list(unpacked[i + 1], unpacked[i], unpacked[i + 2]);
    if (unpacked[i + 2] != FALSE) list(unpacked[i + 2], unpacked[i], unpacked[i + 1]);
  }
  unpacked.size = 0;
}

function list(literal: i32, second: i32, third: i32): void {
  const lists = watchers[literal];
  if (third == FALSE) shortClauses[lists.binaryEnd++] = second;
  else {
    shortClauses[lists.ternaryEnd++] = second;
    shortClauses[lists.ternaryEnd++] = third;
  }
}

/** A clause keeps two literals even if they are false, since their propagation is then still to come. */
function dropSettled(): void {
  let kept = 0;
  for (let i = 0; i < unpacked.size; i += 3) {
    let first = unpacked[i];
    let second = unpacked[i + 1];
    let third = unpacked[i + 2];
    if (isTrue(first) || isTrue(second) || isTrue(third)) continue;
    if (!isFalse(third) && isFalse(first)) first = third;
    else if (!isFalse(third) && isFalse(second)) second = third;
    if (isFalse(third) || first == third || second == third) third = FALSE;
    unpacked[kept++] = first;
    unpacked[kept++] = second;
    unpacked[kept++] = third;
  }
  unpacked.size = kept;
}
