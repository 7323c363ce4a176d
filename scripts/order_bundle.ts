/**
 * `deno task order [SECONDS]` searches for a better list of imports for core/api/bundle_order.ts, which says what the
 * list is for. It starts from the list that is there, and changes no other file. The random numbers are seeded, but how
 * far the search gets in its time depends on the machine.
 */
import { posix } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle, projectPath } from "./bundle.ts";
import { Layout } from "./order/layout.ts";
import { readModules } from "./order/modules.ts";
import { seededRandom } from "./order/moves.ts";
import { Search } from "./order/search.ts";

const ENTRY = "mod.ts";
const LIST_FILE = "core/api/bundle_order.ts";
const LIST_FOLDER = posix.dirname(LIST_FILE);
const LIST_LINE = /^import \{\} from "(.+)";\n/gm;
const DEFAULT_SECONDS = 60;
const SEED = 1;

/** Returns the listed paths, from the project's root. */
function readList(): string[] {
  const text = Deno.readTextFileSync(projectPath(LIST_FILE));
  return Array.from(text.matchAll(LIST_LINE), ([, specifier]) => posix.join(LIST_FOLDER, specifier));
}

/** Replaces the list, and keeps the comment above it. */
function writeList(paths: readonly string[]): void {
  const comment = Deno.readTextFileSync(projectPath(LIST_FILE)).replace(LIST_LINE, "");
  const lines = paths.map((path) => {
    const specifier = posix.relative(LIST_FOLDER, path);
    return `import {} from "${specifier.startsWith(".") ? "" : "./"}${specifier}";\n`;
  });
  Deno.writeTextFileSync(projectPath(LIST_FILE), comment + lines.join(""));
}

/** Runs something that needs another list in the file, and then puts the file back as it was. */
async function withList<T>(paths: readonly string[], action: () => Promise<T>): Promise<T> {
  const text = Deno.readTextFileSync(projectPath(LIST_FILE));
  const restore = () => Deno.writeTextFileSync(projectPath(LIST_FILE), text);
  const interrupt = () => {
    restore();
    Deno.exit(130);
  };
  Deno.addSignalListener("SIGINT", interrupt);
  try {
    writeList(paths);
    return await action();
  } finally {
    restore();
    Deno.removeSignalListener("SIGINT", interrupt);
  }
}

/** The gzipped size of the real bundle, as scripts/size.ts measures it. */
function sizeWith(paths: readonly string[]): Promise<number> {
  return withList(paths, async () => gzipSync(await bundle(ENTRY), { level: 9 }).length);
}

async function orderBundle(seconds: number): Promise<void> {
  // The list is left out here, since an entry whose file is gone would make the bundler fail.
  const modules = await withList([], () => readModules(ENTRY));
  const paths = modules.map(({ path }) => path);
  if (!paths.includes(LIST_FILE)) throw new Error(`${ENTRY} must import ${LIST_FILE} first`);
  const layout = new Layout(modules);
  const candidates = [...layout.eager].filter((module) => isListable(paths[module]));
  const pathsOf = (list: readonly number[]) => list.map((module) => paths[module]);

  const listed = readList();
  const start = listed.map((path) => paths.indexOf(path)).filter((module) => candidates.includes(module));
  if (start.length < listed.length) {
    writeList(pathsOf(start));
    console.log(`Dropped the entries that ${ENTRY} does not load at its start: ${listed.length - start.length}.`);
  }

  const found = new Search(modules, layout, candidates, seededRandom(SEED)).improve(start, seconds);
  const before = await sizeWith(pathsOf(start));
  const after = await sizeWith(pathsOf(found));
  if (after < before) {
    writeList(pathsOf(found));
    console.log(`${ENTRY} went from ${before} to ${after} bytes, with a list of ${found.length} modules.`);
  } else {
    console.log(`${ENTRY} stays at ${before} bytes, since the search found no better list.`);
  }
}

/** The list obeys scripts/check_imports.ts, so it has nothing from outside core/, and not the raw kernel. */
function isListable(path: string): boolean {
  return path.startsWith("core/") && path !== LIST_FILE && !path.endsWith("wasm.ts");
}

const seconds = Number(Deno.args[0] ?? DEFAULT_SECONDS);
if (Deno.args.length <= 1 && Number.isFinite(seconds) && seconds > 0) {
  await orderBundle(seconds);
} else {
  console.error("usage: deno task order [SECONDS]");
  Deno.exitCode = 2;
}
