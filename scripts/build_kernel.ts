/**
 * Builds the plain kernel and the extended one into core/kernel/, with the types of their exports. With `--check` it
 * fails if those files are not what it would write. The bytes are committed as modules because an import by URL has no
 * build step and no file to read.
 */
import { bytesToText } from "../core/kernel/text.ts";
import { projectPath } from "./bundle.ts";
import { compileKernel } from "./compile_kernel.ts";
import { describeKernel } from "./kernel_interface.ts";

const BUILDS = [
  ["asm/kernel.ts", "core/kernel/wasm.ts", { TABLE_FIELDS: "Table", LOOP_GRAPH_FIELDS: "LoopGraph" }],
  ["asm/extended_kernel.ts", "core/kernel/extended_wasm.ts", { LINEAR_PROGRAM_FIELDS: "LinearProgram" }],
] as const;

for (const [entry, target, records] of BUILDS) {
  const bytes = await compileKernel(entry, "release");
  const module = `// Generated from asm/ by \`deno task build\`. Do not edit.
${describeKernel(bytes, records)}export const KERNEL_TEXT: string =
  ${JSON.stringify(bytesToText(bytes))};
`;
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(projectPath(target), module);
  else if (await Deno.readTextFile(projectPath(target)) !== module) {
    console.error(`${target} is not built from asm/: run \`deno task build\``);
    Deno.exit(1);
  }
  console.log(`${entry}: ${bytes.length} bytes`);
}
