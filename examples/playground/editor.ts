/// <reference lib="dom" />
import { StreamLanguage } from "@codemirror/language";
import { linter, lintGutter } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, placeholder } from "@codemirror/view";
import { basicSetup, EditorView } from "codemirror";
import type { Diagnostic } from "../../mod.ts";
import { assistance, type Helpers } from "./assistance.ts";
import { isTable, type WorkFile } from "./work.ts";

const INVITATION = "Write a program, such as\n  { tea; cake }.\nor drop .lp and .csv files here.";

const TOKENS: readonly [RegExp, string | null][] = [
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^(#\w+\+?|&[a-z]+(?=\s*\{)|not\b|:[-~])/, "keyword"],
  [/^_*[A-Z][\w']*/, "typeName"],
  [/^\d+/, "number"],
  [/^[\w']+/, null],
];

const language = StreamLanguage.define({
  startState: () => ({ openComments: 0 }),
  token(stream, state) {
    if (stream.match("%*")) state.openComments++;
    else if (state.openComments > 0 && stream.match("*%")) state.openComments--;
    else if (state.openComments > 0) stream.next();
    else if (stream.match("%")) stream.skipToEnd();
    else return (TOKENS.find(([pattern]) => stream.match(pattern)) ?? [stream.next(), null])[1];
    return "comment";
  },
  languageData: { commentTokens: { line: "%" } },
});

function diagnostics(lint: () => Promise<readonly Diagnostic[]>): Extension {
  return linter(
    async ({ state: { doc } }) =>
      (await lint()).map(({ severity, message, hint, location }) => {
        const line = doc.line(Math.min(location?.line ?? 1, doc.lines));
        const from = Math.min(line.from + (location?.column ?? 1) - 1, line.to);
        const to = from + /^([#&]?[\w']+|.?)/.exec(doc.sliceString(from, line.to))![0].length;
        return {
          from,
          to,
          severity: severity === "error" ? "error" : "warning",
          message: hint ? `${message}\n${hint}` : message,
        } as const;
      }),
    { delay: 300 },
  );
}

const blame = StateEffect.define<readonly number[]>();
const GUILTY = Decoration.line({ class: "guilty" });

const guiltyLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, newDoc }) {
    const lines = effects.find((effect) => effect.is(blame))?.value as readonly number[] | undefined;
    if (lines === undefined) return docChanged ? Decoration.none : marks;
    const present = lines.filter((line) => line >= 1 && line <= newDoc.lines);
    return Decoration.set(present.map((line) => GUILTY.range(newDoc.line(line).from)), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #helpers: Helpers;
  /** Each file has a history of its own, so that undoing never writes one over another. */
  readonly #states = new Map<string, EditorState>();
  #name: string | undefined;

  constructor(parent: HTMLElement, helpers: Helpers, onChange: (text: string) => void) {
    this.#helpers = helpers;
    this.#extensions = [
      [basicSetup, EditorView.lineWrapping, diagnostics(helpers.lint), lintGutter(), guiltyLines],
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
    ];
    this.#view = new EditorView({ parent });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Forgets the histories, before another program is opened. */
  close(): void {
    this.#states.clear();
    this.#name = undefined;
  }

  open(file: WorkFile): void {
    if (this.#name !== undefined) this.#states.set(this.#name, this.#view.state);
    this.#name = file.name;
    const known = this.#states.get(file.name);
    const extensions = [
      this.#extensions,
      isTable(file) ? [] : [language, assistance(this.#helpers), placeholder(INVITATION)],
    ];
    const isCurrent = known !== undefined && known.doc.eq(known.toText(file.text));
    this.#view.setState(isCurrent ? known : EditorState.create({ doc: file.text, extensions }));
  }

  focus(): void {
    this.#view.focus();
  }

  /** Changes nothing if the text has changed, or another file was opened, before the worker answered. */
  async format(): Promise<void> {
    const { doc } = this.#view.state;
    const changes = await this.#helpers.format();
    if (this.#view.state.doc === doc) this.#view.dispatch({ changes, userEvent: "format" });
  }

  /** Marks lines of the open file, until it is edited. */
  mark(lines: readonly number[]): void {
    this.#view.dispatch({ effects: blame.of(lines) });
  }
}
