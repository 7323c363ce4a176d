/** Finds out what can be claimed of an atom, and puts the explanation of that claim together. */
import { type Analysis, showTermsOf } from "../analysis/analysis.ts";
import { hasBit, row, type Task } from "../base/mod.ts";
import { Stability } from "../confirm/stability.ts";
import { numberToAssume } from "../control/assumptions.ts";
import { isAnswerSet } from "../control/candidate.ts";
import { Conflicts, instancesOf } from "../control/conflicts.ts";
import type { RuleInstance } from "../format/rule_text.ts";
import type { Numbers } from "../ground/numbers/entry.ts";
import type { GroundState } from "../ground/state.ts";
import { compareCosts, Objective } from "../modes/objective.ts";
import type { Assumed, Found } from "../modes/question.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import { ALWAYS, hasNumbers, isInternal, type Table } from "../table/mod.ts";
import { printAsWritten, sortTerms, storeValue, type TermId } from "../term/mod.ts";
import type { ExplanationBudget } from "./causes/allowance.ts";
import type { Supposition } from "./causes/causes.ts";
import { itemize, termsBeyond } from "./causes/costs.ts";
import { describe } from "./causes/describe.ts";
import { InstanceRecorder } from "./causes/instances.ts";
import { nearestToOptimum } from "./causes/nearest.ts";
import { type Blame, Blaming, type ExplainingPlugins, type Inquiry } from "./causes/reason.ts";
import { findRepairs, type Leads } from "./causes/repairs.ts";
import { conflictSteps, neverSteps, refutationSteps, ruleSteps } from "./causes/summary_steps.ts";
import { suspectsOf } from "./causes/suspects.ts";
import { Explainer } from "./derivation.ts";
import { type Answer, answerOf, completeAnswer, decisionsOf, notAnAnswerSet } from "./explained_answer.ts";
import type { Explanation, Reason } from "./explanation.ts";
import type { ExplainOptions } from "./options.ts";
import { traceAnswer } from "./valued_trace.ts";
import { refuseVariable } from "./variable_question.ts";

type Scope = NonNullable<Explanation["scope"]>;

/** The steps for an atom in one answer set. */
interface Derivation extends Pick<Explanation, "roots" | "steps" | "breakdown"> {
  readonly value: boolean;
  readonly mentioned: ReadonlySet<TermId>;
}

export class Explaining {
  readonly #table: Table;
  readonly hasNumbers: boolean;
  /** With numbers or shortened rules, the table has no instances to blame. Whole rules are blamed instead. */
  readonly #isAbridged: boolean | undefined;
  readonly #showTerms: ReadonlySet<TermId>;

  private constructor(
    readonly analysis: Analysis,
    readonly grounded: GroundProgram,
    readonly inquiry: Inquiry,
    readonly options: ExplainOptions,
    readonly asked: TermId | undefined,
  ) {
    const table = this.#table = grounded.table;
    this.#showTerms = showTermsOf(table, asked === undefined ? [] : [asked]);
    this.hasNumbers = hasNumbers(table.theory);
    this.#isAbridged = this.hasNumbers || analysis.shortener?.isUsed;
  }

  static *start(
    analysis: Analysis,
    budget: ExplanationBudget,
    options: ExplainOptions,
    asked: TermId | undefined,
    numbers: Numbers,
  ): Task<Explaining> {
    const { program, program: { terms }, setup } = analysis;
    const isSuspect = suspectsOf(program, options.blame);
    const recorder = new InstanceRecorder(program.sources.size);
    let grounded = yield* analysis.ground("fixpoint", program, { locate: recorder.locate }, numbers);
    let solved = recorder.finish(grounded.table);
    if (hasNumbers(grounded.table.theory)) {
      const decided = decisionsOf(options.candidate ?? "")?.map(([atom]) => storeValue(terms, atom)) ?? [];
      const atoms = asked === undefined ? decided : [asked, terms.compound("#show", [asked]), ...decided];
      const { withAssumedValues } = yield* budget.waitFor(import("../control/assumed_values.ts"));
      const table = yield* withAssumedValues(grounded, atoms, true, budget);
      if (table) grounded = GroundProgram.of(table);
      solved = new InstanceRecorder(program.sources.size).finish(grounded.table);
    }
    const plugins = grounded.table.theory && options.plugins as ExplainingPlugins | undefined;
    const cycles = plugins && (yield* budget.waitFor(plugins.loadCycles()));
    return new Explaining(analysis, grounded, { program, solved, setup, budget, isSuspect, cycles }, options, asked);
  }

  *explain(): Task<Explanation> {
    const { asked, options: { candidate, thorough = false } } = this;
    const { budget } = this.inquiry;
    if (asked !== undefined) refuseVariable(this.#table, asked);
    budget.ration(thorough);
    const blaming = new Blaming(this.inquiry, undefined);
    // A user who names no atom has most likely found no answer set. In that case one search both proves it and finds
    // the constraints to blame.
    const isRefuted = asked === undefined && candidate === undefined && !this.#isAbridged &&
      (yield* blaming.isSoonRefuted());
    const best = candidate === undefined && !isRefuted ? yield* this.#best() : undefined;
    const answer = candidate === undefined
      ? best && answerOf(this.#table, best.model)
      : yield* completeAnswer(this.analysis, this.grounded, budget, candidate);
    budget.ration(thorough);
    if (answer === undefined) return yield* this.#explainConflict(blaming);
    if (asked !== undefined) return yield* this.#explainAtom(asked, answer, best);
    const { roots, steps } = yield* this.#derive(answer, undefined);
    const claim = { status: "satisfiable", summary: "The program has an answer set." } as const;
    return { ...claim, roots, steps, ...yield* this.#cost(answer) };
  }

  *#explainConflict(blaming: Blaming): Task<Explanation> {
    const claim = { status: "unsatisfiable", summary: "The program has no answer set." } as const;
    const { refutation } = this.#table;
    if (refutation) return { ...claim, ...refutationSteps(this.#table, refutation) };
    if (this.#isAbridged) return { ...claim, ...ruleSteps(yield* this.#blameRules([])) };
    const { blame, reason } = yield* this.#findReason(undefined, blaming);
    return { ...claim, ...conflictSteps(reason, blame), reason, ...yield* this.#repairs(undefined, leadsOf(blame)) };
  }

  /** `answer` is the answer set that the user gave, or else `best`. */
  *#explainAtom(asked: TermId, answer: Answer, best: Found | undefined): Task<Explanation> {
    const { budget } = this.inquiry;
    const atom = this.#atomFor(asked);
    const name = printAsWritten(this.#table.terms, asked);
    const claim = (value: boolean, scope: Scope) =>
      ({ status: `${value}`, summary: this.#summary(name, value, scope), scope }) as const;

    // An answer set that holds the atom says more than one that does not, so that one is looked for in any case.
    const isAbsent = best !== undefined && this.#isOpen(atom) &&
      !hasBit(best.model, numberToAssume(this.grounded, atom)!);
    const holding = isAbsent ? yield* this.#best({ atom, value: true }) : undefined;
    if (isAbsent && holding === undefined) {
      if (!this.#isAbridged) {
        const { blame, reason } = yield* this.#findReason({ atom, value: true });
        const steps = neverSteps(reason, this.#table, this.grounded.numberOf(atom)!, name);
        return { ...claim(false, "every"), ...steps, reason, ...yield* this.#repairs(atom, leadsOf(blame)) };
      }
      // If no constraint is in the way, the derivation says what is.
      const rules = yield* budget.attempt(this.#blameRules(this.#assumed({ atom, value: true })));
      if (rules?.length) return { ...claim(false, "every"), ...ruleSteps(rules, "with it, ") };
    }
    const isTie = holding !== undefined && String(holding.costs) === String(best!.costs);
    const chosen = isTie ? answerOf(this.#table, holding.model) : answer;
    const { value, mentioned, ...derivation } = yield* this.#derive(chosen, atom);
    const explained = (scope: Scope) => ({ ...claim(value, scope), ...derivation });
    if (isTie) return { ...explained("some"), ...yield* this.#cost(chosen) };

    const opposite = { atom, value: !value };
    const other = holding ?? (this.#isOpen(atom) ? yield* budget.attempt(this.#differing(opposite, best)) : "none");
    if (other === undefined) return { ...explained("unknown"), ...yield* this.#cost(answer) };
    if (other === "none") {
      return { ...explained("every"), ...yield* this.#generalize(opposite, mentioned), ...yield* this.#cost(answer) };
    }
    const pair = best ? [best, other] : yield* this.#priceCandidate(answer, opposite);
    // If all answer sets that differ cost more than this one, then none of them is optimal.
    if (pair === undefined || compareCosts(pair[0].costs, pair[1].costs) >= 0) {
      return { ...explained("some"), ...yield* this.#cost(answer) };
    }
    return { ...explained("optimal"), ...yield* this.#compareCosts(pair[0], pair[1], opposite) };
  }

  /** The user's answer set and a best one that meets the supposition, with their costs. Nothing if work runs out. */
  *#priceCandidate({ atoms, model }: Answer, supposition: Supposition): Task<Found[] | undefined> {
    const { analysis, grounded, inquiry: { budget }, options: { candidate } } = this;
    if (this.#table.costAtoms.length === 0) return undefined;
    // A user who has waited for one optimum can wait for another, as they would have to without a candidate.
    const steps = isAnswerSet(candidate!) && candidate.optimal ? Infinity : budget.allowance;
    const other = yield* budget.attempt(this.#best(supposition), steps);
    if (other === undefined) return undefined;
    // The atoms alone do not settle what integer variables cost.
    if (this.#table.theory) {
      return model && [{ ...other, model, costs: new Objective(this.#table).costsOf(model) }, other];
    }
    const held = new Set(atoms);
    const assumed = Array.from(this.#table.atoms).flatMap((term, atom) =>
      isInternal(this.#table.terms, term) ? [] : { atom, value: held.has(term) }
    );
    const own = yield* budget.attempt(analysis.lastAnswer(grounded, { optMode: "enum", assumed }), Infinity);
    return own && [own, other];
  }

  /**
   * Returns the reason and the repairs to add to a derivation, when no answer set gives the atom the opposite value.
   */
  *#generalize(opposite: Supposition, mentioned: ReadonlySet<TermId>): Task<Partial<Explanation>> {
    const { terms } = this.#table;
    if (this.#isAbridged) return {};
    if ([...mentioned].some((atom) => this.#isOpen(atom))) {
      const { blame, reason } = yield* this.#findReason(opposite);
      return { reason, ...opposite.value && (yield* this.#repairs(opposite.atom, leadsOf(blame))) };
    }
    // The steps rest on what grounding has decided, so they are the reason.
    const facts = [...mentioned].filter((atom) => this.grounded.numberOf(atom) === ALWAYS);
    if (!opposite.value || facts.length === 0) return {};
    const predicates = facts.map((atom) => terms.functorOf(atom));
    return yield* this.#repairs(opposite.atom, { predicates, instances: [] });
  }

  #summary(name: string, value: boolean, scope: Scope): string {
    const optimal = this.#table.costAtoms.length > 0 ? "optimal " : "";
    let which = `an ${optimal}`;
    if (scope === "every") which = "every ";
    if (scope === "optimal") which = "every optimal ";
    if (this.options.candidate !== undefined) which = "this ";
    return `${name} is ${value} in ${which}answer set.`;
  }

  /** A term that only `#show` gives is explained through the internal atom behind it. */
  #atomFor(term: TermId): TermId {
    const isOnlyShown = this.#showTerms.has(term) && numberToAssume(this.grounded, term) === undefined;
    return isOnlyShown ? this.#table.terms.compound("#show", [term]) : term;
  }

  /** Whether grounding has left the atom to the search. */
  #isOpen(atom: TermId): boolean {
    return (numberToAssume(this.grounded, atom) ?? ALWAYS) !== ALWAYS;
  }

  /** An optimal answer set, among those that meet the supposition. */
  #best(supposition?: Supposition, optMode: "opt" | "ignore" = "opt"): Task<Found | undefined> {
    return this.analysis.lastAnswer(this.grounded, { optMode, assumed: supposition && this.#assumed(supposition) });
  }

  #assumed({ atom, value }: Supposition): Assumed[] {
    return [{ atom: numberToAssume(this.grounded, atom), value }];
  }

  /** Without an optimum to compare it with, any answer set that meets the supposition will do. */
  *#differing(supposition: Supposition, best: Found | undefined): Task<Found | "none"> {
    return (yield* this.#best(supposition, best ? "opt" : "ignore")) ?? "none";
  }

  /** Without an atom, it derives all that the answer set shows. */
  *#derive(answer: Answer, atom: TermId | undefined): Task<Derivation> {
    const { analysis, analysis: { program, budget, setup } } = this;
    const { terms, shownTerms } = this.#table;
    const traced = yield* traceAnswer(program, this.#table, answer, atom, analysis.shortener?.isUsed);
    const stability = new Stability(traced.table, setup);
    const isStable = (yield* stability.judge(traced.candidate, budget)).isAnswerSet;
    if (!isStable || (traced.evaluation?.firstViolated() ?? -1) >= 0) throw notAnAnswerSet();
    const holds = (term: TermId) => traced.surroundings.state.isFact(term);
    const explainer = new Explainer(traced, analysis.judging(traced.table), stability.fixpoint);
    const shown = () =>
      this.hasNumbers
        ? sortTerms(terms, shownAtomsOf(this.#table, traced.surroundings.state)).filter(holds)
        : sortTerms(terms, [...new Set(shownTerms)]).map((term) => this.#atomFor(term)).filter(holds);
    const roots = yield* explainer.explain(atom === undefined ? shown() : [atom]);
    const value = atom !== undefined && holds(atom);
    const breakdown = value ? explainer.breakDown(atom) : undefined;
    return { value, mentioned: explainer.mentioned, roots, steps: explainer.steps, ...breakdown && { breakdown } };
  }

  *#findReason(
    supposition: Supposition | undefined,
    blaming = new Blaming(this.inquiry, supposition),
  ): Task<{ blame: Blame; reason: Reason }> {
    const blame = yield* blaming.find();
    return { blame, reason: yield* describe(this.inquiry, blame, supposition) };
  }

  *#blameRules(assumed: readonly Assumed[]): Task<RuleInstance[]> {
    const { setup, budget } = this.inquiry;
    return instancesOf(yield* new Conflicts(this.grounded, setup, budget).blameRules(assumed, [...assumed.keys()], []));
  }

  *#repairs(atom: TermId | undefined, leads: Leads): Task<Pick<Explanation, "repairs">> {
    const DEFAULT_REPAIRS = 4;
    const { repairs: wanted = DEFAULT_REPAIRS, blame = [] } = this.options;
    if (wanted === 0) return {};
    return { repairs: yield* findRepairs(this.inquiry, atom, leads, { wanted, dropsConstraints: blame.length === 0 }) };
  }

  *#cost(answer: Answer): Task<Pick<Explanation, "cost">> {
    if (this.#table.costAtoms.length === 0) return {};
    const cost = yield* this.inquiry.budget.attempt(itemize(this.inquiry, answer), Infinity);
    return cost ? { cost } : {};
  }

  /** `dearer` is a best answer set that meets the supposition, and `best` is the optimum or the user's answer set. */
  *#compareCosts(best: Found, dearer: Found, supposition: Supposition): Task<Pick<Explanation, "cost">> {
    const { cost } = yield* this.#cost(answerOf(this.#table, best.model));
    const problem = this.analysis.encodings.get(this.#table)!;
    const { model } = yield* nearestToOptimum(this.inquiry, problem, this.#assumed(supposition), best, dearer);
    const { cost: other } = yield* this.#cost(answerOf(this.#table, model));
    if (cost === undefined) return {};
    // A run that is stopped still knows the totals.
    const [added, removed] = other ? [termsBeyond(other, cost), termsBeyond(cost, other)] : [[], []];
    return { cost: { ...cost, alternative: { total: dearer.costs, added, removed } } };
  }
}

/** The atoms of a grounding whose predicates a table shows, and the internal atoms for its shown terms. */
function shownAtomsOf({ terms, shownTerms, shownAtomCount }: Table, state: GroundState): TermId[] {
  const functors = new Set(shownTerms.subarray(0, shownAtomCount).map((atom) => terms.functorOf(atom)));
  return [...functors, terms.functor("#show", 1)].flatMap((functor) => [...state.relation(functor).rows.view()]);
}

function leadsOf({ causes, within: { table, instances } }: Blame): Leads {
  const rulesOf = (kind: "fact" | "rule") => causes.flatMap((cause) => cause.kind === kind ? cause.rules[0] : []);
  return {
    predicates: rulesOf("fact").map((rule) => table.terms.functorOf(table.atoms[row(table.heads, rule)[0]])),
    instances: rulesOf("rule").map((rule) => instances.keyOf(rule)),
  };
}
