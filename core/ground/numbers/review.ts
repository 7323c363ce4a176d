/** Decides between numbers and the plain way, by what a plain attempt has grounded so far. */
import { HASH_SEED, mixHash, type Task } from "../../base/mod.ts";
import type { Table } from "../../table/mod.ts";
import { type Clause, headAtoms } from "../clause.ts";
import { findDependencies } from "../dependencies.ts";
import { instantiate } from "../ground.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import type { Grounding } from "./grounding.ts";
import { MANY_VALUES, PlainAttempt } from "./plain_attempt.ts";
import { NumberPlan } from "./plan.ts";
import type { ChosenValue } from "./rewrite/chosen_values.ts";
import { Structure } from "./rewrite/structure.ts";

/** A choice that is only computed with is better off as a number from this many values, since it can then be split. */
const MANY_CHOSEN_VALUES = 20;
/**
 * If some rule needs an atom for each value of a number, the number saves only what is worse than linear in its values.
 * So it is tried only once the program has this size, and this many rules and tuples for each of those atoms.
 */
const enum Hopeless {
  Size = 250_000,
  Factor = 30,
}

/**
 * With `isEager`, all that can be a number becomes one. Otherwise an attempt is needed to tell whether numbers pay,
 * unless earlier steps have some.
 */
export function* groundWithNumbers(
  program: NormalProgram,
  isEager: boolean,
  grounding: Grounding,
  attempt?: PlainAttempt,
): Task<Table> {
  const { policies, earlier } = attempt?.state ?? grounding.start(program);
  const dependencies = yield* findDependencies(program.terms, program.clauses, program.budget);
  const structure = new Structure(program, dependencies, earlier, grounding.numbers?.places.keys() ?? []);
  const plan = new NumberPlan(structure, policies.table.semantics, grounding);
  const lookedUp = isEager ? [] : plan.keepComputed();
  if (attempt === undefined) {
    yield* plan.keepOffering(isEager ? 2 : MANY_CHOSEN_VALUES);
    return (yield* plan.ground(() => true)) ?? (yield* grounding.finish(yield* instantiate(grounding.start(program))));
  }
  const review = new Review(plan, attempt, lookedUp);
  if (yield* review.goesOnUntil(() => review.pays())) {
    attempt.task.return(undefined!);
    review.keepsWidths = true;
    yield* plan.keepOffering(MANY_CHOSEN_VALUES);
    const table = yield* plan.ground(() => review.pays());
    if (table) return table;
    [review.attempt, review.keepsWidths] = [new PlainAttempt(grounding.start(program)), false];
    yield* review.goesOnUntil(() => false);
  }
  return yield* grounding.finish(review.attempt.outcome!());
}

/** The part of the option `plugins` that says why an argument with many values is no number. */
export interface AdvisingPlugins {
  /** Returns whether it has given a note. */
  adviseOnNumbers(review: Review): Task<boolean>;
}

export type { Review };

class Review {
  readonly plan: NumberPlan;
  attempt: PlainAttempt;
  readonly #lookedUp: [number, ChosenValue[]][];
  /** Whether the relations of the attempt are outdated, so that only what has been measured counts. */
  keepsWidths = false;
  /** The arguments that have been seen to have many values for one key, as `functor/place`. */
  readonly #wide = new Set<string>();
  #hasNoted = false;
  #size = 0;

  constructor(plan: NumberPlan, attempt: PlainAttempt, lookedUp: [number, ChosenValue[]][]) {
    this.plan = plan;
    this.attempt = attempt;
    this.#lookedUp = lookedUp;
  }

  /** Lets the attempt go on. Returns true as soon as `isEnough` does, and false if it ends before that. */
  *goesOnUntil(isEnough: () => boolean): Task<boolean> {
    /** From this size on, the user is told why an argument with many values is no number. */
    const NOTED_SIZE = 300_000;
    for (;;) {
      const { attempt, attempt: { state, widths } } = this;
      this.#size = Math.max(state.entries, ...widths.values());
      for (const [functor, values] of this.#lookedUp) if (this.#isHopeless(functor)) this.plan.restore(functor, values);
      if (isEnough()) return true;
      const plugins = state.program.plugins as AdvisingPlugins | undefined;
      if (plugins && this.#size >= NOTED_SIZE) this.#hasNoted ||= yield* plugins.adviseOnNumbers(this);
      if (attempt.outcome) return false;
      yield* attempt.advance(2 * Math.max(this.#size, MANY_VALUES));
    }
  }

  /** Whether something that has many values would be a number. */
  pays(): boolean {
    const { structure, rewriter: { places, measuring, linked } } = this.plan;
    const isSpared = (functor: number) => !linked.has(functor) || this.#isHopeless(functor);
    const sparesHead = (clause: Clause) => headAtoms(clause).every((atom) => isSpared(structure.functorOf(atom)));
    return [...measuring].some((clause) => this.hasWideAggregate(clause) && sparesHead(clause)) ||
      [...places].some(([functor, list]) => isSpared(functor) && list.some((place) => this.isWide(functor, place)));
  }

  #isHopeless(functor: number): boolean {
    const atomCount = this.attempt.state.relations.get(functor)?.rows.length ?? 0;
    return this.#size >= Math.max(Hopeless.Size, Hopeless.Factor * atomCount);
  }

  hasWideAggregate({ at }: Clause): boolean {
    const { sources } = this.plan.structure.program;
    return [...this.attempt.widths.keys()].some((wide) => sources.statementAt(wide) === sources.statementAt(at));
  }

  isWide(functor: number, place: number): boolean {
    const name = `${functor}/${place}`;
    if (!this.keepsWidths && !this.#wide.has(name) && this.#measuresWide(functor, place)) this.#wide.add(name);
    return this.#wide.has(name);
  }

  /**
   * Only integers count, since the many terms that other rules put at the same place would stay as they are. Keys are
   * told apart by a hash, since a rare collision only makes numbers a little more likely.
   */
  #measuresWide(functor: number, place: number): boolean {
    const { relations, terms, budget } = this.attempt.state;
    const counts = new Map<number, number>();
    const atoms = relations.get(functor)?.rows.view() ?? [];
    budget.tick(atoms.length >> 2);
    for (const atom of atoms) {
      if (!terms.isInteger(terms.argument(atom, place))) continue;
      let key = HASH_SEED;
      for (let i = terms.arity(atom) - 1; i >= 0; i--) if (i !== place) key = mixHash(key, terms.argument(atom, i));
      const count = (counts.get(key) ?? 0) + 1;
      if (count >= (this.plan.chosen.has(functor) ? MANY_CHOSEN_VALUES : MANY_VALUES)) return true;
      counts.set(key, count);
    }
    return false;
  }
}
