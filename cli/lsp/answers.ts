/** Answers the editor's questions with the tools of core/, in the protocol's terms. */
import { groupBy } from "../../core/base/lists.ts";
import { kindOf } from "../../core/lint/kinds.ts";
import { type Completion, completionsAt } from "../../core/tools/language/completion.ts";
import type { Document, Edit, Place } from "../../core/tools/language/document.ts";
import { fixesFor } from "../../core/tools/language/fixes.ts";
import { formattingEdits } from "../../core/tools/language/formatting.ts";
import { hoverAt } from "../../core/tools/language/hover.ts";
import { definitionsOf, nameAt, outlineOf, placeOf, referencesOf } from "../../core/tools/language/navigation.ts";
import type { Problem } from "../../core/tools/language/problems.ts";
import { rename } from "../../core/tools/language/rename.ts";
import { rangeOf } from "./positions.ts";
import type { Programs } from "./programs.ts";
import type { ProtocolLibrary, Range, TextEdit } from "./protocol.ts";

/** An editor is of no use with more places than this in one list. */
const MOST_REFERENCES = 10_000;
const COMPLETION_KINDS = {
  keyword: "Keyword",
  predicate: "Function",
  constant: "Constant",
  variable: "Variable",
} as const;
const SYMBOL_KINDS = { part: "Module", table: "Struct", predicate: "Function", constant: "Constant" } as const;

function textEditOf(edit: Edit): TextEdit {
  return { range: rangeOf(edit), newText: edit.text };
}

/** A comment is plain text with lines of its own, and it often has characters such as `*` and `_`. */
function asMarkdown(comment: string): string {
  return comment.replace(/[\\`*[\]<>]|(?<!\w)_|_(?!\w)|^[#=-]/gm, "\\$&").replace(/(?<=.)\n(?=.)/g, "  \n");
}

export class Answers {
  /** Whether the editor can complete a predicate with a blank for each argument. */
  hasSnippets = false;

  constructor(readonly library: ProtocolLibrary, readonly programs: Programs) {}

  diagnosticOf(problem: Problem): object {
    const { severity, message, hint } = problem;
    const { Error, Warning } = this.library.DiagnosticSeverity;
    const kind = severity === "note" ? kindOf(message) : undefined;
    const text = message.replace(` [${kind}]`, "");
    return {
      range: rangeOf(problem),
      severity: severity === "error" ? Error : Warning,
      source: "aspa",
      code: kind,
      message: hint ? `${text}\n${hint}` : text,
    };
  }

  /** The fixes for the problems on the lines of a range. */
  codeActions(problems: readonly Problem[], { start, end }: Range): object[] {
    const isInRange = (problem: Problem) =>
      rangeOf(problem).start.line <= end.line && rangeOf(problem).end.line >= start.line;
    return problems.filter(isInRange).flatMap((problem) =>
      fixesFor(problem).map((fix) => ({
        title: fix.title,
        kind: "quickfix",
        diagnostics: [this.diagnosticOf(problem)],
        edit: this.#workspaceEditOf([fix]),
      }))
    );
  }

  async definition(document: Document, cursor: number): Promise<object[]> {
    const include = document.includes.find((span) => {
      const { start, end } = document.placeOf(span);
      return start <= cursor && cursor <= end;
    });
    const file = include && await this.programs.workspace.included(include.path, document);
    if (file) return [this.#locationOf({ document: file, start: 0, end: 0 })];
    const program = await this.programs.around(document);
    const found = nameAt(program, document, cursor);
    return (found ? definitionsOf(program, found) : []).slice(0, MOST_REFERENCES).map((it) =>
      this.#locationOf(placeOf(it))
    );
  }

  async references(document: Document, cursor: number, hasDefinitions: boolean): Promise<object[]> {
    const found = nameAt(await this.programs.around(document), document, cursor);
    const locations: object[] = [];
    for (const other of found ? referencesOf(await this.programs.sharing(found), found) : []) {
      if (hasDefinitions || other.mention.role === "use") locations.push(this.#locationOf(placeOf(other)));
      if (locations.length === MOST_REFERENCES) break;
    }
    return locations;
  }

  prepareRename(document: Document, cursor: number): Range | undefined {
    const mention = document.mentionAt(cursor);
    return mention && rangeOf(document.placeOf(mention));
  }

  async rename(document: Document, cursor: number, newName: string): Promise<object | undefined> {
    const found = nameAt(await this.programs.around(document), document, cursor);
    return found && this.#workspaceEditOf(rename(await this.programs.sharing(found), found, newName));
  }

  async hover(document: Document, cursor: number): Promise<object | undefined> {
    const hover = hoverAt(await this.programs.mainFor(document), document, cursor);
    if (hover === undefined) return undefined;
    const parts = ["```aspa\n" + hover.code + "\n```", asMarkdown(hover.comment), hover.summary];
    return { contents: { kind: "markdown", value: parts.filter(Boolean).join("\n\n") }, range: rangeOf(hover) };
  }

  async completion(document: Document, cursor: number): Promise<object> {
    const completions = completionsAt(await this.programs.mainFor(document), document, cursor);
    const range = rangeOf(completions);
    // Names are chosen by the letters typed so far, so the editor must ask again for other letters.
    return { isIncomplete: true, items: completions.items.map((item) => this.#completionItemOf(item, range)) };
  }

  outline(document: Document): object[] {
    return outlineOf(document).map(({ kind, label, statement, name }) => ({
      name: label,
      kind: this.library.SymbolKind[SYMBOL_KINDS[kind]],
      range: rangeOf(statement),
      selectionRange: rangeOf(name),
    }));
  }

  formatting(document: Document): TextEdit[] {
    return formattingEdits(document).map(textEditOf);
  }

  #completionItemOf({ kind, word, parameters = [], detail, comment }: Completion, range: Range): object {
    const { CompletionItemKind, InsertTextFormat } = this.library;
    const isSnippet = this.hasSnippets && parameters.length > 0;
    const blanks = parameters.map((name, i) => `\${${i + 1}:${name}}`);
    return {
      label: word,
      kind: CompletionItemKind[COMPLETION_KINDS[kind]],
      detail,
      documentation: comment || undefined,
      insertTextFormat: isSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      textEdit: { range, newText: isSnippet ? `${word}(${blanks})` : word },
    };
  }

  #locationOf(place: Place): object {
    return { uri: this.programs.workspace.uriOf(place.document), range: rangeOf(place) };
  }

  #workspaceEditOf(edits: readonly Edit[]): object {
    const changes = Array.from(
      groupBy(edits, ({ document }) => document),
      ([document, own]) => [this.programs.workspace.uriOf(document), own.map(textEditOf)],
    );
    return { changes: Object.fromEntries(changes) };
  }
}
