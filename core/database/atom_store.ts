/**
 * The atoms that are true, in the grounder's relations, so that its joins can run over them. Those relations only grow.
 * An atom that becomes false loses its mark as a fact and keeps its row, until skipping such rows has cost enough.
 */
import { cached, grown, IntList } from "../base/mod.ts";
import { FACT } from "../ground/join/relation.ts";
import type { GroundState } from "../ground/state.ts";
import type { TermId } from "../term/mod.ts";

/**
 * A stamp says since when an atom has been true, and is zero if it is false. Facts are older than all conclusions. They
 * are written in the program or given as data.
 */
export const WRITTEN = 1;
export const GIVEN = 2;

/** A relation is purged when this many false rows have been skipped, and four more for each row that it has. */
const SKIPS_WORTH_PURGING = 4096;

export class AtomStore {
  /** The latest stamp. */
  clock = GIVEN;
  /** The atoms whose stamps have been set since the last commit. */
  readonly touched = new IntList();
  /** For some predicates, a function that is called just before one of its atoms becomes true or false. */
  readonly listeners = new Map<number, (atom: TermId, isTrue: boolean) => void>();
  /** These are indexed by a quarter of a term's id, which tells terms apart. The second holds a stamp plus one. */
  #stamps: Int32Array = new Int32Array();
  #stampsAtCommit: Int32Array = new Int32Array();
  readonly #skips = new Map<number, { count: number }>();

  constructor(readonly state: GroundState) {}

  isTrue(atom: TermId): boolean {
    return this.state.isFact(atom);
  }

  stampOf(atom: TermId): number {
    return this.#stamps[atom >> 2] ?? 0;
  }

  /** Whether the atom was true at the last commit. */
  wasTrue(atom: TermId): boolean {
    const stamp = this.#stampsAtCommit[atom >> 2];
    return stamp ? stamp > 1 : this.isTrue(atom);
  }

  set(atom: TermId, stamp: number): void {
    const { state, state: { terms } } = this;
    const [index, { length }] = [atom >> 2, this.#stamps];
    if (index >= length) {
      this.#stamps = grown(this.#stamps, length, index + 1);
      this.#stampsAtCommit = grown(this.#stampsAtCommit, length, index + 1);
    }
    const before = this.#stamps[index];
    if (this.#stampsAtCommit[index] === 0) {
      this.#stampsAtCommit[index] = before + 1;
      this.touched.push(atom);
    }
    if (stamp === 0 !== (before === 0)) {
      const functor = terms.functorOf(atom);
      this.listeners.get(functor)?.(atom, stamp > 0);
      if (stamp > 0) state.derive(state.relation(functor), atom, FACT);
      else terms.setMark(atom, terms.mark(atom) & ~FACT);
    }
    this.#stamps[index] = stamp;
  }

  /** The true atoms of a predicate. */
  atomsOf(functor: number): Int32Array {
    return this.state.relation(functor).rows.view().filter((atom) => this.isTrue(atom));
  }

  /** Makes all conclusions false. */
  keepOnlyFacts(): void {
    for (const { rows } of this.state.relations.values()) {
      for (const atom of rows.view()) if (this.stampOf(atom) > GIVEN) this.set(atom, 0);
    }
  }

  commit(): void {
    for (const atom of this.touched.view()) this.#stampsAtCommit[atom >> 2] = 0;
    this.touched.length = 0;
  }

  /** Goes back to the last commit. All atoms go first, so that no sum holds its old and its new tuples at once. */
  rollBack(): void {
    for (const atom of this.touched.view()) this.set(atom, 0);
    for (const atom of this.touched.view()) this.set(atom, this.#stampsAtCommit[atom >> 2] - 1);
    this.commit();
  }

  /** Whoever skips a false row of the predicate must add one to this count. */
  skipsOf(functor: number): { count: number } {
    return cached(this.#skips, functor, () => ({ count: 0 }));
  }

  /** Drops the false rows that have become a burden. `onPurge` must drop the joins that read that predicate. */
  purge(onPurge: (functor: number) => void): void {
    const { state } = this;
    for (const [functor, skips] of this.#skips) {
      const relation = state.relation(functor);
      if (skips.count < SKIPS_WORTH_PURGING + 4 * relation.rows.length) continue;
      const purged = relation.without((atom) => !this.isTrue(atom));
      state.derived -= relation.rows.length - purged.rows.length;
      skips.count = purged.settled = 0;
      state.relations.set(functor, purged);
      onPurge(functor);
    }
  }
}
