import { graph, partialSquare, shuffledTiles, stakes, thresholds } from "./generators.ts";

export interface Problem {
  readonly kind: "aggregates" | "grounding" | "search" | "optimisation" | "enumeration";
  readonly name: string;
  readonly encoding: string;
  readonly instance: (seed: number) => string;
  /** What the solvers must agree on: the one answer set, that there is one, the optimum, or how many there are. */
  readonly asks: "atoms" | "any" | "optimum" | "count";
}

function problem(
  kind: Problem["kind"],
  name: string,
  asks: Problem["asks"],
  instance: Problem["instance"],
  encoding = name,
): Problem {
  return { kind, name, encoding, instance, asks };
}

export const PROBLEMS: readonly Problem[] = [
  problem("aggregates", "holdings", "atoms", (seed) => stakes(1, 130, seed)),
  problem("aggregates", "cascade", "optimum", (seed) => thresholds(44, 5, seed)),
  problem("aggregates", "earliest", "atoms", (seed) => graph(1000, 4, seed)),
  problem("grounding", "routes", "atoms", (seed) => graph(700, 3, seed)),
  problem("grounding", "cousins", "atoms", () => "#const depth = 9."),
  problem("grounding", "channels", "any", (seed) => "#const channels = 7. " + graph(8000, 3, seed)),
  problem("search", "completion", "any", (seed) => partialSquare(37, 58, seed), "latin"),
  problem("search", "sliding", "any", (seed) => shuffledTiles(18, seed)),
  problem("search", "few-channels", "any", (seed) => "#const channels = 4. " + graph(420, 4, seed), "channels"),
  problem("optimisation", "tour", "optimum", (seed) => graph(21, 5, seed)),
  problem("optimisation", "cut", "optimum", (seed) => graph(30, 3, seed)),
  problem("enumeration", "trees", "count", () => "#const n = 8."),
  problem("enumeration", "squares", "count", () => "#const n = 5.", "latin"),
];

export function encodingText(name: string): string {
  return Deno.readTextFileSync(new URL(`encodings/${name}.lp`, import.meta.url));
}
