/**
 * The modules of this folder that every program loads and that most others need. Other folders of core/ import these
 * from here, since each import costs a call in a bundle of one file.
 */
export * from "./edges.ts";
export * from "./recursion.ts";
export * from "./table.ts";
export * from "./theory/theory.ts";
