/** The last pass of grounding: simplifies the rules by what is known now, and writes the table. */
import { IntList, RowsBuilder, type Task } from "../../base/mod.ts";
import { findDerivable } from "../../table/externals.ts";
import {
  EXTERNAL_VALUES,
  isInternalName,
  makeLiteral,
  type Rules,
  signOf,
  type Table,
  type Theory,
  THEORY_PREFIX,
} from "../../table/mod.ts";
import * as Sign from "../../term/sign.ts";
import type { TermId } from "../../term/mod.ts";
import type { Aggregator } from "../aggregate/aggregator.ts";
import * as Verdict from "../aggregate/verdict.ts";
import { GROUP_PREFIX } from "../clause.ts";
import { Numbering } from "./numbering.ts";
import { type GroundState, RULE_BODY_SIZE, RULE_FIELDS, RULE_HEAD_SIZE, RULE_POSITION } from "../state.ts";
import { AggregateWriter } from "./aggregates.ts";
import { DirectiveReader } from "./directives.ts";
import { atomOfLiteral } from "../literal.ts";

export function* tabulate(state: GroundState, aggregators: ReadonlyMap<number, Aggregator>): Task<Table> {
  const { terms, program, budget } = state;
  const writer = new RuleWriter(state, aggregators);
  const { numbering, heads, bodies } = writer;
  while (!writer.advance()) yield;

  const directives = new DirectiveReader(numbering);
  const declared = directives.externals();
  const rules = { heads: heads.build(), bodies: bodies.build() };
  const defined = findDerivable(rules, new Set(declared.map(({ atom }) => atom)));
  const externals = declared.filter(({ atom }) => !defined.has(atom));
  const { semantics, fixesExternals } = numbering.policy;
  for (const { atom, value, at } of externals) {
    const isAssumed = EXTERNAL_VALUES[value] !== "release" && program.assumed?.includes(numbering.atoms.items[atom]);
    const name = fixesExternals && !isAssumed ? EXTERNAL_VALUES[value] : "free";
    if (name !== "free" && name !== "true") continue;
    heads.items.push(atom);
    writer.endRule(at, name === "free");
  }

  const theory = yield* theoryOf(numbering, rules);
  theory?.atoms.forEach((atom, index) => {
    if (!theory.inBody[index]) return;
    heads.items.push(atom);
    writer.endRule(theory.positions[index], true);
  });

  const facts = new IntList();
  for (const [functor, { rows, settled }] of state.relations) {
    if (isInternalName(terms.functorName(functor))) continue;
    facts.reserve(rows.length - settled);
    yield* budget.each(rows.length - settled, (row) => {
      const atom = rows.items[settled + row];
      if (numbering.isTrue(atom)) facts.push(atom);
      else numbering.numberOf(atom);
    });
  }
  const read = directives.read(fixesExternals ? [] : externals, theory);
  const lazy = state.deferred.map((write) => write((atom) => numbering.conditionOf(atom)));

  // Aggregates are numbered after the atoms, and only now is the number of atoms known.
  const literals = bodies.items.view();
  const offset = makeLiteral(numbering.atoms.length);
  for (let i = 0; i < literals.length; i++) if (literals[i] < 0) literals[i] = ~literals[i] + offset;
  return {
    terms,
    semantics,
    isQuery: program.isQuery,
    facts: facts.view(),
    atoms: numbering.atoms.view(),
    isChoice: writer.isChoice.view(),
    heads: heads.build(),
    bodies: bodies.build(),
    rulePositions: writer.positions.view(),
    locator: program.sources,
    refutation: state.refutation,
    lazy,
    ...writer.aggregates.lists.build(),
    ...read,
    ...theory && { theory },
  };
}

/** The code that reads theory atoms is loaded only for a program that has some. */
function* theoryOf(numbering: Numbering, rules: Omit<Rules, "isChoice">): Task<Theory | undefined> {
  const { terms, relations, budget } = numbering.state;
  const functors = [...relations.keys()].filter((functor) => terms.functorName(functor).startsWith(THEORY_PREFIX));
  if (functors.length === 0) return undefined;
  const { readTheory } = yield* budget.waitFor(import("./theory.ts"));
  return yield* readTheory(numbering, functors, rules);
}

class RuleWriter {
  readonly #state: GroundState;
  readonly numbering: Numbering;
  readonly aggregates: AggregateWriter;
  readonly isChoice = new IntList();
  readonly positions = new IntList();
  readonly heads = new RowsBuilder();
  /**
   * Until the atoms are counted, an aggregate literal is stored as the bitwise complement of a literal over the
   * aggregate's index.
   */
  readonly bodies = new RowsBuilder();
  /**
   * The aggregators, indexed by `functor / 2 - #firstAggregator`. This is an array rather than a map because it is read
   * for every literal.
   */
  readonly #aggregators: (Aggregator | undefined)[] = [];
  readonly #firstAggregator: number;
  /**
   * For each atom, where it was last written among the heads. This finds a repeated atom in a long head in constant
   * time.
   */
  readonly #headPlaces = new IntList();
  #offset = 0;

  constructor(state: GroundState, aggregators: ReadonlyMap<number, Aggregator>) {
    this.#state = state;
    this.numbering = new Numbering(state, state.policies.table);
    this.aggregates = new AggregateWriter(this.numbering);
    this.#firstAggregator = [...aggregators.keys()].reduce((a, b) => Math.min(a, b >> 1), state.terms.functorCount);
    for (let i = this.#firstAggregator; i < state.terms.functorCount; i++) {
      this.#aggregators.push(aggregators.get(2 * i));
    }
  }

  /** Writes more rules. Returns true when all are written, and false to ask for a pause. */
  advance(): boolean {
    const { items, length } = this.#state.rules;
    while (this.#offset < length) {
      const record = this.#offset;
      const headStart = record + RULE_FIELDS;
      const bodyStart = headStart + Math.abs(items[record + RULE_HEAD_SIZE]);
      const end = this.#offset = bodyStart + items[record + RULE_BODY_SIZE];
      let isNeeded = true;
      for (let i = headStart; isNeeded && i < bodyStart; i++) isNeeded = this.#addHead(items[i]);
      for (let i = bodyStart; isNeeded && i < end; i++) isNeeded = this.#addLiteral(items[i]);
      if (isNeeded) this.endRule(items[record + RULE_POSITION], items[record + RULE_HEAD_SIZE] < 0);
      else {
        this.heads.discardRow();
        this.bodies.discardRow();
      }
      if (this.#state.budget.tick(end - record)) return false;
    }
    return true;
  }

  endRule(at: number, isChoice: boolean): void {
    this.heads.endRow();
    this.bodies.endRow();
    this.isChoice.push(Number(isChoice));
    this.positions.push(at);
  }

  /** Adds an atom to the head. Returns false if the atom is true, which makes the rule unnecessary. */
  #addHead(atom: TermId): boolean {
    const { terms, groups } = this.#state;
    if (terms.name(atom).startsWith(GROUP_PREFIX)) {
      return (groups.get(atom) ?? []).every((member) => this.#addHead(member));
    }
    if (this.numbering.isTrue(atom)) return false;
    const number = this.numbering.numberOf(atom);
    const { items, starts, count } = this.heads;
    const places = this.#headPlaces;
    while (places.length <= number) places.push(-1);
    const place = places.items[number];
    const isRepeated = place >= starts.items[count] && place < items.length && items.items[place] === number;
    if (!isRepeated) {
      places.items[number] = items.length;
      items.push(number);
    }
    return true;
  }

  /** Adds a literal to the body. Returns false if the literal is false, which makes the rule unnecessary. */
  #addLiteral(literal: number): boolean {
    const atom = atomOfLiteral(literal);
    const index = (this.#state.terms.functorOf(atom) >> 1) - this.#firstAggregator;
    const aggregator = index < 0 ? undefined : this.#aggregators[index];
    if (aggregator === undefined) return this.numbering.addLiteral(this.bodies, literal);
    const verdict = this.numbering.policy.simplifies && aggregator.isRecursive
      ? aggregator.verdict(atom)
      : Verdict.Open;
    if (verdict !== Verdict.Open) return (verdict === Verdict.Never) === (signOf(literal) === Sign.Not);
    this.bodies.items.push(~makeLiteral(this.aggregates.numberOf(aggregator, atom), signOf(literal)));
    return true;
  }
}
