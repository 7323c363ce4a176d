/** Enumerates an aggregate's solutions by backtracking over its variables. */
import { type Budget, limitError, type Task } from "../base/mod.ts";
import type { AggregateState } from "./aggregate_state.ts";

/** The paper's ⟨S1, S2⟩, over the variables of an `AggregateState`. */
export interface Pair {
  readonly positive: number[];
  readonly negative: number[];
}

export interface Enumeration {
  /** Makes a state in which the variables that are not enumerated already have their values. It is called twice. */
  readonly makeState: () => AggregateState;
  readonly minimal: boolean;
  /** The variables to enumerate; by default all. */
  readonly among?: (variable: number) => boolean;
  /** Whether variables may be made false. */
  readonly negatives: boolean;
}

/** Yields each solution once, and nothing where the budget asks for a pause. */
export function* enumerateSolutions(enumeration: Enumeration, budget: Budget): Generator<Pair | void, void> {
  const { makeState, minimal, among = () => true, negatives } = enumeration;
  const state = makeState();
  const variables = state.variables.filter(among);
  const allowed = negatives ? [true, false] : [true];
  const helpful = variables.map((variable) => allowed.filter((value) => state.mayHelp(variable, value)));
  const branches = helpful.map((values) => [...minimal ? values : allowed, undefined]);

  // If each variable helps in one way at most, giving the undecided ones that value shows whether a solution lies
  // ahead.
  const hopeful = helpful.every(({ length }) => length <= 1) ? makeState() : undefined;
  variables.forEach((variable, i) => hopeful?.assign(variable, helpful[i][0]));

  const taken: number[] = [];
  for (;;) {
    if (budget.tick(4)) yield;
    const isLeaf = taken.length === variables.length || (minimal && state.always());
    if (isLeaf && state.always() && (!minimal || isMinimal(state, variables))) {
      budget.tick(variables.length);
      yield pairOf(state, variables);
    }
    if (!isLeaf && (hopeful?.always() ?? state.sometimes())) taken.push(-1);
    while (taken.length > 0 && taken[taken.length - 1] + 1 === branches[taken.length - 1].length) {
      taken.pop();
      hopeful?.assign(variables[taken.length], helpful[taken.length][0]);
    }
    if (taken.length === 0) return;
    // The last branch of each variable is "open", so backing out of it leaves the variable as it was.
    const depth = taken.length - 1;
    const value = branches[depth][++taken[depth]];
    state.assign(variables[depth], value);
    hopeful?.assign(variables[depth], value);
  }
}

/**
 * Returns all solutions, or throws if they pass the expansion limit. `used` is how much of that limit is spent already.
 */
export function* collectSolutions(
  enumeration: Enumeration,
  budget: Budget,
  used: number,
  refuse: () => Error,
): Task<Pair[]> {
  const pairs: Pair[] = [];
  for (const pair of enumerateSolutions(enumeration, budget)) {
    if (!pair) yield;
    else if (used + pairs.push(pair) > budget.limits.expansion) throw refuse();
  }
  return pairs;
}

export function expansionRefusal({ budget, place }: AggregateState["judging"]): Error {
  return limitError("expansion", budget.limits, "by the solutions of the aggregates up to this rule", place());
}

/**
 * Makes a solution minimal by opening every variable that it can do without. They are tried in the order of the list.
 */
export function minimizeSolution(state: AggregateState, variables: readonly number[]): void {
  for (const variable of variables) {
    const value = state.valueOf(variable);
    if (value === undefined) continue;
    state.assign(variable, undefined);
    if (!state.always()) state.assign(variable, value);
  }
}

export function pairOf(state: AggregateState, variables: readonly number[]): Pair {
  return {
    positive: variables.filter((variable) => state.valueOf(variable) === true),
    negative: variables.filter((variable) => state.valueOf(variable) === false),
  };
}

function isMinimal(state: AggregateState, variables: readonly number[]): boolean {
  return variables.every((variable) => {
    const value = state.valueOf(variable);
    if (value === undefined) return true;
    state.assign(variable, undefined);
    const isNeeded = !state.always();
    state.assign(variable, value);
    return isNeeded;
  });
}
