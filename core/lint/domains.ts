/**
 * Works out which values each argument can take, without grounding. A value is written in a *source*: a column of
 * facts, or the constants in heads. Rules pass sources on from the arguments of their bodies to those of their heads.
 * So no value is copied, and the result is a superset: what is not in it occurs there in no answer set.
 */
import { cached, type Task } from "../base/mod.ts";
import { functorOf } from "../ground/clause.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import { type Compound, type Statement, type Term, termsOf } from "../syntax/tree.ts";
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";
import { isSmall, NOWHERE, type Position, storeValue, type TermId, type Value } from "../term/mod.ts";
import { Domain, Source } from "./domain.ts";
import {
  alternativesOf,
  atomsOf,
  conditionsIn,
  functionTermsIn,
  isPositiveAtom,
  type Scope,
  termsIn,
  withFunctionTerms,
} from "./syntax.ts";

/** Facts are read in runs of one predicate, and a run may pause after this many. */
const FACTS_AT_ONCE = 2048;

export class Domains {
  /** The facts of each predicate, as pairs of a start and an end among the program's facts. */
  readonly factRuns = new Map<number, number[]>();
  /** The scopes that derive each predicate. */
  readonly definitions = new Map<number, Scope[]>();
  readonly #arguments = new Map<number, Domain[]>();
  /** The same for function terms, such as `at(R)` in `holds(at(R),T)`. All terms of one functor share theirs. */
  readonly #parts = new Map<number, Domain[]>();
  /** The function terms of the rules. One in a tested atom has that atom, and the argument in which it stands. */
  readonly #functionTerms = new Map<Compound, readonly [Compound, number] | undefined>();
  readonly #written = new Map<Domain, Source>();
  /** The function terms in facts and in the values of constants. */
  readonly #storedTerms = new Map<TermId, Position>();
  readonly #variables = new Map<Scope, Map<string, Domain>>();
  /** The values of `#const`, and the parameters of parts, which may be anything. */
  readonly #constants = new Map<TermId, Domain>();
  readonly #integers = new Domain(new Source().addIntegers(-Infinity, Infinity));
  readonly #compounds = new Domain(Object.assign(new Source(), { hasCompounds: true }));
  readonly #unknown = new Domain(Object.assign(new Source(), { isUnknown: true }));

  constructor(readonly program: ParsedProgram) {}

  *build(
    statements: readonly Statement[],
    scopes: readonly Scope[],
    given: Readonly<Record<string, Value>>,
  ): Task<void> {
    const { terms, budget } = this.program;
    const definitions = statements.filter((statement) => statement.kind === "definition");
    for (const term of functionTermsIn(definitions.map(({ term }) => term))) this.#functionTerms.set(term, undefined);
    for (const scope of scopes) this.#findFunctionTerms(scope);
    this.#addConstants(statements, given);
    yield* this.#addFacts();
    for (const { term } of definitions) this.#addMade(functionTermsIn([term]));
    yield* budget.each(scopes.length, (i) => {
      const { heads, literals, terms: others } = scopes[i];
      for (const head of heads) cached(this.definitions, functorOf(terms, head), () => []).push(scopes[i]);
      const compared = literals.filter(({ kind }) => kind === "comparison").flatMap(termsOf);
      this.#addMade([...heads.flatMap(withFunctionTerms), ...functionTermsIn([...compared, ...others])], scopes[i]);
    });
    // What a missing table would bring is not known, and neither is what a control adds to one that is `#defined`.
    const defined = new Set(
      statements.flatMap((it) => it.kind === "declaration" && it.name === "defined" ? it.functor : []),
    );
    const declared = new Set(statements.flatMap((it) => it.kind === "table" ? it.name : []));
    for (const functor of new Set([...this.#arguments.keys(), ...defined])) {
      const isGiven = this.factRuns.has(functor!) || this.definitions.has(functor!);
      if (isGiven && (!defined.has(functor) || declared.has(terms.functorName(functor!)))) continue;
      for (const domain of this.#argumentsOf(functor!)) this.#unknown.flowInto(domain);
    }
    // A pattern in an argument that may have any value may meet any arguments.
    const open = new Map([...this.#functionTerms].filter(([, outer]) => outer));
    for (let size = -1; size !== open.size;) {
      size = open.size;
      for (const [term, outer] of open) {
        if (this.ofArgument(...outer!).isKnown) continue;
        open.delete(term);
        term.args.forEach((_, i) => this.#unknown.flowInto(this.ofArgument(term, i)));
      }
    }
  }

  /** `owner` is an atom or a function term of the program. */
  ofArgument(owner: Compound, index: number): Domain {
    const kind = this.#functionTerms.has(owner) ? this.#parts : this.#arguments;
    return this.#argumentsOf(functorOf(this.program.terms, owner), kind)[index];
  }

  ofTerm(term: Term, scope?: Scope): Domain {
    const name = this.nameOf(term);
    if (name !== undefined) {
      const source = new Source();
      source.names.set(name, term.at);
      return new Domain(source);
    }
    switch (term.kind) {
      case "variable":
        return scope ? this.#ofVariable(term.name, scope) : this.#unknown;
      case "constant":
        return this.program.terms.isInteger(term.id) ? this.#between(term, term) : this.#unknown;
      case "compound":
        return (isSymbol(term) && this.#constants.get(this.program.terms.symbol(term.name))) || this.#compounds;
      case "pool":
        return this.#union(term.args.map((part) => this.ofTerm(part, scope)));
      case "unary":
        // A minus sign also negates a symbol.
        return term.operator === "-" && term.args[0].kind !== "constant" ? this.#unknown : this.#integers;
      case "binary":
        return term.operator === ".." ? this.#between(...term.args) : this.#integers;
      case "call":
        return this.#unknown;
    }
  }

  /** The value of a term that is a string, or a symbol that no `#const` replaces. */
  nameOf(term: Term): TermId | undefined {
    const { terms } = this.program;
    if (term.kind === "constant") return terms.isString(term.id) ? term.id : undefined;
    const symbol = isSymbol(term) ? terms.symbol(term.name) : undefined;
    return symbol === undefined || this.#constants.has(symbol) ? undefined : symbol;
  }

  /** Whether a name stands in a fact, or in a head of another statement than the one around `at`. */
  isProduced(name: TermId, at: Position): boolean {
    const { sources } = this.program;
    const isElsewhere = ({ names }: Source) => {
      const place = names.get(name);
      return place !== undefined && (place <= NOWHERE || sources.origin(place).text !== sources.origin(at).text);
    };
    return [...this.#arguments.values(), ...this.#parts.values()].flat().some(({ sources }) =>
      [...sources].some(isElsewhere)
    );
  }

  #argumentsOf(functor: number, kind = this.#arguments): Domain[] {
    const length = this.program.terms.functorArity(functor);
    return cached(kind, functor, () => Array.from({ length }, () => new Domain()));
  }

  /** An end that is not a plain number may be anything. */
  #between(low: Term, high: Term): Domain {
    const { terms } = this.program;
    const valueOf = (end: Term) =>
      end.kind === "constant" && terms.isInteger(end.id) ? terms.integerValue(end.id) : undefined;
    return new Domain(new Source().addIntegers(valueOf(low) ?? -Infinity, valueOf(high) ?? Infinity));
  }

  #findFunctionTerms(scope: Scope): void {
    const atoms = [...scope.heads, ...scope.literals.flatMap(atomsOf)];
    for (const term of functionTermsIn(termsIn(scope))) {
      if (!atoms.includes(term)) this.#functionTerms.set(term, undefined);
    }
    for (const atom of scope.literals.flatMap(atomsOf)) {
      atom.args.forEach((argument, i) => {
        for (const term of functionTermsIn([argument])) this.#functionTerms.set(term, [atom, i]);
      });
    }
  }

  /** Adds the values that heads and function terms give to their arguments. */
  #addMade(owners: readonly Compound[], scope?: Scope): void {
    for (const owner of owners) owner.args.forEach((part, i) => this.#addToHead(owner, i, part, scope));
  }

  #union(parts: readonly Domain[]): Domain {
    const union = new Domain();
    for (const part of parts) part.flowInto(union);
    return union;
  }

  /** The names in the heads of one argument form one source, as they would if they were written as plain facts. */
  #addToHead(head: Compound, index: number, written: Term, scope?: Scope): void {
    const domain = this.ofArgument(head, index);
    for (const term of alternativesOf(written)) {
      const name = this.nameOf(term);
      if (name === undefined) this.ofTerm(term, scope).flowInto(domain);
      else {
        const source = cached(this.#written, domain, () => new Source(head.name));
        cached(source.names, name, () => term.at);
        source.rowCount++;
        domain.add(source);
      }
    }
  }

  /** A variable gets the values of all the arguments in which it stands, although it has only those that they share. */
  #ofVariable(name: string, scope: Scope): Domain {
    const known = cached(this.#variables, scope, () => new Map<string, Domain>());
    if (known.has(name)) return known.get(name)!;
    const domain = new Domain();
    known.set(name, domain);
    const isIt = (term: Term) => term.kind === "variable" && term.name === name;
    const conditions = conditionsIn(scope);
    const parts = conditions.filter(isPositiveAtom).flatMap(atomsOf).flatMap(withFunctionTerms)
      .flatMap((atom) => atom.args.flatMap((part, i) => isIt(part) ? this.ofArgument(atom, i) : []));
    for (const literal of parts.length > 0 ? [] : conditions) {
      if (literal.kind !== "comparison" || literal.sign !== Sign.Positive) continue;
      const [{ relation, term }] = literal.guards;
      const other = isIt(literal.left) ? term : isIt(term) ? literal.left : undefined;
      // Two variables may be equated with each other and get their values in a way that is not followed.
      if (relation === Relation.Equal && other && other.kind !== "variable") parts.push(this.ofTerm(other, scope));
    }
    const isTotal = parts.length === 0 &&
      (scope.parent ?? scope).aggregates.some(({ name, guards }) =>
        !/min|max/.test(name) && guards.some(({ term }) => isIt(term))
      );
    for (const part of parts.length > 0 ? parts : [isTotal ? this.#integers : this.#unknown]) part.flowInto(domain);
    return domain;
  }

  #addConstants(statements: readonly Statement[], given: Readonly<Record<string, Value>>): void {
    const { terms } = this.program;
    const domainOf = (name: string) => cached(this.#constants, terms.symbol(name), () => new Domain());
    const definitions = statements.filter((statement) => statement.kind === "definition");
    for (const { name } of definitions) domainOf(name);
    for (const [name, value] of Object.entries(given)) {
      const source = new Source();
      this.#addValue(source, storeValue(terms, value), NOWHERE);
      domainOf(name).add(source);
    }
    for (const part of statements) {
      if (part.kind === "part") { for (const name of part.parameters) this.#unknown.flowInto(domainOf(name)); }
    }
    for (const { name, term } of definitions) this.ofTerm(term).flowInto(domainOf(name));
  }

  *#addFacts(): Task<void> {
    const { terms, budget, facts: { atoms } } = this.program;
    const [columns, parts] = [new Map<number, Source[]>(), new Map<number, Source[]>()];
    for (let start = 0, end; start < atoms.length; start = end) {
      const functor = terms.functorOf(atoms.items[start]);
      const last = Math.min(atoms.length, start + FACTS_AT_ONCE);
      for (end = start + 1; end < last && terms.functorOf(atoms.items[end]) === functor;) end++;
      cached(this.factRuns, functor, () => []).push(start, end);
      const sources = cached(
        columns,
        functor,
        () => this.#argumentsOf(functor).map(() => new Source(terms.functorName(functor))),
      );
      for (let i = 0; i < sources.length; i++) this.#addColumn(sources[i], i, start, end);
      if (budget.tick(end - start)) yield;
    }
    // The set grows while it is read, by the function terms within its members.
    for (const [term, at] of this.#storedTerms) {
      const functor = terms.functorOf(term);
      cached(parts, functor, () => terms.arguments(term).map(() => new Source())).forEach((source, i) => {
        source.rowCount++;
        this.#addValue(source, terms.argument(term, i), at);
      });
      if (budget.tick()) yield;
    }
    for (const [kind, all] of [[this.#arguments, columns], [this.#parts, parts]] as const) {
      for (const [functor, sources] of all) {
        sources.forEach((source, i) => {
          const domain = this.#argumentsOf(functor, kind)[i];
          // The facts were stored before the constants were known.
          for (const [name, values] of this.#constants) if (source.names.delete(name)) values.flowInto(domain);
          domain.add(source);
        });
      }
    }
  }

  /** Adds one argument of a run of facts. */
  #addColumn(source: Source, index: number, start: number, end: number): void {
    const { terms, facts: { atoms, positions } } = this.program;
    source.rowCount += end - start;
    for (let fact = start; fact < end; fact++) {
      const value = terms.argument(atoms.items[fact], index);
      if (isSmall(value)) source.addIntegers(terms.integerValue(value));
      else if (!source.names.has(value)) this.#addValue(source, value, positions.items[fact]);
    }
  }

  #addValue(source: Source, value: TermId, at: Position): void {
    const { terms } = this.program;
    if (terms.isInteger(value)) source.addIntegers(terms.integerValue(value));
    else if (terms.arity(value) > 0 || terms.isNegated(value)) {
      source.hasCompounds = true;
      this.#storedTerms.set(value, at);
    } else if (!source.names.has(value)) source.names.set(value, at);
  }
}

function isSymbol(term: Term): term is Compound {
  return term.kind === "compound" && term.args.length === 0 && term.name !== "" && !term.negated;
}
