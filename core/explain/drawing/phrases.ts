/** The words for the parts of an explanation, which the text and the graphs share. */
import type { Origin } from "../../term/mod.ts";
import type { BoundRule, CostTerm, Cycle, Explanation, Fact, Repair, Step, Support } from "../explanation.ts";

/** The grounds of a step that needs no rule, as it follows from what the theory atoms among its premises mean. */
export const BY_ARITHMETIC = "by arithmetic";

export function placeOf({ file, line, row }: Origin): string {
  return row === undefined ? `${file}:${line}` : `row ${row} of its facts`;
}

export function placeOfFact({ predicate, origin }: Fact): string {
  return origin.row === undefined ? placeOf(origin) : `row ${origin.row} of the facts ${predicate}`;
}

/** As in "plan.lp:6 for N=ann, D=3". */
export function placeOfInstance({ origin, bindings = {} }: Pick<BoundRule, "origin"> & Partial<BoundRule>): string {
  const values = Object.entries(bindings).map(([name, value]) => `${name}=${value}`).join(", ");
  return placeOf(origin) + (values && ` for ${values}`);
}

/** What a repair drops, one phrase for each. */
export function dropsOf({ facts, constraints }: Repair): string[] {
  return [
    ...facts.map((fact) => `${fact.text} at ${placeOfFact(fact)}`),
    ...constraints.map((rule) =>
      `${Object.keys(rule.bindings).length > 0 ? "the constraint" : `"${rule.origin.text}"`} at ${
        placeOfInstance(rule)
      }`
    ),
  ];
}

/** `showsPriority` is for a program whose costs have several priorities. */
export function costOf(
  { weight, priority, atoms, tuple, origin, bindings }: CostTerm,
  showsPriority: boolean,
): string[] {
  const amount = showsPriority ? `${weight}@${priority}` : String(weight);
  return atoms.length > 0
    ? [amount, atoms.join(", "), placeOf(origin)]
    : [amount, tuple, placeOfInstance({ origin, bindings })];
}

export function supportOf({ atom, rules }: Support): string {
  if (rules.length === 0) return `${atom} is no fact, and no rule derives it`;
  return `${atom} needs ${rules.map(({ origin }) => placeOf(origin)).join(" or ")}`;
}

function listOf(items: readonly string[]): string {
  const MAX_ATOMS_LISTED = 12;
  const rest = items.length - MAX_ATOMS_LISTED;
  return `${items.slice(0, MAX_ATOMS_LISTED).join(", ")}${rest > 0 ? `, and ${rest} more` : ""}`;
}

function set(atoms: readonly string[]): string {
  return `{${listOf(atoms)}}`;
}

function assignmentOf(values: Readonly<Record<string, number>>): string {
  return listOf(Object.entries(values).map(([name, value]) => `${name}=${value}`));
}

/** As in "b >= a + 3", or for a bound, "a >= 0" and "b <= 2". */
export function inequalityOf({ from, to, gap }: Pick<Cycle["links"][0], "from" | "to" | "gap">): string {
  if (from === "0") return `${to} >= ${gap}`;
  if (to === "0") return `${from} <= ${-gap}`;
  return `${to} >= ${from}${gap === 0 ? "" : ` ${gap > 0 ? "+" : "-"} ${Math.abs(gap)}`}`;
}

/** What the links of a cycle add up to. */
export function totalOf({ links, excess }: Cycle): string {
  const last = links.at(-1)!;
  if (last.to !== "0") {
    return `These add up to ${inequalityOf({ ...last, from: last.to, gap: excess })}, which cannot be.`;
  }
  const reached = inequalityOf({ from: "0", to: last.from, gap: excess - last.gap });
  return `These add up to ${reached} against ${inequalityOf(last)}, which is ${excess} too much.`;
}

/** What a step says, and on what grounds. A rule in `quoted` is cited by its line alone; others are added to it. */
export function describe(
  { kind, text, rule, supports, solution, bounds, values, because }: Step,
  quoted = new Set<string>(),
): [claim: string, grounds: string] {
  const source = rule ? placeOf(rule.origin) : "";
  const quote = `${source}: ${rule?.origin.text}`;
  const cited = quoted.has(quote) ? source : quote;
  quoted.add(quote);
  switch (kind) {
    case "fact":
    case "given":
      return [text, because.length > 0 ? `by ${cited}` : `fact, ${source}`];
    case "rule":
      return [text, `by ${cited}`];
    case "choice":
      return [text, `chosen by ${cited}`];
    case "cycle":
      return [text, `needed, with the atoms that it depends on in a circle, by ${cited}`];
    case "aggregate": {
      const { positive, negative, present } = solution!;
      const value = bounds ? ` gives ${[...new Set(bounds)].join(" to ")}` : "";
      return [
        text,
        `solution ⟨${set(positive)}, ${set(negative)}⟩${present ? ` with ${set(present)} present` : ""}${value}`,
      ];
    }
    case "false":
      return [`${text} is false`, because.length === 0 ? "no rule derives it" : ""];
    case "theory":
      return [text, values && Object.keys(values).length > 0 ? `holds for ${assignmentOf(values)}` : "holds"];
    case "blocked":
      return [
        values && Object.keys(values).length > 0 ? `${text} for ${assignmentOf(values)}` : text,
        `blocks ${cited}`,
      ];
    case "constraint":
      return [text, text === rule!.origin.text ? source : `from ${cited}`];
    case "supposition":
      return [text, "supposed"];
    case "inference":
    case "contradiction":
      return [
        text,
        [rule && `by ${cited}`, supports && `by the rules for ${supports.join(", ")}`].filter(Boolean).join("; ") ||
        (because.length > 0 ? BY_ARITHMETIC : ""),
      ];
    default:
      return [text, ""];
  }
}

/** Whether it explains an atom in an answer set that the user gave, which need not be an optimum. */
export function isAboutCandidate({ summary }: Explanation): boolean {
  return summary.endsWith("this answer set.");
}
