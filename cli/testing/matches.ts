/** Finds the atoms of an answer set that bear on a condition. They may be hidden, or lost among thousands. */
import { sourceOf } from "../../core/control/answer_set.ts";
import { alternativesOf, isPositiveAtom } from "../../core/lint/syntax.ts";
import {
  type BodyItem,
  type Compound,
  compound,
  type Directive,
  groundTermOf,
  isAnonymous,
  mapArguments,
  type Rule,
  type Term,
  variable,
} from "../../core/syntax/tree.ts";
import type { Table } from "../../core/table/mod.ts";
import { trueAtoms } from "../../core/table/theory/valued_terms.ts";
import { sortTerms, storeValue, type TermId } from "../../core/term/mod.ts";
import * as Relation from "../../core/term/relation.ts";
import * as Sign from "../../core/term/sign.ts";
import type { AnswerSet } from "../../mod.ts";
import { ADDED } from "./probes.ts";

const MATCH = `${ADDED}match`;
/** Atoms that share no argument with a pattern are worth showing only if they are few, as in `total(7)`. */
const MOST_UNLIKE_ATOMS = 10;

/** Directives that show each atom which takes part in making a probe's body true. */
export function showingMatches({ at, body }: Rule): Directive[] {
  return body.filter(isPositiveAtom).flatMap((literal) =>
    alternativesOf(literal.atom).map((written): Directive => {
      const others = body.filter((item) => item !== literal);
      const atom = mapArguments(written, (argument) => named(argument, others));
      const terms = [compound(at, MATCH, [atom])];
      return { kind: "directive", at, name: "show", terms, body: [{ ...literal, atom }, ...others] };
    })
  );
}

/**
 * Replaces each `_`, interval and pool by a variable, and adds its equation to `body`. The term then has one value,
 * however often it is written.
 */
function named(term: Term, body: BodyItem[]): Term {
  const { at } = term;
  const name = variable(at, `_#${at}`);
  if (isAnonymous(term)) return name;
  if (term.kind !== "pool" && (term.kind !== "binary" || term.operator !== "..")) {
    return mapArguments(term, (argument) => named(argument, body));
  }
  body.push({ kind: "comparison", at, sign: Sign.Positive, left: name, guards: [{ relation: Relation.Equal, term }] });
  return name;
}

/** What the directives of `showingMatches` show in an answer set. */
export function matchesIn({ terms }: Table, answer: AnswerSet): TermId[] {
  return answer.atoms.filter(({ name }) => name === MATCH).map((match) => storeValue(terms, match.arguments[0]));
}

/** For each pattern, the true atoms of its predicate that agree with it in the most arguments. */
export function nearestIn(table: Table, answer: AnswerSet, patterns: readonly Compound[]): TermId[] {
  const { terms } = table;
  const all = trueAtoms(table, sourceOf(answer)!.found.model);
  const nearest = patterns.flatMap(({ name, args, negated }) => {
    const functor = terms.functor(name, args.length, negated);
    const wanted = args.map((argument) => groundTermOf(terms, argument));
    const likeness = (atom: TermId) => wanted.filter((value, i) => terms.argument(atom, i) === value).length;
    const atoms = all.filter((atom) => terms.functorOf(atom) === functor);
    const best = atoms.reduce((most, atom) => Math.max(most, likeness(atom)), 0);
    return best > 0 || atoms.length <= MOST_UNLIKE_ATOMS ? atoms.filter((atom) => likeness(atom) === best) : [];
  });
  return sortTerms(terms, [...new Set(nearest)]);
}
