/**
 * An assumption such as `load(a,5)` is about an atom that a program with numbers does not have. This adds one for it,
 * `#assumed(load(a,5))`, which holds if `load(a,#number(3))` does and the number is 5.
 */
import { type Budget, cached, RowsBuilder, type Task } from "../base/mod.ts";
import { AggregatesBuilder } from "../table/aggregates_builder.ts";
import { DirectiveLists } from "../table/steps/directive_lists.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import { mergePieces } from "../table/steps/merge.ts";
import { ALWAYS, makeLiteral, type Table, TheoryBuilder } from "../table/mod.ts";
import * as TheoryKind from "../table/theory/kind.ts";
import { ASKED, NumberTerms, shownEntries, valuesOfLeaves } from "../table/theory/valued_terms.ts";
import * as Relation from "../term/relation.ts";
import type { TermId } from "../term/mod.ts";
import { ASSUMED } from "./assumptions.ts";

/**
 * A control's own program takes the atoms as a further step. One that `isShared` with other calls stays as it is, and
 * this returns one table with all of it, as threads and shards need. It returns nothing if the program itself will do.
 */
export function* withAssumedValues(
  program: GroundProgram,
  atoms: readonly TermId[],
  isShared: boolean,
  budget: Budget,
): Task<Table | undefined> {
  program.commit();
  const added = tableOfValues(program, atoms);
  if (added && !isShared) yield* program.add(added, false, budget);
  if (!added || !isShared) return undefined;
  const { table } = program;
  let count = table.atoms.length;
  const { table: merged } = mergePieces([
    // Without its list of externals, merging keeps their rules.
    { table: { ...table, externalAtoms: new Int32Array() }, atoms: table.atoms.map((_, atom) => atom) },
    { table: added, atoms: added.atoms.map((term) => program.numberOf(term) ?? count++) },
  ]);
  const { externalAtoms, externalValues, shownAtomCount } = table;
  return { ...merged, externalAtoms, externalValues, shownAtomCount };
}

/** The rules for the atoms that are still missing, or nothing if none is. */
function tableOfValues(program: GroundProgram, asked: readonly TermId[]): Table | undefined {
  const { terms, table, outline: base } = program;
  const numbers = new NumberTerms(terms);
  const standIn = (term: TermId) => terms.compound(ASSUMED, [term]);
  const wanted = [...new Set(asked)]
    .filter((term) => program.numberOf(standIn(term)) === undefined);
  const functors = new Set(wanted.map((term) => terms.functorOf(term)));
  const isNamesake = ({ term }: { term: TermId }) => functors.has(terms.functorOf(term));
  const entries = [
    ...Array.from(base.atoms, (term, atom) => ({ term, atom })).filter(isNamesake),
    ...program.steps.flatMap(({ table }) => [...table.facts]).map((term) => ({ term, atom: ALWAYS })).filter(
      isNamesake,
    ),
    // An explanation may ask about the internal atom of a shown term, which the table does not list if it always holds.
    ...shownEntries(base).slice(base.shownAtomCount).filter(({ atom }) => atom === ALWAYS)
      .map(({ term, atom }) => ({ term: terms.compound("#show", [term]), atom })).filter(isNamesake),
    ...wanted.map((term) => ({ term, atom: ASKED })),
  ];
  const atoms = new Map<TermId, number>();
  const atomOf = (term: TermId) => cached(atoms, term, () => atoms.size);
  const [heads, bodies, isChoice, theory] = [new RowsBuilder(), new RowsBuilder(), [] as number[], new TheoryBuilder()];
  const addRule = (head: TermId, body: readonly TermId[], isChosen: boolean): void => {
    heads.addRow([atomOf(head)]);
    bodies.addRow(body.map((atom) => makeLiteral(atomOf(atom))));
    isChoice.push(Number(isChosen));
  };
  const position = base.theory!.positions[0];
  const equation = (place: number, value: number): TermId => {
    const [variable, rightSide] = [base.theory!.variables[place], terms.integer(value)];
    const atom = terms.compound("#equals", [variable, rightSide]);
    if (atoms.has(atom) || program.numberOf(atom) !== undefined) return atom;
    addRule(atom, [], true);
    theory.addVariable(variable);
    theory.addElement(variable, ALWAYS);
    theory.addEntry({
      kind: TheoryKind.Sum,
      atom: atomOf(atom),
      inBody: true,
      relation: Relation.Equal,
      rightSide,
      position,
    });
    return atom;
  };
  for (const group of numbers.groupsOf(base.theory!, entries).filter(([{ leaves }]) => leaves.length > 0)) {
    for (const assumed of group.filter(({ atom }) => atom === ASKED)) {
      const values = valuesOfLeaves(assumed, []);
      for (const { term, atom, leaves } of group) {
        if (atom === ASKED || leaves.some((leaf, i) => "value" in leaf && leaf.value !== values[i])) continue;
        const equations = leaves.flatMap((leaf, i) => "variable" in leaf ? equation(leaf.variable, values[i]) : []);
        addRule(standIn(assumed.term), atom === ALWAYS ? equations : [term, ...equations], false);
      }
    }
  }
  return atoms.size === 0 ? undefined : {
    ...table,
    ...new DirectiveLists().view(),
    ...new AggregatesBuilder().build(),
    isQuery: base.isQuery,
    atoms: Int32Array.from(atoms.keys()),
    facts: new Int32Array(),
    heads: heads.build(),
    bodies: bodies.build(),
    isChoice: Int32Array.from(isChoice),
    rulePositions: Int32Array.from(isChoice, () => position),
    theory: theory.build(),
  };
}
