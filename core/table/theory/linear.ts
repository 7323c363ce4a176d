/**
 * A theory as linear expressions, which is what the solver takes. Each product, quotient and absolute value becomes an
 * auxiliary variable with a definition. This is also where a term that does not suit its theory atom is refused.
 */
import {
  Attached,
  type Budget,
  cached,
  FloatList,
  IntList,
  programError,
  type Rows,
  RowsBuilder,
  type Task,
} from "../../base/mod.ts";
import type { TermId } from "../../term/mod.ts";
import { ALWAYS, elementsOf, operatorOf, type Table, type Theory, THEORY_NAMES } from "../mod.ts";
import * as Definition from "./definition.ts";
import * as TheoryKind from "./kind.ts";
import { printOperation } from "./text.ts";

/** In place of a variable, marks the constant part of an expression. */
export const CONSTANT = -1;

/** Variables are numbered as the theory lists them, and the auxiliary ones follow in the order of their definitions. */
export interface LinearTheory {
  /** The variables of each expression's terms. The next two arrays have each term's coefficient and condition. */
  readonly expressions: Rows;
  readonly coefficients: Float64Array;
  readonly termAtoms: Int32Array;
  /**
   * The expressions of each theory atom. A comparison has one, its left side less its right, and so has an objective.
   * `&dom` has its variable, and then the two ends of each range. `&distinct` and `&disjoint` have the start and the
   * length of each element. A definition has its right side and its sum, and a maximum its right side and each element.
   */
  readonly operands: Rows;
  /** Rows of a `Definition`, its two expressions, and the theory atom in which it occurs. */
  readonly definitions: Rows;
}

/** The coefficient of each variable. */
type Sum = Map<number, number>;

export const INTERVAL_HINT = "write a variable in its place, with I = 1..9 in the element's condition or in the body";

const OPERATOR_HINTS: Readonly<Record<string, string>> = {
  "..": INTERVAL_HINT,
  "@": "only the elements of &disjoint have an @, and &minimize and &maximize always have the priority 0",
};

const known = new Attached<Theory, LinearTheory>();

/** Throws a located error for a term that the solver cannot take. */
export function* linearize(
  table: Pick<Table, "terms" | "locator">,
  theory: Theory,
  budget: Budget,
): Task<LinearTheory> {
  if (known.get(theory) === undefined) {
    const linearizer = new Linearizer(table, theory);
    for (let index = 0; index < theory.kinds.length; index++) {
      linearizer.add(index);
      if (budget.tick(8 * (1 + theory.elementStarts[index + 1] - theory.elementStarts[index]))) yield;
    }
    known.set(theory, linearizer.build());
  }
  return known.get(theory)!;
}

class Linearizer {
  readonly #table: Pick<Table, "terms" | "locator">;
  readonly #theory: Theory;
  readonly #expressions = new RowsBuilder();
  readonly #coefficients = new FloatList();
  readonly #termAtoms = new IntList();
  readonly #operands = new RowsBuilder();
  readonly #definitions = new RowsBuilder();
  readonly #variables: Map<TermId, number>;
  /** The sum of each operation that has needed a definition, so that equal ones share it. */
  readonly #defined = new Map<TermId, Sum>();
  #index = 0;

  constructor(table: Pick<Table, "terms" | "locator">, theory: Theory) {
    this.#table = table;
    this.#theory = theory;
    this.#variables = new Map(Array.from(theory.variables, (term, i) => [term, i]));
  }

  build(): LinearTheory {
    return {
      expressions: this.#expressions.build(),
      coefficients: this.#coefficients.view(),
      termAtoms: this.#termAtoms.view(),
      operands: this.#operands.build(),
      definitions: this.#definitions.build(),
    };
  }

  add(index: number): void {
    const { kinds, rightSides, elementTerms } = this.#theory;
    const elements = elementsOf(this.#theory, this.#index = index).map((element) => elementTerms[element]);
    const write = (sum: Sum) => this.#write([[sum, ALWAYS]]);
    switch (kinds[index]) {
      case TheoryKind.Show:
      case TheoryKind.Numbers:
        return this.#operands.endRow();
      case TheoryKind.Define:
        return this.#operands.addRow([write(this.#sum(rightSides[index])), this.#total(index, new Map())]);
      case TheoryKind.Maximum:
        return this.#operands.addRow([rightSides[index], ...elements].map((term) => write(this.#sum(term))));
      case TheoryKind.Dom: {
        const ends = elements.flatMap((range) => this.#sides(range, "..") ?? [range, range]);
        return this.#operands.addRow([this.#sum(rightSides[index]), ...ends.map((end) => this.#end(end))].map(write));
      }
      case TheoryKind.Distinct:
        return this.#operands.addRow(elements.flatMap((term) => [this.#sum(term), constantSum(1)]).map(write));
      case TheoryKind.Disjoint:
        return this.#operands.addRow(elements.flatMap((term) => this.#interval(term)).map(write));
      default:
        return this.#operands.addRow([this.#total(index, this.#addTo(new Map(), this.#sum(rightSides[index]), -1))]);
    }
  }

  /** The expression for the sum of the elements and of something that is certain. */
  #total(index: number, certain: Sum): number {
    const { kinds, elementTerms, elementAtoms } = this.#theory;
    const sign = kinds[index] === TheoryKind.Maximize ? -1 : 1;
    const parts: [Sum, number][] = [[certain, ALWAYS]];
    for (const element of elementsOf(this.#theory, index)) {
      const atom = elementAtoms[element];
      const part = this.#addTo(atom === ALWAYS ? certain : new Map(), this.#sum(elementTerms[element]), sign);
      if (atom !== ALWAYS) parts.push([part, atom]);
    }
    if (kinds[index] === TheoryKind.Diff) this.#requireDifference(certain, parts.length > 1);
    return this.#write(parts);
  }

  #requireDifference(sum: Sum, isConditional: boolean): void {
    if (isConditional) {
      throw this.#fault("the conditions in &diff must be facts", "move the condition to the body, or use &sum");
    }
    const variables = [...sum.keys()].filter((variable) => variable !== CONSTANT);
    if (variables.length < 2 || (variables.length === 2 && sum.get(variables[0]) === -sum.get(variables[1])!)) return;
    const names = variables.slice(0, 4).map((variable) => this.#text(this.#theory.variables[variable]));
    const listed = names.join(", ") + (variables.length > names.length ? ", …" : "");
    const hint = "use &sum for any other linear constraint";
    if (variables.length === 2) {
      throw this.#fault(`&diff takes a difference, but this is another sum of ${listed}`, hint);
    }
    throw this.#fault(`&diff takes two variables, but this has ${listed}`, `is a #const missing? If not, ${hint}`);
  }

  #end(term: TermId): Sum {
    if (this.#table.terms.isInteger(term)) return this.#sum(term);
    throw this.#fault(`the bounds of &dom must be integers, but one is ${this.#text(term)}`, "is a #const missing?");
  }

  #interval(term: TermId): Sum[] {
    const sides = this.#sides(term, "@");
    if (sides) return sides.map((side) => this.#sum(side));
    throw this.#fault(`&disjoint takes intervals, but ${this.#text(term)} has no length`, "write start@length");
  }

  #sides(term: TermId, separator: string): TermId[] | undefined {
    return operatorOf(this.#table.terms, term) === separator ? this.#table.terms.arguments(term) : undefined;
  }

  #sum(term: TermId): Sum {
    const { terms } = this.#table;
    if (terms.isInteger(term)) return constantSum(terms.integerValue(term));
    const operator = operatorOf(terms, term);
    if (operator === undefined) return new Map([[this.#variables.get(term)!, 1]]);
    const [left, right] = terms.arguments(term);
    if (operator === "-" && right === undefined) return this.#addTo(new Map(), this.#sum(left), -1);
    if (operator === "+" || operator === "-") {
      return this.#addTo(this.#addTo(new Map(), this.#sum(left), 1), this.#sum(right), operator === "+" ? 1 : -1);
    }
    const factor = operator === "*" ? [left, right].findIndex((side) => terms.isInteger(side)) : -1;
    if (factor < 0) return this.#nonlinear(term, operator);
    return this.#addTo(
      new Map(),
      this.#sum(factor === 0 ? right : left),
      terms.integerValue(factor === 0 ? left : right),
    );
  }

  #nonlinear(term: TermId, operator: string): Sum {
    const { terms } = this.#table;
    const [left, right] = terms.arguments(term);
    const isDefinition = this.#theory.kinds[this.#index] === TheoryKind.Define;
    const name = THEORY_NAMES[isDefinition ? TheoryKind.Nsum : this.#theory.kinds[this.#index]];
    if (!["*", "/", "\\", "**", "|"].includes(operator)) {
      throw this.#fault(`&${name} cannot take ${this.#text(term)}`, OPERATOR_HINTS[operator]);
    }
    if (name !== "nsum") {
      const hint = operator === "*"
        ? "a weight must be an integer: is a #const missing? For a product of variables, use &nsum"
        : "is a #const missing? For this operation on a variable, use &nsum";
      throw this.#fault(`&${name} takes linear terms, but ${this.#text(term)} is not linear`, hint);
    }
    const amount = right !== undefined && terms.isInteger(right) ? terms.integerValue(right) : NaN;
    return cached(this.#defined, term, () => {
      const operand = this.#sum(left);
      if (operator === "|") return this.#define(Definition.Magnitude, operand, operand);
      if (operator === "*") {
        return this.#define(Definition.Product, operand, left === right ? operand : this.#sum(right));
      }
      if (operator === "**") return this.#power(term, operand, amount);
      if (isDefinition && operator === "/") return this.#define(Definition.Quotient, operand, this.#sum(right));
      if (!amount) throw this.#fault(`the divisor in ${this.#text(term)} must be an integer other than 0`);
      const quotient = this.#define(Definition.Quotient, operand, constantSum(amount));
      return operator === "/" ? quotient : this.#addTo(new Map(operand), quotient, -amount);
    });
  }

  #power(term: TermId, base: Sum, exponent: number): Sum {
    const MOST_EXPONENT = 8;
    if (!(exponent >= 1 && exponent <= MOST_EXPONENT)) {
      throw this.#fault(`the exponent in ${this.#text(term)} must be an integer from 1 to ${MOST_EXPONENT}`);
    }
    return exponent === 1 ? base : this.#define(Definition.Product, this.#power(term, base, exponent - 1), base);
  }

  #define(definition: Definition.Type, first: Sum, second: Sum): Sum {
    const expression = this.#write([[first, ALWAYS]]);
    const other = first === second ? expression : this.#write([[second, ALWAYS]]);
    this.#definitions.addRow([definition, expression, other, this.#index]);
    return new Map([[this.#variables.size + this.#definitions.count - 1, 1]]);
  }

  /** Adds a multiple of one sum to another, which it returns. */
  #addTo(total: Sum, added: Sum, factor: number): Sum {
    for (const [variable, coefficient] of added) {
      const result = (total.get(variable) ?? 0) + factor * coefficient;
      if (!Number.isSafeInteger(result) || !Number.isSafeInteger(factor * coefficient)) {
        throw this.#fault(
          "integer overflow: a number in this constraint is beyond ±(2^53-1)",
          "scale the numbers down",
        );
      }
      if (result === 0) total.delete(variable);
      else total.set(variable, result);
    }
    return total;
  }

  /** Stores an expression whose parts each count if an atom holds, and returns its index. */
  #write(parts: readonly (readonly [Sum, number])[]): number {
    for (const [sum, atom] of parts) {
      for (const [variable, coefficient] of sum) {
        this.#expressions.items.push(variable);
        this.#coefficients.push(coefficient);
        this.#termAtoms.push(atom);
      }
    }
    this.#expressions.endRow();
    return this.#expressions.count - 1;
  }

  #text(term: TermId): string {
    return printOperation(this.#table.terms, term);
  }

  #fault(message: string, hint?: string): Error {
    return programError(message, this.#table.locator.place(this.#theory.positions[this.#index]), hint);
  }
}

function constantSum(value: number): Sum {
  return new Map([[CONSTANT, value]]);
}
