/**
 * Enumeration by guiding paths. A thread that is asked for work gives away the other sides of its first decisions, and
 * from then on never flips those. Its clauses rest on what it has listed already, so none are shared.
 */
import { type Literal, negate, variableOf } from "../kernel/literals.ts";
import type { Tally } from "../modes/enumerate.ts";
import { listModels, type Models, type Run } from "../modes/runner.ts";
import type { Exchange, Solver } from "../solver/solver.ts";
import type { Job } from "./messages.ts";

export const WHOLE: Job = { kind: "job", units: [], clauses: [] };

export interface Requests {
  /** How many decisions' other sides are wanted, or zero. */
  wantedLevels(): number;
  give(job: Job): void;
}

/**
 * Lists a job's solutions on a branch of the run's solver, and counts them in the run's findings. Requests for work are
 * heard from `dueAt` on. By default that leaves the job some time, or two threads could hand it back and forth for
 * ever.
 */
export function* listJob(run: Run, job: Job, limit: number, requests: Requests, dueAt?: number): Models {
  const { findings, solver: { budget, tuning } } = run;
  const solver = run.solver.branch();
  dueAt ??= budget.work + tuning.exchangeSteps + 1;
  solver.exchange = new Splitting(solver, job, run.projection, requests, dueAt);
  // The end of a job is not the end of the run.
  const tally: Tally = {
    isExhausted: false,
    get count() {
      return findings.count;
    },
    set count(count) {
      findings.count = count;
    },
  };
  yield* listModels(run, solver, tally, limit);
  solver.close();
}

class Splitting implements Exchange {
  /** This much of level zero is the same in every job. */
  readonly #commonUnits: number;
  /** Any further variables are made by this thread's propagators, and mean nothing to another thread. */
  readonly #commonVariables: number;

  /** Keeps a new branch to a job. With a projection, only its literals split, so that no answer comes twice. */
  constructor(
    readonly solver: Solver,
    readonly job: Job,
    readonly projection: readonly Literal[] | undefined,
    readonly requests: Requests,
    public dueAt: number,
  ) {
    this.#commonUnits = solver.trail.fixedCount();
    this.#commonVariables = solver.constraints.variableCount();
    for (const literal of job.units) solver.addClause([literal]);
    for (const clause of job.clauses) solver.addClause(clause);
  }

  run(): void {
    const { solver, solver: { trail }, requests } = this;
    this.dueAt = solver.budget.work + solver.tuning.exchangeSteps + 1;
    const levels = requests.wantedLevels();
    const root = trail.rootLevel();
    const last = levels === 0 ? root : this.#lastToGive(root, levels);
    if (last === root) return;
    requests.give(this.#otherSides(root, last));
    trail.setRootLevel(last);
  }

  #lastToGive(root: number, levels: number): number {
    const { solver: { trail, definedVariables }, projection } = this;
    // Under projection, the decisions up to the floor are on its literals, and those above may be on any.
    const top = Math.min(root + levels, projection ? trail.floorLevel() : trail.level());
    let last = root;
    while (last < top && (projection || variableOf(trail.decisionAt(last + 1)) < definedVariables)) last++;
    if (last > root) return last;
    const open = projection?.find((literal) => trail.isOpen(literal) || trail.levelOf(literal) > root);
    if (open === undefined) return root;
    trail.backtrack(root);
    trail.decide(open);
    return root + 1;
  }

  /** What is left to list where some decision above the root, up to the last, goes the other way. */
  #otherSides(root: number, last: number): Job {
    const { trail } = this.solver;
    const isSettled = (literal: Literal) => trail.isTrue(literal) && trail.levelOf(literal) <= root;
    const clauses = this.job.clauses.filter((clause) => !clause.some(isSettled));
    const units: Literal[] = [];
    const turnsOff: Literal[] = [];
    for (let index = this.#commonUnits; turnsOff.length < last - root; index++) {
      const literal = trail.literalAt(index);
      const level = trail.levelOf(literal);
      if (variableOf(literal) >= this.#commonVariables) continue;
      if (level <= root) units.push(literal);
      else if (literal === trail.decisionAt(level)) turnsOff.push(negate(literal));
      // A literal without a reason is a flipped decision, whose other side has been listed.
      else if (trail.reasonOf(literal).length === 0) clauses.push([...turnsOff, literal]);
    }
    return { kind: "job", units, clauses: [...clauses, turnsOff] };
  }
}
