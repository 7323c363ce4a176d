/**
 * Keeps the conclusions of plain rules up to date while facts come and go. It refines delete-and-rederive with a
 * backward check before each deletion.
 *
 * Each true conclusion has an instance whose atoms from the same recursion are older than itself, so none supports
 * itself. Just before an atom changes, the heads of the instances that it breaks become suspects. A suspect stays if it
 * has another such instance. Otherwise it is deleted, and is derived again later if an instance with younger atoms is
 * left. So removing an edge from a dense graph seldom deletes anything.
 */
import { cached, IntList, ProgramError, row, rowCount, type Task } from "../base/mod.ts";
import { type Clause, functorOf, headAtoms } from "../ground/clause.ts";
import { findDependencies, isInputOf } from "../ground/dependencies.ts";
import { NUMBERED, REQUESTED } from "../ground/join/relation.ts";
import type { Input } from "../ground/values/flow.ts";
import * as Sign from "../term/sign.ts";
import { NO_TERM, type TermId } from "../term/mod.ts";
import { Aggregates } from "./aggregates.ts";
import { type AtomStore, GIVEN, WRITTEN } from "./atom_store.ts";
import type { Division } from "./division.ts";
import { toPlainRules } from "./plain_rules.ts";
import type { Place, Stratum } from "./strata.ts";
import { type InstanceVisitor, Trigger } from "./triggers.ts";

/** The key of an option that replaces `PATIENCE`. The package does not export it, so only tests can pass it. */
export const MAINTAINER_PATIENCE = Symbol();

/**
 * An update starts over from the facts once it has changed or suspected this many atoms, and has done this share of the
 * work that starting over took last time.
 */
export const PATIENCE = { atoms: 2000, share: 0.15 };

/**
 * These flags in an atom's mark say that it is in a list of suspects, and in the list of atoms to derive. The grounder
 * has other uses for them, but not while it only joins.
 */
const [SUSPECTED, DERIVED] = [REQUESTED, NUMBERED];

/** Is thrown when starting over will be quicker. */
const IMPATIENT = Symbol();

export class Maintainer {
  readonly atoms: AtomStore;
  /** Whether the fragile strata are left without conclusions. */
  isSuspended = false;
  readonly #patience: typeof PATIENCE;
  /** The strata, each after those that it reads. */
  readonly #strata = new Map<Stratum, Aggregates>();
  /** By functor, the goals that read a predicate and the heads that derive it. */
  readonly #goals = new Map<number, Place[]>();
  readonly #heads = new Map<number, Place[]>();
  /** Whether all conclusions are being derived anew, so that a stratum need not be told what changes below it. */
  #isStartingOver = false;
  #current!: Stratum;
  #fullWork = 0;
  #workAtStart = 0;
  #suspectCount = 0;

  constructor(atoms: AtomStore, patience = PATIENCE) {
    this.atoms = atoms;
    this.#patience = patience;
  }

  /** Returns the clauses to maintain for a recursion through aggregates, or nothing if it cannot do that. */
  adoptRecursion?(clauses: readonly Clause[], isInput: (goal: Input) => boolean): Clause[] | undefined;

  newAggregates(): Aggregates {
    return new Aggregates(this);
  }

  /** Orders the rules into strata, and indexes them by predicate. */
  *load({ maintained }: Division): Task<void> {
    const { atoms, atoms: { state: { terms, budget } } } = this;
    const rules = [...maintained.keys()].flatMap((clause) => toPlainRules(terms, clause));
    const dependencies = yield* findDependencies(terms, rules, budget);
    const { members } = dependencies.components;
    yield* budget.each(rowCount(members), (component) => {
      const own = [...row(members, component)].flatMap((node) => rules[node] ?? []);
      if (own.length === 0) return;
      const isFragile = maintained.get(own[0].source)!;
      const stratum: Stratum = {
        rules: [],
        isFragile,
        suspects: new IntList(),
        leads: [],
        leadAtoms: [],
        derived: new IntList(),
      };
      const aggregates = cached(this.#strata, stratum, () => this.newAggregates());
      for (const rule of own) {
        if (rule.set) {
          aggregates.watch(rule);
          continue;
        }
        const read = rule.goals.filter((goal) => goal.kind === "atom");
        const recursive = read.filter((goal) => isInputOf(dependencies, component, goal));
        stratum.rules.push(new Trigger(atoms, rule, []));
        cached(this.#heads, functorOf(terms, headAtoms(rule)[0]), () => [])
          .push({ trigger: new Trigger(atoms, rule, recursive, "head"), stratum });
        for (const goal of read) {
          cached(this.#goals, functorOf(terms, goal.atom), () => [])
            .push({ trigger: new Trigger(atoms, rule, [], goal), stratum, wants: goal.sign === Sign.Positive });
        }
      }
    });
  }

  /** Removes and adds facts, which must differ. The caller must then commit, or roll back if this throws. */
  *update(removed: Iterable<TermId>, added: Iterable<TermId>, mustStartOver = false): Task<void> {
    const { atoms } = this;
    this.#isStartingOver = false;
    this.#workAtStart = atoms.state.budget.work;
    this.#suspectCount = 0;
    try {
      if (mustStartOver) throw IMPATIENT;
      for (const fact of removed) {
        if (atoms.stampOf(fact) !== GIVEN) continue;
        yield* this.flip(fact, 0);
        for (const place of this.#placesOf(this.#heads, fact)) this.#addLead(place, fact);
      }
      for (const fact of added) {
        if (!atoms.isTrue(fact)) yield* this.flip(fact, GIVEN);
        else if (atoms.stampOf(fact) !== WRITTEN) atoms.set(fact, GIVEN);
      }
      yield* this.#evaluate();
    } catch (error) {
      // On its way, an update combines old atoms with new ones. An error counts only if it comes again without those.
      if (error !== IMPATIENT && !(error instanceof ProgramError)) throw error;
      for (const fact of removed) if (atoms.stampOf(fact) === GIVEN) atoms.set(fact, 0);
      for (const fact of added) if (atoms.stampOf(fact) !== WRITTEN) atoms.set(fact, GIVEN);
      yield* this.startOver();
    }
  }

  /** Derives all conclusions from the facts. */
  *startOver(): Task<void> {
    const { atoms, atoms: { state: { budget } } } = this;
    const start = budget.work;
    this.#isStartingOver = true;
    atoms.keepOnlyFacts();
    this.#forgetWork();
    yield* this.#evaluate();
    this.#fullWork = budget.work - start;
  }

  commit(): void {
    this.atoms.commit();
  }

  rollBack(): void {
    this.atoms.rollBack();
    this.#forgetWork();
  }

  /** Drops the false rows that slow the joins down. */
  purge(): void {
    this.atoms.purge((functor) => {
      const readers = new Set(this.#goals.get(functor)?.map(({ trigger }) => trigger.rule));
      for (const { trigger } of [...this.#goals.values(), ...this.#heads.values()].flat()) {
        if (readers.has(trigger.rule)) trigger.dropPlan();
      }
    });
  }

  #forgetWork(): void {
    for (const [{ suspects, derived, leads, leadAtoms }, aggregates] of this.#strata) {
      for (const list of [suspects, derived]) {
        for (const atom of list.view()) this.#unqueue(atom, SUSPECTED | DERIVED);
      }
      suspects.length =
        derived.length =
        leads.length =
        leadAtoms.length =
          0;
      aggregates.reset();
    }
  }

  *#evaluate(): Task<void> {
    for (const [stratum, aggregates] of this.#strata) {
      if (this.#skips(stratum)) continue;
      const { rules, suspects, derived, leads } = this.#current = stratum;
      for (const trigger of this.#isStartingOver ? rules : []) {
        trigger.dropPlan();
        yield* trigger.run(NO_TERM, this.#deriveHead);
      }
      if (derived.length + suspects.length + leads.length + aggregates.changed.length > 0) {
        yield* aggregates.settle(stratum);
      }
    }
  }

  /** Deletes the suspects that have no support left, and so on for what rested on them. */
  *withdraw({ suspects }: Stratum): Task<void> {
    for (let next = 0; next < suspects.length; next++) yield* this.#review(suspects.items[next]);
    suspects.length = 0;
  }

  /** Keeps a suspect if some instance derives it from older atoms. */
  *#review(atom: TermId): Task<void> {
    const { atoms } = this;
    const stamp = atoms.stampOf(atom);
    this.#unqueue(atom, SUSPECTED);
    if (stamp <= GIVEN) return;
    const younger = new Set<Place>();
    let isFounded = false;
    for (const place of this.#placesOf(this.#heads, atom)) {
      if (this.#skips(place.stratum)) continue;
      yield* place.trigger.run(atom, ({ recursive }) => {
        younger.add(place);
        return isFounded = recursive.every((goal) => goal.evaluate() && atoms.stampOf(goal.find()) < stamp);
      });
      if (isFounded) return;
    }
    yield* this.flip(atom, 0);
    // Another stratum may derive the same atom, and may have had its turn.
    for (const place of younger) this.#addLead({ ...place, stratum: this.#current }, atom);
  }

  /** Follows the leads, and makes the heads that they give true, oldest first so that derivations stay short. */
  *derive({ leads, leadAtoms, derived }: Stratum): Task<void> {
    const { atoms } = this;
    for (let next = 0; leads.length > 0 || next < derived.length;) {
      if (leads.length > 0) {
        const [{ trigger, wants = false }, atom] = [leads.pop()!, leadAtoms.pop()!];
        if (atoms.isTrue(atom) === wants) yield* trigger.run(atom, this.#deriveHead);
      } else {
        this.#unqueue(derived.items[next], DERIVED);
        yield* this.flip(derived.items[next++], ++atoms.clock);
      }
    }
    derived.length = 0;
  }

  /** Makes a false atom true with a stamp, or a true one false. */
  *flip(atom: TermId, stamp: number): Task<void> {
    const { atoms, atoms: { state: { budget } } } = this;
    const places = this.#placesOf(this.#goals, atom);
    const becomesTrue = stamp > 0;
    for (const { trigger, stratum, wants } of places) {
      if (wants === becomesTrue || !this.#needsNews(stratum)) continue;
      yield* trigger.run(atom, ({ head }) => {
        const suspect = head.find();
        if (atoms.stampOf(suspect) > GIVEN && this.#queue(suspect, stratum.suspects, SUSPECTED)) this.#suspectCount++;
        return true;
      });
    }
    atoms.set(atom, stamp);
    for (const place of places) if (place.wants === becomesTrue) this.#addLead(place, atom);
    if (budget.tick()) yield;
    const isLarge = !this.#isStartingOver && atoms.touched.length + this.#suspectCount > this.#patience.atoms;
    if (isLarge && budget.work - this.#workAtStart > this.#patience.share * this.#fullWork) throw IMPATIENT;
  }

  readonly #deriveHead: InstanceVisitor = ({ head }) => {
    const atom = head.store();
    if (!this.atoms.isTrue(atom)) this.#queue(atom, this.#current.derived, DERIVED);
    return true;
  };

  #addLead(place: Place, atom: TermId): void {
    if (!this.#needsNews(place.stratum)) return;
    place.stratum.leads.push(place);
    place.stratum.leadAtoms.push(atom);
  }

  #needsNews(stratum: Stratum): boolean {
    return this.#isStartingOver ? stratum === this.#current : !this.#skips(stratum);
  }

  #skips({ isFragile }: Stratum): boolean {
    return isFragile && this.isSuspended;
  }

  #placesOf(places: ReadonlyMap<number, Place[]>, atom: TermId): readonly Place[] {
    return places.get(this.atoms.state.terms.functorOf(atom)) ?? [];
  }

  /** Adds an atom to a list, unless it has the flag of such a list. Returns whether it did. */
  #queue(atom: TermId, list: IntList, flag: number): boolean {
    const { terms } = this.atoms.state;
    if (terms.mark(atom) & flag) return false;
    terms.setMark(atom, terms.mark(atom) | flag);
    list.push(atom);
    return true;
  }

  #unqueue(atom: TermId, flags: number): void {
    const { terms } = this.atoms.state;
    terms.setMark(atom, terms.mark(atom) & ~flags);
  }
}
