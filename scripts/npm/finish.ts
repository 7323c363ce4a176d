/** Adds to the npm package what the compiler does not write. It runs under Node, compiled, in dist/npm/scripts/npm. */
import { readFileSync, writeFileSync } from "node:fs";
import { extendedKernelBytes } from "../../core/kernel/extended.ts";

/** These merge with the declarations of the DOM or of Node where a project has those, and stand in where it has not. */
const PLATFORM_TYPES = `/// <reference lib="esnext.disposable" />
interface AbortSignal {}
interface URL {}
declare namespace WebAssembly {
  interface Module {}
  interface Memory {}
}
`;

function inPackage(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}

function edit(path: string, change: (text: string) => string): void {
  writeFileSync(inPackage(path), change(readFileSync(inPackage(path), "utf8")));
}

writeFileSync(inPackage("kernel.wasm"), extendedKernelBytes());
writeFileSync(inPackage("platform.d.ts"), PLATFORM_TYPES);
for (const entry of ["mod", "runtime", "worker", "clingo"]) {
  edit(`${entry}.d.ts`, (text) => `/// <reference path="./platform.d.ts" />\n${text}`);
}
// The compiler renames what is imported, but not what a worker is started with.
edit("core/parallel/platform.js", (text) => text.replaceAll("./aspa_worker.ts", "./aspa_worker.js"));
edit("core/worker/thread.js", (text) => text.replaceAll("./aspa_host.ts", "./aspa_host.js"));
