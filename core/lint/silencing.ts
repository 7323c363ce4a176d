/**
 * The comments that silence notes. `% aspa-ignore` does so for its own line, or for the next if it stands alone, and
 * `% aspa-ignore-all` for the whole program with its data. Either may name kinds.
 */
import type { Diagnostic } from "../base/mod.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import { nearest } from "../term/mod.ts";
import { kindOf, NOTE_KINDS } from "./kinds.ts";

const MARK = "aspa-ignore";
/** The code of a line, and then a comment with the mark. The kinds end where a reason begins, at a colon. */
const COMMENT = /^((?:[^"%]|"(?:[^"\\]|\\.)*")*)%.*?aspa-ignore(-all)?(?![\w-])([\w\s,-]*)/;

interface Silence {
  /** Absent if it holds everywhere. */
  readonly place?: string;
  readonly kinds: readonly string[];
}

interface SilencingComment {
  /** Where the mark is in the text. */
  readonly offset: number;
  readonly reach: "line" | "next line" | "program";
  readonly kinds: readonly string[];
}

export function* silencingComments(text: string): Generator<SilencingComment> {
  for (let offset = text.indexOf(MARK); offset >= 0; offset = text.indexOf(MARK, offset + 1)) {
    const end = text.indexOf("\n", offset);
    const line = text.slice(text.lastIndexOf("\n", offset) + 1, end < 0 ? undefined : end);
    const [, code, isEverywhere, list] = COMMENT.exec(line) ?? [];
    if (code === undefined) continue;
    const reach = isEverywhere ? "program" : code.trim() === "" ? "next line" : "line";
    yield { offset, reach, kinds: list.match(/[\w-]+/g) ?? [] };
  }
}

export function silenceAsCommented({ sources, reporter }: ParsedProgram): void {
  const silences: Silence[] = [];
  for (const { name, text, start } of sources.files) {
    for (const { offset, reach, kinds } of silencingComments(text)) {
      const number = reporter.place(start + offset).location!.line + Number(reach === "next line");
      silences.push({ place: reach === "program" ? undefined : `${name}:${number}`, kinds });
      const unknown = kinds.find((kind) => !NOTE_KINDS.includes(kind));
      if (unknown === undefined) continue;
      const near = nearest(unknown, NOTE_KINDS);
      const hint = near ? `did you mean ${near}?` : "put a colon before a reason";
      reporter.note(start + offset, `there is no kind of note called ${unknown}`, hint);
    }
  }
  if (silences.length > 0) reporter.isSilenced = isSilenced.bind(undefined, silences);
}

function isSilenced(silences: readonly Silence[], { message, location }: Diagnostic): boolean {
  const here = `${location?.file}:${location?.line}`;
  return silences.some(({ place = here, kinds }) =>
    place === here && (kinds.length === 0 || kinds.includes(kindOf(message)))
  );
}
