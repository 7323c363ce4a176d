import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { projectPath } from "./bundle.ts";

const FLAGS = {
  /** Shrinking saves a seventh of the bytes and costs no speed, since the engine inlines by itself. */
  release: ["-O3", "--shrinkLevel", "1", "--converge", "--noAssert"],
  /** Keeps assertions, and with them a bounds check on every array access. */
  checked: ["-O1", "--debug"],
};

/**
 * Exports `reset`, which returns an instance with zeroed memory to its first state. It is generated, because a
 * hand-written one that missed a global would carry one solver's state into the next.
 */
function addReset(module: binaryen.Module): void {
  const globals = Array.from(
    { length: module.getNumGlobals() },
    (_, i) => binaryen.getGlobalInfo(module.getGlobalByIndex(i)),
  );
  const body = globals.filter(({ mutable }) => mutable).map(({ name, init }) =>
    module.global.set(name, module.copyExpression(init))
  );
  module.addFunction(
    "reset",
    binaryen.none,
    binaryen.none,
    [],
    module.block(null, [...body, module.call("~start", [], binaryen.none)]),
  );
  module.addFunctionExport("reset", "reset");
}

export async function compileKernel(variant: keyof typeof FLAGS): Promise<Uint8Array<ArrayBuffer>> {
  const common = [
    "asm/kernel.ts",
    "--baseDir",
    projectPath(""),
    "--outFile",
    "kernel.wasm",
    "--runtime",
    "stub",
    "--use",
    "abort=",
  ];
  let bytes = new Uint8Array();
  const { error, stderr } = await asc.main([...common, ...FLAGS[variant]], {
    transforms: [{ afterCompile: addReset }] as never,
    writeFile: (name: string, contents: Uint8Array | string) => {
      if (name.endsWith(".wasm") && typeof contents !== "string") bytes = Uint8Array.from(contents);
    },
  });
  if (error || /WARNING/.test(String(stderr))) throw new Error(`asc failed: ${error?.message}\n${stderr}`);
  return bytes;
}
