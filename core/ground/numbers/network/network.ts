/** The numbers of one grounding: all that the rewritten clauses compute with, and the steps from there to a table. */
import { countCosts } from "./costs.ts";
import { GroundRules } from "./ground_rules.ts";
import { Exclusion } from "./exclusion.ts";
import { TheoryWriter } from "./theory_writer.ts";
import { Quantities } from "./quantities.ts";
import { Merging } from "./merging.ts";
import { Arithmetic } from "./arithmetic.ts";
import { Lookups } from "./lookups.ts";
import { Sets } from "./sets.ts";
import { Attached, type Task } from "../../../base/mod.ts";
import type { Table } from "../../../table/mod.ts";
import { type Sum, sumOf } from "../../../table/theory/sums.ts";
import type { TermId } from "../../../term/mod.ts";
import { headAtoms } from "../../clause.ts";
import { FACT } from "../../join/relation.ts";
import type { Scheduler } from "../../schedule.ts";
import type { GroundState } from "../../state.ts";
import type { Grounding, KnownNumbers } from "../grounding.ts";
import { Choices } from "./choices.ts";
import { Comparisons } from "./comparisons.ts";
import { requireFounded } from "./foundedness.ts";
import { Gates } from "./gates.ts";

const BYTES_PER_NUMBER = 300;

const networks = new Attached<GroundState, Network>();

export function networkOf(state: GroundState): Network {
  return networks.get(state)!;
}

export class Network {
  readonly gates: Gates;
  readonly quantities: Quantities;
  readonly comparisons: Comparisons;
  readonly arithmetic: Arithmetic;
  readonly lookups: Lookups;
  readonly sets: Sets;
  readonly choices: Choices;
  readonly merging: Merging;
  readonly rules: GroundRules;

  /** `isOpaque` tells the predicates whose atoms can be true without a rule. */
  constructor(readonly state: GroundState, readonly grounding: Grounding, isOpaque: (functor: number) => boolean) {
    const gates = this.gates = new Gates(state);
    const quantities = this.quantities = new Quantities(gates, grounding.numbers, (it) => exclusion.excludes(it));
    const comparisons = this.comparisons = new Comparisons(quantities, gates);
    this.arithmetic = new Arithmetic(quantities, comparisons);
    this.lookups = new Lookups(quantities, comparisons, gates);
    this.sets = new Sets(quantities, comparisons, gates);
    this.choices = new Choices(quantities, gates);
    this.rules = new GroundRules(state);
    const exclusion: Exclusion = new Exclusion(this.rules, comparisons, isOpaque);
    this.merging = new Merging(quantities, exclusion, gates);
    networks.set(state, state.scratch = this);
  }

  /** An estimate of the heap bytes that it takes, which count against the memory limit. */
  get bytes(): number {
    return BYTES_PER_NUMBER * (this.quantities.termCount + this.comparisons.tests.size);
  }

  /**
   * To be called when all clauses are grounded. It checks what was taken on trust, and writes the table. `costs` is the
   * predicate for the tuples of the weak constraints.
   */
  *tabulate(scheduler: Scheduler, places: KnownNumbers["places"], costs: number): Task<Table> {
    const { state, state: { terms, budget }, quantities, comparisons, gates } = this;
    state.recursion = [];
    yield* this.lookups.finish();
    yield* this.merging.finish();
    yield* budget.each(quantities.all.length, (number) => {
      gates.origin = quantities.all[number].origin;
      quantities.rangeOf(sumOf(number));
    });
    // Tests that were made inside a recursion have not been checked for overflows yet.
    for (const { subject, origin } of comparisons.tests.values()) {
      gates.origin = origin;
      quantities.rangeOf(quantities.sumOf(subject));
      if (budget.tick()) yield;
    }
    yield* requireFounded(this.sets.recursive, this.rules, comparisons);
    const { earlier } = quantities;
    const [counted, added] = [earlier?.costs ?? this.#atomsOf(terms.functor("#cost", 3)), this.#atomsOf(costs)];
    const costClause = state.program.clauses.find((it) => headAtoms(it)[0]?.name === terms.functorName(costs));
    if (costClause) gates.origin = { culprit: -1, at: costClause.at };
    const objectives = countCosts(comparisons, counted, added);
    const [writer, visible] = [new TheoryWriter(comparisons), this.#visibleSums(costs)];
    yield* writer.addQuantities(visible, this.choices.finish());
    for (const sum of visible) writer.variableFor(sum);
    for (const [priority, parts] of objectives) writer.addObjective(priority, parts);
    this.#reopenProjected();
    const table = yield* this.grounding.finish(scheduler);
    const ranges = earlier?.ranges ?? new Map();
    writer.variables.forEach((range, variable) => ranges.set(variable, range));
    this.grounding.numbers = { places, ranges, count: quantities.termCount, costs: [...counted, ...added] };
    return { ...table, ...yield* writer.write(table) };
  }

  /** The numbers that answers, questions and later steps can speak of. */
  #visibleSums(costs: number): Sum[] {
    const { state: { terms, relations }, quantities } = this;
    const isVisible = (functor: number) => functor === costs || /^([^#]|#show)/.test(terms.functorName(functor));
    return [...relations].filter(([functor]) => isVisible(functor))
      .flatMap(([, { rows, settled }]) => [...rows.view().subarray(settled).filter((it) => quantities.hasNumbers(it))])
      .flatMap((atom) => quantities.numbersIn(atom).map((number) => quantities.sumOf(number)));
  }

  #atomsOf(functor: number): TermId[] {
    return Array.from(this.state.relation(functor).rows.view());
  }

  /** The table projects on no fact, but an atom with a number tells answer sets apart even if it always holds. */
  #reopenProjected(): void {
    const { state, state: { terms, program }, quantities, gates } = this;
    for (const { name, functor } of program.declarations) {
      const atoms = name === "project" ? this.#atomsOf(functor!).slice(state.relation(functor!).settled) : [];
      if (!atoms.some((atom) => quantities.hasNumbers(atom))) continue;
      for (const atom of atoms.filter((atom) => state.isFact(atom))) {
        terms.setMark(atom, terms.mark(atom) & ~FACT);
        gates.addRule([atom], []);
      }
    }
  }
}
