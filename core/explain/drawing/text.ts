/** An explanation as text. */
import type { Cost, CostTerm, Explanation } from "../explanation.ts";
import { Page } from "./page.ts";
import { costOf, dropsOf, isAboutCandidate } from "./phrases.ts";
import { writeReason } from "./reason_text.ts";
import { treeLines } from "./tree.ts";

export function textLines(explanation: Explanation, isFull: boolean): string[] {
  const { summary, reason, repairs, cost, status, scope, roots, steps } = explanation;
  const page = new Page(isFull);
  page.lines.push(summary, ...scopeLines(explanation));
  if (cost?.alternative) writeComparison(page, cost, explanation);
  if (reason) writeReason(page, reason, roots.map((root) => steps[root]).find(({ kind }) => kind === "loop")?.text);
  const isGeneral = reason !== undefined || scope === "optimal";
  // Next to the reason why an atom can never hold, saying that it "is not chosen" in one answer set would mislead.
  if (status === "true" || !isGeneral) {
    if (isGeneral) page.lines.push("In one answer set:");
    for (const line of treeLines(explanation)) page.lines.push(line);
  }
  if (repairs) writeRepairs(page, repairs, reason !== undefined);
  if (cost && (status === "satisfiable" || isFull)) {
    page.lines.push(`It costs ${cost.total.join(" ")}.`);
    writeTerms(page, "Costs:", cost.terms, cost);
  }
  if (page.isAbridged) page.lines.push("Lists are cut short: --full shows everything.");
  return page.lines;
}

/** Says whether another answer set could differ, where the summary does not. */
function scopeLines(explanation: Explanation): string[] {
  const { scope, status } = explanation;
  const opposite = status === "true" ? "false" : "true";
  if (scope === "some") return [`It is ${opposite} in another, so what follows holds in this one alone.`];
  if (scope === "unknown") return [`It may be ${opposite} in another: --thorough finds out.`];
  if (scope === undefined || !isAboutCandidate(explanation)) return [];
  return [`It is ${status} in every ${scope === "optimal" ? "optimal " : ""}answer set.`];
}

function writeComparison(page: Page, cost: Cost, explanation: Explanation): void {
  const { total, added, removed } = cost.alternative!;
  const other = `The best answer set ${explanation.status === "true" ? "without" : "with"} it`;
  const own = isAboutCandidate(explanation) ? "this one" : "the optimum";
  page.lines.push(`${other} costs ${total.join(" ")}, and ${own} costs ${cost.total.join(" ")}.`);
  writeTerms(page, "Only that one has:", added, cost);
  writeTerms(page, `Only ${own} has:`, removed, cost);
}

function writeTerms(page: Page, heading: string, terms: readonly CostTerm[], { total }: Cost): void {
  const MOST_COST_TERMS = 10;
  const rows = terms.map((term) => costOf(term, total.length > 1));
  const width = rows.reduce((most, [amount]) => Math.max(most, amount.length), 0);
  page.section(heading, rows, MOST_COST_TERMS, ([amount, cause, place]) => [
    [amount.padStart(width), cause, `[${place}]`].filter(Boolean).join("  "),
  ]);
}

function writeRepairs(
  page: Page,
  { options, smallest }: NonNullable<Explanation["repairs"]>,
  isExpected: boolean,
): void {
  const heading = smallest
    ? "Repairs, each enough by itself:"
    : "Repairs, each enough by itself but perhaps not smallest:";
  page.section(heading, options, Infinity, (repair) => [`drop ${page.list(dropsOf(repair), 200, " and ")}`]);
  if (options.length > 0 || !isExpected) return;
  page.lines.push(
    smallest
      ? "Dropping facts or constraints that may be blamed does not repair it."
      : "No repair was found yet: --thorough looks on.",
  );
}
