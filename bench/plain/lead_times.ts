/** For bench/encodings/lead_times.lp. */
import { printTotal } from "./in_order.ts";

printTotal((links, times) => Math.max(...links.map(([task, days]) => days + (task === 0 ? 0 : times[task]))));
