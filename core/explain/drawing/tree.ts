/** The steps of an explanation as an indented tree. */
import type { Computation, Explanation, Step } from "../explanation.ts";
import { describe } from "./phrases.ts";

/** A chain of minima or maxima reads best from its start, one value a line. Anything else is itemised. */
function breakdownLines(breakdown: readonly Computation[], steps: readonly Step[]): string[] {
  const list = (indexes: readonly number[]) => indexes.map((index) => steps[index].text).join(", ");
  const isLink = ({ function: name = "min", parts }: Computation) =>
    (name === "min" || name === "max") && parts.every(({ values }) => values.length <= 1);
  if (breakdown.every(isLink)) {
    const links = breakdown.map(({ step, parts: [part] }) =>
      `  ${steps[step].text}${part?.given.length ? `  by ${list(part.given)}` : ""}`
    );
    return ["Path:", ...links.reverse()];
  }
  const lines = ["Bill:"];
  for (const { step, function: name, parts } of breakdown) {
    if (parts.length === 0) continue;
    lines.push(`  ${steps[step].text}${name ? `  is the #${name} of` : "  follows from"}`);
    const width = parts.reduce((most, { weight = "" }) => Math.max(most, weight.length), 0);
    for (const { weight = "", tag = "", given, values } of parts) {
      lines.push(`    ${weight.padStart(width)}  ${list([...given, ...values]) || tag}`.trimEnd());
    }
  }
  return lines;
}

export function treeLines({ roots, steps, breakdown }: Explanation): string[] {
  /** A deeper branch starts again at the margin, so that a long chain does not take quadratic space. */
  const MAX_DEPTH = 40;
  const lines = breakdown ? [...breakdownLines(breakdown, steps), "Derivation:"] : [];
  const seen = new Set<number>();
  const quoted = new Set<string>();
  const starts = [...roots];
  for (const start of starts) {
    const pending = [[start, 0]];
    for (let entry; (entry = pending.pop());) {
      const [first, depth] = entry;
      const [claim, grounds] = describe(steps[first], quoted);
      // An obstacle that is a false atom shares its line with that atom's step, which would only repeat it.
      const next = steps[first].because[0];
      const index = steps[next]?.kind === "false" && describe(steps[next])[0] === claim ? next : first;
      const { because } = steps[index];
      const isCut = because.length > 0 && (seen.has(index) || depth === MAX_DEPTH);
      const pointer = seen.has(index) ? "see above" : "see below";
      const remarks = index === first
        ? [isCut ? pointer : grounds]
        : [isCut ? pointer : describe(steps[index])[1], grounds];
      const remark = remarks.filter(Boolean).join("; ");
      if (!isCut || depth > 0) lines.push("  ".repeat(depth) + claim + (remark && `  [${remark}]`));
      if (isCut && !seen.has(index)) starts.push(index);
      if (isCut) continue;
      seen.add(index);
      for (let i = because.length - 1; i >= 0; i--) pending.push([because[i], depth + 1]);
    }
  }
  return lines;
}
