/**
 * Computes a predicate for a set of keys, or in full, from the top down. The atoms for a set of keys go into a copy
 * of the predicate. A copy holds only true atoms, and all those that have one of its keys.
 */
import { cached, groupBy, range, type Task } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { type AtomGoal, type Clause, generalAtom, type Goal, isPositiveAtom } from "../clause.ts";
import { BodyServer, type Needs, type Supplier } from "./bodies.ts";
import { Factoring } from "./factoring.ts";
import type { Faults } from "./faults.ts";
import { goalOn, headOf, type Name, renamed, rule } from "./goals.ts";
import { columnsOf, type KeyFinder, type Keys } from "./keys.ts";
import { Recursion } from "./linearity.ts";
import { guardsFor, MagicSets } from "./magic.ts";
import { Simplifier } from "./simplify.ts";
import type { Stratum } from "./strata.ts";
import { visitedKeys } from "./visited.ts";
import type { Workspace } from "./workspace.ts";

/** A predicate that lies deeper than this below a rule that asks is computed the plain way, to spare the call stack. */
const MOST_DEPTH = 40;

export class TopDownSupplier implements Supplier {
  /** How many upper bounds of open predicates are being computed in full. They may be large, and yet of no use. */
  guessCount = 0;
  readonly #workspace: Workspace;
  readonly #simplifier: Simplifier;
  readonly #served = new Map<Keys, Name>();
  #depth = 0;

  constructor(readonly finder: KeyFinder, readonly faults: Faults) {
    this.#workspace = finder.workspace;
    this.#simplifier = new Simplifier(finder.workspace);
  }

  isAtHand(atom: Compound): boolean {
    const stratum = this.#workspace.strata.ofAtom(atom);
    return stratum === undefined || !stratum.isCostly || this.#workspace.computed.has(stratum);
  }

  /** What the predicate's rules look up may still be needed for only a few keys. */
  *inFull(atom: Compound): Task<void> {
    const workspace = this.#workspace;
    const stratum = workspace.strata.ofAtom(atom);
    if (stratum === undefined || workspace.computed.has(stratum)) return;
    const guesses = stratum.isExact ? 0 : 1;
    this.guessCount += guesses;
    // A body that can fail must meet the same instances as in plain grounding, if the absence of notes is to count.
    const mayFail = stratum.clauses.some((clause) => this.faults.inBody.has(clause));
    if (!stratum.isCostly || mayFail || this.#depth >= MOST_DEPTH) yield* workspace.computePlainly([stratum]);
    else {
      this.#depth++;
      const magic = this.#magicSets(stratum, yield* this.#serveRules(stratum, stratum.clauses));
      for (const functor of stratum.predicates) magic.version(functor, []);
      yield* magic.complete();
      yield* workspace.computeInFull(stratum, magic.clauses);
      this.#depth--;
    }
    this.guessCount -= guesses;
  }

  *forKeys(atom: Compound, keys: Keys): Task<Name> {
    if (this.#served.has(keys)) return this.#served.get(keys)!;
    const stratum = this.#workspace.strata.ofAtom(atom)!;
    this.finder.countAsServed(atom, keys);
    let copy: Name | undefined;
    if (++this.#depth <= MOST_DEPTH) {
      copy = yield* stratum.isRecursive ? this.#recurse(stratum, atom, keys) : this.#join(stratum, keys);
    }
    this.#depth--;
    if (copy === undefined) yield* this.inFull(atom);
    return cached(this.#served, keys, () => copy ?? atom);
  }

  /** Computes a predicate that is not recursive. */
  *#join(stratum: Stratum, keys: Keys): Task<Name> {
    const workspace = this.#workspace;
    const rules = yield* this.#serveRules(stratum, yield* this.#simplifier.rulesOf(stratum), keys);
    const copy = workspace.newCopy(stratum.predicates[0]);
    yield* workspace.run(rules.map((clause) => {
      const guards = guardsFor(workspace, clause, keys.name, keys.positions);
      return rule(clause.at, renamed(headOf(clause), copy), [...guards, ...clause.goals]);
    }));
    return copy;
  }

  /** Computes a recursive predicate. It returns nothing if the keys would not restrict it. */
  *#recurse(stratum: Stratum, atom: Compound, given: Keys): Task<Name | undefined> {
    const { finder } = this;
    const workspace = this.#workspace;
    const functor = workspace.strata.functorOf(atom);
    const rules = yield* this.#simplifier.rulesOf(stratum);
    const written = this.#recursion(stratum, rules, rules);
    const keys = yield* finder.projected(given, (yield* this.#linearPositions(written, given)) ?? given.positions);
    const { at, positions } = keys;
    const clauses = yield* this.#serveRecursion(stratum, written, keys);
    const magic = this.#magicSets(stratum, clauses);
    const linearity = this.#recursion(stratum, rules, clauses).linearity(positions);
    // Factoring visits a key once for each first key, and magic sets do once for each answer.
    const answerCount = yield* finder.sizes.volumeOf(
      atom,
      [...atom.args.keys()].filter((it) => !positions.includes(it)),
    );
    let copy: Name;
    if (linearity && (finder.tuning.isEager || keys.relation.rows.length <= answerCount)) {
      const factoring = new Factoring(workspace, linearity, functor, keys.name);
      for (const clause of factoring.clauses()) yield* magic.add(clause);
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

  /** Serves the look-ups of a recursion, as far as its keys can be known beforehand. */
  *#serveRecursion(stratum: Stratum, recursion: Recursion, keys: Keys): Task<Clause[]> {
    const { clauses: rules } = recursion;
    const { positions } = keys;
    const visited = recursion.linearity(positions) ? undefined : yield* visitedKeys(this, stratum, rules, keys);
    if (visited) {
      // Magic sets may ask for further keys, for which the look-ups have not been served.
      return (yield* this.#serveRules(stratum, rules, visited)).map((clause) => ({
        ...clause,
        goals: [...clause.goals, ...guardsFor(this.#workspace, clause, visited.name, positions)],
      }));
    }
    // At a stable position the recursion meets no other keys than the first.
    const stable = positions.filter((position) => recursion.stable.includes(position));
    return yield* this.#serveRules(
      stratum,
      rules,
      stable.length > 0 ? yield* this.finder.projected(keys, stable) : undefined,
    );
  }

  /** The positions, among those of the keys, for which a recursion is linear and has the fewest keys to follow. */
  *#linearPositions(recursion: Recursion, keys: Keys): Task<readonly number[] | undefined> {
    const MOST_POSITIONS = 5;
    /** A choice of positions must have one whose share of keys is within this factor of the least. */
    const NEARLY_NARROWEST = 4;
    const { positions, shares, relation } = keys;
    if (positions.length === 1 || positions.length > MOST_POSITIONS) return undefined;
    const narrow = positions.filter((_, i) => shares[i] <= NEARLY_NARROWEST * keys.share);
    const subsets = range(1, 2 ** positions.length).map((bits) => positions.filter((_, i) => bits >> i & 1));
    let [best, least] = [undefined as number[] | undefined, Infinity];
    for (const subset of subsets.sort((a, b) => b.length - a.length)) {
      if (!subset.some((position) => narrow.includes(position)) || !recursion.linearity(subset)) continue;
      const count = yield* this.finder.sizes.distinctRows(relation, columnsOf(keys, subset));
      if (count < least) [best, least] = [subset, count];
    }
    return best;
  }

  /** `clauses` are the `rules` in their order, but may read copies. */
  #recursion(stratum: Stratum, rules: readonly Clause[], clauses: readonly Clause[]): Recursion {
    const { strata } = this.#workspace;
    const isRecursive = (goal: Goal): goal is AtomGoal => goal.kind === "atom" && strata.ofAtom(goal.atom) === stratum;
    return new Recursion(clauses, isRecursive, (index, term) => this.faults.isNatural(rules[index], term));
  }

  #magicSets(stratum: Stratum, clauses: readonly Clause[]): MagicSets {
    const own = groupBy(clauses, (clause) => this.#workspace.strata.functorOf(headOf(clause)));
    return new MagicSets(this, stratum, this.#rulesWithin.bind(this, own));
  }

  /** The rules of a predicate that a recursion looks up, given the recursion's own. */
  *#rulesWithin(own: ReadonlyMap<number, readonly Clause[]>, functor: number): Task<readonly Clause[]> {
    if (own.has(functor)) return own.get(functor)!;
    const { strata } = this.#workspace;
    const stratum = strata.of(functor)!;
    const rules = (yield* this.#simplifier.rulesOf(stratum)).filter((it) => strata.functorOf(headOf(it)) === functor);
    return yield* this.#serveRules(stratum, rules, undefined, true);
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
    for (const input of inRecursion ? stratum.inputs : []) {
      if (!this.finder.tuning.isEager && (yield* this.finder.sizes.isSmall(input))) {
        yield* this.#workspace.computePlainly([input]);
      }
    }
    for (const clause of rules) {
      const guards = keys ? guardsFor(this.#workspace, clause, keys.name, keys.positions) : [];
      served.push({ ...clause, goals: yield* new BodyServer(this, needs, clause.at).serve(clause.goals, guards) });
      if (this.#workspace.budget.tick(clause.goals.length)) yield;
    }
    return served;
  }
}
