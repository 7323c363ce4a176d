/**
 * Core-guided optimisation (OLL). It assumes that nothing costs anything. Each refutation names literals of which
 * one must be paid for: that raises the lower bound, and a counter over them charges for any second and third.
 * Invariant: a solution costs the lower bound, plus the weights of the literals here that it makes true.
 */
import { cached, type Task } from "../base/mod.ts";
import type { LinearForm } from "../encode/linear.ts";
import { type Literal, negate, TRUE } from "../kernel/literals.ts";
import type { Counter, Outcome, Solver } from "../solver/solver.ts";
import { findExclusions } from "./exclusions.ts";

/** A core's counter, whose output for `count` is true once that many of its `size` literals are. */
interface Relaxation {
  readonly counter: Counter;
  readonly size: number;
  readonly count: number;
  /** The output for one more, once it is needed. */
  next?: Literal;
}

export class CoreGuide {
  readonly solver: Solver;
  readonly #slack: number;
  /** No solution costs less, leaving the level's offset aside. */
  lowerBound = 0;
  /** What each literal still costs. */
  readonly #weights: Map<Literal, number>;
  readonly #relaxations = new Map<Literal, Relaxation>();
  /** Cores are relaxed only once no further one is disjoint from them, which keeps them small. */
  #delayed: [literals: Literal[], weight: number][] = [];
  /** Only literals of at least this weight are assumed, so that the heavy ones are settled first. */
  #stratum = Infinity;
  /** Whether it does without strata, exclusions, shrinking and delay, as a thread that only raises the bound does. */
  readonly #isPlain: boolean;
  /** The assumptions, with `TRUE` for those that are paid off; the index of each; and the one to begin with. */
  #assumed: Literal[] | undefined;
  #indexes = new Map<Literal, number>();
  #start = 0;
  /** Steps spent since the last core. */
  #effort = 0;
  /** Steps for shrinking a core, besides those. It rises and falls with the success of shrinking. */
  #shrinkAllowance: number;
  #hasProbed = false;

  /** Solutions that cost up to `slack` more than the upper bound stay possible. With -1, only better ones do. */
  constructor(solver: Solver, { literals, weights }: LinearForm, slack: number) {
    this.solver = solver;
    this.#slack = slack;
    this.#weights = new Map(literals.map((literal, i) => [literal, weights[i]]));
    this.#isPlain = !solver.tuning.refinesCores;
    this.#shrinkAllowance = solver.tuning.mostShrinkSteps;
    if (this.#isPlain) this.#stratum = 1;
  }

  /** Finds some solution, or proves that none costs less than `upperBound`, or runs out of work. */
  *next(upperBound: number, workLimit: number): Task<Outcome> {
    const { solver, solver: { budget } } = this;
    if (!this.#hasProbed && !this.#isPlain) yield* this.#payForExclusions(workLimit);
    while (this.lowerBound < upperBound) {
      const before = budget.work;
      solver.assume(this.#assumed ??= this.#plan(upperBound), this.#start);
      const outcome = yield* solver.search(workLimit);
      this.#effort += budget.work - before;
      if (outcome !== "refuted") return outcome;
      // Going on from here finds the next disjoint core without deciding the same assumptions again.
      this.#start = solver.assumptions.index;
      for (const found of this.#disjointCores()) {
        const core = this.#isPlain ? found : yield* this.#shrink(found);
        if (core.length === 0) return "unsatisfiable";
        this.#pay(core.map(negate));
        this.#effort = 0;
        if (budget.tick(core.length)) yield;
      }
    }
    return "unsatisfiable";
  }

  /** To be called when `next` has found a solution, once it has been read. */
  tighten(): void {
    if (this.#delayed.length === 0) this.#lowerStratum();
    this.relax();
  }

  /** Adds the counters of the cores so far, after which the invariant holds. */
  relax(): void {
    for (const [literals, weight] of this.#delayed) this.#relaxCore(literals, weight);
    this.#delayed = [];
    this.#assumed = undefined;
  }

  /** A sum that no solution's cost is below. It bounds the cost far better than the level's own literals do. */
  reformulation(): LinearForm {
    this.relax();
    return { literals: [...this.#weights.keys()], weights: [...this.#weights.values()], offset: this.lowerBound };
  }

  /** Forbids each literal that alone would close the gap between the bounds. */
  harden(upperBound: number): void {
    const room = upperBound - this.lowerBound + this.#slack;
    for (const [literal, weight] of this.#weights) {
      if (weight <= room) continue;
      this.solver.addClause([negate(literal)]);
      this.#weights.delete(literal);
    }
  }

  #plan(upperBound: number): Literal[] {
    this.harden(upperBound);
    const heavy = [...this.#weights].filter(([, weight]) => weight >= this.#stratum).sort(([, a], [, b]) => b - a);
    this.#indexes = new Map(heavy.map(([literal], index) => [literal, index]));
    this.#start = 0;
    this.solver.budget.tick(this.#weights.size);
    return heavy.map(([literal]) => negate(literal));
  }

  /** Of k literals that exclude each other's falsity, k - 1 are paid at once, and a new one stands for the last. */
  *#payForExclusions(workLimit: number): Task<void> {
    const { solver } = this;
    this.#hasProbed = true;
    for (const group of yield* findExclusions(solver, [...this.#weights.keys()], workLimit)) {
      const weight = this.#leastWeight(group);
      const all = solver.addVariable();
      solver.addClause([all, ...group.map(negate)]);
      this.lowerBound += (group.length - 1) * weight;
      for (const literal of group) this.#charge(literal, -weight);
      this.#charge(all, weight);
    }
    this.#lowerStratum();
  }

  /**
   * After a refutation: its core, and others that the same decisions show and that are no larger. Where the members
   * of each core lie far apart among the assumptions, finding one at a time would decide them all for each.
   */
  #disjointCores(): Literal[][] {
    const { core: first, assumptions, trail } = this.solver;
    const cores = [first];
    const used = new Set(first);
    let misses = 0;
    for (const assumption of assumptions.falseAhead(2 * assumptions.levels)) {
      const core = trail.coreOf(assumption);
      if (core.length <= first.length && !core.some((literal) => used.has(literal))) {
        cores.push(core);
        for (const literal of core) used.add(literal);
      } else if (++misses > cores.length + this.solver.tuning.mostCoreMisses) break;
    }
    return cores;
  }

  /** Tries to do without each assumption in turn. */
  *#shrink(core: Literal[]): Task<Literal[]> {
    const { solver, solver: { budget } } = this;
    const { shrinkSteps, mostShrinkSteps, goodShrinking } = solver.tuning;
    const needed: Literal[] = [];
    const attempt = shrinkSteps + this.#effort / core.length;
    const end = budget.work + this.#shrinkAllowance + this.#effort / 2;
    const size = core.length;
    let open = core.sort((a, b) => this.#weights.get(negate(b))! - this.#weights.get(negate(a))!);
    while (open.length > 0 && needed.length + open.length > 2 && budget.work < end) {
      const dropped = open.pop()!;
      solver.assume([...needed, ...open]);
      const outcome = yield* solver.search(budget.work + attempt);
      if (outcome === "unsatisfiable") return [];
      if (outcome !== "refuted") needed.push(dropped);
      else {
        const smaller = new Set(solver.core);
        open = open.filter((assumption) => smaller.has(assumption));
      }
    }
    const hasPaid = needed.length + open.length < goodShrinking * size;
    if (hasPaid) this.#shrinkAllowance = Math.min(mostShrinkSteps, 2 * this.#shrinkAllowance + 8 * shrinkSteps);
    else this.#shrinkAllowance /= 2;
    return [...needed, ...open];
  }

  #leastWeight(literals: readonly Literal[]): number {
    return literals.reduce((least, literal) => Math.min(least, this.#weights.get(literal)!), Infinity);
  }

  #pay(literals: Literal[]): void {
    const weight = this.#leastWeight(literals);
    this.lowerBound += weight;
    this.solver.addClause(literals);
    for (const literal of literals) {
      this.#charge(literal, -weight);
      if ((this.#weights.get(literal) ?? 0) < this.#stratum) this.#assumed![this.#indexes.get(literal)!] = TRUE;
      const relaxation = this.#relaxations.get(literal);
      if (relaxation === undefined || relaxation.count === relaxation.size) continue;
      const { counter, size, count } = relaxation;
      this.#charge(relaxation.next ??= this.#addOutput({ counter, size, count: count + 1 }), weight);
      this.#assume(relaxation.next);
    }
    if (literals.length === 1) return;
    if (this.#isPlain) this.#assume(this.#relaxCore(literals, weight));
    else this.#delayed.push([literals, weight]);
  }

  /** Returns the literal that charges for a second of a core's literals. */
  #relaxCore(literals: readonly Literal[], weight: number): Literal {
    const counter = this.solver.addCounter(literals, literals.map(() => 1));
    const output = this.#addOutput({ counter, size: literals.length, count: 2 });
    this.#charge(output, weight);
    return output;
  }

  /** Adds a literal that has gained weight to the assumptions, if it belongs there. */
  #assume(literal: Literal): void {
    const assumed = this.#assumed!;
    if (this.#weights.get(literal)! < this.#stratum) return;
    assumed[cached(this.#indexes, literal, () => assumed.length)] = negate(literal);
  }

  #addOutput(relaxation: Relaxation): Literal {
    const output = this.solver.addVariable();
    this.solver.decisions.prefer(negate(output));
    relaxation.counter.require(relaxation.count, output);
    this.#relaxations.set(output, relaxation);
    return output;
  }

  #charge(literal: Literal, weight: number): void {
    const total = (this.#weights.get(literal) ?? 0) + weight;
    if (total === 0) this.#weights.delete(literal);
    else this.#weights.set(literal, total);
  }

  #lowerStratum(): void {
    let heaviest = 0;
    for (const weight of this.#weights.values()) {
      if (weight < this.#stratum) heaviest = Math.max(heaviest, weight);
    }
    // A weight of zero marks what is paid off, so the stratum stays above it.
    this.#stratum = Math.max(1, heaviest / 2);
  }
}
