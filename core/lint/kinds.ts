/** The kinds of notes, by which users silence them. */

/** A note of one of these kinds ends with its kind in brackets. */
export const MISTAKE_KINDS = [
  "unmatched-value",
  "disjoint-join",
  "near-miss",
  "missing-const",
  "lone-variable",
  "global-variable",
  "merged-tuples",
  "date-arithmetic",
  "old-pool",
  "unread-table",
  "missing-table",
] as const;

export type MistakeKind = typeof MISTAKE_KINDS[number];

/** The kinds of the notes that reading and grounding have. Where clingo has a name for one, it is that. */
const PATTERNS: Readonly<Record<string, RegExp>> = {
  "atom-undefined": /^nothing derives /,
  "file-included": /is named twice|, where clingo would take /,
  "operation-undefined": /is undefined|is ignored|is not an integer/,
  "equal-rows": /^this row repeats an earlier one/,
};

/** aspa has no note of the kind `variable-unbounded`, but accepts clingo's name. */
export const NOTE_KINDS: readonly string[] = [
  ...Object.keys(PATTERNS),
  ...MISTAKE_KINDS,
  "variable-unbounded",
  "other",
];

/** As in clingo, `other` covers every kind that has no name there. */
export const CLINGO_KINDS = /^(atom-undefined|file-included|operation-undefined|global-variable|variable-unbounded)$/;

export function kindOf(message: string): string {
  return MISTAKE_KINDS.find((kind) => message.endsWith(` [${kind}]`)) ??
    Object.keys(PATTERNS).find((kind) => PATTERNS[kind].test(message)) ?? "other";
}
