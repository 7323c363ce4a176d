/**
 * Searches for the list of imports that gives the smallest bundle, by simulated annealing. That takes every change for
 * the better, and at first also some for the worse, so that it can get out of a local optimum.
 */
import type { Layout } from "./layout.ts";
import type { Module } from "./modules.ts";
import { Moves, type Random } from "./moves.ts";
import { compressedSize, estimatedSize, type Measure } from "./sizes.ts";
import { groupSnippets } from "./snippets.ts";

type List = readonly number[];
type Cost = (list: List) => number;

/** An entry for a wrapped module becomes a call in the bundle, which takes about this many bytes. */
const WRAPPED_ENTRY_COST = 3;
/** Any other entry is free. It is charged a little all the same, which keeps the list short. */
const PLAIN_ENTRY_COST = 1;
/** This share of the time goes to the rough search, which goes by the estimate alone. */
const ROUGH_SHARE = 0.55;
/** A temperature is the typical number of bytes by which a change may be worse and still be taken. */
const ROUGH_TEMPERATURE = 55;
const FINE_TEMPERATURE = 5;

export class Search {
  readonly #moves: Moves;
  readonly #random: Random;
  readonly #estimated: Cost;
  readonly #compressed: Cost;

  /** Only the candidates may be listed. */
  constructor(modules: readonly Module[], layout: Layout, candidates: List, random: Random) {
    const groups = groupSnippets(modules);
    this.#moves = new Moves(layout, candidates, groups, random);
    this.#random = random;
    this.#estimated = costBy(estimatedSize(modules, groups), layout);
    this.#compressed = costBy(compressedSize(modules), layout);
  }

  /** Rearranges the list roughly, and then refines the result, or the list itself if that is still the better one. */
  improve(list: List, seconds: number): List {
    const rough = this.#anneal(list, this.#estimated, ROUGH_TEMPERATURE, ROUGH_SHARE * seconds);
    const start = this.#compressed(rough) < this.#compressed(list) ? rough : list;
    return this.#prune(this.#anneal(start, this.#compressed, FINE_TEMPERATURE, (1 - ROUGH_SHARE) * seconds));
  }

  /** Returns the cheapest list that it meets. The temperature falls to zero as the time runs out. */
  #anneal(list: List, costOf: Cost, temperature: number, seconds: number): List {
    const end = performance.now() + 1000 * seconds;
    let current = { list, cost: costOf(list), estimate: this.#estimated(list) };
    let best = current;
    for (let left = 1; left > 0; left = (end - performance.now()) / (1000 * seconds)) {
      const tolerated = -temperature * left * Math.log(1 - this.#random());
      const changed = this.#moves.change(current.list);
      const estimate = this.#estimated(changed);
      // The estimate refuses most bad changes, so that few are compressed in vain.
      if (estimate > current.estimate + tolerated) continue;
      const cost = costOf(changed);
      if (cost <= current.cost + tolerated) current = { list: changed, cost, estimate };
      if (current.cost < best.cost) best = current;
    }
    return best.list;
  }

  /** Drops the entries that do not earn their cost. */
  #prune(list: List): List {
    let kept = list;
    for (const entry of list) {
      const cost = this.#compressed(kept);
      const shorter = kept.filter((other) => other !== entry);
      if (this.#compressed(shorter) <= cost) kept = shorter;
    }
    return kept;
  }
}

/** The two parts of the bundle are measured apart, since many changes leave one of them as it was. */
function costBy(measure: Measure, layout: Layout): Cost {
  const measurePart = remembering(measure);
  const entryCost = (module: number) => layout.wrapped.has(module) ? WRAPPED_ENTRY_COST : PLAIN_ENTRY_COST;
  return (list) => {
    const [wrapped, plain] = layout.partsFor(list);
    return measurePart(wrapped) + measurePart(plain) + list.reduce((sum, module) => sum + entryCost(module), 0);
  };
}

function remembering(measure: Measure): Measure {
  const MOST_REMEMBERED = 100_000;
  const sizes = new Map<string, number>();
  return (order) => {
    const key = String.fromCharCode(...order);
    if (sizes.size > MOST_REMEMBERED) sizes.clear();
    if (!sizes.has(key)) sizes.set(key, measure(order));
    return sizes.get(key)!;
  };
}
