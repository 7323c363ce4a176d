// The rows that the goals of lazy constraints can match, and indexes over them. core/table/lazy.ts describes both.
import { create, newSpan, Slice, Span, Vector } from "../../memory";

@unmanaged
export class Relation {
  width: i32;
  rowCount: i32;
  values: Span<i64>;
  /** The literal that says that each row holds. */
  literals: Span<i32>;
  isNegated: bool;
  /** The addresses of the plans that start from its rows, and of its indexes that have only the rows that hold. */
  plans: Vector;
  trueIndexes: Vector;

  @inline
  value(row: i32, column: i32): i64 {
    return this.values[row * this.width + column];
  }
}

/**
 * Rows lie in buckets by their keys. Where the keys are integers that nearly fill a box, a key's place in the box is
 * its bucket. Otherwise a hash is. Either way a bucket may have rows with other keys, so a join checks each row.
 */
@unmanaged
export class Index {
  relation: Relation;
  keyColumns: i32;
  /** For each key column: what its value is multiplied by. Their sum, less `origin`, gives the bucket. */
  factors: Span<i64>;
  origin: i64;
  /** The sum of a hash is good only in its upper bits, so it is shifted by this many. */
  shift: i64;
  bucketMask: i32;
  /** Each bucket has room in `rows` from its start for all its rows, and now has those up to its end. */
  starts: Span<i32>;
  ends: Span<i32>;
  rows: Span<i32>;

  @inline
  isKey(column: i32): bool {
    return ((this.keyColumns >> column) & 1) != 0;
  }

  @inline
  bucketOfSum(sum: i64): i32 {
    return <i32> ((sum - this.origin) >>> this.shift) & this.bucketMask;
  }

  bucketOfRow(row: i32): i32 {
    let sum: i64 = 0;
    for (let column = 0; column < this.relation.width; column++) {
      sum += this.factors[column] * this.relation.value(row, column);
    }
    return this.bucketOfSum(sum);
  }

  /** Rows must be removed in the reverse order of their insertion. */
  insert(row: i32): void {
    this.rows[this.ends[this.bucketOfRow(row)]++] = row;
  }

  remove(row: i32): void {
    this.ends[this.bucketOfRow(row)]--;
  }
}

/** Takes over the two arrays. The values come as floats, and are converted where they lie. */
export function addLazyRelation(
  width: i32,
  rowCount: i32,
  values: Span<f64>,
  literals: Span<i32>,
  isNegated: bool,
): Relation {
  const relation = create<Relation>();
  relation.width = width;
  relation.rowCount = rowCount;
  relation.values = changetype<Span<i64>>(values);
  for (let i = 0; i < width * rowCount; i++) relation.values[i] = <i64> values[i];
  relation.literals = literals;
  relation.isNegated = isNegated;
  relation.plans = create<Vector>();
  relation.trueIndexes = create<Vector>();
  return relation;
}

export function addLazyIndex(relation: Relation, keyColumns: i32, hasOnlyTrue: bool): Index {
  const index = create<Index>();
  index.relation = relation;
  index.keyColumns = keyColumns;
  index.factors = newSpan<i64>(relation.width);
  const bucketCount = chooseBuckets(index);
  index.bucketMask = bucketCount - 1;
  index.starts = newSpan<i32>(bucketCount);
  index.ends = newSpan<i32>(bucketCount);
  index.rows = newSpan<i32>(relation.rowCount);
  for (let row = 0; row < relation.rowCount; row++) index.ends[index.bucketOfRow(row)]++;
  for (let bucket = 0, start = 0; bucket < bucketCount; bucket++) {
    index.starts[bucket] = start;
    start += index.ends[bucket];
    index.ends[bucket] = index.starts[bucket];
  }
  if (hasOnlyTrue) relation.trueIndexes.push(changetype<i32>(index));
  else for (let row = 0; row < relation.rowCount; row++) index.insert(row);
  return index;
}

/** Sets the factors of an index, and returns the number of its buckets, which is a power of two. */
function chooseBuckets(index: Index): i32 {
  /** An odd number near 2^64 divided by the golden ratio, whose multiples spread well. */
  const SPREADING: i64 = 0x9e3779b97f4a7c15;
  const relation = index.relation;
  const mostPlaces = 4 * <f64> relation.rowCount;
  let places: f64 = 1;
  for (let column = relation.width - 1; column >= 0 && relation.rowCount > 0; column--) {
    if (!index.isKey(column) || places > mostPlaces) continue;
    let low = relation.value(0, column);
    let high = low;
    for (let row = 1; row < relation.rowCount; row++) {
      low = min(low, relation.value(row, column));
      high = max(high, relation.value(row, column));
    }
    index.factors[column] = <i64> places;
    index.origin += low * <i64> places;
    places *= <f64> (high - low + 1);
  }
  if (places <= max(1, mostPlaces)) return 1 << bitsFor(<i32> places);
  const bits = bitsFor(2 * relation.rowCount);
  index.shift = 64 - bits;
  for (let column = 0, factor = SPREADING; column < relation.width; column++, factor *= SPREADING) {
    index.factors[column] = index.isKey(column) ? factor : 0;
  }
  return 1 << bits;
}

function bitsFor(count: i32): i32 {
  return 32 - clz(count - 1);
}

@unmanaged
export class Plan {
  code: Slice;
  registers: Span<i64>;
}

/** Takes over the two arrays. In the code, indexes are given by their addresses. */
export function addLazyPlan(relation: Relation, code: Slice, registers: Span<f64>, registerCount: i32): void {
  const plan = create<Plan>();
  plan.code = code;
  plan.registers = changetype<Span<i64>>(registers);
  for (let i = 0; i < registerCount; i++) plan.registers[i] = <i64> registers[i];
  relation.plans.push(changetype<i32>(plan));
}
