/** Dijkstra's algorithm, for bench/encodings/distances.lp. */
import { Heap } from "../../core/base/heap.ts";
import { readLinks } from "./links.ts";

const links = readLinks();
const distances = new Float64Array(links.length).fill(Infinity);
const queue = new Heap(links.length, (first, second) => distances[first] < distances[second]);
distances[1] = 0;
queue.raise(1);
let total = 0;
while (queue.size > 0) {
  const node = queue.take();
  total += distances[node];
  for (const [target, weight] of links[node]) {
    if (distances[node] + weight >= distances[target]) continue;
    distances[target] = distances[node] + weight;
    queue.raise(target);
  }
}
console.log(`total(${total})`);
