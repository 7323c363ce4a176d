/** The starting point of every analysis. It holds a program's clauses, and fills in the hidden atoms of candidates. */
import { Budget, programError, type Task } from "../base/mod.ts";
import { type Candidate, readCandidate } from "../control/candidate.ts";
import { Session } from "../control/session.ts";
import { type Clause, functorOf, headAtoms } from "../ground/clause.ts";
import type { GroundingOptions } from "../ground/ground.ts";
import type { AnalysisPlugins, AnalysisShortener } from "../ground/large/analysis.ts";
import { groundToSolve, type Numbers, wholeGrounding } from "../ground/numbers/entry.ts";
import type { NormalProgram } from "../ground/rewrite/normalize.ts";
import { parse, type ProgramOptions, toClauses } from "../input/front_end.ts";
import { Findings, type Found, type Question } from "../modes/question.ts";
import { findShowing } from "../modes/shown.ts";
import type { Problem } from "../solver/problem.ts";
import { SolverSetup } from "../solver/setup.ts";
import { FactScanner } from "../syntax/facts.ts";
import type { Source } from "../syntax/read.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import { hasNumbers, isInternal, isInternalName, type Semantics, type Table, THEORY_PREFIX } from "../table/mod.ts";
import { NumberTerms, trueAtoms } from "../table/theory/valued_terms.ts";
import { loadTerm, NOWHERE, printTerm, sortTerms, storeValue, type Term, type TermId } from "../term/mod.ts";
import { Judging } from "./aggregate_state.ts";
import { isConstraint } from "./clauses.ts";
import { withoutDirectives } from "../ground/trace.ts";

/** The options of the functions that are defined only for the fixpoint semantics. */
export type FixpointOptions = Omit<ProgramOptions, "semantics">;

export class Analysis {
  readonly budget: Budget;
  readonly setup: SolverSetup;
  readonly encodings: WeakMap<Table, Problem> = new WeakMap();
  readonly numbers: Numbers;
  readonly shortener: AnalysisShortener | undefined;

  constructor(readonly program: NormalProgram, options: FixpointOptions) {
    this.numbers = options.numbers ?? "auto";
    this.shortener = (options.plugins as AnalysisPlugins | undefined)?.analysisShortener(options);
    this.budget = program.budget;
    this.setup = new SolverSetup(program.limits, options);
  }

  /** For the analyses that are defined only for programs without theory atoms. `name` says which one, in the error. */
  static async of(source: Source, options: ProgramOptions, name = "this analysis"): Promise<Analysis> {
    const program = await toClauses(await parse(source, options, new Budget(options)), options, false);
    return new Analysis(requireNoTheory(name, program), options);
  }

  judging(table: Table): Judging {
    return new Judging(table, this.budget, this.setup.module);
  }

  /**
   * Grounds the program as for solving, except that externals are fixed to their declared values. The table has the
   * rules as they were written, unless the caller passes `numbers`. Then large rules may be shortened too.
   */
  *ground(
    semantics: Semantics = "fixpoint",
    program = this.program,
    mode: Partial<GroundingOptions> = {},
    numbers?: Numbers,
  ): Task<GroundProgram> {
    const grounding = wholeGrounding({ semantics, prunes: true, fixesExternals: true, ...mode });
    const table = yield* groundToSolve(
      { ...program, shortener: numbers && this.shortener },
      numbers ?? "ground",
      grounding,
    );
    // If no number is left, the table would pass for a plain one, although its rules are the rewritten ones.
    if (grounding.numbers && !hasNumbers(table.theory)) return yield* this.ground(semantics, program, mode, "ground");
    this.budget.phase = "solving";
    return GroundProgram.of(table);
  }

  /** Opens a session for a single question about a program that `ground` has returned. */
  session(program: GroundProgram): Session {
    return new Session(program, this.setup, this.budget, { isSingleUse: true, encodings: this.encodings });
  }

  /** Returns the last answer to a question, which is the best one if the question optimises. */
  *lastAnswer(program: GroundProgram, question: Question = { optMode: "ignore" }): Task<Found | undefined> {
    let last: Found | undefined;
    const session = this.session(program);
    for (const found of session.ask(new Findings(question, program.table))) {
      if (found) last = found;
      else yield;
    }
    if (last) yield* session.confirm(last.model);
    return last;
  }

  /** Returns the atoms as terms, in term order and without the internal ones. */
  values(atoms: Iterable<TermId>): Term[] {
    const { terms } = this.program;
    const built = new Map<TermId, Term>();
    const own = sortTerms(terms, [...atoms].filter((atom) => !isInternal(terms, atom)));
    return own.map((atom) => loadTerm(terms, atom, built));
  }

  atoms(given: Candidate, name?: string): TermId[] {
    return this.#requireAtoms(this.#store(given, name));
  }

  /**
   * Returns all atoms of a candidate. A printed answer lacks the atoms that `#show` hides, so a candidate without any
   * hidden atom is completed. If some answer set shows exactly the candidate, its atoms are taken. Otherwise the hidden
   * atoms are derived from the candidate by their rules.
   */
  *complete(candidate: Candidate, semantics: Semantics = "fixpoint"): Task<TermId[]> {
    const { terms, declarations, clauses, reporter } = this.program;
    const given = this.#store(candidate);
    const listed = new Set(declarations.filter(({ name }) => name === "show").map(({ functor }) => functor));
    const showsTerms = clauses.some((clause) => headAtoms(clause)[0]?.name === "#show");
    const isListed = (term: TermId) =>
      terms.isCompound(term) && (listed.size === 0 || listed.has(terms.functorOf(term)));
    if (!showsTerms && (listed.size === 0 || !given.every(isListed))) return this.#requireAtoms(given);

    const grounded = yield* this.ground(semantics, this.program, {}, this.numbers);
    const { table } = grounded;
    const showTerms = showTermsOf(table, given);
    if (!given.every((term) => showTerms.has(term) || isListed(term))) return this.#requireAtoms(given);
    const model = yield* findShowing(table, yield* this.session(grounded).load(), new Set(given));
    const isAtom = (term: TermId) => isListed(term) && (!showTerms.has(term) || grounded.numberOf(term) !== undefined);
    const atoms = model ? trueAtoms(table, model) : yield* this.#deriveHidden(given.filter(isAtom), listed, semantics);
    const known = new Set(given);
    if (atoms.some((atom) => !known.has(atom))) {
      reporter.alwaysNote(NOWHERE, "the candidate holds only shown atoms, so the hidden ones were filled in");
    }
    return atoms;
  }

  *#deriveHidden(
    shown: readonly TermId[],
    listed: ReadonlySet<number | undefined>,
    semantics: Semantics,
  ): Task<TermId[]> {
    const { terms, sources, facts: written } = this.program;
    const isHidden = (functor: number) =>
      isInternalName(terms.functorName(functor)) || (listed.size > 0 && !listed.has(functor));
    const definesHidden = (clause: Clause) =>
      !isConstraint(clause) && headAtoms(clause).length > 0 &&
      headAtoms(clause).every((atom) => isHidden(functorOf(terms, atom)));
    const facts = new FactScanner(terms, sources);
    for (const atom of [...shown, ...written.atoms.view().filter((atom) => isHidden(terms.functorOf(atom)))]) {
      facts.add(atom, NOWHERE);
    }
    const clauses = withoutDirectives(this.program).clauses.filter(definesHidden);
    const grounded = yield* this.ground(semantics, { ...this.program, facts, clauses }, {}, this.numbers);
    const found = yield* this.lastAnswer(grounded);
    return found ? trueAtoms(grounded.table, found.model) : Array.from(grounded.table.facts);
  }

  #store(given: Candidate, name?: string): TermId[] {
    return [...new Set(readCandidate(given, name).map((value) => storeValue(this.program.terms, value)))];
  }

  #requireAtoms(list: TermId[]): TermId[] {
    const { terms } = this.program;
    const stray = list.find((term) => !terms.isCompound(term) || terms.name(term) === "");
    if (stray !== undefined) throw programError(`${printTerm(terms, stray)} is not an atom`);
    return list;
  }
}

/**
 * The terms that `#show term : body` may show. If those have numbers, it takes the `given` ones that could be among
 * them.
 */
export function showTermsOf(table: Table, given: readonly TermId[]): Set<TermId> {
  const written = Array.from(table.shownTerms.subarray(table.shownAtomCount), (term) => ({ term, isWritten: true }));
  const items = [...written, ...given.map((term) => ({ term, isWritten: false }))];
  const groups = hasNumbers(table.theory) ? new NumberTerms(table.terms).alike(items, ({ term }) => term) : [written];
  return new Set(groups.filter(([first]) => first?.isWritten).flatMap((group) => group.map(({ term }) => term)));
}

/** Returns the program, or throws at its first statement that has a theory atom. */
export function requireNoTheory(name: string, program: NormalProgram): NormalProgram {
  const clause = program.clauses.find((it) => headAtoms(it).some((atom) => atom.name.startsWith(THEORY_PREFIX)));
  if (clause === undefined) return program;
  const hint = "solve, ground, compile and explain can";
  throw program.reporter.fatal(clause.at, `${name} cannot handle constraints on integer variables`, hint);
}
