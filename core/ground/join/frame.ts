/**
 * Compiles terms to closures over the variables of one join. It cannot generate code instead, because edge runtimes
 * forbid that.
 */
import { printSyntaxTerm } from "../../syntax/print.ts";
import {
  argumentsOf,
  type Binary,
  type Compound,
  constant,
  type Term,
  variablesOf,
  withArguments,
} from "../../syntax/tree.ts";
import { NO_TERM, type TermId } from "../../term/mod.ts";
import { type Evaluation, operate, OPERATIONS, whyNoNumber } from "../arithmetic.ts";
import { functorOf } from "../clause.ts";
import { type Bound, isBound } from "./order.ts";

/** Returns `NO_TERM` where the term is undefined. */
export type Evaluator = () => TermId;
/** Binds a term's free variables so that it equals a value, if it can. */
export type Matcher = (value: TermId) => boolean;

export class Frame {
  /** The current value of each variable and constant. */
  readonly values: Int32Array;
  readonly #slots = new Map<string | number, number>();

  /** `terms` must include every term that will be compiled. */
  constructor(readonly context: Evaluation, terms: readonly Term[]) {
    const register = (term: Term): void => {
      if (term.kind !== "variable" && term.kind !== "constant") return argumentsOf(term).forEach(register);
      const key = term.kind === "variable" ? term.name : term.id;
      if (!this.#slots.has(key)) this.#slots.set(key, this.#slots.size);
    };
    terms.forEach(register);
    this.values = new Int32Array(this.#slots.size);
    for (const [key, slot] of this.#slots) if (typeof key === "number") this.values[slot] = key;
  }

  /** The slot of a variable or a constant, and -1 for any other term. */
  slot(term: Term): number {
    if (term.kind === "variable") return this.#slots.get(term.name)!;
    return term.kind === "constant" ? this.#slots.get(term.id)! : -1;
  }

  evaluator(term: Term): Evaluator {
    const { values, context } = this;
    const slot = this.slot(term);
    if (slot >= 0) return () => values[slot];
    if (term.kind === "compound") {
      const builder = new TermBuilder(this, term);
      return () => builder.intern();
    }
    if (term.kind === "binary") return this.#binary(term);
    if (term.kind !== "unary") throw new Error(`a ${term.kind} is left after rewriting`);
    const operand = this.evaluator(term.args[0]);
    return () => {
      const value = operand();
      return operate(context, term, value) || this.undefinedOperation(term, [value]);
    };
  }

  matcher(term: Term, bound: Bound): Matcher {
    return this.#matcher(term, new Set(variablesOf(term).map(({ name }) => name).filter((name) => bound.has(name))));
  }

  /** Adds the term's variables to `bound`. */
  #matcher(term: Term, bound: Set<string>): Matcher {
    const { values, context: { terms } } = this;
    if (isBound(term, bound)) {
      const expected = this.evaluator(term);
      return (value) => expected() === value;
    }
    if (term.kind === "variable") {
      const slot = this.slot(term);
      bound.add(term.name);
      return (value) => {
        values[slot] = value;
        return true;
      };
    }
    if (term.kind === "binary") return this.#inverse(term, bound);
    const parts = argumentsOf(term).map((part) => this.#matcher(part, bound));
    if (term.kind === "unary") return (value) => (value = terms.negate(value)) !== NO_TERM && parts[0](value);
    const functor = functorOf(terms, term as Compound);
    return (value) => {
      if (value & 1 || terms.functorOf(value) !== functor) return false;
      for (let i = 0; i < parts.length; i++) if (!parts[i](terms.argument(value, i))) return false;
      return true;
    };
  }

  /** Notes an operation that has no result, unless an operand already had none. */
  undefinedOperation(term: Term, operands: readonly TermId[]): TermId {
    const { terms, reporter } = this.context;
    if (operands.includes(NO_TERM) || !reporter.wantsNote(term.at)) return NO_TERM;
    const text = printSyntaxTerm(terms, withArguments(term, operands.map((id) => constant(term.at, id))));
    const hint = operands.map((id) => whyNoNumber(terms, id)).find(Boolean);
    reporter.note(term.at, `${text.slice(0, 200)} is undefined, so this instance is dropped`, hint);
    return NO_TERM;
  }

  #binary(term: Binary): Evaluator {
    const { context } = this;
    const left = this.evaluator(term.args[0]);
    const right = this.evaluator(term.args[1]);
    const general = (a: TermId, b: TermId) => operate(context, term, a, b) || this.undefinedOperation(term, [a, b]);
    if (term.operator !== "+" && term.operator !== "-") return () => general(left(), right());
    const direction = term.operator === "+" ? 1 : -1;
    return () => {
      const a = left();
      const b = right();
      return a & b & 1 ? context.terms.integer((a >> 1) + direction * (b >> 1)) : general(a, b);
    };
  }

  /** Solves a sum, a difference or a product for its unknown operand. */
  #inverse({ operator, args }: Binary, bound: Set<string>): Matcher {
    const { terms } = this.context;
    const leftIsKnown = isBound(args[0], bound);
    const known = this.evaluator(args[leftIsKnown ? 0 : 1]);
    const unknown = this.#matcher(args[leftIsKnown ? 1 : 0], bound);
    const solve = inverseOf(operator, leftIsKnown);
    return (value) => {
      const other = known();
      if (!terms.isInteger(value) || !terms.isInteger(other)) return false;
      const solution = solve(terms.integerValue(value), terms.integerValue(other));
      return Number.isSafeInteger(solution) && unknown(terms.integer(solution));
    };
  }
}

/** Gives the unknown operand from the result and the known one, or NaN. */
function inverseOf(operator: Binary["operator"], leftIsKnown: boolean): (result: number, known: number) => number {
  if (operator === "*") return (result, factor) => result % factor === 0 ? result / factor : NaN;
  if (operator === "+") return OPERATIONS["-"];
  return leftIsKnown ? (result, minuend) => minuend - result : OPERATIONS["+"];
}

/** Builds instances of one compound term. */
export class TermBuilder {
  readonly functor: number;
  /** The arguments of the last instance. */
  readonly args: Int32Array;
  readonly #slots: Int32Array;
  readonly #evaluators: (Evaluator | undefined)[];

  constructor(readonly frame: Frame, term: Compound) {
    this.functor = functorOf(frame.context.terms, term);
    this.args = new Int32Array(term.args.length);
    this.#slots = new Int32Array(term.args.map((argument) => frame.slot(argument)));
    this.#evaluators = term.args.map((argument, i) => this.#slots[i] < 0 ? frame.evaluator(argument) : undefined);
  }

  /** Computes `args`; false if one is undefined. */
  evaluate(): boolean {
    const { args, frame: { values } } = this;
    for (let i = 0; i < args.length; i++) {
      const slot = this.#slots[i];
      if (slot >= 0) args[i] = values[slot];
      else if ((args[i] = this.#evaluators[i]!()) === NO_TERM) return false;
    }
    return true;
  }

  /** The term for the current `args`, if it has been stored. */
  find(): TermId {
    return this.frame.context.terms.find(this.functor, this.args, this.args.length);
  }

  /** The term for the current `args`. */
  store(): TermId {
    return this.frame.context.terms.intern(this.functor, this.args, this.args.length);
  }

  intern(): TermId {
    return this.evaluate() ? this.store() : NO_TERM;
  }
}
