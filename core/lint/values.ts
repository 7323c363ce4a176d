/** Notes a constant that can match nothing where it stands, and a symbol where a number is needed. */
import { cached } from "../base/mod.ts";
import type { Compound, Term } from "../syntax/tree.ts";
import * as Relation from "../term/relation.ts";
import type { TermId } from "../term/mod.ts";
import type { Domain } from "./domain.ts";
import { folded, isSlip } from "./likeness.ts";
import type { Review } from "./review.ts";
import { alternativesOf, atomsOf, type Scope, termsIn, visitTerms, withFunctionTerms } from "./syntax.ts";

const MOST_VALUES_LISTED = 6;

export class ValueCheck {
  /** For each name, how often the rules have it. */
  #uses: Map<TermId, number> | undefined;
  /** The names that have been noted for standing where a number should. One `#const` cures all their places. */
  readonly #noNumbers = new Set<TermId>();

  constructor(readonly review: Review) {}

  check(scope: Scope): void {
    for (const literal of scope.literals) {
      for (const atom of atomsOf(literal).flatMap(withFunctionTerms)) {
        atom.args.forEach((argument, i) =>
          alternativesOf(argument).forEach((term) => this.#checkArgument(atom, i, term))
        );
      }
      if (literal.kind !== "comparison") continue;
      literal.guards.forEach(({ relation, term }, i) => {
        const left = i > 0 ? literal.guards[i - 1].term : literal.left;
        this.#checkComparison(left, relation, term, scope);
        this.#checkComparison(term, relation, left, scope);
      });
    }
    for (const { name, guards, elements } of scope.aggregates) {
      const weights = scope.children.filter((child) => child.aggregate?.elements === elements);
      const isNumeric = !/min|max/.test(name) ||
        weights.every((child) => child.terms[0] && this.review.domains.ofTerm(child.terms[0], child).hasOnlyIntegers);
      if (isNumeric && elements.length > 0) {
        for (const { term } of guards) this.#requireNumber(term, "this aggregate");
      }
    }
  }

  #checkArgument(atom: Compound, index: number, term: Term): void {
    const { review, review: { domains, program: { terms } } } = this;
    const domain = domains.ofArgument(atom, index);
    const name = domains.nameOf(term);
    const isInteger = term.kind === "constant" && terms.isInteger(term.id);
    if (!domain.isKnown || (name === undefined ? !(isInteger && domain.hasOnlyNames) : domain.has(name))) return;
    const place = review.argumentText(atom, index);
    if (name !== undefined && this.#noteNear(term, name, domain, place)) return;
    const fits = (other: Domain) => name === undefined ? other.hasOnlyIntegers : other.has(name);
    const right = atom.args.findIndex((other, i) => {
      const own = domains.nameOf(other);
      return i !== index && fits(domains.ofArgument(atom, i)) && (own === undefined || domain.has(own));
    });
    const message = `${review.text(term)} never occurs in ${place}`;
    // With names on both sides, as in edge(a,X), it is the data that has no such row.
    if (right >= 0 && domain.hasOnlyIntegers !== domains.ofArgument(atom, right).hasOnlyIntegers) {
      review.note("unmatched-value", term.at, message, `it fits argument ${right + 1}: are the two swapped?`);
    } else if (domain.hasOnlyIntegers) this.#requireNumber(term, place);
    else if (name !== undefined) this.#noteStranger(term, name, domain, place);
  }

  #checkComparison(subject: Term, relation: Relation.Type, term: Term, scope: Scope): void {
    const { review, review: { domains, program: { terms } } } = this;
    if (subject.kind !== "variable" && subject.kind !== "binary") return;
    const name = domains.nameOf(term);
    const isOrder = relation !== Relation.Equal && relation !== Relation.Unequal;
    if (name === undefined && !(isOrder && domains.ofTerm(term, scope).hasOnlyIntegers)) return;
    const domain = domains.ofTerm(subject, scope);
    const text = review.text(subject);
    if (name === undefined) {
      // The grounder has a note of its own for strings that hold digits.
      if (!domain.hasOnlyNames || [...domain.names()].some((name) => /^\W*\d/.test(terms.name(name)))) return;
      const message = `${text} is never a number, so comparing it with ${review.text(term)} always gives the same`;
      review.note("disjoint-join", term.at, message, `${text} has values such as ${this.#listOf(domain)}`);
    } else if (domain.hasOnlyIntegers) this.#requireNumber(term, text);
    else if (
      !isOrder && domain.isKnown && !domain.has(name) && !this.#noteNear(term, name, domain, `the values of ${text}`)
    ) {
      this.#noteStranger(term, name, domain, `the values of ${text}`);
    }
  }

  #requireNumber(term: Term, subject: string): void {
    const { review, review: { domains, program: { terms } } } = this;
    const name = domains.nameOf(term);
    if (name === undefined || this.#noNumbers.has(name) || domains.isProduced(name, term.at)) return;
    this.#noNumbers.add(name);
    const text = review.text(term);
    if (terms.isString(name)) {
      const literal = /^\d{4}-\d\d-\d\d$/.test(terms.name(name))
        ? "date"
        : /^\d+:\d\d$/.test(terms.name(name)) && "time";
      const hint = literal ? `write #${literal}(${terms.name(name)})` : "a string is greater than every number";
      return review.note("unmatched-value", term.at, `${text} is a string, but ${subject} is always a number`, hint);
    }
    const constants = review.statements.flatMap((statement) => statement.kind === "definition" ? statement.name : []);
    const near = constants.find((other) => folded(other) === folded(text) || isSlip(text, other));
    const hint = near ? `did you mean ${near}?` : `give it a value with #const ${text} = …, or with -c ${text}=…`;
    review.note("missing-const", term.at, `${text} is a symbol, but ${subject} is always a number`, hint);
  }

  /** Returns whether the argument has a value that was probably meant. */
  #noteNear(term: Term, name: TermId, domain: Domain, place: string): boolean {
    const { review, review: { program: { terms, facts } } } = this;
    const word = terms.name(name);
    // A name that stands elsewhere too is one of the program's own, which only this data lacks.
    const maySlip = !review.domains.isProduced(name, term.at);
    let near: TermId | undefined;
    for (const other of domain.names()) {
      if (review.allowance-- < 0) break;
      if (folded(terms.name(other)) === folded(word)) {
        // The grounder has a note of its own for a string from data that meets its symbol.
        if (terms.name(other) === word && facts.hasData) return true;
        near = other;
        break;
      }
      const isKnownPair = this.#usesOf(name) > 1 && this.#usesOf(other) > 1;
      if (maySlip && !isKnownPair && isSlip(word, terms.name(other))) near ??= other;
    }
    if (near === undefined) return false;
    const at = [...domain.sources].find(({ names }) => names.has(near))!.names.get(near)!;
    const hint = `did you mean ${review.text(near)}, as at ${review.placeText(at)}?`;
    review.note("unmatched-value", term.at, `${review.text(term)} never occurs in ${place}`, hint);
    return true;
  }

  /**
   * Notes a name that is written just once, if the values are all in its own file, so that no other data could bring
   * it.
   */
  #noteStranger(term: Term, name: TermId, domain: Domain, place: string): void {
    const { review, review: { program: { sources } } } = this;
    if (!domain.hasOnlyNames || this.#usesOf(name) > 1 || review.domains.isProduced(name, term.at)) return;
    const fileOf = (at: number) => sources.place(at).location?.file;
    const isLocal = [...domain.sources].every(({ names }) =>
      names.size <= 4 * MOST_VALUES_LISTED && [...names.values()].every((at) => fileOf(at) === fileOf(term.at))
    );
    if (!isLocal) return;
    const message = `${review.text(term)} never occurs in ${place}`;
    review.note("unmatched-value", term.at, message, `the values there are ${this.#listOf(domain)}`);
  }

  #listOf(domain: Domain): string {
    const names = new Set<TermId>();
    for (const name of domain.names()) if (names.add(name).size > MOST_VALUES_LISTED) break;
    return [...names].map((name, i) => i < MOST_VALUES_LISTED ? this.review.text(name) : "…").join(", ");
  }

  #usesOf(name: TermId): number {
    const { scopes, domains } = this.review;
    if (this.#uses === undefined) {
      const uses = this.#uses = new Map<TermId, number>();
      visitTerms(scopes.flatMap(termsIn), (term) => {
        const name = domains.nameOf(term);
        if (name !== undefined) uses.set(name, cached(uses, name, () => 0) + 1);
      });
    }
    return this.#uses.get(name) ?? 0;
  }
}
