/// <reference lib="dom" />
/** The parts of the page that show the falling cost and the three semantics. */
import { gapOf } from "../../core/base/gap.ts";
import { element, find } from "./dom.ts";
import type { Compared, Standing } from "./messages.ts";

const MOST_COSTS = 8;

/** The last costs and the lower bound as numbers, and all of both as two lines that meet at the optimum. */
export function showCosts(history: readonly Standing[]): void {
  const steps = [...new Set(history.map(({ costs }) => costs.join(" ")))];
  const { costs, lowerBounds = costs } = history.at(-1) ?? { costs: [] };
  const gap = gapOf(costs, lowerBounds);
  find("#costs").hidden = steps.length < 2 && gap === 0;
  if (find("#costs").hidden) return;
  const fall = [...steps.length > MOST_COSTS ? ["…"] : [], ...steps.slice(-MOST_COSTS)].join(" → ");
  const bound = gap > 0 ? `; at least ${lowerBounds.join(" ")}, a gap of ${Number((100 * gap).toPrecision(3))}%` : "";
  find("#costs span").textContent = `cost ${fall}${bound}`;

  // On the highest priority that has ever been open, the cost only falls and the bound only rises.
  const level = history[0].costs.findIndex((cost, level) => cost !== lowerBounds[level]);
  const lines = {
    ".cost": history.map((it) => it.costs[level]),
    ".bound": history.map((it) => it.lowerBounds?.[level]),
  };
  const [top, bottom] = [lines[".cost"][0], lines[".bound"].find((it) => it !== undefined) ?? costs[level]];
  for (const [name, values] of Object.entries(lines)) {
    const pointOf = (value: number, i: number) =>
      `${100 * i / Math.max(1, history.length - 1)},${2 + 20 * (top - value) / (top - bottom)}`;
    const points = values.flatMap((value, i) => value === undefined ? [] : pointOf(value, i));
    find(`#costs ${name}`).setAttribute("points", points.join(" "));
  }
}

export function showComparison(compared: Compared | undefined): void {
  find("#comparison").hidden = compared === undefined;
  if (compared === undefined) return;
  for (const semantics of ["fixpoint", "flp", "naive"] as const) {
    const accepted = compared.candidates.filter((candidate) => candidate[semantics])
      .sort((a, b) => Number(a.fixpoint) - Number(b.fixpoint));
    const count = `${accepted.length}${compared.exhausted ? "" : "+"}`;
    find(`#${semantics} p`).textContent = `${count} answer ${count === "1" ? "set" : "sets"}`;
    find(`#${semantics} ol`).replaceChildren(
      ...accepted.map(({ text, fixpoint, unfounded }) =>
        fixpoint
          ? element("li", {}, text || "no atoms")
          : element("li", { className: "rejected" }, text, element("small", {}, `nothing derives ${unfounded}`))
      ),
    );
  }
}
