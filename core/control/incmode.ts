/** `#include <incmode>`: grounds and solves for time 0, 1, 2 and so on, until `istop` holds. */
import type { Diagnostic } from "../base/mod.ts";
import { queryBlock, STEP_PARTS, stepCount } from "../ground/rewrite/parts.ts";
import type { ProgramOptions } from "../input/front_end.ts";
import { SolverSetup } from "../solver/setup.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import { NO_TERM, type Position } from "../term/mod.ts";
import { PartGrounder } from "./part_grounder.ts";
import { Session } from "./session.ts";
import type { SolveResult } from "./solve_options.ts";
import type { Solvable, Stepper } from "./solving.ts";

const STOPS: Readonly<Record<string, readonly SolveResult["status"][]>> = {
  SAT: ["satisfiable", "optimal"],
  UNSAT: ["unsatisfiable"],
  UNKNOWN: ["unknown"],
};

export class Incmode implements Solvable, Stepper {
  readonly #at: Position;
  readonly session: Session;
  readonly notes: readonly Diagnostic[];
  readonly stepper: Stepper = this;
  readonly #grounder: PartGrounder;
  readonly #least: number;
  readonly #most: number;
  readonly #stops: readonly SolveResult["status"][];
  #time = 0;

  constructor(program: ParsedProgram, options: ProgramOptions, at: Position) {
    this.#at = at;
    const { terms, reporter, budget } = program;
    this.#grounder = new PartGrounder(program, options, (atom) => this.session.knowsFalse(atom));
    const { normalizer, parts } = this.#grounder;
    this.session = new Session(this.#grounder.program, new SolverSetup(budget.limits, options), budget);
    this.notes = reporter.notes;
    parts.noteSkipped(program, STEP_PARTS);
    this.#least = stepCount(normalizer, "imin", at) ?? 0;
    this.#most = stepCount(normalizer, "imax", at) ?? Infinity;
    const stop = normalizer.constants.valueFor("istop") ?? terms.string("SAT");
    const word = stop === NO_TERM || terms.isInteger(stop) ? "" : terms.name(stop);
    if (!Object.hasOwn(STOPS, word)) throw reporter.fatal(at, 'istop must be "SAT", "UNSAT" or "UNKNOWN"');
    this.#stops = STOPS[word];
  }

  goesOn(status: SolveResult["status"] | undefined): boolean {
    return this.#time < this.#most && (this.#time < this.#least || !this.#stops.includes(status!));
  }

  async groundNext(): Promise<void> {
    const grounder = this.#grounder;
    const { base, base: { terms }, program } = grounder;
    const time = this.#time++;
    const queryAt = (time: number) => program.numberOf(terms.compound("query", [terms.integer(time)]))!;
    if (time > 0) program.setExternal(queryAt(time - 1), "release");
    const blocks = [...grounder.parts.blocksOfStep(terms, time), queryBlock(terms, this.#at, time, "true")];
    await grounder.ground(time === 0 ? base : grounder.blank(), blocks, time > 0);
    program.setExternal(queryAt(time), "true");
  }

  close(): void {
    this.session.close();
  }
}
