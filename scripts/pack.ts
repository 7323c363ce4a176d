/** Writes the npm package to dist/: JavaScript, types, and the kernel as a .wasm file. It publishes nothing. */
import { kernelBytes } from "../core/kernel/instance.ts";
import config from "../deno.json" with { type: "json" };
import { projectPath, run } from "./bundle.ts";

const folder = projectPath("dist/npm");
await Deno.mkdir(folder, { recursive: true });
await Deno.remove(folder, { recursive: true });

await run(Deno.execPath(), [
  ...["run", "--allow-all", `${config.scopes["./scripts/"].typescript}/tsc`, "mod.ts", "runtime.ts", "clingo.ts"],
  ...["--outDir", folder, "--declaration", "--strict", "--rewriteRelativeImportExtensions", "--skipLibCheck"],
  ...["--target", "es2023", "--module", "esnext", "--moduleResolution", "bundler", "--lib", "es2023,dom"],
]);

const entry = (name: string) => ({ types: `./${name}.d.ts`, default: `./${name}.js` });
const manifest = {
  name: "aspa",
  version: config.version,
  description: "Answer set programming in which every aggregate, recursive or not, has a constructive meaning",
  license: config.license,
  type: "module",
  sideEffects: false,
  engines: { node: ">=20" },
  types: "./mod.d.ts",
  exports: {
    ".": entry("mod"),
    "./runtime": entry("runtime"),
    "./clingo": entry("clingo"),
    "./kernel.wasm": "./kernel.wasm",
  },
};
await Deno.writeTextFile(`${folder}/package.json`, JSON.stringify(manifest, null, 2) + "\n");
await Deno.writeFile(`${folder}/kernel.wasm`, kernelBytes());
for (const name of ["README.md", "LICENSE"]) await Deno.copyFile(projectPath(name), `${folder}/${name}`);
console.log(
  `dist/${(await run("npm", ["pack", "--silent", "--pack-destination", projectPath("dist")], folder)).trim()}`,
);
