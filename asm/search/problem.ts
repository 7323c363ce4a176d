// What the host puts into the search and reads out of it.
import { Bitset } from "../bitset";
import { create, Span, Vector } from "../memory";
import {
  assign,
  conflict,
  isFalse,
  isTrue,
  level,
  NO_REASON,
  resizeAssignment,
  setVariableCount,
  TRUE,
  variableCount,
  variableOf,
} from "./assignment";
import { attachBinary, attachClause, resizeWatchers } from "./clauses";
import { resizeCounters } from "./counters";
import { clearMarks, mark, marks, resizeMarks } from "./marks";
import { enqueue, resizeOrder } from "./order";
import { resizePhases } from "./phases";
import { resizeReasons } from "./reasons";

let capacity = 0;
const clause = create<Vector>();

/** Returns the first of the new variables. The very first is the constant. */
export function addVariables(count: i32): i32 {
  const first = variableCount;
  if (first + count > capacity) {
    capacity = first + count + (first >> 1);
    resizeAssignment(capacity);
    resizeWatchers(capacity);
    resizeCounters(capacity);
    resizeOrder(capacity);
    resizePhases(capacity);
    resizeReasons(capacity);
    resizeMarks(capacity);
  }
  setVariableCount(first + count);
  if (first == 0) assign(TRUE, NO_REASON);
  for (let variable = max(first, 1); variable < variableCount; variable++) enqueue(variable);
  return first;
}

/** At level zero: adds clauses, each a size and then its literals. Returns false if one is empty. */
export function addClauses(words: Span<i32>, length: i32): bool {
  if (!ASC_NO_ASSERT) assert(level == 0);
  for (let at = 0; at < length; at += words[at] + 1) {
    if (!readClause(words, at)) continue;
    if (clause.size == 0) return false;
    if (clause.size == 1) assign(clause[0], NO_REASON);
    else if (clause.size == 2) attachBinary(clause[0], clause[1]);
    else attachClause(clause, 0);
  }
  return true;
}

/** Keeps the distinct open literals. Returns false if the clause is satisfied or a tautology. */
function readClause(words: Span<i32>, at: i32): bool {
  let isNeeded = true;
  clause.size = 0;
  for (let i = at + 1; i <= at + words[at] && isNeeded; i++) {
    const literal = words[i];
    const sign = <u8> (1 + (literal & 1));
    const seen = marks[variableOf(literal)];
    isNeeded = !isTrue(literal) && (seen == 0 || seen == sign);
    if (seen != 0 || isFalse(literal)) continue;
    mark(variableOf(literal), sign);
    clause.push(literal);
  }
  clearMarks();
  return isNeeded;
}

/** Takes a clause whose literals are all false as the conflict to learn from. */
export function setConflict(literals: Span<i32>, size: i32): void {
  conflict.size = 0;
  for (let i = 0; i < size; i++) conflict.push(literals[i]);
}

/** Sets bit `i` where literal `i` is true. */
export function readModel(literals: Span<i32>, count: i32, model: Bitset): void {
  model.clear(count);
  for (let i = 0; i < count; i++) if (isTrue(literals[i])) model.add(i);
}
