import type { Facts } from "./facts.ts";

/**
 * The types of a program's declared tables. `aspa types` writes narrower ones, with which the compiler checks their
 * use.
 */
export interface TableTypes {
  /** What the option `facts` takes. */
  readonly facts: Facts;
  /** For each table, what `records` gives for one row. */
  readonly records: Record<string, Record<string, number | string | boolean | Date>>;
}
