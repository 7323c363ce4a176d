/**
 * Reads the last answer in the JSON output of aspa or clingo as facts. Its values are the program's, so no type
 * applies.
 */
import { groupBy } from "../../core/base/lists.ts";
import { readCandidate } from "../../core/control/candidate.ts";
import type { ReadTable } from "../../core/input/facts.ts";
import type { DeclaredTables } from "../../core/term/columns.ts";
import { Term } from "../../core/term/value.ts";
import type { DataFile } from "./text.ts";

/** No table of facts starts like this, since a predicate has no capital. */
export function isSolverOutput({ text }: DataFile): boolean {
  return /^\s*\{\s*"(Solver|Call)"\s*:/.test(text);
}

/** With a `predicate`, only one of the answer's predicates is read, under that name. */
export function readEarlierAnswer(file: DataFile, predicate?: string, declared?: DeclaredTables): ReadTable[] {
  const atoms = readCandidate(file.text, file.name).filter((atom) => atom instanceof Term).filter(({ name }) => name);
  const groups = [...groupBy(atoms, (atom) => `${nameOf(atom)}/${atom.arguments.length}`)];
  const line = file.text.slice(0, file.text.lastIndexOf('"Value"')).split("\n").length;
  const tableOf = (atoms: readonly Term[], predicate: string): ReadTable => ({
    predicate,
    file: file.name,
    rows: atoms.map((atom) => atom.arguments),
    lines: atoms.map(() => line),
    isTyped: true,
  });
  if (predicate === undefined) return groups.map(([, atoms]) => tableOf(atoms, nameOf(atoms[0])));
  const arity = declared?.get(predicate)?.length;
  const namesakes = groups.filter(([, [atom]]) => nameOf(atom) === predicate);
  const fitting = groups.filter(([, [{ arguments: { length } }]]) => length === (arity ?? length));
  if (namesakes.length > 0 || fitting.length === 1 || groups.length === 0) {
    return [tableOf((namesakes.length > 0 ? namesakes : fitting).flatMap(([, atoms]) => atoms), predicate)];
  }
  const message = `this answer has ${groups.map(([signature]) => signature).join(", ")}, so which gives ${predicate}?`;
  throw file.fault(
    line,
    message,
    "save just that predicate, with --show-preds or --csv, or read all with --facts=FILE",
  );
}

function nameOf({ name, negated }: Term): string {
  return negated ? `-${name}` : name;
}
