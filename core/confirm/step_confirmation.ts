/**
 * Has `K_M^P` confirm an answer of a program, step by step. A step whose atoms are as they were is not gone over again.
 */
import {
  type Bitset,
  type Budget,
  emptyBitset,
  forEachDifference,
  hasBit,
  LinkedLists,
  range,
  setBit,
  type Task,
} from "../base/mod.ts";
import type { SolverSetup } from "../solver/setup.ts";
import { cycleOfEdges, ruleCount } from "../table/mod.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import type { ProgramStep } from "../table/steps/program_step.ts";
import { Confirmation } from "./confirmation.ts";
import { Stability } from "./stability.ts";

export class StepConfirmation {
  readonly #program: GroundProgram;
  readonly #setup: SolverSetup;
  #last: Bitset | undefined;
  /** The steps that mention each atom, among the first so many. */
  readonly #readers = new LinkedLists();
  #stepCount = 0;
  readonly #kept = new Map<ProgramStep, Confirmation>();

  constructor(program: GroundProgram, setup: SolverSetup) {
    this.#program = program;
    this.#setup = setup;
  }

  *confirm(model: Bitset, budget: Budget): Task<void> {
    const { steps } = this.#program;
    const { tuning } = this.#setup;
    const stale = this.#staleSteps(model);
    this.#last = undefined;
    for (const index of stale) {
      const step = steps[index];
      const confirmation = this.#kept.get(step) ?? new Confirmation(new Stability(step.table, this.#setup));
      yield* confirmation.confirm(steps.length === 1 ? model : partOf(model, step), budget);
      const isWorthKeeping = index === 0 ||
        (ruleCount(step.table) >= tuning.leastKeptStepRules && this.#kept.size < tuning.mostKeptSteps);
      if (isWorthKeeping) this.#kept.set(step, confirmation);
      else if (!this.#kept.has(step)) confirmation.stability.fixpoint.close();
    }
    if (steps.length > 1 && cycleOfEdges(this.#program.outline, model).length > 0) {
      throw new Error("the search found a cycle of edges; this is a bug in aspa");
    }
    this.#last = model;
  }

  #staleSteps(model: Bitset): Iterable<number> {
    const { steps } = this.#program;
    const readers = this.#readers;
    if (this.#last === undefined || steps.length === 1) return range(0, steps.length);
    const stale = new Set(range(this.#stepCount, steps.length));
    for (const index of stale) for (const atom of steps[index].atoms) readers.add(atom, index);
    this.#stepCount = steps.length;
    forEachDifference(this.#last, model, (atom) => {
      for (let link = readers.first(atom); link !== 0; link = readers.next(link)) stale.add(readers.item(link));
      return true;
    });
    return stale;
  }
}

function partOf(model: Bitset, { atoms }: ProgramStep): Bitset {
  const part = emptyBitset(atoms.length);
  for (let local = 0; local < atoms.length; local++) if (hasBit(model, atoms[local])) setBit(part, local);
  return part;
}
