// The bounds of the integer variables, and the trail of their changes.
//
// A variable `x` has two views: `2x` stands for x, and `2x + 1` for -x. Only lower bounds are stored, since the upper
// bound of one view is minus the lower bound of the other. A bound is no literal. So memory does not depend on the size
// of a domain, and conflict analysis sees a bound only through the literals that caused it (explanation.ts).
import { create, noRecords, resizedRecords, Vector } from "../../memory";
import { level } from "../../search/assignment";

@unmanaged
export class View {
  bound: i64;
  /** The bound at level zero. */
  root: i64;
  /** The entry that set the bound, or zero if it is still the root's. */
  latest: i32;
  /** The entry at which the last look into its past ended. That entry may have been undone since. */
  visited: i32;
  isQueued: bool;
  /** Whether a solution takes this view's lower bound as the variable's value, if it can. One view of each does. */
  isPreferred: bool;
  /**
   * The constraints that its rising can affect. `edges` holds triples: a condition, the other view, and a constraint.
   */
  edges: Vector;
  watchers: Vector;
  /** The constraints on this view alone, by rising bound. */
  thresholds: Vector;
}

/** A change of a bound. An entry with no view only records when a constraint made its condition false. */
@unmanaged
export class Entry {
  bound: i64;
  view: i32;
  /** The constraint that caused it. */
  cause: i32;
  /** The entry of the same view before it, and the latest of the entries that caused it. Zero is none. */
  previous: i32;
  parent: i32;
  level: i32;
  /** While a reason is built: whether that needs this entry, and how much of its bound. */
  isNeeded: bool;
  needed: i64;
}

export const NO_VIEW = -1;

export let views = noRecords<View>();
export let viewCount = 0;
let viewCapacity = 0;
/** They count from one. */
export let entries = noRecords<Entry>();
export let entryEnd = 1;
let entryCapacity = 0;

export function opposite(view: i32): i32 {
  return view ^ 1;
}

export function lowerBound(view: i32): i64 {
  return views[view].bound;
}

export function upperBound(view: i32): i64 {
  return -views[opposite(view)].bound;
}

export function isFixed(view: i32): bool {
  return lowerBound(view) == upperBound(view);
}

export function addView(bound: i64, isPreferred: bool): void {
  if (viewCount == viewCapacity) views = resizedRecords(views, viewCapacity = max(16, 2 * viewCapacity));
  const view = views[viewCount++];
  view.bound = view.root = bound;
  view.isPreferred = isPreferred;
  view.edges = create<Vector>();
  view.watchers = create<Vector>();
  view.thresholds = create<Vector>();
}

/** Returns the new entry's index. Unless it has no view, the bound must be above the view's. */
export function addEntry(view: i32, bound: i64, cause: i32, parent: i32): i32 {
  if (entryEnd >= entryCapacity) entries = resizedRecords(entries, entryCapacity = max(64, 2 * entryCapacity));
  const entry = entries[entryEnd];
  entry.bound = bound;
  entry.view = view;
  entry.cause = cause;
  entry.parent = parent;
  entry.level = level;
  if (view != NO_VIEW) {
    entry.previous = views[view].latest;
    views[view].latest = entryEnd;
    views[view].bound = bound;
  }
  return entryEnd++;
}

/** Takes back the entries from an index on. */
export function undoEntries(first: i32): void {
  while (entryEnd > first) {
    const entry = entries[--entryEnd];
    if (entry.view == NO_VIEW) continue;
    const view = views[entry.view];
    view.latest = entry.previous;
    view.bound = entry.previous ? entries[entry.previous].bound : view.root;
  }
}

/** At level zero: makes all bounds the roots', since no reason is ever asked for them. */
export function commitEntries(): void {
  while (entryEnd > 1) {
    const entry = entries[--entryEnd];
    if (entry.view == NO_VIEW) continue;
    views[entry.view].root = views[entry.view].bound;
    views[entry.view].latest = 0;
  }
}

/** A reason goes back in time, so each look can go on from the last, instead of passing all later changes again. */
function lastVisited(view: i32): i32 {
  const index = views[view].visited;
  return index > 0 && index < entryEnd && entries[index].view == view ? index : 0;
}

/** The lower bound that a view had before an entry was made. */
export function boundBefore(view: i32, time: i32): i64 {
  let index = lastVisited(view) >= time ? lastVisited(view) : views[view].latest;
  for (; index >= time; index = entries[index].previous) views[view].visited = index;
  return index ? entries[index].bound : views[view].root;
}

/** The first entry with which a view reached a bound that is above its root's. */
export function entryReaching(view: i32, bound: i64): i32 {
  const visited = lastVisited(view);
  let index = visited && entries[visited].bound >= bound ? visited : views[view].latest;
  while (entries[index].previous && entries[entries[index].previous].bound >= bound) index = entries[index].previous;
  if (!ASC_NO_ASSERT) assert(index > 0 && entries[index].bound >= bound);
  return index;
}
