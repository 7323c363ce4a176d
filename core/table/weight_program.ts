import { IntList, RowsBuilder } from "../base/lists.ts";
import { makeLiteral, negateLiteral, type Rules } from "./table.ts";

/** Literals with positive weights. Several weight rules may share one. */
export interface WeightedSum {
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  readonly total: number;
  readonly lightest: number;
}

/** `head :- bound <= sum`. The head has no other rule. */
export interface WeightRule {
  readonly head: number;
  readonly sum: WeightedSum;
  readonly bound: number;
}

/** Rules and weight rules over atoms alone. Its first atoms are a table's nodes; the rest are auxiliary. */
export class WeightProgram {
  readonly weightRules: WeightRule[] = [];
  /** The literal of an auxiliary fact, and its negation. */
  readonly true: number;
  readonly false: number;
  readonly #isChoice = new IntList();
  readonly #heads = new RowsBuilder();
  readonly #bodies = new RowsBuilder();

  constructor(public atomCount: number) {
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
    return this.anyOf(literals.filter((literal) => literal !== this.false).map((literal) => [literal]));
  }

  and(literals: readonly number[]): number {
    return literals.includes(this.false)
      ? this.false
      : this.anyOf([literals.filter((literal) => literal !== this.true)]);
  }

  not(literal: number): number {
    return literal === this.false ? this.true : negateLiteral(literal);
  }

  atLeast(sum: WeightedSum, bound: number): number {
    if (bound <= 0 || bound > sum.total) return bound <= 0 ? this.true : this.false;
    if (bound <= sum.lightest) return this.or(sum.literals);
    if (bound > sum.total - sum.lightest) return this.and(sum.literals);
    this.weightRules.push({ head: this.atomCount, sum, bound });
    return makeLiteral(this.atomCount++);
  }
}
