/**
 * Holds rewriting to the limits. Pools multiply a statement, and a head aggregate repeats its body for each element,
 * so the clauses can be far larger than the source. They are objects, so their sizes are estimates.
 */
import { type Budget, limitError } from "../../base/mod.ts";
import { type Term, termSize } from "../../syntax/tree.ts";
import type { Reporter } from "../../term/reporter.ts";
import { NOWHERE, type Position } from "../../term/mod.ts";
import type { Clause } from "../clause.ts";

/** Estimates of the heap bytes that each of these takes, including what the grounder later keeps for it. */
const enum Bytes {
  Clause = 250,
  Set = 3500,
  Element = 700,
  Literal = 150,
  Term = 70,
  List = 100,
  Reference = 8,
}

export class RewritingMeter {
  readonly #budget: Budget;
  readonly #reporter: Reporter;
  /** The estimated bytes of the clauses of all statements so far. */
  bytes = 0;
  /**
   * The estimated bytes of the current statement's lists of alternatives. They are freed when the statement is done.
   */
  #poolBytes = 0;
  /** How many clauses the statements with pools have given so far. */
  #pooledClauses = 0;
  #at: Position = NOWHERE;

  constructor(budget: Budget, reporter: Reporter) {
    this.#budget = budget;
    this.#reporter = reporter;
  }

  beginStatement(at: Position): void {
    this.#at = at;
    this.#poolBytes = 0;
  }

  /** Must be called before pools turn `before` lists into `count` lists of `width` items each. */
  expand(before: number, count: number, width: number): void {
    /**
     * A rule takes about this many times the memory of a ground atom. Pools expand to rules, so their limit is lower by
     * this factor.
     */
    const POOL_COST = 40;
    /** Copying references is so quick that this many count as one step of work. */
    const REFERENCES_PER_STEP = 16;
    const { limits } = this.#budget;
    // A product of up to 10,000 lists is cheap, so a low limit is not divided any further.
    const mostInProduct = Math.max(limits.groundSize / POOL_COST, Math.min(limits.groundSize, 10_000));
    if (count > mostInProduct) throw this.#refusal("groundSize");
    this.#poolBytes += (count - before) * (Bytes.List + Bytes.Reference * width);
    this.#spend(0, count * Math.ceil(width / REFERENCES_PER_STEP));
  }

  /** Counts the work of rewriting the term `written`, and the memory of its result `kept`. */
  addTerm(written: Term, kept: Term): void {
    this.#spend(Bytes.Term * termSize(kept), termSize(written));
  }

  addClause({ goals }: Clause): void {
    if (this.#poolBytes > 0 && ++this.#pooledClauses > this.#budget.limits.groundSize) {
      throw this.#refusal("groundSize");
    }
    this.#spend(Bytes.Clause + Bytes.Reference * goals.length, 1 + goals.length);
  }

  addLiteral(): void {
    this.#spend(Bytes.Literal, 1);
  }

  /** Must be called before a set's elements are rewritten. Their clauses are counted separately. */
  addSet(elementCount: number): void {
    this.#spend(Bytes.Set + Bytes.Element * elementCount, 1);
  }

  /** If the budget asks for a pause here, the rewriter takes it the next time that it can yield. */
  #spend(bytes: number, steps: number): void {
    if ((this.bytes += bytes) + this.#poolBytes > this.#budget.limits.memory) throw this.#refusal("memory");
    this.#budget.tick(steps);
  }

  #refusal(limit: "groundSize" | "memory"): Error {
    const activity = this.#poolBytes > 0 || limit === "groundSize"
      ? "while expanding these pools"
      : "while preparing this rule";
    return limitError(limit, this.#budget.limits, activity, this.#reporter.place(this.#at));
  }
}
