/** In the caller's thread: one call to the worker, with the signal and the functions that have to stay behind. */
import type { RunOptions } from "../base/mod.ts";
import type { AnswerOptions } from "./copied_answer_set.ts";
import { pack, type Packed, unpack } from "./copying.ts";
import type { CallId, SentOptions } from "./messages.ts";

/** The options that matter on this side. */
export interface CallOptions extends RunOptions, AnswerOptions {
  readonly plugins?: unknown;
  readonly functions?: unknown;
}

export class Call {
  /** What one of the user's functions has thrown. The call rejects with it. */
  failure: { readonly error: unknown } | undefined;
  /** The options in force, with those that a control or a database passes on to its calls. */
  readonly settings: CallOptions;

  /** `options` is undefined for a method that takes none. `abort` tells the worker to stop the call. */
  constructor(
    readonly id: CallId,
    readonly options: CallOptions | undefined,
    defaults: CallOptions,
    readonly abort: () => void,
  ) {
    const { signal, slice, onNote } = { signal: defaults.signal, slice: defaults.slice, ...options };
    this.settings = { signal, slice, onNote, limits: { ...defaults.limits, ...options?.limits } };
  }

  /** Throws a `TypeError` for an option that cannot be sent. */
  sentOptions(): SentOptions | undefined {
    if (this.options === undefined) return undefined;
    const { signal: _, plugins, functions, ...rest } = this.options;
    if (functions !== undefined && !(functions instanceof URL)) {
      throw new TypeError("functions cannot be sent to a worker: pass the URL of a module that exports them");
    }
    const entries = Object.entries({ ...rest, slice: this.settings.slice });
    return {
      values: pack(Object.fromEntries(entries.filter(([, value]) => typeof value !== "function"))),
      callbacks: entries.filter(([, value]) => typeof value === "function").map(([name]) => name),
      isAborted: this.settings.signal?.aborted ?? false,
      usesPlugins: Boolean(plugins),
      functions: functions?.href,
    };
  }

  /** Calls the option of this name. */
  callBack(name: string, args: Packed): unknown {
    return Reflect.apply(Reflect.get(this.options!, name), this.options, unpack(args, this.settings) as unknown[]);
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.abort();
  }
}
