/** Turns data into facts. A value is never parsed as program text, so no data can turn into a rule. */
import { cached, type Task } from "../base/mod.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import type { Column, DeclaredTables } from "../term/columns.ts";
import type { Reporter } from "../term/reporter.ts";
import { NOWHERE, type Position, rowPosition, storeValue, Term, type TermId, type Value } from "../term/mod.ts";
import { checkReferences, declareTables, requireKnown, typedRow } from "./declared_rows.ts";

/**
 * The arguments of one fact: a list, a single value, or an object with the keys of its predicate's first object. For a
 * declared table, an object has the names of the columns, and a value may be a `Date`, a boolean or a decimal too.
 */
export type Row = Value | boolean | object;

/** Facts as values: rows by predicate, as in `{ edge: [[1, 2]], node: [1, 2] }`, or whole atoms. */
export type Facts = Readonly<Record<string, Iterable<Row>>> | Iterable<Term>;

/** Rows that were read from a file, which errors and explanations then cite. `#const` does not apply to them. */
export interface FactTable {
  /** The name of their predicate. */
  readonly predicate: string;
  /** The name of the file. */
  readonly file: string;
  /** The rows. */
  readonly rows: Iterable<Row>;
  /** The line of each row. */
  readonly lines: ArrayLike<number>;
}

/** A table that aspa's own readers have read. Its rows are the arguments of its facts, even if it is declared. */
export interface ReadTable extends FactTable {
  readonly isTyped?: true;
}

/** The key of an option that reads data files. It is called after parsing, since it needs the declarations. */
export const READ_TABLES: unique symbol = Symbol();

export interface DataOptions {
  readonly facts?: object;
  readonly tables?: readonly ReadTable[];
  readonly [READ_TABLES]?: (declared: DeclaredTables) => Promise<readonly ReadTable[]>;
}

export function* addFacts(program: ParsedProgram, options: DataOptions, checksReferences = true): Task<void> {
  const { sources, budget, facts: { atoms } } = program;
  const { facts = {}, tables = [], [READ_TABLES]: readTables } = options;
  const declared = declareTables(program);
  program.facts.firstData = atoms.length;
  if (Symbol.iterator in facts) yield* addAtoms(program, facts as Iterable<Term>);
  else {
    for (const [name, rows] of Object.entries(facts)) {
      requireKnown(program, name);
      yield* addRows(program, name, rows, rowPosition, declared.get(name), program.facts.keys);
    }
  }
  program.facts.substitutedCount = atoms.length;
  const read = readTables ? yield* budget.waitFor(readTables(declared)) : [];
  for (const { predicate, file, rows, lines, isTyped } of [...tables, ...read]) {
    const start = sources.addRows(file, lines);
    requireKnown(program, predicate, file);
    const positionOf = (row: number) => start + Math.min(row, lines.length) - 1;
    yield* addRows(program, predicate, rows, positionOf, isTyped ? undefined : declared.get(predicate));
  }
  if (checksReferences) yield* checkReferences(program);
}

function* addAtoms({ terms, facts, budget }: ParsedProgram, atoms: Iterable<Term>): Task<void> {
  const rowCounts: number[] = [];
  for (const atom of atoms) {
    if (!(atom instanceof Term) || atom.name === "") throw new TypeError(`${String(atom)} is not an atom`);
    const term = storeValue(terms, atom);
    const functor = terms.functorOf(term);
    rowCounts[functor] = (rowCounts[functor] ?? 0) + 1;
    facts.addData(term, rowPosition(rowCounts[functor]));
    if (budget.tick(8)) yield;
  }
}

/** Rows count from 1. */
function* addRows(
  { terms, facts, budget, reporter }: ParsedProgram,
  predicate: string,
  rows: Iterable<Row>,
  positionOf: (row: number) => Position,
  columns: readonly Column[] | undefined,
  knownKeys = new Map<string, string[]>(),
): Task<void> {
  const { name, negated } = new Term(predicate.replace(/^-/, ""), [], predicate[0] === "-");
  if (name === "") throw new TypeError("the facts of a predicate need its name");
  if (typeof rows !== "object" || !(Symbol.iterator in Object(rows))) {
    throw new TypeError(`the facts of ${predicate} must be a list`);
  }
  facts.givenTables.add(name);
  // Data repeats its values, and looking one up is quicker than storing it again.
  const stored = new Map<Value, TermId>();
  const functors: number[] = [];
  const args: TermId[] = [];
  let keys: string[] | undefined;
  let number = 0;
  let firstNew: TermId | undefined;
  // Only rows of a file have a place that a note could name.
  let notesRepeats = positionOf(1) > NOWHERE;
  const fault = (column: string | number, cause: string) =>
    new TypeError(`the facts of ${predicate}, row ${number}, column ${column}: ${cause}`);
  const store = (value: Value, column: string | number): TermId => {
    if (Number.isSafeInteger(value)) return terms.integer(value as number);
    try {
      return cached(stored, value, () => storeValue(terms, value));
    } catch (error) {
      throw error instanceof TypeError ? fault(column, error.message) : error;
    }
  };
  for (const given of rows) {
    number++;
    const row = columns ? typedRow(given, isRecord(given), columns, number, fault) : given;
    args.length = 0;
    if (isRecord(row)) {
      keys ??= cached(knownKeys, predicate, () => columnsOf(row, predicate, reporter));
      const odd = keys.find((key) => !(key in row)) ?? Object.keys(row).find((key) => !keys!.includes(key));
      if (odd !== undefined) throw fault(odd, `every row must have the keys of the first, ${keys.join(", ")}`);
      for (const key of keys) args.push(store(row[key], key));
    } else if (Array.isArray(row)) { for (let i = 0; i < row.length; i++) args.push(store(row[i], i + 1)); }
    else args.push(store(row as Value, 1));
    const functor = functors[args.length] ??= terms.functor(name, args.length, negated);
    const termCount = terms.size;
    const atom = terms.intern(functor, args, args.length);
    facts.addData(atom, positionOf(number));
    // Term ids ascend. So if an atom is known already and its id is at least the first new one, an earlier row gave it.
    if (terms.size > termCount) firstNew ??= atom;
    else if (notesRepeats && atom >= (firstNew ?? Infinity)) {
      notesRepeats = false;
      const message = `this row repeats an earlier one, and equal rows are one fact of ${predicate}`;
      reporter.note(
        positionOf(number),
        message,
        "if each should count, add a column that tells them apart, or declare one of type row",
      );
    }
    if (budget.tick(8)) yield;
  }
}

/** JavaScript lists the keys that look like integers first, so the order in which they were written is lost. */
function columnsOf(row: Readonly<Record<string, Value>>, predicate: string, reporter: Reporter): string[] {
  const keys = Object.keys(row);
  if (keys.length > 1 && /^(0|[1-9]\d*)$/.test(keys[0]) && Number(keys[0]) < 2 ** 32 - 1) {
    const message = `the arguments of ${predicate} are in the order ${keys.join(", ")}, ` +
      "since JavaScript puts keys that look like integers first";
    reporter.alwaysNote(NOWHERE, message, "for another order, give each row as a list");
  }
  return keys;
}

/** A date or a map has no keys, and is better refused as a value than taken for a fact without arguments. */
function isRecord(row: Row): row is Readonly<Record<string, Value>> {
  return Object.prototype.toString.call(row) === "[object Object]" && !(row instanceof Term);
}
