/** The random changes that the search tries on a list of modules. */
import type { Layout } from "./layout.ts";
import type { SnippetGroup } from "./snippets.ts";

/** Gives numbers from 0 up to, but not including, 1. */
export type Random = () => number;

/** The same seed always gives the same numbers. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return () => {
    let mixed = state = (state + 0x7f4a7c15) | 0;
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Modules are likely to gain from being neighbours if they have a snippet that at most this many have. */
const MOST_ALIKE = 4;

export class Moves {
  readonly #layout: Layout;
  readonly #candidates: readonly number[];
  readonly #random: Random;
  /** Sets of modules that are alike. Each stands here once for each snippet that they share. */
  readonly #alike: readonly (readonly number[])[];

  /** Only the candidates may be listed. */
  constructor(layout: Layout, candidates: readonly number[], groups: readonly SnippetGroup[], random: Random) {
    this.#layout = layout;
    this.#candidates = candidates;
    this.#random = random;
    this.#alike = groups
      .filter(({ sharers }) => sharers.length <= MOST_ALIKE)
      .flatMap(({ sharers, count }) => new Array<number[]>(count).fill(sharers.map(({ module }) => module)));
  }

  /** Returns a changed copy of the list. It has no entry that an earlier one imports, since that would do nothing. */
  change(list: readonly number[]): number[] {
    const changed = [...list];
    const add = () => changed.splice(this.#below(list.length + 1), 0, this.#pick(this.#candidates));
    const drop = () => changed.splice(this.#below(list.length), 1);
    const split = () => this.#split(changed, this.#pick(this.#candidates));
    const join = () => this.#joinAlike(changed);
    const moveOne = () => this.#move(changed, 1);
    const moveBlock = () => this.#move(changed, 2 + this.#below(12));
    // A change that stands here more often is tried more often.
    this.#pick([add, drop, split, split, join, join, join, moveOne, moveOne, moveBlock])();
    return changed.filter((entry, place) => this.#layout.placeOf(entry, changed) === place);
  }

  /** Lists a module just before the entry that has imported it so far. Returns its place. */
  #split(list: number[], module: number): number {
    const place = this.#layout.placeOf(module, list);
    list.splice(place, 0, module);
    return place;
  }

  /** Picks two modules that are alike, and puts one of them next to the other. */
  #joinAlike(list: number[]): void {
    const alike = this.#pick(this.#alike);
    const moved = this.#pick(alike);
    const anchor = this.#pick(alike.filter((module) => module !== moved));
    if (!this.#candidates.includes(moved)) return;
    if (list.includes(moved)) list.splice(list.indexOf(moved), 1);
    const isSplit = this.#candidates.includes(anchor) && this.#random() < 0.5;
    const place = isSplit ? this.#split(list, anchor) : this.#layout.placeOf(anchor, list);
    list.splice(place + this.#below(2), 0, moved);
  }

  /** Moves some consecutive entries, either by a few places or to anywhere. */
  #move(list: number[], length: number): void {
    const from = this.#below(list.length);
    const block = list.splice(from, length);
    if (this.#random() < 0.3) block.reverse();
    const to = this.#random() < 0.5 ? this.#below(list.length + 1) : Math.max(0, from + this.#below(13) - 6);
    list.splice(to, 0, ...block);
  }

  #below(end: number): number {
    return Math.floor(this.#random() * end);
  }

  #pick<T>(items: readonly T[]): T {
    return items[this.#below(items.length)];
  }
}
