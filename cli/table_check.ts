/**
 * `aspa check` with tables as its candidate. Whoever has edited a plan wants to know what it breaks, not how it is
 * derived.
 */
import { Analysis } from "../core/analysis/analysis.ts";
import { completeTables } from "../core/analysis/table_candidate.ts";
import { check, type CheckResult } from "../core/api/check.ts";
import { programError } from "../core/base/errors.ts";
import { groupBy } from "../core/base/lists.ts";
import { functorOf, headAtoms } from "../core/ground/clause.ts";
import type { ReadTable } from "../core/input/facts.ts";
import { printAsWritten } from "../core/term/declared_tables.ts";
import { nearest } from "../core/term/spelling.ts";
import type { TermId } from "../core/term/store.ts";
import { storeValue, Term, type Value } from "../core/term/value.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { Status } from "./commands.ts";
import type { DataSource } from "./data/tables.ts";
import { exists, readSource } from "./files.ts";
import { invoke, LONGEST_FILE, tablesOf } from "./invocation.ts";
import { print } from "./terminal.ts";

const MOST_LISTED = 3;
/**
 * The elements of an aggregate are left out if they take more characters than this. The rule above them says what they
 * are.
 */
const LONGEST_SET = 60;
const LONG_SET = /("(?:[^"\\]|\\.)*")|\{(?:[^"}]|"(?:[^"\\]|\\.)*")*\}/g;

export async function runTableCheck(args: Arguments): Promise<number> {
  if (args.has("candidate")) throw new UsageError("give --candidate or --candidate-file, not both");
  const data: DataSource[] = [];
  for (const value of args.all("candidate-file")) {
    const [, predicate, path = value] = exists(value) ? [] : /^([_']*[a-z][\w']*)=(.+)$/s.exec(value) ?? [];
    data.push({ source: await readSource(path, LONGEST_FILE), predicate });
  }
  const { sources, options } = await invoke(args, args.positionals);
  const analysis = await Analysis.of(sources, options, "check");
  const { terms } = analysis.program;
  const tables = await tablesOf(data, terms.tables, options.onNote);
  const places = new Map<TermId, string>();
  const functors = new Set(tables.map((table) => addRows(analysis, table, places)));
  const atoms = await analysis.budget.run(completeTables(analysis, functors, [...places.keys()], options.semantics));
  const result = await check(sources, analysis.values(atoms), { ...options, onNote: undefined });
  if (args.has("json") || args.text("outf") === "2") print(JSON.stringify(result) + "\n");
  else {
    printVerdict(result, (value) => {
      const atom = storeValue(terms, value);
      return printAsWritten(terms, atom) + (places.has(atom) ? `  [${places.get(atom)}]` : "");
    });
  }
  return result.answerSet ? Status.Answered : Status.NotAnAnswerSet;
}

/** Records the place of each row, and returns the functor of the table, which some rule must derive. */
function addRows(
  { program }: Analysis,
  { predicate, file, rows, lines }: ReadTable,
  places: Map<TermId, string>,
): number {
  const { terms, clauses } = program;
  const atoms = Array.from(rows, (row) => new Term(predicate, row as Value[]));
  const arity = atoms[0]?.arguments.length ?? terms.tables.get(predicate)?.length;
  const heads = clauses.flatMap(headAtoms).filter(({ negated }) => !negated);
  const head = heads.find(({ name, args }) => name === predicate && args.length === (arity ?? args.length));
  if (head === undefined) {
    const near = nearest(predicate, heads.map(({ name }) => name));
    const hint = near === predicate
      ? "declare the table, so that its other columns are ignored"
      : `name the predicate, as in --candidate-file=${near ?? "NAME"}=${file}`;
    throw programError(`${file} gives ${predicate}${arity ? `/${arity}` : ""}, which no rule derives`, {}, hint);
  }
  atoms.forEach((atom, i) => places.set(storeValue(terms, atom), `${file}:${lines[i]}`));
  return functorOf(terms, head);
}

function printVerdict({ answerSet, violated, unfounded, missing }: CheckResult, textOf: (atom: Term) => string): void {
  if (answerSet) return print("ANSWER SET\n");
  const section = (heading: string, items: readonly string[]): void => {
    if (items.length === 0) return;
    const rest = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
    print([heading, ...[...items.slice(0, MOST_LISTED), ...rest].map((item) => `  ${item}`), ""].join("\n"));
  };
  for (
    const instances of groupBy(violated, ({ origin }) => `${origin.file}:${origin.line}:${origin.column}`).values()
  ) {
    const { file, line, text } = instances[0].origin;
    const texts = instances.map(({ text }) =>
      text.replace(LONG_SET, (all, string) => string ?? (all.length > LONGEST_SET ? "{ … }" : all))
    );
    section(`Broken ${instances.length === 1 ? "once" : `${instances.length} times`}: ${file}:${line}: ${text}`, texts);
  }
  section("No rule allows:", unfounded.map(textOf));
  section("The rules also demand:", missing.map(textOf));
  print("NOT AN ANSWER SET\n");
}
