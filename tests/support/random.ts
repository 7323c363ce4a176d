/** A small seeded generator, for inputs that are easier to write as a grammar than as arbitraries. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) | 0;
  }

  /** A number from 0 up to, not including, 1. */
  next() {
    let mixed = this.#state = (this.#state + 0x7f4a7c15) | 0;
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  /** An integer from `low` to `high`, both included. */
  int(low, high) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  /** Calls one of the functions, each as often as the weight before it says. */
  weighted(...choices) {
    let rest = this.next() * choices.reduce((sum, [weight]) => sum + weight, 0);
    return choices.find(([weight]) => (rest -= weight) < 0)[1]();
  }

  list(low, high, make) {
    return Array.from({ length: this.int(low, high) }, make);
  }
}
