/**
 * Carries out a database's calls, one at a time. It answers from the maintained atoms where no search is needed, and
 * otherwise solves the open part.
 */
import { type Budget, isStop, LimitError, programError, type Task } from "../base/mod.ts";
import { plainRows } from "../control/answer_set.ts";
import { remarkIfNeverShown } from "../control/records.ts";
import type { SolveOptions, SolveResult } from "../control/solve_options.ts";
import { forOneQuestion, solveToEnd } from "../control/solving.ts";
import type { Facts } from "../input/facts.ts";
import { groundClauses, type ProgramOptions } from "../input/front_end.ts";
import type { Source } from "../syntax/read.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import {
  loadTerm,
  type Origin,
  printSignature,
  sortTerms,
  type Term,
  type TermId,
  type TermStore,
} from "../term/mod.ts";
import { Contents } from "./contents.ts";
import { findMatches, readingsOf } from "./matching.ts";
import { ANY_TERM, openProgram, resultsOf, withMarksRestored } from "./open_part.ts";

/** What an update has changed. */
export interface Changes {
  /** The shown atoms that have become true, in term order. */
  readonly added: readonly Term[];
  /** The shown atoms that have become false, in term order. */
  readonly removed: readonly Term[];
  /** The shown predicates that those lists leave out, because only a search determines them, as `"pick/2"`. */
  readonly untracked: readonly string[];
  /** The constraints that the facts now violate, among those that need no search. With any, there is no answer set. */
  readonly violations: readonly Origin[];
}

export type Row = (number | string)[];
/** As in a row, a term is its text here. */
export type Pattern = readonly (number | string | undefined)[];

const NO_ANSWER = "the rules and the facts have no answer set";

export class Engine {
  readonly #source: Source;
  /** These have no facts, so that they can serve again. */
  readonly #options: ProgramOptions;
  readonly #budget: Budget;
  #contents!: Contents;
  /** The functors whose atoms only solving determines. */
  #open!: Set<number>;
  /** The open part, until the next update. */
  #grounded: GroundProgram | undefined;
  /** For each open predicate that was asked for since then: its rows in some answer set, and its rows in all. */
  readonly #consequences = new Map<string, Row[][]>();

  constructor(source: Source, options: ProgramOptions, budget: Budget) {
    this.#source = source;
    this.#options = options;
    this.#budget = budget;
  }

  /** Reads the rules, and derives everything from the facts that these further options give. */
  async load(data: ProgramOptions): Promise<void> {
    this.#serve(await Contents.of(this.#source, { ...this.#options, ...data }, this.#budget, this.#contents));
  }

  get terms(): TermStore {
    return this.#contents.terms;
  }

  async update(remove: Facts, add: Facts): Promise<Changes> {
    const [contents, openBefore] = [this.#contents, this.#open];
    let hasHitLimit = false;
    try {
      const changed = await contents.update(remove, add);
      this.#serve(contents);
      return changesOf(contents, changed, [...openBefore, ...this.#open]);
    } catch (error) {
      // The terms of the failed update would count against the limits of all later ones.
      hasHitLimit = error instanceof LimitError && !isStop(error);
      throw error;
    } finally {
      if (hasHitLimit || contents.isWorn) await this.#collect();
    }
  }

  async rows(predicate: string, pattern: Pattern): Promise<Row[]> {
    const { terms, violated, atoms: { state: { relations, reporter } }, maintainer } = this.#contents;
    if (violated.length > 0) throw reporter.fatal(violated[0], NO_ANSWER);
    maintainer.purge();
    const [, minus, name, arity] = /^(-?)([^/]*)\/?(.*)/s.exec(predicate)!;
    const functors = terms.functorsNamed(name).map((functor) => functor | minus.length)
      .filter((functor) => !arity || printSignature(terms, functor) === predicate);
    const isOpen = functors.some((functor) => this.#open.has(functor)) ||
      (this.#open.has(ANY_TERM) && !functors.some((functor) => relations.get(functor)?.rows.length));
    if (isOpen) return await this.#solvedRows(predicate, pattern);
    const rows = await this.#budget.run(this.#maintainedRows(functors, pattern));
    const remark = rows.length === 0 && remarkIfNeverShown(terms, predicate);
    if (remark) this.#options.onNote?.(remark);
    return rows;
  }

  solve(options: SolveOptions): Promise<SolveResult> {
    const budget = this.#budget;
    const contents = this.#contents;
    const { atoms, terms, openClauses, violated } = contents;
    const prepare = async () => {
      this.#grounded ??= GroundProgram.of(
        await groundClauses(openProgram(atoms, openClauses, violated, (it) => contents.isShown(it)), this.#options),
      );
      return forOneQuestion(this.#grounded, atoms.state.reporter.notes, budget, { ...this.#options, ...options });
    };
    return withMarksRestored(terms, () => solveToEnd(prepare, options, budget));
  }

  facts(): Promise<Term[]> {
    return this.#budget.run(this.#contents.facts());
  }

  #serve(contents: Contents): void {
    this.#contents = contents;
    this.#open = resultsOf(contents.terms, contents.openClauses);
    this.#grounded = undefined;
    this.#consequences.clear();
  }

  *#maintainedRows(functors: readonly number[], pattern: Pattern): Task<Row[]> {
    const contents = this.#contents;
    const { terms, atoms } = contents;
    const found = new Set<TermId>();
    const keep = (term: TermId): void => void found.add(term);
    for (const args of readingsOf(terms, pattern)) {
      for (const functor of functors.filter((functor) => terms.functorArity(functor) >= args.length)) {
        if (contents.isShown(functor)) yield* findMatches(atoms, functor, args, keep);
        yield* findMatches(atoms, functor, args, keep, "#show");
      }
    }
    return plainRows(terms, sortTerms(terms, [...found]).map((atom) => terms.arguments(atom)), this.#budget.limits);
  }

  async #solvedRows(predicate: string, pattern: Pattern): Promise<Row[]> {
    const consequences = this.#consequences.get(predicate) ?? [];
    for (const enumMode of consequences.length > 0 ? [] : ["brave", "cautious"] as const) {
      const { answerSets: [answer], stopped } = await this.solve({ enumMode, onNote: this.#options.onNote });
      if (stopped || !answer) throw stopped ?? programError(NO_ANSWER);
      consequences.push(answer.rows(predicate));
    }
    this.#consequences.set(predicate, consequences);
    const matches = (row: Row) =>
      row.length >= pattern.length && pattern.every((value, i) => value === undefined || row[i] === value);
    const [possible, certain] = consequences.map((rows) => rows.filter(matches));
    if (possible.length === certain.length) return certain.map((row) => [...row]);
    throw programError(`these rows of ${predicate} differ between answer sets`, {}, "use solve to get an answer set");
  }

  /**
   * Frees the terms that past facts have left, by deriving everything anew. The caller's deadline does not apply, or a
   * service with short deadlines would never get here.
   */
  async #collect(): Promise<void> {
    const { limits, slice, onNote } = this.#options;
    this.#budget.renew({ slice, limits: { ...limits, seconds: undefined, work: undefined } });
    // The notes on the rules have been given.
    let isQuiet = true;
    try {
      await this.load({ facts: await this.facts(), onNote: (note) => isQuiet || onNote?.(note) });
    } catch (error) {
      // The old contents are still right, and the update has had its outcome.
      if (!(error instanceof LimitError)) throw error;
    }
    isQuiet = false;
  }
}

/** `open` are the functors that only solving determined before the update, or determines after it. */
function changesOf(contents: Contents, changed: Record<"added" | "removed", TermId[]>, open: number[]): Changes {
  const { terms, violated, atoms: { state: { program: { sources } } } } = contents;
  const untracked = new Set(
    open.filter((functor) => functor === ANY_TERM || terms.shownPredicates!.has(printSignature(terms, functor))),
  );
  const isTracked = (term: TermId) => !untracked.has(terms.isCompound(term) ? terms.functorOf(term) : ANY_TERM);
  // Many callers read neither list, and a large one takes longer to make than the update did.
  let [added, removed]: (Term[] | undefined)[] = [];
  const load = (list: TermId[]) => sortTerms(terms, list.filter(isTracked)).map((term) => loadTerm(terms, term));
  return {
    get added() {
      return added ??= load(changed.added);
    },
    get removed() {
      return removed ??= load(changed.removed);
    },
    untracked: Array.from(untracked, (functor) => functor === ANY_TERM ? "#show" : printSignature(terms, functor)),
    violations: violated.map((at) => sources.origin(at)),
  };
}
