/** The invariants of a table. The kernel has no bounds checks, so a table from outside must meet them all. */
import { range, row, rowCount, type Rows } from "../base/mod.ts";
import { isName, isSmall, type TermId, type TermStore } from "../term/mod.ts";
import { divides, sameLength, within } from "./array_checks.ts";
import { endsOf, isEdge } from "./edges.ts";
import * as SetFunction from "./set_function.ts";
import {
  ALWAYS,
  EXTERNAL_VALUES,
  guardsOf,
  HEURISTIC_MODIFIERS,
  isExtremum,
  isInternal,
  nodeCount,
  nodeOf,
  SEMANTICS,
  setOf,
  signOf,
  type Table,
  weightsOf,
} from "./table.ts";
import { hasNumbers, NUMBER_NAME } from "./theory/theory.ts";
import { hasSoundTheory } from "./theory/validate.ts";

export function isWellFormed(table: Table): boolean {
  const unfit = findUnfitTerms(table.terms, new Set(hasNumbers(table.theory) ? table.theory!.variables : []));
  return SEMANTICS.includes(table.semantics) && hasSoundRules(table) && hasSoundSets(table) && hasSoundGuards(table) &&
    hasSoundTerms(table, unfit) && hasSoundDirectives(table) && hasSoundTheory(table, unfit);
}

function holdsLiterals({ starts, items }: Rows, rows: number, nodes: number): boolean {
  return divides(starts, rows, items.length) &&
    items.every((literal) => literal >= 0 && nodeOf(literal) < nodes && signOf(literal) < 3);
}

function hasSoundRules(table: Table): boolean {
  const { isChoice, heads, bodies, atoms, rulePositions } = table;
  return sameLength(isChoice, rulePositions) && within(isChoice, 0, 2) &&
    divides(heads.starts, isChoice.length, heads.items.length) &&
    within(heads.items, 0, atoms.length) && holdsLiterals(bodies, isChoice.length, nodeCount(table)) &&
    isChoice.every((choice, rule) => {
      const size = heads.starts[rule + 1] - heads.starts[rule];
      return size === 1 || (!choice && new Set(row(heads, rule)).size === size);
    });
}

function hasSoundSets(table: Table): boolean {
  const { setFunctions, tupleStarts, tupleTerms, conditionStarts, conditions } = table;
  return within(setFunctions, 0, SetFunction.All + 1) && sameLength(tupleTerms, table.tupleWeights) &&
    divides(tupleStarts, setFunctions.length, tupleTerms.length) &&
    divides(conditionStarts, tupleTerms.length, rowCount(conditions)) &&
    holdsLiterals(conditions, rowCount(conditions), table.atoms.length) &&
    setFunctions.every((setFunction, set) => {
      const weights = weightsOf(table, set);
      if (setFunction === SetFunction.All) return weights.length % 2 === 0;
      if (setFunction === SetFunction.Count) return weights.every((weight) => weight === 1);
      const isSorted = weights.every((weight, i) => weight >= (weights[i - 1] ?? -Infinity));
      if (isExtremum(setFunction)) return isSorted;
      return (setFunction === SetFunction.Sum || isSorted) && addsExactly(weights, 0);
    });
}

function addsExactly(weights: Float64Array, shift: number): boolean {
  return weights.every(Number.isInteger) &&
    Number.isSafeInteger(weights.reduce((sum, weight) => sum + Math.abs(weight) + Math.abs(shift), 0));
}

function hasSoundGuards(table: Table): boolean {
  const { aggregateSets, guardStarts, guardRelations, guardBounds, setFunctions } = table;
  return within(aggregateSets, 0, setFunctions.length) &&
    sameLength(guardRelations, guardBounds, table.guardTerms) &&
    divides(guardStarts, aggregateSets.length, guardRelations.length) && within(guardRelations, 1, 7) &&
    range(table.atoms.length, nodeCount(table)).every((node) => {
      const set = setOf(table, node);
      const bounds = guardsOf(table, node).map((guard) => guardBounds[guard]);
      if (setFunctions[set] <= SetFunction.Sum) return bounds.every(Number.isSafeInteger);
      if (setFunctions[set] !== SetFunction.Avg) return !bounds.some(Number.isNaN);
      return bounds.length > 0 &&
        bounds.every((bound) => Number.isSafeInteger(bound) && addsExactly(weightsOf(table, set), bound));
    });
}

function hasSoundDirectives(table: Table): boolean {
  const {
    shownAtoms,
    shownAtomCount,
    costAtoms,
    costWeights,
    costPriorities,
    externalAtoms,
    externalValues,
    heuristics,
  } = table;
  const count = table.atoms.length;
  const totals = new Map<number, number>();
  costWeights.forEach((weight, i) =>
    totals.set(costPriorities[i], (totals.get(costPriorities[i]) ?? 0) + Math.abs(weight))
  );
  return sameLength(shownAtoms, table.shownTerms) && within(shownAtoms, ALWAYS, count) &&
    Number.isInteger(shownAtomCount) &&
    sameLength(costAtoms, costWeights, costPriorities, table.costTerms) && within(costAtoms, ALWAYS, count) &&
    [...costWeights, ...costPriorities, ...totals.values()].every(Number.isSafeInteger) &&
    sameLength(externalAtoms, externalValues) && within(externalAtoms, 0, count) &&
    within(externalValues, 0, EXTERNAL_VALUES.length) &&
    within(table.projectedAtoms, 0, count) && within(table.edgeAtoms, 0, count) &&
    table.edgeAtoms.every((atom) => isEdge(table, atom) && endsOf(table, atom).length === 2) &&
    heuristics.items.length === 5 * rowCount(heuristics) &&
    heuristics.starts.every((start, i) => start === 5 * i) &&
    range(0, rowCount(heuristics)).every((index) => {
      const [atom, modifier, , , condition] = row(heuristics, index);
      return atom >= 0 && atom < count && modifier in HEURISTIC_MODIFIERS && condition >= ALWAYS &&
        condition < count;
    });
}

/** The terms that must not reach the user as values, because they are not made of valid names and integers. */
function findUnfitTerms(terms: TermStore, numbers: ReadonlySet<TermId>): Set<TermId> {
  const unfit = new Set<TermId>();
  terms.forEachRecord((term) => {
    const isFit = terms.isCompound(term)
      ? (terms.name(term) === "" || isName(terms.name(term))) &&
        !terms.arguments(term).some((argument) => unfit.has(argument))
      : !terms.isNegated(term) &&
        (!terms.isInteger(term) ||
          (terms.arguments(term).every(isSmall) && Number.isSafeInteger(terms.integerValue(term))));
    if (!isFit && !(numbers.has(term) && terms.name(term) === NUMBER_NAME)) unfit.add(term);
  });
  return unfit;
}

function hasSoundTerms({ terms, facts, atoms, shownTerms, tupleTerms }: Table, unfit: ReadonlySet<TermId>): boolean {
  const isAtom = (term: TermId) => terms.isCompound(term) && (!unfit.has(term) || isInternal(terms, term));
  return facts.every(isAtom) && atoms.every(isAtom) && !shownTerms.some((term) => unfit.has(term)) &&
    tupleTerms.every((term) => terms.isCompound(term));
}
