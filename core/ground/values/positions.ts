/** The places in atoms where values stand. What is left of an atom when they are erased is its key. */
import { argumentsOf, type Compound, compound, constant, type Term, withArguments } from "../../syntax/tree.ts";
import type { TermId, TermStore } from "../../term/mod.ts";
import { functorOf, type Goal, goalTerms } from "../clause.ts";
import type { Path } from "../join/relation.ts";

export class ValuePositions {
  readonly terms: TermStore;
  /** How many positions have been added. An analysis is done when a round leaves this unchanged. */
  count = 0;
  readonly #paths = new Map<string, Path>();
  /** The paths that are proper prefixes of a position. */
  readonly #above = new Set<string>();

  constructor(terms: TermStore) {
    this.terms = terms;
  }

  #has(path: Path): boolean {
    return this.#paths.has(path.join());
  }

  /**
   * Makes a value position of each part of the atom for which `isValue` holds, or that has a known position somewhere
   * inside it.
   */
  mark(atom: Compound, isValue: (part: Term) => boolean): void {
    this.#forEachPart(atom, (part, path) => {
      const hides = part.kind !== "constant" && this.#above.has(path.join());
      if (!this.#has(path) && (hides || isValue(part))) this.#add(path);
    });
  }

  /** Visits the largest parts of an atom that are at a position or are not compound. */
  #forEachPart(term: Compound, visit: (part: Term, path: Path) => void, above: Path = []): void {
    term.args.forEach((written, i) => {
      const path = [...above, functorOf(this.terms, term), i];
      const part = this.#opened(written, path);
      if (part.kind === "compound" && !this.#has(path)) this.#forEachPart(part, visit, path);
      else visit(part, path);
    });
  }

  /** The parts of an atom that are at positions. */
  valuesOf(atom: Compound): { part: Term; path: Path }[] {
    const values: { part: Term; path: Path }[] = [];
    this.#forEachPart(atom, (part, path) => {
      if (this.#has(path)) values.push({ part, path });
    });
    return values;
  }

  /** The atom with the symbol `_` for its values. */
  erase(term: Compound, above: Path = []): Compound {
    const args = term.args.map((written, i) => {
      const path = [...above, functorOf(this.terms, term), i];
      if (this.#has(path)) return constant(written.at, this.terms.symbol("_"));
      const part = this.#opened(written, path);
      return part.kind === "compound" ? this.erase(part, path) : part;
    });
    return withArguments(term, args);
  }

  #add(path: Path): void {
    this.#paths.set(path.join(), path);
    for (let end = 2; end < path.length; end += 2) this.#above.add(path.slice(0, end).join());
    this.count++;
  }

  /** Takes a ground term apart into a compound if it has a value position inside it. */
  #opened(term: Term, path: Path): Term {
    const { terms } = this;
    if (term.kind !== "constant" || !terms.isCompound(term.id) || !this.#above.has(path.join())) return term;
    if (this.#has(path)) return term;
    const args = terms.arguments(term.id).map((id: TermId) => constant(term.at, id));
    return compound(term.at, terms.name(term.id), args, terms.isNegated(term.id));
  }
}

/** Whether a term has one of these variables. */
export function mentions(term: Term, names: { has(name: string): boolean }): boolean {
  return term.kind === "variable" ? names.has(term.name) : argumentsOf(term).some((part) => mentions(part, names));
}

export function goalMentions(goal: Goal, names: Pick<ReadonlySet<string>, "has">): boolean {
  return goalTerms(goal).some((term) => mentions(term, names));
}

/** Adds to some variables those that the equations compute from them. */
export function addComputed(names: Set<string>, equations: readonly [name: string, term: Term][]): Set<string> {
  for (let before = 0; before < names.size;) {
    before = names.size;
    for (const [name, term] of equations) if (mentions(term, names)) names.add(name);
  }
  return names;
}
