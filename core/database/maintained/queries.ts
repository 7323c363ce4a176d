/** Answers questions about what a database holds: from the maintained atoms where it can, and otherwise by solving. */
import type { Task } from "../../base/budget.ts";
import { programError } from "../../base/errors.ts";
import { requireRoom } from "../../control/answer_set.ts";
import { remarkIfNeverShown } from "../../control/records.ts";
import type { SolveOptions, SolveResult } from "../../control/solve_options.ts";
import { forOneQuestion, solveToEnd } from "../../control/solving.ts";
import { groundClauses, type ProgramOptions } from "../../input/front_end.ts";
import { GroundProgram } from "../../table/steps/ground_program.ts";
import { sortTerms } from "../../term/order.ts";
import { printSignature, TermPrinter } from "../../term/print.ts";
import { NOWHERE } from "../../term/sources.ts";
import type { TermId } from "../../term/store.ts";
import { loadValue, Term, type Value } from "../../term/value.ts";
import type { Contents } from "./contents.ts";
import { findMatches, readingsOf } from "./matching.ts";
import { openProgram, resultsOf, withMarksRestored } from "./open_part.ts";

type Row = (number | string)[];

/** It keeps what it has grounded and solved, so it serves only until the next update. */
export class Queries {
  /** The functors whose atoms only solving determines. */
  readonly open: Set<number>;
  #grounded: GroundProgram | undefined;
  /** For each of those predicates that was asked for: its rows in some answer set, and its rows in all. */
  readonly #consequences = new Map<string, Row[][]>();

  constructor(readonly contents: Contents, readonly options: ProgramOptions) {
    this.open = resultsOf(contents.terms, contents.openClauses);
  }

  /** With `hidden`, it shows these predicates too. */
  solve(options: SolveOptions, hidden: readonly number[] = []): Promise<SolveResult> {
    const { contents, contents: { atoms, atoms: { state: { terms, budget, reporter } } } } = this;
    const prepare = async () => {
      let grounded = hidden.length > 0 ? undefined : this.#grounded;
      if (grounded === undefined) {
        const program = openProgram(
          atoms,
          contents.openClauses,
          contents.violated,
          (it) => contents.isShown(it),
          hidden,
        );
        grounded = GroundProgram.of(await groundClauses(program, this.options));
        // Answers with numbers are confirmed by the program that was grounded last.
        this.#grounded = hidden.length > 0 ? undefined : grounded;
      }
      return forOneQuestion(grounded, reporter.notes, budget, { ...this.options, ...options });
    };
    return withMarksRestored(terms, () => solveToEnd(prepare, options, budget));
  }

  async rows(predicate: string, pattern: readonly (Value | undefined)[] = []): Promise<Row[]> {
    const { contents, contents: { terms, violated, atoms: { state: { budget, reporter, relations } } }, open } = this;
    if (!Array.isArray(pattern)) throw new TypeError('a pattern is a list, such as ["ann", undefined]');
    if (violated.length > 0) {
      throw reporter.fatal(violated[0], "the facts violate this rule, so there is no answer set");
    }
    const [, minus, name, arity] = /^(-?)([^/]*)\/?(.*)/s.exec(predicate)!;
    const functors = terms.functorsNamed(name).map((functor) => functor | minus.length)
      .filter((functor) => !arity || printSignature(terms, functor) === predicate);
    const known = functors.filter((functor) => contents.knows(functor));
    const remark = known.length === 0 && remarkIfNeverShown(terms, predicate);
    if (remark) reporter.alwaysNote(NOWHERE, remark.message, remark.hint);
    if (known.length > 0 && known.every((functor) => terms.functorArity(functor) < pattern.length)) {
      throw new TypeError(`the pattern has ${pattern.length} values, too many for ${printSignature(terms, known[0])}`);
    }
    // A predicate that the program hides can be asked for too.
    const hidden = terms.shownPredicates!.has(predicate) ? [] : known.filter((functor) => !contents.isShown(functor));
    const isOpen = functors.some((it) => open.has(it)) || (open.has(-1) && !functors.some((it) => relations.has(it)));
    if (isOpen) return await this.#solvedRows(predicate, pattern, hidden);
    return await budget.run(this.#maintainedRows(functors, pattern, hidden));
  }

  *#maintainedRows(
    functors: readonly number[],
    pattern: readonly (Value | undefined)[],
    hidden: readonly number[],
  ): Task<Row[]> {
    const { contents, contents: { terms, atoms } } = this;
    const found = new Set<TermId>();
    const keep = (term: TermId): void => void found.add(term);
    for (const args of readingsOf(terms, pattern)) {
      for (const functor of functors.filter((functor) => terms.functorArity(functor) >= args.length)) {
        if (contents.isShown(functor) || hidden.includes(functor)) yield* findMatches(atoms, functor, args, keep);
        yield* findMatches(atoms, functor, args, keep, "#show");
      }
    }
    const printer = new TermPrinter(terms);
    let length = 0;
    return sortTerms(terms, [...found]).map((atom) =>
      terms.arguments(atom).map((term) => {
        if (!terms.isCompound(term)) return loadValue(terms, term) as number | string;
        requireRoom(length += printer.length(term), atoms.state.budget.limits);
        return printer.print(term);
      })
    );
  }

  async #solvedRows(predicate: string, pattern: readonly (Value | undefined)[], hidden: number[]): Promise<Row[]> {
    const consequences = this.#consequences.get(predicate) ?? [];
    for (const enumMode of (["brave", "cautious"] as const).slice(consequences.length)) {
      const { answerSets: [answer], stopped } = await this.solve({ enumMode, onNote() {} }, hidden);
      if (stopped || !answer) throw stopped ?? programError("the rules and the facts have no answer set");
      consequences.push(answer.rows(predicate));
    }
    this.#consequences.set(predicate, consequences);
    const matches = (row: Row) =>
      row.length >= pattern.length &&
      pattern.every((value, i) => value === undefined || row[i] === (value instanceof Term ? String(value) : value));
    const [possible, certain] = consequences.map((rows) => rows.filter(matches));
    if (possible.length === certain.length) return certain.map((row) => [...row]);
    throw programError(`these rows of ${predicate} differ between answer sets`, {}, "use solve to get an answer set");
  }
}
