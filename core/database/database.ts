/** A program whose facts come and go. */
import { Budget, cached, type Diagnostic, isStop, type RunOptions } from "../base/mod.ts";
import { recordOf, shownColumns } from "../control/records.ts";
import type { SolveOptions, SolveResult } from "../control/solve_options.ts";
import { solveToEnd } from "../control/solving.ts";
import { Turns } from "../control/turns.ts";
import type { Explanation } from "../explain/explanation.ts";
import type { ExplainOptions } from "../explain/options.ts";
import { typedValue } from "../input/declared_rows.ts";
import type { ProgramOptions } from "../input/front_end.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { IncludeResolver, Source } from "../syntax/read.ts";
import { Term, type Value } from "../term/mod.ts";
import { type Changes, Engine, type Pattern } from "./engine.ts";

/** The facts that an update removes, and those that it then adds. */
export interface Update<T extends TableTypes = TableTypes> {
  /** The facts to remove. One that is not there is ignored. */
  readonly remove?: T["facts"];
  /** The facts to add. One that is there already is ignored. */
  readonly add?: T["facts"];
}

/**
 * Rules with facts that change. It answers as `solve` would for the rules and the present facts. Calls that overlap
 * wait for their turns.
 */
export interface Database<T extends TableTypes = TableTypes> {
  /** The remarks about the rules and the facts so far. */
  readonly notes: readonly Diagnostic[];
  /** Removes facts and then adds some. If it fails or is stopped, it throws and changes nothing. */
  update(update: Update<T>, options?: RunOptions): Promise<Changes>;
  /**
   * The rows of a predicate that begin as the pattern does, in which `undefined` matches anything. It throws a
   * `ProgramError` if there is no answer set, or if the rows differ between answer sets.
   */
  rows<Row extends readonly (number | string)[] = (number | string)[]>(
    predicate: string,
    pattern?: readonly (Value | undefined)[],
    options?: RunOptions,
  ): Promise<Row[]>;
  /** As `rows`, for a declared table. The pattern has values for some of its columns. */
  records<Name extends keyof T["records"] & string>(
    table: Name,
    pattern?: Partial<T["records"][Name]>,
    options?: RunOptions,
  ): Promise<T["records"][Name][]>;
  /** Solves it, as the function `solve` does. Only the rules that depend on choices are grounded for that. */
  solve(options?: SolveOptions<T>): Promise<SolveResult<T>>;
  /** Explains an atom, or why there is no answer set, as the function `explain` does. */
  explain(options?: Omit<ExplainOptions, Exclude<keyof ProgramOptions, keyof RunOptions>>): Promise<Explanation>;
  /** Gives up its memory, once the calls that were made have ended. It takes no further call. */
  close(): void;
  /** The same as `close`, for `using`. */
  [Symbol.dispose](): void;
}

type Explain = (source: Source, options: ExplainOptions) => Promise<Explanation>;

/** A long life could bring ever new notes, such as on undefined operations. */
const MOST_NOTES = 100;

export class EngineDatabase implements Database {
  readonly notes: Diagnostic[] = [];
  readonly #source: Source;
  /** The options for reading the rules again, which have no facts. */
  readonly #options: ProgramOptions;
  readonly #explain: Explain;
  readonly #budget = new Budget();
  readonly #turns = new Turns();
  #engine: Engine | undefined;

  constructor(source: Source, options: ProgramOptions, explain: Explain) {
    if (options.herbrand) throw new TypeError("a database cannot have the option herbrand");
    const included = new Map<string, ReturnType<IncludeResolver>>();
    const { include, onNote } = options;
    this.#source = source;
    this.#explain = explain;
    this.#options = {
      ...options,
      facts: undefined,
      tables: undefined,
      // The rules must stay the same, whatever becomes of their files.
      include: include && ((path, from) => cached(included, `${path}\n${from}`, () => include(path, from))),
      onNote: (note) => {
        if (this.notes.length === MOST_NOTES || this.notes.some((known) => String(known) === String(note))) return;
        this.notes.push(note);
        onNote?.(note);
      },
    };
  }

  /** Takes the first facts. */
  async open({ facts, tables }: ProgramOptions): Promise<this> {
    this.#engine = new Engine(this.#source, this.#options, this.#budget.renew(this.#options));
    await this.#engine.load({ facts, tables });
    return this;
  }

  update({ remove = {}, add = {}, ...rest }: Update, options?: RunOptions): Promise<Changes> {
    return this.#inTurn(options, (engine) => {
      if (Object.keys(rest).length > 0) throw new TypeError(`an update has add and remove, not ${Object.keys(rest)}`);
      return engine.update(remove, add);
    });
  }

  rows<Row>(predicate: string, pattern: readonly (Value | undefined)[] = [], options?: RunOptions): Promise<Row[]> {
    return this.#inTurn(options, (engine) => {
      if (!Array.isArray(pattern)) throw new TypeError("a pattern must be a list");
      return engine.rows(predicate, asPattern(pattern)) as Promise<Row[]>;
    });
  }

  records<Row>(table: string, pattern: Record<string, unknown> = {}, options?: RunOptions): Promise<Row[]> {
    return this.#inTurn(options, async (engine) => {
      const columns = shownColumns(engine.terms, table);
      const values = columns.map((column) => typedValue(pattern[column.name], column));
      for (const [key, cell] of Object.entries(pattern)) {
        if (cell === undefined || values[columns.findIndex(({ name }) => name === key)] !== undefined) continue;
        throw new TypeError(`${table} has no column ${key} that could hold ${cell}`);
      }
      return (await engine.rows(`${table}/${columns.length}`, asPattern(values))).map((row) =>
        recordOf(row, columns, table) as Row
      );
    });
  }

  async solve(options: SolveOptions = {}): Promise<SolveResult> {
    try {
      return await this.#inTurn(options, (engine) => engine.solve(options));
    } catch (error) {
      // A question that is stopped has a result, even if it never had its turn.
      if (isStop(error)) return await solveToEnd(() => Promise.reject(error), options);
      throw error;
    }
  }

  async explain(options: ExplainOptions = {}): Promise<Explanation> {
    // It works on a copy of the facts, so other calls need not wait for it.
    const facts = await this.#inTurn(options, (engine) => engine.facts());
    return await this.#explain(this.#source, { ...this.#withDefaults(options), facts, onNote: undefined });
  }

  close(): void {
    this.#engine = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #withDefaults<T extends RunOptions>(options?: T): T {
    return { ...this.#options, ...options, limits: { ...this.#options.limits, ...options?.limits } } as T;
  }

  async #inTurn<T>(given: RunOptions | undefined, call: (engine: Engine) => T | Promise<T>): Promise<T> {
    const [engine, options] = [this.#engine, this.#withDefaults(given)];
    if (engine === undefined) throw new TypeError("this database is closed");
    const end = await this.#turns.take(options.signal);
    try {
      this.#budget.renew(options);
      return await call(engine);
    } finally {
      end();
    }
  }
}

function asPattern(values: readonly (Value | undefined)[]): Pattern {
  return values.map((value) => value instanceof Term ? String(value) : value);
}
