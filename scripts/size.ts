/**
 * Reports what each entry point weighs minified and gzipped. What a bundle loads at its start must be within the
 * allowance. As one file it also has the parts that are otherwise loaded on demand.
 */
import { gzipSync } from "node:zlib";
import { rolldown } from "rolldown";
import { bundle, projectPath } from "./bundle.ts";

const ALLOWANCES = { "scripts/only_solve.ts": 110_000, "mod.ts": 230_000, "runtime.ts": 85_000 };

/** This is only reported. */
const WITH_PLUGINS = "scripts/with_plugins.ts";

/** These must be within their allowance even as one file. */
const COUNTED_WHOLE = ["mod.ts"];

const sizeOf = (code: string) => gzipSync(code, { level: 9 }).length;
const inKB = (bytes: number) => `${(bytes / 1000).toFixed(1)} KB`;

/** The entry's chunk and all that it imports statically. As in an application, other chunks may import from it. */
async function sizeAtStart(entry: string): Promise<number> {
  const build = await rolldown({ input: projectPath(entry), preserveEntrySignatures: "allow-extension" });
  const { output } = await build.generate({ minify: true });
  const chunks = new Map(output.filter((chunk) => chunk.type === "chunk").map((chunk) => [chunk.fileName, chunk]));
  const loaded = new Set([output[0]]);
  for (const { imports } of loaded) for (const name of imports) loaded.add(chunks.get(name)!);
  return [...loaded].reduce((sum, { code }) => sum + sizeOf(code), 0);
}

for (const [entry, allowance] of Object.entries(ALLOWANCES)) {
  const [size, whole] = [await sizeAtStart(entry), sizeOf(await bundle(entry))];
  console.log(
    `${entry}: ${inKB(size)} at the start, kernel included; ${inKB(whole)} as one file; ${inKB(allowance)} allowed`,
  );
  if ((COUNTED_WHOLE.includes(entry) ? whole : size) > allowance) Deno.exitCode = 1;
}
console.log(`${WITH_PLUGINS}: ${inKB(sizeOf(await bundle(WITH_PLUGINS)))} as one file`);
