import type { Rows } from "../../base/mod.ts";
import type { Instance } from "../instance.ts";
import { type Literal, positiveLiteral, variableOf } from "../literals.ts";
import { LOOP_GRAPH_FIELDS } from "../wasm.ts";

/** The total weight of the true ones among some literals. */
export interface Counter {
  /** Requires that a total of `bound` or more implies a literal. Returns false on a conflict. */
  addThreshold(bound: number, literal: Literal): boolean;
  /** Its thresholds must hold, or be of no more interest. */
  remove(): void;
}

/** The positive cycles of a program. asm/propagators/loop_graph.ts describes the fields. */
export interface LoopGraph {
  readonly nodeLiterals: Int32Array;
  readonly supportStarts: Int32Array;
  readonly supportHeads: Int32Array;
  readonly supportLiterals: Int32Array;
  readonly supportBounds: Float64Array;
  readonly memberNodes: Rows;
  readonly memberSupports: Int32Array;
  readonly memberLiterals: Int32Array;
  readonly memberWeights: Float64Array;
  readonly uses: Rows;
}

/**
 * The variables, clauses and other constraints that the kernel holds. Constraints are added and simplified at level
 * zero, and a result of false means that there is no solution. In a list of `words`, each clause is its size and then
 * its literals.
 */
export type Constraints = ReturnType<typeof constraintsOf>;

export function constraintsOf(instance: Instance) {
  const raw = instance.exports;
  const addClauses = (words: ArrayLike<number>): boolean =>
    raw.addClauses(instance.lendInts(words), words.length) !== 0;
  return {
    variableCount: (): number => raw.variableTotal(),
    /** Returns the first of them. It works at any level. */
    addVariables: (count: number): number => raw.addVariables(count),
    /** The positive literal of a new variable, which is never eliminated. */
    addFrozenVariable(): Literal {
      const variable = raw.addVariables(1);
      raw.freeze(variable);
      return positiveLiteral(variable);
    },
    /** Keeps a literal's variable from being eliminated. */
    freeze: (literal: Literal): void => raw.freeze(variableOf(literal)),

    /** Makes room for this many clauses of two or three literals. */
    reserveShortClauses: (count: number): void => raw.reserveShortClauses(count),
    addClauses,
    addUnits(literals: readonly Literal[]): boolean {
      const words = new Int32Array(2 * literals.length).fill(1);
      literals.forEach((literal, i) => words[2 * i + 1] = literal);
      return addClauses(words);
    },
    /** Adds a clause at any level, and propagates it if it is unit. False means that it is the conflict. */
    addClauseNow: (literals: readonly Literal[], isRemovable: boolean): boolean =>
      raw.addClauseNow(instance.lendInts(literals), literals.length, Number(isRemovable)) !== 0,
    /** Adds clauses that may be deleted again, as if they had been learnt with this glue. */
    addLearnt: (words: ArrayLike<number>, glue: number): boolean =>
      raw.addLearnt(instance.lendInts(words), words.length, glue) !== 0,
    /** A counter over the literals, or over their negations. The weights must be positive. */
    addCounter(literals: ArrayLike<Literal>, weights: ArrayLike<number>, isNegated = false): Counter {
      const [members, amounts] = [instance.lendInts(literals), instance.lendFloats(weights)];
      const address = raw.addCounter(members, amounts, literals.length, Number(isNegated));
      return {
        addThreshold: (bound, literal) => raw.addThreshold(address, bound, literal) !== 0,
        remove: () => raw.removeCounter(address),
      };
    },
    /**
     * Adds an edge that is there while a literal holds, to a graph that must have no cycle. Vertices count from one.
     */
    addEdge: (literal: Literal, from: number, to: number): boolean => raw.addEdge(literal, from, to) !== 0,
    addLoops({ memberNodes, uses, ...graph }: LoopGraph): void {
      raw.addLoops(instance.storeRecord(LOOP_GRAPH_FIELDS, {
        ...graph,
        nodeCount: graph.nodeLiterals.length,
        supportCount: graph.supportHeads.length,
        memberCount: memberNodes.items.length,
        memberStarts: memberNodes.starts,
        memberNodes: memberNodes.items,
        useCount: uses.items.length,
        useStarts: uses.starts,
        uses: uses.items,
      }));
    },

    /** Deletes a share of the learnt clauses that have not been useful lately. It works at any level. */
    reduce: (share: number): void => raw.reduce(share),
    /** Shortens the best learnt clauses, within some steps of work. */
    vivify: (effort: number): boolean => raw.vivify(effort) !== 0,
    /** Drops satisfied clauses and false literals, and packs the short clauses. */
    simplify: (): void => raw.simplify(),
    /** Eliminates variables that are not frozen by resolution, within some steps of work. */
    eliminate: (effort: number): boolean => raw.eliminate(effort) !== 0,
    eliminatedCount: (): number => raw.eliminated(),
  };
}
