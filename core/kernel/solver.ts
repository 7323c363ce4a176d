/** The host's side of the search's per-literal loops, which are in asm/search/. */
import type { Bitset } from "../base/bitset.ts";
import type { Rows } from "../base/lists.ts";
import { type Address, Instance, type KernelSetup } from "./instance.ts";

/** A search literal is twice its variable, plus one if negated. Variable 0 is the constant. */
export const TRUE = 0;
export const FALSE = 1;

/** The calls that need no translation. A result of zero means false. */
export interface SolverCalls {
  addVariables(count: number): number;
  addThreshold(counter: Address, bound: number, literal: number): number;
  propagate(): number;
  learnFromConflict(): number;
  decide(): number;
  decideLiteral(literal: number): void;
  flipLastDecision(): number;
  backtrack(level: number): void;
  restart(keptLevels: number): void;
  vivify(effort: number): number;
  reduce(share: number): void;
  simplify(): void;
  setDecay(factor: number): void;
  activityOf(variable: number): number;
  setActivity(variable: number, activity: number): void;
  setPreference(variable: number, tier: number, factor: number): void;
  preferLiteral(literal: number): void;
  forcePhase(variable: number, phase: number): void;

  forgetPhases(): void;
  /** 1 for true, -1 for false, 0 for open. */
  valueOf(literal: number): number;
  decisionLevel(): number;
  floorLevel(): number;
  fixedCount(): number;
  workDone(): number;
}

interface Exports extends SolverCalls {
  addClauses(words: Address, length: number): number;
  addCounter(members: Address, weights: Address, size: number, negation: number): Address;
  loadLoops(graph: Address): void;
  setConflict(literals: Address, size: number): void;
  findCore(assumption: number): void;
  coreVector(): Address;
  readModel(literals: Address, count: number, model: Address): void;
}

/** The positive cycles of a program. asm/search/unfounded.ts describes the fields. */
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
  readonly triggers: Rows;
}

export class Solver {
  readonly calls: SolverCalls;
  readonly #kernel: Instance<Exports>;
  readonly #atomLiterals: Address;
  readonly #model: Address;

  /** `atomLiterals` are those that `model` reads. */
  constructor(setup: KernelSetup, readonly atomLiterals: Int32Array) {
    this.#kernel = new Instance(setup);
    this.calls = this.#kernel.exports;
    this.#atomLiterals = this.#kernel.store(atomLiterals);
    this.#model = this.#kernel.exports.allocate((atomLiterals.length + 7) >> 3);
  }

  /** At level zero: adds clauses, each a size and then its literals. Returns false if one is empty. */
  addClauses(words: ArrayLike<number>): boolean {
    return this.#kernel.exports.addClauses(this.#kernel.lendInts(words), words.length) !== 0;
  }

  /** At level zero: a counter over the literals, or over their negations. The weights are positive. */
  addCounter(literals: ArrayLike<number>, weights: ArrayLike<number>, negated = false): Address {
    const size = literals.length;
    return this.#kernel.exports.addCounter(
      this.#kernel.lendInts(literals),
      this.#kernel.lendFloats(weights),
      size,
      Number(negated),
    );
  }

  addLoops(graph: LoopGraph): void {
    const { memberNodes, uses, triggers } = graph;
    this.#kernel.exports.loadLoops(this.#kernel.storeRecord([
      ...[graph.nodeLiterals.length, triggers.starts.length - 1, graph.nodeLiterals],
      ...[graph.supportStarts, graph.supportHeads, graph.supportLiterals, graph.supportBounds],
      ...[
        memberNodes.starts,
        graph.memberSupports,
        memberNodes.items,
        graph.memberLiterals,
        graph.memberWeights,
      ],
      ...[uses.starts, uses.items, triggers.starts, triggers.items],
    ]));
  }

  /** Makes a clause whose literals are all false the conflict to learn from. */
  setConflict(literals: readonly number[]): void {
    this.#kernel.exports.setConflict(this.#kernel.lendInts(literals), literals.length);
  }

  /** An assumption that is false, and the earlier ones that made it so. */
  core(assumption: number): number[] {
    this.#kernel.exports.findCore(assumption);
    return this.#kernel.vector(this.#kernel.exports.coreVector());
  }

  /** The atoms that are true now. */
  model(): Bitset {
    const count = this.atomLiterals.length;
    this.#kernel.exports.readModel(this.#atomLiterals, count, this.#model);
    return this.#kernel.bytes(this.#model, (count + 7) >> 3).slice();
  }
}
