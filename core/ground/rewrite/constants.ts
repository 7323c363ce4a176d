/** Substitutes the constants of `#const`, and evaluates the terms that are ground before grounding starts. */
import type { FactScanner } from "../../syntax/facts.ts";
import {
  argumentsOf,
  type Compound,
  type Constant,
  constant,
  type Definition,
  mapArguments,
  type Term,
} from "../../syntax/tree.ts";
import { isSmall, NO_TERM, type TermId } from "../../term/mod.ts";
import { type Evaluation, operate } from "../arithmetic.ts";
import { callFunction, type ExternalFunctions } from "../functions.ts";

export class Constants {
  readonly #context: Evaluation;
  readonly #functions: ExternalFunctions;
  readonly given: ReadonlyMap<string, TermId>;
  readonly #parameterNames: ReadonlySet<string>;
  /** The parameters of the part at hand. As in clingo, they are substituted after the constants. */
  parameters: ReadonlyMap<string, TermId> | undefined;
  readonly #definitions = new Map<string, Definition>();
  readonly #values: Map<string, TermId>;
  /**
   * The constants whose definition is an undefined operation. That term is substituted as it is, so every instance that
   * uses it is dropped.
   */
  readonly #undefined = new Map<string, Term>();
  readonly #resolving = new Set<string>();
  /**
   * Maps each stored term that contains a constant to the term after substitution. It covers the store up to
   * `#replacedSize`.
   */
  readonly #replacements = new Map<TermId, TermId>();
  #replacedSize: number | undefined;

  /** `given` values override the program's definitions. `parameterNames` are the parameters of all parts. */
  constructor(
    context: Evaluation,
    functions: ExternalFunctions,
    definitions: readonly Definition[],
    given: ReadonlyMap<string, TermId>,
    parameterNames: ReadonlySet<string> = new Set(),
  ) {
    this.#context = context;
    this.#functions = functions;
    this.given = given;
    this.#parameterNames = parameterNames;
    this.#values = new Map(given);
    for (const definition of definitions) {
      const earlier = this.#definitions.get(definition.name);
      if (earlier?.overrides === definition.overrides) {
        const { file, line } = context.reporter.place(earlier.at).location!;
        context.reporter.error(
          definition.at,
          `the constant ${definition.name} is defined twice, first at ${file}:${line}`,
        );
      } else if (!earlier?.overrides) this.#definitions.set(definition.name, definition);
    }
    for (const name of this.#definitions.keys()) this.valueFor(name);
  }

  /**
   * Substitutes constants and evaluates ground subterms. An undefined operation is left as it is, and gets a note if
   * grounding reaches it.
   */
  fold(written: Term): Term {
    const { terms } = this.#context;
    if (isSymbol(written)) return this.#substitute(written);
    const term = mapArguments(written, (argument) => this.fold(argument));
    if (term.kind === "unary" && term.operator === "-" && term.args[0].kind === "compound") {
      return { ...term.args[0], negated: !term.args[0].negated };
    }
    if (!("args" in term) || term.kind === "pool" || !term.args.every(isConstant)) return term;
    const ids = term.args.map((argument) => (argument as Constant).id);
    if (term.kind === "compound") return constant(term.at, terms.compound(term.name, ids, term.negated));
    const id = term.kind === "call" ? this.#callInDefinition(term, ids) : operate(this.#context, term, ids[0], ids[1]);
    return id === NO_TERM ? term : constant(term.at, id);
  }

  /** Substitutes constants in the facts, which the fact scanner stored before the definitions were known. */
  substituteInFacts({ atoms, positions, substitutedCount }: FactScanner): void {
    const { terms } = this.#context;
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
      const isUndefined = args.includes(NO_TERM);
      replacements.set(term, isUndefined ? NO_TERM : terms.compound(terms.name(term), args, terms.isNegated(term)));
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

  #substitute({ name, at }: Compound): Term {
    const { parameters } = this;
    const value = this.valueFor(name);
    if (value === undefined) return constant(at, parameters?.get(name) ?? this.#context.terms.symbol(name));
    if (parameters?.size && this.given.has(name)) return constant(at, this.#withParameters(value, parameters));
    if (parameters?.size && this.#dependsOn(name, parameters)) return this.fold(this.#definitions.get(name)!.term);
    return value === NO_TERM ? this.#undefined.get(name)! : constant(at, value);
  }

  /** Whether the definition of a constant mentions one of the parameters, directly or through other constants. */
  #dependsOn(name: string, parameters: Pick<ReadonlySet<string>, "has">): boolean {
    const visited = new Set([name]);
    const mentions = (term: Term): boolean => {
      if (!isSymbol(term)) return argumentsOf(term).some(mentions);
      // Inside a part, a given value may hold a parameter too.
      if (this.given.has(term.name)) return this.parameters !== undefined;
      const definition = this.#definitions.get(term.name);
      if (definition === undefined) return parameters.has(term.name);
      return visited.size < visited.add(term.name).size && mentions(definition.term);
    };
    return mentions(this.#definitions.get(name)!.term);
  }

  #withParameters(value: TermId, parameters: ReadonlyMap<string, TermId>): TermId {
    const { terms } = this.#context;
    if (!terms.isCompound(value)) return value;
    if (terms.arity(value) === 0) return [...parameters].find(([name]) => terms.symbol(name) === value)?.[1] ?? value;
    const args = terms.arguments(value).map((argument) => this.#withParameters(argument, parameters));
    return terms.compound(terms.name(value), args, terms.isNegated(value));
  }

  #callInDefinition(call: Term & { kind: "call" }, args: TermId[]): TermId {
    const results = this.#resolving.size > 0 ? callFunction(this.#context, this.#functions, call, args) : [];
    return results.length === 1 ? results[0] : NO_TERM;
  }

  /** Returns the value of a constant, or nothing if there is no such constant. */
  valueFor(name: string): TermId | undefined {
    const definition = this.#definitions.get(name);
    if (definition === undefined || this.#values.has(name)) return this.#values.get(name);
    const { reporter } = this.#context;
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
      // With `#const n = t+1`, the operation is defined in a part whose parameter is `t`.
      if (!this.#dependsOn(name, this.#parameterNames)) {
        reporter.note(definition.term.at, `the constant ${name} is undefined, so whatever uses it is dropped`);
      }
    }
    this.#values.set(name, isConstant(value) ? value.id : NO_TERM);
    return this.#values.get(name);
  }
}

/** Whether a folded term has at most one value. A call that folding has left in place did not return exactly one. */
function isSingle(term: Term): boolean {
  const hasMany = ["variable", "pool", "call"].includes(term.kind) ||
    (term.kind === "binary" && term.operator === "..");
  return !hasMany && argumentsOf(term).every(isSingle);
}

function isConstant(term: Term): term is Constant {
  return term.kind === "constant";
}

function isSymbol(term: Term): term is Compound & { readonly args: [] } {
  return term.kind === "compound" && term.args.length === 0 && !term.negated;
}
