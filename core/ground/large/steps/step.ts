import type { Task } from "../../../base/mod.ts";
import type { Goal } from "../../clause.ts";

/** A step shrinks a body if each atom of its helper stands for at least this many solutions. */
export const LEAST_SHRINKAGE = 2;

/** A way to simplify the plain goals of a body, which gives its head the same instances. */
export interface Step {
  /** What the profile calls it. */
  readonly method: string;
  /** An estimate of what grounding its helper rules costs. */
  readonly cost: number;
  /** Whether it shrinks the body, or at least makes no more atoms than it reads. Such steps are tried first. */
  readonly isPromising: boolean;
  /** Whether the goals that it returns are no longer plain, so that no step can follow. */
  readonly isLast?: boolean;
  /** Grounds the helper rules, and returns the new goals, or nothing if the atoms show that it does not apply. */
  apply(): Task<Goal[] | undefined>;
}
