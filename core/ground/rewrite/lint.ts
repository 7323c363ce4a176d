import type { Task } from "../../base/mod.ts";
import type { ParsedProgram } from "../../syntax/read.ts";
import type { Declaration } from "../../syntax/tree.ts";
import { isInternalName } from "../../table/mod.ts";
import {
  nearest,
  NO_TERM,
  type Position,
  printSignature,
  STRING_ARITY,
  type TermId,
  type TermStore,
} from "../../term/mod.ts";
import { atomGoalsOf, type Clause, functorOf } from "../clause.ts";

/** Notes each predicate that is used but never derived, with the one that was probably meant. */
export function* noteUnderived(
  { terms, reporter, budget }: ParsedProgram,
  clauses: readonly Clause[],
  declarations: readonly Declaration[],
  derived: ReadonlyMap<number, Position>,
): Task<void> {
  const excused = new Set(declarations.filter(({ name }) => name === "defined").map(({ functor }) => functor));
  const check = (functor: number, at: Position): void => {
    if (derived.has(functor) || excused.has(functor) || !reporter.wantsNote(at)) return;
    excused.add(functor);
    reporter.note(at, `nothing derives ${printSignature(terms, functor)}`, hintForUnknown(terms, functor, derived));
  };
  yield* budget.each(clauses.length, (i) => {
    for (const { atom } of atomGoalsOf(clauses[i])) {
      if (!isInternalName(atom.name)) check(functorOf(terms, atom), atom.at);
    }
  });
  for (const { functor, at } of declarations) if (functor !== undefined) check(functor, at);
}

/** Names the predicate that was probably meant, among the known ones. */
export function hintForUnknown(terms: TermStore, functor: number, known: ReadonlyMap<number, Position>): string {
  /**
   * A similar name is suggested only in programs with at most this many predicates. Larger ones are not written by
   * hand.
   */
  const MOST_SUGGESTIONS = 5000;
  const others = known.size <= MOST_SUGGESTIONS ? [...known.keys()] : [];
  const names = others.map((other) => terms.functorName(other));
  const name = terms.functorName(functor);
  const near = others[names.indexOf(names.includes(name) ? name : nearest(name, names) ?? "")];
  return near === undefined
    ? `if that is intended, add #defined ${printSignature(terms, functor)}.`
    : `did you mean ${printSignature(terms, near)}?`;
}

/**
 * Finds the values that may have been given with the wrong type, among the functors from `first` on. A string and a
 * symbol with the same spelling map to each other, and a string that looks like a number maps to zero.
 */
export function suspectValues(terms: TermStore, first: number): Map<TermId, TermId> {
  const twins = new Map<TermId, TermId>();
  const find = (name: string, arity: number) => terms.find(terms.findFunctor(name, arity), [], 0);
  for (let functor = first; functor < 2 * terms.functorCount; functor += 2) {
    const name = terms.functorName(functor);
    const isNumeric = /^\s*[-+]?\d+([.,]\d+)?\s*$/.test(name);
    const symbol = isNumeric || terms.findFunctor(name, 0) < 0 ? NO_TERM : find(name, 0);
    const string = isNumeric || symbol !== NO_TERM ? find(name, STRING_ARITY) : NO_TERM;
    if (string !== NO_TERM) twins.set(string, symbol);
    if (string !== NO_TERM && symbol !== NO_TERM) twins.set(symbol, string);
  }
  return twins;
}
