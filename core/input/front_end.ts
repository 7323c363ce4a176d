/** Parses a source with its options, rewrites it into clauses, and grounds those into a table. */
import { type Budget, type Diagnostic, row, type Task } from "../base/mod.ts";
import { sourceChecks } from "../confirm/values.ts";
import type { ExternalFunctions } from "../ground/functions.ts";
import { groundToSolve, NUMBERS, wholeGrounding } from "../ground/numbers/entry.ts";
import { Normalizer, type NormalProgram } from "../ground/rewrite/normalize.ts";
import { Parts, STEP_PARTS, unrolled } from "../ground/rewrite/parts.ts";
import type { Shortener } from "../ground/schedule.ts";
import type { KernelOptions } from "../solver/setup.ts";
import { emptyProgram, type IncludeResolver, type ParsedProgram, readSources, type Source } from "../syntax/read.ts";
import {
  hasNumbers,
  isPositive,
  nodeOf,
  recursionOf,
  ruleCount,
  SEMANTICS,
  type Semantics,
  setOf,
  type Table,
} from "../table/mod.ts";
import * as SetFunction from "../table/set_function.ts";
import type { Reporter } from "../term/reporter.ts";
import { NOWHERE, storeValue, Term, type Value } from "../term/mod.ts";
import { addFacts, type FactTable } from "./facts.ts";
import { requireOneOf, unknownOptions } from "./option_checks.ts";
import { confirmBySource } from "./source_check.ts";
import type { TableTypes } from "./table_types.ts";

/** How to read and ground a program. */
export interface ProgramOptions<T extends TableTypes = TableTypes> extends KernelOptions {
  /** The default is `"fixpoint"`, the paper's. `"flp"` is clingo's. */
  readonly semantics?: Semantics;
  /**
   * How to treat an argument that has one value in each answer set, such as a sum over chosen atoms. `"solve"` makes it
   * an integer variable of the solver wherever it can, and `"ground"` makes an atom for each value. The default,
   * `"auto"`, makes it a variable if it has many values. The answer sets are the same.
   */
  readonly numbers?: "auto" | "solve" | "ground";
  /**
   * How to treat a rule that would have very many instances. With the option `plugins`, `"auto"`, the default, rewrites
   * it or leaves it to the search where that pays, and `"lazy"` does so wherever it can. `"ground"` makes every
   * instance. The answer sets are the same.
   */
  readonly constraints?: "auto" | "lazy" | "ground";
  /** Values for constants, which override `#const`. */
  readonly constants?: Readonly<Record<string, Value>>;
  /** Facts to add. A string stays a string, whatever it holds. */
  readonly facts?: T["facts"];
  /** Facts to add that come from files. */
  readonly tables?: readonly FactTable[];
  /** The functions that `@name(…)` calls. They should be pure. */
  readonly functions?: ExternalFunctions;
  /** Finds the files of `#include`. Without it, `#include` is an error. */
  readonly include?: IncludeResolver;
  /** Lets otherwise unsafe variables range over the program's constants, as the paper does. */
  readonly herbrand?: boolean;
  /** Called with each note as soon as it arises. */
  readonly onNote?: (note: Diagnostic) => void;
}

/** The part of the option `plugins` that looks for mistakes. core/control/session.ts has the rest. */
export interface ReviewingPlugins {
  review(program: ParsedProgram, options: ProgramOptions): Promise<void>;
}

/** The part of the option `plugins` that deals with large rules. */
export interface ShorteningPlugins {
  shortenerFor(options: ProgramOptions): Shortener | undefined;
}

export async function parse(source: Source, options: ProgramOptions, budget: Budget): Promise<ParsedProgram> {
  requireOneOf("semantics", options.semantics, SEMANTICS);
  requireOneOf("numbers", options.numbers, NUMBERS);
  requireOneOf("constraints", options.constraints, ["auto", "lazy", "ground"]);
  const program = emptyProgram(budget, options.onNote);
  for (const name of unknownOptions(options)) {
    const { message, hint } = (await import("./remarks.ts")).remarkOnOption(name);
    program.reporter.alwaysNote(NOWHERE, message, hint);
  }
  await parseInto(program, source, options);
  await (options.plugins as ReviewingPlugins | undefined)?.review(program, options);
  return program;
}

export async function parseInto(
  program: ParsedProgram,
  source: Source,
  options: Pick<ProgramOptions, "include" | "facts" | "tables">,
): Promise<ParsedProgram> {
  await readSources(program, source, options.include);
  await program.budget.run(addFacts(program, options));
  return program;
}

/** Without `projects`, rules keep the atoms that the user wrote, for output that shows them. */
export function normalizerFor(program: ParsedProgram, options: ProgramOptions, projects: boolean): Normalizer {
  const { constants = {}, functions = {}, herbrand = false, plugins } = options;
  const values = Object.entries(constants).map(([name, value]) =>
    [new Term(name).name, storeValue(program.terms, value)] as const
  );
  const shortener = projects ? (plugins as ShorteningPlugins | undefined)?.shortenerFor(options) : undefined;
  const normalizer = new Normalizer(program, {
    constants: new Map(values),
    functions,
    herbrand,
    projects,
    plugins,
    shortener,
  });
  normalizer.declare(program.statements);
  return normalizer;
}

/**
 * Rewrites the whole program as one step. Under incmode, that covers the steps up to `lastTime`, or else `imax` steps.
 */
export function toClauses(
  program: ParsedProgram,
  options: ProgramOptions,
  projects: boolean,
  lastTime?: number,
  normalizer: Normalizer = normalizerFor(program, options, projects),
): Promise<NormalProgram> {
  const statements = program.statements.splice(0);
  const parts = new Parts().add(statements);
  const incmode = statements.find(({ kind }) => kind === "incmode");
  parts.noteSkipped(program, incmode ? STEP_PARTS : []);
  const steps = incmode ? unrolled(normalizer, parts, incmode.at, lastTime) : [];
  return program.budget.run(normalizer.step(program, [{ statements }, ...steps]));
}

/** Grounds a whole program as one step. */
export async function groundWhole(parsed: ParsedProgram, options: ProgramOptions, projects = true): Promise<Table> {
  return groundClauses(await toClauses(parsed, options, projects), options);
}

export async function groundClauses(program: NormalProgram, options: ProgramOptions): Promise<Table> {
  const { budget, reporter } = program;
  const { semantics = "fixpoint", numbers = "auto" } = options;
  const table = await budget.run(groundToSolve(program, numbers, wholeGrounding({ semantics, prunes: true })));
  if (hasNumbers(table.theory)) sourceChecks.set(table.terms, confirmBySource.bind(undefined, program, semantics));
  await budget.run(noteDifferences(reporter, table, budget));
  return table;
}

/** Adds a note for rules on which clingo may give other answer sets, so that its users are warned. */
export function* noteDifferences(reporter: Reporter, table: Table, budget: Budget): Task<void> {
  const MAX_SEMANTICS_NOTES = 3;
  if (table.semantics !== "fixpoint") return;
  const { nonConvex } = yield* recursionOf(table, budget);
  if (nonConvex.size === 0) return;
  const noted = new Set<number>();
  for (let rule = 0; rule < ruleCount(table) && noted.size < MAX_SEMANTICS_NOTES; rule++) {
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
