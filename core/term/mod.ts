/**
 * The modules of this folder that every program loads. Other folders of core/ import these from here, since each import
 * costs a call in a bundle of one file.
 */
export * from "./declared_tables.ts";
export * from "./literal.ts";
export * from "./order.ts";
export * from "./print.ts";
export * from "./record_index.ts";
export * from "./sources.ts";
export * from "./spelling.ts";
export * from "./store.ts";
export * from "./value.ts";
export * from "./visible.ts";
