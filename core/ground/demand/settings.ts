/** The figures by which the pass decides. */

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
