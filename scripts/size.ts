/** Reports what each entry point weighs bundled, minified and gzipped, and fails if one is over its allowance. */
import { gzipSync } from "node:zlib";
import { bundle } from "./bundle.ts";

const ALLOWANCES = { "scripts/only_solve.ts": 93_000, "mod.ts": 130_000, "runtime.ts": 60_000 };

for (const [entry, allowance] of Object.entries(ALLOWANCES)) {
  const { length } = gzipSync(await bundle(entry), { level: 9 });
  console.log(`${entry}: ${(length / 1000).toFixed(1)} KB of ${allowance / 1000} KB, kernel included`);
  if (length > allowance) Deno.exitCode = 1;
}
