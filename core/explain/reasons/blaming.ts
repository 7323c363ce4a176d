/**
 * Finds the constraints to blame, within a bounded effort. It differs from `Conflicts` in two ways, both for the sake
 * of budgets. The bounds of choices are taken as given, since a customer need not be told that each of 300 parts must
 * be chosen. And a hard conflict is narrowed by searches in which each rule is on or off for good, since only those can
 * use the linear relaxation.
 */
import { Attached, cached, groupBy, type Task } from "../../base/mod.ts";
import { type Conflicts, type Rule, SwitchedProgram, withinBound } from "../../control/conflicts.ts";
import { type Literal, negate, withValue } from "../../kernel/literals.ts";
import { Aiming } from "../../modes/aiming.ts";
import { probingEffort } from "../../modes/probing.ts";
import { coreByPropagation } from "../../modes/refutation.ts";
import type { ProblemSummary } from "../../solver/problem.ts";
import type { Solver } from "../../solver/solver.ts";
import { isInternal, isRestriction, type Table } from "../../table/mod.ts";

/** The steps for a search that names the rules which it has used, besides some in proportion to the program. */
const CORE_STEPS = 200_000;
/** The steps for each try to leave rules out, and for all tries together. Both grow with what the conflict took. */
const [TRY_STEPS, NARROWING_STEPS] = [1_000_000, 4_000_000];

export interface Blame {
  readonly rules: Rule[];
  readonly isMinimal: boolean;
}

/** Each is kept for as long as its control keeps the `Conflicts`, which is until a search on them is stopped. */
const switchedPrograms = new Attached<Conflicts, SwitchedProgram>();

/** `plain` is the solver that has found the conflict, which took `effort` steps. */
export function* blameConstraints(
  conflicts: Conflicts,
  plain: Solver,
  premises: (problem: ProblemSummary) => Literal[],
  bound: readonly number[],
  effort: number,
): Task<Blame> {
  const { program: { outline }, budget } = conflicts;
  const switched = cached(switchedPrograms, conflicts, () => {
    const choices = new WeakMap<Table, Set<number>>();
    const isOfChoice = (table: Table, rule: number) =>
      cached(choices, table, () => choicePositions(table)).has(table.rulePositions[rule]);
    return new SwitchedProgram(conflicts, (table, rule) => isRestriction(table, rule) && !isOfChoice(table, rule));
  });
  const whole = yield* switched.catchUp();
  whole.assistant ??= plain.assistant?.forBranch(whole);
  const switches = [...switched.rules.keys()];
  const positionOf = (literal: Literal) => {
    const [table, suspect] = switched.rules.get(literal)!;
    return "rule" in suspect ? table.rulePositions[suspect.rule] : table.theory!.positions[suspect.theoryAtom];
  };

  function* narrow(solver: Solver, core: readonly Literal[]): Task<Blame> {
    const kept = new Set(core);
    const end = budget.work + NARROWING_STEPS + 2 * effort;
    let isMinimal = true;
    // Whole statements are tried first. One that is needed is cut in halves, which join the end of the queue.
    const queue = [...groupBy(core, positionOf).values()].sort((a, b) => b.length - a.length);
    for (const chunk of queue) {
      if (budget.work > end) return { rules: [...kept].map((it) => switched.rules.get(it)!), isMinimal: false };
      const left = new Set(chunk);
      const branch = solver.branch(core.map((literal) => withValue(literal, kept.has(literal) && !left.has(literal))));
      new Aiming(branch, outline).aim([]);
      const outcome = yield* branch.next(budget.work + TRY_STEPS + 2 * effort);
      branch.close();
      if (outcome === "unsatisfiable") chunk.forEach((literal) => kept.delete(literal));
      else if (chunk.length > 1) queue.push(chunk.slice(0, chunk.length >> 1), chunk.slice(chunk.length >> 1));
      else isMinimal &&= outcome === "model";
    }
    return { rules: [...kept].map((it) => switched.rules.get(it)!), isMinimal };
  }

  const assuming = whole.branch(premises(whole.problem));
  const blame = yield* withinBound(assuming, outline, bound, function* (solver) {
    const core = new Set(yield* findCoreOfFewStatements(solver, switches, positionOf));
    // With all other switches off for good, the solver need not decide them each time.
    const narrowed = solver.branch(switches.filter((literal) => !core.has(literal)).map(negate));
    const blame = yield* narrow(narrowed, [...core]);
    narrowed.close();
    return blame;
  });
  assuming.close();
  return blame;
}

/**
 * A core may use further statements only to avoid some instances of one that it needs anyway. So this tries to do
 * without each of its statements, while allowing all instances of the others. If the conflict is hard, all switches
 * remain.
 */
function* findCoreOfFewStatements(
  solver: Solver,
  switches: readonly Literal[],
  positionOf: (literal: Literal) => number,
): Task<readonly Literal[]> {
  let core = yield* findCoreSoon(solver, switches);
  if (core === undefined) return switches;
  for (const position of new Set(core.map(positionOf))) {
    const others: Set<number> = new Set(core.map(positionOf));
    if (!others.delete(position) || others.size === 0) continue;
    core = (yield* findCoreSoon(solver, switches.filter((literal) => others.has(positionOf(literal))))) ?? core;
  }
  return core;
}

/** The switches that a short search has used to refute them all, if it could. */
function* findCoreSoon(solver: Solver, switches: readonly Literal[]): Task<readonly Literal[] | undefined> {
  const shallow = yield* coreByPropagation(solver, switches, undefined);
  if (shallow) return shallow;
  solver.assume(switches);
  const outcome = yield* solver.search(solver.budget.work + CORE_STEPS + probingEffort(solver));
  return outcome === "refuted" ? solver.core : outcome === "unsatisfiable" ? [] : undefined;
}

/** The positions of the statements that choose some of the user's atoms. */
function choicePositions({ terms, atoms, heads, isChoice, rulePositions }: Table): Set<number> {
  return new Set(
    rulePositions.filter((_, rule) => isChoice[rule] && !isInternal(terms, atoms[heads.items[heads.starts[rule]]])),
  );
}
