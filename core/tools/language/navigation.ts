/** Finds the definitions and the uses of a name. A program is the list of its documents. */
import type { TableDeclaration } from "../../syntax/tree.ts";
import type { Entry } from "./contents.ts";
import type { Document, Place } from "./document.ts";
import { keyOf, type Mention, mentionsIn, type Name, signatureOf } from "./mentions.ts";

export interface Found {
  readonly document: Document;
  readonly mention: Mention;
}

export function placeOf({ document, mention }: Found): Place {
  return document.placeOf(mention);
}

export function entriesOf(program: readonly Document[], name: Name): Entry[] {
  return program.flatMap(({ contents }) => contents.entries.get(keyOf(name)) ?? []);
}

/** The `#table` of a predicate, whatever its arity. */
export function tableNamed(program: readonly Document[], name: string): TableDeclaration | undefined {
  for (const { contents } of program) {
    const table = contents.tables.get(name);
    if (table) return table;
  }
}

function withArity(program: readonly Document[], mention: Mention): Mention {
  return mention.arity === undefined
    ? { ...mention, arity: tableNamed(program, mention.name)?.columns.length }
    : mention;
}

export function nameAt(program: readonly Document[], document: Document, cursor: number): Found | undefined {
  const mention = document.mentionAt(cursor);
  return mention && { document, mention: withArity(program, mention) };
}

/** Every mention of the same name. A variable has them only in its own statement. */
export function* referencesOf(program: readonly Document[], { document: own, mention: name }: Found): Generator<Found> {
  const key = keyOf(name);
  for (const document of name.kind === "variable" ? [own] : program) {
    const mentions = name.kind === "variable"
      ? mentionsIn(own.text, own.contents.statementAt(name.start)!)
      : document.mentionsOf(name.name);
    for (const mention of mentions) if (keyOf(withArity(program, mention)) === key) yield { document, mention };
  }
}

/** The declarations of a name. For a predicate, also the heads of its rules and its first fact in each file. */
export function listedDefinitionsOf(program: readonly Document[], name: Name): Found[] {
  return program.flatMap((document) =>
    document.contents.entries.get(keyOf(name))?.definitions.map((mention) => ({ document, mention })) ?? []
  );
}

/** A symbol with no `#const` is defined by the first head that has it, and a variable by its first occurrence. */
export function definitionsOf(program: readonly Document[], found: Found): Found[] {
  const { kind } = found.mention;
  const listed = listedDefinitionsOf(program, found.mention);
  if (listed.length > 0 || kind === "predicate") return listed;
  for (const other of referencesOf(program, found)) {
    if (kind === "variable" || other.mention.role !== "use") return [other];
  }
  return [];
}

export interface OutlineItem {
  readonly kind: "part" | "table" | "predicate" | "constant";
  readonly label: string;
  /** The statement that first defines it, and its name there. */
  readonly statement: Place;
  readonly name: Place;
}

/** The parts of a document, and the predicates and constants that it defines, in the order of the text. */
export function outlineOf(document: Document): OutlineItem[] {
  const { contents, text } = document;
  const items = contents.parts.map((part): OutlineItem => {
    const statement = document.placeOf(part);
    return { kind: "part", label: text.read(part).slice(0, -1).replace(/\s+/g, " "), statement, name: statement };
  });
  for (const entry of contents.entries.values()) {
    const [first] = entry.definitions;
    const span = first && contents.spanOf(contents.indexAt(first.start));
    if (span === undefined || text.source.startsWith("#program", span.start)) continue;
    const isTable = contents.tables.get(entry.name)?.columns.length === entry.arity;
    const kind = entry.kind === "constant" ? "constant" : isTable ? "table" : "predicate";
    items.push({ kind, label: signatureOf(entry), statement: document.placeOf(span), name: document.placeOf(first) });
  }
  return items.sort((one, other) => one.name.start - other.name.start);
}
