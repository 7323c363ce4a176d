/// <reference lib="dom" />
/** The page: which program is open, with which data. */
import { DataFile } from "../../cli/data/text.ts";
import { call } from "./client.ts";
import { element, find, say } from "./dom.ts";
import { Editor } from "./editor.ts";
import { fragmentOf, workOf } from "./link.ts";
import { Results } from "./results.ts";
import { Shelf } from "./shelf.ts";

const UNSAVED = "This browser has not stored your latest changes. Copy them, or take a link, before you leave.";

const menu = find<HTMLSelectElement>("#examples");
const shelf = new Shelf(await (await fetch("examples.json")).json(), "tour.lp");
const editor = new Editor(find("#editor"), (text) => call("lint", [{ ...shelf.work, text }]), (text) => {
  shelf.change({ text });
  // A reload should now open the draft, not the link that it began as.
  if (location.hash) history.replaceState(null, "", location.pathname);
  showShelf();
});
const results = new Results((lines, text) => editor.mark(lines, text));

function showShelf(): void {
  const group = (label: string, names: Iterable<string>) =>
    element("optgroup", { label }, ...[...names].map((name) => new Option(name, name)));
  const drafts = shelf.drafts.size > 0 ? [group("Your drafts", shelf.drafts.keys())] : [];
  menu.replaceChildren(...drafts, group("Examples", shelf.originals.keys()));
  menu.value = shelf.name;
  find("#discard").hidden = !shelf.drafts.has(shelf.name);
  find("#files").replaceChildren(...shelf.work.files.map(({ name }) => {
    const onclick = () => setFiles(name, []);
    return element("button", { title: `Remove ${name}`, onclick }, `${name} ✕`);
  }));
  say("#notice", shelf.unsaved.has(shelf.name) ? UNSAVED : "");
}

function openCurrent(): void {
  editor.open(shelf.work.text);
  showShelf();
  results.solve(shelf.work);
}

/** Puts a data file in the place of the one of its name, or none. */
function setFiles(name: string, texts: readonly string[]): void {
  const others = shelf.work.files.filter((file) => file.name !== name);
  shelf.change({ files: [...others, ...texts.map((text) => ({ name, text }))] });
  showShelf();
  results.solve(shelf.work);
}

async function takeFiles(files: readonly File[]): Promise<void> {
  const isData = ({ name }: File) => /\.(csv|tsv|json)$/i.test(name);
  for (const file of [...files].sort((a, b) => Number(isData(a)) - Number(isData(b)))) {
    try {
      const { text } = new DataFile({ name: file.name, text: new Uint8Array(await file.arrayBuffer()) });
      // The name of a table becomes that of its predicate.
      if (isData(file)) setFiles(file.name.toLowerCase().replace(/[^a-z\d.]+|\.(?=.*\.)/g, "_"), [text]);
      else {
        shelf.add(file.name, { text, files: [] });
        openCurrent();
      }
    } catch (error) {
      say("#notice", (error as Error).message);
    }
  }
}

async function share(): Promise<void> {
  const link = location.href.replace(/#.*/, "") + await fragmentOf(shelf.work);
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  say("#notice", isCopied ? "Copied: " : "Copy ");
  find("#notice").append(element("a", { href: link }, "a link that holds this program and its data"));
}

async function openLink(): Promise<void> {
  const work = await workOf(location.hash).catch(() => "damaged" as const);
  if (work !== undefined && work !== "damaged") shelf.add("shared", work);
  openCurrent();
  if (work === "damaged") say("#notice", "The link is damaged or cut short, so its program was not opened.");
}

menu.onchange = () => {
  shelf.open(menu.value);
  openCurrent();
};
find("#solve").onclick = () => results.solve(shelf.work);
find("#share").onclick = share;
find("#discard").onclick = () => {
  if (!confirm(`Discard "${shelf.name}"?`)) return;
  shelf.discard();
  openCurrent();
};
const picker = find<HTMLInputElement>("#picker");
find("#add").onclick = () => picker.click();
picker.onchange = () => takeFiles(Array.from(picker.files!)).finally(() => picker.value = "");

// These capture, or else the editor would take the key, and paste the file into the program.
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  results.solve(shelf.work);
}, { capture: true });
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  event.stopPropagation();
  takeFiles(Array.from(event.dataTransfer.files));
}, { capture: true });
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("beforeunload", (event) => shelf.unsaved.size > 0 && event.preventDefault());
addEventListener("hashchange", openLink);
openLink();
