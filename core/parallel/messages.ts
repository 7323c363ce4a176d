/** What threads say to each other. The lead is thread 0, and helpers speak to it alone. */
import type { Bitset, Limits } from "../base/mod.ts";
import type { Literal } from "../kernel/literals.ts";
import type { Question, Shard } from "../modes/question.ts";
import type { Parcel } from "./parcel.ts";

/** All that a helper needs to start the same solver as the lead has. */
export interface Briefing {
  readonly kind: "briefing";
  readonly thread: number;
  readonly threads: number;
  readonly parcel: Parcel;
  readonly question: Question;
  readonly units: readonly Literal[];
  readonly shard: Shard | undefined;
  readonly limits: Limits;
  readonly kernel: WebAssembly.Module | undefined;
  /** Whether the lead has the plug-ins. The kernel is then the extended one. */
  readonly isAssisted: boolean;
  readonly log: SharedArrayBuffer | undefined;
}

export interface Solution {
  readonly kind: "solution";
  /** As an `Optimizer` has them; none if nothing is optimised. */
  readonly costs: readonly number[];
  readonly model: Bitset;
  /** The value of each variable, near which other threads then look. */
  readonly phases: Uint8Array;
}

/** A part of an enumeration: the solutions that satisfy these too. */
export interface Job {
  readonly kind: "job";
  readonly units: readonly Literal[];
  readonly clauses: readonly (readonly Literal[])[];
}

export type Message =
  | Briefing
  | Solution
  | Job
  | { readonly kind: "ready" }
  | { readonly kind: "failed"; readonly reason: string }
  /** Clauses and costs, where there is no shared log to carry them. */
  | { readonly kind: "packet"; readonly words: Int32Array }
  /** No solution costs less; without costs, there is none. */
  | { readonly kind: "proven"; readonly costs: readonly number[] | undefined }
  /** Asks for a job, made of the other sides of up to this many decisions. */
  | { readonly kind: "split"; readonly levels: number }
  /** The models stand one after another, and are left out if they are only counted. */
  | { readonly kind: "answers"; readonly count: number; readonly models: Uint8Array }
  | { readonly kind: "taken" }
  | { readonly kind: "idle" };

export interface Letter {
  readonly from: number;
  readonly message: Message;
}

export const LEAD = 0;
