/** Reads the theory atoms off the internal atoms that stand for them. rewrite/theory_atoms.ts describes those. */
import { groupBy, range, row, rowCount, rowSize, type Task } from "../../base/mod.ts";
import { ALWAYS, MOST_OPERATION_DEPTH, operatorOf, type Rules, type Theory, TheoryBuilder } from "../../table/mod.ts";
import * as TheoryKind from "../../table/theory/kind.ts";
import { INTERVAL_HINT, linearize } from "../../table/theory/linear.ts";
import { printOperation } from "../../table/theory/text.ts";
import { INFIMUM, NO_TERM, type Position, SUPREMUM, type TermId, type TermStore } from "../../term/mod.ts";
import { OPERATIONS, overflow, whyNoNumber } from "../arithmetic.ts";
import { THEORY_ELEMENT } from "../clause.ts";
import type { Numbering } from "./numbering.ts";

/**
 * To be called after the rules are written, with the predicates of the internal atoms. A theory atom of a body that no
 * rule has kept is left out.
 */
export function* readTheory(
  numbering: Numbering,
  functors: number[],
  rules: Omit<Rules, "isChoice">,
): Task<Theory | undefined> {
  const { terms, budget, program } = numbering.state;
  const elements = groupBy(
    numbering.newAtoms(terms.findFunctor(THEORY_ELEMENT, 2)),
    (element) => terms.argument(element, 0),
  );
  // A table that is not simplified has a rule even for an element without a condition.
  const bare = numbering.policy.simplifies
    ? []
    : range(0, rowCount(rules.heads)).filter((it) => !rowSize(rules.bodies, it));
  const unconditional = new Set(bare.map((rule) => row(rules.heads, rule)[0]));
  const builder = new TheoryBuilder();
  const folder = new TermFolder(numbering, builder);
  // In the order of the source, so that the variables are too.
  for (const functor of functors.sort((a, b) => a - b)) {
    for (const atom of numbering.newAtoms(functor)) {
      const [kind, inBody, relation, position] = terms.arguments(terms.argument(atom, 0)).map((it) =>
        terms.integerValue(it)
      );
      if (inBody && !numbering.isNumbered(atom)) continue;
      folder.at = position;
      for (const element of elements.get(atom) ?? []) {
        const term = terms.argument(terms.argument(element, 1), 0);
        // The conditions in a &diff are decided by the facts, as the simplified table has shown.
        const isDecided = kind === TheoryKind.Diff && !numbering.policy.simplifies;
        if (isDecided && !numbering.state.isFact(element)) continue;
        const condition = isDecided || unconditional.has(numbering.conditionOf(element))
          ? ALWAYS
          : numbering.conditionOf(element);
        builder.addElement(kind === TheoryKind.Show ? folder.shown(term) : folder.fold(term), condition);
        if (budget.tick(4)) yield;
      }
      const rightSide = folder.fold(terms.argument(atom, 2));
      builder.addEntry({
        kind,
        atom: numbering.conditionOf(atom),
        inBody: inBody === 1,
        relation,
        rightSide,
        position,
      });
      if (budget.tick(4)) yield;
    }
  }
  const theory = builder.build();
  // Linearising finds the terms that the solver cannot take, so grounding alone already reports them.
  if (theory) yield* linearize({ terms, locator: program.sources }, theory, budget);
  return theory;
}

/** Carries out the arithmetic on integers in the terms of theory atoms, and finds their variables. */
class TermFolder {
  readonly #numbering: Numbering;
  readonly #builder: TheoryBuilder;
  /** The theory atom at hand, for errors. */
  at: Position = 0;
  readonly #terms: TermStore;
  readonly #names = new Map<TermId, TermId>();

  constructor(numbering: Numbering, builder: TheoryBuilder) {
    this.#numbering = numbering;
    this.#builder = builder;
    this.#terms = numbering.state.terms;
  }

  fold(term: TermId, depth = 0): TermId {
    const terms = this.#terms;
    if (terms.isInteger(term)) return term;
    const operator = operatorOf(terms, term);
    if (operator !== undefined) {
      if (depth >= MOST_OPERATION_DEPTH) {
        const message = `a term of a theory atom may nest at most ${MOST_OPERATION_DEPTH} operations`;
        throw this.#numbering.state.reporter.fatal(this.at, message, "write a long sum as several elements");
      }
      const operands = terms.arguments(term).map((operand) => this.fold(operand, depth + 1));
      const isNumber = operator in OPERATIONS && operands.every((operand) => terms.isInteger(operand));
      return isNumber ? this.#calculate(term, operator, operands) : terms.compound(operator, operands);
    }
    // A variable of the rule may stand for a negated term.
    if (terms.isCompound(term) && terms.isNegated(term)) return terms.compound("-", [this.fold(terms.negate(term))]);
    if (term === INFIMUM || term === SUPREMUM) throw this.#fault(term, "is no integer", whyNoNumber(terms, term));
    if (terms.isString(term) && /^\s*[-+]?[.,]?\d[\d.,\s]*$/.test(terms.name(term))) {
      throw this.#fault(term, "is a string, and no integer", "give amounts as whole numbers, such as cents");
    }
    const variable = this.#name(term);
    this.#builder.addVariable(variable);
    return variable;
  }

  /** An element of `&show`: a variable, or a name and an arity. */
  shown(term: TermId): TermId {
    const terms = this.#terms;
    if (operatorOf(terms, term) !== "/") return this.#name(term);
    const [name, arity] = terms.arguments(term).map((part) => this.#name(part));
    if (terms.isCompound(name) && terms.arity(name) === 0 && terms.isInteger(arity)) {
      return terms.compound("/", [name, arity]);
    }
    throw this.#fault(term, "is neither a variable nor a name with an arity");
  }

  /** A variable's name, in which all arithmetic must have a value. Rules can nest it deeper than the call stack. */
  #name(name: TermId): TermId {
    const terms = this.#terms;
    const known = (term: TermId) => terms.isCompound(term) && terms.arity(term) > 0 ? this.#names.get(term) : term;
    const pending = [name];
    while (pending.length > 0) {
      const term = pending.pop()!;
      if (known(term) !== undefined) continue;
      const parts = terms.arguments(term);
      const open = parts.filter((part) => known(part) === undefined);
      if (open.length === 0) this.#names.set(term, this.#nameFrom(term, parts.map((part) => known(part)!)));
      else for (const next of [term, ...open]) pending.push(next);
    }
    return known(name)!;
  }

  /** A part of a name, given the values of its arguments. */
  #nameFrom(term: TermId, parts: TermId[]): TermId {
    const terms = this.#terms;
    const operator = operatorOf(terms, term);
    if (operator === undefined) return terms.compound(terms.name(term), parts, terms.isNegated(term));
    const other = parts.find((part) => !terms.isInteger(part));
    if (operator in OPERATIONS && other === undefined) return this.#calculate(term, operator, parts);
    const negated = operator === "-" && parts.length === 1 ? terms.negate(parts[0]) : NO_TERM;
    if (negated !== NO_TERM) return negated;
    if (operator === "..") throw this.#fault(term, "cannot stand in the name of a variable", INTERVAL_HINT);
    throw this.#fault(term, "in the name of a variable is undefined", whyNoNumber(terms, other ?? parts[0]));
  }

  #calculate(term: TermId, operator: string, operands: readonly TermId[]): TermId {
    const [left, right] = operands.map((operand) => this.#terms.integerValue(operand));
    const result = operator === "-" && right === undefined ? -left : OPERATIONS[operator as "+"](left, right);
    if (Number.isNaN(result)) throw this.#fault(term, "is undefined");
    if (Number.isSafeInteger(result)) return this.#terms.integer(result);
    throw overflow(this.#numbering.state.reporter, this.at, printOperation(this.#terms, term));
  }

  #fault(term: TermId, complaint: string, hint?: string): Error {
    return this.#numbering.state.reporter.fatal(this.at, `${printOperation(this.#terms, term)} ${complaint}`, hint);
  }
}
