/** From the parts of a parsed program, and from text that comes later, to the steps of a program. */
import { ProgramError } from "../base/mod.ts";
import type { Clause } from "../ground/clause.ts";
import { IncrementalGrounder } from "../ground/incremental_grounder.ts";
import type { Block, Normalizer } from "../ground/rewrite/normalize.ts";
import { Parts } from "../ground/rewrite/parts.ts";
import { normalizerFor, noteDifferences, type ProgramOptions } from "../input/front_end.ts";
import { FactScanner } from "../syntax/facts.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import { hasTheoryAtom } from "../syntax/theory.ts";
import { GroundProgram } from "../table/steps/ground_program.ts";

export type GroundedCall = readonly [clauses: readonly Clause[], facts: Int32Array];

export class PartGrounder {
  readonly #isFalse: (atom: number) => boolean;
  readonly parts: Parts;
  readonly normalizer: Normalizer;
  readonly program: GroundProgram;
  /** What stopped a step halfway, after which the relations and the program no longer agree. */
  failure: unknown;
  readonly #grounder: IncrementalGrounder;

  /** `isFalse` tells the atoms that the solver knows to be in no answer set. */
  constructor(readonly base: ParsedProgram, options: ProgramOptions, isFalse: (atom: number) => boolean) {
    this.#isFalse = isFalse;
    this.parts = new Parts().add(base.statements);
    this.normalizer = normalizerFor(base, options, true);
    this.program = new GroundProgram(base.terms);
    // A step with theory atoms cannot follow one with numbers.
    const hasTheory = base.statements.flatMap((it) => it.kind === "part" ? it.statements : it)
      .some((it) => (it.kind === "rule" || it.kind === "directive") && hasTheoryAtom(it));
    const numbers = hasTheory ? "ground" : options.numbers ?? "auto";
    this.#grounder = new IncrementalGrounder(this.program, options.semantics ?? "fixpoint", numbers);
  }

  /** A program with the same stores, and nothing in it. */
  blank(): ParsedProgram {
    return { ...this.base, statements: [], facts: new FactScanner(this.base.terms, this.base.sources) };
  }

  /**
   * Grounds a program's own statements and facts, and some blocks. `isWhole` is as for `Normalizer.step`. Returns the
   * clauses, and the atoms that they have made facts.
   */
  async ground(program: ParsedProgram, blocks: readonly Block[], isWhole: boolean): Promise<GroundedCall> {
    const { budget, reporter, statements } = program;
    let hasBegun = false;
    try {
      const clauses = await budget.run(this.normalizer.step(program, [{ statements }, ...blocks], isWhole));
      hasBegun = true;
      const { table } = await budget.run(this.#grounder.step(clauses, this.#isFalse));
      await budget.run(noteDifferences(reporter, table, budget));
      return [clauses.clauses, table.facts];
    } catch (error) {
      if (hasBegun || !(error instanceof ProgramError)) this.failure = error;
      throw error;
    }
  }
}
