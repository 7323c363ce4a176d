/** The worker's side of completion, hover and formatting. It uses the same tools as `aspa lsp`. */
import { completionsAt } from "../../core/tools/language/completion.ts";
import { Document } from "../../core/tools/language/document.ts";
import { formattingEdits } from "../../core/tools/language/formatting.ts";
import { hoverAt } from "../../core/tools/language/hover.ts";
import type { Calls } from "./messages.ts";
import { isTable, type Work } from "./work.ts";

/** Those of the latest question. A file is read again only when it has changed. */
let documents: readonly Document[] = [];

/** All programs on the page count, since one that is switched off may still be included. */
function programOf({ files }: Work, open: string): [program: readonly Document[], open: Document] {
  documents = files.filter((file) => !isTable(file)).map(({ name, text }) =>
    documents.find((known) => known.name === name && known.original === text) ?? new Document(name, text)
  );
  return [documents, documents.find(({ name }) => name === open)!];
}

export const complete: Calls["complete"] = (work, file, cursor) => {
  const { start, items } = completionsAt(...programOf(work, file), cursor);
  return { start, items };
};

export const hover: Calls["hover"] = (work, file, cursor) => {
  const found = hoverAt(...programOf(work, file), cursor);
  if (found === undefined) return undefined;
  const { document: _, ...description } = found;
  return description;
};

export const format: Calls["format"] = (work, file) =>
  formattingEdits(programOf(work, file)[1]).map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
