/** Writes the npm package to dist/. npm builds it through `prepare` in package.json. It publishes nothing. */
import { projectPath, run } from "./bundle.ts";

const folder = projectPath("dist/npm");
await Deno.mkdir(folder, { recursive: true });
await Deno.remove(folder, { recursive: true });
console.log(`dist/${(await run("npm", ["pack", "--silent", "--pack-destination", "dist"])).trim()}`);
