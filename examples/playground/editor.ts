/// <reference lib="dom" />
import { StreamLanguage } from "@codemirror/language";
import { linter, lintGutter } from "@codemirror/lint";
import { basicSetup, EditorView } from "codemirror";
import { call } from "./client.ts";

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
    else if (state.openComments > 0) state.openComments -= stream.match("*%") ? 1 : (stream.next(), 0);
    else if (stream.match("%")) stream.skipToEnd();
    else return (TOKENS.find(([pattern]) => stream.match(pattern)) ?? [stream.next(), null])[1];
    return "comment";
  },
  languageData: { commentTokens: { line: "%" } },
});

const diagnostics = linter(
  async ({ state: { doc } }) =>
    (await call("lint", doc.toString())).map(({ severity, message, hint, location }) => {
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

export function createEditor(parent: HTMLElement, onChange: (text: string) => void): EditorView {
  const listener = EditorView.updateListener.of(({ docChanged, state }) =>
    docChanged && onChange(state.doc.toString())
  );
  const label = EditorView.contentAttributes.of({ "aria-label": "Program" });
  return new EditorView({
    parent,
    extensions: [basicSetup, EditorView.lineWrapping, language, diagnostics, lintGutter(), listener, label],
  });
}
