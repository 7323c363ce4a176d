/**
 * Settles a stratum whose aggregates read their own results. It works in passes, in each of which a group of values
 * gets a result at most once. One pass is enough unless the values come in an unlucky order. The second pass withdraws
 * every result whose tuples change, which shows what reads what, and so is the last if the data has no cycle.
 */
import { mixHash, ProgramError, type Task } from "../../base/mod.ts";
import type { SetDefinition } from "../../ground/clause.ts";
import type { TermId } from "../../term/mod.ts";
import { Aggregates } from "../aggregates.ts";
import type { PlainRule } from "../plain_rules.ts";
import type { Stratum } from "../strata.ts";
import type { TupleGroup } from "../tuple_group.ts";
import { GroupQueue } from "./group_queue.ts";
import type { Recursion } from "./kinds.ts";
import { RecursiveGroup, type RecursiveSet, Unsettled } from "./recursive_group.ts";

/**
 * A recursion whose values still change after this many passes is taken to have a cycle on which they never settle.
 * Best values may need a pass for each negative weight on a path.
 */
const MOST_PASSES = { best: 12, acyclic: 5, thresholds: 1 };

export class RecursiveAggregates extends Aggregates {
  /** It stays undefined for a stratum without such aggregates. */
  #kind: Recursion["kind"] | undefined;
  readonly #queue = new GroupQueue(this.maintainer.atoms.state.terms);
  /** The groups that have changed after getting a result in this pass. */
  readonly #deferred: RecursiveGroup[] = [];
  /** The latest group with each hash of what it looks up. A collision costs only time. */
  readonly #latestAlike = new Map<number, RecursiveGroup>();
  #pass = 0;
  /** Whether the groups have proved to read each other without a cycle, in another order than best first. */
  #hasKnownOrder = false;

  override *settle(stratum: Stratum): Task<void> {
    const [deferred, queue] = [this.#deferred, this.#queue];
    for (let count = 1; count === 1 || deferred.length > 0; count++) {
      if (count > MOST_PASSES[this.#kind ?? "thresholds"]) throw new Unsettled(deferred[0].set.key.at);
      const isStrict = this.#kind === "acyclic" || count === 2;
      queue.order = isStrict ? "complete" : count === 1 && this.#hasKnownOrder ? "known" : "best";
      if (count > 1) this.#hasKnownOrder = count === 2;
      this.#pass++;
      for (const group of deferred.splice(0)) this.changed.push(group);
      try {
        yield* super.settle(stratum);
      } catch (error) {
        // Values that never settle may overflow first. If the error is real, solving meets it again.
        if (!this.#kind || !(error instanceof ProgramError) || error instanceof Unsettled) throw error;
        throw new Unsettled(this.maintainer.atoms.state.position);
      }
    }
  }

  override watch(rule: PlainRule): void {
    this.#kind ??= (rule.set as Partial<RecursiveSet>).recursion?.kind;
    super.watch(rule);
  }

  override reset(): void {
    super.reset();
    for (const group of this.#deferred.splice(0)) group.isQueued = false;
    this.#queue.clear();
  }

  protected override newGroup(set: SetDefinition, key: TermId, valueFunctor: number): TupleGroup {
    if (!("recursion" in set)) return super.newGroup(set, key, valueFunctor);
    const { atoms, atoms: { state: { terms } } } = this.maintainer;
    const group = new RecursiveGroup(atoms, set, key, valueFunctor);
    if (group.set.threshold) return group;
    // A new price gives new keys, whose groups read each other as the old ones did.
    const hash = group.set.selectors.reduce((hash, i) => mixHash(hash, terms.argument(key, i)), valueFunctor);
    const { place = 0, peak = 0 } = this.#latestAlike.get(hash) ?? {};
    group.place = place;
    group.peak = peak;
    this.#latestAlike.set(hash, group);
    return group;
  }

  protected override keeps(group: TupleGroup): boolean {
    if (!(group instanceof RecursiveGroup)) return super.keeps(group);
    const kind = this.#kind;
    const isNew = kind !== "thresholds" && group.pass === this.#pass;
    const needsAllTuples = kind === "acyclic" || (kind === "best" && this.#queue.order === "complete" && !isNew);
    if (!(needsAllTuples && group.isTouched) && group.isFounded) group.accept();
    else if (isNew) {
      group.isQueued = true;
      this.#deferred.push(group);
    } else return false;
    return true;
  }

  protected override wait(group: TupleGroup): void {
    if (group instanceof RecursiveGroup && !group.set.threshold) this.#queue.add(group);
    else super.wait(group);
  }

  /** Other groups go first, since they may give the groups of values further tuples. */
  protected override next(): TupleGroup | undefined {
    const group = super.next() ?? this.#queue.take();
    if (!(group instanceof RecursiveGroup) || !group.resultFor(group.value)) return group;
    group.accept();
    group.pass = this.#pass;
    if (this.#queue.order !== "known" || group.place === 0) group.place = this.maintainer.atoms.clock;
    return group;
  }
}
