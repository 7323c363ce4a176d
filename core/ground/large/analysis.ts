/**
 * An analysis such as `explain` says more about rules that were grounded as they are written. So it has only those
 * shortened that would be too large for it otherwise, and needs to know whether there were any.
 */
import type { Shortener } from "../schedule.ts";
import { type LargeOptions, shortenerFor } from "./entry.ts";
import { DEFAULT_LARGE_TUNING, LARGE_TUNING } from "./tuning.ts";

/** `isUsed` is set once it has shortened a rule. */
export type AnalysisShortener = Shortener & { isUsed?: true };

/** The part of the option `plugins` that lets the analyses deal with large rules. */
export interface AnalysisPlugins {
  analysisShortener(options: LargeOptions): AnalysisShortener | undefined;
}

/** An explanation can blame single instances of a rule that has up to this many, within some seconds. */
const MOST_INSTANCES = 2_000_000;

export function analysisShortener(options: LargeOptions): AnalysisShortener | undefined {
  const constraints = options.constraints === "ground" ? "ground" : "auto";
  const tuning = { leastCost: MOST_INSTANCES * DEFAULT_LARGE_TUNING.ruleCost, ...options[LARGE_TUNING] };
  const shortener: AnalysisShortener | undefined = shortenerFor(
    { ...options, constraints, [LARGE_TUNING]: tuning },
    () => shortener!.isUsed = true,
  );
  return shortener;
}
