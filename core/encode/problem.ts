/** Encodes a table for the solver, in four passes: aggregates to weight rules, shifting, completion, and loops. */
import { type Budget, discard, discardRows, type Task } from "../base/mod.ts";
import { type Literal, positiveLiteral, substitute, variableOf, withValue } from "../kernel/literals.ts";
import type { Problem } from "../solver/problem.ts";
import type { Tuning } from "../solver/tuning.ts";
import { lowerAggregates, needsSubsetSum } from "../table/lower.ts";
import { type GroundRules, nodeCount, nodeOf, type Recursion, signOf } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";
import { Completion } from "./completion.ts";
import { findCopies } from "./copies.ts";
import { findLoops } from "./loops.ts";
import { addShifted } from "./shift.ts";
import { renameCounts } from "./small_counts.ts";

export function* buildProblem(table: GroundRules, recursion: Recursion, tuning: Tuning, budget: Budget): Task<Problem> {
  let check: Problem["check"] = recursion.headCycles.size > 0 ? "minimality" : undefined;
  const program = yield* lowerAggregates(table, (node, lowering) => {
    if (table.semantics === "naive") return lowering.readInCandidate(node);
    const isFlp = table.semantics === "flp";
    const needsCheck = isFlp ? recursion.nonConvex.has(node) : needsSubsetSum(table, recursion, node);
    if (!needsCheck) return;
    check = isFlp ? "minimality" : "subset sum";
    return lowering.readInCandidate(node);
  }, budget);
  const copies = yield* findCopies(table, recursion, budget);
  yield* addShifted(program, table, recursion, copies, tuning, budget);
  const completion = new Completion(program, tuning, budget);
  yield* completion.build();

  // Merged variables leave gaps, which renumbering closes.
  const { circuit } = completion;
  circuit.discardGates();
  const renamed = new Int32Array(circuit.variableCount);
  let variableCount = 0;
  yield* budget.each(renamed.length, (variable) => {
    const root = circuit.find(positiveLiteral(variable));
    renamed[variable] = variableOf(root) === variable ? positiveLiteral(variableCount++) : substitute(renamed, root);
  });
  const rename = (literal: Literal) => substitute(renamed, literal);
  const clauses = circuit.clauses.view();
  renameClauses(clauses, renamed);
  const { sums } = circuit;
  for (const literals of [sums.literals.items.view(), sums.thresholdOutputs.view()]) {
    yield* budget.each(literals.length, (i) => literals[i] = rename(literals[i]));
  }
  const loops = yield* findLoops(completion, rename);
  const { heads, bodies, isChoice } = completion.rules;
  discardRows(heads, bodies, completion.definitions);
  discard(isChoice, program.sums.weights.items, completion.bodyLiterals);
  return {
    variableCount,
    clauses,
    clauseWords: clauses.length,
    sums,
    smallCounts: renameCounts(circuit.smallCounts.all, rename),
    loops,
    nodeLiterals: completion.atomLiterals.subarray(0, nodeCount(table)).map(rename),
    atomCount: table.atoms.length,
    chosenLiterals: completion.atomLiterals.filter((_, atom) => completion.isChosen[atom]).map(rename),
    recursion,
    copies,
    check,
  };
}

/** The solver literal of a table's literal. */
export function solverLiteralOf({ nodeLiterals }: Problem, literal: number): Literal {
  return withValue(nodeLiterals[nodeOf(literal)], signOf(literal) !== Sign.Not);
}

export function renameClauses(clauses: Int32Array, renamed: Int32Array): void {
  for (let at = 0; at < clauses.length; at += clauses[at] + 1) {
    for (let i = at + clauses[at]; i > at; i--) clauses[i] = substitute(renamed, clauses[i]);
  }
}
