/**
 * The index of this folder. Other folders of core/ import these from here, since each import costs a call in a bundle
 * of one file.
 */
export * from "./attached.ts";
export * from "./bitset.ts";
export * from "./budget.ts";
export * from "./errors.ts";
export * from "./gap.ts";
export * from "./graph.ts";
export * from "./heap.ts";
export * from "./limits.ts";
export * from "./lists.ts";
export * from "./row_set.ts";
export * from "./scheduler.ts";
export * from "./sums.ts";
