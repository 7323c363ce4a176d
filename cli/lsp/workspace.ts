/** The documents that the server knows: those that the editor has open, and behind them the files on disk. */
import { decodeBytes } from "../../core/syntax/decode.ts";
import { Document } from "../../core/tools/language/document.ts";
import { readSource } from "../files.ts";
import { LONGEST_FILE } from "../invocation.ts";
import { type FileStatus, system } from "../system/system.ts";
import { folderOf, isPath, nameOf, pathIn, uriOf } from "./uris.ts";

/** The search for programs ends after this many folders, in case the editor was started in a home folder. */
const MOST_FOLDERS = 2000;
/** A larger file is taken for data. It is read if a program includes it, but not to find out what it includes. */
const LARGEST_SEARCHED = 1 << 20;

function statusOf(path: string): FileStatus | undefined {
  try {
    return system.status(path);
  } catch {
    return undefined;
  }
}

export class Workspace {
  /** The folders that the editor has open. */
  folders: readonly string[] = [];
  readonly #open = new Map<string, Document>();
  /** How the editor spells the address of each file that it has opened. */
  readonly #uris = new Map<string, string>();
  readonly #saved = new Map<string, { readonly stamp: string; readonly document: Document | undefined }>();

  get openDocuments(): Document[] {
    return [...this.#open.values()];
  }

  opened(uri: string): Document | undefined {
    return this.#open.get(nameOf(uri));
  }

  setText(uri: string, text: string): void {
    const name = nameOf(uri);
    this.#open.set(name, new Document(name, text));
    this.#uris.set(name, uri);
  }

  close(uri: string): void {
    this.#open.delete(nameOf(uri));
  }

  uriOf({ name }: Document): string {
    return this.#uris.get(name) ?? uriOf(name);
  }

  /** Looks where the command does, with the editor's folders in place of the current one. */
  async included(path: string, from: Document): Promise<Document | undefined> {
    const library = system.environment("CLINGOPATH")?.split(system.isWindows ? ";" : ":").filter(isPath) ?? [];
    for (const folder of [...isPath(from.name) ? [folderOf(from.name)] : [], ...this.folders, ...library]) {
      const document = await this.read(pathIn(folder, path));
      if (document) return document;
    }
  }

  /** The files that include others, among those under the editor's folders and those beside the open ones. */
  async includers(): Promise<string[]> {
    const beside = [...this.#open.keys()].filter(isPath).map(folderOf);
    const includers: string[] = [];
    for (const path of new Set([...programsIn(this.folders, true), ...programsIn(beside, false)])) {
      const isSmall = (statusOf(path)?.size ?? Infinity) <= LARGEST_SEARCHED;
      if (isSmall && (await this.read(path))?.includes.length) includers.push(path);
    }
    return includers;
  }

  /** A file that is missing or is no text gives nothing. So does a pipe, since reading it might never end. */
  async read(path: string): Promise<Document | undefined> {
    if (this.#open.has(path)) return this.#open.get(path);
    const status = statusOf(path);
    if (!status?.isFile) return void this.#saved.delete(path);
    const stamp = `${status.size} ${status.modified}`;
    if (this.#saved.get(path)?.stamp !== stamp) {
      const document = await readSource(path, LONGEST_FILE)
        .then(({ text }) => new Document(path, decodeBytes(path, text as Uint8Array, "program").text))
        .catch(() => undefined);
      this.#saved.set(path, { stamp, document });
    }
    return this.#saved.get(path)?.document;
  }
}

function* programsIn(folders: readonly string[], isDeep: boolean): Generator<string> {
  // The set grows while it is walked, so the nearest folders come first.
  const queue = new Set(folders);
  for (const folder of queue) {
    try {
      for (const { name, isFolder } of system.list(`${folder}/`)) {
        if (name.startsWith(".") || name === "node_modules") continue;
        if (!isFolder && name.endsWith(".lp")) yield `${folder}/${name}`;
        else if (isFolder && isDeep && queue.size < MOST_FOLDERS) queue.add(`${folder}/${name}`);
      }
    } catch {
      // A folder that cannot be read has nothing to offer.
    }
  }
}
