/**
 * Checks that the imports of core/, cli/ and asm/ follow the architecture: they form no cycle, and they run in one
 * direction. Type-only imports, re-exports and `import()` all count.
 */
import { posix } from "node:path";
import { findCycle } from "../core/base/graph.ts";

/** The folders of core/. Each may import only itself and those before it. */
const CORE_LAYERS = [
  "base",
  "term",
  "syntax",
  "table",
  "ground",
  "kernel",
  "format",
  "solver",
  "encode",
  "confirm",
  "propagators",
  "modes",
  "parallel",
  "lint",
  "input",
  "control",
  "analysis",
  "explain",
  "database",
  "api",
  "worker",
  "tools",
];

/** The other folders that a folder of asm/ may import. K shares no code with the search, whose answers it confirms. */
const ASM_DEPENDENCIES: Record<string, string[]> = { search: [], propagators: ["search"], fixpoint: [] };

// Files are matched as `deno fmt` lays them out, with each declaration and each line of a comment on a line of its own.
const COMMENT_LINE = /^\s*(\/\/|\/\*|\*( |\/|$)).*$/gm;
const IMPORT = /^(?:import|export)\s([\w\s{},*$]*?)\bfrom "(.+?)"|(?:^import |\bimport\(\s*)"(.+?)"/gm;

interface Import {
  /** A path from the project's root, or a specifier that is not relative, such as `node:fs`. */
  readonly target: string;
  /** What stands between `import` and `from`. It is `*` where the whole module is imported. */
  readonly names: string;
}

/** Takes the text of each file by its path from the project's root, and returns a message for each violation. */
export function checkImports(files: ReadonlyMap<string, string>): string[] {
  const problems: string[] = [];
  const targets = new Map<string, string[]>();
  for (const [path, text] of files) {
    const code = text.replace(COMMENT_LINE, "");
    if (path.startsWith("core/")) {
      if (layerOf(path) < 0) problems.push(`${path} is in none of the folders that core/ may have`);
      if (/\bDeno\??\./.test(code)) problems.push(`${path} uses Deno, but core/ must run anywhere`);
    }
    const imports = importsOf(path, code);
    for (const imported of imports) {
      const reason = whyRefused(path, imported);
      if (reason) problems.push(`${path} imports ${imported.target}, but ${reason}`);
    }
    targets.set(path, imports.map(({ target }) => target).filter((target) => files.has(target)));
  }
  return [...problems, ...cyclesIn(targets).map((cycle) => `import cycle: ${[...cycle, cycle[0]].join(" → ")}`)];
}

function importsOf(path: string, code: string): Import[] {
  return [...code.matchAll(IMPORT)].map(([, names = "*", named, whole]) => {
    const specifier = named ?? whole;
    if (!specifier.startsWith(".")) return { target: specifier, names };
    // AssemblyScript leaves the extension out.
    const target = posix.join(posix.dirname(path), specifier);
    return { target: posix.extname(target) ? target : `${target}.ts`, names };
  });
}

function folderOf(path: string): string {
  return path.split("/")[1];
}

function layerOf(path: string): number {
  return CORE_LAYERS.indexOf(folderOf(path));
}

function whyRefused(path: string, { target, names }: Import): string | undefined {
  const [from, to] = [folderOf(path), folderOf(target)];
  if (path.startsWith("asm/")) {
    const isAllowed = from === to || !(to in ASM_DEPENDENCIES) || (ASM_DEPENDENCIES[from]?.includes(to) ?? true);
    return isAllowed ? undefined : `asm/${from} may not import asm/${to}`;
  }
  const isRawKernel = /^core\/kernel\/\w*wasm\.ts$/.test(target) ||
    (target.startsWith("core/kernel/") && /\bInstance\b/.test(names)) ||
    (target === "core/kernel/instance.ts" && names.includes("*"));
  if (isRawKernel && !path.startsWith("core/kernel/")) return "only core/kernel may use the raw kernel";
  if (!path.startsWith("core/")) return undefined;
  if (!target.startsWith("core/")) return "core/ may import nothing from outside itself";
  return layerOf(path) >= 0 && layerOf(target) > layerOf(path) ? `core/${to} comes after core/${from}` : undefined;
}

/** Finds cycles until none is left, by cutting one import of each. */
function cyclesIn(targets: ReadonlyMap<string, readonly string[]>): string[][] {
  const paths = [...targets.keys()];
  const edges = paths.map((path) => targets.get(path)!.map((target) => paths.indexOf(target)));
  const cycles: string[][] = [];
  for (;;) {
    const cycle = findCycle(paths.keys(), (file) => edges[file]);
    if (cycle.length === 0) return cycles;
    cycles.push(cycle.map((file) => paths[file]));
    const last = cycle.at(-1)!;
    edges[last] = edges[last].filter((file) => file !== cycle[0]);
  }
}

function* sourcesIn(folder: string): Generator<[path: string, text: string]> {
  const locate = (path: string): URL => new URL(`../${path}`, import.meta.url);
  for (const { name, isDirectory } of Deno.readDirSync(locate(folder))) {
    const path = `${folder}/${name}`;
    if (isDirectory) yield* sourcesIn(path);
    else if (name.endsWith(".ts")) yield [path, Deno.readTextFileSync(locate(path))];
  }
}

if (import.meta.main) {
  const problems = checkImports(new Map(["core", "cli", "asm"].flatMap((folder) => [...sourcesIn(folder)]).sort()));
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) Deno.exitCode = 1;
}
