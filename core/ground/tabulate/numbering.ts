import { cached, IntList, type RowsBuilder } from "../../base/mod.ts";
import { ALWAYS, makeLiteral, signOf } from "../../table/mod.ts";
import * as Sign from "../../term/sign.ts";
import type { TermId } from "../../term/mod.ts";
import { FACT, NUMBERED, ROW_SHIFT, rowOfMark } from "../join/relation.ts";
import type { GroundState } from "../state.ts";
import { atomOfLiteral } from "../literal.ts";
import type { Policies } from "../policies.ts";

/** Gives the atoms that grounding left open their numbers in the table, in order of first use. */
export class Numbering {
  readonly state: GroundState;
  readonly policy: Policies["table"];
  readonly atoms: IntList = new IntList();
  readonly #numbers = new Map<TermId, number>();

  constructor(state: GroundState, policy: Policies["table"]) {
    this.state = state;
    this.policy = policy;
  }

  /** Whether the atom is true in every answer set, and so is left out of the rules. */
  isTrue(atom: TermId): boolean {
    return this.policy.simplifies && this.state.isFact(atom);
  }

  /** Whether the table mentions the atom so far. */
  isNumbered(atom: TermId): boolean {
    return this.#numbers.has(atom) || (this.state.terms.mark(atom) & NUMBERED) !== 0;
  }

  /** The number of an atom, or `ALWAYS` if it is known to be true. */
  conditionOf(atom: TermId): number {
    return this.isTrue(atom) ? ALWAYS : this.numberOf(atom);
  }

  /** The atoms of a predicate that this step has added. */
  newAtoms(functor: number): Int32Array {
    const relation = this.state.relations.get(functor);
    return relation?.rows.view().subarray(relation.settled) ?? new Int32Array();
  }

  numberOf(atom: TermId): number {
    const { terms } = this.state;
    // Writing the number into the atom's mark is fastest, but it overwrites the row, which later joins would need.
    if (this.policy.preservesMarks) return cached(this.#numbers, atom, () => this.#add(atom));
    const mark = terms.mark(atom);
    if (mark & NUMBERED) return rowOfMark(mark);
    const number = this.#add(atom);
    terms.setMark(atom, ((number + 1) << ROW_SHIFT) | NUMBERED);
    return number;
  }

  /**
   * Adds an atom literal to the row being built, unless it is known to be true. Returns false if it is known to be
   * false.
   */
  addLiteral(rows: RowsBuilder, literal: number): boolean {
    const atom = atomOfLiteral(literal);
    const mark = this.state.terms.mark(atom);
    if (this.policy.simplifies && (mark === 0 || mark & FACT)) {
      return (mark === 0) === (signOf(literal) === Sign.Not);
    }
    rows.items.push(makeLiteral(this.numberOf(atom), signOf(literal)));
    return true;
  }

  #add(atom: TermId): number {
    this.atoms.push(atom);
    return this.atoms.length - 1;
  }
}
