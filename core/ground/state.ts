import { type Budget, cached, IntList, limitError } from "../base/mod.ts";
import type { LazyConstraint } from "../table/lazy.ts";
import type { Refutation } from "../table/mod.ts";
import type { Reporter } from "../term/reporter.ts";
import * as Sign from "../term/sign.ts";
import { NOWHERE, type Position, type TermId, type TermStore } from "../term/mod.ts";
import type { Clause } from "./clause.ts";
import type { NormalProgram } from "./rewrite/normalize.ts";
import { AtomRelation, FACT, ROW_SHIFT } from "./join/relation.ts";
import { Alternatives } from "./aggregate/alternatives.ts";
import { TupleStore } from "./aggregate/tuple_store.ts";
import { atomOfLiteral } from "./literal.ts";
import { type EarlierSteps, type GroundingOptions, type Policies, policiesFor } from "./policies.ts";
import { RULE_FIELDS } from "./rule_fields.ts";

export * from "./rule_fields.ts";

/**
 * The term store may not grow beyond this, whatever the memory limit says, because a term's offset must fit in a
 * literal.
 */
const MAX_TERM_WORDS = 2 ** 29 - 2 ** 20;

/** What grounding has derived so far. */
export class GroundState {
  readonly program: NormalProgram;
  readonly terms: TermStore;
  readonly reporter: Reporter;
  readonly budget: Budget;
  /** The relations that this step has used, by functor. */
  readonly relations: Map<number, AtomRelation> = new Map();
  /**
   * The atoms that were open in earlier steps and that this step has made facts, each with the position of its rule.
   */
  readonly raised: Map<TermId, Position> = new Map();
  readonly rules: IntList = new IntList();
  readonly tuples: TupleStore = new TupleStore();
  readonly alternatives: Alternatives;
  /** The members of each group atom of a conditional disjunction. */
  readonly groups: Map<TermId, TermId[]> = new Map();
  /** Writes each constraint that is left to the search, given the number that an atom has in the table. */
  readonly deferred: ((conditionOf: (atom: TermId) => number) => LazyConstraint)[] = [];
  readonly policies: Policies;
  readonly earlier: EarlierSteps | undefined;
  /** Whether the table lists the shown atoms of earlier steps too. */
  showsAllAgain = false;
  /** How many atoms have been derived. */
  derived = 0;
  /** How many rules and tuples have been added. */
  entries = 0;
  /** The position of the rule being grounded, so that an error about a limit can name it. */
  position: Position = NOWHERE;
  /** The clauses of the current component, if it is recursive. */
  recursion: readonly Clause[] = [];
  /**
   * Why the values of the last recursion could not be computed directly, if they could not. An error about a limit adds
   * this as a note.
   */
  obstacle: { readonly at: Position; readonly message: string; readonly hint?: string } | undefined;
  /** Why there is no answer set, if grounding has found that out. Grounding then stops. */
  refutation: Refutation | undefined;
  /** A temporary structure whose memory counts against the limit. */
  scratch: { readonly bytes: number } | undefined;
  /** An estimate of the bytes of the joins that are kept between runs. */
  planBytes = 0;
  /** Is called whenever the limits are checked, with the number of entries that are about to be made. */
  onGrowth: ((planned: number) => void) | undefined;
  #relationBytes = 0;
  #measuredAt = 0;

  constructor(program: NormalProgram, options: GroundingOptions) {
    this.program = program;
    ({ terms: this.terms, reporter: this.reporter, budget: this.budget } = program);
    this.alternatives = new Alternatives(this.terms);
    this.policies = policiesFor(options);
    this.earlier = options.earlier;
  }

  /** Records that the rule at this position is the one being grounded. */
  enter(at: Position): void {
    this.position = at;
  }

  relation(functor: number): AtomRelation {
    return cached(this.relations, functor, () => this.earlier?.relations.get(functor) ?? new AtomRelation(this.terms));
  }

  /** Makes an atom possible, and a fact if `flags` is `FACT`. */
  derive(relation: AtomRelation, atom: TermId, flags: number): void {
    let mark = this.terms.mark(atom);
    if (mark >> ROW_SHIFT === 0) {
      relation.rows.push(atom);
      mark |= relation.rows.length << ROW_SHIFT;
      this.derived++;
    } else if (flags & ~mark & FACT && mark >> ROW_SHIFT <= relation.settled) this.raised.set(atom, this.position);
    this.terms.setMark(atom, mark | flags);
  }

  /** Records the atom of an aggregate whose only guard is `=`, so that its different values can exclude each other. */
  addEquation(atom: TermId): void {
    if (this.policies.sets.tracksAlternatives) this.alternatives.addEquation(atom);
  }

  isFact(atom: TermId): boolean {
    return (this.terms.mark(atom) & FACT) !== 0;
  }

  /** Whether a literal is true when the facts are all that is true. */
  holdsInFacts(literal: number): boolean {
    return this.isFact(atomOfLiteral(literal)) !== ((literal & 3) === Sign.Not);
  }

  /** Relative to a candidate, says whether a literal is true no matter which of the other possible atoms are true. */
  isCertain(literal: number): boolean {
    const needsImpossible = this.policies.sets.negationNeedsImpossible && (literal & 3) === Sign.Not;
    return needsImpossible ? this.terms.mark(atomOfLiteral(literal)) === 0 : this.holdsInFacts(literal);
  }

  addRule(at: Position, isChoice: boolean, heads: Int32Array, body: Int32Array, bodySize: number): void {
    const { rules } = this;
    rules.reserve(RULE_FIELDS + heads.length + bodySize);
    const { items } = rules;
    let end = rules.length;
    items[end++] = at;
    items[end++] = isChoice ? -1 : heads.length;
    items[end++] = bodySize;
    for (let i = 0; i < heads.length; i++) items[end++] = heads[i];
    for (let i = 0; i < bodySize; i++) items[end++] = body[i];
    rules.length = end;
    this.entries++;
  }

  /** Records that there is no answer set. It adds a constraint with an empty body, and a note with the reason. */
  refute(at: Position, reason: string): void {
    const nothing = new Int32Array();
    this.addRule(at, false, nothing, nothing, 0);
    this.refutation = { at, reason };
    this.reporter.alwaysNote(at, `there is no answer set: ${reason}`);
  }

  /** Throws if the ground program, with `planned` more entries, is past a limit. */
  checkLimits(planned = 0): void {
    /** An estimate of the heap bytes of one `TupleSet`. */
    const SET_BYTES = 200;
    const { limits } = this.budget;
    this.onGrowth?.(planned);
    const size = this.budget.groundSize = this.derived + this.entries + (this.earlier?.size ?? 0);
    // Terms are held to the same bound, since one atom can bring any number of them.
    if (Math.max(size + planned, this.terms.count) > limits.groundSize) throw this.#refusal("groundSize");
    // Measuring visits every relation, so it waits until the program has grown by an eighth.
    if (this.derived > this.#measuredAt * 1.125) {
      this.#measuredAt = this.derived;
      this.#relationBytes = 0;
      for (const relation of this.relations.values()) this.#relationBytes += relation.bytes;
    }
    const bytes = this.terms.bytes + 4 * this.rules.length + this.#relationBytes + this.tuples.bytes +
      SET_BYTES * (this.tuples.sets - this.tuples.condensedSets) + (this.scratch?.bytes ?? 0) +
      this.program.clauseBytes + this.planBytes;
    if (bytes > limits.memory || this.terms.size > MAX_TERM_WORDS) throw this.#refusal("memory");
  }

  #refusal(limit: "groundSize" | "memory"): Error {
    const activity = this.position === NOWHERE ? "while grounding" : "while grounding this rule";
    return limitError(limit, this.budget.limits, activity, this.reporter.place(this.position));
  }
}
