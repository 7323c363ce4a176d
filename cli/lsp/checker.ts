/** Keeps the editor's errors and notes up to date. A change ends the check in progress, and a pause starts the next. */
import { groupBy } from "../../core/base/lists.ts";
import type { Document } from "../../core/tools/language/document.ts";
import { type Problem, problemsOf } from "../../core/tools/language/problems.ts";
import type { Program, Programs } from "./programs.ts";

const TYPING_PAUSE_MILLISECONDS = 150;

interface Checked {
  readonly program: Program;
  readonly problems: readonly Problem[];
}

export interface Publisher {
  publish(document: Document, problems: readonly Problem[]): void;
  fail(error: unknown): void;
}

export class Checker {
  #timer: ReturnType<typeof setTimeout> | undefined;
  #controller = new AbortController();
  /** By the name of each program's first file. A program whose documents are all the same is not checked again. */
  #checked = new Map<string, Checked>();
  /** By the name of each file that the editor has been told about. */
  #published = new Map<string, readonly [Document, readonly Problem[]]>();

  constructor(readonly programs: Programs, readonly publisher: Publisher) {}

  /** Those of an earlier version are left out, since their places no longer hold. */
  problemsIn(document: Document): readonly Problem[] {
    const [version, problems = []] = this.#published.get(document.name) ?? [];
    return version === document ? problems : [];
  }

  schedule(): void {
    this.stop();
    const { signal } = this.#controller = new AbortController();
    const check = () => this.#checkAll(signal).catch((error) => signal.aborted || this.publisher.fail(error));
    this.#timer = setTimeout(check, TYPING_PAUSE_MILLISECONDS);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#controller.abort();
  }

  async #checkAll(signal: AbortSignal): Promise<void> {
    const { workspace } = this.programs;
    const open = workspace.openDocuments;
    const [roots, told] = [new Set<string>(), new Set<string>()];
    for (const document of open) {
      const { program, problems } = await this.#check(await this.programs.mainFor(document), signal);
      signal.throwIfAborted();
      roots.add(program[0].name);
      const byDocument = groupBy(problems, (problem) => problem.document);
      // An error in a file that is not open stops the review of the others too, so it must be shown.
      for (const file of [document, ...[...byDocument.keys()].filter((other) => !open.includes(other))]) {
        if (!told.has(file.name)) this.#publish(file, byDocument.get(file) ?? []);
        told.add(file.name);
      }
    }
    for (const name of this.#checked.keys()) if (!roots.has(name)) this.#checked.delete(name);
    for (const [name, [document]] of this.#published) {
      if (told.has(name)) continue;
      this.#published.delete(name);
      this.publisher.publish(document, []);
    }
  }

  async #check(program: Program, signal: AbortSignal): Promise<Checked> {
    const [root] = program;
    const known = this.#checked.get(root.name);
    if (known?.program.length === program.length && known.program.every((it, i) => it === program[i])) return known;
    const { workspace } = this.programs;
    const problems = await problemsOf(root, { include: (path, from) => workspace.included(path, from), signal });
    signal.throwIfAborted();
    this.#checked.set(root.name, { program, problems });
    return { program, problems };
  }

  #publish(document: Document, problems: readonly Problem[]): void {
    const [version, known = []] = this.#published.get(document.name) ?? [];
    if (version === document && known.length === problems.length && known.every((it, i) => it === problems[i])) return;
    this.#published.set(document.name, [document, problems]);
    this.publisher.publish(document, problems);
  }
}
