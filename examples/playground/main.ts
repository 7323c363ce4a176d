/// <reference lib="dom" />
/** The page. Whatever comes from the user's program enters it as text, never as markup. */
import { call, stop } from "./client.ts";
import { createEditor } from "./editor.ts";
import { SEMANTICS, type Solved } from "./messages.ts";

const DRAFT_KEY = "aspa.draft";
const DRAFT = "your own";
const MAX_ATOMS_SHOWN = 300;

function find<T extends HTMLElement>(selector: string): T {
  return document.querySelector<T>(selector)!;
}

const menu = find<HTMLSelectElement>("#examples");
const stopButton = find<HTMLButtonElement>("#stop");
const derivation = find("#derivation");
const problems = find("#problems");
const examples = new Map(Object.entries<string>(await (await fetch("examples.json")).json()));
/** Counts runs and clicks, so that a late reply to an old one is dropped. */
let latestRun = 0;
let latestClick = 0;
let callsInProgress = 0;

const editor = createEditor(find("#editor"), (text) => {
  if (text === examples.get(menu.value)) return;
  examples.set(menu.value = DRAFT, text);
  withStorage((storage) => storage.setItem(DRAFT_KEY, text));
});

/** Browsers may forbid storage, and the page works without it. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

async function stoppable<T>(work: Promise<T>): Promise<T> {
  stopButton.disabled = ++callsInProgress === 0;
  try {
    return await work;
  } finally {
    stopButton.disabled = --callsInProgress === 0;
  }
}

async function showDerivation(program: string, atom: string, answerSet: readonly string[]): Promise<void> {
  const click = ++latestClick;
  derivation.textContent = "…";
  const text = await stoppable(call("explain", program, atom, answerSet)).catch((error: Error) => error.message);
  if (click === latestClick) derivation.textContent = text;
}

function answerItem(program: string, atoms: readonly string[]): HTMLElement {
  const item = document.createElement("li");
  for (const atom of atoms.slice(0, MAX_ATOMS_SHOWN)) {
    const onclick = () => showDerivation(program, atom, atoms);
    item.append(Object.assign(document.createElement("button"), { textContent: atom, onclick }));
  }
  if (atoms.length === 0) item.append("no atoms");
  if (atoms.length > MAX_ATOMS_SHOWN) item.append(`and ${atoms.length - MAX_ATOMS_SHOWN} more`);
  return item;
}

function showColumn(name: string, status: string, items: HTMLElement[] = []): void {
  find(`#${name} [role=status]`).textContent = status;
  find(`#${name} ol`).replaceChildren(...items);
}

async function solveAll(): Promise<void> {
  const run = ++latestRun;
  const program = editor.state.doc.toString();
  stop();
  latestClick++;
  problems.hidden = true;
  derivation.textContent = "Click an atom to see how it is derived.";
  const results = await Promise.all(SEMANTICS.map(async (semantics): Promise<Solved | undefined> => {
    showColumn(semantics, "solving…");
    try {
      const solved = await stoppable(call("solve", program, semantics));
      if (run === latestRun) {
        showColumn(
          semantics,
          solved.summary,
          solved.answerSets.map((atoms) => answerItem(program, atoms)),
        );
      }
      return solved;
    } catch (error) {
      if (run !== latestRun) return;
      showColumn(semantics, "not solved");
      Object.assign(problems, { hidden: false, textContent: (error as Error).message });
    }
  }));
  if (run !== latestRun || !results[0]?.isComplete) return;
  const accepted = new Set(results[0].answerSets.map(String));
  SEMANTICS.forEach((semantics, column) => {
    const items = find(`#${semantics} ol`).children;
    results[column]?.answerSets.forEach((atoms, i) =>
      items[i].classList.toggle("rejected", !accepted.has(String(atoms)))
    );
  });
}

function openExample(): void {
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: examples.get(menu.value) } });
  solveAll();
}

const draft = withStorage((storage) => storage.getItem(DRAFT_KEY));
examples.set(DRAFT, draft ?? "");
menu.append(...[...examples.keys()].map((name) => new Option(name)));
menu.value = draft ? DRAFT : "self_support.lp";
menu.onchange = openExample;
find("#solve").onclick = solveAll;
stopButton.onclick = stop;
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  solveAll();
}, { capture: true });
openExample();
