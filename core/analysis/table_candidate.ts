/**
 * Completes a candidate that gives only some predicates, as an edited table does. The other atoms are chosen so that
 * the candidate breaks no constraint that it could have kept.
 */
import { groupBy, type Task } from "../base/mod.ts";
import { type Clause, functorOf, headAtoms } from "../ground/clause.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { withoutDirectives } from "../ground/trace.ts";
import { findShowing } from "../modes/shown.ts";
import { FactScanner } from "../syntax/facts.ts";
import { isInternalName, type Semantics } from "../table/mod.ts";
import { trueAtoms } from "../table/theory/valued_terms.ts";
import { NOWHERE, type TermId } from "../term/mod.ts";
import type { Analysis } from "./analysis.ts";
import { isConstraint } from "./clauses.ts";

/** `rows` are all the true atoms of the predicates in `functors`. */
export function* completeTables(
  analysis: Analysis,
  functors: ReadonlySet<number>,
  rows: readonly TermId[],
  semantics: Semantics = "fixpoint",
): Task<TermId[]> {
  const { terms, sources, facts: written } = analysis.program;
  const whole: NormalProgram = {
    ...withoutDirectives(analysis.program),
    declarations: [...functors].map((functor) => ({ kind: "declaration", at: NOWHERE, name: "show", functor })),
    isQuery: false,
  };
  const isGiven = (clause: Clause) => headAtoms(clause).some((atom) => functors.has(functorOf(terms, atom)));
  const isOpen = (clause: Clause) =>
    (clause.head.kind === "choice" || headAtoms(clause).length > 1) &&
    headAtoms(clause).some((atom) => !isInternalName(atom.name) && !functors.has(functorOf(terms, atom)));
  const [constraints, rules] = [true, false].map((is) => whole.clauses.filter((it) => isConstraint(it) === is));

  function* answerOf(program: NormalProgram, clauses: readonly Clause[]): Task<TermId[] | undefined> {
    const grounded = yield* analysis.ground(semantics, { ...program, clauses }, {}, analysis.numbers);
    const model = yield* findShowing(grounded.table, yield* analysis.session(grounded).load(), new Set(rows));
    return model && trueAtoms(grounded.table, model);
  }

  // Without other choices, the rows decide everything. Otherwise their rules say which of those choices go with them.
  const hasChoices = rules.some(isOpen);
  let atoms = hasChoices ? yield* answerOf(whole, whole.clauses) : undefined;
  if (atoms) return atoms;
  let [program, kept] = [whole, rules];
  atoms = hasChoices ? yield* answerOf(whole, rules) : undefined;
  if (atoms === undefined) {
    const facts = new FactScanner(terms, sources);
    const others = written.atoms.view().filter((atom) => !functors.has(terms.functorOf(atom)));
    for (const atom of [...rows, ...others]) facts.add(atom, NOWHERE);
    [program, kept] = [{ ...whole, facts }, rules.filter((clause) => !isGiven(clause))];
    atoms = (yield* answerOf(program, kept)) ?? Array.from(facts.atoms.view());
  }
  for (const statement of hasChoices ? groupBy(constraints, ({ at }) => at).values() : []) {
    const better = yield* answerOf(program, [...kept, ...statement]);
    if (better) [atoms, kept] = [better, [...kept, ...statement]];
  }
  return atoms;
}
