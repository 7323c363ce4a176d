/** Clark's completion of a weight program: each atom is the disjunction of its bodies. */
import {
  type Budget,
  discardRows,
  findComponents,
  Grouping,
  IntList,
  row,
  type Rows,
  RowsBuilder,
  rowSize,
  type Task,
} from "../base/mod.ts";
import { FALSE, type Literal, negate, TRUE, withValue } from "../kernel/literals.ts";
import type { Tuning } from "../solver/tuning.ts";
import { isPositive, makeLiteral, nodeOf, ruleCount, type Rules, signOf } from "../table/mod.ts";
import type { WeightProgram } from "../table/weight_program.ts";
import * as Sign from "../term/sign.ts";
import { Circuit, type SumView } from "./circuit.ts";

const UNSET = -1;

export class Completion {
  readonly program: WeightProgram;
  readonly budget: Budget;
  readonly circuit: Circuit;
  readonly rules: Rules;
  /** The solver literal of each atom, and of each rule's body. */
  readonly atomLiterals: Int32Array;
  readonly bodyLiterals: Int32Array;
  /** For each atom, its weight rule plus one, or zero. */
  readonly weightRules: Int32Array;
  /** The rules of each atom. */
  definitions!: Rows;
  readonly isChosen: Uint8Array;
  /** The sums whose weight rules are not all defined yet, and how many those are. */
  readonly #views = new Map<number, SumView>();
  readonly #undefinedRules: Int32Array;
  readonly #conjuncts = new IntList();
  readonly #disjuncts = new IntList();

  constructor(program: WeightProgram, tuning: Tuning, budget: Budget) {
    this.program = program;
    this.budget = budget;
    this.circuit = new Circuit(tuning);
    this.rules = program.rules;
    this.atomLiterals = new Int32Array(program.atomCount).fill(UNSET);
    this.bodyLiterals = new Int32Array(ruleCount(this.rules));
    this.weightRules = new Int32Array(program.atomCount);
    program.sums.thresholdOutputs.view().forEach((head, rule) => this.weightRules[head] = rule + 1);
    this.isChosen = new Uint8Array(program.atomCount);
    this.#undefinedRules = new Int32Array(program.sums.count);
    for (const sum of program.sums.thresholdSums.view()) this.#undefinedRules[sum]++;
  }

  *build(): Task<void> {
    const { budget, program: { atomCount }, rules: { heads, isChoice } } = this;
    const definitions = new Grouping();
    yield* budget.each(isChoice.length, (rule) => {
      if (rowSize(heads, rule) === 0) return;
      definitions.add(heads.items[heads.starts[rule]], rule);
      this.isChosen[heads.items[heads.starts[rule]]] |= isChoice[rule];
    });
    this.definitions = definitions.build(atomCount);
    yield* this.#fixForcedAtoms();

    // Defining atoms after what they depend on lets each be its gate. A chosen atom is a variable in any case.
    const edges = yield* this.dependencies(false);
    const { postOrder } = yield* findComponents(edges, budget);
    discardRows(edges);
    yield* budget.each(postOrder.length, (i) => {
      if (postOrder[i] < atomCount) this.#define(postOrder[i]);
    });
    yield* budget.each(atomCount, (atom) => {
      if (this.isChosen[atom]) this.#requireSupport(atom);
    });
    yield* budget.each(isChoice.length, (rule) => {
      if (rowSize(heads, rule) === 0) this.circuit.forbid(this.#body(rule));
    });
  }

  /** The graph of what atoms depend on, with a node for each sum after the atoms' nodes. */
  *dependencies(positiveOnly: boolean): Task<Rows> {
    const { budget, definitions, program: { atomCount, sums }, rules: { bodies } } = this;
    const edges = new RowsBuilder();
    const link = ({ starts, items }: Rows, index: number): void => {
      for (let i = starts[index]; i < starts[index + 1]; i++) {
        if (!positiveOnly || isPositive(items[i])) edges.items.push(nodeOf(items[i]));
      }
    };
    yield* budget.each(atomCount, (atom) => {
      for (let i = definitions.starts[atom]; i < definitions.starts[atom + 1]; i++) {
        const rule = definitions.items[i];
        if (positiveOnly ? this.circuit.find(this.bodyLiterals[rule]) !== FALSE : !this.isChosen[atom]) {
          link(bodies, rule);
        }
      }
      const weightRule = this.weightRules[atom] - 1;
      if (weightRule >= 0) edges.items.push(atomCount + sums.thresholdSums.items[weightRule]);
      edges.endRow();
    });
    const members = sums.literals.build();
    yield* budget.each(sums.count, (sum) => {
      link(members, sum);
      edges.endRow();
    });
    return edges.build();
  }

  /**
   * Constraints of one literal fix their atom, and so on down through the only rule of a true atom and the short
   * rules of a false one. Such atoms are constants from the start, so that no gate is built for them.
   */
  *#fixForcedAtoms(): Task<void> {
    const { budget, atomLiterals, definitions, rules: { heads, bodies, isChoice } } = this;
    const fixed = new IntList();
    const fix = (literal: number, holds: boolean): void => {
      if (atomLiterals[nodeOf(literal)] !== UNSET) return;
      atomLiterals[nodeOf(literal)] = holds !== (signOf(literal) === Sign.Not) ? TRUE : FALSE;
      fixed.push(nodeOf(literal));
    };
    const refute = (rule: number): void => {
      if (rowSize(bodies, rule) === 1 && !isChoice[rule]) fix(bodies.items[bodies.starts[rule]], false);
    };
    yield* budget.each(isChoice.length, (rule) => {
      if (rowSize(heads, rule) === 0) refute(rule);
    });
    for (let next = 0; next < fixed.length; next++) {
      const rules = row(definitions, fixed.items[next]);
      if (atomLiterals[fixed.items[next]] === FALSE) rules.forEach(refute);
      else if (rules.length === 1) { for (const literal of row(bodies, rules[0])) fix(literal, true); }
      if (budget.tick()) yield;
    }
  }

  /** The solver literal of a program literal. An atom met before its definition gets a variable, merged later. */
  literal(literal: number): Literal {
    const atom = nodeOf(literal);
    if (this.atomLiterals[atom] === UNSET) this.atomLiterals[atom] = this.circuit.fresh();
    return withValue(this.atomLiterals[atom], signOf(literal) !== Sign.Not);
  }

  #body(rule: number): IntList {
    const { starts, items } = this.rules.bodies;
    const inputs = this.#conjuncts;
    inputs.length = 0;
    for (let i = starts[rule]; i < starts[rule + 1]; i++) inputs.push(this.literal(items[i]));
    return inputs;
  }

  /** The negations of an atom's bodies. */
  #failedBodies(atom: number): IntList {
    const { starts, items } = this.definitions;
    const inputs = this.#disjuncts;
    inputs.length = 0;
    for (let i = starts[atom]; i < starts[atom + 1]; i++) {
      inputs.push(negate(this.bodyLiterals[items[i]] = this.circuit.and(this.#body(items[i]))));
    }
    return inputs;
  }

  #define(atom: number): void {
    const { circuit, atomLiterals, definitions } = this;
    if (this.isChosen[atom]) {
      this.literal(makeLiteral(atom));
      return;
    }
    const weightRule = this.weightRules[atom] - 1;
    if (weightRule < 0 && atomLiterals[atom] === TRUE) return circuit.forbid(this.#failedBodies(atom));
    if (weightRule < 0 && atomLiterals[atom] === FALSE) {
      for (const rule of row(definitions, atom)) {
        this.bodyLiterals[rule] = FALSE;
        circuit.forbid(this.#body(rule));
      }
      return;
    }
    const gate = weightRule < 0 ? negate(circuit.and(this.#failedBodies(atom))) : this.#weightBody(weightRule);
    if (atomLiterals[atom] === UNSET) atomLiterals[atom] = gate;
    else circuit.equate(atomLiterals[atom], gate);
  }

  #weightBody(rule: number): Literal {
    const { circuit, program: { sums } } = this;
    const sum = sums.thresholdSums.items[rule];
    let view = this.#views.get(sum);
    if (view === undefined) {
      const { literals, weights } = sums.get(sum);
      view = circuit.sum({ literals: literals.map((literal) => circuit.find(this.literal(literal))), weights });
      this.budget.tick(literals.length);
    }
    if (--this.#undefinedRules[sum] > 0) this.#views.set(sum, view);
    else this.#views.delete(sum);
    return circuit.atLeast(view, sums.thresholdBounds.items[rule]);
  }

  #requireSupport(atom: number): void {
    const { circuit, definitions: { starts, items } } = this;
    const inputs = this.#failedBodies(atom);
    inputs.push(this.atomLiterals[atom]);
    circuit.forbid(inputs);
    for (let i = starts[atom]; i < starts[atom + 1]; i++) {
      if (!this.rules.isChoice[items[i]]) circuit.imply(this.bodyLiterals[items[i]], this.atomLiterals[atom]);
    }
  }
}
