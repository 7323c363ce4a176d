/** Joins the tables of several calls of the grounder into one, for calls that share an atom's definition or a loop. */
import { cached, IntList, row, RowsBuilder } from "../../base/mod.ts";
import { AggregatesBuilder } from "../aggregates_builder.ts";
import { DirectiveLists } from "./directive_lists.ts";
import { ALWAYS, makeLiteral, nodeOf, ruleCount, signOf, type Table } from "../mod.ts";

/** A table, and the number that each of its atoms has in the whole program. */
export interface Piece {
  readonly table: Table;
  readonly atoms: Int32Array;
}

/** The atoms keep the order in which they first occur. The choice rules that stand for externals are left out. */
export function mergePieces(pieces: readonly Piece[]): Piece {
  const merged = new Map<number, number>();
  const terms = new IntList();
  const renumbered = pieces.map(({ table, atoms }) => ({
    table,
    atoms: atoms.map((atom, local) => cached(merged, atom, () => (terms.push(table.atoms[local]), merged.size))),
  }));

  const [isChoice, rulePositions, facts] = [new IntList(), new IntList(), new IntList()];
  const [heads, bodies] = [new RowsBuilder(), new RowsBuilder()];
  const aggregates = new AggregatesBuilder();
  const directives = new DirectiveLists();
  for (const { table, atoms } of renumbered) {
    const aggregateShift = merged.size + aggregates.aggregateSets.length - atoms.length;
    const rename = (literal: number): number => {
      const node = nodeOf(literal);
      return makeLiteral(node < atoms.length ? atoms[node] : node + aggregateShift, signOf(literal));
    };
    const externals = new Set(table.externalAtoms);
    for (let rule = 0; rule < ruleCount(table); rule++) {
      const [head, body] = [row(table.heads, rule), row(table.bodies, rule)];
      if (body.length === 0 && externals.has(head[0])) continue;
      isChoice.push(table.isChoice[rule]);
      rulePositions.push(table.rulePositions[rule]);
      heads.addRow(head.map((atom) => atoms[atom]));
      bodies.addRow(body.map(rename));
    }
    facts.pushAll(table.facts);
    aggregates.addAll(table, rename);
    directives.add(table, atoms, false);
  }

  const table = {
    ...pieces.at(-1)!.table,
    ...directives.view(),
    ...aggregates.build(),
    atoms: terms.view(),
    facts: facts.view(),
    lazy: renumbered.flatMap(({ table, atoms }) =>
      table.lazy?.map((it) => ({ ...it, atoms: it.atoms.map((atom) => atoms[atom] ?? ALWAYS) })) ?? []
    ),
    isChoice: isChoice.view(),
    rulePositions: rulePositions.view(),
    heads: heads.build(),
    bodies: bodies.build(),
  };
  return { table, atoms: Int32Array.from(merged.keys()) };
}
