/**
 * Conjunctions and disjunctions of ground literals, as internal atoms with rules. Literals are those of
 * ground/literal.ts, where zero is known to be true.
 */
import * as Sign from "../../../term/sign.ts";
import { NOWHERE, type TermId } from "../../../term/mod.ts";
import { FACT } from "../../join/relation.ts";
import { atomOfLiteral, termLiteral } from "../../literal.ts";
import type { GroundState } from "../../state.ts";
import type { Origin } from "../obstacle.ts";

export const TRUE = 0;
export const FALSE = -1;

/** `not literal`. Two of these give `not not`, so that a negation never turns into a positive dependency. */
export function not(literal: number): number {
  if (literal <= TRUE) return literal === TRUE ? FALSE : TRUE;
  return termLiteral(atomOfLiteral(literal), (literal & 3) === Sign.Not ? Sign.NotNot : Sign.Not);
}

export class Gates {
  /** The rule at hand. What is made now has its position, and an obstacle that is met now blames it. */
  origin: Origin = { culprit: -1, at: NOWHERE };

  constructor(readonly state: GroundState) {}

  /** The literal of a derived atom. */
  literalOf(atom: TermId): number {
    return this.state.isFact(atom) ? TRUE : termLiteral(atom);
  }

  and(literals: readonly number[]): number {
    const open = [...new Set(literals)].filter((literal) => literal !== TRUE);
    if (open.includes(FALSE)) return FALSE;
    return open.length <= 1 ? open[0] ?? TRUE : termLiteral(this.#gate("#all", open, [open]));
  }

  or(literals: readonly number[]): number {
    const open = [...new Set(literals)].filter((literal) => literal !== FALSE);
    if (open.includes(TRUE)) return TRUE;
    return open.length <= 1 ? open[0] ?? FALSE : termLiteral(this.#gate("#any", open, open.map((it) => [it])));
  }

  /** An atom that is true exactly if a literal is. The literal must not be a constant. */
  atomOf(literal: number): TermId {
    return (literal & 3) === Sign.Positive ? atomOfLiteral(literal) : this.#gate("#all", [literal], [[literal]]);
  }

  /** Makes an internal atom possible. Returns false if it was so already. */
  declare(atom: TermId): boolean {
    const { state, state: { terms } } = this;
    if (terms.mark(atom) !== 0) return false;
    state.derive(state.relation(terms.functorOf(atom)), atom, 0);
    return true;
  }

  /** Makes a declared atom a fact. The table then leaves it out of the rules that have it already. */
  makeFact(atom: TermId): void {
    const { terms } = this.state;
    terms.setMark(atom, terms.mark(atom) | FACT);
  }

  /** Without a head, the rule is a constraint. */
  addRule(head: readonly TermId[], body: readonly number[], isChoice = false): void {
    if (body.includes(FALSE)) return;
    const literals = Int32Array.from(body.filter((literal) => literal !== TRUE));
    this.state.addRule(this.origin.at, isChoice, Int32Array.from(head), literals, literals.length);
  }

  #gate(name: string, inputs: readonly number[], bodies: readonly (readonly number[])[]): TermId {
    const { terms } = this.state;
    const atom = terms.compound(name, inputs.toSorted((a, b) => a - b).map((literal) => terms.integer(literal)));
    if (this.declare(atom)) { for (const body of bodies) this.addRule([atom], body); }
    return atom;
  }
}
