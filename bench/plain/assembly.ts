/** For bench/encodings/assembly.lp. */
import { printTotal } from "./in_order.ts";

printTotal((links, costs) => links.reduce((sum, [part, count]) => sum + count * (part === 0 ? 1 : costs[part]), 0));
