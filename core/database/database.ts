/** A program whose facts come and go. */
import { Budget, type RunOptions } from "../base/budget.ts";
import { type Diagnostic, isStop, LimitError } from "../base/errors.ts";
import { cached } from "../base/lists.ts";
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
import { sortTerms } from "../term/order.ts";
import { printSignature } from "../term/print.ts";
import type { Origin } from "../term/sources.ts";
import type { TermId } from "../term/store.ts";
import { loadTerm, type Term, type Value } from "../term/value.ts";
import { Contents } from "./maintained/contents.ts";
import { Queries } from "./maintained/queries.ts";

/** The facts that an update removes, and those that it then adds. */
export interface Update<T extends TableTypes = TableTypes> {
  /** The facts to remove. One that is not there is ignored. */
  readonly remove?: T["facts"];
  /** The facts to add. One that is there already is ignored. */
  readonly add?: T["facts"];
}

/** What an update has changed. */
export interface Changes {
  /** The shown atoms that have become true, in term order. */
  readonly added: readonly Term[];
  /** The shown atoms that have become false, in term order. */
  readonly removed: readonly Term[];
  /** The shown predicates that those lists leave out, because only a search determines them, as `"pick/2"`. */
  readonly untracked: readonly string[];
  /** The constraints that the facts now violate, among those that need no search. With any, there is no answer set. */
  readonly violations: readonly Origin[];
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

export class MaintainedDatabase implements Database {
  readonly notes: Diagnostic[] = [];
  readonly #source: Source;
  /** The options for reading the rules again, which have no facts. */
  readonly #options: ProgramOptions;
  readonly #explain: Explain;
  readonly #budget = new Budget();
  readonly #turns = new Turns();
  #queries: Queries | undefined;
  #isClosed = false;
  #isCollecting = false;

  private constructor(source: Source, options: ProgramOptions, explain: Explain) {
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
        if (this.#isCollecting || this.notes.some((known) => String(known) === String(note))) return;
        this.notes.push(note);
        onNote?.(note);
      },
    };
  }

  static async open(source: Source, options: ProgramOptions, explain: Explain): Promise<Database> {
    if (options.herbrand) throw new TypeError("a database cannot have the option herbrand");
    const database = new MaintainedDatabase(source, options, explain);
    const { facts, tables } = options;
    database.#serve(
      await Contents.of(source, { ...database.#options, facts, tables }, database.#budget.renew(options)),
    );
    return database;
  }

  update({ remove = {}, add = {}, ...rest }: Update, options?: RunOptions): Promise<Changes> {
    return this.#inTurn(options, async ({ contents, contents: { terms }, open: openBefore }): Promise<Changes> => {
      if (Object.keys(rest).length > 0) throw new TypeError(`an update has add and remove, not ${Object.keys(rest)}`);
      let hasHitLimit = false;
      try {
        const { added, removed } = await contents.update(remove, add);
        const open = new Set([...openBefore, ...this.#serve(contents).open]);
        const isShown = (functor: number) => functor >= 0 && terms.shownPredicates!.has(printSignature(terms, functor));
        // Most callers read neither list, and a large one takes longer to make than the update did.
        const lazily = (list: TermId[], values?: Term[]) => () =>
          values ??= sortTerms(
            terms,
            list.filter((term) => !terms.isCompound(term) || !open.has(terms.functorOf(term))),
          )
            .map((term) => loadTerm(terms, term));
        return Object.defineProperties({
          untracked: [...open].filter(isShown).map((functor) => printSignature(terms, functor)),
          violations: contents.violated.map((at) => contents.atoms.state.program.sources.origin(at)),
        } as Partial<Changes> as Changes, {
          added: { enumerable: true, get: lazily(added) },
          removed: { enumerable: true, get: lazily(removed) },
        });
      } catch (error) {
        hasHitLimit = error instanceof LimitError && !isStop(error);
        throw error;
      } finally {
        if (hasHitLimit || contents.isWorn) await this.#collect(contents);
      }
    });
  }

  rows<Row>(predicate: string, pattern?: readonly (Value | undefined)[], options?: RunOptions): Promise<Row[]> {
    return this.#inTurn(options, (queries) => queries.rows(predicate, pattern) as Promise<Row[]>);
  }

  records<Row>(table: string, pattern: Record<string, unknown> = {}, options?: RunOptions): Promise<Row[]> {
    return this.#inTurn(options, async (queries) => {
      const columns = shownColumns({ tables: queries.contents.terms.tables, shownPredicates: undefined }, table);
      const values: (Value | undefined)[] = columns.map(() => undefined);
      for (const [key, cell] of Object.entries(pattern)) {
        const index = columns.findIndex(({ name }) => name === key);
        if (index < 0) throw new TypeError(`${table} has no column ${key}`);
        values[index] = typedValue(cell, columns[index]);
        if (values[index] === undefined && cell !== undefined) {
          throw new TypeError(`${cell} does not fit ${table}.${key}`);
        }
      }
      const rows = await queries.rows(`${table}/${columns.length}`, values);
      return rows.map((row) => recordOf(row, columns, table) as Row);
    });
  }

  async solve(options: SolveOptions = {}): Promise<SolveResult> {
    try {
      return await this.#inTurn(options, (queries) => queries.solve(options));
    } catch (error) {
      // A question that is stopped has a result, even if it never had its turn.
      if (isStop(error)) return await solveToEnd(() => Promise.reject(error), options);
      throw error;
    }
  }

  async explain(options: ExplainOptions = {}): Promise<Explanation> {
    // It works on a copy of the facts, so other calls need not wait for it.
    const facts = await this.#inTurn(options, async ({ contents }) => await this.#budget.run(contents.facts()));
    return await this.#explain(this.#source, {
      ...this.#withDefaults(options),
      facts,
      plugins: undefined,
      onNote() {},
    });
  }

  close(): void {
    this.#isClosed = true;
    if (this.#turns.count === 0) this.#queries = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #serve(contents: Contents): Queries {
    return this.#queries = new Queries(contents, this.#options);
  }

  /** Frees the terms that past facts have left, by deriving the present ones anew. The caller's deadline does not apply. */
  async #collect(contents: Contents): Promise<void> {
    const { limits, slice } = this.#options;
    const budget = this.#budget.renew({ slice, limits: { ...limits, seconds: undefined, work: undefined } });
    this.#isCollecting = true;
    try {
      const options = { ...this.#options, plugins: undefined, facts: await budget.run(contents.facts()) };
      this.#serve(await Contents.of(this.#source, options, budget, contents));
    } catch {
      // The old contents are still right, and the update that came before has had its outcome.
    }
    this.#isCollecting = false;
  }

  #withDefaults<T extends RunOptions>(options?: T): T {
    return { ...this.#options, ...options, limits: { ...this.#options.limits, ...options?.limits } } as T;
  }

  async #inTurn<T>(given: RunOptions | undefined, call: (queries: Queries) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new TypeError("this database is closed");
    const options = this.#withDefaults(given);
    const end = await this.#turns.take(options.signal);
    try {
      this.#budget.renew(options);
      this.#queries!.contents.maintainer.purge();
      return await call(this.#queries!);
    } finally {
      end();
      if (this.#isClosed) this.close();
    }
  }
}
