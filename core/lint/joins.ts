/** Notes a variable that joins two arguments which share no value, and a value of one that just misses the other. */
import { cached, groupBy } from "../base/mod.ts";
import type { Compound, Variable } from "../syntax/tree.ts";
import type { TermId } from "../term/mod.ts";
import type { Domain, Source } from "./domain.ts";
import { folded, isSlip } from "./likeness.ts";
import type { Review } from "./review.ts";
import { atomsOf, type Scope, visitTerms, withFunctionTerms } from "./syntax.ts";

/** A column with more values than this that the other lacks does not refer to the other. */
const MOST_MISSES = 20;
/** Only so many occurrences of a variable are compared with each other. */
const MOST_OCCURRENCES = 8;

function hasNoPool(atom: Compound): boolean {
  let hasPool = false;
  visitTerms(atom.args, ({ kind }) => hasPool ||= kind === "pool");
  return !hasPool;
}

interface Occurrence {
  readonly variable: Variable;
  readonly atom: Compound;
  readonly index: number;
  readonly domain: Domain;
}

export class JoinCheck {
  readonly #compared = new Map<Source, Set<Domain>>();
  readonly #noted = new Set<TermId>();

  constructor(readonly review: Review) {}

  check(scope: Scope): void {
    const outer = scope.parent ? this.#occurrencesIn(scope.parent) : [];
    const occurrences = [...outer, ...this.#occurrencesIn(scope)];
    const notedAtoms = new Set<Compound>();
    for (const group of groupBy(occurrences, ({ variable }) => variable.name).values()) {
      group.slice(0, MOST_OCCURRENCES).forEach((later, i) => {
        for (const earlier of outer.includes(later) ? [] : group.slice(0, i)) {
          if (earlier.domain === later.domain || notedAtoms.has(later.atom) || notedAtoms.has(earlier.atom)) continue;
          const culprit = this.#noteDisjoint(earlier, later, occurrences);
          if (culprit) notedAtoms.add(culprit);
          else {
            this.#noteNearMisses(earlier, later);
            this.#noteNearMisses(later, earlier);
          }
        }
      });
    }
  }

  #occurrencesIn({ literals }: Scope): Occurrence[] {
    // The alternatives of a pool belong to different rules.
    const atoms = literals.map(atomsOf).filter(({ length }) => length === 1).flat().flatMap((atom) =>
      hasNoPool(atom) ? withFunctionTerms(atom) : atom
    );
    return atoms.flatMap((atom) =>
      atom.args.flatMap((variable, index) => {
        const domain = this.review.domains.ofArgument(atom, index);
        return variable.kind === "variable" && variable.name !== "_" && domain.isKnown
          ? { variable, atom, index, domain }
          : [];
      })
    );
  }

  #overlap(one: Domain, other: Domain): boolean {
    if (one.mayShareIntegers(other) || (one.hasCompounds && other.hasCompounds)) return true;
    if ([...one.sources].some((source) => other.sources.has(source))) return true;
    if (!one.hasNames || !other.hasNames) return false;
    for (const name of one.names()) if (other.has(name) || this.review.allowance-- < 0) return true;
    return false;
  }

  /**
   * Two lists of names may share none by chance, as the staff and the banned do. That is a mistake only if exchanging
   * two arguments would make both of them match. Returns the atom that is to blame.
   */
  #noteDisjoint(earlier: Occurrence, later: Occurrence, all: readonly Occurrence[]): Compound | undefined {
    const { review, review: { program: { terms, facts } } } = this;
    if (this.#overlap(earlier.domain, later.domain)) return undefined;
    const swap = this.#swapFor(later, earlier, all) ?? this.#swapFor(earlier, later, all);
    const [numbers, names] = later.domain.hasOnlyNames ? [earlier, later] : [later, earlier];
    const isOfOtherKind = numbers.domain.hasOnlyIntegers && names.domain.hasOnlyNames;
    if (!swap && !isOfOtherKind) return undefined;
    const exampleOf = ({ domain }: Occurrence): TermId | undefined => domain.names().next().value;
    // The grounder has a note of its own for strings from data that hold digits.
    if (!swap && facts.hasData && /^[\d\s.,+-]+$/.test(terms.name(exampleOf(names)!))) return undefined;
    const describe = (it: Occurrence): string => {
      const values = it.domain.hasNames
        ? `such as ${review.text(exampleOf(it)!)}`
        : it.domain.hasIntegers
        ? "numbers"
        : "terms";
      return `${review.argumentText(it.atom, it.index)} (${values})`;
    };
    const message = `${later.variable.name} joins ${describe(earlier)} with ${describe(later)}, which share no value`;
    const hint = swap ? `did you mean ${review.text(swap)}?` : "so this never matches: is it the right argument?";
    const culprit = swap?.at === earlier.atom.at ? earlier : later;
    review.note("disjoint-join", culprit.variable.at, message, hint);
    return culprit.atom;
  }

  /** The atom of `own` with two arguments exchanged, if both then match what they are joined with. */
  #swapFor(own: Occurrence, partner: Occurrence, all: readonly Occurrence[]): Compound | undefined {
    const { domains } = this.review;
    const { atom, index, domain } = own;
    const other = atom.args.findIndex((term, i) => {
      const there = domains.ofArgument(atom, i);
      if (i === index || !there.isKnown || !this.#overlap(there, partner.domain)) return false;
      if (term.kind !== "variable") {
        return !this.#overlap(domains.ofTerm(term), there) && this.#overlap(domains.ofTerm(term), domain);
      }
      const joined = all.filter((it) => it.variable.name === term.name && it.atom !== atom);
      // Names are told from numbers even if the other variable is joined with nothing.
      if (joined.length === 0) return domain.hasNames !== partner.domain.hasNames;
      return joined.every((it) => this.#overlap(it.domain, domain) && !this.#overlap(it.domain, there));
    });
    return other < 0 ? undefined : { ...atom, args: atom.args.with(index, atom.args[other]).with(other, own.variable) };
  }

  #noteNearMisses(own: Occurrence, other: Occurrence): void {
    if (!other.domain.hasNames) return;
    for (const source of own.domain.sources) {
      const compared = cached(this.#compared, source, () => new Set());
      if (source.names.size === 0 || other.domain.sources.has(source) || compared.has(other.domain)) continue;
      compared.add(other.domain);
      for (const [name, near] of this.#nearMisses(source, own.domain, other.domain)) {
        const { review } = this;
        if (this.#noted.has(name) || this.#noted.has(near)) continue;
        this.#noted.add(name);
        const subject = `${review.text(name)}${source.predicate ? ` in ${source.predicate}` : ""}`;
        const message = `${subject} matches nothing in ${review.argumentText(other.atom, other.index)}, ` +
          `with which ${review.placeText(own.variable.at)} joins it`;
        review.note("near-miss", source.names.get(name)!, message, `did you mean ${review.text(near)}?`);
      }
    }
  }

  /** The values of a source that seem to refer to a domain but miss it, each with the value that it nearly is. */
  #nearMisses(source: Source, own: Domain, other: Domain): [TermId, TermId][] {
    const { review, review: { program: { terms, facts } } } = this;
    const misses: TermId[] = [];
    for (const name of source.names.keys()) {
      if (!other.has(name)) misses.push(name);
      if (misses.length > MOST_MISSES || review.allowance-- < 0) return [];
    }
    if (misses.length === 0) return [];
    const isList = ({ names, rowCount }: Source) => names.size >= rowCount;
    const otherSize = [...other.sources].reduce((size, { names }) => size + names.size, 0);
    // The side that lists each thing once is the one that the other refers to, and a thing may well go unmentioned.
    const isReferring = isList(source) === [...other.sources].every(isList) ? undefined : !isList(source);
    if (!(isReferring ?? source.names.size <= otherSize)) return [];
    const pairs = misses.flatMap((name): [TermId, TermId][] => {
      const word = terms.name(name);
      let near: TermId | undefined;
      for (const candidate of other.names()) {
        if (review.allowance-- < 0) break;
        const text = terms.name(candidate);
        // The grounder has a note of its own for a string from data that meets its symbol.
        if (text === word && facts.hasData) return [];
        if (folded(text) === folded(word)) return [[name, candidate]];
        const mayBeMeant = isReferring || !own.has(candidate) || misses.length + 1 < otherSize - source.names.size;
        if (mayBeMeant && isSlip(word, text)) near ??= candidate;
      }
      return near === undefined ? [] : [[name, near]];
    });
    // Among many values that the other lacks, a few are a letter apart by chance.
    return pairs.filter(([name, near]) =>
      2 * pairs.length >= misses.length || folded(terms.name(name)) === folded(terms.name(near))
    );
  }
}
