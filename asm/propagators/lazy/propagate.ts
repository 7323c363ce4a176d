// Watches the rows of lazy constraints. When one comes to hold, it enters the indexes of true rows and starts its
// relation's plans. Every violated instance is found in this way, at the latest when the last of its rows is read from
// the trail.
import { create, Vector } from "../../memory";
import { isFalse, isTrue, trail, trailSize, variableOf } from "../../search/assignment";
import { freeze } from "../../search/extension";
import { register } from "../../search/propagators";
import { runPlans } from "./join";
import { Index, Relation } from "./rows";

const COST = 1;

// A watch is a row of a relation. Watches count from one, and those of each literal form a linked list.
const firstWatches = create<Vector>();
const nextWatches = create<Vector>();
const watchedRelations = create<Vector>();
const watchedRows = create<Vector>();
/** For each watch whose row is in the indexes of true rows: where its literal stands on the trail, and the watch. */
const entered = create<Vector>();
let scanned = 0;

/**
 * At level zero, once the relation has its indexes and plans. Rows that hold already start no plan, but for that of the
 * constraint's last relation, which sees all the others. Returns false on a conflict.
 */
export function watchLazyRelation(relation: Relation, isLast: bool): bool {
  if (nextWatches.size == 0) {
    register(COST, propagate, backtrack);
    addWatch(0, 0, 0);
  }
  for (let row = 0; row < relation.rowCount; row++) {
    const literal = relation.literals[row];
    freeze(variableOf(literal));
    if (isTrue(literal)) {
      enter(relation, row);
      if (isLast && !runPlans(relation, row)) return false;
    } else if (!isFalse(literal)) {
      firstWatches.padTo(literal + 1);
      firstWatches[literal] = addWatch(changetype<i32>(relation), row, firstWatches[literal]);
    }
  }
  return true;
}

function addWatch(relation: i32, row: i32, next: i32): i32 {
  watchedRelations.push(relation);
  watchedRows.push(row);
  nextWatches.push(next);
  return nextWatches.size - 1;
}

function relationOf(watch: i32): Relation {
  return changetype<Relation>(watchedRelations[watch]);
}

function enter(relation: Relation, row: i32): void {
  for (let i = 0; i < relation.trueIndexes.size; i++) changetype<Index>(relation.trueIndexes[i]).insert(row);
}

/** Runs until it has assigned a literal or read the whole trail. Returns false on a conflict. */
function propagate(): bool {
  // A run that was stopped within a plan has left that literal's rows entered.
  backtrack();
  for (const end = trailSize; scanned < end && trailSize == end; scanned++) {
    if (trail[scanned] >= firstWatches.size) continue;
    // One literal may stand for several rows of an instance, so all of them enter before any plan runs.
    const first = firstWatches[trail[scanned]];
    for (let watch = first; watch != 0; watch = nextWatches[watch]) {
      enter(relationOf(watch), watchedRows[watch]);
      entered.pushPair(scanned, watch);
    }
    for (let watch = first; watch != 0; watch = nextWatches[watch]) {
      if (!runPlans(relationOf(watch), watchedRows[watch])) return false;
    }
  }
  return true;
}

function backtrack(): void {
  scanned = min(scanned, trailSize);
  for (; entered.size > 0 && entered[entered.size - 2] >= scanned; entered.size -= 2) {
    const watch = entered[entered.size - 1];
    const indexes = relationOf(watch).trueIndexes;
    for (let i = 0; i < indexes.size; i++) changetype<Index>(indexes[i]).remove(watchedRows[watch]);
  }
}
