/// <reference lib="dom" />
/** Completion and hover in the editor. The worker knows the answers. */
import {
  autocompletion,
  type Completion as Option,
  type CompletionSource,
  snippetCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import type { Completion } from "../../core/tools/language/completion.ts";
import { element } from "./dom.ts";
import type { Calls } from "./messages.ts";

/** The worker's functions about the open file. */
export interface Helpers {
  lint(): Promise<ReturnType<Calls["lint"]>>;
  complete(cursor: number): Promise<ReturnType<Calls["complete"]>>;
  hover(cursor: number): Promise<ReturnType<Calls["hover"]>>;
  format(): Promise<ReturnType<Calls["format"]>>;
}

function optionOf({ kind, word, parameters = [], detail, comment }: Completion): Option {
  const option = { label: word, type: kind === "predicate" ? "function" : kind, detail, info: comment || undefined };
  const blanks = parameters.map((name, i) => `\${${i + 1}:${name}}`);
  return blanks.length > 0 ? snippetCompletion(`${word}(${blanks})`, option) : option;
}

export function assistance(helpers: Helpers): Extension {
  const complete: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[#&\w']/)) return null;
    const { start, items } = await helpers.complete(context.pos);
    return { from: start, options: items.map(optionOf) };
  };
  const hover = hoverTooltip(async (_, cursor) => {
    const found = await helpers.hover(cursor);
    if (found === undefined) return null;
    const lines = [found.comment, found.summary].filter(Boolean).map((text) => element("p", {}, text));
    const dom = element("div", { className: "about" }, element("code", {}, found.code), ...lines);
    return { pos: found.start, end: found.end, above: true, create: () => ({ dom }) };
  });
  return [autocompletion({ override: [complete] }), hover];
}
