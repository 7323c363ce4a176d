/** Lists of atoms that fit a screen. */

const WIDTH = 116;

/** Breaks a list into indented lines. After `mostLines` it only says how many items are left, so they need no text. */
export function listing<T>(items: readonly T[], textOf: (item: T) => string, mostLines: number): string[] {
  const lines: string[] = [];
  for (const [index, item] of items.entries()) {
    const text = textOf(item);
    if (lines.length > 0 && lines.at(-1)!.length + 1 + text.length <= WIDTH) lines[lines.length - 1] += ` ${text}`;
    else if (lines.length < mostLines) lines.push(`  ${text}`);
    else return [...lines, `  … ${items.length - index} more, which --thorough shows`];
  }
  return lines;
}
