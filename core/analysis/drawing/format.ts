/** An explanation as an indented tree, or as a graph for Graphviz or Mermaid. */
import type { Computation, Explanation, Step } from "../explanation.ts";

/** A deeper branch starts again at the margin, so that a long chain does not take quadratic space. */
const MAX_DEPTH = 40;
const MAX_ATOMS_LISTED = 12;

/**
 * Writes an explanation as an indented tree, as a Graphviz graph, or as a Mermaid flowchart.
 *
 * @example
 * ```ts
 * import { explain, formatExplanation } from "@aspa/aspa";
 *
 * console.log(formatExplanation(await explain("a. b :- a.", { atom: "b" }), "mermaid"));
 * ```
 */
export function formatExplanation(
  explanation: Explanation,
  format: "tree" | "dot" | "mermaid" = "tree",
): string {
  const write = new Map([["tree", tree], ["dot", dot], ["mermaid", mermaid]]).get(format);
  if (write === undefined) throw new TypeError(`format must be tree, dot or mermaid, but is ${format}`);
  return write(explanation).join("\n") + "\n";
}

function set(atoms: readonly string[]): string {
  const rest = atoms.length - MAX_ATOMS_LISTED;
  return `{${atoms.slice(0, MAX_ATOMS_LISTED).join(", ")}${rest > 0 ? `, and ${rest} more` : ""}}`;
}

/** What a step says, and on what grounds. A rule in `quoted` is cited by its line alone; others are added to it. */
function describe(
  { kind, text, rule, solution, bounds, because }: Step,
  quoted = new Set<string>(),
): [claim: string, grounds: string] {
  const source = rule ? `${rule.origin.file}:${rule.origin.line}` : "";
  const quote = `${source}: ${rule?.origin.text}`;
  const cited = quoted.has(quote) ? source : quote;
  quoted.add(quote);
  switch (kind) {
    case "fact":
      return [text, `fact, ${source}`];
    case "rule":
      return [text, `by ${cited}`];
    case "choice":
      return [text, `chosen by ${cited}`];
    case "cycle":
      return [text, `needed, with the atoms that it depends on in a circle, by ${cited}`];
    case "aggregate": {
      const { positive, negative, present } = solution!;
      const value = !bounds
        ? ""
        : bounds[0] === bounds[1]
        ? ` gives ${bounds[0]}`
        : ` gives ${bounds[0]} to ${bounds[1]}`;
      return [
        text,
        `solution ⟨${set(positive)}, ${set(negative)}⟩${present ? ` with ${set(present)} present` : ""}${value}`,
      ];
    }
    case "false":
      return [`${text} is false`, because.length === 0 ? "no rule derives it" : ""];
    case "blocked":
      return [text, `blocks ${cited}`];
    case "constraint":
      return [text, text === rule!.origin.text ? source : `from ${cited}`];
    default:
      return [text, ""];
  }
}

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

function tree({ summary, roots, steps, breakdown }: Explanation): string[] {
  const lines = breakdown ? [summary, ...breakdownLines(breakdown, steps), "Derivation:"] : [summary];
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

function labelLines(step: Step): string[] {
  return describe(step).filter(Boolean);
}

function dot({ summary, steps }: Explanation): string[] {
  // Graphviz reads backslashes and HTML entities even in a quoted label.
  const escape = (text: string) => text.replace(/["\\]/g, "\\$&").replace(/&/g, "&amp;").replace(/\p{Cc}/gu, " ");
  return [
    "digraph explanation {",
    `  label="${escape(summary)}"; labelloc=t; node [shape=box];`,
    ...steps.map((step, i) => `  s${i} [label="${labelLines(step).map(escape).join("\\n")}"];`),
    ...steps.flatMap(({ because }, i) => because.map((next) => `  s${i} -> s${next};`)),
    "}",
  ];
}

function mermaid({ steps }: Explanation): string[] {
  // Mermaid reads HTML, Markdown and more in a label, so all but the plainest characters become entities.
  const escape = (text: string) => text.replace(/[^\p{L}\p{N} (),.{}=+⟨⟩-]/gu, (char) => `#${char.codePointAt(0)};`);
  return [
    "flowchart TD",
    ...steps.map((step, i) => `  s${i}["${labelLines(step).map(escape).join("<br>")}"]`),
    ...steps.flatMap(({ because }, i) => because.map((next) => `  s${i} --> s${next}`)),
  ];
}
