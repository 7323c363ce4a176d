/// <reference lib="dom" />
/** The programs in the menu. Originals never change: the first edit makes a draft, and no draft replaces another. */
import type { Work } from "./messages.ts";

const TEXT = "aspa.text.";
const FILES = "aspa.files.";
const LAST_OPEN = "aspa.open";
/** The one draft that the first playground kept. It is still opened, as an original. */
const SINGLE_DRAFT = "aspa.draft";

/** Browsers may forbid storage or have it full, and the page works without it. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function stored(key: string): string | undefined {
  return withStorage((storage) => storage.getItem(key)) ?? undefined;
}

function store(key: string, value: string): boolean {
  return withStorage((storage) => {
    storage.setItem(key, value);
    return true;
  }) ?? false;
}

export class Shelf {
  readonly originals = new Map<string, Work>();
  readonly drafts = new Map<string, Work>();
  /** The drafts that storage has not taken whole. */
  readonly unsaved = new Set<string>();
  /** Each draft's text as this tab last saw it in storage. Another text there is another tab's. */
  readonly #seen = new Map<string, string>();
  name: string;

  constructor(examples: Readonly<Record<string, string>>, first: string) {
    for (const [name, text] of Object.entries(examples)) this.originals.set(name, { text, files: [] });
    const single = stored(SINGLE_DRAFT);
    if (single) this.originals.set("your own", { text: single, files: [] });
    for (const key of withStorage((storage) => Object.keys(storage).sort()) ?? []) {
      if (!key.startsWith(TEXT)) continue;
      const name = key.slice(TEXT.length);
      this.#seen.set(name, stored(key)!);
      this.drafts.set(name, { text: stored(key)!, files: JSON.parse(stored(FILES + name) ?? "[]") });
    }
    const last = stored(LAST_OPEN) ?? "your own";
    this.name = this.drafts.has(last) || this.originals.has(last) ? last : first;
  }

  get work(): Work {
    return this.drafts.get(this.name) ?? this.originals.get(this.name)!;
  }

  open(name: string): void {
    store(LAST_OPEN, this.name = name);
  }

  /** Opens a program from a link or a file. */
  add(name: string, work: Work): void {
    this.open(this.#freeName(name));
    this.originals.set(this.name, work);
  }

  change(change: Partial<Work>): void {
    const work = { ...this.work, ...change };
    const isNew = !this.drafts.has(this.name) || stored(TEXT + this.name) !== this.#seen.get(this.name);
    if (isNew) this.open(this.#freeName(`my ${this.name.replace(/^my | \d+$/g, "")}`));
    const { name } = this;
    this.drafts.set(name, work);
    const hasText = store(TEXT + name, work.text);
    if (hasText) this.#seen.set(name, work.text);
    const areFilesDue = isNew || change.files || this.unsaved.has(name);
    if (hasText && (!areFilesDue || store(FILES + name, JSON.stringify(work.files)))) this.unsaved.delete(name);
    else this.unsaved.add(name);
  }

  discard(): void {
    for (const prefix of [TEXT, FILES]) withStorage((storage) => storage.removeItem(prefix + this.name));
    for (const collection of [this.drafts, this.unsaved, this.#seen]) collection.delete(this.name);
    this.open([...this.drafts.keys(), ...this.originals.keys()][0]);
  }

  #freeName(wanted: string): string {
    for (let count = 1;; count++) {
      const name = count === 1 ? wanted : `${wanted} ${count}`;
      if (!this.originals.has(name) && !this.drafts.has(name) && stored(TEXT + name) === undefined) return name;
    }
  }
}
