import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const FLAGS = {
  release: ["-O3", "--converge", "--noAssert"],
  /** Keeps assertions, and with them a bounds check on every array access. */
  checked: ["-O1", "--debug"],
};

export async function compileKernel(variant: keyof typeof FLAGS): Promise<Uint8Array<ArrayBuffer>> {
  const root = fileURLToPath(new URL("..", import.meta.url));
  const common = [
    "asm/kernel.ts",
    "--baseDir",
    root,
    "--outFile",
    "kernel.wasm",
    "--runtime",
    "stub",
    "--use",
    "abort=",
  ];
  let bytes = new Uint8Array();
  const { error, stderr } = await asc.main([...common, ...FLAGS[variant]], {
    writeFile: (name: string, contents: Uint8Array | string) => {
      if (name.endsWith(".wasm") && typeof contents !== "string") bytes = Uint8Array.from(contents);
    },
  });
  if (error || /WARNING/.test(String(stderr))) throw new Error(`asc failed:\n${stderr}`);
  return bytes;
}
