/**
 * Makes the `steps` of an explanation whose claim is about all answer sets, and so has no derivation in any one of
 * them.
 */
import { row } from "../../base/mod.ts";
import type { RuleInstance } from "../../format/rule_text.ts";
import type { Refutation, Table } from "../../table/mod.ts";
import { type Origin, printAsWritten, sortTerms } from "../../term/mod.ts";
import type { Explanation, Reason, Step } from "../explanation.ts";
import type { Blame } from "./reason.ts";

type Steps = Pick<Explanation, "roots" | "steps">;

function causeSteps({ rules, facts, given, supports }: Reason): Step[] {
  return [
    ...rules.flatMap(({ origin, instances }) =>
      instances.map((instance): Step => ({
        kind: "constraint",
        text: instance.text,
        rule: { ...instance, origin },
        because: [],
      }))
    ),
    ...[...facts, ...given].map(({ text, origin }): Step => ({
      kind: "fact",
      text,
      rule: { text: text + ".", origin },
      because: [],
    })),
    ...supports.filter(({ rules }) => rules.length === 0).map(({ atom }): Step => ({
      kind: "false",
      text: atom,
      because: [],
    })),
  ];
}

/** Adds a step that rests on all others. */
function under(steps: readonly Step[], kind: Step["kind"], text: string): Steps {
  return { roots: [steps.length], steps: [...steps, { kind, text, because: steps.map((_, i) => i) }] };
}

export function conflictSteps(reason: Reason, { causes, within }: Blame): Steps {
  const { heads, atoms, terms } = within.table;
  // A disjunction whose conditions select no atom is a constraint too.
  const usersHead = (rule: number) => Array.from(row(heads, rule)).filter((atom) => within.isUsers(atom));
  const demanded = causes.flatMap((cause) => cause.kind === "rule" ? [usersHead(cause.rules[0])] : []);
  const constraints = demanded.filter(({ length }) => length === 0).length;
  if (constraints > 0 || demanded.length === 0) {
    const all = `these constraints cannot all be met${reason.minimal ? ", though any fewer of them can" : ""}`;
    return under(causeSteps(reason), "conflict", constraints === 1 ? "this constraint cannot be met" : all);
  }
  const loop = sortTerms(terms, [...new Set(demanded.flat().map((atom) => atoms[atom]))]).map((atom) =>
    printAsWritten(terms, atom)
  );
  return under(causeSteps(reason), "loop", `the loop through ${loop.join(", ")} demands atoms that it cannot derive`);
}

function writtenStep(origin: Origin): Step {
  return { kind: "constraint", text: origin.text, rule: { text: origin.text, origin }, because: [] };
}

/** For rules that conflict, when nothing is known of their instances. `premise` says when they do. */
export function ruleSteps(rules: readonly RuleInstance[], premise = ""): Steps {
  const steps = [...new Map(rules.map(({ origin }) => [JSON.stringify(origin), writtenStep(origin)])).values()];
  const verdict = steps.length === 1 ? "this rule cannot be met" : "these rules cannot all be met";
  return under(steps, "conflict", premise + verdict);
}

export function refutationSteps({ locator }: Table, { at, reason }: Refutation): Steps {
  return under([writtenStep(locator.origin(at))], "loop", reason);
}

/** Makes the steps for an atom that is never true. Each of its rules is shown as blocked by the whole reason. */
export function neverSteps(reason: Reason, table: Table, atom: number, text: string): Steps {
  const steps = causeSteps(reason);
  const because = steps.map((_, i) => i);
  const positions = new Set(table.rulePositions.filter((_, rule) => row(table.heads, rule).includes(atom)));
  for (const at of positions) {
    const origin = table.locator.origin(at);
    steps.push({
      kind: "blocked",
      text: "no answer set derives it this way",
      rule: { text: origin.text, origin },
      because,
    });
  }
  const blocked = steps.map((_, i) => i).slice(because.length);
  return {
    roots: [steps.length],
    steps: [...steps, { kind: "false", text, because: blocked.length > 0 ? blocked : because }],
  };
}
