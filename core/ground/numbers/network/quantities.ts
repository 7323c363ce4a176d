/**
 * The quantities of a program, and the terms that stand for sums of them. Such a term, `#number(i)`, takes the place of
 * an integer in an atom, so that `load(a,#number(3))` is one atom for all the loads that `a` might have.
 */
import { Budget, cached, findComponents, range, row, rowCount, RowsBuilder } from "../../../base/mod.ts";
import { constantSum, type Sum, sumOf } from "../../../table/theory/sums.ts";
import { NUMBER_NAME } from "../../../table/mod.ts";
import { NumberTerms } from "../../../table/theory/valued_terms.ts";
import type { TermId } from "../../../term/mod.ts";
import type { KnownNumbers } from "../grounding.ts";
import { boundCycle, boundsFromParts, type Excludes, rangeOfSum, requireExact, tooLarge, UNBOUNDED } from "./bounds.ts";
import type { Gates } from "./gates.ts";
import type { Part, Quantity, Range } from "./quantity.ts";
import * as QuantityKind from "./quantity_kind.ts";

export class Quantities extends NumberTerms {
  readonly gates: Gates;
  readonly earlier: KnownNumbers | undefined;
  readonly #areExclusive: Excludes;
  readonly all: Quantity[] = [];
  /** The closed quantities, each after those that it depends on, except around cycles. */
  readonly closingOrder: number[] = [];
  termCount: number;
  /** Whether a recursion has made some quantity. */
  hasRecursion = false;
  /** The sum that each `#number(i)` stands for. Its quantities are in ascending order. */
  readonly #sums = new Map<TermId, Sum>();
  readonly #termsBySum = new Map<string, TermId>();
  readonly #functor: number;
  /** A term is stored after its parts, so none before this one has a number in it. */
  #firstTerm = Infinity;
  /** Finding the parts of a quantity compares numbers, and that must not begin to close others. */
  #isClosing = false;

  constructor(gates: Gates, earlier: KnownNumbers | undefined, areExclusive: Excludes) {
    super(gates.state.terms);
    this.gates = gates;
    this.earlier = earlier;
    this.#areExclusive = areExclusive;
    this.#functor = this.terms.functor(NUMBER_NAME, 1);
    this.termCount = earlier?.count ?? 0;
    if (earlier) this.#firstTerm = 0;
  }

  override hasNumbers(term: TermId): boolean {
    return term >= this.#firstTerm && super.hasNumbers(term);
  }

  /** The term must be an integer or a number. */
  sumOf(term: TermId): Sum {
    if (!this.isNumber(term)) return constantSum(this.terms.integerValue(term));
    return cached(this.#sums, term, () => {
      const sum = this.#addClosed(QuantityKind.Earlier, this.earlier!.ranges.get(term)!);
      this.#termsBySum.set(textOf(sum), term);
      return sum;
    });
  }

  /** Equal sums have the same term, and a constant one is an integer. */
  termOf({ variables, coefficients, constant }: Sum): TermId {
    const { terms } = this;
    if (!Number.isSafeInteger(constant) || !coefficients.every(Number.isSafeInteger)) throw tooLarge(this.gates.origin);
    if (variables.length === 0) return terms.integer(constant);
    const order = range(0, variables.length).sort((a, b) => variables[a] - variables[b]);
    const sum = {
      variables: order.map((i) => variables[i]),
      coefficients: order.map((i) => coefficients[i]),
      constant,
    };
    return cached(this.#termsBySum, textOf(sum), () => {
      const term = terms.intern(this.#functor, [terms.integer(this.termCount++)], 1);
      this.#sums.set(term, sum);
      this.#firstTerm = Math.min(this.#firstTerm, term);
      return term;
    });
  }

  addChosen(ranges: readonly Range[]): Sum {
    this.closingOrder.push(this.all.length);
    return this.#addClosed(
      QuantityKind.Chosen,
      requireExact([ranges[0][0], ranges.at(-1)![1]], this.gates.origin),
      ranges,
    );
  }

  /** Outside a recursion its parts are known at once, and a quantity that has only one value becomes a constant. */
  add(kind: QuantityKind.Type, findParts: () => readonly Part[]): Sum {
    const { origin, state: { recursion } } = this.gates;
    this.hasRecursion ||= recursion.length > 0;
    const sum = sumOf(this.all.push({ kind, origin, recursion, findParts }) - 1);
    const [low, high] = this.rangeOf(sum);
    return low === high ? constantSum(low) : sum;
  }

  /** The range of a sum is unbounded as long as a recursion may give its quantities further parts. */
  rangeOf(sum: Sum): Range {
    const { recursion } = this.gates.state;
    const range = rangeOfSum(sum, (number) => {
      const quantity = this.all[number];
      const isComplete = recursion.length === 0 || quantity.recursion !== recursion;
      if (!quantity.bounds && isComplete && !this.#isClosing) this.#close(number);
      return quantity.bounds ?? UNBOUNDED;
    });
    return Number.isFinite(range[1] - range[0]) ? requireExact(range, this.gates.origin) : UNBOUNDED;
  }

  #addClosed(kind: QuantityKind.Type, bounds: Range, ranges?: readonly Range[]): Sum {
    const { origin } = this.gates;
    return sumOf(this.all.push({ kind, origin, recursion: [], findParts: () => [], parts: [], bounds, ranges }) - 1);
  }

  /** Finds the parts and the bounds of a quantity, and of all that it depends on. */
  #close(root: number): void {
    const { all, gates } = this;
    const places = new Map([[root, 0]]);
    const inputs = new RowsBuilder();
    const { origin } = gates;
    this.#isClosing = true;
    for (const number of places.keys()) {
      const quantity = all[number];
      gates.origin = quantity.origin;
      quantity.parts = quantity.findParts();
      const open = quantity.parts.flatMap(({ sum }) => sum.variables).filter((it) => !all[it].bounds);
      inputs.addRow(open.map((input) => cached(places, input, () => places.size)));
      gates.state.budget.tick(quantity.parts.length);
    }
    gates.origin = origin;
    this.#isClosing = false;
    const [numbers, graph, budget] = [[...places.keys()], inputs.build(), new Budget()];
    const { members } = budget.finish(findComponents(graph, budget));
    const boundsOf = (number: number) => all[number].bounds!;
    for (let component = 0; component < rowCount(members); component++) {
      const [first, ...others] = row(members, component);
      const quantity = all[numbers[first]];
      for (const place of row(members, component)) this.closingOrder.push(numbers[place]);
      if (others.length === 0 && !row(graph, first).includes(first)) {
        const [low, high] = boundsFromParts(quantity, boundsOf);
        quantity.bounds = low > high ? [0, 0] : [low, high];
        continue;
      }
      const cycle = new Map([first, ...others].map((place) => [numbers[place], all[numbers[place]]]));
      for (const member of cycle.values()) member.isCyclic = true;
      boundCycle(cycle, boundsOf, this.#areExclusive);
    }
  }
}

function textOf({ variables, coefficients, constant }: Sum): string {
  return `${variables} ${coefficients} ${constant}`;
}
