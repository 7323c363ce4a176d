/// <reference lib="dom" />
/** One predicate on the page: its rows, in the order and number that the user asks for, and perhaps a picture. */
import { call } from "./client.ts";
import { button, element, fragment, notify } from "./dom.ts";
import type { Graph, Row, Table } from "./messages.ts";

const GROWTH = 5;
/** Laying out more rows than this at once would freeze the page for seconds. */
const MOST_NEW_ROWS = 10_000;
/** The browser has started a download after this long, so that its data can be let go. */
const DOWNLOAD_MILLISECONDS = 60_000;

export function tableView(
  { predicate, size, columns, rows, step, graph }: Table,
  onAtom: (atom: string) => void,
): HTMLElement {
  const body = element("tbody", {});
  const count = element("small", {});
  const order = orderMenu(columns ?? rows[0].cells.map((_, i) => `column ${i + 1}`), step);
  const more = button("More rows", () => load(shown, Math.min(GROWTH * shown, shown + MOST_NEW_ROWS)), "more");
  let shown = 0;

  function show(added: readonly Row[], from: number): void {
    if (from === 0) body.replaceChildren();
    body.append(fragment(added.map((row) => rowView(row, onAtom))));
    shown = from + added.length;
    count.textContent = `${shown < size ? `${shown.toLocaleString("en")} of ` : ""}${size.toLocaleString("en")}`;
    more.hidden = shown === size;
  }

  async function load(from: number, to: number): Promise<void> {
    more.disabled = order.disabled = true;
    const added = await call("rows", [predicate, order.selectedIndex, from, to]);
    more.disabled = order.disabled = false;
    if (body.isConnected) show(added, from);
  }

  show(rows, 0);
  order.hidden = size < 3 || order.length < 2;
  order.onchange = () => load(0, rows.length);
  const heading = element("div", { className: "heading" }, element("h3", {}, `${predicate || "atoms"} `, count), order);
  if (predicate.includes("/")) heading.append(button("Download CSV", () => download(predicate), "download"));
  const header = columns && element("thead", {}, element("tr", {}, ...columns.map((name) => element("th", {}, name))));
  const table = element("div", { className: "rows" }, element("table", {}, ...header ? [header] : [], body));
  return element("section", {}, element("div", {}, heading, table, more), ...graph ? [pictureView(graph)] : []);
}

async function download(predicate: string): Promise<void> {
  const { text, remark } = await call("csv", [predicate]);
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  element("a", { href, download: `${predicate.split("/")[0]}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
  if (remark) notify(remark);
}

function orderMenu(columns: readonly string[], step: number | undefined): HTMLSelectElement {
  const options = columns.map((name, i) => new Option(i === step ? "by step" : `by ${name}`));
  const menu = element("select", { ariaLabel: "Order of the rows" }, fragment(options));
  menu.selectedIndex = step ?? 0;
  return menu;
}

function rowView({ atom, cells }: Row, onAtom: (atom: string) => void): HTMLElement {
  const content = fragment(cells.map((cell) => element("td", {}, cell)));
  if (atom === undefined) return element("tr", {}, content);
  const onkeydown = ({ key }: KeyboardEvent): void => {
    if (key === "Enter") onAtom(atom);
  };
  const properties = { title: `Why ${atom}?`, tabIndex: 0, onclick: () => onAtom(atom), onkeydown };
  return element("tr", properties, content);
}

function pictureView(graph: Graph): HTMLElement {
  const details = element("details", { open: graph.isLikely }, element("summary", {}, "as a graph"));
  details.addEventListener("toggle", async () => {
    const { draw }: typeof import("./picture.ts") = await import(new URL("picture.js", location.href).href);
    if (details.isConnected) details.append(draw(graph));
  }, { once: true });
  return details;
}
