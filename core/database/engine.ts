/** The engine that keeps conclusions up to date, and answers from them where no search is needed. */
import type { Budget, Task } from "../base/budget.ts";
import { isStop, LimitError, programError } from "../base/errors.ts";
import { requireRoom } from "../control/answer_set.ts";
import { remarkIfNeverShown } from "../control/records.ts";
import type { SolveOptions, SolveResult } from "../control/solve_options.ts";
import { forOneQuestion, solveToEnd } from "../control/solving.ts";
import type { Facts } from "../input/facts.ts";
import { groundClauses, type ProgramOptions } from "../input/front_end.ts";
import type { Source } from "../syntax/read.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import { sortTerms } from "../term/order.ts";
import { printSignature, TermPrinter } from "../term/print.ts";
import type { TermId, TermStore } from "../term/store.ts";
import { loadTerm, loadValue, type Term } from "../term/value.ts";
import { type Changes, type Engine, type Pattern, type Row, SolvedRows } from "./shared.ts";
import { Contents } from "./contents.ts";
import { findMatches, readingsOf } from "./matching.ts";
import { ANY_TERM, openProgram, resultsOf, withMarksRestored } from "./open_part.ts";

export class MaintainedEngine implements Engine {
  #contents!: Contents;
  /** The functors whose atoms only solving determines. */
  #open!: Set<number>;
  /** These two serve until the next update. */
  #grounded: GroundProgram | undefined;
  #solvedRows!: SolvedRows;

  private constructor(readonly source: Source, readonly options: ProgramOptions, readonly budget: Budget) {}

  static async open(source: Source, options: ProgramOptions, data: ProgramOptions, budget: Budget): Promise<Engine> {
    const engine = new MaintainedEngine(source, options, budget);
    engine.#serve(await Contents.of(source, { ...options, ...data }, budget));
    return engine;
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
    const { terms, violated, atoms: { state: { relations } }, maintainer } = this.#contents;
    if (violated.length > 0) {
      throw programError("the rules and the facts have no answer set", this.#contents.placeOf(violated[0]));
    }
    maintainer.purge();
    const [, minus, name, arity] = /^(-?)([^/]*)\/?(.*)/s.exec(predicate)!;
    const functors = terms.functorsNamed(name).map((functor) => functor | minus.length)
      .filter((functor) => !arity || printSignature(terms, functor) === predicate);
    const isOpen = functors.some((functor) => this.#open.has(functor)) ||
      (this.#open.has(ANY_TERM) && !functors.some((functor) => relations.get(functor)?.rows.length));
    if (isOpen) return await this.#solvedRows.find(this, predicate, pattern, this.options.onNote);
    const rows = await this.budget.run(this.#maintainedRows(functors, pattern));
    const remark = rows.length === 0 && remarkIfNeverShown(terms, predicate);
    if (remark) this.options.onNote?.(remark);
    return rows;
  }

  solve(options: SolveOptions): Promise<SolveResult> {
    const { budget } = this;
    const contents = this.#contents;
    const { atoms, terms, openClauses, violated } = contents;
    const prepare = async () => {
      this.#grounded ??= GroundProgram.of(
        await groundClauses(openProgram(atoms, openClauses, violated, (it) => contents.isShown(it)), this.options),
      );
      return forOneQuestion(this.#grounded, atoms.state.reporter.notes, budget, { ...this.options, ...options });
    };
    return withMarksRestored(terms, () => solveToEnd(prepare, options, budget));
  }

  facts(): Promise<Term[]> {
    return this.budget.run(this.#contents.facts());
  }

  #serve(contents: Contents): void {
    this.#contents = contents;
    this.#open = resultsOf(contents.terms, contents.openClauses);
    this.#grounded = undefined;
    this.#solvedRows = new SolvedRows();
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
    const printer = new TermPrinter(terms);
    let length = 0;
    return sortTerms(terms, [...found]).map((atom) =>
      terms.arguments(atom).map((term) => {
        if (!terms.isCompound(term)) return loadValue(terms, term) as number | string;
        requireRoom(length += printer.length(term), this.budget.limits);
        return printer.print(term);
      })
    );
  }

  /**
   * Frees the terms that past facts have left, by deriving everything anew. The caller's deadline does not apply, or a
   * service with short deadlines would never get here.
   */
  async #collect(): Promise<void> {
    const { options, options: { limits, slice }, budget } = this;
    budget.renew({ slice, limits: { ...limits, seconds: undefined, work: undefined } });
    // The notes on the rules have been given.
    let isQuiet = true;
    const onNote: ProgramOptions["onNote"] = (note) => isQuiet || options.onNote?.(note);
    try {
      const data = { facts: await this.facts(), plugins: undefined, onNote };
      this.#serve(await Contents.of(this.source, { ...options, ...data }, budget, this.#contents));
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
