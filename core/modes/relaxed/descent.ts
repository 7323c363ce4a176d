/**
 * Minimises one level of costs by branch and bound on a linear relaxation, in turns with the level's other strategies.
 * Its share of the work follows how much of the gap between the bounds it has closed.
 *
 * A turn first looks for better solutions near the best one. It then works on the proof, under a limit just above the
 * lower bound, which rises each time that it is refuted. Such a limit fixes most literals by their reduced costs, and
 * the first solution within it is nearly optimal. So this does the work of a search that takes the node with the best
 * bound first.
 */
import type { Task } from "../../base/mod.ts";
import { type Literal, negate } from "../../kernel/literals.ts";
import { operandOf, OPTIMAL } from "../../kernel/search/relaxation.ts";
import type { Branching } from "../../propagators/relaxation/branching.ts";
import { Neighbourhoods } from "../../propagators/relaxation/neighbourhoods.ts";
import { Relaxation } from "../../propagators/relaxation/relaxation.ts";
import type { RelaxationTuning } from "../../propagators/relaxation/tuning.ts";
import type { Counter, Outcome, Solver } from "../../solver/solver.ts";
import type { Sum } from "../../table/theory/sums.ts";
import { counterOf, highestCostOf, type Level } from "../level.ts";

/** What a descent needs of the search that owns the solver's one linear program. */
export interface ProgramOwner {
  readonly solver: Solver;
  readonly tuning: RelaxationTuning;
  readonly firstTurnLength: number;
  /** Replaces the linear program by one that minimises a cost. */
  build(cost: Sum): Task<Branching | undefined>;
  /** Leaves the program to later searches, in which its cost is at most a limit. */
  keep(limit: number): void;
}

export class RelaxedDescent {
  /** No solution that beats the best costs less. */
  lowerBound = 0;
  /** The budget's work from which it wants its next turn. */
  dueAt = 0;
  readonly #solver: Solver;
  #branching: Branching | undefined;
  #neighbourhoods: Neighbourhoods | undefined;
  #counter: Counter | undefined;
  /** For each limit that it has searched under, the literal which says that the cost is at most that. */
  readonly #guards = new Map<number, Literal>();
  #length: number;
  /** If a turn is under way: the budget's work at which its look for solutions ends, and at which it ends. */
  #turn: { proofAt: number; readonly end: number } | undefined;
  #hasDived = false;
  /** How many neighbourhoods in a row have had no better solution. */
  #misses = 0;
  /** How far above the lower bound the next limit is, and the steps that the search under it has taken. */
  #reach = Infinity;
  #effort = 0;
  #lastEffort = 0;
  #hasPaid = false;
  #leastShare = 1 / 2;

  constructor(readonly owner: ProgramOwner, readonly level: Level) {
    this.#solver = owner.solver;
    this.#length = owner.firstTurnLength;
  }

  /** As `Strategies.findSolution`. `otherBound` is the lower bound that the other strategies have reached. */
  *findSolution(cost: number, otherBound: number): Task<Outcome> {
    const { budget } = this.#solver;
    const branching = this.#branching ??= yield* this.owner.build(costOf(this.level));
    if (branching === undefined || branching.simplex.isFull) {
      this.dueAt = Infinity;
      return "unknown";
    }
    const most = Math.min(cost - 1, highestCostOf(this.level));
    if (this.lowerBound > most) return "refuted";
    const turn = this.#turn;
    const outcome = yield* turn === undefined
      ? this.#beginTurn(branching)
      : budget.work < turn.proofAt
      ? this.#improve(branching, most, turn)
      : this.#prove(branching, most, turn.end);
    this.#hasPaid ||= outcome === "model" || this.lowerBound > most;
    const { proofAt, end } = this.#turn!;
    const isBetter = this.lowerBound > otherBound;
    const isWorthProving = isBetter && (outcome === "model" || !this.#isWeak(most, otherBound));
    if (budget.work > end || !(budget.work < proofAt ? isBetter : isWorthProving)) this.#endTurn(most, otherBound);
    return outcome;
  }

  /** To be called when the level is done, and no solution may cost more than this any longer. */
  fix(cost: number): void {
    for (const guard of this.#guards.values()) this.#solver.addClause([negate(guard)]);
    this.#counter?.remove();
    if (this.#hasPaid) this.owner.keep(cost);
  }

  /** Solves the program at level zero. Its bound holds even if the turn ends before the optimum. */
  *#beginTurn({ simplex }: Branching): Task<Outcome> {
    const { budget } = this.#solver;
    const turn = this.#turn = { proofAt: 0, end: budget.work + this.#length };
    if (!this.#solver.settle()) return "unsatisfiable";
    simplex.kernel.readBounds();
    if ((yield* simplex.solve(Infinity, turn.end)) === OPTIMAL) this.#neighbourhoods ??= new Neighbourhoods(simplex);
    this.lowerBound = Math.max(this.lowerBound, simplex.provenCost());
    turn.proofAt = budget.work + this.owner.tuning.improvingShare * (turn.end - budget.work);
    this.#misses = 0;
    return "unknown";
  }

  /** Dives from the top until that has given a solution, and from then on searches neighbourhoods. */
  *#improve(branching: Branching, most: number, turn: { proofAt: number }): Task<Outcome> {
    const [solver, { tuning }] = [this.#solver, this.owner];
    const guard = this.#guardFor(most);
    if (!solver.settle()) return "unsatisfiable";
    const neighbourhoods = this.#hasDived ? this.#neighbourhoods : undefined;
    solver.assumeTogether([guard, ...neighbourhoods?.next() ?? []]);
    const steps = neighbourhoods ? this.#length * tuning.neighbourhoodShare : this.#length;
    const workLimit = solver.budget.work + steps;
    const outcome = yield* this.#steer(branching, most, workLimit, !neighbourhoods);
    this.#hasDived = true;
    if (outcome !== "model") neighbourhoods?.adapt(outcome === "refuted");
    this.#misses = outcome === "model" ? 0 : this.#misses + 1;
    if (this.#misses >= tuning.mostNeighbourhoodMisses) turn.proofAt = 0;
    if (outcome === "refuted" && !neighbourhoods) this.lowerBound = most + 1;
    return outcome === "refuted" ? "unknown" : outcome;
  }

  *#prove(branching: Branching, most: number, workLimit: number): Task<Outcome> {
    const [solver, { tuning }] = [this.#solver, this.owner];
    const start = solver.budget.work;
    this.#reach = this.#reach < Infinity ? this.#reach : (most - this.lowerBound) * tuning.firstReachShare;
    // A limit near the best cost takes nearly as long to refute, and would leave the whole proof still to do.
    const isNear = 2 * this.#reach > most - this.lowerBound;
    const limit = isNear ? most : this.lowerBound + Math.floor(this.#reach);
    solver.assume([this.#guardFor(limit)]);
    const outcome = yield* this.#steer(branching, limit, workLimit, false);
    this.#effort += solver.budget.work - start;
    if (outcome !== "refuted") return outcome;
    if (this.#effort < tuning.mostEffortGrowth * this.#lastEffort + this.#length / 32) {
      this.#reach = 2 * this.#reach + 1;
    }
    [this.lowerBound, this.#lastEffort, this.#effort] = [limit + 1, this.#effort, 0];
    return "unknown";
  }

  #steer(branching: Branching, limit: number, workLimit: number, dives: boolean): Task<Outcome> {
    const guard = this.#guards.get(limit)!;
    return this.#solver.propagators.get(Relaxation).steer({
      branching,
      guard,
      limit,
      workLimit,
      dives,
      decidesAdded: true,
    });
  }

  #guardFor(limit: number): Literal {
    const solver = this.#solver;
    if (this.#guards.has(limit)) return this.#guards.get(limit)!;
    const guard = solver.addVariable();
    solver.decisions.force(negate(guard));
    (this.#counter ??= counterOf(solver, this.level)).require(limit + 1, negate(guard));
    // What has been learnt under a higher limit holds under a lower one too.
    for (const [other, literal] of this.#guards) if (other > limit) solver.addClause([negate(guard), literal]);
    this.#guards.set(limit, guard);
    return guard;
  }

  /** Whether its bound is neither far above that of the other strategies, nor nearer to the best cost than to that. */
  #isWeak(most: number, otherBound: number): boolean {
    return this.lowerBound <= 2 * otherBound && this.lowerBound - otherBound < most - this.lowerBound;
  }

  #endTurn(most: number, otherBound: number): void {
    const { tuning } = this.owner;
    const closed = Math.max(0, this.lowerBound - otherBound) / Math.max(1, most - this.lowerBound);
    // Until the program is solved, a low bound says little.
    this.#leastShare = Math.max(tuning.leastRelaxedShare, this.#neighbourhoods ? 0 : this.#leastShare / 3);
    const share = Math.max(this.#leastShare, Math.min(tuning.mostRelaxedShare, closed ** 2));
    const { work } = this.#solver.budget;
    // A turn that has ended early is followed by a shorter wait, after which a better solution may change the picture.
    const spent = Math.max(this.#length * tuning.leastRelaxedShare, this.#length - (this.#turn!.end - work));
    if (work > this.#turn!.end) this.#length *= tuning.relaxedTurnGrowth;
    this.dueAt = work + tuning.relaxedTurnGrowth * spent / share;
    this.#turn = undefined;
  }
}

/** A level's cost as a sum of operands. */
function costOf({ literals, weights, sum }: Level): Sum {
  return sum
    ? { ...sum, variables: sum.variables.map(operandOf) }
    : { variables: literals, coefficients: weights, constant: 0 };
}
