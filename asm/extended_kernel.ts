// The exports of the kernel that comes with the plug-ins: all of the plain kernel's, and those of the lazy
// constraints and the linear relaxation.
export * from "./kernel";

// Only the tests of the paper's theorems apply K once.
export { applyOnce } from "./fixpoint/consequence";

export { watchLazyRelation } from "./propagators/lazy/propagate";
export { addLazyIndex, addLazyPlan, addLazyRelation } from "./propagators/lazy/rows";

export { takeEffort } from "./propagators/relaxation/basis";
export { combineRows, propagateCombined, provenBound } from "./propagators/relaxation/certificate";
export { listConstraints } from "./propagators/relaxation/listing";
export { boundOf } from "./propagators/relaxation/program";
export {
  basisSize,
  loadRelaxation,
  readColumnBounds,
  setColumnBounds,
  solveRelaxation,
} from "./propagators/relaxation/simplex";
