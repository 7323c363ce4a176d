/** The host's side of `K_M^P`, which is in asm/fixpoint/. */
import { type Bitset, type Budget, IntList, limitError, row, type Task } from "../base/mod.ts";
import { makeLiteral, nodeCount, ruleCount, type Table } from "../table/mod.ts";
import { Instance, type KernelPool } from "./instance.ts";
import { TABLE_FIELDS } from "./wasm.ts";

/** Whole components of a table's positive dependencies. */
export type Scope = Readonly<Record<"atoms" | "aggregates" | "sets" | "rules", IntList>>;

export interface Reading {
  /** Reads positive aggregates in the candidate. */
  readonly naive?: boolean;
  /** Counts stages as the paper does, even where that takes subset sum that the fixpoint alone would not. */
  readonly exactStages?: boolean;
  /** Goes over this part alone. The last candidate must have been the same for all rules and sets outside it. */
  readonly scope?: Scope;
}

/** Computes K over one table. Its results describe the last candidate, and are views that the next one overwrites. */
export class Fixpoint {
  readonly #kernel: Instance;
  readonly #lists = new IntList();

  constructor(readonly table: Table, readonly pool: KernelPool) {
    this.#kernel = new Instance(pool);
    const { heads, bodies, conditions } = table;
    this.#kernel.exports.loadTable(this.#kernel.storeRecord(TABLE_FIELDS, {
      ...table,
      atomCount: table.atoms.length,
      ruleCount: ruleCount(table),
      aggregateCount: table.aggregateSets.length,
      setCount: table.setFunctions.length,
      headStarts: heads.starts,
      heads: heads.items,
      bodyStarts: bodies.starts,
      bodies: bodies.items,
      literalStarts: conditions.starts,
      literals: conditions.items,
    }));
  }

  /** Computes the least fixpoint. Returns whether the candidate is that fixpoint and a model. */
  *run(candidate: Bitset, budget: Budget, options: Reading = {}): Task<boolean> {
    const { exports } = this.#kernel;
    this.#begin(candidate, options);
    const ruleTotal = options.scope?.rules.length ?? ruleCount(this.table);
    for (let work = ruleTotal + 1; work > 0; work = exports.advanceFixpoint()) {
      if (budget.tick(Math.ceil(work / 8))) yield;
    }
    const reproduces = exports.reproducesCandidate() !== 0;
    if (!reproduces || options.exactStages) this.#requireDecided();
    return reproduces;
  }

  /** The candidate's atoms, and the aggregates that are true in it. */
  evaluate(candidate: Bitset): Bitset {
    this.#begin(candidate, {});
    return this.truth;
  }

  /** What `evaluate` returns, for the last candidate. */
  get truth(): Bitset {
    return this.#kernel.bytes(this.#kernel.exports.candidateAddress(), (nodeCount(this.table) + 7) >> 3);
  }

  /** For each node: the stage that derives the atom, or first finds the aggregate satisfied; zero for none. */
  get stages(): Int32Array {
    return this.#kernel.ints(this.#kernel.exports.stagesAddress(), nodeCount(this.table));
  }

  /** For each derived atom, the rule that derived it. */
  get supports(): Int32Array {
    return this.#kernel.ints(this.#kernel.exports.supportsAddress(), this.table.atoms.length);
  }

  /** The rules whose body is true in the candidate and whose head is not. */
  get violated(): number[] {
    return this.#kernel.vector(this.#kernel.exports.violatedVector()).sort((a, b) => a - b);
  }

  close(): void {
    this.#kernel.close();
  }

  #begin(candidate: Bitset, { naive = false, exactStages = false, scope }: Reading): void {
    const { exports } = this.#kernel;
    const { truth } = this;
    // The first aggregates share a byte with the last atoms, and those outside the scope must keep their bits.
    const shared = this.table.atoms.length >> 3;
    const aggregateBits = truth[shared] & (-1 << (this.table.atoms.length & 7));
    truth.set(candidate);
    truth[shared] |= aggregateBits;
    if (scope) {
      const { atoms, aggregates, sets, rules } = scope;
      const lists = this.#lists;
      lists.length = 0;
      for (const list of [atoms, aggregates, sets, rules]) lists.pushAll(list.items, 0, list.length);
      const address = this.#kernel.lendInts(lists.view());
      exports.selectPart(address, atoms.length, aggregates.length, sets.length, rules.length);
    } else exports.selectAll();
    exports.beginFixpoint(Number(naive), Number(exactStages));
  }

  #requireDecided(): void {
    const { table } = this;
    const aggregate = this.#kernel.exports.undecidedAggregate();
    if (aggregate < 0) return;
    const literal = makeLiteral(table.atoms.length + aggregate);
    const at = table.rulePositions.find((_, rule) => row(table.bodies, rule).includes(literal))!;
    throw limitError("subsetSumWork", this.pool.limits, "for the != in this rule", table.locator.place(at));
  }
}
