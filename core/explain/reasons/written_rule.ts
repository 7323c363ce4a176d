/** Reads a rule back from the text of its origin, which is all that a compiled program keeps of its source. */
import { type Budget, ProgramError, type Task } from "../../base/mod.ts";
import { RewritingMeter } from "../../ground/rewrite/meter.ts";
import { Unpooler } from "../../ground/rewrite/unpool.ts";
import { itemsOf } from "../../syntax/items.ts";
import { parseFile } from "../../syntax/parser.ts";
import type { BodyItem } from "../../syntax/tree.ts";
import { Reporter } from "../../term/reporter.ts";
import { Sources, type TermStore } from "../../term/mod.ts";

/** The items of a rule, once for each alternative of its pools. Any other statement has none. */
export function* readItems(text: string, terms: TermStore, budget: Budget): Task<BodyItem[][]> {
  const sources = new Sources();
  const reporter = new Reporter(() => ({}));
  const context = { terms, sources, reporter, budget, limits: budget.limits };
  try {
    const [rule] = yield* parseFile(sources.add("", text), context, undefined);
    return rule?.kind === "rule" ? new Unpooler(new RewritingMeter(budget, reporter)).body(itemsOf(rule)) : [];
  } catch (error) {
    if (error instanceof ProgramError) return [];
    throw error;
  }
}
