import { type Diagnostic, diagnostic } from "../../base/mod.ts";
import type { Explanation } from "../explanation.ts";
import { graphOf } from "./graph.ts";
import { dot, mermaid } from "./languages.ts";
import { textLines } from "./text.ts";

/** How {@link formatExplanation} writes an explanation. */
export interface FormatOptions {
  /** Lists everything. Otherwise the text of a reason or a cost is cut to fit a screen. */
  readonly full?: boolean;
  /** Called if a graph is too large for Graphviz or Mermaid to draw. */
  readonly onNote?: (note: Diagnostic) => void;
}

/**
 * Writes an explanation as text, as a Graphviz graph, or as a Mermaid flowchart.
 *
 * @example
 * ```ts
 * import { explain, formatExplanation } from "aspa";
 *
 * console.log(formatExplanation(await explain("a. b :- a.", { atom: "b" }), "mermaid"));
 * ```
 */
export function formatExplanation(
  explanation: Explanation,
  format: "tree" | "dot" | "mermaid" = "tree",
  { full = false, onNote }: FormatOptions = {},
): string {
  if (format === "tree") return textLines(explanation, full).join("\n") + "\n";
  if (format !== "dot" && format !== "mermaid") {
    throw new TypeError(`format must be tree, dot or mermaid, but is ${format}`);
  }
  const { lines, warning } = (format === "dot" ? dot : mermaid)(graphOf(explanation), explanation.summary);
  if (warning) onNote?.(diagnostic("note", warning, {}, "explain a single atom, or take the text or the JSON"));
  return lines.join("\n") + "\n";
}
