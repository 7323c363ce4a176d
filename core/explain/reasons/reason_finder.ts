/** Puts the reasons for one question together. The cheap parts come first, so that a stopped call still has those. */
import { cached, type Diagnostic, diagnostic, groupBy, range, type Task } from "../../base/mod.ts";
import { type AssumedTerm, unitsOf } from "../../control/assumptions.ts";
import { type Conflicts, instancesOf, type Rule } from "../../control/conflicts.ts";
import { faultsOf } from "../../lint/messages.ts";
import type { ProblemSummary } from "../../solver/problem.ts";
import type { Solver } from "../../solver/solver.ts";
import { globalsOf, namesIn } from "../../syntax/items.ts";
import type { BodyItem } from "../../syntax/tree.ts";
import { ruleCount, type Table } from "../../table/mod.ts";
import type { Term } from "../../term/mod.ts";
import { blameConstraints } from "./blaming.ts";
import { InstanceMatcher } from "./instance_matcher.ts";
import { type Limit, limitOf } from "./limits.ts";
import { NearestSearch } from "./nearest.ts";
import type { Reasons } from "./reasons.ts";
import { describeRule, type MatchedRule } from "./rule_wording.ts";
import { readItems } from "./written_rule.ts";

/** One ground rule of a conflict, and what is known of it. */
interface Blamed extends MatchedRule {
  readonly table: Table;
  readonly rule?: number;
}

export class ReasonFinder {
  #conflict: Pick<Reasons, "assumptions" | "bound" | "nearestBound"> | undefined;
  #blamed: Blamed[] = [];
  #isMinimal = false;
  readonly #nearestAtoms: Term[] = [];
  readonly #notes: Diagnostic[] = [];
  /** The items of each statement, by its text. */
  readonly #statements = new Map<string, BodyItem[][]>();
  readonly #matchers = new Map<Table, InstanceMatcher>();

  /** What is known so far. It is nothing until there is known to be a conflict. */
  get reasons(): Reasons | undefined {
    const rules = this.#blamed.map((blamed) => describeRule(blamed.table.terms, blamed));
    return this.#conflict &&
      { ...this.#conflict, rules, minimal: this.#isMinimal, nearestAtoms: this.#nearestAtoms, notes: this.#notes };
  }

  *find(conflicts: Conflicts, assumed: readonly AssumedTerm[], solver: Solver, bound: readonly number[]): Task<void> {
    const { program, budget } = conflicts;
    const start = budget.work;
    const [needed, blamedBound] = yield* conflicts.blameAssumptions(assumed, solver, bound);
    const isBounded = blamedBound.length > 0;
    if (needed === undefined) return;
    const effort = budget.work - start;
    const assumptions = needed.map((index) => [assumed[index].term, assumed[index].value] as const);
    this.#conflict = { assumptions, ...isBounded && { bound } };
    const search = new NearestSearch(program, solver, assumed, bound);
    if (isBounded) this.#conflict = { ...this.#conflict, nearestBound: yield* search.costs() };
    const premises = (problem: ProblemSummary) =>
      unitsOf(program, problem, assumed).filter((_, index) => index >= assumed.length || needed.includes(index));
    const { rules, isMinimal } = yield* blameConstraints(conflicts, solver, premises, blamedBound, effort);
    // Without any constraint to blame, it is the bounds of choices or other rules that conflict.
    yield* this.#describe(
      conflicts,
      rules.length > 0 || isBounded ? rules : yield* conflicts.blameRules(assumed, needed, []),
    );
    this.#isMinimal = isMinimal;
    for (const group of groupBy(this.#blamed.filter(({ limit }) => limit), limitKeyOf).values()) {
      const eased = yield* this.#instancesToEase(group[0]);
      if (eased === undefined) continue;
      const [{ table, limit }] = group;
      const nearest = yield* search.limit(table, [...eased.keys()], [...eased.values()].flat(), limit!.direction);
      for (const blamed of group) Object.assign(blamed, { nearest, isOnlyInstance: eased.size === 1 });
    }
    for (const index of needed) {
      const atom = yield* search.atom(assumed[index]);
      if (atom) this.#nearestAtoms.push(atom);
    }
  }

  *#describe({ program, budget }: Conflicts, rules: readonly Rule[]): Task<void> {
    const all: Blamed[] = [];
    for (const [index, { text, origin }] of instancesOf(rules).entries()) {
      const [table, suspect] = rules[index];
      if (!this.#statements.has(origin.text)) {
        this.#statements.set(origin.text, yield* readItems(origin.text, table.terms, budget));
      }
      const matcher = cached(this.#matchers, table, () => new InstanceMatcher(program, table, budget));
      const rule = "rule" in suspect ? suspect.rule : undefined;
      const match = rule === undefined ? undefined : matcher.match(rule, this.#statements.get(origin.text)!);
      all.push({ text, origin, table, rule, match, limit: match && limitOf(matcher, rule!, match) });
      if (budget.tick()) yield;
    }
    this.#blamed = [...groupBy(all, (blamed) => blamed.limit ? subjectKeyOf(blamed) : blamed).values()].map((group) =>
      group.reduce((least, other) => excessOf(other) < excessOf(least) ? other : least)
    );
    for (const [{ origin }] of groupBy(all, placeOf).values()) {
      const [items] = this.#statements.get(origin.text)!;
      for (const [message, hint] of items ? faultsOf(origin.message ?? "", globalsOf(items)) : []) {
        const { file, line, column } = origin;
        this.#notes.push(diagnostic("note", message, { location: { file, line, column } }, hint));
      }
    }
  }

  /** All instances that share a rule's limit, which editing the rule or its fact would ease. Nothing if in doubt. */
  *#instancesToEase({ table, rule: blamed, origin, limit }: Blamed): Task<Map<number, Limit["amounts"]> | undefined> {
    const matcher = this.#matchers.get(table)!;
    const { rulePositions, heads: { starts } } = table;
    const eased = new Map<number, Limit["amounts"]>();
    for (const rule of range(0, ruleCount(table))) {
      if (rulePositions[rule] !== rulePositions[blamed!] || starts[rule] < starts[rule + 1]) continue;
      const match = matcher.match(rule, this.#statements.get(origin.text)!);
      const own = match && limitOf(matcher, rule, match);
      if (own === undefined) return undefined;
      if (matcher.budget.tick()) yield;
      if (own.source === limit!.source) eased.set(rule, own.amounts);
    }
    return eased;
  }
}

function placeOf({ origin: { file, line, column } }: Blamed): string {
  return `${file}:${line}:${column}`;
}

function limitKeyOf(blamed: Blamed): string {
  return `${placeOf(blamed)} ${blamed.limit!.source}`;
}

/** It is the same for the instances that differ only in the value of the limited quantity. */
function subjectKeyOf(blamed: Blamed): string {
  const { quantity } = blamed.limit!;
  const varying = quantity ? namesIn([quantity]) : [];
  return `${limitKeyOf(blamed)} ${[...blamed.match!.bindings].filter(([name]) => !varying.includes(name)).sort()}`;
}

function excessOf({ limit }: Blamed): number {
  return limit ? limit.direction * limit.amounts[0]?.sum.constant : 0;
}
