/** Graphs for Graphviz and for Mermaid, and what each of them will not draw. */
import type { GraphNode } from "./graph.ts";

export interface Drawing {
  readonly lines: string[];
  readonly warning?: string;
}

function edgesOf(nodes: readonly GraphNode[], write: (from: number, to: number) => string): string[] {
  return nodes.flatMap(({ next }, from) => next.map((to) => write(from, to)));
}

export function dot(nodes: readonly GraphNode[], title: string): Drawing {
  /** Graphviz 2.43 refuses a longer quoted string. */
  const DOT_LABEL_BYTES = 16_384;
  /** Beyond this, `dot` can take a minute or far more for its layout. */
  const DOT_EDGES = 5000;
  // Graphviz reads backslashes and HTML entities even in a quoted label.
  const escape = (text: string) => text.replace(/["\\]/g, "\\$&").replace(/&/g, "&amp;").replace(/\p{Cc}/gu, " ");
  const labels = nodes.map(({ lines }) => lines.map(escape).join("\\n"));
  const edges = edgesOf(nodes, (from, to) => `  s${from} -> s${to};`);
  const lines = [
    "digraph explanation {",
    `  label="${escape(title)}"; labelloc=t; node [shape=box];`,
    ...labels.map((label, i) => `  s${i} [label="${label}"];`),
    ...edges,
    "}",
  ];
  if ([escape(title), ...labels].some((label) => new TextEncoder().encode(label).length >= DOT_LABEL_BYTES)) {
    return { lines, warning: `Graphviz may refuse this graph: a label has more than ${DOT_LABEL_BYTES} bytes` };
  }
  return {
    lines,
    ...edges.length > DOT_EDGES && { warning: `Graphviz may not finish a graph of ${edges.length} edges` },
  };
}

/**
 * Mermaid reads HTML, Markdown and more in a label, so all but the plainest characters become entities. It looks for
 * formulas, icons and `\n` after it has decoded those, so a word joiner, which has no width, breaks them up.
 */
function escapeForMermaid(text: string): string {
  return text.replace(/\$(?=\$)|:(?=fa-)|\\(?=n)/g, "$&\u2060")
    .replace(/[^\p{L}\p{N} (),.{}=+⟨⟩-]/gu, (char) => `#${char.codePointAt(0)};`);
}

export function mermaid(nodes: readonly GraphNode[]): Drawing {
  /** Mermaid's defaults for `maxEdges` and `maxTextSize`, which a diagram cannot raise by itself. */
  const MERMAID_EDGES = 500;
  const MERMAID_CHARACTERS = 50_000;
  const edges = edgesOf(nodes, (from, to) => `  s${from} --> s${to}`);
  const labels = nodes.map(({ lines }, i) => `  s${i}["${lines.map(escapeForMermaid).join("<br>")}"]`);
  const lines = ["flowchart TD", ...labels, ...edges];
  const characters = lines.reduce((sum, line) => sum + line.length + 1, 0);
  const tooMuch = (size: string, most: number) => ({
    lines,
    warning: `Mermaid will not draw this graph: it has ${size}, and the most is ${most}`,
  });
  if (edges.length > MERMAID_EDGES) return tooMuch(`${edges.length} edges`, MERMAID_EDGES);
  return characters > MERMAID_CHARACTERS ? tooMuch(`${characters} characters`, MERMAID_CHARACTERS) : { lines };
}
