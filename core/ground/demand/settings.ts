/** What the pass is told, and what it tells. */
import type { Position } from "../../term/mod.ts";
import type { Account } from "../profile.ts";

export interface Tuning {
  /** Whether to restrict wherever that is valid, whatever the sizes. */
  readonly isEager: boolean;
  /** The steps that the plain way may take alone. If they are enough, the program stays as it is. */
  readonly plainHeadStart: number;
  /** The steps that the rewritten rules may take alone after that. */
  readonly demandHeadStart: number;
  /** The steps of a turn. After the head starts, the two ways take turns. */
  readonly turn: number;
  /** The turns that the rewritten rules get for each plain one, unless they are working on a guess. */
  readonly advantage: number;
  /** Keys are few if they are at most this share of all. An atom takes about three times as long on demand. */
  readonly fewKeys: number;
}

export const WHERE_IT_PAYS: Tuning = {
  isEager: false,
  plainHeadStart: 10_000,
  demandHeadStart: 0,
  turn: 2000,
  advantage: 10,
  fewKeys: 1 / 6,
};

export const WHEREVER_VALID: Tuning = { ...WHERE_IT_PAYS, isEager: true, plainHeadStart: 0, demandHeadStart: 200_000 };

/** What the pass has done with each rule, by the position of its clauses. */
export interface DemandReport {
  /** A restricted rule was grounded for the atoms that are asked for, and an omitted one not at all. */
  readonly treatments: Map<Position, "restricted" | "omitted">;
  /** What grounding took within the pass, helper atoms included. It adds to what the returned program takes. */
  readonly accounts: Map<Position, Account>;
  /** As `ProfiledState.methods`, for the large rules that were shortened within the pass. */
  readonly methods: Map<Position, string[]>;
}
