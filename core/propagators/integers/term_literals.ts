/** Literals about terms that have numbers in them, for the questions that speak of the atoms of an answer set. */
import { cached, limitError, range } from "../../base/mod.ts";
import { FALSE, type Literal, negate, TRUE } from "../../kernel/literals.ts";
import { ALWAYS, type Outline } from "../../table/mod.ts";
import { constantSum, plus, stepOf, type Sum } from "../../table/theory/sums.ts";
import {
  ASKED,
  type Leaf,
  NumberTerms,
  shownEntries,
  type ValuedGroup,
  type ValuedTerm,
  valuesOfLeaves,
} from "../../table/theory/valued_terms.ts";
import * as Relation from "../../term/relation.ts";
import type { TermId } from "../../term/mod.ts";
import type { SumBuilder } from "./sum_builder.ts";

/** All methods must be called at level zero. */
export class TermLiterals {
  readonly #variables = new Map<number, Sum>();

  /** `sums` are the values of the theory's variables. */
  constructor(readonly builder: SumBuilder, readonly sums: readonly Sum[], readonly nodeLiterals: Int32Array) {}

  literalOf({ atom }: ValuedTerm): Literal {
    return atom === ALWAYS ? TRUE : this.nodeLiterals[atom];
  }

  /** The literal which says that a term holds, and that its leaves have these values. */
  hasValues(term: ValuedTerm, values: readonly number[]): Literal {
    const bounds = term.leaves.flatMap((leaf, i) => {
      const sum = plus(this.#sumOf(leaf), -values[i]);
      return [this.builder.literalOf(sum, Relation.AtMost), this.builder.literalOf(sum, Relation.AtLeast)];
    });
    return this.#all([this.literalOf(term), ...bounds]);
  }

  /** The literal which says that some term of a group has these values. */
  hasAny(group: ValuedGroup, values: readonly number[]): Literal {
    return negate(this.#all(group.map((term) => negate(this.hasValues(term, values)))));
  }

  /** The clauses which say that a program shows exactly these terms. */
  clausesToShow(outline: Outline, shown: Iterable<TermId>): Literal[][] {
    const entries = [...shownEntries(outline), ...Array.from(shown, (term) => ({ term, atom: ASKED }))];
    return new NumberTerms(outline.terms).groupsOf(outline.theory!, entries).flatMap((group) => {
      const own = group.filter(({ atom }) => atom !== ASKED);
      const tuples = group.filter(({ atom }) => atom === ASKED).map((term) => valuesOfLeaves(term, []));
      const matches = own.map((term) => tuples.map((values) => this.hasValues(term, values)));
      return [
        ...own.map((term, i) => [negate(this.literalOf(term)), ...matches[i]]),
        ...tuples.map((_, j) => matches.map((row) => row[j])),
      ];
    });
  }

  /** Literals whose values tell which plain terms hold. */
  identifyAll(groups: readonly ValuedGroup[]): Literal[] {
    return groups.flatMap((group) => this.#identify(group));
  }

  #identify(group: ValuedGroup): Literal[] {
    const { builder } = this;
    if (group.length === 1) {
      const literal = this.literalOf(group[0]);
      return [
        literal,
        ...group[0].leaves.flatMap((leaf) => builder.addDigits(builder.when(literal, this.#sumOf(leaf)))),
      ];
    }
    // Two terms may swap their values and leave the set as it was, so only a literal for each value can tell.
    const { limits } = builder.solver.budget;
    const tuples = new Map<string, number[]>();
    for (const term of group) {
      const own = this.tuplesOf(term, limits.expansion);
      if (own.length === 0) throw limitError("expansion", limits, "while projecting on numbers that may be equal");
      for (const values of own) tuples.set(String(values), values);
    }
    return [...tuples.values()].map((values) => this.hasAny(group, values));
  }

  /** The values that the leaves of a term may have, as far as their ranges tell. None if those are more than `most`. */
  tuplesOf({ leaves }: ValuedTerm, most: number): number[][] {
    return leaves.reduce((tuples: number[][], leaf) => {
      const sum = this.#sumOf(leaf);
      const [[low, high], step] = [this.builder.rangeOf(sum), stepOf(sum)];
      if (tuples.length * (high - low) / step > most) return [];
      return tuples.flatMap((tuple) => range(0, (high - low) / step + 1).map((i) => [...tuple, low + i * step]));
    }, [[]]);
  }

  #sumOf(leaf: Leaf): Sum {
    if ("value" in leaf) return constantSum(leaf.value);
    return cached(this.#variables, leaf.variable, () => this.builder.asOneTerm(this.sums[leaf.variable]));
  }

  #all(literals: readonly Literal[]): Literal {
    const { builder } = this;
    const open = literals.filter((literal) => literal !== TRUE);
    builder.solver.budget.tick(literals.length);
    if (open.includes(FALSE)) return FALSE;
    if (open.length <= 1) return open[0] ?? TRUE;
    return builder.addConjunction(open);
  }
}
