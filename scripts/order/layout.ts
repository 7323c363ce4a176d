/** Predicts the order in which `deno bundle` writes the modules, if the entry begins with a given list of imports. */
import type { Module } from "./modules.ts";

const ENTRY = 0;

export class Layout {
  /** The modules that the entry loads at its start. Only these may be listed, or the list would load more. */
  readonly eager: ReadonlySet<number>;
  /** The bundler wraps each module that an `import()` reaches in a function, and writes those before the others. */
  readonly wrapped: ReadonlySet<number>;
  readonly #targets: readonly (readonly number[])[];
  readonly #reached: readonly ReadonlySet<number>[];

  /** The modules must have been read while the list was empty. */
  constructor(modules: readonly Module[]) {
    const imports = modules.map(({ imports }) => imports);
    this.#targets = modules.map(({ imports, lazyImports }) => [...imports, ...lazyImports]);
    this.#reached = modules.map((_, module) => reachable([module], this.#targets));
    this.eager = reachable([ENTRY], imports);
    const lazy = modules.flatMap(({ lazyImports }) => lazyImports);
    this.wrapped = reachable(lazy, this.#targets);
  }

  /** Returns the wrapped modules and the others. In both parts, a module comes after all that it imports. */
  partsFor(list: readonly number[]): [wrapped: number[], plain: number[]] {
    const wrapped: number[] = [];
    const plain: number[] = [];
    const isSeen = new Uint8Array(this.#targets.length);
    const visit = (module: number): void => {
      isSeen[module] = 1;
      for (const target of this.#targets[module]) if (!isSeen[target]) visit(target);
      (this.wrapped.has(module) ? wrapped : plain).push(module);
    };
    for (const module of list) if (!isSeen[module]) visit(module);
    visit(ENTRY);
    return [wrapped, plain];
  }

  /** The place of the first entry that brings the module into the bundle, or the list's length if none does. */
  placeOf(module: number, list: readonly number[]): number {
    const place = list.findIndex((entry) => this.#reached[entry].has(module));
    return place < 0 ? list.length : place;
  }
}

function reachable(roots: readonly number[], targets: readonly (readonly number[])[]): Set<number> {
  const reached = new Set(roots);
  for (const module of reached) for (const target of targets[module]) reached.add(target);
  return reached;
}
