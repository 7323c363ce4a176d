/**
 * For a list of atoms in order, makes helper atoms that say whether any atom in a stretch of the list holds. They form
 * chains, in which each link follows from one atom of the list or from the link before it. A stretch that reaches an
 * end of the list is one link. Any other is two, of the chains that start from the roundest index within it, so all
 * stretches together need no more than n log n links.
 */
import { cached } from "../../../base/mod.ts";
import type { Position, TermId } from "../../../term/mod.ts";
import { termLiteral } from "../../literal.ts";
import type { GroundState } from "../../state.ts";

/** Takes the place of an atom that is a fact. */
export const CERTAIN = 0;

const [HEAD, BODY] = [new Int32Array(1), new Int32Array(1)];

/** Adds the rule `head :- premise.` for an atom of a helper predicate. */
export function addImplication(state: GroundState, at: Position, head: TermId, premise: TermId): void {
  HEAD[0] = head;
  BODY[0] = termLiteral(premise);
  state.addRule(at, false, HEAD, BODY, 1);
}

export class Stretches {
  readonly #state: GroundState;
  readonly #at: Position;
  readonly #atoms: readonly TermId[];
  readonly #newLink: () => TermId;
  /** The links so far of each chain. The key is the index that it starts from, or its complement if it runs down. */
  readonly #chains = new Map<number, TermId[]>();

  constructor(state: GroundState, at: Position, atoms: readonly TermId[], newLink: () => TermId) {
    this.#state = state;
    this.#at = at;
    this.#atoms = atoms;
    this.#newLink = newLink;
  }

  /** Appends atoms of which one holds exactly if one of those from `first` to `last` does. */
  cover(first: number, last: number, found: TermId[]): void {
    /** A stretch of at most this many atoms is not worth any link. */
    const MOST_LISTED = 2;
    if (last - first < MOST_LISTED) {
      for (let index = first; index <= last; index++) found.push(this.#atoms[index]);
    } else if (first === 0) found.push(this.#link(0, 1, last));
    else if (last === this.#atoms.length - 1) found.push(this.#link(last, -1, last - first));
    else {
      const shift = 31 - Math.clz32(first ^ last);
      const middle = last >> shift << shift;
      found.push(this.#link(middle - 1, -1, middle - 1 - first), this.#link(middle, 1, last - middle));
    }
  }

  #link(start: number, direction: number, distance: number): TermId {
    const chain = cached(this.#chains, direction > 0 ? start : ~start, () => [this.#atoms[start]]);
    while (chain.length <= distance) {
      const [previous, atom] = [chain[chain.length - 1], this.#atoms[start + direction * chain.length]];
      const link = previous === CERTAIN || atom === CERTAIN ? CERTAIN : this.#newLink();
      if (link !== CERTAIN) {
        addImplication(this.#state, this.#at, link, previous);
        addImplication(this.#state, this.#at, link, atom);
      }
      chain.push(link);
    }
    return chain[distance];
  }
}
