/**
 * The convex hull of a few cases (Balas 1979). Each case has a share and its own copy of the variables, which satisfies
 * its constraints in proportion to that share. The shares add up to one, and each variable is the sum of its copies.
 */
import type { Literal } from "../../kernel/literals.ts";
import type { Operand } from "../../kernel/search/relaxation.ts";
import { constantSum, difference, type Sum, sumOf, times, total } from "../../table/theory/sums.ts";
import { type Conditional, isZero, type LinearPart } from "./linear_part.ts";

/** The literals that are true in a case, and the ranges that propagation leaves the variables there. */
export interface Case {
  readonly literals: readonly Literal[];
  readonly ranges: readonly (readonly [low: number, high: number])[];
}

/** The rows add up fewer than this many terms that are as large as a variable, and all those sums must be exact. */
export const HEADROOM = 1024;

export class Hull {
  readonly #shares: Sum[];
  /** The variables that are neither fixed nor given by an equation in some case. */
  readonly #free = new Set<Operand>();

  /** `create` makes a variable from zero to a bound. */
  constructor(
    readonly part: LinearPart,
    readonly variables: readonly Operand[],
    readonly cases: readonly Case[],
    readonly create: (high: number) => Sum,
  ) {
    this.#shares = cases.map(({ literals }) => {
      const own = literals.find((literal) => cases.filter((it) => it.literals.includes(literal)).length === 1);
      return own === undefined ? create(1) : part.valueOf(own);
    });
  }

  add(group: readonly Conditional[]): void {
    const { part, cases } = this;
    this.#equate(constantSum(1), this.#shares);
    for (const literal of cases[0]?.literals ?? []) {
      this.#equate(part.valueOf(literal), this.#shares.filter((_, index) => cases[index].literals.includes(literal)));
    }
    const copies = cases.map(({ literals }, index) =>
      this.#copy(index, group.filter(({ condition }) => literals.includes(condition)).map(({ sum }) => sum))
    );
    for (const variable of this.variables) {
      const parts = copies.map((copy) => copy.get(variable)!);
      // The search needs a column to branch on, but not one for a variable that follows from that.
      if (this.#free.has(variable)) this.#equate(sumOf(variable), parts);
      else part.definitions.set(variable, total(parts));
    }
  }

  #equate(sum: Sum, parts: readonly Sum[]): void {
    for (const sign of [1, -1]) this.part.add(times(difference(sum, total(parts)), sign));
  }

  /** A case's copy of each variable. Where an equation gives one in terms of the others, it needs no column. */
  #copy(index: number, sums: readonly Sum[]): Map<Operand, Sum> {
    const { part, variables, cases: { [index]: { ranges } } } = this;
    const copy = new Map<Operand, Sum>();
    const copied = ({ variables, coefficients, constant }: Sum): Sum | undefined => {
      const terms = variables.map((it, i) => times(copy.get(it) ?? constantSum(0), coefficients[i]));
      terms.push(times(this.#shares[index], constant));
      return terms.every((term) => part.isExact(HEADROOM * part.magnitudeOf(term))) ? total(terms) : undefined;
    };
    const equations = sums.filter((sum) => sums.some((other) => isZero(total([sum, other]))));
    const width = (place: number) => ranges[place][1] - ranges[place][0];
    // The narrowest comes first, since an amount in cents is a multiple of a quantity, and not the other way round. Of
    // two equal ones, the newer is more likely to be in other rows.
    for (const place of [...variables.keys()].sort((a, b) => width(a) - width(b) || variables[a] - variables[b])) {
      const variable = variables[place];
      const equation = width(place) > 0 && equations.find((sum) =>
        sum.variables.includes(variable) &&
        sum.variables.every((it, i) => it === variable ? sum.coefficients[i] === -1 : copy.has(it))
      );
      copy.set(variable, (equation && copied(equation)) || this.#freeCopy(index, place));
    }
    for (const row of sums.map(copied)) if (row) part.add(row);
    return copy;
  }

  /**
   * A variable that is fixed in all other cases needs no column for its copy either, which is what those leave of it.
   */
  #freeCopy(index: number, place: number): Sum {
    const { part, cases } = this;
    const scaled = (other: number, end: number) => times(this.#shares[other], cases[other].ranges[place][end]);
    const isFixed = (other: number) => cases[other].ranges[place][0] === cases[other].ranges[place][1];
    if (isFixed(index)) return scaled(index, 0);
    this.#free.add(this.variables[place]);
    const others = [...cases.keys()].filter((other) => other !== index);
    const copy = others.every(isFixed)
      ? difference(sumOf(this.variables[place]), total(others.map((other) => scaled(other, 0))))
      : total([scaled(index, 0), this.create(cases[index].ranges[place][1] - cases[index].ranges[place][0])]);
    part.add(difference(scaled(index, 0), copy));
    part.add(difference(copy, scaled(index, 1)));
    return copy;
  }
}
