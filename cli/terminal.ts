/** Standard output and standard error. */
import type { Progress } from "../mod.ts";
import { codeOf, system, type Writable } from "./system/system.ts";

const FLUSH_AT = 1 << 16;
const PROGRESS_AFTER_SECONDS = 1;

const encoder = new TextEncoder();
let pending = "";
let showsProgress = false;

function write(stream: Writable, text: string): void {
  try {
    for (let bytes = encoder.encode(text); bytes.length > 0;) bytes = bytes.subarray(stream.writeSync(bytes));
  } catch (error) {
    // The reader has seen enough, as with `| head`.
    if (codeOf(error) === "EPIPE") system.exit(0);
    throw error;
  }
}

function clearProgress(): void {
  if (showsProgress) write(system.stderr, "\r\x1b[K");
  showsProgress = false;
}

/** Buffered. Every pause of a run flushes, so nothing waits longer than that. */
export function print(text: string): void {
  pending += text;
  if (pending.length >= FLUSH_AT) flush();
}

function flush(): void {
  if (pending === "") return;
  const text = pending;
  pending = "";
  clearProgress();
  write(system.stdout, text);
}

export function printError(message: string): void {
  flush();
  clearProgress();
  write(system.stderr, message + "\n");
}

export function showProgress({ phase, seconds, groundSize, conflicts, costs }: Progress): void {
  flush();
  if (seconds < PROGRESS_AFTER_SECONDS || !system.stderr.isTerminal()) return;
  const detail = { parsing: "", grounding: `, size ${groundSize}`, solving: `, ${conflicts} conflicts` }[phase];
  write(
    system.stderr,
    `\r${phase}: ${seconds.toFixed(1)} s${detail}${costs ? `, best cost ${costs.join(" ")}` : ""}\x1b[K`,
  );
  showsProgress = true;
}

export function exit(status: number): never {
  flush();
  clearProgress();
  system.exit(status);
}
