/** A reason as text: the facts first, since one of them is usually the cause, and then the rules and the steps. */
import { cached, groupBy } from "../../base/mod.ts";
import type { Origin } from "../../term/mod.ts";
import type { BoundRule, Cycle, Fact, Reason, Step, Support } from "../explanation.ts";
import type { Page } from "./page.ts";
import { BY_ARITHMETIC, inequalityOf, placeOf, placeOfFact, placeOfInstance, totalOf } from "./phrases.ts";

/** The limits count lines or rules. */
const enum Most {
  Facts = 6,
  Given = 3,
  Rules = 6,
  Steps = 8,
  LastSteps = 3,
  Links = 12,
  LastLinks = 4,
}
const PREMISES_WIDTH = 70;
const CONCLUSIONS_WIDTH = 50;

const inNaturalOrder = (a: string, b: string) => a.localeCompare(b, "en", { numeric: true });

/** `loop` is the text to print if no constraint is to blame. */
export function writeReason(page: Page, reason: Reason, loop: string | undefined): void {
  if (loop) page.lines.push(loop);
  writeFacts(page, "Facts:", reason.facts, Most.Facts);
  writeUnderived(page, reason);
  writeRules(page, reason);
  writeFacts(page, "Given:", reason.given, Most.Given);
  writeSteps(page, reason);
  if (reason.cycle) writeCycle(page, reason.cycle);
  if (!reason.minimal) page.lines.push("This may not be minimal: some of it may play no part.");
  else if (reason.steps.length === 0 && !loop && !reason.cycle) {
    page.lines.push("No one chain of steps shows it: each way to meet some of these fails another.");
  }
}

function writeCycle(page: Page, cycle: Cycle): void {
  const width = cycle.links.reduce((most, link) => Math.max(most, inequalityOf(link).length), 0);
  page.section("Cycle:", cycle.links, Most.Links, (link) => [
    `${inequalityOf(link).padEnd(width)}  by ${link.constraint}  [${placeOf(link.rule.origin)}]`,
  ], Most.LastLinks);
  page.lines.push(`  ${totalOf(cycle)}`);
}

function writeFacts(page: Page, heading: string, facts: readonly Fact[], most: number): void {
  page.section(heading, [...groupBy(facts, placeOfFact)], most, ([place, group]) => [
    `${page.list(group.map(({ text }) => text))}  [${place}]`,
  ]);
}

function writeUnderived(page: Page, { supports, lacking }: Reason): void {
  const all = [...supports, ...lacking];
  const absent = (list: readonly Support[]) => {
    const atoms = list.filter(({ rules }) => rules.length === 0).map(({ atom }) => atom);
    return atoms.length > 0 ? [`${page.list(atoms.sort(inNaturalOrder))}: given by no fact or rule`] : [];
  };
  const blocked = all.filter(({ rules }) => rules[0]?.obstacle).map(({ atom, rules }) =>
    `${atom}: ${page.list(rules.map(({ origin, obstacle }) => `${obstacle} [${placeOf(origin)}]`), undefined, "; ")}`
  );
  const neverDerived = [...absent(supports), ...blocked, ...absent(lacking)];
  page.section("Never derived:", neverDerived, Most.Facts, (line) => [line], 1);
}

function writeRules(page: Page, { rules, supports, cycle }: Reason): void {
  const entries = new Map<
    string,
    { origin: Origin; instances: Reason["rules"][0]["instances"]; remarks: Map<string, string[]> }
  >();
  const entryFor = (origin: Origin) =>
    cached(entries, `${placeOf(origin)}: ${origin.text}`, () => ({ origin, instances: [], remarks: new Map() }));
  for (const { origin, instances } of rules) entryFor(origin).instances = instances;
  for (const { atom, rules } of supports) {
    const role = rules.length === 1 ? "alone can derive" : `is one of ${rules.length} rules that can derive`;
    for (const { origin, obstacle } of rules) {
      if (!obstacle) cached(entryFor(origin).remarks, role, () => []).push(atom);
    }
  }
  page.section("Rules:", [...entries], Most.Rules, ([quote, { origin, instances, remarks }]) => [
    quote,
    ...bindingsOf(page, instances).map((line) => `  for ${line}`),
    ...cycle ? [] : theoryAtomsOf(page, origin, instances),
    ...[...remarks].map(([role, atoms]) => `  ${role} ${page.list(atoms.sort(inNaturalOrder), PREMISES_WIDTH)}`),
  ]);
}

/** The ground theory atoms of a rule, where they differ from what is written. */
function theoryAtomsOf(page: Page, origin: Origin, instances: readonly Pick<BoundRule, "theoryAtoms">[]): string[] {
  const compact = (text: string) => text.replace(/\s/g, "");
  const atoms = [...new Set(instances.flatMap(({ theoryAtoms = [] }) => theoryAtoms))];
  if (atoms.every((atom) => compact(origin.text).includes(compact(atom)))) return [];
  return [`  with ${page.list(atoms.sort(inNaturalOrder))}`];
}

/** What all instances share is said once: "D=3; N=ann, bob". */
function bindingsOf(page: Page, instances: readonly Pick<BoundRule, "bindings">[]): string[] {
  const byVariables = groupBy(instances.map(({ bindings }) => bindings), (bindings) => String(Object.keys(bindings)));
  byVariables.delete("");
  return [...byVariables.values()].map((all) => {
    const [first] = all;
    const varying = Object.keys(first).filter((name) => all.some((other) => other[name] !== first[name]));
    const shared = Object.keys(first).filter((name) => !varying.includes(name)).map((name) => `${name}=${first[name]}`);
    const tuple = (parts: string[]) => parts.length > 1 ? `(${parts})` : parts[0];
    if (varying.length === 0) return shared.join(", ");
    const values = new Set(all.map((bindings) => tuple(varying.map((name) => bindings[name]))));
    const each = `${tuple(varying)}=${page.list([...values].sort(inNaturalOrder), PREMISES_WIDTH)}`;
    return shared.length > 0 ? `${shared.join(", ")} and ${each}` : each;
  });
}

function writeSteps(page: Page, { steps, supports, cycle }: Reason): void {
  const supportOf = new Map(supports.map((support) => [support.atom, support]));
  // A cycle takes the place of the contradiction, and of the steps that get its constraints straight from the facts.
  const links = new Set(cycle?.links.map(({ constraint }) => constraint));
  const isStated = ({ kind }: Step) => kind === "fact" || kind === "given";
  const isInCycle = ({ kind, text, because }: Step) =>
    kind === "contradiction" ? cycle !== undefined : links.has(text) && because.every((it) => isStated(steps[it]));
  const conclusions = steps.filter((step) => !isStated(step) && !isInCycle(step));
  // Conclusions that one rule draws from the same premises share a line.
  const lines = groupBy(conclusions, (step) => `${step.kind} ${step.because} ${groundsOf(step, supportOf)}`);
  page.section("Steps:", [...lines.values()], Most.Steps, (group) => {
    const [step] = group;
    if (step.kind === "supposition") return [`suppose ${step.text}`];
    const all = step.because.map((index) => steps[index]);
    // What has been concluded says more than the facts that come with it, if a list is too long for both.
    const telling = all.filter(({ kind }) => kind !== "given").sort((a, b) =>
      Number(a.kind === "fact") - Number(b.kind === "fact")
    );
    const premises = page.list((telling.length > 0 ? telling : all).map(({ text }) => text), PREMISES_WIDTH);
    const conclusion = step.kind === "contradiction"
      ? `a ${step.text}`
      : page.list(group.map(({ text }) => text), CONCLUSIONS_WIDTH);
    return [`${premises && premises + ", so "}${conclusion}  [${groundsOf(step, supportOf)}]`];
  }, Most.LastSteps);
}

function groundsOf({ kind, rule, supports = [], because }: Step, supportOf: ReadonlyMap<string, Support>): string {
  const places = new Set(supports.flatMap((atom) => supportOf.get(atom)!.rules.map(({ origin }) => placeOf(origin))));
  const grounds = rule ? [`by ${kind === "contradiction" ? placeOfInstance(rule) : placeOf(rule.origin)}`] : [];
  const atoms = supports.length > 1 ? `${supports[0]} and ${supports.length - 1} more` : supports[0];
  if (supports.length > 0) {
    grounds.push(`${places.size > 0 ? `only ${[...places].join(" and ")} can derive` : "nothing derives"} ${atoms}`);
  }
  return grounds.join("; ") || (because.length > 0 ? BY_ARITHMETIC : "");
}
