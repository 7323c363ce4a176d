/** The invariants of a theory, which a table from outside must meet. Grounding establishes them for any other. */
import { Budget } from "../../base/mod.ts";
import * as Relation from "../../term/relation.ts";
import { INFIMUM, SUPREMUM, type TermId, type TermStore } from "../../term/mod.ts";
import { divides, sameLength, within } from "../array_checks.ts";
import {
  ALWAYS,
  elementsOf,
  hasNumbers,
  isObjective,
  MOST_OPERATION_DEPTH,
  NUMBER_NAME,
  operatorOf,
  type Table,
  type Theory,
} from "../mod.ts";
import * as TheoryKind from "./kind.ts";
import { linearize } from "./linear.ts";

/** `unfit` are the terms that cannot be values. A term that does not suit its theory atom makes this throw. */
export function hasSoundTheory(table: Table, unfit: ReadonlySet<TermId>): boolean {
  const { theory } = table;
  if (theory === undefined) return true;
  if (!hasSoundArrays(table, theory) || !hasSoundVariables(table, theory, unfit)) return false;
  const budget = new Budget();
  budget.finish(linearize(table, theory, budget));
  return true;
}

function hasSoundArrays(table: Table, theory: Theory): boolean {
  const { kinds, atoms, inBody, relations, rightSides, elementTerms, elementAtoms } = theory;
  const suitsKind = (kind: TheoryKind.Type, i: number): boolean => {
    if (inBody[i] && (kind > TheoryKind.Nsum || atoms[i] === ALWAYS)) return false;
    if (kind <= TheoryKind.Nsum) return relations[i] >= Relation.Less && relations[i] <= Relation.AtLeast;
    if (kind === TheoryKind.Dom) return relations[i] === Relation.Equal;
    if (kind >= TheoryKind.Define) return relations[i] === Relation.Equal && isSoundDefinition(table, theory, i);
    const suitsRelation = isObjective(kind) ? table.costPriorities.includes(relations[i]) : relations[i] === 0;
    return suitsRelation && rightSides[i] === table.terms.integer(0) &&
      (kind < TheoryKind.Minimize || atoms[i] === ALWAYS);
  };
  return kinds.length > 0 && sameLength(kinds, atoms, inBody, relations, rightSides, theory.positions) &&
    sameLength(elementTerms, elementAtoms) && divides(theory.elementStarts, kinds.length, elementTerms.length) &&
    within(kinds, 0, 1 + (hasNumbers(theory) ? TheoryKind.Maximum : TheoryKind.Show)) && within(inBody, 0, 2) &&
    within(atoms, ALWAYS, table.atoms.length) && within(elementAtoms, ALWAYS, table.atoms.length) &&
    kinds.every(suitsKind);
}

/**
 * A definition is about one variable. A maximum may be about its negation, and has an element that is always present.
 */
function isSoundDefinition({ terms }: Table, theory: Theory, index: number): boolean {
  const right = theory.rightSides[index];
  const isNumber = (term: TermId) => terms.isCompound(term) && terms.name(term) === NUMBER_NAME;
  if (theory.kinds[index] === TheoryKind.Define) return isNumber(right);
  const isNegation = operatorOf(terms, right) === "*" && terms.argument(right, 0) === terms.integer(-1);
  return isNumber(isNegation ? terms.argument(right, 1) : right) && theory.atoms[index] === ALWAYS &&
    elementsOf(theory, index).some((element) => theory.elementAtoms[element] === ALWAYS);
}

/** Checks that the terms are operations on integers and on the listed variables, and that each of those occurs. */
function hasSoundVariables({ terms, locator }: Table, theory: Theory, unfit: ReadonlySet<TermId>): boolean {
  /** The terms of a theory of numbers are made by aspa, which keeps them smaller than this. */
  const MOST_PARTS_OF_NUMBERS = 64;
  const listed = new Set(theory.variables);
  const unused = new Set(listed);
  const isVariable = (term: TermId) =>
    !unfit.has(term) && !terms.isInteger(term) && !terms.isNegated(term) && term !== INFIMUM && term !== SUPREMUM;
  /** How many more operators and operands the term at hand may have. */
  let room = 0;
  const isExpression = (term: TermId, depth = 0): boolean => {
    // A negated variable is one level more than grounding has counted.
    if (--room < 0 || depth > MOST_OPERATION_DEPTH + 1) return false;
    if (terms.isInteger(term)) return !unfit.has(term);
    const operator = operatorOf(terms, term);
    if (operator === undefined) {
      unused.delete(term);
      return listed.has(term);
    }
    const hasArity = terms.arity(term) === (operator === "|" ? 1 : 2) || (operator === "-" && terms.arity(term) === 1);
    return hasArity && !terms.isNegated(term) &&
      terms.arguments(term).every((operand) => isExpression(operand, depth + 1));
  };
  const hasSoundTerms = (kind: TheoryKind.Type, index: number): boolean => {
    const elements = elementsOf(theory, index).map((element) => theory.elementTerms[element]);
    if (kind === TheoryKind.Show) return elements.every((term) => !unfit.has(term) || isSignature(terms, term, unfit));
    // Shared subterms could make a small file take exponential time. A real term has at most two parts for each
    // character of its statement, since a single letter may stand for a negated variable.
    const most = hasNumbers(theory) ? MOST_PARTS_OF_NUMBERS : 2 * locator.origin(theory.positions[index]).text.length;
    return [theory.rightSides[index], ...elements].every((term) => {
      room = most;
      return isExpression(term);
    });
  };
  return listed.size === theory.variables.length && theory.variables.every(isVariable) &&
    theory.kinds.every(hasSoundTerms) && unused.size === 0 &&
    (!hasNumbers(theory) || theory.variables.every((term) => terms.name(term) === NUMBER_NAME));
}

/** Whether a term is `name/arity`. */
function isSignature(terms: TermStore, term: TermId, unfit: ReadonlySet<TermId>): boolean {
  if (operatorOf(terms, term) !== "/" || terms.arity(term) !== 2) return false;
  const [name, arity] = terms.arguments(term);
  return !unfit.has(name) && !unfit.has(arity) && terms.isCompound(name) && terms.isInteger(arity);
}
