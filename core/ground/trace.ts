/**
 * A program grounded relative to a candidate. Nothing is simplified away, so the stages of K are those of the paper.
 */
import { type Bitset, emptyBitset, setBit, type Task } from "../base/mod.ts";
import { atomGoalsOf, type Clause, domainGoal, headAtoms, isPositiveAtom } from "./clause.ts";
import { type GroundingOptions, instantiate } from "./ground.ts";
import type { NormalProgram } from "./rewrite/normalize.ts";
import type { Surroundings } from "./join/plan.ts";
import type { Scheduler } from "./schedule.ts";
import { GroundState } from "./state.ts";
import { tabulate } from "./tabulate/tabulate.ts";
import { groundTermOf } from "../syntax/tree.ts";
import type { Table } from "../table/mod.ts";
import type { TermId, TermStore } from "../term/mod.ts";

export interface Trace {
  readonly table: Table;
  /** The candidate, with the internal atoms that follow from it. */
  readonly candidate: Bitset;
  /** Lets the caller run further joins over the atoms that grounding found. */
  readonly surroundings: Surroundings;
}

type TraceOptions = Partial<
  Pick<GroundingOptions, "semantics" | "prunes" | "possible" | "isOneStep" | "locate" | "fixesExternals">
>;

export function trace(
  program: NormalProgram,
  candidate: Iterable<TermId>,
  options: TraceOptions = {},
  keepsShown = false,
): Task<Trace> {
  return traceAll(withoutDirectives(program, keepsShown), candidate, options);
}

/** Works like `trace`, but keeps the directives. */
export function* traceAll(
  program: NormalProgram,
  candidate: Iterable<TermId>,
  options: TraceOptions = {},
): Task<Trace> {
  return yield* finishTrace(yield* instantiate(startTrace(program, candidate, options)));
}

export function startTrace(program: NormalProgram, candidate: Iterable<TermId>, options: TraceOptions): GroundState {
  const { semantics = "fixpoint" } = options;
  return new GroundState(program, { prunes: true, fixesExternals: true, ...options, semantics, candidate });
}

export function* finishTrace(scheduler: Scheduler): Task<Trace> {
  const { state } = scheduler;
  const table = yield* tabulate(state, scheduler.aggregatorsByFunctor);
  const bits = emptyBitset(table.atoms.length);
  table.atoms.forEach((term, atom) => {
    if (state.isFact(term)) setBit(bits, atom);
  });
  return { table, candidate: bits, surroundings: scheduler.surroundings(-1) };
}

/** Returns the program without the directives that have no effect on its answer sets. */
export function withoutDirectives(program: NormalProgram, keepsShown = false): NormalProgram {
  const dropped = new Set(["#cost", "#heuristic", "#project", ...keepsShown ? [] : ["#show"]]);
  return { ...program, clauses: program.clauses.filter((clause) => !dropped.has(headAtoms(clause)[0]?.name)) };
}

/**
 * Returns a program whose choice rules offer only the atoms that are possible without them, such as those of a
 * candidate. K derives no others, and all that would follow from them can be far too much to ground. The choices that
 * the condition of an `#external` depends on stay, since a condition asks only what is possible.
 */
export function withChoicesMade(program: NormalProgram): NormalProgram {
  const kept = new Set(["#external"]);
  for (const name of kept) {
    for (const clause of program.clauses) {
      if (headAtoms(clause).some((atom) => atom.name === name)) {
        for (const { atom } of atomGoalsOf(clause)) kept.add(atom.name);
      }
    }
  }
  const restricted = (clause: Clause): Clause =>
    clause.head.kind === "choice" && !kept.has(clause.head.atoms[0].name)
      ? { ...clause, goals: [...clause.goals, domainGoal(clause.head.atoms[0])] }
      : clause;
  return { ...program, clauses: program.clauses.map(restricted) };
}

/**
 * Returns the ground atoms that bodies mention. Rules that use them belong to the paper's `ground(P)`, whether or not
 * they can be derived.
 */
export function writtenAtoms(terms: TermStore, clauses: readonly Clause[]): TermId[] {
  return clauses.flatMap(atomGoalsOf).filter((goal) => isPositiveAtom(goal) && !goal.domainOnly)
    .flatMap(({ atom }) => groundTermOf(terms, atom) || []);
}
