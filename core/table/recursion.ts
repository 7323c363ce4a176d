/** Finds the two kinds of positive recursion that weight rules alone cannot express. */
import {
  Attached,
  type Budget,
  cached,
  discard,
  discardRows,
  findComponents,
  Grouping,
  range,
  row,
  rowSize,
  type Task,
} from "../base/mod.ts";
import * as Relation from "../term/relation.ts";
import * as SetFunction from "./set_function.ts";
import {
  type GroundRules,
  guardsOf,
  isPositive,
  literalsOfSet,
  literalsOfTuples,
  nodeCount,
  nodeOf,
  ruleCount,
  setOf,
  tuplesOf,
  weightsOf,
} from "./table.ts";

export interface Recursion {
  /**
   * The component of each node in the positive dependency graph. It is empty if the program has no disjunction and no
   * aggregate that might be non-convex.
   */
  readonly components: Int32Array;
  /** The aggregates, by node, through which recursion runs and on which the semantics can differ. */
  readonly nonConvex: ReadonlySet<number>;
  /** The components in which two head atoms of a rule depend on each other. */
  readonly headCycles: ReadonlySet<number>;
  readonly hasDisjunction: boolean;
}

export const NO_RECURSION: Recursion = {
  components: new Int32Array(),
  nonConvex: new Set(),
  headCycles: new Set(),
  hasDisjunction: false,
};

export function* findRecursion(table: GroundRules, budget: Budget): Task<Recursion> {
  const { heads, bodies } = table;
  const disjunctions: number[] = [];
  yield* budget.each(ruleCount(table), (rule) => {
    if (rowSize(heads, rule) > 1) disjunctions.push(rule);
  });
  const hasDisjunction = disjunctions.length > 0;
  const suspects = nonConvexAmong(table, range(table.atoms.length, nodeCount(table)), () => true);
  if (!hasDisjunction && suspects.length === 0) return NO_RECURSION;

  // Sets and disjunctions get nodes of their own, which keeps the graph linear in size.
  const firstSet = nodeCount(table);
  let nodes = firstSet + table.setFunctions.length;
  const edges = new Grouping();
  table.aggregateSets.forEach((set, aggregate) => edges.add(table.atoms.length + aggregate, firstSet + set));
  yield* budget.each(table.setFunctions.length, (set) => {
    for (const literal of literalsOfSet(table, set)) {
      if (isPositive(literal)) edges.add(firstSet + set, nodeOf(literal));
    }
  });
  yield* budget.each(ruleCount(table), (rule) => {
    if (rowSize(heads, rule) === 0) return;
    const from = rowSize(heads, rule) === 1 ? heads.items[heads.starts[rule]] : nodes++;
    if (from >= firstSet) { for (const atom of row(heads, rule)) edges.add(atom, from); }
    for (let i = bodies.starts[rule]; i < bodies.starts[rule + 1]; i++) {
      if (isPositive(bodies.items[i])) edges.add(from, nodeOf(bodies.items[i]));
    }
  });
  const graph = edges.build(nodes);
  const { of: components, members, postOrder } = yield* findComponents(graph, budget);
  discardRows(graph, members);
  discard(postOrder);

  const onCycles = suspects.filter((node) => components[node] === components[firstSet + setOf(table, node)]);
  const nonConvex = nonConvexAmong(table, onCycles, (atom, set) => components[atom] === components[firstSet + set]);
  const headCycles = new Set<number>();
  yield* budget.each(disjunctions.length, (i) => {
    const own = row(heads, disjunctions[i]).map((atom) => components[atom]).sort();
    for (let at = 1; at < own.length; at++) if (own[at] === own[at - 1]) headCycles.add(own[at]);
  });
  return { components, nonConvex: new Set(nonConvex), headCycles, hasDisjunction };
}

/** The aggregates that can turn false and true again as the atoms that `varies` selects are added one by one. */
function nonConvexAmong(table: GroundRules, nodes: number[], varies: (atom: number, set: number) => boolean): number[] {
  const bySet = new Map<number, boolean>();
  const isSetNonConvex = (set: number): boolean => {
    const setFunction = table.setFunctions[set];
    const first = table.tupleStarts[set];
    if (setFunction === SetFunction.Sum && weightsOf(table, set).every((weight) => weight >= 0)) return false;
    const tuples = tuplesOf(table, set);
    const isVarying = (tuple: number) =>
      literalsOfTuples(table, tuple).some((literal) => isPositive(literal) && varies(nodeOf(literal), set));
    if (setFunction === SetFunction.All) {
      return tuples.some((tuple) => (tuple - first) % 2 === 0 && isVarying(tuple));
    }
    return [1, -1].every((sign) => tuples.some((tuple) => table.tupleWeights[tuple] * sign > 0 && isVarying(tuple)));
  };
  return nodes.filter((node) => {
    const set = setOf(table, node);
    const setFunction = table.setFunctions[set];
    if (setFunction === SetFunction.Avg || hasUnequalGuard(table, node)) return true;
    if (setFunction !== SetFunction.Sum && setFunction !== SetFunction.All) return false;
    return cached(bySet, set, () => isSetNonConvex(set));
  });
}

function hasUnequalGuard(table: GroundRules, node: number): boolean {
  return guardsOf(table, node).some((guard) => table.guardRelations[guard] === Relation.Unequal);
}

const known = new Attached<GroundRules, Recursion>();

/** As `findRecursion`, but only once for each table. */
export function* recursionOf(table: GroundRules, budget: Budget): Task<Recursion> {
  const recursion = known.get(table) ?? (yield* findRecursion(table, budget));
  known.set(table, recursion);
  return recursion;
}
