/** Checks of options that several of the exported functions share. */

/** The names of the options of all functions together, since callers often pass one object to several of them. */
export const OPTION_NAMES: readonly string[] = [
  "limits signal onProgress kernel plugins semantics numbers constants facts tables functions include herbrand onNote",
  "models optMode bound gap best enumMode prefer sample signDef randFreq project assume seed keep onAnswerSet onStep",
  "atom candidate blame repairs thorough minimal method format name shard threads slice constraints",
].join(" ").split(" ");

export function unknownOptions(options: object): string[] {
  return Object.entries(options).filter(([name, value]) => value !== undefined && !OPTION_NAMES.includes(name))
    .map(([name]) => name);
}

/** Throws unless an option is absent or one of its values. */
export function requireOneOf(name: string, value: unknown, allowed: readonly string[]): void {
  if (value === undefined || allowed.includes(value as string)) return;
  throw new TypeError(`${name} must be one of ${allowed.join(", ")}, but is ${String(value)}`);
}
