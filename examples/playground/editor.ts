/// <reference lib="dom" />
import { StreamLanguage } from "@codemirror/language";
import { linter, lintGutter } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet } from "@codemirror/view";
import { basicSetup, EditorView } from "codemirror";
import type { Diagnostic } from "../../mod.ts";

const TOKENS: readonly [RegExp, string | null][] = [
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^(#\w+\+?|not\b|:[-~])/, "keyword"],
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

function diagnostics(lint: (text: string) => Promise<readonly Diagnostic[]>): Extension {
  return linter(
    async ({ state: { doc } }) =>
      (await lint(doc.toString())).map(({ severity, message, hint, location }) => {
        const line = doc.line(Math.min(location?.line ?? 1, doc.lines));
        const from = Math.min(line.from + (location?.column ?? 1) - 1, line.to);
        const to = from + /^(#?[\w']+|.?)/.exec(doc.sliceString(from, line.to))![0].length;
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
  update(marks, { changes, effects, newDoc }) {
    const lines = effects.find((effect) => effect.is(blame))?.value as readonly number[] | undefined;
    return lines ? Decoration.set(lines.map((line) => GUILTY.range(newDoc.line(line).from)), true) : marks.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  constructor(
    parent: HTMLElement,
    lint: (text: string) => Promise<readonly Diagnostic[]>,
    onChange: (text: string) => void,
  ) {
    this.#extensions = [
      [basicSetup, EditorView.lineWrapping, language, diagnostics(lint), lintGutter(), guiltyLines],
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
    ];
    this.#view = new EditorView({ parent });
  }

  /** With a history of its own, so that undoing never writes one program over another. */
  open(text: string): void {
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
  }

  /** Marks lines of `text`, unless that has been edited since. */
  mark(lines: readonly number[], text: string): void {
    const { state } = this.#view;
    this.#view.dispatch({ effects: blame.of(state.doc.eq(state.toText(text)) ? lines : []) });
  }
}
