/**
 * Works out which values each argument can take, without grounding. A value is written in a *source*: a column of facts,
 * or the constants in heads. Rules pass sources on from the arguments of their bodies to those of their heads. So no value is
 * copied, and the result is a superset: what is not in it occurs there in no answer set.
 */
import type { Task } from "../base/budget.ts";
import { cached } from "../base/lists.ts";
import { functorOf } from "../ground/clause.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import type { Compound, Statement, Term } from "../syntax/tree.ts";
import { Sign } from "../term/literal.ts";
import { Relation } from "../term/order.ts";
import { NOWHERE, type Position } from "../term/sources.ts";
import { isSmall, type TermId } from "../term/store.ts";
import { storeValue, type Value } from "../term/value.ts";
import { alternativesOf, atomsOf, conditionsIn, isPositiveAtom, type Scope } from "./syntax.ts";

export class Source {
  hasIntegers = false;
  /** Whether it has function terms or tuples. Their arguments are not followed. */
  hasCompounds = false;
  /** Whether it may have any value at all. */
  isUnknown = false;
  /** Its symbols and strings, each with the first place where it stands. */
  readonly names = new Map<TermId, Position>();
  /** How many rows it has, if it is a column of facts. */
  rowCount = 0;

  /** A column of facts has the name of its predicate. */
  constructor(readonly predicate?: string) {}
}

/** An argument of a predicate, or a term of a rule. */
export class Domain {
  readonly sources = new Set<Source>();
  readonly #targets = new Set<Domain>();

  constructor(source?: Source) {
    if (source) this.sources.add(source);
  }

  add(source: Source): void {
    for (const pending: Domain[] = [this]; pending.length > 0;) {
      const domain = pending.pop()!;
      if (domain.sources.has(source)) continue;
      domain.sources.add(source);
      for (const target of domain.#targets) pending.push(target);
    }
  }

  flowInto(target: Domain): void {
    this.#targets.add(target);
    for (const source of this.sources) target.add(source);
  }

  /** Whether the checks can rely on it. Nothing is said about an argument that has no value at all. */
  get isKnown(): boolean {
    return this.sources.size > 0 && !this.#some(({ isUnknown }) => isUnknown);
  }

  get hasIntegers(): boolean {
    return this.#some(({ hasIntegers }) => hasIntegers);
  }

  get hasNames(): boolean {
    return this.#some(({ names }) => names.size > 0);
  }

  get hasCompounds(): boolean {
    return this.#some(({ hasCompounds }) => hasCompounds);
  }

  get hasOnlyIntegers(): boolean {
    return this.isKnown && !this.hasNames && !this.hasCompounds;
  }

  get hasOnlyNames(): boolean {
    return this.isKnown && !this.hasIntegers && !this.hasCompounds;
  }

  has(name: TermId): boolean {
    return this.#some(({ names }) => names.has(name));
  }

  *names(): Generator<TermId> {
    for (const { names } of this.sources) yield* names.keys();
  }

  #some(test: (source: Source) => boolean): boolean {
    for (const source of this.sources) if (test(source)) return true;
    return false;
  }
}

export class Domains {
  /** The facts of each predicate, as pairs of a start and an end among the program's facts. */
  readonly factRuns = new Map<number, number[]>();
  /** The scopes that derive each predicate. */
  readonly definitions = new Map<number, Scope[]>();
  readonly #arguments = new Map<number, Domain[]>();
  readonly #written = new Map<Domain, Source>();
  readonly #variables = new Map<Scope, Map<string, Domain>>();
  /** The values of `#const`, and the parameters of parts, which may be anything. */
  readonly #constants = new Map<TermId, Domain>();
  readonly #integers = new Domain(Object.assign(new Source(), { hasIntegers: true }));
  readonly #compounds = new Domain(Object.assign(new Source(), { hasCompounds: true }));
  readonly #unknown = new Domain(Object.assign(new Source(), { isUnknown: true }));

  constructor(readonly program: ParsedProgram) {}

  *build(
    statements: readonly Statement[],
    scopes: readonly Scope[],
    given: Readonly<Record<string, Value>>,
  ): Task<void> {
    const { terms, budget } = this.program;
    this.#addConstants(statements, given);
    yield* this.#addFacts();
    yield* budget.each(scopes.length, (i) => {
      for (const head of scopes[i].heads) {
        cached(this.definitions, functorOf(terms, head), () => []).push(scopes[i]);
        head.args.forEach((part, k) => this.#addToHead(head, k, part, scopes[i]));
      }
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
  }

  ofArgument(atom: Compound, index: number): Domain {
    return this.#argumentsOf(functorOf(this.program.terms, atom))[index];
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
        return this.program.terms.isInteger(term.id) ? this.#integers : this.#unknown;
      case "compound":
        return (isSymbol(term) && this.#constants.get(this.program.terms.symbol(term.name))) || this.#compounds;
      case "pool":
        return this.#union(term.args.map((part) => this.ofTerm(part, scope)));
      case "unary":
        // A minus sign also negates a symbol.
        return term.operator === "-" && term.args[0].kind !== "constant" ? this.#unknown : this.#integers;
      default:
        return term.kind === "call" ? this.#unknown : this.#integers;
    }
  }

  /** The value of a term that is a string, or a symbol that no `#const` replaces. */
  nameOf(term: Term): TermId | undefined {
    const { terms } = this.program;
    if (term.kind === "constant") return terms.isString(term.id) ? term.id : undefined;
    const symbol = isSymbol(term) ? terms.symbol(term.name) : undefined;
    return symbol === undefined || this.#constants.has(symbol) ? undefined : symbol;
  }

  /** Whether a name stands in any fact or head. */
  isProduced(name: TermId): boolean {
    return [...this.#arguments.values()].some((domains) => domains.some((domain) => domain.has(name)));
  }

  #argumentsOf(functor: number): Domain[] {
    const length = this.program.terms.functorArity(functor);
    return cached(this.#arguments, functor, () => Array.from({ length }, () => new Domain()));
  }

  #union(parts: readonly Domain[]): Domain {
    const union = new Domain();
    for (const part of parts) part.flowInto(union);
    return union;
  }

  /** The names in the heads of one argument form one source, as they would if they were written as plain facts. */
  #addToHead(head: Compound, index: number, written: Term, scope: Scope): void {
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
    const parts = conditions.filter(isPositiveAtom).flatMap(atomsOf)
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
    const { terms, budget, facts: { atoms, positions } } = this.program;
    const columns = new Map<number, Source[]>();
    let [functor, sources, runs] = [-1, [] as Source[], [] as number[]];
    yield* budget.each(atoms.length, (fact) => {
      const atom = atoms.items[fact];
      if (terms.functorOf(atom) !== functor) {
        const name = terms.functorName(functor = terms.functorOf(atom));
        sources = cached(columns, functor, () => this.#argumentsOf(functor).map(() => new Source(name)));
        (runs = cached(this.factRuns, functor, () => [])).push(fact, fact);
      }
      runs[runs.length - 1]++;
      for (let i = 0; i < sources.length; i++) {
        const source = sources[i];
        const value = terms.argument(atom, i);
        source.rowCount++;
        if (isSmall(value)) source.hasIntegers = true;
        else this.#addValue(source, value, positions.items[fact]);
      }
    });
    for (const [functor, sources] of columns) {
      sources.forEach((source, i) => {
        const domain = this.#argumentsOf(functor)[i];
        // The facts were stored before the constants were known.
        for (const [name, values] of this.#constants) if (source.names.delete(name)) values.flowInto(domain);
        domain.add(source);
      });
    }
  }

  #addValue(source: Source, value: TermId, at: Position): void {
    const { terms } = this.program;
    if (terms.isInteger(value)) source.hasIntegers = true;
    else if (terms.arity(value) > 0 || terms.isNegated(value)) source.hasCompounds = true;
    else if (!source.names.has(value)) source.names.set(value, at);
  }
}

function isSymbol(term: Term): term is Compound {
  return term.kind === "compound" && term.args.length === 0 && term.name !== "" && !term.negated;
}
