// The kernel's exports. Only numbers cross the boundary; core/kernel/ is the other side of it.
import { candidate, stages, supports, violated } from "./fixpoint/consequence";
import { Span, Vector } from "./memory";
import { changes } from "./propagators/host";
import { core, learnt } from "./search/analyze";
import { conflict, level, trail, trailEnd, trailSize, values, variableCount } from "./search/assignment";
import { floor, root } from "./search/backtrack";
import { eliminatedCount } from "./search/extension";
import { atomCount } from "./search/model";
import { solution } from "./search/phases";
import { work } from "./search/work";

export { allocate, release, setMemoryLimit, usedBytes } from "./memory";

export {
  advanceFixpoint,
  beginFixpoint,
  loadTable,
  reproducesCandidate,
  undecidedAggregate,
} from "./fixpoint/consequence";
export { selectAll, selectPart } from "./fixpoint/scope";
export { setSubsetSumLimit, subsetSum, takeSubsetSumWork } from "./fixpoint/subset_sum";

export { conflictLevel, findCore, findReason, learnFromConflict } from "./search/analyze";
export { levelOf } from "./search/assignment";
export {
  backtrack,
  decide,
  decideAll,
  decideLiteral,
  decisionAt,
  flipLastDecision,
  restart,
  setRoot,
  undoProbe,
} from "./search/backtrack";
export { addCounter, addThreshold, removeCounter } from "./search/counters";
export { eliminate } from "./search/eliminate";
export { freeze } from "./search/extension";
export { addAtoms, readModel } from "./search/model";
export { activityOf, postponeFrom, setActivity, setDecay, setPreference } from "./search/order";
export {
  aimAt,
  followTargets,
  forcePhase,
  keepSolution,
  preferLiteral,
  rephaseToPreferred,
  rephaseToSolution,
  rephaseToTarget,
} from "./search/phases";
export { addClauseNow, addClauses, addLearnt, addVariables, setConflict } from "./search/problem";
export { hasPropagated, propagate } from "./search/propagate";
export { addToExplanation } from "./search/propagators";
export { reduce, simplify } from "./search/reduce";
export { reserveShortClauses } from "./search/short_clauses";
export { setSweeping } from "./search/sweep";
export { vivify } from "./search/vivify";

export { addEdge } from "./propagators/acyclicity";
export { implyForHost, takeChanges, takeUndoneLevel, watchLiteral } from "./propagators/host";
export {
  addInteger,
  addLinear,
  addProduct,
  atMostLiteral,
  nameRecurringBounds,
  rootLowerBound,
  rootUpperBound,
  tieLiteral,
} from "./propagators/integers/build";
export { addCostly, findValues, integerValue } from "./propagators/integers/solution";
export { addLoops } from "./propagators/unfounded";

export function candidateAddress(): usize {
  return changetype<usize>(candidate);
}

export function stagesAddress(): usize {
  return changetype<usize>(stages);
}

export function supportsAddress(): usize {
  return changetype<usize>(supports);
}

export function violatedVector(): usize {
  return changetype<usize>(violated);
}

export function learntVector(): usize {
  return changetype<usize>(learnt);
}

export function keptSolution(): usize {
  return changetype<usize>(solution);
}

export function rootLevel(): i32 {
  return root;
}

export function coreVector(): usize {
  return changetype<usize>(core);
}

export function changesVector(): usize {
  return changetype<usize>(changes);
}

export function conflictVector(): usize {
  return changetype<usize>(conflict);
}

export function valueOf(literal: i32): i32 {
  return values[literal];
}

export function decisionLevel(): i32 {
  return level;
}

export function floorLevel(): i32 {
  return floor;
}

export function fixedCount(): i32 {
  return trailEnd(0);
}

export function atomsAdded(): i32 {
  return atomCount;
}

export function eliminated(): i32 {
  return eliminatedCount;
}

export function trailLength(): i32 {
  return trailSize;
}

export function trailLiteral(index: i32): i32 {
  return trail[index];
}

export function workDone(): f64 {
  return <f64> work;
}

export function variableTotal(): i32 {
  return variableCount;
}

export function vectorItems(vector: Vector): Span<i32> {
  return vector.items;
}

export function vectorSize(vector: Vector): i32 {
  return vector.size;
}
