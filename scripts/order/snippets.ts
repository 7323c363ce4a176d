/** Finds the short pieces of code that several modules have in common. */
import { Buffer } from "node:buffer";
import type { Module } from "./modules.ts";

/** A snippet is a run of this many bytes. */
const SNIPPET_LENGTH = 4;
/** A snippet that more modules have is nearly always within reach, whatever their order. */
const MOST_SHARERS = 40;

/** A module that has a snippet, with the offsets at which it has it first and last. */
interface Sharer {
  readonly module: number;
  readonly first: number;
  last: number;
}

/** Snippets that exactly the same modules have. They count as so many copies of the first of them. */
export interface SnippetGroup {
  readonly sharers: readonly Sharer[];
  count: number;
}

export function groupSnippets(modules: readonly Module[]): SnippetGroup[] {
  const groups = new Map<string, SnippetGroup>();
  for (const sharers of findSharers(modules)) {
    if (sharers.length < 2 || sharers.length > MOST_SHARERS) continue;
    const key = sharers.map(({ module }) => module).join();
    if (!groups.has(key)) groups.set(key, { sharers, count: 0 });
    groups.get(key)!.count++;
  }
  return [...groups.values()];
}

/** Lists, for each snippet, the modules that have it. */
function findSharers(modules: readonly Module[]): Iterable<Sharer[]> {
  const sharersOf = new Map<string, Sharer[]>();
  modules.forEach(({ code }, module) => {
    const text = Buffer.from(code).toString("latin1");
    for (let offset = 0; offset + SNIPPET_LENGTH <= text.length; offset++) {
      const snippet = text.slice(offset, offset + SNIPPET_LENGTH);
      if (!sharersOf.has(snippet)) sharersOf.set(snippet, []);
      const sharers = sharersOf.get(snippet)!;
      const latest = sharers.at(-1);
      if (latest?.module === module) latest.last = offset;
      else sharers.push({ module, first: offset, last: offset });
    }
  });
  return sharersOf.values();
}
