/** Tells whether two shards are of the same question, wherever and from whichever file each was run. */
import { BYTES_PER_CHARACTER, HASH_SEED, limitError, mixHash } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { Run } from "../modes/runner.ts";
import { TermPrinter } from "../term/mod.ts";

/** Positions and the numbers of terms are left out, since they differ between a source and its compiled file. */
export function fingerprintOf(run: Run, cubes: readonly (readonly Literal[])[]): string {
  const { table } = run.step!;
  const { limit, optMode, bound = [], ranks = false, enumMode } = run.findings.question;
  const project = run.projection !== undefined;
  const { heads, bodies, conditions, terms, theory } = table;
  let [first, second] = [HASH_SEED, ~HASH_SEED];
  const add = (values: ArrayLike<number>): void => {
    for (let i = 0; i <= values.length; i++) {
      const value = i < values.length ? values[i] : values.length;
      first = mixHash(mixHash(first, value), value / 2 ** 32);
      second = mixHash(second + first | 0, value);
    }
  };
  const addText = (text: string) => add(new TextEncoder().encode(text));
  [
    ...[table.isChoice, heads.starts, heads.items, bodies.starts, bodies.items, conditions.starts, conditions.items],
    ...[table.aggregateSets, table.guardRelations, table.guardBounds, table.setFunctions, table.tupleWeights],
    ...[table.costAtoms, table.costWeights, table.costPriorities, table.shownAtoms, run.units, ...cubes],
    project ? table.projectedAtoms : [],
    ...theory
      ? [theory.kinds, theory.atoms, theory.inBody, theory.relations, theory.elementStarts, theory.elementAtoms]
      : [],
  ].forEach(add);
  const printer = new TermPrinter(terms);
  const texts = [
    ...table.shownTerms,
    ...table.edgeAtoms.map((atom) => table.atoms[atom]),
    ...theory?.elementTerms ?? [],
    ...theory?.rightSides ?? [],
  ];
  // A term can be exponentially longer than its record, so the total is known before anything is written.
  const { limits } = run.solver.budget;
  if (texts.reduce((sum, term) => sum + printer.length(term), 0) * BYTES_PER_CHARACTER > limits.memory) {
    throw limitError("memory", limits, "for the text of the shown terms");
  }
  for (const term of texts) addText(printer.print(term));
  for (const constraint of table.lazy ?? []) addText(JSON.stringify(constraint));
  const projects = project && run.outline.projects;
  addText([table.semantics, limit, optMode, bound, ranks, enumMode, projects, project].join(" "));
  return [first, second].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}
