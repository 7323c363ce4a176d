/** The plain way to keep a database: each update grounds the rules again, with all the facts. */
import type { Budget } from "../base/budget.ts";
import { rowSize } from "../base/lists.ts";
import type { SolveOptions, SolveResult } from "../control/solve_options.ts";
import { forOneQuestion, solveToEnd } from "../control/solving.ts";
import type { Facts } from "../input/facts.ts";
import { groundWhole, type ProgramOptions } from "../input/front_end.ts";
import type { FactScanner } from "../syntax/facts.ts";
import type { ParsedProgram, Source } from "../syntax/read.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";
import { ALWAYS, type Table } from "../table/table.ts";
import { NumberTerms } from "../table/theory/valued_terms.ts";
import { sortTerms } from "../term/order.ts";
import { printSignature } from "../term/print.ts";
import { NOWHERE } from "../term/sources.ts";
import type { TermId, TermStore } from "../term/store.ts";
import { findValue, loadTerm, type Term } from "../term/value.ts";
import { type Changes, type Engine, parseRules, type Pattern, readUpdate, type Row, SolvedRows } from "./shared.ts";

/** With this many facts, an update takes long enough to be worth a note. */
const MANY_FACTS = 1000;

export class FreshEngine implements Engine {
  readonly #source: Source;
  readonly #options: ProgramOptions;
  readonly #budget: Budget;
  #parsed!: ParsedProgram;
  #table!: Table;
  #facts: Term[] = [];
  #keys!: FactScanner["keys"];
  #solvedRows!: SolvedRows;

  constructor(source: Source, options: ProgramOptions, budget: Budget) {
    this.#source = source;
    this.#options = options;
    this.#budget = budget;
  }

  get terms(): TermStore {
    return this.#table.terms;
  }

  /** Takes these facts in place of the present ones, or throws and changes nothing. */
  async load(data: ProgramOptions, keys?: FactScanner["keys"]): Promise<this> {
    const parsed = await parseRules(this.#source, { ...this.#options, ...data }, this.#budget);
    const { terms, facts, reporter } = parsed;
    const given = Array.from(new Set(facts.atoms.view().subarray(facts.firstData)), (atom) => loadTerm(terms, atom));
    if (given.length >= MANY_FACTS) {
      const hint = "pass the option plugins, from aspa/plugins";
      reporter.alwaysNote(NOWHERE, "each update of this database grounds the whole program again", hint);
    }
    this.#table = await groundWhole(parsed, this.#options);
    [this.#parsed, this.#facts, this.#keys, this.#solvedRows] = [parsed, given, keys ?? facts.keys, new SolvedRows()];
    return this;
  }

  async update(remove: Facts, add: Facts): Promise<Changes> {
    const [before, keys, { terms }] = [this.#table, new Map(this.#keys), this];
    const read = async (data: Facts) => (await this.#budget.run(readUpdate(this.#parsed, data, keys))).atoms.view();
    const removed = new Set(await read(remove));
    const added = Array.from(await read(add), (atom) => loadTerm(terms, atom));
    const { sources, reporter } = this.#parsed;
    for (const name of new Set(added.map(({ name }) => name))) {
      if (!sources.mentions(name)) reporter.alwaysNote(NOWHERE, `the rules do not mention ${name}`);
    }
    await this.load({ facts: [...this.#facts.filter((fact) => !removed.has(findValue(terms, fact))), ...added] }, keys);

    const after = this.#table;
    const untracked = new Set<string>();
    const [old, now] = [before, after].map(({ terms, shownTerms, shownAtoms }) => {
      const numbers = new NumberTerms(terms);
      return new Set(shownTerms.filter((term, i) => {
        const isSure = shownAtoms[i] === ALWAYS && !numbers.hasNumbers(term);
        if (!isSure) untracked.add(signatureOf(terms, term));
        return isSure;
      }));
    });
    const beyond = ({ terms }: Table, shown: Set<TermId>, other: Table, others: Set<TermId>) =>
      sortTerms(terms, [...shown].filter((term) => !untracked.has(signatureOf(terms, term))))
        .map((term) => loadTerm(terms, term)).filter((term) => !others.has(findValue(other.terms, term)));
    return {
      added: beyond(after, now, before, old),
      removed: beyond(before, old, after, now),
      untracked: [...untracked],
      violations: [
        ...new Set(after.rulePositions.filter((_, i) => rowSize(after.heads, i) + rowSize(after.bodies, i) === 0)),
      ]
        .map((at) => after.locator.origin(at)),
    };
  }

  rows(predicate: string, pattern: Pattern): Promise<Row[]> {
    return this.#solvedRows.find(this, predicate, pattern, this.#options.onNote);
  }

  solve(options: SolveOptions): Promise<SolveResult> {
    const prepare = (budget: Budget) =>
      forOneQuestion(GroundProgram.of(this.#table), this.#parsed.reporter.notes, budget, {
        ...this.#options,
        ...options,
      });
    return solveToEnd(prepare, options, this.#budget);
  }

  facts(): Term[] {
    return this.#facts;
  }
}

function signatureOf(terms: TermStore, term: TermId): string {
  return terms.isCompound(term) ? printSignature(terms, terms.functorOf(term)) : "#show";
}
