/** What the options of `solve` ask. */
import type { SolveOptions } from "./solve_options.ts";
import { directivesOf } from "../modes/preference.ts";
import type { Question } from "../modes/question.ts";
import type { Outline } from "../table/mod.ts";

export function questionOf(options: SolveOptions, outline: Outline): Question {
  const { models, best, bound, gap, optMode = "opt", enumMode, project, seed } = options;
  const { prefer, sample, signDef, randFreq } = options;
  return {
    limit: best ?? (models === 0 ? Infinity : models),
    optMode,
    bound,
    gap,
    ranks: best !== undefined,
    enumMode: enumMode ?? (outline.isQuery && !best && !sample ? "cautious" : undefined),
    variety: sample || signDef || randFreq ? { sample, signDef, randFreq } : undefined,
    preferences: prefer && directivesOf(outline, prefer),
    project,
    seed,
  };
}
