/** Reads which modules a bundle has, what each of them imports, and what code each contributes. */
import { join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { projectPath, run } from "../bundle.ts";

/** Modules refer to each other by their index in the list that `readModules` returns. The entry is the first. */
export interface Module {
  /** The path from the project's root. */
  readonly path: string;
  /** The modules that it loads at its start, in the order of its imports. */
  readonly imports: readonly number[];
  /** The modules that it loads on demand, with `import()`. */
  readonly lazyImports: readonly number[];
  /** Its part of the minified bundle. */
  readonly code: Uint8Array;
}

/** The part of the output of `deno info` that is used here. A dependency without `code` is only for types. */
interface Dependency {
  readonly code?: { readonly specifier: string; readonly span: { readonly start: { readonly line: number } } };
  readonly isDynamic?: boolean;
}

interface Info {
  readonly modules: readonly { readonly specifier: string; readonly dependencies?: readonly Dependency[] }[];
}

interface SourceMap {
  readonly sources: readonly string[];
  readonly mappings: string;
}

export async function readModules(entry: string): Promise<Module[]> {
  const [dependencies, codes] = await Promise.all([readDependencies(entry), readCodes(entry)]);
  const paths = [entry];
  const indexOf = (path: string) => paths.includes(path) ? paths.indexOf(path) : paths.push(path) - 1;
  const modules: Module[] = [];
  // The list of paths grows while this goes through it.
  for (const path of paths) {
    const targets = (isLazy: boolean) =>
      dependencies.get(path)!
        .flatMap(({ code, isDynamic = false }) => code && isDynamic === isLazy ? [code] : [])
        .sort((first, second) => first.span.start.line - second.span.start.line)
        .map(({ specifier }) => indexOf(fromRoot(fileURLToPath(specifier))));
    const code = new TextEncoder().encode(codes.get(path));
    modules.push({ path, imports: targets(false), lazyImports: targets(true), code });
  }
  return modules;
}

function fromRoot(path: string): string {
  return relative(projectPath(""), path).replaceAll(sep, "/");
}

async function readDependencies(entry: string): Promise<Map<string, readonly Dependency[]>> {
  const { modules }: Info = JSON.parse(await run(Deno.execPath(), ["info", "--json", entry]));
  return new Map(modules.map(({ specifier, dependencies = [] }) => [fromRoot(fileURLToPath(specifier)), dependencies]));
}

/** Bundles the entry, and cuts the bundle into the code of each file by its source map. */
async function readCodes(entry: string): Promise<Map<string, string>> {
  const folder = await Deno.realPath(await Deno.makeTempDir());
  try {
    const output = join(folder, "bundle.js");
    const flags = ["--quiet", "--minify", "--platform=browser", "--sourcemap=external", `--output=${output}`];
    await run(Deno.execPath(), ["bundle", ...flags, entry]);
    const text = await Deno.readTextFile(output);
    const { sources, mappings }: SourceMap = JSON.parse(await Deno.readTextFile(`${output}.map`));
    const stretches = [...stretchesOf(text, mappings)];
    const codes = new Map<string, string>();
    stretches.forEach(({ start, source }, i) => {
      const path = fromRoot(resolve(folder, sources[source]));
      codes.set(path, (codes.get(path) ?? "") + text.slice(start, stretches[i + 1]?.start));
    });
    return codes;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Finds each place in the text at which the code of another source file starts. */
function* stretchesOf(text: string, mappings: string): Generator<{ start: number; source: number }> {
  const lines = text.split("\n");
  let lineStart = 0;
  let source = 0;
  let isFirst = true;
  for (const [line, segments] of mappings.split(";").entries()) {
    let column = 0;
    for (const segment of segments.split(",")) {
      // A segment says how far the column and the index of the source file have moved since the segment before it.
      const [columnChange = 0, sourceChange] = decodeSegment(segment);
      column += columnChange;
      if (sourceChange === undefined || (sourceChange === 0 && !isFirst)) continue;
      isFirst = false;
      source += sourceChange;
      yield { start: lineStart + column, source };
    }
    lineStart += (lines[line]?.length ?? 0) + 1;
  }
}

const BASE_64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Each digit holds five bits of a number, and a sixth that says whether more follow. The lowest bit is the sign. */
function decodeSegment(segment: string): number[] {
  const numbers: number[] = [];
  let bits = 0;
  let shift = 0;
  for (const character of segment) {
    const digit = BASE_64.indexOf(character);
    bits |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(bits & 1 ? -(bits >> 1) : bits >> 1);
    bits = shift = 0;
  }
  return numbers;
}
