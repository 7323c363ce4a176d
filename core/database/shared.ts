/**
 * An engine holds a database's facts and answers for them. fresh.ts is the plain one, and the option `plugins` brings
 * the one in maintained/. This file has what they share.
 */
import type { Budget, Task } from "../base/budget.ts";
import { programError } from "../base/errors.ts";
import type { SolveOptions, SolveResult } from "../control/solve_options.ts";
import { addFacts, type Facts } from "../input/facts.ts";
import { parse, type ProgramOptions } from "../input/front_end.ts";
import { FactScanner } from "../syntax/facts.ts";
import type { ParsedProgram, Source } from "../syntax/read.ts";
import type { Origin } from "../term/sources.ts";
import type { TermStore } from "../term/store.ts";
import { Term, type Value } from "../term/value.ts";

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

export type Row = (number | string)[];
export type Pattern = readonly (Value | undefined)[];

/** It takes one call at a time, within the budget that it was opened with. `Database` describes the methods. */
export interface Engine {
  readonly terms: TermStore;
  update(remove: Facts, add: Facts): Promise<Changes>;
  rows(predicate: string, pattern: Pattern): Promise<Row[]>;
  solve(options: SolveOptions): Promise<SolveResult>;
  /** The facts that were given as data. */
  facts(): Term[] | Promise<Term[]>;
}

/** The part of the option `plugins` that serves databases. core/control/session.ts has the rest. */
export interface DatabasePlugins {
  /** `options` have no facts, so that the engine can keep them. */
  openEngine(source: Source, options: ProgramOptions, data: ProgramOptions, budget: Budget): Promise<Engine>;
}

export async function parseRules(source: Source, options: ProgramOptions, budget: Budget): Promise<ParsedProgram> {
  const parsed = await parse(source, options, budget);
  const incmode = parsed.statements.find(({ kind }) => kind === "incmode");
  if (incmode) throw parsed.reporter.fatal(incmode.at, "a database has no steps");
  return parsed;
}

/** Turns the data of an update into atoms. `keys` are the keys of the rows so far, to which it adds. */
export function* readUpdate(base: ParsedProgram, data: Facts, keys: FactScanner["keys"]): Task<FactScanner> {
  const { terms, terms: { tables }, sources } = base;
  for (const [name, columns] of tables) {
    if (!Object.hasOwn(data, name) || columns.every(({ type }) => type !== "row")) continue;
    throw new TypeError(`${name} has a column of type row, so an update must give its facts as whole atoms`);
  }
  const facts = Object.assign(new FactScanner(terms, sources), { keys });
  // A reference may lead to any fact of the database, so the engine checks those once it has them all.
  yield* addFacts({ ...base, facts, statements: [] }, { facts: data }, false);
  return facts;
}

/** Finds rows by solving. It keeps what it has found, so it serves only until the next update. */
export class SolvedRows {
  /** For each predicate that was asked for: its rows in some answer set, and its rows in all. */
  readonly #consequences = new Map<string, Row[][]>();

  async find(engine: Engine, predicate: string, pattern: Pattern, onNote: SolveOptions["onNote"]): Promise<Row[]> {
    const consequences = this.#consequences.get(predicate) ?? [];
    for (const enumMode of consequences.length > 0 ? [] : ["brave", "cautious"] as const) {
      const { answerSets: [answer], stopped } = await engine.solve({ enumMode, onNote });
      if (stopped || !answer) throw stopped ?? programError("the rules and the facts have no answer set");
      consequences.push(answer.rows(predicate));
    }
    this.#consequences.set(predicate, consequences);
    const matches = (row: Row) =>
      row.length >= pattern.length &&
      pattern.every((value, i) => value === undefined || row[i] === (value instanceof Term ? String(value) : value));
    const [possible, certain] = consequences.map((rows) => rows.filter(matches));
    if (possible.length === certain.length) return certain.map((row) => [...row]);
    throw programError(`these rows of ${predicate} differ between answer sets`, {}, "use solve to get an answer set");
  }
}
