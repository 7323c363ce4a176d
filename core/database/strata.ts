/** Orders plain rules into strata, which are the components of their dependencies, and indexes them by predicate. */
import type { Task } from "../base/budget.ts";
import { cached, IntList, row, rowCount } from "../base/lists.ts";
import { functorOf, headAtoms } from "../ground/clause.ts";
import { findDependencies } from "../ground/dependencies.ts";
import * as Sign from "../term/sign.ts";
import { NO_TERM, type TermId } from "../term/store.ts";
import type { AtomStore } from "./atom_store.ts";
import { type Division, isInputOf } from "./division.ts";
import { HAZARD, type PlainRule, toPlainRules } from "./plain_rules.ts";
import type { Recursion } from "./recursion/kinds.ts";
import { Trigger } from "./triggers.ts";
import { TupleGroup, Unsettled } from "./tuple_group.ts";

/** Rules that are evaluated together, and the work that waits for their turn. */
export class Stratum {
  /** For each rule, the trigger that finds all its instances. */
  readonly rules: Trigger[] = [];
  isFragile = false;
  recursion: Recursion | undefined;
  /** Whether its groups have proved to read each other without a cycle, in another order than best first. */
  hasKnownOrder = false;
  /** True atoms that have lost an instance. */
  readonly suspects = new IntList();
  /** Groups whose key or tuples have changed. */
  readonly changedGroups: TupleGroup[] = [];
  /** Places where an atom may have given a rule new instances, each with that atom. */
  readonly leads: Place[] = [];
  readonly leadAtoms: TermId[] = [];
}

/** A place where a rule names a predicate. */
export interface Place {
  readonly trigger: Trigger;
  readonly stratum: Stratum;
  /** For a goal: whether it wants the atom true or false. */
  readonly wants?: boolean;
}

export interface Strata {
  readonly strata: readonly Stratum[];
  /** By functor, the goals that read a predicate and the heads that derive it. */
  readonly goals: ReadonlyMap<number, readonly Place[]>;
  readonly heads: ReadonlyMap<number, readonly Place[]>;
}

export function* stratify(atoms: AtomStore, { maintained, fragile, recursions }: Division): Task<Strata> {
  const { terms, budget } = atoms.state;
  const rules = maintained.flatMap((clause) => toPlainRules(terms, clause, recursions));
  const dependencies = yield* findDependencies(terms, rules, budget);
  const { members } = dependencies.components;
  const strata: Stratum[] = [];
  const [goals, heads] = [new Map<number, Place[]>(), new Map<number, Place[]>()];
  yield* budget.each(rowCount(members), (component) => {
    const stratum = new Stratum();
    for (const rule of [...row(members, component)].flatMap((node) => rules[node] ?? [])) {
      if (strata.at(-1) !== stratum) strata.push(stratum);
      stratum.isFragile = fragile.has(rule.source);
      if (rule.aggregation) {
        stratum.recursion ??= rule.aggregation.recursion;
        watchGroups(atoms, rule, stratum);
        continue;
      }
      const read = rule.goals.filter((goal) => goal.kind === "atom");
      const recursive = read.filter((goal) => isInputOf(dependencies, component, goal));
      stratum.rules.push(new Trigger(atoms, rule, recursive));
      cached(heads, functorOf(terms, headAtoms(rule)[0]), () => [])
        .push({ trigger: new Trigger(atoms, rule, recursive, "head"), stratum });
      for (const goal of read) {
        cached(goals, functorOf(terms, goal.atom), () => [])
          .push({ trigger: new Trigger(atoms, rule, [], goal), stratum, wants: goal.sign === Sign.Positive });
      }
    }
  });
  atoms.listeners.set(terms.functor(HAZARD, 1), (atom) => {
    throw new Unsettled(terms.integerValue(terms.argument(atom, 0)));
  });
  return { strata, goals, heads };
}

/** Has the store keep an aggregate's groups up to date, and tell the stratum which of them have changed. */
function watchGroups(atoms: AtomStore, rule: PlainRule, stratum: Stratum): void {
  const { listeners, state: { terms } } = atoms;
  const [value] = headAtoms(rule);
  const valueFunctor = functorOf(terms, value);
  const groups = new Map<TermId, TupleGroup>();
  const groupOf = (key: TermId) =>
    groups.get(key) ?? cached(groups, key, () => new TupleGroup(atoms, rule.aggregation!, key, valueFunctor, value.at));
  const changed = (key: TermId): TupleGroup => {
    const group = groupOf(key);
    if (!group.isQueued) stratum.changedGroups.push(group);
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
