/** Why there is no answer set: a minimal set of assumptions and rules that cannot hold together. */
import { type Budget, cached, range, type Task } from "../base/mod.ts";
import { ReadableText } from "../format/readable_text.ts";
import type { RuleInstance } from "../format/rule_text.ts";
import { type Literal, negate, positiveLiteral } from "../kernel/literals.ts";
import { requireAtMost } from "../modes/bounds.ts";
import { Objective } from "../modes/objective.ts";
import type { Assumed } from "../modes/question.ts";
import { boundaryOf, refuteByPropagation } from "../modes/refutation.ts";
import { findCore, minimizeCore, switchGroups } from "../modes/switches.ts";
import type { ProblemSummary } from "../solver/problem.ts";
import type { SolverSetup } from "../solver/setup.ts";
import { Solver } from "../solver/solver.ts";
import { ALWAYS, hasNumbers, isRestriction, type Outline, ruleCount, type Table } from "../table/mod.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import * as TheoryKind from "../table/theory/kind.ts";
import type { Term } from "../term/mod.ts";
import { type AssumedTerm, unitsOf } from "./assumptions.ts";
import { StepLoader } from "./step_loader.ts";

/** Why there is no answer set. Leave out any one assumption or rule, and the rest no longer conflict. */
export interface Conflict {
  /** The assumptions to blame. */
  readonly assumptions: readonly (readonly [Term, boolean])[];
  /** The constraints that they violate; or, if the program has no answer set even without any, the rules to blame. */
  readonly rules: readonly RuleInstance[];
  /** The option `bound`, if it is to blame too. Then there is an answer set without it. */
  readonly bound?: readonly number[];
}

/** The most that an answer set may cost. An empty one allows any cost. */
type Bound = readonly number[];

/** The literals of a problem that hold whichever rules are switched on. */
type Premises = (problem: ProblemSummary) => readonly Literal[];

/** A rule, or a theory atom that always applies and so has no rule. */
type Suspect = { readonly rule: number } | { readonly theoryAtom: number };

export type Rule = readonly [table: Table, suspect: Suspect];

/** Finds conflicts in a program, on solvers that it keeps. It must not be used again after it has thrown. */
export class Conflicts {
  /** Constraints are blamed where they suffice, since that is what they are for. Otherwise any rule but a choice is. */
  readonly #constraints: SwitchedProgram;
  readonly #allRules: SwitchedProgram;

  constructor(readonly program: GroundProgram, readonly setup: SolverSetup, readonly budget: Budget) {
    this.#constraints = new SwitchedProgram(this, isRestriction);
    this.#allRules = new SwitchedProgram(this, ({ isChoice }, rule) => !isChoice[rule]);
  }

  /** Nothing if there is an answer set. `plain` is a solver of the program without switches. */
  *explain(assumed: readonly AssumedTerm[], plain: Solver, bound: Bound = []): Task<Conflict | undefined> {
    const [needed, blamedBound] = yield* this.blameAssumptions(assumed, plain, bound);
    if (needed === undefined) return undefined;
    const rules = instancesOf(yield* this.blameRules(assumed, needed, blamedBound));
    const assumptions = needed.map((index) => [assumed[index].term, assumed[index].value] as const);
    return { assumptions, rules, ...blamedBound.length > 0 && { bound } };
  }

  /**
   * The indexes of a minimal set of assumptions that leave no answer set, or nothing if there is one. They come with
   * the bound that they need for that, which is empty if they conflict without it.
   */
  *blameAssumptions(assumed: readonly Assumed[], plain: Solver, bound: Bound): Task<[number[] | undefined, Bound]> {
    const fixed = unitsOf(this.program, plain.problem, assumed);
    const soft = fixed.splice(0, assumed.length);
    function* blame(solver: Solver): Task<number[] | undefined> {
      const core = yield* findCore(solver, fixed, soft);
      return core && (yield* minimizeCore(solver, fixed, core)).map((literal) => soft.indexOf(literal));
    }
    const needed = yield* blame(plain);
    if (needed || bound.length === 0) return [needed, []];
    return [yield* withinBound(plain, this.program.outline, bound, blame), bound];
  }

  /** A minimal set of rules that contradict the bound, the externals, and the assumptions at the `needed` indexes. */
  *blameRules(assumed: readonly Assumed[], needed: readonly number[], bound: Bound): Task<Rule[]> {
    const premises: Premises = (problem) => {
      const units = unitsOf(this.program, problem, assumed);
      return [...units.slice(assumed.length), ...needed.map((index) => units[index])];
    };
    const rules = yield* this.#constraints.blame(premises, bound);
    return rules.length + needed.length + bound.length > 0 ? rules : yield* this.#allRules.blame(premises, bound);
  }
}

/** Runs a search on a solver, or if there is a bound, on a branch of it that has the bound. */
export function* withinBound<T>(
  solver: Solver,
  outline: Outline,
  bound: Bound,
  search: (solver: Solver) => Task<T>,
): Task<T> {
  if (bound.length === 0) return yield* search(solver);
  const branch = solver.branch();
  try {
    requireAtMost(branch, new Objective(outline).levels(branch), bound);
    return yield* search(branch);
  } finally {
    branch.close();
  }
}

export function instancesOf(rules: readonly Rule[]): RuleInstance[] {
  const texts = new Map<Table, ReadableText>();
  return rules.map(([table, suspect]) => instanceOf(cached(texts, table, () => new ReadableText(table)), suspect));
}

function instanceOf(text: ReadableText, suspect: Suspect): RuleInstance {
  const { locator, theory, rulePositions } = text.table;
  if ("rule" in suspect && !hasNumbers(theory)) return text.instance(suspect.rule);
  if ("rule" in suspect) {
    // The ground rule stands for all values of its numbers, so the rule as it was written says more.
    const origin = locator.origin(rulePositions[suspect.rule]);
    return { text: origin.text, origin };
  }
  return {
    text: text.theoryAtom(suspect.theoryAtom) + ".",
    origin: locator.origin(theory!.positions[suspect.theoryAtom]),
  };
}

/** A program in which each of some rules has a literal that turns it on, called its switch. */
export class SwitchedProgram {
  readonly #owner: Conflicts;
  readonly #isSuspect: (table: Table, rule: number) => boolean;
  readonly #switches: Literal[] = [];
  /** The rule of each switch. Those that can never be on share the constant literal, and one of them is enough. */
  readonly rules: Map<Literal, Rule> = new Map();
  readonly #suspects: Suspect[][] = [];
  #loader: StepLoader | undefined;

  constructor(owner: Conflicts, isSuspect: (table: Table, rule: number) => boolean) {
    this.#owner = owner;
    this.#isSuspect = isSuspect;
  }

  *catchUp(): Task<Solver> {
    const { program, setup, budget } = this.#owner;
    const loader = this.#loader ??= new StepLoader(program, new Solver(setup, budget));
    const first = this.#suspects.length;
    const solver = yield* loader.catchUp({ adapt: (table) => this.#addSwitches(table) });
    for (const index of range(first, this.#suspects.length)) {
      const { table } = program.steps[index];
      this.#suspects[index].forEach((suspect, i) => {
        const literal = loader.stepLiterals[index][table.atoms.length + i];
        this.#switches.push(literal);
        if (!this.rules.has(literal)) this.rules.set(literal, [table, suspect]);
      });
    }
    return solver;
  }

  /** A minimal set of the rules that contradict the premises and the bound. */
  *blame(premises: Premises, bound: Bound): Task<Rule[]> {
    const whole = yield* this.catchUp();
    const fixed = premises(whole.problem);
    return yield* withinBound(whole, this.#owner.program.outline, bound, (solver) => this.#blameOn(solver, fixed));
  }

  *#blameOn(solver: Solver, fixed: readonly Literal[]): Task<Rule[]> {
    const core = new Set(yield* this.#findCore(solver, fixed));

    // With all other switches off for good, the solver need not decide them each time.
    const off = this.#switches.filter((literal) => !core.has(literal)).map(negate);
    const narrow = solver.branch([...fixed, ...off]);
    const on = yield* minimizeCore(narrow, [], this.#switches.filter((literal) => core.delete(literal)));
    narrow.close();
    return on.map((literal) => this.rules.get(literal)!);
  }

  *#findCore(solver: Solver, fixed: readonly Literal[]): Task<Literal[]> {
    const refutation = refuteByPropagation(solver, [fixed, this.#switches], undefined);
    if (refutation === undefined) return (yield* findCore(solver, fixed, this.#switches))!;
    const switchOf = (variable: number) =>
      [positiveLiteral(variable), negate(positiveLiteral(variable))].find((literal) => this.rules.has(literal));
    const used = yield* boundaryOf(solver, refutation.falsified, (variable) => switchOf(variable) !== undefined);
    return used.map((variable) => switchOf(variable)!);
  }

  *#addSwitches(plain: Table): Task<Table> {
    const { theory } = plain;
    const rules = range(0, ruleCount(plain)).filter((rule) => this.#isSuspect(plain, rule));
    // The constraints on numbers say what those are, so they are not to blame for anything.
    const stated = range(0, hasNumbers(theory) ? 0 : theory?.atoms.length ?? 0)
      .filter((index) => theory!.atoms[index] === ALWAYS && theory!.kinds[index] < TheoryKind.Minimize);
    this.#suspects.push([...rules.map((rule) => ({ rule })), ...stated.map((theoryAtom) => ({ theoryAtom }))]);
    // A theory atom that always applies gets its switch as its atom.
    const switched = theory && { ...theory, atoms: theory.atoms.slice() };
    stated.forEach((index, i) => switched!.atoms[index] = plain.atoms.length + rules.length + i);
    const groups = [...rules.map((rule) => [rule]), ...stated.map(() => [])];
    return (yield* switchGroups({ ...plain, theory: switched }, groups, this.#owner.budget)).toTable();
  }
}
