/** From a source and its options to clauses and to a table. */
import type { Budget } from "../base/budget.ts";
import type { Diagnostic } from "../base/errors.ts";
import { row } from "../base/lists.ts";
import type { ExternalFunctions } from "../ground/functions.ts";
import { ground } from "../ground/ground.ts";
import { normalize, type NormalProgram } from "../ground/rewrite/normalize.ts";
import { emptyProgram, type IncludeResolver, type ParsedProgram, readSources, type Source } from "../syntax/read.ts";
import { isPositive, nodeOf, ruleCount, SEMANTICS, type Semantics, SetFunction, setOf } from "../table/table.ts";
import { rowPosition } from "../term/sources.ts";
import { storeValue, Term, type Value } from "../term/value.ts";
import { type KernelOptions, requireOneOf } from "./options.ts";
import { Prepared } from "./prepared.ts";

/** Facts as values: rows by predicate, as in `{ edge: [[1, 2]], node: [1, 2] }`, or whole atoms. */
export type Facts = Readonly<Record<string, Iterable<Value | readonly Value[]>>> | Iterable<Term>;

/** How to read and ground a program. */
export interface ProgramOptions extends KernelOptions {
  /** The default is `"fixpoint"`, the paper's. `"flp"` is clingo's. */
  readonly semantics?: Semantics;
  /** Values for constants, which override `#const`. */
  readonly constants?: Readonly<Record<string, Value>>;
  /** Facts to add. A string stays a string, whatever it holds. */
  readonly facts?: Facts;
  /** The functions that `@name(…)` calls. They should be pure. */
  readonly functions?: ExternalFunctions;
  /** Finds the files of `#include`. Without it, `#include` is an error. */
  readonly include?: IncludeResolver;
  /** Lets otherwise unsafe variables range over the program's constants, as the paper does. */
  readonly herbrand?: boolean;
  /** Called with each note as soon as it arises. */
  readonly onNote?: (note: Diagnostic) => void;
}

const MAX_SEMANTICS_NOTES = 3;

export async function parse(source: Source, options: ProgramOptions, budget: Budget): Promise<ParsedProgram> {
  requireOneOf("semantics", options.semantics, SEMANTICS);
  const program = emptyProgram(budget, options.onNote);
  await readSources(program, source, options.include);
  const rowCounts: number[] = [];
  for (const atom of factAtoms(options.facts ?? [])) {
    if (!(atom instanceof Term) || atom.name === "") throw new TypeError(`${String(atom)} is not an atom`);
    const term = storeValue(program.terms, atom);
    const functor = program.terms.functorOf(term);
    rowCounts[functor] = (rowCounts[functor] ?? 0) + 1;
    program.facts.add(term, rowPosition(rowCounts[functor]));
    if (budget.tick(8)) await budget.pause();
  }
  return program;
}

function* factAtoms(facts: Facts): Iterable<Term> {
  if (Symbol.iterator in facts) return yield* facts;
  for (const [name, rows] of Object.entries(facts)) {
    if (typeof rows === "string") throw new TypeError(`the facts of ${name} must be a list`);
    for (const row of rows) {
      yield new Term(name.replace(/^-/, ""), Array.isArray(row) ? row : [row], name[0] === "-");
    }
  }
}

/** Without `projects`, rules keep the atoms that the user wrote, for output that shows them. */
export function toClauses(
  program: ParsedProgram,
  options: ProgramOptions,
  projects: boolean,
): Promise<NormalProgram> {
  const { constants = {}, functions = {}, herbrand = false } = options;
  const values = Object.entries(constants).map(([name, value]) =>
    [new Term(name).name, storeValue(program.terms, value)] as const
  );
  return program.budget.run(
    normalize(program, { constants: new Map(values), functions, herbrand, projects }),
  );
}

export async function prepare(
  source: Source,
  options: ProgramOptions,
  budget: Budget,
  projects = true,
): Promise<Prepared> {
  return await groundClauses(
    await toClauses(await parse(source, options, budget), options, projects),
    options.semantics,
  );
}

async function groundClauses(
  program: NormalProgram,
  semantics: Semantics = "fixpoint",
): Promise<Prepared> {
  const { budget, reporter } = program;
  const prepared = new Prepared(
    await budget.run(ground(program, { semantics, prunes: true })),
    reporter.notes,
  );
  if (semantics === "fixpoint") {
    noteDifferences(program, prepared, (await budget.run(prepared.recursion(budget))).nonConvex);
  }
  return prepared;
}

/** Points at the rules on which clingo may disagree, so that no one who comes from it is surprised in silence. */
function noteDifferences(
  { reporter }: NormalProgram,
  { table }: Prepared,
  nonConvex: ReadonlySet<number>,
): void {
  const noted = new Set<number>();
  for (
    let rule = 0;
    nonConvex.size > 0 && rule < ruleCount(table) && noted.size < MAX_SEMANTICS_NOTES;
    rule++
  ) {
    const at = table.rulePositions[rule];
    const literal = row(table.bodies, rule).find((literal) => isPositive(literal) && nonConvex.has(nodeOf(literal)));
    if (literal === undefined || noted.has(at)) continue;
    noted.add(at);
    const isConditional = table.setFunctions[setOf(table, nodeOf(literal))] === SetFunction.All;
    const through = isConditional ? "the condition of a conditional literal" : "a non-convex aggregate";
    const message = `recursion runs through ${through} here, so the answer sets may differ from clingo's`;
    reporter.alwaysNote(at, message, "--semantics=flp gives clingo's, and aspa compare shows the difference");
  }
}
