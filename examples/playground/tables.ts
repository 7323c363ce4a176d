/** An answer set as tables by predicate. Only the rows in view leave the worker, so a large one stays quick. */
import { writeCsv, type WrittenTable } from "../../cli/data/csv_writer.ts";
import { sourceOf } from "../../core/control/answer_set.ts";
import type { Column } from "../../core/term/columns.ts";
import { columnsOf, quantityText } from "../../core/term/declared_tables.ts";
import type { AnswerSet, Term, Value } from "../../mod.ts";
import type { Graph, Row, View } from "./messages.ts";
import type { StepFinder } from "./steps.ts";

const FIRST_ROWS = 100;
const MOST_EDGES = 200;
/** The heading of the assignment. No predicate is written like this. */
const ASSIGNMENT = "integer variables";
const EDGE_NAME = /edge|arc|link|road|path|cycle|next|adj/i;

function textOf(value: Value): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

/** A value as it is written in its table. */
function cellOf(value: Value, column: Column | undefined): string {
  if (column && Number.isSafeInteger(value)) return quantityText(value as number, column);
  return column ? String(value) : textOf(value);
}

function predicateOf({ name, negated, arguments: { length } }: Term): string {
  return length === 0 ? "" : `${negated ? "-" : ""}${name}/${length}`;
}

/** Atoms are printed without spaces or a period, but a filter may be typed as in a program. */
function matching<T>(items: readonly T[], filter: string, print: (item: T) => string): readonly T[] {
  const compact = filter.replace(/("(?:[^"\\]|\\.)*"?)|\s+|(?<=[\w)])\.$/g, "$1");
  if (compact === "") return items;
  return items.filter((item) => {
    const text = print(item);
    return text.includes(compact) || text.includes(filter);
  });
}

const TEXT_ORDER = new Intl.Collator("en", { numeric: true });

/** Numbers come first. Ties keep the order of the answer set. */
function sorted(atoms: readonly Term[], column: number): readonly Term[] {
  if (column === 0) return atoms;
  const keyed = atoms.map((atom) => {
    const value = atom.arguments[column];
    return { atom, key: typeof value === "number" ? value : textOf(value) };
  });
  return keyed.sort(({ key: a }, { key: b }) => {
    if (typeof a === "string" && typeof b === "string") return TEXT_ORDER.compare(a, b);
    if (typeof a === "number" && typeof b === "number") return Number(a > b) - Number(a < b);
    return typeof a === "number" ? -1 : 1;
  }).map(({ atom }) => atom);
}

export class Tables {
  readonly #groups: ReadonlyMap<string, readonly Term[]>;
  readonly #values: readonly (readonly [variable: string, value: number])[];

  constructor(readonly answerSet: AnswerSet, filter: string) {
    this.#values = matching([...answerSet.assignment], filter, (pair) => pair.join("="));
    // A filter finds a date or an amount as the table shows it, too.
    const searched = (atom: Term) => this.#columnsOf(atom) ? `${atom} ${this.#cellsOf(atom).join(" ")}` : String(atom);
    this.#groups = Map.groupBy(matching(withoutValueAtoms(answerSet), filter, searched), predicateOf);
  }

  view(mostTables: number, steps: StepFinder): View {
    const groups = [...this.#groups.values()];
    const tables = [...this.#groups].slice(0, mostTables).map(([predicate, atoms]) => {
      const step = steps.argumentOf(atoms);
      const rows = this.rows(predicate, step ?? 0, 0, FIRST_ROWS);
      const columns = this.#columnsOf(atoms[0])?.map(({ name }) => name);
      return { predicate, size: atoms.length, columns, rows, step, graph: graphOf(atoms, groups) };
    });
    const size = this.#values.length;
    if (size === 0) return { tables, count: groups.length };
    const assignment = { predicate: ASSIGNMENT, size, rows: this.rows(ASSIGNMENT, 0, 0, FIRST_ROWS) };
    return { tables: [assignment, ...tables], count: groups.length + 1 };
  }

  rows(predicate: string, sortedBy: number, from: number, to: number): Row[] {
    if (predicate === ASSIGNMENT) {
      const values = sortedBy === 0 ? this.#values : this.#values.toSorted(([, a], [, b]) => a - b);
      return values.slice(from, to).map((pair) => ({ cells: pair.map(String) }));
    }
    return sorted(this.#groups.get(predicate) ?? [], sortedBy).slice(from, to).map((atom) => ({
      atom: String(atom),
      cells: predicate === "" ? [String(atom)] : this.#cellsOf(atom),
    }));
  }

  csv(predicate: string): WrittenTable {
    const atoms = this.answerSet.atoms.filter((atom) => predicateOf(atom) === predicate);
    return writeCsv(atoms[0].name, atoms, this.#columnsOf(atoms[0]));
  }

  #columnsOf({ name, arguments: { length } }: Term): readonly Column[] | undefined {
    return columnsOf(sourceOf(this.answerSet)!.table.terms, name, length);
  }

  #cellsOf(atom: Term): string[] {
    const columns = this.#columnsOf(atom);
    return atom.arguments.map((value, i) => cellOf(value, columns?.[i]));
  }
}

/** If a program has only `&diff`, its atoms end with a `dl(x,3)` for each value, which would repeat the assignment. */
function withoutValueAtoms({ atoms, assignment }: AnswerSet): readonly Term[] {
  const start = atoms.length - assignment.size;
  const isRepeated = [...assignment].every(([name, value], i) => String(atoms[start + i]) === `dl(${name},${value})`);
  return isRepeated ? atoms.slice(0, start) : atoms;
}

/** A predicate is a graph if its first two arguments range over the same things. */
function graphOf(atoms: readonly Term[], groups: readonly (readonly Term[])[]): Graph | undefined {
  if (atoms[0].arguments.length < 2 || atoms.length > MOST_EDGES) return undefined;
  const edges = atoms.map((atom) => atom.arguments.map(textOf)).map(([from, to, ...rest]) => (
    { from, to, label: rest.join(", ") }
  ));
  const sources = new Set(edges.map(({ from }) => from));
  const isNamedSo = EDGE_NAME.test(atoms[0].name);
  if (!isNamedSo && !edges.some(({ to }) => sources.has(to))) return undefined;
  const names = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const labellings = groups.filter((group) => group !== atoms).flatMap((group) => labellingOf(group, names) ?? []);
  return {
    nodes: [...names].map((name) => ({ name, values: labellings.flatMap((values) => values.get(name) ?? []) })),
    edges,
    isLikely: isNamedSo || atoms.some((atom) => typeof atom.arguments[0] !== "number"),
  };
}

/** The value that a predicate gives each node, such as its colour, if it is of that shape. */
function labellingOf(atoms: readonly Term[], nodes: ReadonlySet<string>): Map<string, string> | undefined {
  if (atoms[0].arguments.length !== 2 || atoms.length > nodes.size) return undefined;
  const values = new Map(atoms.map(({ arguments: [node, value] }) => [textOf(node), textOf(value)]));
  return values.size === atoms.length && [...values.keys()].every((node) => nodes.has(node)) ? values : undefined;
}
