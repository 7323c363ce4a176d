/** The text of a table for explanations. Long lists are abridged, and theory atoms are shown as they were written. */
import { cached, mapRow, row, type Rows } from "../base/mod.ts";
import { ALWAYS, rulesByHead, type Table } from "../table/mod.ts";
import { printTheoryAtom } from "../table/theory/text.ts";
import type { TermId } from "../term/mod.ts";
import { ABRIDGED_ELEMENTS, RuleText } from "./rule_text.ts";

export class ReadableText extends RuleText {
  /** For each internal atom that stands for a theory atom, the index of that in the theory. */
  readonly #indexes = new Map<TermId, number>();
  /** An explanation names most atoms several times. */
  readonly #texts = new Map<TermId, string>();
  #definitions: Rows | undefined;

  constructor(table: Table) {
    super(table, "abridged");
    table.theory?.atoms.forEach((atom, index) => atom !== ALWAYS && this.#indexes.set(table.atoms[atom], index));
  }

  /** The index in the theory of the theory atom that a node stands for, if it stands for one. */
  theoryIndexOf(node: number): number | undefined {
    return this.#indexes.get(this.table.atoms[node]);
  }

  theoryAtom(index: number): string {
    const { table } = this;
    const condition = (atom: number) =>
      mapRow(this.#definitions ??= rulesByHead(table), atom, (rule) => row(table.bodies, rule))
        .map((body) => this.conjunction(body) || "#true").join(" or ");
    return printTheoryAtom(table.terms, table.theory!, index, { condition, maxElements: ABRIDGED_ELEMENTS });
  }

  override term(atom: TermId): string {
    const index = this.#indexes.get(atom);
    return cached(this.#texts, atom, () => index === undefined ? super.term(atom) : this.theoryAtom(index));
  }

  override isMadeUp(node: number): boolean {
    return super.isMadeUp(node) && this.theoryIndexOf(node) === undefined;
  }
}
