/** What the caller and the host say to each other. The host is the code that runs in the worker. */
import type { Packed } from "./copying.ts";

/** The caller numbers its calls. An object in the worker goes by the number of the call that made it. */
export type CallId = number;

/** The options of a call. Those that cannot be copied are only described. */
export interface SentOptions {
  readonly values: Packed;
  /** The names of the options that are functions. */
  readonly callbacks: readonly string[];
  readonly isAborted: boolean;
  readonly usesPlugins: boolean;
  /** The URL of the module that exports the `@` functions. */
  readonly functions?: string;
}

export interface CallRequest {
  readonly kind: "call";
  readonly id: CallId;
  /** The object to call. Without one, `method` names a function of mod.ts. */
  readonly target?: CallId;
  readonly method: string;
  readonly args: Packed;
  /** They follow the other arguments, if the method takes any. */
  readonly options?: SentOptions;
  /** Whether the call gives a value to send, an object to keep, or a loop whose first step is to be sent. */
  readonly gives: "value" | "object" | "loop";
}

export interface Outcome {
  readonly hasFailed: boolean;
  /** The value, or what was thrown. */
  readonly value: Packed;
}

export type Request =
  | CallRequest
  | { readonly kind: "next" | "return" | "abort" | "close"; readonly id: CallId }
  | { readonly kind: "answer"; readonly question: number; readonly outcome: Outcome };

export type Reply =
  /** It ends a call or one step of a loop. It has the notes of the object if those have changed. */
  | { readonly kind: "result"; readonly id: CallId; readonly outcome: Outcome; readonly notes?: Packed }
  /** With a question, the host waits for an answer. Without a name, that only shows that the caller has caught up. */
  | {
    readonly kind: "callback";
    readonly id: CallId;
    readonly name?: string;
    readonly args: Packed;
    readonly question?: number;
  };
