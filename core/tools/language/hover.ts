/** Says what a predicate or a constant is: how it is declared or written, and what its comment says. */
import type { TableDeclaration } from "../../syntax/tree.ts";
import { isName, typeText } from "../../term/mod.ts";
import type { Span } from "../reading/text.ts";
import type { Document, Place } from "./document.ts";
import { type Name, signatureOf } from "./mentions.ts";
import { entriesOf, type Found, listedDefinitionsOf, nameAt, placeOf, tableNamed } from "./navigation.ts";

export interface Description {
  /** A line of ASP, such as `works(Nurse,Day)` or a table with its columns. */
  readonly code: string;
  /** The author's comment, without its marks. */
  readonly comment: string;
  /** Where the predicate comes from, as in "works/2: 3 facts, 1 rule". It is empty for a constant. */
  readonly summary: string;
}

/** Only so many of a predicate's definitions are searched for a comment and for the names of its arguments. */
const MOST_DEFINITIONS = 20;
/** These comments speak to aspa or to the shell, and not about the statement. */
const INSTRUCTION = /^(%!|#!)|aspa-(fmt-)?ignore/;

export function hoverAt(
  program: readonly Document[],
  document: Document,
  cursor: number,
): (Description & Place) | undefined {
  const found = nameAt(program, document, cursor);
  if (found === undefined || found.mention.kind === "variable" || found.mention.arity === undefined) return undefined;
  const description = describe(program, found.mention);
  return description && { ...description, ...placeOf(found) };
}

/** There is nothing to say about a symbol that has no `#const`. */
export function describe(program: readonly Document[], name: Name): Description | undefined {
  const definitions = firstDefinitions(program, name);
  const comment = definitions.map(commentOf).find(Boolean) ?? "";
  if (name.kind === "constant") {
    const [first] = definitions;
    return first && { code: first.document.text.read(statementOf(first)), comment, summary: "" };
  }
  const table = tableOf(program, name);
  const parameters = parametersOf(program, name);
  const atom = parameters.length > 0 ? `${name.name}(${parameters})` : name.name;
  const code = table ? `#table ${name.name}(${table.columns.map(columnText).join(", ")}).` : atom;
  return { code, comment, summary: `${signatureOf(name)}: ${originOf(program, name)}` };
}

/** A name for each argument of a predicate: its column, or a variable that a rule has there. */
export function parametersOf(program: readonly Document[], name: Name): string[] {
  const columns = tableOf(program, name)?.columns;
  const heads = firstDefinitions(program, name).map(({ mention }) => mention.args ?? []);
  return Array.from({ length: name.arity! }, (_, i) => {
    const words = columns?.[i].name.match(/[A-Za-z][A-Za-z\d]*/g);
    if (words) return words.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
    return heads.map((args) => args[i]).find((term) => term?.kind === "variable")?.name ?? "_";
  });
}

function tableOf(program: readonly Document[], { name, arity }: Name): TableDeclaration | undefined {
  const table = tableNamed(program, name);
  return table?.columns.length === arity ? table : undefined;
}

/** Declarations come first, since their comments are about the predicate and not about one of its rules. */
function firstDefinitions(program: readonly Document[], name: Name): Found[] {
  const rank = ({ mention }: Found) => Number(mention.role !== "declaration");
  return listedDefinitionsOf(program, name).sort((one, other) => rank(one) - rank(other)).slice(0, MOST_DEFINITIONS);
}

function statementOf({ document: { contents }, mention }: Found): Span {
  return contents.spanOf(contents.indexAt(mention.start))!;
}

function commentOf(found: Found): string {
  const { document } = found;
  return document.commentsOn(statementOf(found)).map((comment) => document.text.verbatim(comment))
    .filter((comment) => !INSTRUCTION.test(comment))
    .flatMap((comment) => comment.replace(/^%\*+|\*+%$|^%+/g, "").split("\n"))
    .map((line) => line.trim()).join("\n").trim();
}

function columnText({ name, type, scale, order, refersTo }: TableDeclaration["columns"][0]): string {
  const quoted = (column: string) => isName(column.toLowerCase()) ? column : JSON.stringify(column);
  if (refersTo) return `${quoted(name)}: ${refersTo[0]}.${quoted(refersTo[1])}`;
  return `${quoted(name)}: ${typeText({ type: type!, scale })}${order ? `(${order})` : ""}`;
}

function originOf(program: readonly Document[], name: Name): string {
  const entries = entriesOf(program, name);
  const counted = (noun: string, key: "factCount" | "ruleCount"): string[] => {
    const count = entries.reduce((sum, entry) => sum + entry[key], 0);
    return count === 0 ? [] : [`${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`];
  };
  return [...counted("fact", "factCount"), ...counted("rule", "ruleCount")].join(", ") || "no facts or rules here";
}
