/**
 * Standard output and standard error. A write waits only briefly for its reader. What is left over is written at the
 * run's next pause, which lasts until the reader has caught up or the command is stopped. So output never piles up,
 * and a reader that takes nothing cannot defeat the time limit or Ctrl-C.
 */
import { visible } from "../core/term/visible.ts";
import type { Progress } from "../mod.ts";
import { Status } from "./commands.ts";
import { hasTimeLimit, isStopDue, stopError, withGivenLimit } from "./stop.ts";
import { codeOf, system, type Writable } from "./system/system.ts";

const FLUSH_AT = 1 << 16;
const PROGRESS_AFTER_SECONDS = 1;
const BRIEF_WAIT_MILLISECONDS = 50;
/** A stopped command gives up on a reader that has taken nothing for this long. */
const PATIENCE_MILLISECONDS = 750;

const encoder = new TextEncoder();
let pending = "";
let showsProgress = false;
let printsToTerminal: boolean | undefined;
/**
 * The output that has not been written yet. Both streams share one queue to keep its order, since they may be the same
 * pipe.
 */
const backlog: { readonly stream: Writable; bytes: Uint8Array }[] = [];
let lastTaken = 0;
let catchingUp: Promise<void> | undefined;

function write(stream: Writable, output: string | Uint8Array): void {
  if (backlog.length === 0) lastTaken = performance.now();
  backlog.push({ stream, bytes: typeof output === "string" ? encoder.encode(output) : output });
  if (catchingUp === undefined && !writeBacklog()) catchingUp = system.blockUntil(hasCaughtUp, giveUpOnReader);
}

/** Writes the backlog for a short time, and returns whether all of it was written. */
function writeBacklog(): boolean {
  for (const end = performance.now() + BRIEF_WAIT_MILLISECONDS; backlog.length > 0 && performance.now() < end;) {
    const [first] = backlog;
    const count = offer(first.stream, first.bytes);
    if (count > 0) lastTaken = performance.now();
    first.bytes = first.bytes.subarray(count);
    if (first.bytes.length === 0) backlog.shift();
  }
  return backlog.length === 0;
}

function offer(stream: Writable, bytes: Uint8Array): number {
  try {
    return stream.offer(bytes, BRIEF_WAIT_MILLISECONDS, hasTimeLimit());
  } catch (error) {
    // The reader has closed the pipe because it wants no more, as `| head` does.
    if (codeOf(error) === "EPIPE") system.exit(0);
    return abandon(stream, `error: cannot write the output: ${(error as Error).message}`, Status.Error);
  }
}

function hasCaughtUp(): boolean {
  if (writeBacklog()) {
    catchingUp = undefined;
    return true;
  }
  return isStopDue() && performance.now() - lastTaken >= PATIENCE_MILLISECONDS && giveUpOnReader();
}

function giveUpOnReader(): never {
  const { message } = stopError("while nothing read the output, which is therefore cut short");
  return abandon(backlog[0]?.stream ?? system.stdout, message, Status.Stopped);
}

/** Ends the process without the rest of its output, because of a stream that takes no more. */
function abandon(stream: Writable, message: string, status: Status): never {
  if (stream !== system.stderr) offer(system.stderr, encoder.encode(message + "\n"));
  system.exit(status);
}

function clearProgress(): void {
  if (showsProgress) write(system.stderr, "\r\x1b[K");
  showsProgress = false;
}

/** Adds text to the buffer of standard output. The buffer is flushed whenever the run pauses. */
export function print(text: string): void {
  pending += text;
  if (pending.length >= FLUSH_AT) flush();
}

/** Writes the buffer. Control codes are escaped only for a terminal, since a program may read a file or a pipe back. */
function flush(): void {
  if (pending === "") return;
  printsToTerminal ??= system.stdout.isTerminal();
  const text = printsToTerminal ? visible(pending) : pending;
  pending = "";
  clearProgress();
  write(system.stdout, text);
}

/** Prints a file that need not be UTF-8. */
export function printBytes(bytes: Uint8Array): void {
  if (system.stdout.isTerminal()) return print(new TextDecoder().decode(bytes));
  flush();
  if (bytes.length > 0) write(system.stdout, bytes);
}

export function printError(message: string): void {
  flush();
  clearProgress();
  write(system.stderr, visible(withGivenLimit(message)) + "\n");
}

export function showProgress(progress: Progress): void {
  flush();
  if (progress.seconds < PROGRESS_AFTER_SECONDS || !system.stderr.isTerminal()) return;
  write(system.stderr, `\r${progressText(progress)}\x1b[K`);
  showsProgress = true;
}

/** It is kept short, because a line that wraps cannot be written over. */
function progressText({ phase, seconds, groundSize, conflicts, costs, lowerBounds, gap }: Progress): string {
  const detail = { parsing: "", grounding: `size ${groundSize}`, solving: `${conflicts} conflicts` }[phase];
  return [
    `${phase}: ${seconds.toFixed(1)} s`,
    costs ? `best cost ${costs.join(" ")}` : detail,
    lowerBounds && `at least ${lowerBounds.join(" ")}`,
    gap !== undefined && `gap ${percentage(gap)}`,
  ].filter(Boolean).join(", ");
}

export function percentage(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

export async function exit(status: number): Promise<never> {
  flush();
  clearProgress();
  await catchingUp;
  return system.exit(status);
}
