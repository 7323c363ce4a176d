import { Budget, cached, LimitError } from "../base/mod.ts";
import type { DemandPlugins } from "../ground/demand/entry.ts";
import { finish } from "../ground/ground.ts";
import { groundToSolve } from "../ground/numbers/entry.ts";
import type { Grounding } from "../ground/numbers/grounding.ts";
import { type Account, emptyAccount, type Ledger, ProfiledState } from "../ground/profile.ts";
import type { Source } from "../syntax/read.ts";
import { isInternalName } from "../table/mod.ts";
import { NOWHERE, type Origin, type Sources } from "../term/mod.ts";
import { parse, type ProgramOptions, toClauses } from "../input/front_end.ts";

/** What grounding each rule took. */
export interface GroundingProfile {
  /** The rules, the slowest first. */
  readonly rules: readonly {
    /** The rule as it was written, and where. */
    readonly origin: Origin;
    /** Its ground rules, and the facts that it derived. */
    readonly instances: number;
    /** The ground elements of its aggregates, but for those that are only added up. */
    readonly tuples: number;
    /** The time for its joins, including those that gave nothing. */
    readonly seconds: number;
    /** What was done with it, in words, if the option `constraints` kept it from being grounded as it is written. */
    readonly methods?: readonly string[];
  }[];
  /** The arguments that became numbers, which the solver computes and which have no atom for each value. */
  readonly numbers: readonly {
    /** The predicate, such as `"load/2"`. */
    readonly predicate: string;
    /** The position of the argument, from 1. */
    readonly argument: number;
  }[];
  /** The limit or abort that ended grounding. The rules are then those reached so far. */
  readonly stopped?: LimitError;
}

/**
 * Grounds a program as `solve` does, and says how many instances and how much time each rule took.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { profile } from "aspa";
 *
 * const { rules } = await profile("{ p(1..20) }.\n:- p(X), p(Y), X < Y.");
 * equal(rules.find(({ origin }) => origin.line === 2)?.instances, 190);
 * ```
 */
export async function profile(source: Source, options: ProgramOptions = {}): Promise<GroundingProfile> {
  const budget = new Budget(options);
  const program = await toClauses(await parse(source, options, budget), options, true);
  const { semantics = "fixpoint", numbers: mode = "auto" } = options;
  // The first ledger is for what is derived on demand, and the second for the last attempt at grounding the rest.
  const ledgers: [Ledger, ProfiledState?] = [{ accounts: new Map(), methods: new Map() }];
  const grounding: Grounding = {
    start: (tried) => ledgers[1] = new ProfiledState(tried, { semantics, prunes: true }),
    finish: (scheduler) => (scheduler.state.enter(NOWHERE), finish(scheduler)),
  };
  let stopped: LimitError | undefined;
  try {
    const rest = await (options.plugins as DemandPlugins | undefined)?.onDemand(program, options, ledgers[0]);
    await budget.run(groundToSolve(rest ?? program, mode, grounding));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    stopped = error;
  }
  ledgers[1]?.enter(NOWHERE);
  const { terms } = program;
  const numbers = [...grounding.numbers?.places ?? []].flatMap(([functor, places]) => {
    const predicate = `${functor & 1 ? "-" : ""}${terms.functorName(functor)}/${terms.functorArity(functor)}`;
    return isInternalName(terms.functorName(functor))
      ? []
      : places.map((place) => ({ predicate, argument: place + 1 }));
  });
  return { rules: rulesOf(ledgers as Ledger[], program.sources), numbers, ...stopped && { stopped } };
}

/** Adds up the accounts of each statement. */
function rulesOf(ledgers: readonly Ledger[], sources: Sources): GroundingProfile["rules"] {
  const rules = new Map<number, Account & { origin: Origin }>();
  for (const ledger of ledgers) {
    for (const [at, { instances, tuples, seconds }] of ledger.accounts) {
      if (at <= NOWHERE) continue;

      const statement = sources.statementAt(at);
      const methods = ledger.methods.get(statement);
      const start = () => ({ origin: sources.origin(at), ...emptyAccount(), ...methods && { methods } });
      const rule = cached(rules, statement, start);
      rule.instances += instances;
      rule.tuples += tuples;
      rule.seconds += seconds;
    }
  }
  return [...rules.values()].sort((a, b) => b.seconds - a.seconds);
}
