/**
 * Computes a predicate for a set of keys, or in full, from the top down. The atoms go into a copy of the predicate. A
 * copy holds only true atoms, and all those that have one of its keys.
 */
import { range, type Task } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { type AtomGoal, type Clause, generalAtom, type Goal, isPositiveAtom } from "../clause.ts";
import { BodyServer, type Needs, type Supplier } from "./bodies.ts";
import { Factoring } from "./factoring.ts";
import type { Faults } from "./faults.ts";
import { goalOn, headOf, type Name, renamed, rule } from "./goals.ts";
import { columnsOf, type KeyFinder, type Keys } from "./keys.ts";
import { Recursion } from "./linearity.ts";
import { factsOf, guardsFor, MagicSets } from "./magic.ts";
import type { Stratum } from "./strata.ts";
import type { Workspace } from "./workspace.ts";

/** A predicate that lies deeper than this below a rule that asks is computed the plain way, to spare the call stack. */
const MOST_DEPTH = 40;

export class TopDownSupplier implements Supplier {
  /** How many computations for few keys are under way. */
  narrowCount = 0;
  readonly #workspace: Workspace;
  /** The copies that have all atoms of their predicates. */
  readonly #whole = new Map<number, Name>();
  readonly #served = new Map<Keys, Name>();
  #depth = 0;

  constructor(readonly finder: KeyFinder, readonly faults: Faults) {
    this.#workspace = finder.workspace;
  }

  /** Whether all atoms of a stratum are known, under its own names or in copies. */
  isComplete(stratum: Stratum): boolean {
    return this.#workspace.computed.has(stratum) || this.#whole.has(stratum.predicates[0]);
  }

  isAtHand(atom: Compound): boolean {
    const stratum = this.#workspace.strata.ofAtom(atom);
    return stratum === undefined || !stratum.isCostly || this.isComplete(stratum);
  }

  *inFull(atom: Compound): Task<Name> {
    const workspace = this.#workspace;
    const functor = workspace.strata.functorOf(atom);
    const stratum = workspace.strata.of(functor);
    if (stratum === undefined || workspace.computed.has(stratum)) return atom;
    if (this.#whole.has(functor)) return this.#whole.get(functor)!;
    if (stratum.isCostly && this.#depth < MOST_DEPTH) {
      this.#depth++;
      const clauses = yield* this.#serveRules(stratum, stratum.clauses);
      const readsCopies = clauses.some(({ goals }, i) => goals.some((it, j) => it !== stratum.clauses[i].goals[j]));
      const isPlain = !readsCopies && [...stratum.inputs].every((input) => workspace.computed.has(input));
      if (!isPlain) yield* this.#copyInFull(stratum, clauses);
      this.#depth--;
      if (!isPlain) return this.#whole.get(functor)!;
    }
    yield* workspace.computePlainly([stratum]);
    return atom;
  }

  *forKeys(atom: Compound, keys: Keys): Task<Name> {
    if (this.#depth >= MOST_DEPTH) return yield* this.inFull(atom);
    if (!this.#served.has(keys)) {
      const stratum = this.#workspace.strata.ofAtom(atom)!;
      this.#depth++;
      this.narrowCount++;
      const copy = yield* stratum.isRecursive ? this.#recurse(stratum, atom, keys) : this.#join(stratum, atom, keys);
      this.narrowCount--;
      this.#depth--;
      this.#served.set(keys, copy ?? (yield* this.inFull(atom)));
    }
    return this.#served.get(keys)!;
  }

  *#copyInFull(stratum: Stratum, clauses: readonly Clause[]): Task<void> {
    const magic = this.#magicSets(stratum, clauses);
    const versions = stratum.predicates.map((functor) => magic.version(functor, []));
    yield* magic.complete();
    yield* this.#workspace.run(magic.clauses);
    for (const { functor, copy } of versions) this.#whole.set(functor, copy);
  }

  /** Computes a predicate that is not recursive. */
  *#join(stratum: Stratum, atom: Compound, keys: Keys): Task<Name> {
    const workspace = this.#workspace;
    const functor = workspace.strata.functorOf(atom);
    const rules = (yield* this.#serveRules(stratum, stratum.clauses, keys)).map((clause) => ({ clause, guards: [] }));
    const copy = workspace.newCopy(functor);
    yield* workspace.run([...rules, ...factsOf(workspace, functor)].map(({ clause, guards }) => {
      const goals = [...guardsFor(workspace, clause, keys.name, keys.positions), ...guards, ...clause.goals];
      return rule(clause.at, renamed(headOf(clause), copy), goals);
    }));
    return copy;
  }

  /** Computes a recursive predicate. It returns nothing if the keys would not restrict it. */
  *#recurse(stratum: Stratum, atom: Compound, given: Keys): Task<Name | undefined> {
    const { finder } = this;
    const workspace = this.#workspace;
    const functor = workspace.strata.functorOf(atom);
    const written = this.#recursion(stratum, stratum.clauses);
    const keys = yield* finder.projected(given, (yield* this.#linearPositions(written, given)) ?? given.positions);
    const { at, positions } = keys;
    // At a stable position the recursion meets no other keys than these, so they can serve what its rules look up.
    const stable = positions.filter((position) => written.stable.includes(position));
    const lasting = stable.length > 0 ? yield* finder.projected(keys, stable) : undefined;
    const clauses = yield* this.#serveRules(stratum, stratum.clauses, lasting);
    const magic = this.#magicSets(stratum, clauses);
    const linearity = this.#recursion(stratum, clauses).linearity(positions);
    // Factoring visits a key once for each first key, and magic sets do once for each answer.
    const answerCount = yield* finder.sizes.volumeOf(
      atom,
      [...atom.args.keys()].filter((it) => !positions.includes(it)),
    );
    let copy: Name;
    if (linearity && (finder.tuning.isEager || keys.relation.rows.length <= answerCount)) {
      const factoring = new Factoring(workspace, linearity, functor, keys.name);
      for (const clause of factoring.clauses(stratum)) yield* magic.add(clause);
      copy = factoring.copy;
    } else {
      const version = magic.version(functor, positions);
      const args = generalAtom(workspace.terms, functor, at).args.slice(0, positions.length);
      magic.clauses.push(rule(at, goalOn(at, version.asked, args).atom, [goalOn(at, keys.name, args)]));
      copy = version.copy;
    }
    yield* magic.complete();
    if (magic.asksForAll) return undefined;
    yield* workspace.run(magic.clauses);
    return copy;
  }

  /** The positions, among those of the keys, for which a recursion is linear and has the fewest keys to follow. */
  *#linearPositions(recursion: Recursion, keys: Keys): Task<readonly number[] | undefined> {
    const MOST_POSITIONS = 5;
    /** A choice of positions must have one whose share of keys is within this factor of the least. */
    const NEARLY_NARROWEST = 4;
    const { positions, shares, relation } = keys;
    if (positions.length === 1 || positions.length > MOST_POSITIONS) return undefined;
    const narrow = positions.filter((_, i) => shares[i] <= NEARLY_NARROWEST * Math.min(...shares));
    const subsets = range(1, 2 ** positions.length).map((bits) => positions.filter((_, i) => bits >> i & 1));
    let [best, least] = [undefined as number[] | undefined, Infinity];
    for (const subset of subsets.sort((a, b) => b.length - a.length)) {
      if (!subset.some((position) => narrow.includes(position)) || !recursion.linearity(subset)) continue;
      const count = yield* this.finder.sizes.distinctRows(relation, columnsOf(keys, subset));
      if (count < least) [best, least] = [subset, count];
    }
    return best;
  }

  /** `clauses` are those of the stratum, in their order, but may read copies. */
  #recursion(stratum: Stratum, clauses: readonly Clause[]): Recursion {
    const { strata } = this.#workspace;
    const isRecursive = (goal: Goal): goal is AtomGoal => goal.kind === "atom" && strata.ofAtom(goal.atom) === stratum;
    return new Recursion(clauses, isRecursive, (index, term) => this.faults.isNatural(stratum.clauses[index], term));
  }

  #magicSets(stratum: Stratum, clauses: readonly Clause[]): MagicSets {
    return new MagicSets(this, stratum, this.#rulesWithin.bind(this, stratum, clauses));
  }

  /** The rules of a predicate that a recursion looks up, given the recursion's own. */
  *#rulesWithin(recursion: Stratum, own: readonly Clause[], functor: number): Task<readonly Clause[]> {
    const { strata } = this.#workspace;
    const stratum = strata.of(functor)!;
    const rules = (stratum === recursion ? own : stratum.clauses)
      .filter((clause) => strata.functorOf(headOf(clause)) === functor);
    return stratum === recursion ? rules : yield* this.#serveRules(stratum, rules, undefined, true);
  }

  /**
   * Serves the look-ups of some rules of a stratum, for heads that have one of the keys. In a recursion, the positive
   * ones without few keys are left to magic sets.
   */
  *#serveRules(
    stratum: Stratum,
    rules: readonly Clause[],
    keys?: Keys,
    inRecursion = stratum.isRecursive,
  ): Task<Clause[]> {
    const needs: Needs = {
      within: inRecursion ? stratum : undefined,
      isRequired: () => true,
      takesOver: (goal, isInAggregate) => inRecursion && !isInAggregate && isPositiveAtom(goal),
    };
    const served: Clause[] = [];
    for (const clause of rules) {
      const guards = keys ? guardsFor(this.#workspace, clause, keys.name, keys.positions) : [];
      served.push({ ...clause, goals: yield* new BodyServer(this, needs, clause.at).serve(clause.goals, guards) });
      if (this.#workspace.budget.tick(clause.goals.length)) yield;
    }
    return served;
  }
}
