/** The time limit and Ctrl-C. They cover the whole command, so also the reading of input and the writing of output. */
import { diagnostic, LimitError } from "../core/base/errors.ts";
import { limitError, resolveLimits } from "../core/base/limits.ts";
import { Status } from "./commands.ts";
import { system } from "./system/system.ts";

/** A launcher may pass on the terminal's signal, so that one keystroke arrives twice within this time. */
const ECHO_MILLISECONDS = 500;
/** The longest delay that `setTimeout` accepts without overflowing. */
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

const controller = new AbortController();
let limitSeconds = Infinity;
let deadline = Infinity;

export const interruptSignal: AbortSignal = controller.signal;

/** The first interrupt stops the run and keeps its results; a second one ends the process at once. */
export function watchForStop(seconds = Infinity): void {
  limitSeconds = seconds;
  deadline = performance.now() + 1000 * seconds;
  let firstInterrupt: number | undefined;
  system.onInterrupt(() => {
    firstInterrupt ??= performance.now();
    if (performance.now() - firstInterrupt > ECHO_MILLISECONDS) system.exit(Status.Stopped);
    controller.abort();
  });
}

export function hasTimeLimit(): boolean {
  return deadline < Infinity;
}

/**
 * The seconds that remain of the time limit. Each call of the module starts its own clock, so it is given this as its
 * limit.
 */
export function secondsLeft(): number | undefined {
  return hasTimeLimit() ? Math.max(0, Math.ceil(deadline - performance.now())) / 1000 : undefined;
}

/**
 * Rewrites a message to name the value of `--time-limit`. The module names the seconds that were left when it was
 * called, which would mean nothing to the user.
 */
export function withGivenLimit(message: string): string {
  return hasTimeLimit()
    ? message.replace(/(?<=error: the time limit of )\S+(?= s was reached)/, `${limitSeconds}`)
    : message;
}

export function isStopDue(): boolean {
  return interruptSignal.aborted || performance.now() >= deadline;
}

/** `activity` completes the sentence, as in "while reading a.lp". */
export function stopError(activity: string): LimitError {
  return interruptSignal.aborted
    ? new LimitError("signal", [diagnostic("error", `interrupted ${activity}`)])
    : limitError("seconds", resolveLimits({ seconds: limitSeconds }), activity);
}

/**
 * Waits for something that may never come, such as input, and throws a `LimitError` if the command is stopped first.
 */
export function unlessStopped<T>(awaited: Promise<T>, activity: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(stopError(activity));
    const delay = Math.max(0, deadline - performance.now());
    const timer = delay <= LONGEST_TIMER_MILLISECONDS ? setTimeout(stop, delay) : undefined;
    if (interruptSignal.aborted) stop();
    interruptSignal.addEventListener("abort", stop);
    awaited.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      interruptSignal.removeEventListener("abort", stop);
    });
  });
}
