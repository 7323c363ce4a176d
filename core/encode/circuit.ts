/**
 * Boolean gates as clauses. Equal gates share a variable, constants fold away, and literals found equivalent are
 * merged, so that most atoms and bodies of a program need no variable of their own.
 */
import {
  demandOf,
  discard,
  type Extent,
  extentOf,
  HASH_SEED,
  IntList,
  mixHash,
  RowSet,
  Sums,
  type WeightedLiterals,
} from "../base/mod.ts";
import {
  FALSE,
  isNegative,
  type Literal,
  negate,
  positiveLiteral,
  substitute,
  TRUE,
  variableOf,
  withValue,
} from "../kernel/literals.ts";
import type { Tuning } from "../solver/tuning.ts";
import { linearForm } from "./linear.ts";
import { SmallCounts } from "./small_counts.ts";

/** A caller's sum in terms of a shared one: it is `offset` plus the shared sum, or minus it if `isFlipped`. */
export interface SumView extends Extent {
  readonly sum: number;
  readonly offset: number;
  readonly isFlipped: boolean;
}

export class Circuit {
  /** Each clause is its size and then its literals. */
  readonly clauses: IntList = new IntList();
  /** The output of a threshold is a literal. */
  readonly sums: Sums = new Sums();
  readonly smallCounts: SmallCounts;
  /** For each variable, an equivalent literal of an older variable, or its own. */
  readonly #parents = new IntList();
  readonly #gates = new RowSet();
  readonly #gateOutputs = new IntList();
  readonly #inputs = new IntList();
  readonly #sumsByHash = new Map<number, number>();
  readonly #thresholds = new RowSet();

  constructor(tuning: Tuning) {
    this.smallCounts = new SmallCounts(tuning, (first, second) => this.#gateOver([first, second], true));
    this.fresh();
  }

  get variableCount(): number {
    return this.#parents.length;
  }

  fresh(): Literal {
    this.#parents.push(positiveLiteral(this.variableCount));
    return positiveLiteral(this.variableCount - 1);
  }

  /** Frees what serves only to build further gates. */
  discardGates(): void {
    this.#gates.discard();
    discard(this.#gateOutputs.items);
  }

  /** The representative of a literal's equivalence class. */
  find(literal: Literal): Literal {
    const parents = this.#parents.items;
    for (let parent; (parent = parents[variableOf(literal)]) !== positiveLiteral(variableOf(literal));) {
      const grandparent = parents[variableOf(literal)] = substitute(parents, parent);
      literal = withValue(grandparent, !isNegative(literal));
    }
    return literal;
  }

  equate(first: Literal, second: Literal): void {
    const older = Math.min(this.find(first), this.find(second));
    const newer = Math.max(this.find(first), this.find(second));
    if (variableOf(older) !== variableOf(newer)) {
      this.#parents.items[variableOf(newer)] = withValue(older, !isNegative(newer));
    } else if (older !== newer) this.clauses.push(0);
  }

  /** Requires that not all of the inputs hold. It reorders them. */
  forbid(inputs: IntList): void {
    if (!this.#normalize(inputs)) return;
    if (inputs.length === 1) return this.equate(inputs.items[0], FALSE);
    this.clauses.push(inputs.length);
    for (let i = 0; i < inputs.length; i++) this.clauses.push(negate(inputs.items[i]));
  }

  imply(premise: Literal, conclusion: Literal): void {
    if (premise === FALSE || conclusion === TRUE) return;
    const { clauses } = this;
    clauses.push(2);
    clauses.push(negate(premise));
    clauses.push(conclusion);
  }

  /** The conjunction of the inputs. It reorders them. */
  and(inputs: IntList): Literal {
    if (!this.#normalize(inputs)) return FALSE;
    const { items, length } = inputs;
    if (length <= 1) return length === 0 ? TRUE : items[0];
    const gate = this.#gates.intern(items, length);
    if (gate < this.#gateOutputs.length) return this.#gateOutputs.items[gate];
    const output = this.fresh();
    this.#gateOutputs.push(output);
    for (let i = 0; i < length; i++) this.imply(output, items[i]);
    this.clauses.push(length + 1);
    this.clauses.push(output);
    for (let i = 0; i < length; i++) this.clauses.push(negate(items[i]));
    return output;
  }

  /** Brings a sum to a canonical form, so that its upper and lower bounds meet in one propagator. */
  sum(written: WeightedLiterals): SumView {
    const { sums } = this;
    const form = linearForm(written.literals, written.weights);
    const { literals, weights } = form;
    const isFlipped = isNegative(literals[0]);
    let hash = HASH_SEED;
    for (let i = 0; i < literals.length; i++) {
      hash = mixHash(mixHash(hash, literals[i] = withValue(literals[i], !isFlipped)), weights[i]);
    }
    let sum = this.#sumsByHash.get(hash);
    const known = sum === undefined ? undefined : sums.get(sum);
    const isSame = known?.literals.length === literals.length &&
      literals.every((literal, i) => literal === known.literals[i] && weights[i] === known.weights[i]);
    if (sum === undefined || !isSame) this.#sumsByHash.set(hash, sum = sums.add(form));
    const { total, lightest } = extentOf(weights);
    return { sum, offset: form.offset + (isFlipped ? total : 0), isFlipped, total, lightest };
  }

  atLeast(view: SumView, bound: number): Literal {
    return view.isFlipped
      ? negate(this.#threshold(view, view.offset - bound + 1))
      : this.#threshold(view, bound - view.offset);
  }

  #threshold(view: SumView, bound: number): Literal {
    const { sums } = this;
    const demand = demandOf(view, bound);
    if (demand === "none") return TRUE;
    if (demand === "more") return FALSE;
    const { literals } = sums.get(view.sum);
    if (demand !== "weight") return this.#gateOver(literals, demand !== "any");
    const isCount = view.total === literals.length * view.lightest;
    const gate = isCount ? this.smallCounts.atLeast(literals, Math.ceil(bound / view.lightest)) : undefined;
    if (gate !== undefined) return gate;
    const threshold = this.#thresholds.intern([view.sum, bound % 2 ** 31, Math.floor(bound / 2 ** 31)], 3);
    if (threshold === sums.thresholdCount) sums.addThreshold(view.sum, bound, this.fresh());
    return sums.thresholdOutputs.items[threshold];
  }

  /** The conjunction of the literals, or else their disjunction. */
  #gateOver(literals: Iterable<Literal>, isConjunction: boolean): Literal {
    const inputs = this.#inputs;
    inputs.length = 0;
    for (const literal of literals) inputs.push(withValue(literal, isConjunction));
    return withValue(this.and(inputs), isConjunction);
  }

  /** Sorts a conjunction and drops what is true or repeated. Returns false if it cannot hold. */
  #normalize(inputs: IntList): boolean {
    const INSERTION_SORT_LIMIT = 16;
    const { items, length } = inputs;
    for (let i = 0; i < length; i++) {
      const literal = this.find(items[i]);
      let at = i;
      for (; length <= INSERTION_SORT_LIMIT && at > 0 && items[at - 1] > literal; at--) items[at] = items[at - 1];
      items[at] = literal;
    }
    if (length > INSERTION_SORT_LIMIT) inputs.view().sort();
    let size = 0;
    for (let i = 0, previous = TRUE; i < length; previous = items[i++]) {
      if (items[i] === negate(previous) || items[i] === FALSE) return false;
      if (items[i] !== previous) items[size++] = items[i];
    }
    inputs.length = size;
    return true;
  }
}
