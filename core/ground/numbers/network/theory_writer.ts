/**
 * Writes the quantities, tests and objectives as a theory. Each quantity is a variable, and so is each number in an
 * atom that users can ask about. The solver replaces a variable by its definition where that is better.
 */
import type { Task } from "../../../base/mod.ts";
import { ALWAYS, type Table, TheoryBuilder } from "../../../table/mod.ts";
import * as TheoryKind from "../../../table/theory/kind.ts";
import { constantSum, difference, isOneVariable, type Sum, sumOf, times } from "../../../table/theory/sums.ts";
import * as Relation from "../../../term/relation.ts";
import type { Position, TermId } from "../../../term/mod.ts";
import type { Comparisons } from "./comparisons.ts";
import { FALSE, not, TRUE } from "./gates.ts";
import type { Quantities } from "./quantities.ts";
import type { Part, Quantity, Range } from "./quantity.ts";
import * as QuantityKind from "./quantity_kind.ts";

/** A theory atom before the table is written. An atom is still a term here, and zero stands for `ALWAYS`. */
interface Entry {
  readonly kind: TheoryKind.Type;
  readonly atom: TermId;
  readonly relation: number;
  readonly elements: readonly (readonly [term: TermId, atom: TermId])[];
  readonly rightSide: TermId;
  readonly position: Position;
}

const OPERATORS = { [QuantityKind.Product]: "*", [QuantityKind.Quotient]: "/", [QuantityKind.Magnitude]: "|" };

export class TheoryWriter {
  readonly #comparisons: Comparisons;
  /** The variables that it has defined, with their bounds. */
  readonly variables: Map<TermId, Range> = new Map();
  readonly #entries: Entry[] = [];
  /** Definitions come first, each after those of the variables that it uses, as far as cycles allow. */
  readonly #definitions: Entry[] = [];
  readonly #needed = new Set<number>();
  readonly #quantities: Quantities;

  constructor(comparisons: Comparisons) {
    this.#comparisons = comparisons;
    this.#quantities = comparisons.quantities;
  }

  /**
   * Adds the quantities that the tests and some further sums depend on. All must be closed. `idle` says for each chosen
   * one when no atom has it.
   */
  *addQuantities(sums: readonly Sum[], idle: ReadonlyMap<number, number>): Task<void> {
    const { tests, quantities, quantities: { all } } = this.#comparisons;
    const needed = this.#needed;
    const need = ({ variables }: Sum) => variables.forEach((number) => needed.add(number));
    for (const { subject } of tests.values()) need(quantities.sumOf(subject));
    sums.forEach(need);
    for (const number of needed) for (const { sum } of all[number].parts!) need(sum);
    for (const number of quantities.closingOrder.filter((it) => needed.has(it))) {
      const quantity = all[number];
      this.#comparisons.gates.origin = quantity.origin;
      const variable = this.#termOf(sumOf(number));
      this.#restrict(variable, quantity.ranges ?? [quantity.bounds!]);
      if (quantity.kind === QuantityKind.Chosen) {
        this.#add(TheoryKind.Sum, idle.get(number)!, Relation.AtMost, [[variable, 0]], this.#restOf(quantity));
      } else this.#define(number, quantity);
      if (this.#comparisons.gates.state.budget.tick(1 + quantity.parts!.length)) yield;
    }
  }

  addObjective(priority: number, parts: readonly Part[]): void {
    this.#add(TheoryKind.Minimize, TRUE, priority, this.#elementsOf(parts), this.#quantities.terms.integer(0));
  }

  /** Returns no theory if there is no quantity. An atom that the table does not have is a fact. */
  *write({ atoms }: Table): Task<Pick<Table, "theory">> {
    const { tests, gates, quantities, quantities: { terms } } = this.#comparisons;
    if (this.#needed.size === 0) return {};
    const numbers = new Map(Array.from(atoms, (atom, number) => [atom, number]));
    const builder = new TheoryBuilder();
    for (const number of this.#needed) builder.addVariable(this.#termOf(sumOf(number)));
    for (const variable of this.variables.keys()) builder.addVariable(variable);
    const add = ({ elements, atom, ...entry }: Entry, inBody = false): void => {
      for (const [term, condition] of elements) builder.addElement(term, numbers.get(condition) ?? ALWAYS);
      builder.addEntry({ ...entry, atom: numbers.get(atom) ?? ALWAYS, inBody });
    };
    const position = gates.origin.at;
    add({ kind: TheoryKind.Numbers, atom: 0, relation: 0, elements: [], rightSide: terms.integer(0), position });
    for (const entry of [...this.#definitions, ...this.#entries]) add(entry);
    for (const [atom, { subject, threshold, origin: { at: position } }] of tests) {
      const elements = this.#elementsOf([{ literal: TRUE, sum: quantities.sumOf(subject) }]);
      const comparison = { relation: Relation.AtLeast, elements, rightSide: terms.integer(threshold) };
      add({ kind: TheoryKind.Sum, atom, position, ...comparison }, true);
      if (gates.state.budget.tick(elements.length)) yield;
    }
    return { theory: builder.build() };
  }

  /** The variable that always has the value of a sum. */
  variableFor(sum: Sum): TermId {
    const { gates, quantities } = this.#comparisons;
    const variable = this.#termOf(sum);
    if (!isOneVariable(sum) && !this.variables.has(variable)) {
      gates.origin = quantities.all[sum.variables[0]].origin;
      this.#restrict(variable, [quantities.rangeOf(sum)]);
      this.#add(TheoryKind.Define, TRUE, Relation.Equal, this.#elementsOf([{ literal: TRUE, sum }]), variable);
    }
    return variable;
  }

  #restrict(variable: TermId, ranges: readonly Range[]): void {
    const { terms } = this.#quantities;
    const intervals = ranges.map((range) => [terms.compound("..", range.map((end) => terms.integer(end))), 0] as const);
    this.variables.set(variable, [ranges[0][0], ranges.at(-1)![1]]);
    this.#add(TheoryKind.Dom, TRUE, Relation.Equal, intervals, variable);
  }

  #define(number: number, quantity: Quantity): void {
    const { gates, quantities: { terms } } = this.#comparisons;
    const { kind, parts = [], isCyclic } = quantity;
    const variable = this.#termOf(sumOf(number));
    const define = (literal: number, elements: Entry["elements"]) =>
      this.#add(TheoryKind.Define, literal, Relation.Equal, elements, variable);
    if (kind === QuantityKind.Total) return define(TRUE, this.#elementsOf(parts));
    if (kind === QuantityKind.Cases) {
      // The first case may as well give its value when none is present, unless a cycle could then contradict itself. If
      // the others differ from it by constants, one equation covers all, and it propagates before the case is known.
      const others = parts.slice(1).map(({ literal, sum }) => ({ literal, sum: difference(sum, parts[0].sum) }));
      if (!isCyclic && others.every(({ sum }) => sum.variables.length === 0)) {
        return define(TRUE, this.#elementsOf([{ ...parts[0], literal: TRUE }, ...others]));
      }
      for (const { literal, sum } of parts) define(literal, this.#elementsOf([{ literal: TRUE, sum }]));
      return define(not(gates.or(parts.map(({ literal }) => literal))), [[this.#restOf(quantity), 0]]);
    }
    if (kind in OPERATORS) {
      const operator = OPERATORS[kind as keyof typeof OPERATORS];
      return define(TRUE, [[terms.compound(operator, parts.map(({ sum }) => this.#expression(sum))), 0]]);
    }
    // A minimum is the maximum of the negated parts, negated. The bound is its value if no part is present.
    const sign = kind === QuantityKind.Maximum ? 1 : -1;
    const floor = { literal: TRUE, sum: constantSum(quantity.bounds![kind === QuantityKind.Maximum ? 0 : 1]) };
    const elements = [floor, ...parts].map(({ literal, sum }) =>
      [this.#expression(times(sum, sign)), this.#atomOf(literal)] as const
    );
    this.#add(TheoryKind.Maximum, TRUE, Relation.Equal, elements, this.#expression(times(sumOf(number), sign)));
  }

  #add(kind: TheoryKind.Type, literal: number, relation: number, elements: Entry["elements"], rightSide: TermId): void {
    if (literal === FALSE) return;
    const position = this.#comparisons.gates.origin.at;
    const entry = { kind, atom: this.#atomOf(literal), relation, elements, rightSide, position };
    (kind === TheoryKind.Define ? this.#definitions : this.#entries).push(entry);
  }

  /** One element for each term of each part, so that a long sum makes no deep term. */
  #elementsOf(parts: readonly Part[]): Entry["elements"] {
    return parts.flatMap(({ literal, sum }) =>
      this.#termsOf(sum).map((term) => [term, this.#atomOf(literal)] as const)
    );
  }

  #termsOf({ variables, coefficients, constant }: Sum): TermId[] {
    const { terms } = this.#quantities;
    const products = variables.map((number, i) => {
      const variable = this.#termOf(sumOf(number));
      return coefficients[i] === 1 ? variable : terms.compound("*", [terms.integer(coefficients[i]), variable]);
    });
    return constant === 0 && products.length > 0 ? products : [...products, terms.integer(constant)];
  }

  #expression(sum: Sum): TermId {
    /** An operand with more variables than this gets a variable of its own, which keeps all terms small. */
    const MOST_NESTED_TERMS = 3;
    const { terms } = this.#quantities;
    if (sum.variables.length > MOST_NESTED_TERMS) return this.variableFor(sum);
    return this.#termsOf(sum).reduce((left, right) => terms.compound("+", [left, right]));
  }

  #restOf({ bounds }: Quantity): TermId {
    return this.#quantities.terms.integer(bounds![0]);
  }

  #atomOf(literal: number): TermId {
    return literal === TRUE ? 0 : this.#comparisons.gates.atomOf(literal);
  }

  #termOf(sum: Sum): TermId {
    return this.#quantities.termOf(sum);
  }
}
