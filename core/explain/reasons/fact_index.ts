/** The facts of a ground program by predicate and argument, and the symbols that occur in its atoms. */
import { Attached, cached, groupBy } from "../../base/mod.ts";
import type { GroundProgram } from "../../table/steps/ground_program.ts";
import type { Outline } from "../../table/mod.ts";
import { NumberTerms } from "../../table/theory/valued_terms.ts";
import { NO_TERM, type TermId, type TermStore } from "../../term/mod.ts";

const indexes = new Attached<Outline, FactIndex>();

export class FactIndex {
  readonly #terms: TermStore;
  readonly #byFunctor: Map<number, TermId[]>;
  readonly #byArgument = new Map<string, Map<TermId, TermId[]>>();
  readonly #valuedFunctors = new Set<number>();
  readonly #symbols = new Set<string>();

  /** All questions share one index, until the program grows. */
  static of(program: GroundProgram): FactIndex {
    return cached(indexes, program.outline, () => new FactIndex(program));
  }

  private constructor({ terms, steps, outline }: GroundProgram) {
    const facts = steps.flatMap(({ table }) => [...table.facts]);
    this.#terms = terms;
    this.#byFunctor = groupBy(facts, (fact) => terms.functorOf(fact));
    const numbers = new NumberTerms(terms);
    for (const fact of facts) if (numbers.hasNumbers(fact)) this.#valuedFunctors.add(terms.functorOf(fact));
    const parts = new Set<TermId>();
    const addParts = (term: TermId): void => {
      for (const part of terms.arguments(term)) if (terms.isCompound(part)) parts.add(part);
    };
    facts.forEach(addParts);
    outline.atoms.forEach(addParts);
    for (const part of parts) {
      if (terms.arity(part) === 0) this.#symbols.add(terms.name(part));
      addParts(part);
    }
  }

  /** Whether some atom has this symbol. One that `#const` or a part's parameter replaces is in none. */
  hasSymbol(name: string): boolean {
    return this.#symbols.has(name);
  }

  /** A short list that includes all facts with these arguments, of which the unknown ones are `NO_TERM`. */
  candidates(functor: number, known: readonly TermId[]): readonly TermId[] {
    const all = this.#byFunctor.get(functor) ?? [];
    // A fact that has a number in some place may have any value there.
    if (this.#valuedFunctors.has(functor)) return all;
    return known.reduce((shortest, value, place) => {
      if (value === NO_TERM || shortest.length <= 1) return shortest;
      const index = cached(
        this.#byArgument,
        `${functor} ${place}`,
        () => groupBy(all, (it) => this.#terms.argument(it, place)),
      );
      const own = index.get(value) ?? [];
      return own.length < shortest.length ? own : shortest;
    }, all);
  }
}
