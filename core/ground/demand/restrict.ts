/**
 * The pass. It computes, of the hidden predicates that follow from the facts, the atoms that other rules look up. It
 * returns a program that has these atoms as facts, and in which the rules for them are turned off.
 *
 * The helper relations stay inside the pass. So nothing after it can show or count a helper atom, or meet a recursion
 * through `not` that the user did not write. And the pass can choose its way by the real number of keys.
 */
import { isAllocationFailure, LimitError, ProgramError, type Task } from "../../base/mod.ts";
import { NOWHERE } from "../../term/mod.ts";
import { type Clause, headAtoms } from "../clause.ts";
import { type Ledger, ProfiledState } from "../profile.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import { withCauses } from "../runaway.ts";
import { BodyServer, type Needs } from "./bodies.ts";
import { Faults } from "./faults.ts";
import { headOf } from "./goals.ts";
import { KeyFinder } from "./keys.ts";
import { observedPredicates } from "./observed.ts";
import { Race } from "./race.ts";
import { remainingProgram } from "./remainder.ts";
import type { Tuning } from "./settings.ts";
import { Sizes } from "./sizes.ts";
import { Strata, type Stratum, withInputs } from "./strata.ts";
import { TopDownSupplier } from "./supplier.ts";
import { Workspace } from "./workspace.ts";

/** `assume` is the option of that name. */
export function* restrict(
  program: NormalProgram,
  assume: object | undefined,
  tuning: Tuning,
  ledger?: Ledger,
): Task<NormalProgram> {
  const { budget } = program;
  const observed = observedPredicates(program, assume);
  if (observed === undefined) return program;
  budget.phase = "grounding";
  const strata = new Strata(program, tuning.isEager);
  const workspace = new Workspace(strata, ledger !== undefined);
  const { state } = workspace;
  let result: NormalProgram | undefined;
  budget.audit = audit.bind(undefined, workspace);
  try {
    yield* strata.find();
    return result = yield* new Restriction(workspace, observed, tuning).run();
  } catch (error) {
    if (error instanceof LimitError) throw withCauses(state, error);
    // Plain grounding reports such an error if the user's rules have it, and after the notes that come before it.
    const isTooDeep = error instanceof RangeError && !isAllocationFailure(error);
    if (!(error instanceof ProgramError || isTooDeep)) throw error;
    return result = program;
  } finally {
    budget.audit = undefined;
    state.enter(NOWHERE);
    state.tuples.discard();
    if (state instanceof ProfiledState && result !== program) {
      for (const [at, account] of state.accounts) if (at !== NOWHERE) ledger?.accounts.set(at, account);
      for (const [statement, methods] of state.methods) ledger?.methods.set(statement, methods);
    }
  }
}

function audit({ state, budget }: Workspace): void {
  state.checkLimits();
  budget.outer.groundSize = budget.groundSize;
}

class Restriction {
  readonly #strata: Strata;
  readonly #faults: Faults;
  readonly #supplier: TopDownSupplier;
  /** The clauses of no exact stratum: constraints, directives, and the rules that depend on choices. */
  readonly #open: readonly Clause[];
  /** The strata of which all atoms are needed. */
  readonly #kept = new Set<Stratum>();

  constructor(readonly workspace: Workspace, readonly observed: ReadonlySet<number>, readonly tuning: Tuning) {
    const strata = this.#strata = workspace.strata;
    this.#faults = new Faults(strata);
    this.#supplier = new TopDownSupplier(new KeyFinder(workspace, new Sizes(workspace), tuning), this.#faults);
    const isExact = (clause: Clause) => headAtoms(clause).some((atom) => strata.ofAtom(atom)?.isExact);
    this.#open = strata.program.clauses.filter((clause) => !isExact(clause));
  }

  *run(): Task<NormalProgram> {
    const { workspace, tuning, observed } = this;
    const [strata, kept] = [this.#strata, this.#kept];
    const exact = strata.all.filter(({ isExact }) => isExact);
    const isRestrictable = (stratum: Stratum) => this.#isRestrictable(stratum);
    for (const stratum of exact) if (stratum.predicates.some((it) => observed.has(it))) kept.add(stratum);
    if (!exact.some(isRestrictable)) return strata.program;

    yield* this.#faults.find();
    for (const stratum of exact) if (this.#mayFail(stratum)) kept.add(stratum);
    for (const stratum of this.#faults.sensitiveInputs()) if (stratum.isExact) kept.add(stratum);
    const candidates = exact.filter(isRestrictable);
    if (candidates.length === 0) return strata.program;

    const needed = [...kept];
    const read = this.#open.flatMap((clause) => strata.readBy(clause)).filter(({ isExact }) => isExact);
    const wanted = withInputs([...needed, ...read]).filter(isRestrictable);
    const race = new Race(workspace.budget, tuning);
    const plain = workspace.computePlainly(wanted);
    if (wanted.length > 0) yield* race.advance(workspace.loadFacts(), Infinity);
    const isSmall = wanted.length === 0 || (yield* race.advance(plain, tuning.plainHeadStart));
    if (isSmall && wanted.length === candidates.length) return strata.program;
    const isServed = !isSmall && (yield* race.run(plain, this.#serveAll(), () => this.#supplier.guessCount === 0));
    return yield* remainingProgram(workspace, {
      open: this.#open,
      needed,
      observed,
      isComplete: (stratum) => this.#isSettled(stratum) || this.#hasProvedHarmless(stratum),
      isServed: (stratum) => isServed && isRestrictable(stratum),
    });
  }

  #isRestrictable(stratum: Stratum): boolean {
    return stratum.isExact && stratum.isCostly && !this.#kept.has(stratum);
  }

  #mayFail({ clauses }: Stratum): boolean {
    return clauses.some((clause) => this.#faults.inClause.has(clause));
  }

  /** Whether a stratum's rules need not be grounded again. */
  #isSettled(stratum: Stratum): boolean {
    return this.workspace.computed.has(stratum) && !this.#mayFail(stratum);
  }

  #hasProvedHarmless(stratum: Stratum): boolean {
    return this.workspace.computed.has(stratum) && this.workspace.state.reporter.notes.length === 0;
  }

  /** Serves the look-ups of all clauses that will be grounded. One without few keys adds the rules that it reads. */
  *#serveAll(): Task<void> {
    yield* this.#serve(this.#open);
    for (const stratum of this.#kept) {
      if (this.#isSettled(stratum) || ![...stratum.inputs].some(this.#isWaiting)) continue;
      // A recursion finds its keys only as it goes, so it is computed here.
      if (stratum.isRecursive && !this.#mayFail(stratum)) yield* this.#supplier.inFull(headOf(stratum.clauses[0]));
      else yield* this.#serve(stratum.clauses);
    }
  }

  *#serve(clauses: readonly Clause[]): Task<void> {
    const needs: Needs = {
      isRequired: (stratum) => this.#isRestrictable(stratum),
      takesOver: ({ atom }) => {
        this.#kept.add(this.#strata.ofAtom(atom)!);
        return true;
      },
    };
    for (const clause of clauses) {
      if (this.#strata.readBy(clause).some(this.#isWaiting)) {
        yield* new BodyServer(this.#supplier, needs, clause.at).serve(clause.goals, []);
      }
      if (this.workspace.budget.tick()) yield;
    }
  }

  readonly #isWaiting = (stratum: Stratum): boolean =>
    this.#isRestrictable(stratum) && !this.workspace.computed.has(stratum);
}
