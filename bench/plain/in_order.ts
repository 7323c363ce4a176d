import { readLinks } from "./links.ts";

/** Gives each node of an acyclic graph a value after its targets have theirs, and prints the sum of the values. */
export function printTotal(compute: (links: [number, number][], values: Float64Array) => number): void {
  const links = readLinks();
  const values = new Float64Array(links.length).fill(NaN);
  let total = 0;
  links.forEach((_, root) => {
    for (const path = [root]; path.length > 0;) {
      const node = path[path.length - 1];
      const next = links[node].find(([target]) => target !== 0 && Number.isNaN(values[target]));
      if (next) path.push(next[0]);
      else if (Number.isNaN(values[path.pop()!])) total += values[node] = compute(links[node], values);
    }
  });
  console.log(`total(${total})`);
}
