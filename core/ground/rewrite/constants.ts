/** `#const`, and the evaluation of whatever is ground already. */
import type { FactScanner } from "../../syntax/facts.ts";
import { argumentsOf, type Constant, constant, type Definition, mapArguments, type Term } from "../../syntax/tree.ts";
import { isSmall, NO_TERM, type TermId } from "../../term/store.ts";
import { type Evaluation, operate } from "../arithmetic.ts";
import { callFunction, type ExternalFunctions } from "../functions.ts";

export class Constants {
  /** Those of the part at hand, which hide constants of the same names. */
  parameters: ReadonlyMap<string, TermId> | undefined;
  readonly #definitions = new Map<string, Definition>();
  readonly #values: Map<string, TermId>;
  /** Those whose operation is undefined. It is substituted as it is, and drops whatever it occurs in. */
  readonly #undefined = new Map<string, Term>();
  readonly #resolving = new Set<string>();
  /** What becomes of the terms that hold a constant, among those that the store had when it had this size. */
  readonly #replacements = new Map<TermId, TermId>();
  #replacedSize: number | undefined;

  /** `given` values override the program's definitions. */
  constructor(
    readonly context: Evaluation,
    readonly functions: ExternalFunctions,
    definitions: readonly Definition[],
    given: ReadonlyMap<string, TermId>,
  ) {
    this.#values = new Map(given);
    for (const definition of definitions) {
      const earlier = this.#definitions.get(definition.name);
      if (earlier?.overrides === definition.overrides) {
        context.reporter.error(definition.at, `the constant ${definition.name} is defined twice`);
      } else if (!earlier?.overrides) this.#definitions.set(definition.name, definition);
    }
    for (const name of this.#definitions.keys()) this.valueFor(name);
  }

  /** Substitutes constants and evaluates ground parts. An undefined operation stays, to be noted if reached. */
  fold(written: Term): Term {
    const { terms } = this.context;
    if (written.kind === "compound" && written.args.length === 0 && !written.negated) {
      const value = this.parameters?.get(written.name) ?? this.valueFor(written.name);
      return (value === NO_TERM ? this.#undefined.get(written.name) : undefined) ??
        constant(written.at, value ?? terms.symbol(written.name));
    }
    const term = mapArguments(written, (argument) => this.fold(argument));
    if (term.kind === "unary" && term.operator === "-" && term.args[0].kind === "compound") {
      return { ...term.args[0], negated: !term.args[0].negated };
    }
    if (!("args" in term) || term.kind === "pool" || !term.args.every(isConstant)) return term;
    const ids = term.args.map((argument) => (argument as Constant).id);
    if (term.kind === "compound") return constant(term.at, terms.compound(term.name, ids, term.negated));
    const id = term.kind === "call" ? this.#callInDefinition(term, ids) : operate(this.context, term, ids[0], ids[1]);
    return id === NO_TERM ? term : constant(term.at, id);
  }

  /** Substitutes in the facts that the fast path stored before the definitions were known. */
  substituteInFacts({ atoms, positions, substitutedCount }: FactScanner): void {
    const { terms } = this.context;
    const replacements = this.#replacements;
    for (const [name, value] of this.#values) replacements.set(terms.symbol(name), value);
    if (replacements.size === 0 || atoms.length === 0) return;
    terms.forEachRecord((term) => {
      let affected = false;
      for (let i = terms.arity(term) - 1; i >= 0 && !affected; i--) {
        affected = !isSmall(terms.argument(term, i)) && replacements.has(terms.argument(term, i));
      }
      if (!affected) return;
      const args = terms.arguments(term).map((argument) => replacements.get(argument) ?? argument);
      replacements.set(
        term,
        args.includes(NO_TERM) ? NO_TERM : terms.compound(terms.name(term), args, terms.isNegated(term)),
      );
    }, this.#replacedSize);
    this.#replacedSize = terms.size;
    let kept = 0;
    for (let i = 0; i < atoms.length; i++) {
      const fact = atoms.items[i];
      atoms.items[kept] = terms.arity(fact) > 0 && i < substitutedCount ? replacements.get(fact) ?? fact : fact;
      positions.items[kept] = positions.items[i];
      if (atoms.items[kept] !== NO_TERM) kept++;
    }
    atoms.length = positions.length = kept;
  }

  #callInDefinition(call: Term & { kind: "call" }, args: TermId[]): TermId {
    const results = this.#resolving.size > 0 ? callFunction(this.context, this.functions, call, args) : [];
    return results.length === 1 ? results[0] : NO_TERM;
  }

  /** Nothing if there is no such constant. */
  valueFor(name: string): TermId | undefined {
    const definition = this.#definitions.get(name);
    if (definition === undefined || this.#values.has(name)) return this.#values.get(name);
    const { reporter } = this.context;
    if (this.#resolving.has(name)) {
      const cycle = [...this.#resolving, name].join(" → ");
      throw reporter.fatal(definition.at, `the definition of ${name} is cyclic: ${cycle}`);
    }
    this.#resolving.add(name);
    const value = this.fold(definition.term);
    this.#resolving.delete(name);
    if (!isSingle(value)) {
      const hint = "a constant takes no variable, interval or pool";
      throw reporter.fatal(definition.term.at, `the constant ${name} must have exactly one value`, hint);
    }
    if (!isConstant(value)) {
      this.#undefined.set(name, value);
      reporter.note(definition.term.at, `the constant ${name} is undefined, so whatever uses it is dropped`);
    }
    this.#values.set(name, isConstant(value) ? value.id : NO_TERM);
    return this.#values.get(name);
  }
}

/** Whether a folded term has at most one value. A call that is left has not given exactly one. */
function isSingle(term: Term): boolean {
  const hasMany = ["variable", "pool", "call"].includes(term.kind) ||
    (term.kind === "binary" && term.operator === "..");
  return !hasMany && argumentsOf(term).every(isSingle);
}

function isConstant(term: Term): term is Constant {
  return term.kind === "constant";
}
