/** Explains atoms of an answer set: true ones by the rules that K fired, false ones by what blocks their rules. */
import * as TupleState from "../analysis/tuple_state.ts";
import { append, type Bitset, cached, hasBit, mapRow, row, type Rows, rowSize, type Task } from "../base/mod.ts";
import { ReadableText } from "../format/readable_text.ts";
import { type Clause, functorOf, headAtoms } from "../ground/clause.ts";
import { probe } from "../ground/join/probe.ts";
import type { Fixpoint } from "../kernel/fixpoint.ts";
import * as SetFunction from "../table/set_function.ts";
import {
  ALWAYS,
  conditionsOf,
  FUNCTION_NAMES,
  guardsOf,
  holdsIn,
  isExtremum,
  isInternal,
  isPositive,
  literalsOfSet,
  nodeOf,
  rulesByHead,
  setOf,
  signOf,
  type Table,
  tuplesOf,
} from "../table/mod.ts";
import { printTerm, sortTerms, type TermId } from "../term/mod.ts";
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";
import { AggregateState, type Judging } from "../analysis/aggregate_state.ts";
import { boundsOf } from "./bounds.ts";
import { type Assignment, breakDown } from "./breakdown.ts";
import type { Computation, Step } from "./explanation.ts";
import { minimizeSolution, pairOf } from "../analysis/solutions.ts";
import { presentElements, valuesBehind } from "./theory_values.ts";
import type { ValuedTrace } from "./valued_trace.ts";

export class Explainer {
  readonly #trace: ValuedTrace;
  readonly #judging: Judging;
  readonly steps: Step[] = [];
  /** The atoms whose values the steps rest on. */
  readonly mentioned: Set<TermId> = new Set();
  readonly #table: Table;
  readonly #text: ReadableText;
  readonly #truth: Bitset;
  readonly #stages: Int32Array;
  readonly #supports: Int32Array;
  readonly #atoms = new Map<TermId, number>();
  /** The step of each atom that has one. Those in `pending` are only reserved so far. */
  readonly #stepOf = new Map<TermId, number>();
  readonly #pending: TermId[] = [];
  /** The key is the step of the aggregate. */
  readonly #assignments = new Map<number, Assignment>();
  #unmet = 0;
  #definitions: Rows | undefined;
  #producers: Map<number, Clause[]> | undefined;

  /** `fixpoint` has been run on the trace's candidate. */
  constructor(trace: ValuedTrace, judging: Judging, fixpoint: Fixpoint) {
    this.#trace = trace;
    this.#judging = judging;
    this.#table = trace.table;
    this.#text = new ReadableText(trace.table);
    ({ truth: this.#truth, stages: this.#stages, supports: this.#supports } = fixpoint);
    trace.table.atoms.forEach((term, atom) => this.#atoms.set(term, atom));
  }

  /** Returns the steps of the atoms, after adding all that they rest on. */
  *explain(atoms: readonly TermId[]): Task<number[]> {
    const roots = atoms.map((term) => this.#reserve(term));
    for (let term; (term = this.#pending.pop()) !== undefined;) {
      const atom = this.#atoms.get(term);
      const isTrue = atom !== undefined && hasBit(this.#truth, atom);
      this.steps[this.#stepOf.get(term)!] = isTrue ? this.#whyTrue(atom) : yield* this.#whyFalse(term, atom);
      if (this.#judging.budget.tick(32)) yield;
    }
    return roots;
  }

  /**
   * Returns the path or the itemised sum behind a true atom, if a recursion computes its value. Call it after
   * `explain`.
   */
  breakDown(atom: TermId): Computation[] | undefined {
    const { terms } = this.#table;
    const values = new Set<number>();
    for (const [term, step] of this.#stepOf) if (terms.functorOf(term) === terms.functorOf(atom)) values.add(step);
    if (values.size === 1 || this.#assignments.size === 0) return undefined;
    return breakDown(this.steps, this.#assignments, this.#stepOf.get(atom)!, (step) => values.has(step));
  }

  #reserve(term: TermId): number {
    return cached(this.#stepOf, term, () => {
      this.#pending.push(term);
      this.mentioned.add(term);
      return this.steps.length++;
    });
  }

  #mention(node: number): void {
    const table = this.#table;
    if (node < table.atoms.length) this.mentioned.add(table.atoms[node]);
    else for (const literal of literalsOfSet(table, setOf(table, node))) this.#mention(nodeOf(literal));
  }

  #add(step: Step): number {
    return this.steps.push(step) - 1;
  }

  #rulesOf(atom: number): Int32Array {
    return row(this.#definitions ??= rulesByHead(this.#table), atom);
  }

  #bodyHolds(rule: number): boolean {
    return row(this.#table.bodies, rule).every((literal) => holdsIn(this.#truth, literal));
  }

  #whyTrue(atom: number): Step {
    const table = this.#table;
    const text = this.#text.node(atom);
    const stage = this.#stages[atom];
    if (stage === 0) {
      const rule = this.#rulesOf(atom).find((rule) => this.#bodyHolds(rule))!;
      return { kind: "cycle", text, rule: this.#text.instance(rule), because: [] };
    }
    const rule = this.#supports[atom];
    const isChosen = table.isChoice[rule] || rowSize(table.heads, rule) > 1;
    const because = this.#premises(rule, stage);
    const ofPlain = because.length > 0 ? "rule" : "fact";
    return { kind: isChosen ? "choice" : ofPlain, text, rule: this.#text.instance(rule), stage, because };
  }

  #premises(rule: number, stage: number): number[] {
    const table = this.#table;
    return mapRow(table.bodies, rule, (literal) => {
      const node = nodeOf(literal);
      this.#mention(node);
      if (this.#text.theoryIndexOf(node) !== undefined) return this.#addTheoryLiteral(literal);
      if (!isPositive(literal)) {
        return this.#add({ kind: "negation", text: this.#text.literal(literal), because: [] });
      }
      if (node >= table.atoms.length) return this.#addSatisfied(node, rule, stage);
      if (!isInternal(table.terms, table.atoms[node])) return this.#reserve(table.atoms[node]);
      // An atom that aspa made up is replaced by what derived it.
      return this.#premises(this.#supports[node], this.#stages[node]);
    }).flat();
  }

  #addTheoryLiteral(literal: number): number {
    return this.#add({
      kind: "theory",
      text: this.#text.literal(literal),
      ...this.#groundsOfTheoryAtom(nodeOf(literal)),
    });
  }

  /** A theory atom rests on the values of its variables, and on the conditions of the elements that count. */
  #groundsOfTheoryAtom(node: number): Pick<Step, "values" | "because"> {
    const [evaluation, index] = [this.#trace.evaluation!, this.#text.theoryIndexOf(node)!];
    const conditions = presentElements(evaluation, index).map((element) => evaluation.theory.elementAtoms[element]);
    const because = conditions.filter((atom) => atom !== ALWAYS && this.#stages[atom] > 0)
      .flatMap((atom) => this.#premises(this.#supports[atom], this.#stages[atom]));
    return { values: valuesBehind(evaluation, index), because: [...new Set(because)] };
  }

  /** The aggregate under the candidate, in which only atoms derived before a stage are certain. */
  #stateAt(node: number, stage: number): AggregateState {
    const state = new AggregateState(this.#judging, [node], "occurrences", (variable) => {
      const atom = variable >> 1;
      const isKnown = variable % 2 === 1 || stage === Infinity ||
        (this.#stages[atom] > 0 && this.#stages[atom] < stage);
      return hasBit(this.#truth, atom) ? isKnown || undefined : false;
    });
    this.#judging.budget.tick(4 * state.variables.length);
    return state;
  }

  #addSatisfied(node: number, rule: number, stage: number): number {
    const { terms, atoms, locator, rulePositions, guardRelations } = this.#table;
    this.#judging.place = () => locator.place(rulePositions[rule]);
    const state = this.#stateAt(node, stage);
    // Dropping the atoms derived last first keeps the derivation shallow.
    minimizeSolution(state, state.variables.toSorted((a, b) => this.#stages[b >> 1] - this.#stages[a >> 1]));
    const { positive, negative } = pairOf(state, state.variables);
    const termsOf = (variables: number[]) =>
      sortTerms(terms, [...new Set(variables.map((variable) => atoms[variable >> 1]))]);
    const print = (variables: number[]) => termsOf(variables).map((term) => this.#text.term(term));
    const derived = termsOf(positive.filter((variable) => variable % 2 === 0));
    const present = print(positive.filter((variable) => variable % 2 === 1));
    const step = this.#add({
      kind: "aggregate",
      text: this.#text.node(node),
      solution: {
        positive: derived.map((term) => this.#text.term(term)),
        negative: print(negative),
        ...(present.length > 0 && { present }),
      },
      bounds: boundsOf(state, node),
      because: derived.map((term) => this.#reserve(term)),
    });
    if (String(guardsOf(this.#table, node).map((guard) => guardRelations[guard])) === String(Relation.Equal)) {
      this.#assignments.set(step, this.#assignment(state, node));
    }
    return step;
  }

  /** `state` is a minimal solution of the aggregate at the node. */
  #assignment(state: AggregateState, node: number): Assignment {
    const table = this.#table;
    const { terms } = table;
    const isDerived = (literal: number) => !isPositive(literal) || state.valueOf(2 * nodeOf(literal)) === true;
    const certain = tuplesOf(table, setOf(table, node)).filter((_, i) => state.states[i] === TupleState.Certain);
    const { setFunction } = state;
    const best = setFunction === SetFunction.Min ? certain.slice(0, 1) : certain.slice(-1);
    const counted = isExtremum(setFunction) ? best : certain;
    const tuples = counted.map((tuple) => {
      const texts = terms.arguments(table.tupleTerms[tuple]).map((term) => printTerm(terms, term));
      const weight = setFunction === SetFunction.Count ? "1" : texts.shift()!;
      const condition = conditionsOf(table, tuple).find((literals) =>
        literals.every((literal) => isDerived(literal) && holdsIn(this.#truth, literal))
      )!;
      const because = Array.from(condition).filter(isPositive).map((literal) =>
        this.#reserve(table.atoms[nodeOf(literal)])
      );
      return { weight, tag: texts.join(","), because };
    });
    return { function: FUNCTION_NAMES[setFunction], tuples };
  }

  *#whyFalse(term: TermId, atom: number | undefined): Task<Step> {
    /** Atoms that grounding never met are followed only this many times, as a chain of them may have no end. */
    const MAX_UNMET = 50;
    const { terms, rulePositions, locator } = this.#table;
    const { surroundings } = this.#trace;
    const rules = atom === undefined ? [] : Array.from(this.#rulesOf(atom));
    const because = rules.map((rule) => this.#add(this.#whyBlocked(rule)));
    const covered = new Set(rules.map((rule) => rulePositions[rule]));
    for (const clause of this.#clausesFor(terms.functorOf(term))) {
      for (const head of headAtoms(clause)) {
        if (covered.has(clause.at) || functorOf(terms, head) !== terms.functorOf(term)) continue;
        const obstacle = yield* probe(surroundings, clause, head, term);
        if (obstacle === undefined) continue;
        covered.add(clause.at);
        const origin = locator.origin(clause.at);
        const next = obstacle.atom !== undefined && (this.#atoms.has(obstacle.atom) || this.#unmet++ < MAX_UNMET)
          ? [this.#reserve(obstacle.atom)]
          : [];
        const written = { text: origin.text, origin };
        because.push(this.#add({ kind: "blocked", text: obstacle.text, rule: written, because: next }));
      }
    }
    return { kind: "false", text: this.#text.term(term), because };
  }

  #clausesFor(functor: number): Clause[] {
    if (this.#producers === undefined) {
      this.#producers = new Map();
      for (const clause of this.#trace.surroundings.state.program.clauses) {
        for (const head of headAtoms(clause)) {
          append(this.#producers, functorOf(this.#table.terms, head), clause);
        }
      }
    }
    return this.#producers.get(functor) ?? [];
  }

  #whyBlocked(index: number): Step {
    const { terms, atoms, bodies, heads, isChoice } = this.#table;
    const blocked = (text: string, ...nodes: number[]): Step => {
      const because = nodes.filter((node) => !isInternal(terms, atoms[node])).map((node) => this.#reserve(atoms[node]));
      return { kind: "blocked", text, rule: this.#text.instance(index), because };
    };
    const isTheoryLiteral = (literal: number) => this.#text.theoryIndexOf(nodeOf(literal)) !== undefined;
    // Values mean little where the rest of the body fails, so any other literal is named first.
    const failing = row(bodies, index).filter((literal) => !holdsIn(this.#truth, literal));
    const failed = failing.find((literal) => !isTheoryLiteral(literal)) ?? failing.at(0);
    if (failed === undefined && isChoice[index]) return blocked("it may be chosen, and is not");
    if (failed === undefined) {
      const other = row(heads, index).find((atom) => hasBit(this.#truth, atom))!;
      const disjunct = this.#text.isMadeUp(other) ? "another disjunct" : this.#text.node(other);
      return blocked(`${disjunct} satisfies the head`, other);
    }
    const node = nodeOf(failed);
    this.#mention(node);
    if (this.#text.isMadeUp(node)) return blocked("its disjunct is not the one chosen");
    const verdict = `${this.#text.node(node)} is ${signOf(failed) === Sign.Not}`;
    if (isTheoryLiteral(failed)) return { ...blocked(verdict), ...this.#groundsOfTheoryAtom(node) };
    if (node < atoms.length) return blocked(verdict, node);
    const value = boundsOf(this.#stateAt(node, Infinity), node)?.[0];
    return blocked(value === undefined ? verdict : `${verdict}: the value is ${value}`);
  }
}
