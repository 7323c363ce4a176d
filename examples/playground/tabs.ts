/// <reference lib="dom" />
/** The files of the open program: a tab for each, and the editor, which shows one of them. */
import type { Helpers } from "./assistance.ts";
import { call } from "./client.ts";
import { button, element, find, fragment, notify } from "./dom.ts";
import { Editor } from "./editor.ts";
import { fileName, predicateOf } from "./intake.ts";
import type { Lines } from "./messages.ts";
import { isTable, withFileChanged, withFiles, type Work, type WorkFile } from "./work.ts";

interface Owner {
  current(): Work;
  /** The user has typed, and may go on. */
  edit(work: Work): void;
  /** The user has made a whole change, which is worth solving at once. */
  change(work: Work): void;
}

export class Tabs {
  readonly #editor: Editor;
  #name = "";
  #blamed: Lines = new Map();

  constructor(readonly owner: Owner) {
    const changed = (change: Partial<WorkFile>) => withFileChanged(owner.current(), this.#name, change);
    // The editor's offsets hold for its own text, which has no carriage returns.
    const shown = () => changed({ text: this.#editor.text });
    const helpers: Helpers = {
      lint: () => call("lint", [owner.current(), this.#name]),
      complete: (cursor) => call("complete", [shown(), this.#name, cursor]),
      hover: (cursor) => call("hover", [shown(), this.#name, cursor]),
      format: () => call("format", [shown(), this.#name]),
    };
    this.#editor = new Editor(find("#editor"), helpers, (text) => owner.edit(changed({ text })));
    const predicate = find<HTMLInputElement>("#predicate");
    predicate.oninput = () => owner.edit(changed({ predicate: predicate.value.trim() || undefined }));
    predicate.onkeydown = ({ key }) => {
      if (key === "Enter") owner.change(owner.current());
    };
  }

  /** Shows the first file of another program. */
  reset(): void {
    this.#editor.close();
    this.#blamed = new Map();
    this.open("");
  }

  /** Shows a file as it is now, or the first if there is none of that name. */
  open(name: string = this.#name): void {
    const { files } = this.owner.current();
    const file = files.find((file) => file.name === name) ?? files[0];
    this.#name = file.name;
    this.#editor.open(file);
    find<HTMLButtonElement>("#format").disabled = isTable(file);
    find("#naming").hidden = !isTable(file);
    find<HTMLInputElement>("#predicate").value = file.predicate ?? "";
    find<HTMLInputElement>("#predicate").placeholder = predicateOf({ ...file, predicate: undefined }) ?? "its keys";
    this.#show();
  }

  focus(): void {
    this.#editor.focus();
  }

  async format(): Promise<void> {
    await this.#editor.format().catch(({ message }) => notify(`Not formatted: ${message.split("\n")[0]}`));
  }

  mark(lines: Lines): void {
    this.#blamed = lines;
    // The editor takes no marks while it reports an edit.
    queueMicrotask(() => this.#show());
  }

  #show(): void {
    const { files } = this.owner.current();
    const add = Object.assign(button("+ file", () => this.#addEmpty()), { title: "Add an empty file" });
    find("#files").replaceChildren(fragment(files.map((file) => this.#tab(file, files.length > 1))), add);
    this.#editor.mark(this.#blamed.get(this.#name) ?? []);
  }

  #tab({ name, isOff }: WorkFile, hasOthers: boolean): HTMLElement {
    const { owner } = this;
    const onchange = () => owner.change(withFileChanged(owner.current(), name, { isOff: !isOff }));
    const use = element("input", { type: "checkbox", checked: !isOff, title: `Use ${name}`, onchange });
    const remove = Object.assign(button("✕", () => this.#remove(name), "remove"), { title: `Remove ${name}` });
    use.hidden = !hasOthers && !isOff;
    remove.hidden = !hasOthers;
    const tab = element("span", {}, use, button(name, () => this.open(name), "name"), remove);
    tab.classList.toggle("open", name === this.#name);
    tab.classList.toggle("off", isOff === true);
    tab.classList.toggle("blamed", hasOthers && this.#blamed.has(name));
    return tab;
  }

  #remove(name: string): void {
    const work = this.owner.current();
    const isEmpty = work.files.some((file) => file.name === name && file.text === "");
    if (!isEmpty && !confirm(`Remove ${name}?`)) return;
    this.owner.change(withFiles(work, work.files.filter((file) => file.name !== name)));
  }

  #addEmpty(): void {
    const name = fileName(prompt("The name of the new file, such as rules.lp or staff.csv:")?.trim() ?? "");
    if (name === "") return;
    const work = this.owner.current();
    if (work.files.some((file) => file.name === name)) notify(`There is already a file ${name}.`);
    else this.owner.edit(withFiles(work, [...work.files, { name, text: "" }]));
    this.open(name);
    this.focus();
  }
}
