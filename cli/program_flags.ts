/** Reads the flags that all commands share: limits, constants and data files. */
import type { Limits, SourceText } from "../mod.ts";
import { type Arguments, UsageError } from "./arguments.ts";

/** The limits that the flags set. The time limit is left out, because stop.ts applies it to the whole command. */
export function limitsOf(args: Arguments): Partial<Limits> {
  return {
    groundSize: args.number("max-ground"),
    memory: args.number("max-memory"),
    sourceSize: args.number("max-source"),
    nesting: args.number("max-nesting"),
    subsetSumWork: args.number("max-subset-sum"),
    expansion: args.number("max-expansion"),
    work: args.number("max-work"),
  };
}

/** Turns each `--const` into an overriding `#const`, so that its term may use arithmetic and other constants. */
export function constantSources(args: Arguments): SourceText[] {
  return args.all("const").map((definition) => {
    if (!/^\s*[_']*[a-z][\w']*\s*=\s*\S/.test(definition)) {
      throw new UsageError(`--const takes NAME=TERM with a name in lower case, not "${definition}"`);
    }
    return { name: "<--const>", text: `#const ${definition}. [override]` };
  });
}

export function namedFacts(args: Arguments): { predicate?: string; path: string }[] {
  return args.all("facts").map((value) => {
    if (/^[^=]*\.(csv|tsv|json)$/i.test(value)) return { path: value };
    const [, predicate, path] = /^(-?[_']*[a-z][\w']*)=(.+)$/s.exec(value) ?? [];
    if (path === undefined) throw new UsageError(`--facts takes NAME=FILE with a name in lower case, not "${value}"`);
    return { predicate, path };
  });
}
