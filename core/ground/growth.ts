/**
 * Grounds a program step by step. The relations stay, so that a step joins over the atoms of all before it, and its
 * table has only what it adds, over just the atoms that this mentions.
 */
import type { Task } from "../base/budget.ts";
import type { Series, Step } from "../table/series.ts";
import { isInternal, PROJECTION_PREFIX, type Semantics } from "../table/table.ts";
import type { Position } from "../term/sources.ts";
import type { TermId } from "../term/store.ts";
import { finish, instantiate } from "./ground.ts";
import { type AtomRelation, FACT } from "./join/relation.ts";
import type { NormalProgram } from "./rewrite/normalize.ts";
import { type Earlier, GroundState, RuleField, termLiteral } from "./state.ts";

export class Growth implements Earlier {
  readonly relations: Map<number, AtomRelation> = new Map();
  size = 0;
  #showDeclarations = 0;

  constructor(readonly series: Series, readonly semantics: Semantics) {}

  *step(program: NormalProgram): Task<Step> {
    const state = new GroundState(program, { semantics: this.semantics, prunes: true, earlier: this });
    const scheduler = yield* instantiate(state);
    for (const [atom, at] of state.raised) reopen(state, atom, at);
    if (this.size > 0) this.#renewInternalAtoms(state);

    const declarations = program.declarations.filter(({ name }) => name === "show").length;
    state.showsAllAgain = declarations !== this.#showDeclarations;
    this.#showDeclarations = declarations;
    if (state.showsAllAgain) { for (const functor of this.relations.keys()) state.relation(functor); }
    const table = yield* finish(scheduler);

    for (const [functor, relation] of state.relations) {
      relation.settled = relation.rows.length;
      if (relation.settled > 0) this.relations.set(functor, relation);
    }
    this.size += state.derived + state.entries;
    return yield* this.series.add(table, state.showsAllAgain, program.budget);
  }

  /**
   * A step may add rules for an internal atom, such as `p(1,_)` or the tuple of a cost. Earlier rules have read it
   * without those, so that one keeps its meaning under another name, and gives the new one.
   */
  #renewInternalAtoms(state: GroundState): void {
    const { terms, rules } = state;
    const renewed = new Map<TermId, Position>();
    for (let at = 0; at < rules.length;) {
      const headSize = Math.abs(rules.items[at + RuleField.HeadSize]);
      const atom = rules.items[at + RuleField.End];
      if (headSize === 1 && isInternal(terms, atom) && this.series.isOpen(atom)) {
        renewed.set(atom, rules.items[at + RuleField.Position]);
      }
      at += RuleField.End + headSize + rules.items[at + RuleField.BodySize];
    }
    for (const [atom, at] of renewed) {
      const former = terms.compound("#former", [atom, terms.integer(this.series.steps.length)]);
      this.series.rename(atom, former);
      state.derive(state.relation(terms.functorOf(former)), former, 0);
      state.addRule(at, false, Int32Array.of(atom), Int32Array.of(termLiteral(former)), 1);
      // The directives are read from the new rows.
      if (!terms.name(atom).startsWith(PROJECTION_PREFIX)) state.relation(terms.functorOf(atom)).rows.push(atom);
    }
  }
}

/** Earlier rules have the atom as an open one, so it takes a rule to make it true for them. */
function reopen(state: GroundState, atom: TermId, at: Position): void {
  state.terms.setMark(atom, state.terms.mark(atom) & ~FACT);
  state.addRule(at, false, Int32Array.of(atom), new Int32Array(), 0);
}
