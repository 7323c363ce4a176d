/**
 * Grounds a program step by step. The relations are kept, so that each step can join over the atoms of all earlier
 * steps. A step's table has only the rules that the step adds, and the atoms that those rules mention.
 */
import type { Task } from "../base/mod.ts";
import type { GroundProgram } from "../table/steps/ground_program.ts";
import type { ProgramStep } from "../table/steps/program_step.ts";
import { isInternal, PROJECTION_PREFIX, type Semantics, type Table } from "../table/mod.ts";
import type { Position, TermId } from "../term/mod.ts";
import { functorOf, headAtoms } from "./clause.ts";
import { finish } from "./ground.ts";
import { type AtomRelation, FACT, rowOfMark } from "./join/relation.ts";
import { termLiteral } from "./literal.ts";
import { groundToSolve, type Numbers } from "./numbers/entry.ts";
import type { Grounding } from "./numbers/grounding.ts";
import type { EarlierSteps } from "./policies.ts";
import type { NormalProgram } from "./rewrite/normalize.ts";
import type { Scheduler } from "./schedule.ts";
import { GroundState, RULE_BODY_SIZE, RULE_FIELDS, RULE_HEAD_SIZE, RULE_POSITION } from "./state.ts";

const EXTERNAL = "#external";

export class IncrementalGrounder implements EarlierSteps, Grounding {
  readonly grounded: GroundProgram;
  readonly semantics: Semantics;
  readonly #mode: Numbers;
  readonly relations: Map<number, AtomRelation> = new Map();
  size = 0;
  numbers: Grounding["numbers"];
  /** The state of the current step's latest attempt. */
  #attempt: GroundState | undefined;
  #showDeclarations = 0;
  /** How many of the program's released externals have been forgotten. */
  #releasedCount = 0;
  /** The program's count of commits at the last step. Each question commits. */
  #commitCount = 0;

  constructor(grounded: GroundProgram, semantics: Semantics, mode: Numbers) {
    this.grounded = grounded;
    this.semantics = semantics;
    this.#mode = mode;
  }

  /** `isFalse` tells the atoms that the solver knows to be always false. */
  *step(program: NormalProgram, isFalse: (atom: number) => boolean): Task<ProgramStep> {
    if (this.#commitCount < this.grounded.commitCount) this.#forgetFalseAtoms(program, isFalse);
    this.#commitCount = this.grounded.commitCount;
    const table = yield* groundToSolve(program, this.#mode, this);
    const { showsAllAgain } = this.#attempt!;
    this.#attempt = undefined;
    return yield* this.grounded.add(table, showsAllAgain, program.budget);
  }

  start(program: NormalProgram): GroundState {
    const { terms } = program;
    const undone = this.#attempt;
    undone?.tuples.clearMarks(terms);
    for (const atom of undone?.raised.keys() ?? []) terms.setMark(atom, terms.mark(atom) & ~FACT);
    for (const [functor, relation] of undone?.relations ?? []) {
      const kept = relation.without((atom) => rowOfMark(terms.mark(atom)) >= relation.settled);
      if (this.relations.has(functor)) this.relations.set(functor, kept);
    }
    return this.#attempt = new GroundState(program, { semantics: this.semantics, prunes: true, earlier: this });
  }

  *finish(scheduler: Scheduler): Task<Table> {
    const { state, state: { program } } = scheduler;
    for (const [atom, at] of state.raised) reopen(state, atom, at);
    if (this.size > 0) this.#renewInternalAtoms(state);

    const declarations = program.declarations.filter(({ name }) => name === "show").length;
    state.showsAllAgain = declarations !== this.#showDeclarations;
    this.#showDeclarations = declarations;
    if (state.showsAllAgain) { for (const functor of this.relations.keys()) state.relation(functor); }
    const table = yield* finish(scheduler);
    for (const atom of state.raised.keys()) state.terms.setMark(atom, state.terms.mark(atom) | FACT);

    for (const [functor, relation] of state.relations) {
      relation.settled = relation.rows.length;
      if (relation.settled > 0) this.relations.set(functor, relation);
    }
    // A later step that declares an external again sets its value again.
    this.#forget(program.terms.findFunctor(EXTERNAL, 2), () => true);
    this.size += state.derived + state.entries;
    return table;
  }

  /**
   * After a solve call, clingo forgets the atoms that its solver knows to be false. A user can notice that in two ways:
   * a released external can be defined anew, and a false atom no longer meets the condition of an `#external`. So only
   * the predicates involved in those two cases are examined.
   */
  #forgetFalseAtoms({ terms, clauses }: NormalProgram, isFalse: (atom: number) => boolean): void {
    const { grounded } = this;
    const released = new Set(grounded.released.view().subarray(this.#releasedCount));
    const functors = new Set([...released].map((atom) => terms.functorOf(grounded.termOf(atom))));
    for (const clause of clauses.filter((clause) => headAtoms(clause)[0]?.name === EXTERNAL)) {
      for (const goal of clause.goals) if (goal.kind === "atom") functors.add(functorOf(terms, goal.atom));
    }
    this.#releasedCount = grounded.released.length;
    for (const functor of functors) {
      this.#forget(functor, (term) => {
        const atom = terms.mark(term) & FACT || !grounded.isOpen(term) ? undefined : grounded.numberOf(term)!;
        if (atom === undefined || !(released.has(atom) || isFalse(atom))) return false;
        grounded.retire(atom);
        return true;
      });
    }
  }

  #forget(functor: number, isForgotten: (atom: TermId) => boolean): void {
    const relation = this.relations.get(functor);
    if (relation) this.relations.set(functor, relation.without(isForgotten));
  }

  /**
   * A step may add rules for an internal atom, such as `p(1,_)` or the tuple of a cost. Earlier rules used that atom
   * without the new rules, and must keep their meaning. So the old atom is renamed, and a rule derives the new atom
   * from it.
   */
  #renewInternalAtoms(state: GroundState): void {
    const { terms, rules } = state;
    const renewed = new Map<TermId, Position>();
    for (let at = 0; at < rules.length;) {
      const headSize = Math.abs(rules.items[at + RULE_HEAD_SIZE]);
      const atom = rules.items[at + RULE_FIELDS];
      if (headSize === 1 && isInternal(terms, atom) && this.grounded.isOpen(atom)) {
        renewed.set(atom, rules.items[at + RULE_POSITION]);
      }
      at += RULE_FIELDS + headSize + rules.items[at + RULE_BODY_SIZE];
    }
    for (const [atom, at] of renewed) {
      const former = terms.compound("#former", [atom, terms.integer(this.grounded.callCount)]);
      this.grounded.rename(atom, former);
      state.derive(state.relation(terms.functorOf(former)), former, 0);
      state.addRule(at, false, Int32Array.of(atom), Int32Array.of(termLiteral(former)), 1);
      // Directives are read from the rows that this step adds, so the atom needs a new row.
      if (!terms.name(atom).startsWith(PROJECTION_PREFIX)) state.relation(terms.functorOf(atom)).rows.push(atom);
    }
  }
}

/**
 * Handles an atom that was open in earlier steps and is now a fact. The earlier rules still mention it, so a rule has
 * to make it true for them. Its mark as a fact is cleared while the table is written, or that rule would be simplified
 * away.
 */
function reopen(state: GroundState, atom: TermId, at: Position): void {
  state.terms.setMark(atom, state.terms.mark(atom) & ~FACT);
  state.addRule(at, false, Int32Array.of(atom), new Int32Array(), 0);
}
