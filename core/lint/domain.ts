/** The values that an argument or a term can take, as the set of the places where they are written. */
import type { Position, TermId } from "../term/mod.ts";

/** A column of facts, or the constants in the heads of one argument. */
export class Source {
  /** Its integers lie between these. */
  low = Infinity;
  high = -Infinity;
  /** Whether it has function terms or tuples. */
  hasCompounds = false;
  /** Whether it may have any value at all. */
  isUnknown = false;
  /** Its symbols and strings, each with the first place where it stands. */
  readonly names = new Map<TermId, Position>();
  /** How many rows it has, if it is a column of facts. */
  rowCount = 0;

  /** A column of facts has the name of its predicate. */
  constructor(readonly predicate?: string) {}

  addIntegers(low: number, high = low): this {
    if (low < this.low) this.low = low;
    if (high > this.high) this.high = high;
    return this;
  }
}

/** An argument of a predicate, or a term of a rule. */
export class Domain {
  readonly sources = new Set<Source>();
  readonly #targets = new Set<Domain>();

  constructor(source?: Source) {
    if (source) this.sources.add(source);
  }

  add(source: Source): void {
    for (const pending: Domain[] = [this]; pending.length > 0;) {
      const domain = pending.pop()!;
      if (domain.sources.has(source)) continue;
      domain.sources.add(source);
      for (const target of domain.#targets) pending.push(target);
    }
  }

  flowInto(target: Domain): void {
    this.#targets.add(target);
    for (const source of this.sources) target.add(source);
  }

  /** Whether the checks can rely on it. Nothing is said about an argument that has no value at all. */
  get isKnown(): boolean {
    return this.sources.size > 0 && !this.#some(({ isUnknown }) => isUnknown);
  }

  get hasIntegers(): boolean {
    return this.#some(({ low, high }) => low <= high);
  }

  get hasNames(): boolean {
    return this.#some(({ names }) => names.size > 0);
  }

  get hasCompounds(): boolean {
    return this.#some(({ hasCompounds }) => hasCompounds);
  }

  get hasOnlyIntegers(): boolean {
    return this.isKnown && !this.hasNames && !this.hasCompounds;
  }

  get hasOnlyNames(): boolean {
    return this.isKnown && !this.hasIntegers && !this.hasCompounds;
  }

  mayShareIntegers(other: Domain): boolean {
    return this.#some((one) => other.#some(({ low, high }) => Math.max(low, one.low) <= Math.min(high, one.high)));
  }

  has(name: TermId): boolean {
    for (const { names } of this.sources) if (names.has(name)) return true;
    return false;
  }

  *names(): Generator<TermId> {
    for (const { names } of this.sources) yield* names.keys();
  }

  #some(test: (source: Source) => boolean): boolean {
    for (const source of this.sources) if (test(source)) return true;
    return false;
  }
}
