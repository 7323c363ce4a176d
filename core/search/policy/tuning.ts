/** What differs between the searches of several threads. */
export interface Tuning {
  /** How many times as long a stable stretch is as a focused one. Not under assumptions, which ask for proofs. */
  readonly stableShare: number;
  /** Multiplies the share of the work that cores get. */
  readonly coreBias: number;
}

export const DEFAULT_TUNING: Tuning = { stableShare: 4, coreBias: 1 };
