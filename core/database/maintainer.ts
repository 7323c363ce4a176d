/**
 * Keeps the conclusions of plain rules up to date while facts come and go. It refines delete-and-rederive (Gupta,
 * Mumick and Subrahmanian 1993) with a backward check before each deletion (Motik, Nenov, Piro and Horrocks 2019).
 *
 * Each true conclusion has an instance whose atoms from the same recursion are older than itself, so none supports
 * itself. Just before an atom changes, the heads of the instances that it breaks become suspects. A suspect stays if it
 * has another such instance. Otherwise it is deleted, and is derived again later if an instance with younger atoms is
 * left. So removing an edge from a dense graph seldom deletes anything.
 */
import type { Task } from "../base/budget.ts";
import { ProgramError } from "../base/errors.ts";
import { IntList } from "../base/lists.ts";
import { NUMBERED, REQUESTED } from "../ground/join/relation.ts";
import { NO_TERM, type TermId } from "../term/store.ts";
import { type AtomStore, GIVEN, WRITTEN } from "./atom_store.ts";
import { SOLVED_ANEW } from "./division.ts";
import { GroupQueue } from "./recursion/group_queue.ts";
import type { Place, Strata, Stratum } from "./strata.ts";
import type { InstanceVisitor } from "./triggers.ts";
import { type TupleGroup, Unsettled } from "./tuple_group.ts";

/** The key of an option that replaces `PATIENCE`. The package does not export it, so only tests can pass it. */
export const MAINTAINER_PATIENCE = Symbol();

/**
 * An update starts over from the facts once it has changed or suspected this many atoms, and has done this share of the
 * work that starting over took last time.
 */
export const PATIENCE = { atoms: 2000, share: 0.15 };

/**
 * A recursion whose values still change after this many passes is taken to have a cycle on which they never settle. Best
 * values may need a pass for each negative weight on a path.
 */
const MOST_PASSES = { best: 12, acyclic: 5, thresholds: 1 };

/**
 * These flags in an atom's mark say that it is in a list of suspects, and in the list of atoms to derive. The grounder
 * has other uses for them, but not while it only joins.
 */
const [SUSPECTED, DERIVED] = [REQUESTED, NUMBERED];

/** Is thrown when starting over will be quicker. */
const IMPATIENT = Symbol();

export class Maintainer {
  /** How many updates in a row have left the fragile strata without conclusions. */
  suspensions = 0;
  /** Whether all conclusions are being derived anew, so that a stratum need not be told what changes below it. */
  #isStartingOver = false;
  #current: Stratum | undefined;
  #fullWork = 0;
  #workAtStart = 0;
  #suspectCount = 0;
  #pass = 0;
  readonly #derived = new IntList();
  readonly #waitingGroups: GroupQueue;
  /** The groups that have changed after getting a result in this pass. */
  readonly #deferredGroups: TupleGroup[] = [];

  constructor(readonly atoms: AtomStore, readonly rules: Strata, readonly patience = PATIENCE) {
    this.#waitingGroups = new GroupQueue(atoms.state.terms);
  }

  /** Removes and adds facts, which must differ. If this throws, the caller must roll the store back and call `reset`. */
  *update(removed: Iterable<TermId>, added: Iterable<TermId>): Task<void> {
    const { atoms, suspensions } = this;
    this.#isStartingOver = false;
    this.#current = undefined;
    this.#workAtStart = atoms.state.budget.work;
    this.#suspectCount = 0;
    // Suspended strata are tried again after one update, and then after ever more.
    if (suspensions === 0 || (suspensions & (suspensions - 1)) !== 0) {
      try {
        for (const fact of removed) {
          if (atoms.stampOf(fact) !== GIVEN) continue;
          yield* this.#flip(fact, 0);
          for (const place of this.#placesOf(this.rules.heads, fact)) this.#addLead(place, fact);
        }
        for (const fact of added) {
          if (!atoms.isTrue(fact)) yield* this.#flip(fact, GIVEN);
          else if (atoms.stampOf(fact) !== WRITTEN) atoms.set(fact, GIVEN);
        }
        yield* this.#evaluate();
        this.suspensions &&= suspensions + 1;
        return;
      } catch (error) {
        // On its way, an update combines old atoms with new ones. An error counts only if it comes again without those.
        if (!(error === IMPATIENT || error instanceof Unsettled || error instanceof ProgramError)) throw error;
      }
    }
    for (const fact of removed) if (atoms.stampOf(fact) === GIVEN) atoms.set(fact, 0);
    for (const fact of added) if (atoms.stampOf(fact) !== WRITTEN) atoms.set(fact, GIVEN);
    yield* this.startOver();
  }

  /** Derives all conclusions from the facts. */
  *startOver(): Task<void> {
    const { atoms, atoms: { state: { budget, reporter } }, suspensions } = this;
    this.#isStartingOver = true;
    for (const attempt of [0, suspensions + 1]) {
      atoms.keepOnlyFacts();
      this.reset(attempt);
      const start = budget.work;
      try {
        yield* this.#evaluate();
        this.#fullWork = budget.work - start;
        return;
      } catch (error) {
        // Values that never settle may overflow first. If the error is real, solving meets it again.
        if (!(error instanceof Unsettled || (error instanceof ProgramError && this.#current!.recursion))) throw error;
        const at = error instanceof Unsettled ? error.at : atoms.state.position;
        reporter.note(at, `the facts do not settle this recursion in one way, ${SOLVED_ANEW}`);
      }
    }
  }

  /** Forgets all waiting work. */
  reset(suspensions: number): void {
    this.suspensions = suspensions;
    const lists = this.rules.strata.map(({ suspects }) => suspects);
    for (const list of [this.#derived, ...lists]) {
      for (const atom of list.view()) this.#unqueue(atom, SUSPECTED | DERIVED);
      list.length = 0;
    }
    for (const { changedGroups, leads, leadAtoms } of this.rules.strata) {
      for (const group of changedGroups) group.isQueued = false;
      changedGroups.length = leads.length = leadAtoms.length = 0;
    }
    for (const group of this.#deferredGroups.splice(0)) group.isQueued = false;
    this.#waitingGroups.clear();
  }

  /** Drops the false rows that slow the joins down. */
  purge(): void {
    const { goals, heads } = this.rules;
    this.atoms.purge((functor) => {
      const readers = new Set(goals.get(functor)?.map(({ trigger }) => trigger.rule));
      for (const { trigger } of [...goals.values(), ...heads.values()].flat()) {
        if (readers.has(trigger.rule)) trigger.dropPlan();
      }
    });
  }

  *#evaluate(): Task<void> {
    for (const stratum of this.rules.strata) {
      if (this.#isSuspended(stratum)) continue;
      this.#current = stratum;
      if (this.#isStartingOver) {
        for (const trigger of stratum.rules) {
          trigger.dropPlan();
          yield* trigger.run(NO_TERM, this.#deriveHead);
        }
      }
      const { suspects, changedGroups, leads } = stratum;
      if (this.#derived.length + suspects.length + changedGroups.length + leads.length > 0) {
        yield* this.#settle(stratum);
      }
    }
  }

  /**
   * Works in passes, in each of which a group gets a result at most once. One pass is enough, except for recursive values
   * that come in an unlucky order. The second pass withdraws every result whose tuples change, which shows what reads
   * what, and so is the last if the data has no cycle.
   */
  *#settle(stratum: Stratum): Task<void> {
    const [deferred, { kind = "thresholds" } = {}] = [this.#deferredGroups, stratum.recursion];
    for (let count = 1; count === 1 || deferred.length > 0; count++) {
      if (count > MOST_PASSES[kind]) throw new Unsettled(deferred[0].at);
      const isStrict = kind === "acyclic" || count === 2;
      this.#waitingGroups.order = isStrict ? "complete" : count === 1 && stratum.hasKnownOrder ? "known" : "best";
      if (count > 1) stratum.hasKnownOrder = count === 2;
      this.#pass++;
      for (const group of deferred.splice(0)) stratum.changedGroups.push(group);
      do {
        // A group must have all the tuples that follow from its key before it is judged.
        do {
          yield* this.#withdraw(stratum, isStrict);
          yield* this.#derive(stratum);
        } while (stratum.changedGroups.length > 0);
      } while (this.#deriveResult());
    }
  }

  /** Deletes the suspects and the results that have no support left, and so on for what rested on them. */
  *#withdraw({ suspects, changedGroups }: Stratum, isStrict: boolean): Task<void> {
    for (let nextSuspect = 0, nextGroup = 0; nextSuspect < suspects.length || nextGroup < changedGroups.length;) {
      if (nextSuspect < suspects.length) {
        yield* this.#review(suspects.items[nextSuspect++]);
        continue;
      }
      const group = changedGroups[nextGroup++];
      const { kind = "thresholds" } = group.aggregation.recursion ?? {};
      const isFresh = kind !== "thresholds" && group.pass === this.#pass;
      const needsAllTuples = kind === "acyclic" || (kind === "best" && isStrict && !isFresh);
      group.isQueued = false;
      if (group.result && !(needsAllTuples && group.isTouched) && group.isResultFounded) group.accept();
      else if (isFresh) {
        group.isQueued = true;
        this.#deferredGroups.push(group);
      } else {
        if (group.result) yield* this.#flip(group.result, 0);
        this.#waitingGroups.add(group);
      }
      if (this.atoms.state.budget.tick()) yield;
    }
    suspects.length = changedGroups.length = 0;
  }

  /** Keeps a suspect if some instance derives it from older atoms. */
  *#review(atom: TermId): Task<void> {
    const { atoms } = this;
    const stamp = atoms.stampOf(atom);
    this.#unqueue(atom, SUSPECTED);
    if (stamp <= GIVEN) return;
    const younger = new Set<Place>();
    let isFounded = false;
    for (const place of this.#placesOf(this.rules.heads, atom)) {
      if (this.#isSuspended(place.stratum)) continue;
      yield* place.trigger.run(atom, ({ recursive }) => {
        younger.add(place);
        return isFounded = recursive.every((goal) => goal.evaluate() && atoms.stampOf(goal.find()) < stamp);
      });
      if (isFounded) return;
    }
    yield* this.#flip(atom, 0);
    // Another stratum may derive the same atom, and may have had its turn.
    for (const place of younger) this.#addLead({ ...place, stratum: this.#current! }, atom);
  }

  /** Follows the leads, and makes the heads that they give true, oldest first so that derivations stay short. */
  *#derive({ leads, leadAtoms }: Stratum): Task<void> {
    const { atoms } = this;
    const derived = this.#derived;
    for (let next = 0; leads.length > 0 || next < derived.length;) {
      if (leads.length > 0) {
        const [{ trigger, wants = false }, atom] = [leads.pop()!, leadAtoms.pop()!];
        if (atoms.isTrue(atom) === wants) yield* trigger.run(atom, this.#deriveHead);
      } else {
        this.#unqueue(derived.items[next], DERIVED);
        yield* this.#flip(derived.items[next++], ++atoms.clock);
      }
    }
    derived.length = 0;
  }

  /** Queues the result of the next group that ought to have one. Returns false if there is none. */
  #deriveResult(): boolean {
    for (let group; (group = this.#waitingGroups.take());) {
      const result = group.resultFor(group.value);
      if (result === NO_TERM) continue;
      group.accept();
      group.pass = this.#pass;
      if (this.#waitingGroups.order !== "known" || group.lastStamp === 0) group.lastStamp = this.atoms.clock;
      this.#derived.push(result);
      return true;
    }
    return false;
  }

  /** Makes a false atom true with a stamp, or a true one false. */
  *#flip(atom: TermId, stamp: number): Task<void> {
    const { atoms, atoms: { state: { budget } }, patience } = this;
    const places = this.#placesOf(this.rules.goals, atom);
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
    const isLarge = !this.#isStartingOver && atoms.touched.length + this.#suspectCount > patience.atoms;
    if (isLarge && budget.work - this.#workAtStart > patience.share * this.#fullWork) throw IMPATIENT;
  }

  readonly #deriveHead: InstanceVisitor = ({ head }) => {
    const atom = head.store();
    if (!this.atoms.isTrue(atom)) this.#queue(atom, this.#derived, DERIVED);
    return true;
  };

  #addLead(place: Place, atom: TermId): void {
    if (!this.#needsNews(place.stratum)) return;
    place.stratum.leads.push(place);
    place.stratum.leadAtoms.push(atom);
  }

  #needsNews(stratum: Stratum): boolean {
    return this.#isStartingOver ? stratum === this.#current : !this.#isSuspended(stratum);
  }

  #isSuspended({ isFragile }: Stratum): boolean {
    return isFragile && this.suspensions > 0;
  }

  #placesOf(places: Strata["goals"], atom: TermId): readonly Place[] {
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
