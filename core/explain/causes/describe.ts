/** Puts a set of causes into words: the facts, the rules with their bindings, and the steps that lead on from them. */
import { groupBy, mapRow, row, rowSize, type Task } from "../../base/mod.ts";
import { functorOf, headAtoms } from "../../ground/clause.ts";
import { probe } from "../../ground/join/probe.ts";
import { isRestriction } from "../../table/mod.ts";
import type { TermId } from "../../term/mod.ts";
import type { Fact, Reason, Support } from "../explanation.ts";
import type { Supposition } from "./causes.ts";
import type { Excerpt } from "./excerpt.ts";
import { type Blame, causesForSteps, type Inquiry } from "./reason.ts";
import { findSteps } from "./steps.ts";
import { Wording } from "./wording.ts";

/** The program must not have been grounded again since the blame was found. */
export function* describe(inquiry: Inquiry, blame: Blame, supposition: Supposition | undefined): Task<Reason> {
  const { budget, cycles, isSuspect } = inquiry;
  const { causes, excerpt, within: { table, instances, definitions } } = blame;
  const wording = new Wording(instances);
  const atoms = causes.flatMap((cause) => cause.kind === "support" ? cause.atom : []);
  const supports = new Map(atoms.map((atom) => [atom, supportOf(blame, wording, atom)]));
  const ruleless = atoms.filter((atom) => rowSize(definitions, atom) === 0);
  const obstacles = excerpt &&
    (yield* budget.attempt(findObstacles(excerpt, wording, ruleless.map((atom) => table.atoms[atom]))));
  for (const atom of ruleless) {
    supports.set(atom, obstacles?.get(table.atoms[atom]) ?? supports.get(atom)!);
    obstacles?.delete(table.atoms[atom]);
  }
  const cycle = excerpt && cycles &&
    (yield* budget.attempt(cycles.findForcedCycle(blame.within, causesForSteps(inquiry, blame), supposition)));
  const steps = excerpt && (yield* budget.attempt(findSteps(inquiry, blame, supposition, wording, supports, cycle)));
  return {
    facts: factsOf(blame, wording, isSuspect),
    given: factsOf(blame, wording, (predicate) => !isSuspect(predicate)),
    rules: rulesOf(blame, wording),
    supports: [...supports.values()],
    lacking: [...obstacles?.values() ?? []],
    steps: steps ?? [],
    ...cycle && { cycle: cycles.describeCycle(blame.within, cycle, wording) },
    minimal: blame.isMinimal,
  };
}

/** Predicates with the fewest facts come first, since a single budget tells the reader more than a hundred prices. */
function factsOf(
  { causes, within: { table } }: Blame,
  wording: Wording,
  selects: (predicate: number) => boolean,
): Fact[] {
  const atomOf = (rule: number) => table.atoms[row(table.heads, rule)[0]];
  const rules = causes.flatMap((cause) => cause.kind === "fact" ? cause.rules[0] : []);
  return [...groupBy(rules, (rule) => table.terms.functorOf(atomOf(rule)))]
    .filter(([predicate]) => selects(predicate))
    .sort(([, a], [, b]) => a.length - b.length)
    .flatMap(([, rules]) => rules.map((rule) => wording.fact(atomOf(rule), table.rulePositions[rule])));
}

/** Constraints come first, since they state the requirements, while other rules only define terms. */
function rulesOf({ causes, within: { table } }: Blame, wording: Wording): Reason["rules"] {
  const hasHead = (rule: number) => Number(!isRestriction(table, rule));
  const rules = causes.flatMap((cause) => cause.kind === "rule" ? [cause.rules] : [])
    .sort(([a], [b]) => hasHead(a) - hasHead(b) || table.rulePositions[a] - table.rulePositions[b])
    .map((group) => wording.rule(group));
  return [...groupBy(rules, ({ origin }) => origin)].map(([origin, instances]) => ({
    origin,
    instances: instances.map(({ origin: _, ...instance }) => instance),
  }));
}

function supportOf({ within: { table, definitions } }: Blame, wording: Wording, atom: number): Support {
  const origins = new Set(mapRow(definitions, atom, (rule) => wording.origin(table.rulePositions[rule])));
  return { atom: wording.text.node(atom), rules: [...origins].map((origin) => ({ origin })) };
}

/**
 * For atoms that have no ground rule, finds the rules that might have given one and what each lacks; and so on for
 * the atoms that are lacking, nearest first.
 */
function* findObstacles(
  { surroundings }: Excerpt,
  wording: Wording,
  atoms: readonly TermId[],
): Task<Map<TermId, Support>> {
  /** Saying why a rule has no instance for an atom takes a few joins. */
  const MOST_PROBED = 50;
  /** A chain of underived atoms may have no end, for instance if each needs one at an earlier time. */
  const MOST_FOLLOWED = 12;
  const { terms, clauses } = surroundings.state.program;
  const found = new Map<TermId, Support>();
  const pending = new Set(atoms);
  for (const atom of pending) {
    if (found.size === Math.min(MOST_PROBED, atoms.length + MOST_FOLLOWED)) break;
    const rules: Support["rules"][number][] = [];
    for (const clause of clauses) {
      for (const head of headAtoms(clause).filter((head) => functorOf(terms, head) === terms.functorOf(atom))) {
        const obstacle = yield* probe(surroundings, clause, head, atom);
        if (obstacle) rules.push({ origin: wording.origin(clause.at), obstacle: obstacle.text });
        if (obstacle?.atom !== undefined) pending.add(obstacle.atom);
      }
    }
    found.set(atom, { atom: wording.text.term(atom), rules });
  }
  return found;
}
