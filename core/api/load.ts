import { resolveLimits } from "../base/mod.ts";
import { type Program, toProgram } from "../control/compiled_program.ts";
import { isAspif, readAspif } from "../format/aspif/read.ts";
import { decodeTable } from "../format/binary.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { KernelOptions } from "../solver/setup.ts";

/**
 * Opens the bytes of `aspa compile` or of `toBytes`, or the aspif that gringo writes. Throws a `ProgramError` if they
 * are damaged or too new. Aspif is held to `limits.sourceSize` and `limits.groundSize`, and errors call it `name`.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { compile, load } from "aspa";
 *
 * const bytes = (await compile("{ a }. b :- a.")).toBytes();
 * equal(String((await load(bytes).solve({ assume: { b: true } })).answerSets[0]), "a b");
 * ```
 */
export function load<T extends TableTypes = TableTypes>(
  bytes: Uint8Array | ArrayBuffer,
  options?: Pick<KernelOptions, "kernel" | "limits"> & { readonly name?: string },
): Program<T>;
export function load(
  bytes: Uint8Array | ArrayBuffer,
  { kernel, limits, name = "<input>" }: Pick<KernelOptions, "kernel" | "limits"> & { readonly name?: string } = {},
): Program {
  const view = ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes);
  return toProgram(isAspif(view) ? readAspif(view, name, resolveLimits(limits)) : decodeTable(view), [], { kernel });
}
