import { demandOf, type Extent, extentOf, IntList, RowsBuilder, Sums } from "../base/mod.ts";
import { makeLiteral, negateLiteral, type Rules } from "./table.ts";

/** A sum that several weight rules may share. It gets its number when the first of them needs it. */
export interface WeightedSum extends Extent {
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  number?: number;
  /** What to add to a bound on the weights as they were given, to make it a bound on this sum. */
  readonly offset: number;
}

/** Rules and weight rules over atoms alone. Its first atoms are a table's nodes; the rest are auxiliary. */
export class WeightProgram {
  atomCount: number;
  /** Each threshold is a weight rule, `output :- bound <= sum`, whose head has no other rule. */
  readonly sums: Sums = new Sums();
  /** The literal of an auxiliary fact, and its negation. */
  readonly true: number;
  readonly false: number;
  readonly #isChoice = new IntList();
  readonly #heads = new RowsBuilder();
  readonly #bodies = new RowsBuilder();

  constructor(atomCount: number) {
    this.atomCount = atomCount;
    this.addRule([this.atomCount], []);
    this.true = makeLiteral(this.atomCount++);
    this.false = negateLiteral(this.true);
  }

  get rules(): Rules {
    return { isChoice: this.#isChoice.view(), heads: this.#heads.build(), bodies: this.#bodies.build() };
  }

  addRule(heads: ArrayLike<number>, body: ArrayLike<number>, isChoice = false): void {
    this.#isChoice.push(Number(isChoice));
    this.#heads.addRow(heads);
    this.#bodies.addRow(body);
  }

  copyRule({ isChoice, heads, bodies }: Rules, rule: number): void {
    this.#isChoice.push(isChoice[rule]);
    this.#heads.addRow(heads.items, heads.starts[rule], heads.starts[rule + 1]);
    this.#bodies.addRow(bodies.items, bodies.starts[rule], bodies.starts[rule + 1]);
  }

  copyRules({ isChoice, heads, bodies }: Rules): void {
    this.#isChoice.pushAll(isChoice);
    this.#heads.addRows(heads);
    this.#bodies.addRows(bodies);
  }

  /** A literal that holds when one of the bodies does. */
  anyOf(bodies: readonly ArrayLike<number>[]): number {
    if (bodies.length === 0) return this.false;
    if (bodies.some(({ length }) => length === 0)) return this.true;
    if (bodies.length === 1 && bodies[0].length === 1) return bodies[0][0];
    const atom = this.atomCount++;
    for (const body of bodies) this.addRule([atom], body);
    return makeLiteral(atom);
  }

  or(literals: readonly number[]): number {
    if (literals.includes(this.true)) return this.true;
    const open = literals.filter((literal) => literal !== this.false);
    if (open.length <= 1) return open[0] ?? this.false;
    const head = [this.atomCount++];
    for (let i = 0; i < open.length; i++) {
      this.#isChoice.push(0);
      this.#heads.addRow(head);
      this.#bodies.addRow(open, i, i + 1);
    }
    return makeLiteral(head[0]);
  }

  and(literals: readonly number[]): number {
    return literals.includes(this.false)
      ? this.false
      : this.anyOf([literals.filter((literal) => literal !== this.true)]);
  }

  not(literal: number): number {
    return literal === this.false ? this.true : negateLiteral(literal);
  }

  /** Restates a sum with positive weights only, and without the literals that are known to be true or false. */
  sumOf(addends: readonly number[], weightAt: (index: number) => number): WeightedSum {
    const literals: number[] = [];
    const weights: number[] = [];
    let offset = 0;
    for (let i = 0; i < addends.length; i++) {
      const weight = weightAt(i);
      if (addends[i] === this.true) offset -= weight;
      if (weight === 0 || addends[i] === this.true || addends[i] === this.false) continue;
      // A negative weight is counted from the start, and is won back when its literal is false.
      if (weight < 0) offset -= weight;
      literals.push(weight > 0 ? addends[i] : this.not(addends[i]));
      weights.push(Math.abs(weight));
    }
    const { total, lightest } = extentOf(weights);
    return { literals, weights, total, lightest, number: undefined, offset };
  }

  /** A literal that holds when the sum, as it was given to `sumOf`, is at least a value. */
  atLeast(sum: WeightedSum, least: number): number {
    const bound = least + sum.offset;
    const demand = demandOf(sum, bound);
    if (demand === "none") return this.true;
    if (demand === "more") return this.false;
    if (demand === "any") return this.or(sum.literals);
    if (demand === "all") return this.and(sum.literals);
    this.sums.addThreshold(sum.number ??= this.sums.add(sum), bound, this.atomCount);
    return makeLiteral(this.atomCount++);
  }
}
