/**
 * Writes the kernel's interface as TypeScript, from its source: the functions that it exports, and the order of the
 * fields in the records that the host fills. So the type checker finds any place where the two sides disagree.
 */
import { readdirSync, readFileSync } from "node:fs";
import { projectPath } from "./bundle.ts";

/** `classes` has the name of each record's class under that of the constant for its fields. */
export function describeKernel(bytes: Uint8Array<ArrayBuffer>, classes: Readonly<Record<string, string>>): string {
  const source = readdirSync(projectPath("asm"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(projectPath(`asm/${name}`), "utf8"))
    .join("\n");
  const namesIn = (list: string) => [...list.matchAll(/(\w+): /g)].map(([, name]) => name);
  const functions = WebAssembly.Module.exports(new WebAssembly.Module(bytes))
    .filter(({ kind }) => kind === "function")
    .map(({ name }) => {
      const [, parameters, result] = source.match(new RegExp(`^export function ${name}\\(([^)]*)\\): (\\w+)`, "m"))!;
      const typed = namesIn(parameters).map((parameter) => `${parameter}: number`);
      return `  ${name}(${typed.join(", ")}): ${result === "void" ? "void" : "number"};\n`;
    });
  const records = Object.entries(classes).map(([constant, name]) => {
    const fields = source.match(new RegExp(`^export class ${name} \\{([^}]*)`, "m"))![1].replace(/\/\*.*/g, "");
    return `export const ${constant} = ${JSON.stringify(namesIn(fields))} as const;\n`;
  });
  return `export interface KernelExports {\n  readonly memory: WebAssembly.Memory;\n${functions.join("")}}\n${
    records.join("")
  }`;
}
