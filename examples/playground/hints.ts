/** aspa's hints name the flags of its command line. Here they name what the page has. */
import type { Diagnostic } from "../../mod.ts";

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/, or with -c \w+=…/, ", or under Constants"],
  [/with -c (\w+=\w+)/, "$1 under Constants"],
  [/write --facts=NAME=FILE/, 'open its tab and fill in "Rows are facts of"'],
  [/, or pass --herbrand.*/, ""],
  [/^raise it with --.*/, "the playground's limits are fixed, and the command line can raise them"],
  [/^pass .*--functions.*/, "the playground runs no functions of your own, and the command line and the module do"],
  [/^--semantics=flp .*/, "if the first 100 candidates show a difference, it is listed below the answer"],
];

export function forThePage(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.hint === undefined) return diagnostic;
  const hint = REWORDINGS.reduce((text, [pattern, words]) => text.replace(pattern, words), diagnostic.hint);
  return { ...diagnostic, hint: /(^|\s)--[a-z]/.test(hint) ? `${hint} (on the command line)` : hint };
}

export function printed(diagnostic: Diagnostic): string {
  const text = String(diagnostic);
  const { hint = "" } = diagnostic;
  return text.slice(0, text.length - hint.length) + (forThePage(diagnostic).hint ?? "");
}
