// Runs the plan of a lazy constraint for a row that has come to hold. The plan joins that row with others that hold,
// for all goals but one, the target. Each row that would complete an instance there is made false, with the others as
// its reason. So only the instances that propagate or fail are ever made, and they go when the search backtracks.
import { create, noSpan, Slice, Vector } from "../../memory";
import { isFalse, isTrue, negate, TRUE } from "../../search/assignment";
import { addToReason, beginReason, endReason, falsify } from "../../search/stored_reasons";
import { spend } from "../../search/work";
import { Index, Plan, Relation } from "./rows";

/** The host provides this. It throws if the run must stop, since one propagation may join for longer than any limit. */
declare function checkLimits(steps: i32): void;

const ROWS_BETWEEN_CHECKS = 65536;
/** Half of the work is reported in those calls, and the other half as all of the kernel's is. */
const ROWS_PER_STEP = 2;

// The instructions, as core/table/lazy.ts lists them.
const END = 0;
const PREMISE = 1;
const TARGET = 2;
const COMPARE = 3;
const ADD = 4;
const SUBTRACT = 5;
const MULTIPLY = 6;
const DIVIDE = 7;
const REMAINDER = 8;
const POWER = 9;
const AND = 10;
const OR = 11;
const XOR = 12;
const ABSOLUTE = 13;
const ORDER = 14;
const THEN = 15;

// The outcomes of a comparison, of which a relation is a set.
const LESS = 1;
const EQUAL = 2;
const GREATER = 4;

let code = changetype<Slice>(0);
let registers = noSpan<i64>();
let target = TRUE;
let uncheckedRows = 0;
/** The literals of the rows that hold in the instance so far. */
const premises = create<Vector>();

/** Returns false on a conflict. */
export function runPlans(relation: Relation, row: i32): bool {
  for (let i = 0; i < relation.plans.size; i++) {
    const plan = changetype<Plan>(relation.plans[i]);
    code = plan.code;
    registers = plan.registers;
    for (let column = 0; column < relation.width; column++) registers[column] = relation.value(row, column);
    premises.size = 0;
    premises.push(relation.literals[row]);
    if (!run(0)) return false;
  }
  return true;
}

function run(at: i32): bool {
  for (; code[at] > TARGET; at += 4) {
    const left = registers[code[at + 2]];
    const right = registers[code[at + 3]];
    if (code[at] != COMPARE) registers[code[at + 1]] = operate(code[at], left, right);
    else if (!(code[at + 1] & (left < right ? LESS : left > right ? GREATER : EQUAL))) return true;
  }
  return code[at] == END ? falsifyTarget() : match(at);
}

/** Goes on for each row that agrees with the registers. */
function match(at: i32): bool {
  const index = changetype<Index>(code[at + 1]);
  const relation = index.relation;
  const width = relation.width;
  const isTarget = code[at] != PREMISE;
  const columns = at + 2;
  let sum: i64 = 0;
  for (let column = 0; column < width; column++) sum += index.factors[column] * registers[code[columns + column]];
  const bucket = index.bucketOfSum(sum);
  const end = index.ends[bucket];
  let isFound = false;
  countRows(1 + end - index.starts[bucket]);
  for (let next = index.starts[bucket]; next < end; next++) {
    const row = index.rows[next];
    const literal = relation.literals[row];
    const isOfUse = isTarget ? !isFalse(literal) : isTrue(literal);
    if (!isOfUse && !relation.isNegated) continue;
    let column = 0;
    for (; column < width; column++) {
      const value = relation.value(row, column);
      if (!index.isKey(column)) registers[code[columns + column]] = value;
      else if (registers[code[columns + column]] != value) break;
    }
    if (column < width) continue;
    isFound = true;
    if (isOfUse && !goOn(columns + width, isTarget, literal)) return false;
  }
  return isFound || !relation.isNegated || goOn(columns + width, isTarget, TRUE);
}

function countRows(count: i32): void {
  uncheckedRows += count;
  spend((count + 1) / ROWS_PER_STEP);
  if (uncheckedRows < ROWS_BETWEEN_CHECKS) return;
  const steps = uncheckedRows / ROWS_PER_STEP;
  uncheckedRows = 0;
  checkLimits(steps);
}

function goOn(at: i32, isTarget: bool, literal: i32): bool {
  if (isTarget) {
    target = literal;
    return run(at);
  }
  premises.push(literal);
  const isConsistent = run(at);
  premises.size--;
  return isConsistent;
}

function falsifyTarget(): bool {
  if (isFalse(target)) return true;
  const record = beginReason();
  for (let i = 0; i < premises.size; i++) addToReason(negate(premises[i]));
  endReason(record);
  return falsify(target, record);
}

/**
 * The grounder has shown that every operation is defined on the values of the rows. An equation may try other values,
 * which no row then matches. For those any result will do, as long as nothing traps.
 */
function operate(instruction: i32, left: i64, right: i64): i64 {
  switch (instruction) {
    case ADD:
      return left + right;
    case SUBTRACT:
      return left - right;
    case MULTIPLY:
      return left * right;
    case DIVIDE:
      return right == 0 || right == -1 ? left * right : left / right;
    case REMAINDER:
      return right == 0 ? 0 : left % right;
    case POWER:
      return left ** right;
    case AND:
      return left & right;
    case OR:
      return left | right;
    case XOR:
      return left ^ right;
    case ABSOLUTE:
      return abs(left);
    case ORDER:
      return i64(left > right) - i64(left < right);
    default:
      if (!ASC_NO_ASSERT) assert(instruction == THEN);
      return left != 0 ? left : right;
  }
}
