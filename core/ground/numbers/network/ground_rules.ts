/** Reads the rules that have been grounded so far, for the analyses that look at more than one rule. */
import { append } from "../../../base/mod.ts";
import type { TermId } from "../../../term/mod.ts";
import type { Aggregator } from "../../aggregate/aggregator.ts";
import { NONE } from "../../aggregate/tuple_store.ts";
import { type GroundState, RULE_BODY_SIZE, RULE_FIELDS, RULE_HEAD_SIZE } from "../../state.ts";

export interface GroundRule {
  readonly heads: readonly TermId[];
  readonly body: readonly number[];
  readonly isChoice: boolean;
}

export class GroundRules {
  readonly state: GroundState;
  /** The aggregator behind each functor that names an aggregate's atoms. The scheduler fills it. */
  readonly aggregators: Map<number, Aggregator> = new Map();
  readonly #constraints: GroundRule[] = [];
  readonly #byHead = new Map<TermId, GroundRule[]>();
  #offset = 0;

  constructor(state: GroundState) {
    this.state = state;
  }

  /** The list only grows. */
  get constraints(): readonly GroundRule[] {
    this.#catchUp();
    return this.#constraints;
  }

  rulesOf(atom: TermId): readonly GroundRule[] {
    this.#catchUp();
    return this.#byHead.get(atom) ?? [];
  }

  aggregatorOf(atom: TermId): Aggregator | undefined {
    return this.aggregators.get(this.state.terms.functorOf(atom));
  }

  /** The conditions of a stored tuple, each of which is a conjunction. */
  conditionsOf(tuple: number): number[][] {
    const { tuples, tuples: { conditions: { items } } } = this.state;
    const conditions: number[][] = [];
    for (let at = tuples.lastCondition(tuple); at !== NONE; at = items[at]) {
      conditions.push(Array.from(items.subarray(at + 2, at + 2 + items[at + 1])));
    }
    return conditions;
  }

  #catchUp(): void {
    const { items, length } = this.state.rules;
    while (this.#offset < length) {
      const [record, headSize] = [this.#offset, items[this.#offset + RULE_HEAD_SIZE]];
      const bodyStart = record + RULE_FIELDS + Math.abs(headSize);
      this.#offset = bodyStart + items[record + RULE_BODY_SIZE];
      const heads = Array.from(items.subarray(record + RULE_FIELDS, bodyStart));
      const rule = { heads, body: Array.from(items.subarray(bodyStart, this.#offset)), isChoice: headSize < 0 };
      if (heads.length === 0) this.#constraints.push(rule);
      for (const head of heads) append(this.#byHead, head, rule);
    }
  }
}
