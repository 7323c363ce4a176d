/** Notes data that no rule reads, and a declared table for which the data was forgotten. */
import { functorOf } from "../ground/clause.ts";
import { nearest } from "../term/mod.ts";
import type { Review } from "./review.ts";
import { atomsOf } from "./syntax.ts";

export function checkTables(review: Review): void {
  const { scopes, statements, domains, program: { terms, facts } } = review;
  if (!facts.hasData || scopes.length === 0) return;
  const tables = terms.tables;
  const read = scopes.flatMap(({ literals }) => literals).flatMap(atomsOf);
  const used = new Set([
    ...read.map(({ name }) => name),
    ...statements.flatMap((it) =>
      it.kind === "declaration" && it.name !== "defined" && it.functor ? terms.functorName(it.functor) : []
    ),
    ...statements.flatMap((it) => it.kind === "query" && it.atom.kind === "compound" ? it.atom.name : []),
    ...[...tables.values()].flat().flatMap(({ refersTo }) => refersTo?.[0] ?? []),
  ]);
  const lacking = read.filter((atom) =>
    !domains.factRuns.has(functorOf(terms, atom)) && !domains.definitions.has(functorOf(terms, atom))
  );
  for (const [functor, runs] of domains.factRuns) {
    const name = terms.functorName(functor);
    const run = runs.findIndex((end, i) => i % 2 === 1 && end > facts.firstData);
    if (used.has(name) || run < 0) continue;
    const near = nearest(name, lacking.map(({ name }) => name));
    const hint = near ? `the rules read ${near}: is that meant?` : "is a rule missing? If not, leave the table out";
    const at = facts.positions.items[Math.max(runs[run - 1], facts.firstData)];
    review.note("unread-table", at, `no rule reads the table ${name}, so it has no effect`, hint);
  }
  const missing = new Set(lacking.map(({ name }) => name).filter((name) => !facts.givenTables.has(name)));
  for (const statement of statements) {
    if (statement.kind !== "table" || !missing.has(statement.name)) continue;
    const message = `the rules read the table ${statement.name}, but no data gives it`;
    review.note(
      "missing-table",
      statement.at,
      message,
      "if it has no rows, give it with just its header, or as an empty list",
    );
  }
}
