/**
 * Finds out which atoms are still possible. Each open atom gets a probe, which is a short search for an answer set that
 * has it. The probes go in rounds of growing length, so the easy atoms are settled before a hard one can take the time.
 *
 * Two things are kept for later calls. An answer set, called a witness, counts for every question whose assumptions and
 * bound it meets. The clauses that refute the impossible atoms stay in the solver for as long as the bound is the same.
 */
import { type Bitset, hasBit, type Task } from "../base/mod.ts";
import { isNegative, negate, positiveLiteral, TRUE, variableOf } from "../kernel/literals.ts";
import { Aiming } from "../modes/aiming.ts";
import { requireAtMost } from "../modes/bounds.ts";
import { compareCosts, Objective } from "../modes/objective.ts";
import { probingEffort } from "../modes/probing.ts";
import type { Assumed } from "../modes/question.ts";
import { integersOf } from "../propagators/registry.ts";
import type { Outcome, Solver } from "../solver/solver.ts";
import { ALWAYS } from "../table/mod.ts";
import type { ValuedTerm } from "../table/theory/valued_terms.ts";
import type { TermId } from "../term/mod.ts";
import { unitsOf } from "./assumptions.ts";
import type { Session } from "./session.ts";
import type { OptionsResult, Verdicts } from "./verdicts.ts";

export class OptionFinder {
  #witnesses: [model: Bitset, costs: readonly number[]][] = [];
  /** The state of the program that the witnesses belong to. */
  #version = "";
  /** A branch of the session's solver that has a bound. It serves all calls with the same version and bound. */
  #branch: Solver | undefined;
  #purpose = "";
  /** How far the last question has got: where its searches begin, and the last round in which each term was probed. */
  #progress: [question: string, aiming: Aiming, rounds: Map<TermId, number>] | undefined;

  /** The session must serve nothing else, since a branch of its solver stays open between calls. */
  constructor(readonly session: Session) {}

  /** Runs until nothing is open. */
  *settle(verdicts: Verdicts, assumed: readonly Assumed[], bound: readonly number[] = []): Task<OptionsResult> {
    /** The probes of each round are this many times as long as those of the round before. */
    const ROUND_GROWTH = 4;
    const { session, session: { program, budget } } = this;
    const { open, outline } = verdicts;
    let isSatisfiable = this.#recall(verdicts, assumed, bound);
    const solver = yield* this.#solverFor(verdicts, bound);
    const units = unitsOf(program, solver.problem, assumed);
    const literalOf = ({ atom }: ValuedTerm) => atom === ALWAYS ? TRUE : solver.problem.nodeLiterals[atom];
    const termLiterals = integersOf(solver)?.termLiterals(solver.problem);
    const objective = new Objective(outline);
    const question = String(units);
    // If the same question was stopped, its last probe has not got anywhere.
    if (question === this.#progress?.[0]) this.#progress[1].learn("unknown");
    else this.#progress = [question, new Aiming(solver, outline), new Map()];
    const [, aiming, rounds] = this.#progress;
    let outcome: Outcome | undefined;
    for (let round = 0; open.size > 0; round++) {
      for (const [member, seen] of open) {
        // A question that was stopped and is asked again goes on where it was.
        if (round <= (rounds.get(member.term) ?? -1)) continue;
        if (isSatisfiable) rounds.set(member.term, round);
        // Most refutations are too quick to move the search from where it was aimed.
        if (outcome !== "refuted") aiming.aim(isSatisfiable ? [...open.keys()].map(literalOf) : []);
        // An atom with numbers is asked for again and again, each time with values that no witness has had.
        const wanted = [literalOf(member)];
        do {
          for (const values of member.leaves.length > 0 && solver.settle() ? seen.slice(wanted.length - 1) : []) {
            wanted.push(negate(termLiterals!.hasValues(member, values)));
          }
          // Until there is a witness, any will do. If there is none, one proof then serves for all atoms.
          const premises = isSatisfiable ? [...units, ...wanted] : units;
          solver.assumeTogether(premises);
          outcome = yield* solver.next(budget.work + probingEffort(solver) * ROUND_GROWTH ** round);
          aiming.learn(outcome);
          if (outcome === "model") {
            const model = solver.model();
            yield* session.confirm(model);
            this.#witnesses.push([model, objective.costsOf(model)]);
            verdicts.take(model);
            isSatisfiable = true;
          } else if (outcome !== "unknown") {
            if (round > 0) solver.addClause(premises.map(negate));
            if (!isSatisfiable) open.clear();
            open.delete(member);
            rounds.delete(member.term);
          }
        } while (outcome === "model" && open.has(member));
        if (!isSatisfiable) break;
      }
    }
    return verdicts.result();
  }

  /** Takes the kept witnesses that answer the question. Returns whether there is one. */
  #recall(verdicts: Verdicts, assumed: readonly Assumed[], bound: readonly number[]): boolean {
    /** Only the latest witnesses are kept, so that the memory of a service stays level. */
    const MOST_WITNESSES = 4096;
    const { program } = this.session;
    program.commit();
    const version = `${program.callCount} ${program.released.length}`;
    this.#witnesses = version === this.#version ? this.#witnesses.slice(-MOST_WITNESSES) : [];
    this.#version = version;
    // Variable 0 is the constant, so each atom gets the variable after its own number.
    const nodeLiterals = verdicts.outline.atoms.map((_, atom) => positiveLiteral(atom + 1));
    const units = unitsOf(program, { nodeLiterals }, assumed);
    const fitting = this.#witnesses.filter(([model, costs]) =>
      compareCosts(costs, bound) <= 0 &&
      units.every((unit) => isNegative(unit) !== (variableOf(unit) === 0 || hasBit(model, variableOf(unit) - 1)))
    );
    for (const [model] of fitting) verdicts.take(model);
    return fitting.length > 0;
  }

  /** Atoms with numbers get a new branch each time. They add variables to it, and a bound would narrow their ranges. */
  *#solverFor({ open, outline, ranges }: Verdicts, bound: readonly number[]): Task<Solver> {
    /** A number with more values than this has only its possible ones listed. */
    const MOST_LISTED_VALUES = 1000;
    const valued = [...open].filter(([{ leaves }]) => leaves.length > 0);
    const purpose = `${this.#version} ${bound}`;
    if (purpose === this.#purpose && valued.length === 0) return this.#branch!;
    this.#purpose = "";
    this.#progress = undefined;
    this.#branch?.close();
    const solver = this.#branch = (yield* this.session.load()).branch();
    const termLiterals = integersOf(solver)?.termLiterals(solver.problem);
    for (const [member] of solver.settle() ? valued : []) {
      ranges.set(member, termLiterals!.tuplesOf(member, MOST_LISTED_VALUES));
    }
    requireAtMost(solver, new Objective(outline, bound.length > 0).levels(solver), bound);
    this.#purpose = purpose;
    return solver;
  }
}
