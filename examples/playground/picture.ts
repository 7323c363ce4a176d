/// <reference lib="dom" />
/** Draws a graph with Graphviz. It is a bundle of its own, since it is larger than all the rest. */
import { instance } from "@viz-js/viz";
import type { Graph } from "./messages.ts";

const graphviz = await instance();
const FONT = { fontname: "Helvetica", fontsize: 11 };

/** Graphviz reads escapes and entities in a label. */
function label(lines: readonly string[]): string {
  return lines.map((line) => line.replaceAll("\\", "\\\\").replaceAll("&", "&amp;")).join("\\n");
}

export function draw({ nodes, edges }: Graph): SVGSVGElement {
  const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
  const isColour = (value: string) => /^[a-z]+$/.test(value) && CSS.supports("color", value);
  return graphviz.renderSVGElement({
    graphAttributes: { overlap: false, sep: "+14", bgcolor: "transparent" },
    nodeAttributes: { ...FONT, shape: "box", style: "rounded,filled", color: "#667085", height: 0.3, width: 0.3 },
    edgeAttributes: { ...FONT, color: "#667085", arrowsize: 0.7 },
    nodes: nodes.map(({ name, values }) => ({
      name: ids.get(name)!,
      attributes: { label: label([name, ...values]), fillcolor: values.find(isColour) ?? "#e3ebfc" },
    })),
    edges: edges.map((edge) => (
      { tail: ids.get(edge.from)!, head: ids.get(edge.to)!, attributes: { label: label([edge.label]) } }
    )),
  }, { engine: "neato" });
}
