/** A stratum is a component of the dependencies between plain rules. */
import type { IntList } from "../base/mod.ts";
import type { TermId } from "../term/mod.ts";
import type { Trigger } from "./triggers.ts";

/** Rules that are evaluated together, and the work that waits for their turn. */
export interface Stratum {
  /** For each rule, the trigger that finds all its instances. */
  readonly rules: Trigger[];
  /** Whether it depends on a recursion through an aggregate. */
  readonly isFragile: boolean;
  /** True atoms that have lost an instance. */
  readonly suspects: IntList;
  /** Places where an atom may have given a rule new instances, each with that atom. */
  readonly leads: Place[];
  readonly leadAtoms: TermId[];
  /** The heads of those instances, which are about to become true. */
  readonly derived: IntList;
}

/** A place where a rule names a predicate. */
export interface Place {
  readonly trigger: Trigger;
  readonly stratum: Stratum;
  /** For a goal: whether it wants the atom true or false. */
  readonly wants?: boolean;
}
