/** Input that is ground already: aspif, or a file of `aspa compile`. */
import { isAspif } from "../core/format/aspif/read.ts";
import { READ_TABLES } from "../core/input/facts.ts";
import { load, type Program, type SourceText } from "../runtime.ts";
import { UsageError } from "./arguments.ts";
import type { Invocation } from "./invocation.ts";

export function isAspifSource({ text }: SourceText): boolean {
  return typeof text !== "string" && isAspif(text);
}

/**
 * Whether a source starts like aspif or like a compiled file. No program can start in either way: a compiled file has
 * "ASPA" and then a 32-bit version, whose last byte is zero.
 */
function isGround({ text }: SourceText): boolean {
  if (typeof text === "string") return false;
  return isAspif(text) || /^ASPA.{3}\0/s.test(String.fromCharCode(...text.subarray(0, 8)));
}

/** Loads the input if it is already ground. Returns `undefined` if it is the text of a program. */
export function loadGround({ args, sources, options }: Invocation): Program | undefined {
  const source = sources.find(isGround);
  if (source === undefined) {
    if (args.text("mode")?.toLowerCase() === "clasp") {
      throw new UsageError("--mode=clasp takes aspif, which this is not");
    }
    return undefined;
  }
  const misfit = ["const", "semantics", "herbrand", "functions", "show-preds", "minimize-variable"].find((flag) =>
    args.has(flag)
  );
  if (misfit) throw new UsageError(`${source.name} is ground already, so --${misfit} comes too late`);
  if (sources.length > 1 || options.tables?.length || options[READ_TABLES]) {
    throw new UsageError(`${source.name} is ground already, so no other file can be added to it`);
  }
  return load(source.text as Uint8Array, { limits: options.limits, name: source.name });
}
