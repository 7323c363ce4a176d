/**
 * Collects the statements of aspif into a table. The methods take literals as aspif writes them: an atom's number,
 * negated for `not`.
 */
import { cached, FloatList, groupBy, IntList, RowsBuilder } from "../../base/mod.ts";
import {
  type Aggregates,
  ALWAYS,
  EDGE,
  EXTERNAL_VALUES,
  isInternal,
  makeLiteral,
  type Table,
} from "../../table/mod.ts";
import * as SetFunction from "../../table/set_function.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { type TermId, TermStore } from "../../term/mod.ts";

export type Weighted = readonly [literal: number, weight: number];

export class TableBuilder {
  readonly terms: TermStore = new TermStore();
  /** The line of the current statement. It is recorded as the position of the rules that the statement adds. */
  line = 0;
  readonly #numbers = new Map<number, number>();
  readonly #atoms = new IntList();
  readonly #rules = {
    heads: new RowsBuilder(),
    bodies: new RowsBuilder(),
    isChoice: new IntList(),
    lines: new IntList(),
  };
  readonly #sums = { bounds: new FloatList(), starts: [0], weights: new FloatList(), literals: new IntList() };
  readonly #shown: [term: TermId, atom: number][] = [];
  readonly #costs = { atoms: new IntList(), weights: new FloatList(), priorities: new FloatList() };
  readonly #externals = new Map<number, string>();
  readonly #heuristics = new RowsBuilder();
  readonly #edges = new Map<string, number>();
  #projected: Set<number> | undefined;

  /** Atoms, rules and tuples so far, as `limits.groundSize` counts them. */
  get size(): number {
    return this.#atoms.length + this.#rules.isChoice.length + this.#sums.literals.length;
  }

  /** The table's literals for a conjunction. */
  body(literals: readonly number[]): number[] {
    return literals.map((literal) =>
      makeLiteral(this.#atom(Math.abs(literal)), literal < 0 ? Sign.Not : Sign.Positive)
    );
  }

  /**
   * The table's literals for a body that is a sum. Aggregates are numbered after all atoms, and the number of atoms is
   * not known yet. So the literal holds the sum's index for now, and is bitwise complemented to mark that.
   */
  sumBody(bound: number, elements: readonly Weighted[]): number[] {
    const { bounds, starts, weights, literals } = this.#sums;
    const total = elements.reduce((sum, [, weight]) => sum + weight, 0);
    for (const [, weight] of elements) weights.push(weight);
    literals.pushAll(this.body(elements.map(([literal]) => literal)), 0, elements.length);
    starts.push(literals.length);
    bounds.push(Math.max(0, Math.min(total + 1, bound)));
    return [~makeLiteral(bounds.length - 1)];
  }

  addRule(isChoice: boolean, head: readonly number[], body: readonly number[]): void {
    const atoms = [...new Set(head)].map((id) => this.#atom(id));
    if (!isChoice) return this.#add(atoms, body);
    // A choice rule in a table has one head atom, so this becomes one rule for each atom. An auxiliary atom stands for
    // a long body, to avoid repeating it.
    const shared = atoms.length > 1 && body.length > 1 ? [makeLiteral(this.#standIn(body))] : body;
    for (const atom of atoms) this.#add([atom], shared, true);
  }

  /** A priority without elements is still a level of the costs, so it gets one element that weighs nothing. */
  addCosts(priority: number, elements: readonly Weighted[]): void {
    if (elements.length === 0) this.#addCost(priority, ALWAYS, 0);
    for (const [literal, weight] of elements) this.#addCost(priority, this.#condition([literal]), weight);
  }

  show(term: TermId, condition: readonly number[]): void {
    this.#shown.push([term, this.#condition(condition)]);
  }

  project(ids: readonly number[]): void {
    this.#projected ??= new Set();
    for (const id of ids) this.#projected.add(this.#atom(id));
  }

  /** Sets the value of an external atom. A later value replaces an earlier one, unless the atom was released. */
  setExternal(id: number, value: string): void {
    if (this.#externals.get(this.#atom(id)) !== "release") this.#externals.set(this.#atom(id), value);
  }

  addHeuristic(id: number, modifier: number, value: number, priority: number, condition: readonly number[]): void {
    this.#heuristics.addRow([this.#atom(id), modifier, value, priority, this.#condition(condition)]);
  }

  addEdge(from: number, to: number, condition: readonly number[]): void {
    const atom = cached(this.#edges, `${from},${to}`, () => this.#newAtom(EDGE, from, to));
    this.#add([atom], this.body(condition));
  }

  build(file: string): Table {
    const { terms } = this;
    const { heads, bodies, isChoice, lines } = this.#rules;
    for (const atom of heads.items.view()) this.#externals.delete(atom);
    for (const atom of this.#externals.keys()) this.#add([atom], [], true);
    const literals = bodies.items.view();
    for (let i = 0; i < literals.length; i++) {
      if (literals[i] < 0) literals[i] = ~literals[i] + makeLiteral(this.#atoms.length);
    }
    const location = (line: number) => ({ file, line, column: 1 });
    return {
      terms,
      semantics: "fixpoint",
      isQuery: false,
      facts: this.#nameAtoms(),
      atoms: this.#atoms.view(),
      heads: heads.build(),
      bodies: bodies.build(),
      isChoice: isChoice.view(),
      rulePositions: lines.view(),
      locator: { origin: (line) => ({ ...location(line), text: "" }), place: (line) => ({ location: location(line) }) },
      ...this.#aggregates(),
      shownTerms: Int32Array.from(this.#shown, ([term]) => term),
      shownAtoms: Int32Array.from(this.#shown, ([, atom]) => atom),
      shownAtomCount: 0,
      costAtoms: this.#costs.atoms.view(),
      costTerms: this.#costs.atoms.view().map((_, i) => terms.compound("", [terms.integer(i)])),
      costWeights: this.#costs.weights.view(),
      costPriorities: this.#costs.priorities.view(),
      externalAtoms: Int32Array.from(this.#externals.keys()),
      externalValues: Int32Array.from(this.#externals.values(), (value) => EXTERNAL_VALUES.indexOf(value)),
      heuristics: this.#heuristics.build(),
      projects: this.#projected !== undefined,
      projectedAtoms: Int32Array.from(this.#projected ?? []),
      edgeAtoms: Int32Array.from(this.#edges.values()),
    };
  }

  /** Each sum is a set of its own with one guard, and each of its tuples has one condition of one literal. */
  #aggregates(): Aggregates {
    const { terms } = this;
    const { bounds, starts, weights, literals } = this.#sums;
    const upTo = (end: number) => new Int32Array(end).map((_, i) => i);
    const tupleTerms = new Int32Array(weights.length);
    const functor = terms.functor("", 2);
    const pair = new Int32Array(2);
    // A tuple's term only has to differ from the others in its set, so all sets can reuse the same few terms.
    for (let set = 0; set < bounds.length; set++) {
      for (let i = starts[set]; i < starts[set + 1]; i++) {
        pair[0] = terms.integer(weights.items[i]);
        pair[1] = terms.integer(i - starts[set]);
        tupleTerms[i] = terms.intern(functor, pair, 2);
      }
    }
    return {
      aggregateSets: upTo(bounds.length),
      guardStarts: upTo(bounds.length + 1),
      guardRelations: new Int32Array(bounds.length).fill(Relation.AtLeast),
      guardBounds: bounds.view(),
      guardTerms: Int32Array.from(bounds.view(), (bound) => terms.integer(bound)),
      setFunctions: new Int32Array(bounds.length).fill(SetFunction.Sum),
      tupleStarts: Int32Array.from(starts),
      tupleTerms,
      tupleWeights: weights.view(),
      conditionStarts: upTo(literals.length + 1),
      conditions: { starts: upTo(literals.length + 1), items: literals.view() },
    };
  }

  /**
   * aspif's atoms have only numbers. If a term is shown for exactly one atom, this makes it that atom's name, so that
   * assumptions and conflicts can refer to it. Returns the terms that are always shown, which are the facts.
   */
  #nameAtoms(): Int32Array {
    const { terms } = this;
    const facts = new IntList();
    for (const [term, entries] of groupBy(this.#shown, ([term]) => term)) {
      if (entries.length > 1 || !terms.isCompound(term) || terms.name(term) === "") continue;
      const [[, atom]] = entries;
      if (atom === ALWAYS) facts.push(term);
      else if (isInternal(terms, this.#atoms.items[atom])) this.#atoms.items[atom] = term;
    }
    return facts.view();
  }

  #addCost(priority: number, atom: number, weight: number): void {
    this.#costs.atoms.push(atom);
    this.#costs.weights.push(weight);
    this.#costs.priorities.push(priority);
  }

  #atom(id: number): number {
    return cached(this.#numbers, id, () => this.#newAtom("#atom", id));
  }

  #newAtom(name: string, ...ids: number[]): number {
    this.#atoms.push(this.terms.compound(name, ids.map((id) => this.terms.integer(id))));
    return this.#atoms.length - 1;
  }

  /** Makes an auxiliary atom that is true exactly when the body is. */
  #standIn(body: readonly number[]): number {
    const atom = this.#newAtom("#body", this.#atoms.length);
    this.#add([atom], body);
    return atom;
  }

  #condition(literals: readonly number[]): number {
    if (literals.length === 0) return ALWAYS;
    return literals.length === 1 && literals[0] > 0 ? this.#atom(literals[0]) : this.#standIn(this.body(literals));
  }

  #add(head: readonly number[], body: readonly number[], isChoice = false): void {
    const rules = this.#rules;
    rules.heads.addRow(head);
    rules.bodies.addRow(body);
    rules.isChoice.push(Number(isChoice));
    rules.lines.push(this.line);
  }
}
