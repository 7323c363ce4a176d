/** Lines of text that are cut to fit a screen, unless all is asked for. */

const WIDTH = 100;

export class Page {
  readonly #isFull: boolean;
  readonly lines: string[] = [];
  /** Whether anything has been left out. */
  isAbridged = false;

  constructor(isFull: boolean) {
    this.#isFull = isFull;
  }

  /** As many items as fit on a line, but at least one. */
  list(items: readonly string[], width = WIDTH, separator = ", "): string {
    let count = 0;
    for (let length = 0; count < items.length; count++) {
      length += items[count].length + separator.length;
      if (length > width && count > 0 && count + 1 < items.length && !this.#isFull) break;
    }
    this.isAbridged ||= count < items.length;
    return items.slice(0, count).join(separator) + (count < items.length ? ` and ${items.length - count} more` : "");
  }

  /** A heading over at most `most` entries, of which `fromEnd` are the last ones. An entry may be several lines. */
  section<T>(heading: string, entries: readonly T[], most: number, write: (entry: T) => string[], fromEnd = 0): void {
    if (entries.length === 0) return;
    const omitted = this.#isFull || entries.length <= most + 1 ? 0 : entries.length - most;
    const cut = omitted > 0 ? most - fromEnd : entries.length;
    this.isAbridged ||= omitted > 0;
    const body = [
      ...entries.slice(0, cut).flatMap(write),
      ...omitted > 0 ? [`… ${omitted} more`] : [],
      ...entries.slice(cut + omitted).flatMap(write),
    ];
    this.lines.push(heading);
    for (const line of body) this.lines.push("  " + line);
  }
}
