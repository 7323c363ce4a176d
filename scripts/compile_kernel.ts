import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { projectPath } from "./bundle.ts";

const FLAGS = {
  /**
   * Shrinking saves a seventh of the bytes and costs no speed, since the engine inlines by itself. Functions with like
   * names have like code, which compresses better when it stands together.
   */
  release: ["-O3", "--shrinkLevel", "1", "--converge", "--noAssert", "--runPasses", "reorder-functions-by-name"],
  /** Keeps assertions, and with them a bounds check on every array access. */
  checked: ["-O1", "--debug"],
};

/**
 * Exports the globals that change, which with the memory are all of an instance's state. This is generated, because a
 * hand-written list that missed one would carry one solver's state into the next. A global that is set only
 * while the instance starts is no part of that.
 */
function exportGlobals(module: binaryen.Module): void {
  const code = module.emitText().split("\n (func $").filter((text) => !text.startsWith("start:")).join();
  const changed = new Set(Array.from(code.matchAll(/\(global\.set \$"?([^\s"]+)/g), ([, name]) => name));
  let count = 0;
  for (let i = 0; i < module.getNumGlobals(); i++) {
    const { name } = binaryen.getGlobalInfo(module.getGlobalByIndex(i));
    if (changed.has(name)) module.addGlobalExport(name, String.fromCharCode(count++));
  }
}

export async function compileKernel(entry: string, variant: keyof typeof FLAGS): Promise<Uint8Array<ArrayBuffer>> {
  const common = [
    entry,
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
    transforms: [{ afterCompile: exportGlobals }] as never,
    writeFile: (name: string, contents: Uint8Array | string) => {
      if (name.endsWith(".wasm") && typeof contents !== "string") bytes = Uint8Array.from(contents);
    },
  });
  if (error || /WARNING/.test(String(stderr))) throw new Error(`asc failed: ${error?.message}\n${stderr}`);
  return bytes;
}
