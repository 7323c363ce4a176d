import { compileKernel } from "../../scripts/compile_kernel.ts";

/** The kernel that ships, and the same source with assertions and a bounds check on every array access. */
export const KERNELS = {
  release: undefined,
  checked: new WebAssembly.Module(await compileKernel("asm/extended_kernel.ts", "checked")),
};
