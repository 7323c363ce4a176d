/** Itemises the cost of an answer set. */
import { hasBit, range, row, type Task } from "../../base/mod.ts";
import { functorOf, headAtoms } from "../../ground/clause.ts";
import { Fixpoint } from "../../kernel/fixpoint.ts";
import { hasNumbers, holdsIn, isInternalName, isObjective, nodeOf, ruleCount } from "../../table/mod.ts";
import { Evaluation } from "../../table/theory/evaluation.ts";
import * as TheoryKind from "../../table/theory/kind.ts";
import { printOperation } from "../../table/theory/text.ts";
import { printTerm, type TermId } from "../../term/mod.ts";
import type { Answer } from "../explained_answer.ts";
import { presentElements } from "../theory_values.ts";
import type { Cost, CostTerm } from "../explanation.ts";
import { traceAll } from "../../ground/trace.ts";
import { predicatesIn, variantOf } from "../../analysis/clauses.ts";
import { InstanceRecorder, type Instances } from "./instances.ts";
import type { Inquiry } from "./reason.ts";
import { Wording } from "./wording.ts";

export function* itemize({ program, solved, setup }: Inquiry, { atoms, model }: Answer): Task<Cost> {
  const { terms } = program;
  // The weak constraints on numbers are traced like any others.
  const theory = hasNumbers(solved.table.theory) ? undefined : solved.table.theory;
  const holding = Array.from(theory?.atoms ?? []).filter((atom, i) => theory!.inBody[i] && hasBit(model!, atom));
  const given = [...atoms, ...holding.map((atom) => solved.table.atoms[atom])];
  const costClauses = program.clauses.filter((clause) => headAtoms(clause)[0]?.name === "#cost");
  const read = new Set(costClauses.flatMap((clause) => predicatesIn(terms, clause)));
  const projections = program.clauses.filter((clause) =>
    headAtoms(clause).some((head) => isInternalName(head.name) && read.has(functorOf(terms, head)))
  );
  const recorder = new InstanceRecorder(program.sources.size);
  const costProgram = variantOf(program, [...projections, ...costClauses], () => false);
  const { table, candidate } = yield* traceAll(costProgram, given, { locate: recorder.locate });
  const wording = new Wording(recorder.finish(table));
  const truth = new Fixpoint(table, setup).evaluate(candidate);

  // A tuple counts once, however many instances give it.
  const found = new Map<TermId, CostTerm>();
  yield* program.budget.each(ruleCount(table), (rule) => {
    const head = table.atoms[row(table.heads, rule)[0]];
    const body = Array.from(row(table.bodies, rule));
    if (terms.name(head) !== "#cost" || found.has(head) || !body.every((literal) => holdsIn(truth, literal))) return;
    const [weight, priority, tuple] = terms.arguments(head);
    if (!terms.isInteger(weight) || !terms.isInteger(priority) || terms.integerValue(weight) === 0) return;
    const { origin, bindings } = wording.rule([rule]);
    found.set(head, {
      weight: terms.integerValue(weight),
      priority: terms.integerValue(priority),
      tuple: terms.arguments(tuple).map((term) => printTerm(terms, term)).join(","),
      atoms: body.filter((literal) => nodeOf(literal) < table.atoms.length).map((literal) =>
        wording.text.literal(literal)
      ),
      origin,
      bindings,
    });
  });
  const items = [...found.values(), ...theory ? objectiveTerms(solved, new Evaluation(terms, theory, model!)) : []]
    .sort((a, b) => b.priority - a.priority || Math.abs(b.weight) - Math.abs(a.weight));
  const priorities = [...new Set(solved.table.costPriorities)].sort((a, b) => b - a);
  const totals = new Map(priorities.map((priority) => [priority, 0]));
  for (const { priority, weight } of items) totals.set(priority, totals.get(priority)! + weight);
  return { total: [...totals.values()], terms: items };
}

/** One term for each element of `&minimize` and `&maximize` that counts and is not zero. */
function objectiveTerms({ table: { locator } }: Instances, evaluation: Evaluation): CostTerm[] {
  const { terms, theory: { kinds, elementTerms, positions } } = evaluation;
  return range(0, kinds.length).filter((index) => isObjective(kinds[index])).flatMap((index) => {
    const origin = locator.origin(positions[index]);
    return presentElements(evaluation, index).flatMap((element) => {
      const value = Number(evaluation.valueOf(elementTerms[element]));
      const tuple = printOperation(terms, elementTerms[element]);
      const weight = kinds[index] === TheoryKind.Maximize ? -value : value;
      return value === 0 ? [] : { weight, priority: 0, tuple, atoms: [], origin, bindings: {} };
    });
  });
}

/** The terms of one cost that another does not have. */
export function termsBeyond(cost: Cost, other: Cost): CostTerm[] {
  const keyOf = ({ weight, priority, tuple }: CostTerm) => `${weight}@${priority},${tuple}`;
  const shared = new Set(other.terms.map(keyOf));
  return cost.terms.filter((term) => !shared.has(keyOf(term)));
}
