/** Grounding has four passes. It derives the facts, orders the clauses, instantiates them, and writes the table. */
import {
  discard,
  isAllocationFailure,
  LimitError,
  systemMemoryError,
  type Task,
  withStackRefusal,
} from "../base/mod.ts";
import type { Table } from "../table/mod.ts";
import type { TermId } from "../term/mod.ts";
import type { Aggregator } from "./aggregate/aggregator.ts";
import { findDependencies } from "./dependencies.ts";
import type { NormalProgram } from "./rewrite/normalize.ts";
import { FACT } from "./join/relation.ts";
import { withCauses } from "./runaway.ts";
import { Scheduler } from "./schedule.ts";
import { GroundState } from "./state.ts";
import { tabulate } from "./tabulate/tabulate.ts";
import type { GroundingOptions } from "./policies.ts";

export type { GroundingOptions };

/** One program can be grounded many times, but not twice at once: the term store's marks are shared. */
export function* ground(program: NormalProgram, options: GroundingOptions): Task<Table> {
  return yield* finish(yield* instantiate(new GroundState(program, options)));
}

export function* finish({ state, aggregatorsByFunctor }: Scheduler): Task<Table> {
  const table = yield* tabulate(state, aggregatorsByFunctor);
  discard(state.rules.items);
  if (state.earlier) state.tuples.clearMarks(state.terms);
  state.tuples.discard();
  return table;
}

/** `aggregators` is filled as `Scheduler.aggregatorsByFunctor`, for a caller that needs them before the end. */
export function* instantiate(state: GroundState, aggregators = new Map<number, Aggregator>()): Task<Scheduler> {
  const { terms, budget, program } = state;
  budget.phase = "grounding";
  // V8 would keep a function literal in this place, and with it the whole state, until a full collection.
  budget.audit = state.checkLimits.bind(state);
  try {
    if (!state.earlier) terms.forEachRecord((term) => terms.setMark(term, 0));
    yield* seed(state);
    const scheduler = new Scheduler(state, yield* findDependencies(terms, program.clauses, budget), aggregators);
    yield* scheduler.run();
    state.checkLimits();
    return scheduler;
  } catch (error) {
    const refusal = isAllocationFailure(error)
      ? systemMemoryError("while grounding")
      : withStackRefusal(error, () => state.reporter.place(state.position));
    throw refusal instanceof LimitError ? withCauses(state, refusal) : refusal;
  } finally {
    budget.audit = undefined;
  }
}

function* seed(state: GroundState): Task<void> {
  const { terms, earlier, program: { facts } } = state;
  const { candidate, possible, isOneStep } = state.policies.seeds;
  let functor = -1;
  let relation = state.relation(0);
  const derive = (atom: TermId, flags: number): void => {
    if (terms.functorOf(atom) !== functor) relation = state.relation(functor = terms.functorOf(atom));
    state.derive(relation, atom, flags);
  };
  for (const atom of candidate ?? []) derive(atom, FACT);
  for (const atom of possible ?? []) derive(atom, 0);
  const head = new Int32Array(1);
  yield* state.budget.each(facts.atoms.length, (i) => {
    head[0] = facts.atoms.items[i];
    if (earlier) state.position = facts.positions.items[i];
    // Relative to a candidate, a fact of the program is a rule like any other, which the candidate may violate.
    if (!isOneStep) derive(head[0], candidate ? 0 : FACT);
    if (candidate) state.addRule(facts.positions.items[i], false, head, head, 0);
  });
}
