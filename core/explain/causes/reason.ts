/**
 * Finds a minimal set of facts and rule instances that leaves no answer set, or none in which an atom has a given
 * value. An unsatisfiable core of the solved table names the constraints. The other causes are found in an excerpt,
 * which is the part of the program around those constraints, grounded again with its facts kept.
 */
import { range, row, type Task } from "../../base/mod.ts";
import type { NormalProgram } from "../../ground/rewrite/normalize.ts";
import { withValue } from "../../kernel/literals.ts";
import type { SolverSetup } from "../../solver/setup.ts";
import type { Solver } from "../../solver/solver.ts";
import { isRestriction, ruleCount } from "../../table/mod.ts";
import { findCore, minimizeCore, type SwitchedProblem, withSwitches } from "../../modes/switches.ts";
import type { ExplanationBudget } from "./allowance.ts";
import { type Cause, Causes, type Supposition } from "./causes.ts";
import { isConstraint } from "../../analysis/clauses.ts";
import type * as cycles from "./cycle.ts";
import { type Excerpt, groundExcerpt } from "./excerpt.ts";
import type { Instances } from "./instances.ts";
import { coreByPropagation } from "../../modes/refutation.ts";

/** The part of the option `plugins` that finds cycles of differences. core/control/session.ts has the rest. */
export interface ExplainingPlugins {
  loadCycles(): Promise<typeof cycles>;
}

/** What all parts of an explanation work on. */
export interface Inquiry {
  readonly program: NormalProgram;
  /** The table for the search, with its instances. */
  readonly solved: Instances;
  readonly setup: SolverSetup;
  readonly budget: ExplanationBudget;
  /** It is there if the program has theory atoms and the plug-ins were passed. */
  readonly cycles?: typeof cycles;
  /** Whether the facts of a predicate are likely to be at fault, and so may be dropped. */
  isSuspect(predicate: number): boolean;
}

export interface Blame {
  readonly causes: readonly Cause[];
  /** The table and instances that the numbers in the causes refer to. */
  readonly within: Causes;
  /** Absent if the run was stopped before the excerpt was grounded. Then the causes are only the constraints. */
  readonly excerpt?: Excerpt;
  readonly isMinimal: boolean;
  /** The causes before they were minimised. Propagation alone may need some that a search can do without. */
  readonly original: readonly Cause[];
}

/** The work for trying further orders, and for minimising the causes, as multiples of the budget's allowance. */
const ORDERS_SHARE = 1 / 4;
const MINIMIZING_SHARE = 2;

export function constraintsOf(instances: Instances): number[] {
  const { table } = instances;
  return range(0, ruleCount(table)).filter((rule) => {
    const form = isRestriction(table, rule) ? instances.formOf(rule) : undefined;
    return form !== undefined && isConstraint(form.clause);
  });
}

/** Whether a cause is a fact that is not held responsible. */
export function isGiven({ isSuspect }: Inquiry, { table }: Causes, cause: Cause): boolean {
  return cause.kind === "fact" && !isSuspect(table.terms.functorOf(table.atoms[row(table.heads, cause.rules[0])[0]]));
}

/**
 * The causes that the steps may use. A domain fact such as nurse(7) is often not among those blamed, since without it
 * there is less to choose. The steps still need it.
 */
export function causesForSteps(inquiry: Inquiry, { causes, original, within }: Blame): Cause[] {
  return [...new Set([...original.filter((cause) => isGiven(inquiry, within, cause)), ...causes])];
}

export class Blaming {
  readonly #inquiry: Inquiry;
  /** The constraints of the smallest core of the table that was solved. */
  #narrowed: readonly number[] | undefined;
  #best: Blame | undefined;

  constructor(inquiry: Inquiry, readonly supposition: Supposition | undefined) {
    this.#inquiry = inquiry;
  }

  /** Whether a short search finds constraints that leave no answer set. `find` starts with the same search. */
  *isSoonRefuted(): Task<boolean> {
    // With switches, integer variables span other ranges than the program gives them, so only solving it can tell.
    if (this.#inquiry.solved.table.theory) return false;
    yield* this.#narrowWithin(2 * this.#inquiry.budget.rationed);
    return this.#narrowed !== undefined;
  }

  /** The smallest set that is found before the work or the time runs out. No answer set may meet the supposition. */
  *find(): Task<Blame> {
    const { solved, setup, budget } = this.#inquiry;
    if (!this.#narrowed) yield* this.#narrowWithin(Infinity);
    for (const hasAllRules of [false, true]) {
      if (this.#best === undefined) yield* budget.attempt(this.#narrowCauses(hasAllRules), Infinity);
    }
    return this.#best ?? {
      causes: solved.group(this.#narrowed ?? constraintsOf(solved)).map((rules) => ({ kind: "rule", rules })),
      within: new Causes(solved, setup, budget),
      isMinimal: false,
      original: [],
    };
  }

  #narrowWithin(steps: number): Task<void> {
    /**
     * A table with at most this many rules is put into the excerpt with all its constraints, which saves finding a hard
     * proof twice.
     */
    const SMALL_TABLE = 20_000;
    const SMALL_TABLE_STEPS = 500_000;
    const { solved, budget } = this.#inquiry;
    const isSmall = ruleCount(solved.table) <= SMALL_TABLE;
    return budget.attempt(this.#narrowConstraints(), isSmall ? SMALL_TABLE_STEPS : steps);
  }

  *#narrowConstraints(): Task<void> {
    /** Among more constraints than this, neighbours share a switch until the excerpt tells them apart. */
    const MOST_SWITCHES = 4096;
    const { solved: { table }, setup, budget } = this.#inquiry;
    const { supposition } = this;
    const all = constraintsOf(this.#inquiry.solved);
    const atom = supposition && table.atoms.indexOf(supposition.atom);
    // Grounding has decided the atom, with no regard to constraints.
    if (atom === -1) this.#narrowed = [];
    if (atom === -1 || all.length === 0) return;
    const size = Math.ceil(all.length / MOST_SWITCHES);
    const runs = range(0, Math.ceil(all.length / size)).map((run) => all.slice(run * size, (run + 1) * size));
    const switched = yield* withSwitches(table, runs, setup, budget);
    yield* this.#reportCores(switched, yield* switched.start(), atom, (core) => {
      this.#narrowed = pick(runs, switched, core).flat();
    });
  }

  *#narrowCauses(hasAllRules: boolean): Task<void> {
    const { program, solved, setup, budget } = this.#inquiry;
    const selection = {
      constraints: this.#narrowed ?? constraintsOf(solved),
      atom: this.supposition?.atom,
      hasAllRules,
    };
    const excerpt = yield* groundExcerpt(program, solved, selection, budget);
    if (excerpt === undefined) return;
    const { table } = excerpt.instances;
    const within = new Causes(excerpt.instances, setup, budget);
    const atom = this.supposition && table.atoms.indexOf(this.supposition.atom);
    const all = yield* within.behind(hasAllRules ? range(0, ruleCount(table)) : constraintsOf(excerpt.instances), atom);

    const wide = yield* within.switchedProblem(all, atom);
    yield* this.#reportCores(wide, yield* wide.start(), atom, (core) => {
      const causes = pick(all, wide, core);
      this.#best = { causes, within, excerpt, isMinimal: false, original: causes };
    });
    if (this.#best === undefined) return;
    const { cycles } = this.#inquiry;
    const cycle = cycles &&
      (yield* budget.attempt(cycles.findForcedCycle(within, this.#best.causes, this.supposition)));
    if (cycle) this.#best = { ...this.#best, causes: cycle.causes, isMinimal: cycles.isPlainlyMinimal(within, cycle) };
    if (this.#best.isMinimal) return;
    // Each cause takes a search to be shown necessary, and those are quicker without the rest of the excerpt.
    // Given facts matter least, so they are tried last.
    const causes = this.#best.causes.toSorted((a, b) =>
      Number(isGiven(this.#inquiry, within, b)) - Number(isGiven(this.#inquiry, within, a))
    );
    const narrow = yield* within.switchedProblem(causes, atom);
    const solver = yield* narrow.start();
    const supposed = this.#supposed(narrow, atom);
    const keep = (core: number[], isMinimal = false) =>
      this.#best = { ...this.#best!, causes: pick(causes, narrow, core), isMinimal };
    const minimizing = minimizeCore(solver, supposed, narrow.switches, keep);
    const core = yield* budget.attempt(minimizing, MINIMIZING_SHARE * budget.allowance);
    if (core) keep(core, true);
  }

  #supposed({ problem }: SwitchedProblem, atom: number | undefined): number[] {
    return atom === undefined ? [] : [withValue(problem.nodeLiterals[atom], this.supposition!.value)];
  }

  /** Reports ever smaller cores among the switches, and none if there is an answer set with all of them on. */
  *#reportCores(
    switched: SwitchedProblem,
    solver: Solver,
    atom: number | undefined,
    report: (core: number[]) => void,
  ): Task<void> {
    /** Cores depend on the order of the assumptions, so the search starts at this many places among them. */
    const ORDERS_TRIED = 3;
    const supposed = this.#supposed(switched, atom);
    const shallow = yield* coreByPropagation(solver, switched.switches, supposed[0]);
    if (shallow) return report(shallow);

    let smallest = Infinity;
    function* refute(switches: readonly number[]): Task<number[] | undefined> {
      const core = yield* findCore(solver, supposed, switches);
      if (core && core.length < smallest) {
        smallest = core.length;
        report(core);
      }
      return core;
    }
    function* tryOtherOrders(): Task<void> {
      for (let order = 1; order < ORDERS_TRIED; order++) {
        const start = Math.floor(switched.switches.length * order / ORDERS_TRIED);
        yield* refute([...switched.switches.slice(start), ...switched.switches.slice(0, start)]);
      }
    }
    const { budget } = this.#inquiry;
    if (yield* refute(switched.switches)) yield* budget.attempt(tryOtherOrders(), ORDERS_SHARE * budget.allowance);
  }
}

/**
 * Returns the items whose switches are in a core. Several items share a switch only if it can never be on, and then one
 * of them is enough.
 */
function pick<T>(items: readonly T[], { switches }: SwitchedProblem, core: readonly number[]): T[] {
  const wanted = new Set(core);
  return items.filter((_, index) => wanted.delete(switches[index]));
}
