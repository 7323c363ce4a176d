/** Extracts the positive cycles of a program, where the completion alone would let atoms support themselves. */
import {
  discardRows,
  findComponents,
  FloatList,
  Grouping,
  IntList,
  range,
  row,
  RowsBuilder,
  rowSize,
  type Task,
} from "../base/mod.ts";
import { FALSE, type Literal } from "../kernel/literals.ts";
import type { LoopGraph } from "../kernel/search/constraints.ts";
import { isPositive, makeLiteral, nodeOf } from "../table/mod.ts";
import type { Completion } from "./completion.ts";

/** `rename` gives the final form of the completion's literals. */
export function* findLoops(completion: Completion, rename: (literal: Literal) => Literal): Task<LoopGraph | undefined> {
  const { budget, definitions, program: { atomCount, sums }, rules: { bodies } } = completion;
  const edges = yield* completion.dependencies(true);
  const components = yield* findComponents(edges, budget);
  const literalOf = (literal: number) => rename(completion.literal(literal));

  const nodeOfAtom = new Int32Array(atomCount).fill(-1);
  const atoms = new IntList();
  yield* budget.each(atomCount, (atom) => {
    let isCyclic = rowSize(components.members, components.of[atom]) > 1;
    for (let i = edges.starts[atom]; !isCyclic && i < edges.starts[atom + 1]; i++) isCyclic = edges.items[i] === atom;
    if (!isCyclic) return;
    nodeOfAtom[atom] = atoms.length;
    atoms.push(atom);
  });
  discardRows(edges);
  if (atoms.length === 0) return undefined;

  const supportHeads = new RowsBuilder();
  const supportLiterals = new IntList();
  const supportBounds = new FloatList();
  const memberNodes = new RowsBuilder();
  const memberSupports = new IntList();
  const memberLiterals = new IntList();
  const memberWeights = new FloatList();
  const uses = new Grouping();

  const innerNode = (head: number, literal: number): number =>
    isPositive(literal) && components.of[nodeOf(literal)] === components.of[head] ? nodeOfAtom[nodeOf(literal)] : -1;
  const addMember = (node: number, literal: number, weight: number): void => {
    if (node >= 0) uses.add(node, memberSupports.length);
    memberNodes.items.push(node);
    memberSupports.push(supportLiterals.length);
    memberLiterals.push(literalOf(literal));
    memberWeights.push(weight);
  };
  const endSupport = (head: number, literal: Literal, bound: number): void => {
    supportHeads.items.push(nodeOfAtom[head]);
    supportLiterals.push(literal);
    supportBounds.push(bound);
    memberNodes.endRow();
  };

  yield* budget.each(atoms.length, (node) => {
    const atom = atoms.items[node];
    for (const rule of row(definitions, atom)) {
      const body = rename(completion.bodyLiterals[rule]);
      if (body === FALSE) continue;
      for (let i = bodies.starts[rule]; i < bodies.starts[rule + 1]; i++) {
        const inner = innerNode(atom, bodies.items[i]);
        if (inner >= 0) addMember(inner, bodies.items[i], 1);
      }
      endSupport(atom, body, 0);
    }
    const weightRule = completion.weightRules[atom] - 1;
    if (weightRule >= 0) {
      const { literals, weights } = sums.get(sums.thresholdSums.items[weightRule]);
      // A source relies on the first members that suffice, so those outside the cycle and the heavy come first.
      const isInner = (i: number) => Number(innerNode(atom, literals[i]) >= 0);
      const order = range(0, literals.length).sort((a, b) => isInner(a) - isInner(b) || weights[b] - weights[a]);
      for (const i of order) addMember(innerNode(atom, literals[i]), literals[i], weights[i]);
      endSupport(atom, literalOf(makeLiteral(atom)), sums.thresholdBounds.items[weightRule]);
    }
    supportHeads.endRow();
  });

  return {
    nodeLiterals: atoms.view().map((atom) => literalOf(makeLiteral(atom))),
    supportStarts: supportHeads.starts.view(),
    supportHeads: supportHeads.items.view(),
    supportLiterals: supportLiterals.view(),
    supportBounds: supportBounds.view(),
    memberNodes: memberNodes.build(),
    memberSupports: memberSupports.view(),
    memberLiterals: memberLiterals.view(),
    memberWeights: memberWeights.view(),
    uses: uses.build(atoms.length),
  };
}
