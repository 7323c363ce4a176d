/** An answer set as tables by predicate. Only the rows in view leave the worker, so a large one stays quick. */
import type { AnswerSet, Term, Value } from "../../mod.ts";
import type { Graph, Table } from "./messages.ts";

const MOST_TABLES = 100;
const MOST_EDGES = 200;
const EDGE_NAME = /edge|arc|link|road|path|cycle|next|adj/i;

function textOf(value: Value): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function tablesOf({ atoms }: AnswerSet, filter: string, mostRows: number): Table[] {
  const groups = Map.groupBy(
    filter === "" ? atoms : atoms.filter((atom) => String(atom).includes(filter)),
    // Atoms without arguments share one table.
    ({ name, negated, arguments: { length } }) => length === 0 ? "" : `${negated ? "-" : ""}${name}/${length}`,
  );
  const shown = [...groups].slice(0, MOST_TABLES);
  return shown.map(([predicate, members]) => ({
    predicate,
    size: members.length,
    rows: members.slice(0, mostRows).map((atom) => ({
      atom: String(atom),
      cells: predicate === "" ? [String(atom)] : atom.arguments.map(textOf),
    })),
    graph: graphOf(members, shown.map(([, others]) => others)),
  }));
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
