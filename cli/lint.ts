/** `aspa lint`: the notes of reading, reviewing and grounding a program, with no search. */
import { Budget } from "../core/base/budget.ts";
import { LimitError } from "../core/base/errors.ts";
import { groundToSolve, wholeGrounding } from "../core/ground/numbers/entry.ts";
import { noteDifferences, parse, toClauses } from "../core/input/front_end.ts";
import { NOWHERE } from "../core/term/sources.ts";
import type { Arguments } from "./arguments.ts";
import { Status } from "./commands.ts";
import { invoke } from "./invocation.ts";
import { printError } from "./terminal.ts";

/** Grounding gets this many steps, which take a second or two. */
const GROUNDING_STEPS = 20_000_000;
/** Under incmode, the steps up to this one are grounded. */
const LAST_TIME = 2;

export async function runLint(args: Arguments): Promise<number> {
  const { sources, options, warnings } = await invoke(args, args.positionals, { isThorough: true });
  const budget = new Budget(options);
  const parsed = await parse(sources, options, budget);
  const { reporter } = parsed;
  // What this command does with incmode is no fault of the program's.
  const { isSilenced } = reporter;
  reporter.isSilenced = (note, at) => note.message.startsWith("the steps up to") || (isSilenced?.(note, at) ?? false);
  const program = await toClauses(parsed, options, true, LAST_TIME);
  const grounding = new Budget({
    ...options,
    limits: { ...options.limits, work: options.limits?.work ?? GROUNDING_STEPS },
  });
  try {
    const policies = wholeGrounding({ semantics: "fixpoint", prunes: true });
    const table = await grounding.run(groundToSolve({ ...program, budget: grounding }, "auto", policies));
    await grounding.run(noteDifferences(reporter, table, grounding));
  } catch (error) {
    if (!(error instanceof LimitError) || error.limit === "signal" || error.limit === "seconds") throw error;
    const causes = error.diagnostics.filter(({ severity }) => severity === "note");
    for (const cause of causes) if (!reporter.isSilenced(cause, NOWHERE)) warnings.report(cause);
    printError("Grounding was cut short, so it may have further notes. --max-work gives it longer.");
  }
  return warnings.count > 0 ? Status.Error : Status.Answered;
}
