/**
 * Says which files form a program with a given one. It may be a part that others include, and its names then mean what
 * they mean there.
 */
import { hasTests } from "../../core/tools/language/conditions.ts";
import type { Document } from "../../core/tools/language/document.ts";
import { type Found, referencesOf } from "../../core/tools/language/navigation.ts";
import type { Workspace } from "./workspace.ts";

/** A file, followed by all that it includes. */
export type Program = readonly Document[];

export class Programs {
  /** The names of the files that included others when the folders were last searched. */
  #includers: readonly string[] | undefined;

  constructor(readonly workspace: Workspace) {}

  /** Files on disk may have changed, so the folders are searched again when that next matters. */
  forget(): void {
    this.#includers = undefined;
  }

  /** The program in which a document is checked: the largest that has it, tests aside. */
  async mainFor(document: Document): Promise<Program> {
    const programs = (await this.#all()).filter((program) => program.includes(document) && !hasTests(program[0].text));
    return programs.sort((one, other) => other.length - one.length)[0] ?? await this.#from(document);
  }

  /** The documents of all programs that have a document, which comes first. */
  async around(document: Document): Promise<Document[]> {
    const programs = (await this.#all()).filter((program) => program.includes(document));
    return [...new Set([document, ...programs.flat()])];
  }

  /** Where a name must change if it changes here. A file that has the name ties together all programs that share it. */
  async sharing(found: Found): Promise<Document[]> {
    this.forget();
    const documents = new Set([found.document]);
    for (const document of documents) {
      if (document !== found.document && referencesOf([document], found).next().done) continue;
      for (const other of await this.around(document)) documents.add(other);
    }
    return [...documents];
  }

  async #all(): Promise<Program[]> {
    const { workspace } = this;
    this.#includers ??= (await workspace.includers()).sort();
    const programs: Program[] = [];
    for (const name of new Set([...this.#includers, ...workspace.openDocuments.map(({ name }) => name)])) {
      const document = await workspace.read(name);
      if (document?.includes.length) programs.push(await this.#from(document));
    }
    return programs;
  }

  async #from(root: Document): Promise<Program> {
    const documents = new Set([root]);
    for (const document of documents) {
      for (const { path } of document.includes) {
        const included = await this.workspace.included(path, document);
        if (included) documents.add(included);
      }
    }
    return [...documents];
  }
}
