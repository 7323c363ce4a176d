/// <reference lib="dom" />
/** The page: which program is open, and what the buttons above it do. */
import { button, element, find, fragment, notify } from "./dom.ts";
import { readFiles, withAdded } from "./intake.ts";
import { fragmentOf, workOf } from "./link.ts";
import { Results } from "./results.ts";
import { Shelf } from "./shelf.ts";
import { Tabs } from "./tabs.ts";
import { blankWork, isSameWork, isTable, type Work, type WorkFile } from "./work.ts";

const UNSAVED = "This browser has not stored your latest changes. Copy them, or take a link, before you leave.";

const menu = find<HTMLSelectElement>("#examples");
const constants = find<HTMLInputElement>("#constants");
const shelf = new Shelf(await (await fetch("examples.json")).json(), "tour.lp");
const current = (): Work => shelf.work;
const tabs = new Tabs({ current, edit, change });
const results = new Results(current, (lines) => tabs.mark(lines));

function showMenu(): void {
  const group = (label: string, names: Iterable<string>) =>
    element("optgroup", { label }, fragment([...names].map((name) => new Option(name, name))));
  const drafts = shelf.drafts.size > 0 ? [group("Your drafts", shelf.drafts.keys())] : [];
  menu.replaceChildren(...drafts, group("Examples", shelf.originals.keys()));
  menu.value = shelf.name;
  find("#discard").hidden = !shelf.drafts.has(shelf.name);
}

/** Shows a message in place of the last one. The warning that storage is full goes before it. */
function showNotice(text = "", action?: HTMLElement): void {
  notify(shelf.drafts.get(shelf.name)?.isSaved === false ? `${UNSAVED} ${text}` : text, action);
}

/** From now on, a reload opens what is on the page and not the link that it began as. */
function leaveLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function openCurrent(keepsLink = false): void {
  if (!keepsLink) leaveLink();
  constants.value = shelf.work.constants;
  tabs.reset();
  showMenu();
  showNotice();
  results.solve();
}

function edit(work: Work): void {
  if (isSameWork(work, shelf.work)) return;
  shelf.change(work);
  leaveLink();
  showMenu();
  showNotice();
  results.noteChange();
}

function change(work: Work): void {
  edit(work);
  tabs.open();
  results.solve();
}

function start(name: string, work: Work): void {
  shelf.addDraft(name, work);
  openCurrent();
}

/** Files join the open program, unless that is an example and they have a program of their own. */
async function takeFiles(given: readonly File[]): Promise<void> {
  const { files, problems } = await readFiles(given);
  const tell = (text: string, action?: HTMLElement) => showNotice([...problems, text].join(" ").trim(), action);
  if (files.length === 0) return tell("");
  const program = files.find((file) => !isTable(file));
  const { name, work } = shelf;
  const names = new Intl.ListFormat("en").format(files.map(({ name }) => name));
  const openAlone = async ({ name }: WorkFile) => start(name, await withAdded(blankWork(), files));

  if (program && shelf.isExample) {
    await openAlone(program);
    const join = async (): Promise<void> => {
      shelf.discard();
      start(name, await withAdded(work, files));
    };
    return tell(`Opened ${names}.`, button(`Add to ${name} instead`, join));
  }
  change(await withAdded(work, files));
  const part = (): void => {
    edit(work);
    openAlone(program!);
  };
  const isJoined = program !== undefined && work.files[0].text !== "";
  tell(`Added ${names}.`, isJoined ? button("Open as a new program instead", part) : undefined);
}

async function share(): Promise<void> {
  const link = location.href.replace(/#.*/, "") + await fragmentOf(shelf.work);
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  showNotice(
    isCopied ? "Copied:" : "Copy",
    element("a", { href: link }, "a link that holds this program and its data"),
  );
}

async function openLink(): Promise<void> {
  const work = await workOf(location.hash).catch(() => "damaged" as const);
  if (work !== undefined && work !== "damaged") shelf.addOriginal("shared", work);
  openCurrent(true);
  if (work === "damaged") showNotice("The link is damaged or cut short, so its program was not opened.");
}

menu.onchange = () => {
  shelf.open(menu.value);
  openCurrent();
};
constants.oninput = () => edit({ ...shelf.work, constants: constants.value });
find("#settings").onsubmit = (event) => {
  event.preventDefault();
  results.solve();
};
find("#solve").onclick = () => results.solve();
find("#new").onclick = () => {
  start("program", blankWork());
  tabs.focus();
};
find("#format").onclick = () => tabs.format();
find("#share").onclick = share;
find("#discard").onclick = () => {
  if (!confirm(`Discard "${shelf.name}"?`)) return;
  const isDiscarded = shelf.discard();
  openCurrent();
  if (!isDiscarded) showNotice("Another tab has changed this draft, so it was kept. This is the newer version.");
};
const picker = find<HTMLInputElement>("#picker");
find("#add").onclick = () => picker.click();
picker.onchange = () => takeFiles(Array.from(picker.files!)).finally(() => picker.value = "");

// These capture, or else the editor would take the key, and paste the file into the program.
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  results.solve();
}, { capture: true });
addEventListener("keydown", (event) => {
  if (event.code !== "KeyF" || !event.shiftKey || !event.altKey) return;
  event.preventDefault();
  find("#format").click();
}, { capture: true });
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  event.stopPropagation();
  takeFiles(Array.from(event.dataTransfer.files));
}, { capture: true });
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("beforeunload", (event) => {
  if ([...shelf.drafts.values()].some(({ isSaved }) => !isSaved)) event.preventDefault();
});
addEventListener("storage", () => {
  shelf.refresh();
  showMenu();
});
addEventListener("hashchange", openLink);
openLink();
