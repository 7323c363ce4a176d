/** Keeps the value atoms of one stratum's aggregates in step with their keys and tuples. */
import { cached, type Task } from "../base/mod.ts";
import { functorOf, headAtoms, type SetDefinition } from "../ground/clause.ts";
import { NO_TERM, type TermId } from "../term/mod.ts";
import type { AtomStore } from "./atom_store.ts";
import type { PlainRule } from "./plain_rules.ts";
import type { Stratum } from "./strata.ts";
import { TupleGroup } from "./tuple_group.ts";

/** The steps of the maintainer, which describes them. */
export interface MaintenanceSteps {
  readonly atoms: AtomStore;
  withdraw(stratum: Stratum): Task<void>;
  derive(stratum: Stratum): Task<void>;
  flip(atom: TermId, stamp: number): Task<void>;
}

export class Aggregates {
  protected readonly maintainer: MaintenanceSteps;
  /** The groups whose key or tuples have changed. */
  readonly changed: TupleGroup[] = [];
  /** The groups that have been reviewed and have no result. */
  readonly #waiting: TupleGroup[] = [];

  constructor(maintainer: MaintenanceSteps) {
    this.maintainer = maintainer;
  }

  /** Has the store keep the groups of a rule's aggregate up to date. */
  watch(rule: PlainRule): void {
    const { listeners, state: { terms } } = this.maintainer.atoms;
    const valueFunctor = functorOf(terms, headAtoms(rule)[0]);
    const groups = new Map<TermId, TupleGroup>();
    const groupOf = (key: TermId) =>
      groups.get(key) ?? cached(groups, key, () => this.newGroup(rule.set!, key, valueFunctor));
    const changed = (key: TermId): TupleGroup => {
      const group = groupOf(key);
      if (!group.isQueued) this.changed.push(group);
      group.isQueued = true;
      return group;
    };
    const [key, ...tuples] = rule.goals.flatMap((goal) => goal.kind === "atom" ? functorOf(terms, goal.atom) : []);
    listeners.set(key, changed);
    for (const tuple of tuples) {
      listeners.set(tuple, (atom, isTrue) => changed(terms.argument(atom, 0)).change(atom, isTrue));
    }
    listeners.set(valueFunctor, (atom, isTrue) => groupOf(terms.argument(atom, 0)).result = isTrue ? atom : NO_TERM);
  }

  /**
   * Does all the work of the stratum. Whatever has lost its support goes before anything is derived, and a group gets a
   * result only once it has all the tuples that follow from its key.
   */
  *settle(stratum: Stratum): Task<void> {
    const { maintainer, maintainer: { atoms }, changed } = this;
    for (;;) {
      for (let next = 0; stratum.suspects.length > 0 || next < changed.length;) {
        if (stratum.suspects.length > 0) yield* maintainer.withdraw(stratum);
        else {
          const group = changed[next++];
          group.isQueued = false;
          if (!this.keeps(group) && group.result) yield* maintainer.flip(group.result, 0);
          if (!group.result) this.wait(group);
          if (atoms.state.budget.tick()) yield;
        }
      }
      changed.length = 0;
      if (stratum.leads.length + stratum.derived.length > 0) yield* maintainer.derive(stratum);
      if (changed.length > 0) continue;
      const group = this.next();
      if (group === undefined) return;
      const result = group.resultFor(group.value);
      if (result) yield* maintainer.flip(result, ++atoms.clock);
    }
  }

  /** Forgets all waiting work. */
  reset(): void {
    for (const group of this.changed.splice(0)) group.isQueued = false;
    this.#waiting.length = 0;
  }

  protected newGroup(set: SetDefinition, key: TermId, valueFunctor: number): TupleGroup {
    return new TupleGroup(this.maintainer.atoms, set, key, valueFunctor);
  }

  /** Whether a group that has changed may keep its result. */
  protected keeps(group: TupleGroup): boolean {
    return group.isFounded;
  }

  protected wait(group: TupleGroup): void {
    this.#waiting.push(group);
  }

  /** The next group to get a result. A group may have waited twice, and have one already. */
  protected next(): TupleGroup | undefined {
    while (this.#waiting.at(-1)?.result) this.#waiting.pop();
    return this.#waiting.pop();
  }
}
