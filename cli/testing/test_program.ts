/** The program of one test: the text that it shares with the others, its own text and tables, and its probes. */
import { Budget, type RunOptions } from "../../core/base/budget.ts";
import { type Diagnostic, diagnostic, ProgramError, programError } from "../../core/base/errors.ts";
import { SessionControl } from "../../core/control/control.ts";
import { READ_TABLES } from "../../core/input/facts.ts";
import { groundClauses, parse, type ReviewingPlugins, toClauses } from "../../core/input/front_end.ts";
import { lint } from "../../core/lint/lint.ts";
import { setupOptionsOf } from "../../core/solver/setup.ts";
import type { ParsedProgram } from "../../core/syntax/read.ts";
import { hasTheoryAtom } from "../../core/syntax/theory.ts";
import { GroundProgram } from "../../core/table/steps/ground_program.ts";
import { explain, type Explanation, type ProgramOptions, solve, type SourceText } from "../../mod.ts";
import { type DataSource, readAllTables } from "../data/tables.ts";
import { FileError, importCsvLibrary, readSource } from "../files.ts";
import { type Invocation, LONGEST_FILE } from "../invocation.ts";
import { Answers } from "./answers.ts";
import type { Effort } from "./effort.ts";
import { type Condition, isCondition } from "./expectation.ts";
import { parseProbe, type Probe, type Probes } from "./probes.ts";
import type { NamedTable, Test } from "./test_file.ts";
import { Vocabulary } from "./vocabulary.ts";

/** What the command line gives to every test. */
export interface Setting {
  readonly constants: readonly SourceText[];
  readonly tables: readonly NamedTable[];
  readonly options: ProgramOptions;
  readonly isThorough: boolean;
}

/** Looks at the parsed program before it is grounded, and may change its statements. */
export type Edit = (program: ParsedProgram, probes: Probes) => void;

export class TestProgram {
  /** The notes of the first grounding. */
  readonly notes: Diagnostic[] = [];
  /** Under incmode, the number of steps after which the first grounding stopped. */
  #steps: number | undefined;
  readonly #mistakes: Diagnostic[] = [];
  #isChecked = false;

  constructor(readonly test: Test, readonly setting: Setting) {}

  /** Reads and grounds the program afresh. The caller must close the result. */
  async ground(effort: Effort, edit?: Edit): Promise<Answers> {
    const isFirst = !this.#isChecked;
    let probes!: Probes;
    const options = this.#options(await effort.next(), (program, added) => {
      probes = added;
      edit?.(program, added);
    });
    const budget = new Budget(options);
    try {
      const parsed = await parse(this.#sources(), options, budget);
      const isStepwise = parsed.statements.some(({ kind }) => kind === "incmode");
      const steps = isStepwise ? await this.#countSteps(effort, edit) : undefined;
      if (isFirst) this.#steps = steps;
      const table = await groundClauses(await toClauses(parsed, options, true, steps && steps - 1), options);
      if (this.#mistakes.length > 0) throw new ProgramError(this.#mistakes);
      const program = GroundProgram.of(table);
      const control = new SessionControl(program, parsed.reporter, new Budget(), setupOptionsOf(options));
      return new Answers({ table, probes, control }, effort);
    } finally {
      effort.spend(budget.work);
    }
  }

  /** Explains an atom, or else why there is no answer set. */
  async explain(effort: Effort, atom?: string): Promise<Explanation> {
    const { semantics: _, ...options } = this.#options(await effort.next());
    const constants = this.#steps === undefined ? undefined : { imax: this.#steps };
    return await explain(this.#sources(), { ...options, constants, atom, thorough: this.setting.isThorough });
  }

  #sources(): SourceText[] {
    return [...this.setting.constants, this.test.source()];
  }

  /** Only the first reading of the program is checked and gives notes, since later ones would repeat them. */
  #options(run: RunOptions, edit?: Edit): Invocation["options"] {
    const { options } = this.setting;
    const checks = !this.#isChecked;
    this.#isChecked = true;
    const onNote = checks ? (note: Diagnostic) => this.#takeNote(note) : undefined;
    const review: ReviewingPlugins["review"] = async (program) => {
      const probes = await this.#addProbes(program, checks);
      edit?.(program, probes);
    };
    const tables = [...this.setting.tables, ...this.test.tables];
    return {
      ...options,
      ...run,
      onNote,
      plugins: { ...options.plugins, review },
      [READ_TABLES]: async (declared) => {
        const data: DataSource[] = [];
        for (const table of tables) data.push(await readTable(table, run.limits?.sourceSize));
        return await readAllTables(data, { ...run, declared, onNote, loadLibrary: importCsvLibrary });
      },
    };
  }

  async #addProbes(program: ParsedProgram, checks: boolean): Promise<Probes> {
    const { statements } = program;
    // A query would turn each search into one for the atoms of all answer sets.
    for (const statement of statements.splice(0)) if (statement.kind !== "query") statements.push(statement);
    const vocabulary = new Vocabulary(program);
    const probes = new Map<Condition, Probe>();
    for (const condition of this.test.expectations.filter(isCondition)) {
      const probe = parseProbe(program, condition);
      if (probe === undefined) continue;
      probes.set(condition, probe);
      statements.push(probe.rule);
      vocabulary.deriveShownTerms(probe);
    }
    if (checks) await this.#check(program, vocabulary, [...probes.values()]);
    return probes;
  }

  async #check(program: ParsedProgram, vocabulary: Vocabulary, probes: readonly Probe[]): Promise<void> {
    const { sources, reporter, budget } = program;
    for (const { name, text, start } of sources.files) {
      const mark = name === this.test.file ? -1 : text.search(/(?<=^[ \t]*)%\?/m);
      if (mark >= 0) reporter.alwaysNote(start + mark, "%? has no effect in an included file");
    }
    // All notes are asked for, since a few on the rules could otherwise crowd out one on a condition.
    await budget.run(lint(program, { isThorough: true }));
    const counts = this.test.expectations.some((it) => it.kind === "answers" && it.count !== "some");
    for (const probe of probes) {
      vocabulary.check(probe);
      if (!counts || !hasTheoryAtom(probe.rule)) continue;
      const hint = "count the answer sets in a test of its own";
      reporter.error(probe.rule.at, "a theory atom in a condition may change the number of answer sets", hint);
    }
    reporter.throwIfErrors();
    const optimum = this.test.expectations.find(({ kind }) => kind === "optimum");
    if (optimum && !vocabulary.hasCosts) {
      throw programError("this program has no #minimize, #maximize or weak constraint, and so no optimum", optimum);
    }
    vocabulary.noteMisspeltFacts(this.test.file, probes);
  }

  /** A likely mistake in a condition is an error, because a condition that never holds makes `none` pass. */
  #takeNote(note: Diagnostic): void {
    const { message, hint, location: at } = note;
    const isInCondition = this.test.expectations.some(({ location: { file, line, column } }) =>
      at?.file === file && at.line === line && at.column >= column
    );
    if (!isInCondition) this.notes.push(note);
    // That a value of the program never reaches some argument may be just what the test is about.
    else if (!hint?.startsWith("the values there are")) this.#mistakes.push(diagnostic("error", message, note, hint));
  }

  /** The steps that `solve` takes under incmode. They are then grounded as one program, which the probes can see. */
  async #countSteps(effort: Effort, edit?: Edit): Promise<number> {
    const options = { ...this.#options(await effort.next(), edit), optMode: "ignore", keep: "none" } as const;
    const { steps, stopped, statistics } = await solve(this.#sources(), options);
    effort.spend(statistics.work);
    if (stopped) throw stopped;
    return steps || 1;
  }
}

async function readTable({ path, predicate, place }: NamedTable, limit = LONGEST_FILE): Promise<DataSource> {
  try {
    return { source: await readSource(path, limit), predicate };
  } catch (error) {
    throw error instanceof FileError ? programError(error.message, place) : error;
  }
}
