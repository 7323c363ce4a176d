/** Divides a program's clauses into those whose conclusions follow from the facts, and those that need a search. */
import { range, row, rowCount, type Task } from "../base/mod.ts";
import { type Clause, headAtoms } from "../ground/clause.ts";
import { findDependencies, isInputOf } from "../ground/dependencies.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import type { Input } from "../ground/values/flow.ts";
import { isInternalName, PROJECTION_PREFIX } from "../table/mod.ts";
import * as Sign from "../term/sign.ts";

export interface Division {
  /**
   * The clauses to maintain, each with whether it is fragile. That means that it depends on a recursion through an
   * aggregate, which some data leaves without one sure outcome.
   */
  readonly maintained: Map<Clause, boolean>;
  /** The fragile clauses as they were written. */
  readonly fragile: Clause[];
  /** The clauses that make choices, or depend on some. */
  readonly open: Clause[];
}

type Adopter = (clauses: readonly Clause[], isInput: (goal: Input) => boolean) => Clause[] | undefined;

/** A component is at least as hard as those that it depends on. */
const [STEADY, FRAGILE, OPEN] = range(0, 3);

/** `adopt` gives the clauses to maintain for a recursion through aggregates, if there are such. */
export function* divide({ terms, clauses, budget, reporter }: NormalProgram, adopt?: Adopter): Task<Division> {
  const dependencies = yield* findDependencies(terms, clauses, budget);
  const { components: { of, members }, dependents } = dependencies;
  const division: Division = { maintained: new Map(), fragile: [], open: [] };
  const levels = new Uint8Array(rowCount(members));
  yield* budget.each(levels.length, (component) => {
    const nodes = [...row(members, component)];
    const own = nodes.flatMap((node) => clauses[node] ?? []);
    const isInput = (goal: Input) => isInputOf(dependencies, component, goal);
    const inputs = own.flatMap(({ goals }) => goals).filter((goal) => "sign" in goal).filter(isInput);
    const negation = inputs.find(({ sign }) => sign !== Sign.Positive);
    const hard = negation ?? inputs.find(({ kind }) => kind === "aggregate");
    let level = own.every(isDefinite) ? levels[component] : OPEN;
    let maintained: Clause[] | undefined = own;
    if (hard && level !== OPEN) {
      maintained = negation ? undefined : adopt?.(own, isInput);
      level = maintained ? FRAGILE : OPEN;
      const hint = negation || adopt ? undefined : "with the option plugins, most such rules are kept up to date";
      const message = `recursion runs through ${negation ? "not" : "an aggregate"} here, ${SOLVED_ANEW}`;
      if (!maintained) reporter.note(hard.atom.at, message, hint);
    }
    if (level !== OPEN) { for (const clause of maintained!) division.maintained.set(clause, level === FRAGILE); }
    if (level !== STEADY) {
      for (const clause of own) (level === OPEN ? division.open : division.fragile).push(clause);
    }
    for (const node of nodes) {
      for (const dependent of row(dependents, node)) levels[of[dependent]] = Math.max(levels[of[dependent]], level);
    }
  });
  return division;
}

export const SOLVED_ANEW = "so the database solves it anew after each update";

/** Whether a clause is a constraint, or derives one atom that is no directive for the search. */
function isDefinite(clause: Clause): boolean {
  const [{ name = "" } = {}, second] = headAtoms(clause);
  return clause.head.kind === "rule" && second === undefined &&
    (!isInternalName(name) || name === "#show" || name.startsWith(PROJECTION_PREFIX));
}
