/** One view of the many shapes of statements, for the checks: scopes, each with its literals and its terms. */
import {
  type Aggregate,
  argumentsOf,
  type BodyItem,
  type Compound,
  type Directive,
  type Element,
  isDisjunction,
  type Literal,
  type Rule,
  type Statement,
  type Term,
  termsOf,
  type Variable,
  variablesOf,
} from "../syntax/tree.ts";
import * as Sign from "../term/sign.ts";

/** A statement, or a part of one that has variables of its own: an element, or a literal with a condition. */
export interface Scope {
  readonly statement: Rule | Directive;
  readonly parent?: Scope;
  readonly children: Scope[];
  /** The atoms that it derives or chooses. */
  readonly heads: readonly Compound[];
  /** The literals that it tests. Only those among `conditions` give its variables their values. */
  readonly literals: readonly Literal[];
  readonly conditions: readonly Literal[];
  /** Its other terms: a tuple, the terms of a directive, and the bounds of its aggregates. */
  readonly terms: readonly Term[];
  readonly aggregates: readonly Aggregate[];
  /** For an element: its aggregate, and its tuple. */
  readonly aggregate?: Aggregate;
  readonly tuple?: readonly Term[];
}

/** The statements of all parts. */
export function allStatements(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) =>
    statement.kind === "part" ? [statement, ...statement.statements] : statement
  );
}

/** The alternatives of a pool, or else the term itself. */
export function alternativesOf(term: Term): readonly Term[] {
  return term.kind === "pool" ? term.args.flatMap(alternativesOf) : [term];
}

export function atomsOf(literal: Literal): Compound[] {
  if (literal.kind !== "atom" || literal.theory) return [];
  return alternativesOf(literal.atom).filter((atom) => atom.kind === "compound");
}

export function isPositiveAtom(literal: BodyItem): literal is Literal & { kind: "atom" } {
  return literal.kind === "atom" && literal.sign === Sign.Positive && !literal.theory;
}

function isLiteral(item: BodyItem): item is Literal {
  return item.kind !== "aggregate" && item.kind !== "conditional";
}

/** The scope of a statement, followed by those within it. */
export function scopesOf(statement: Rule | Directive): Scope[] {
  const written = statement.kind === "rule" ? statement.head : [];
  const head: readonly BodyItem[] = isDisjunction(written) ? written : [written];
  const items = [...head, ...statement.body];
  const aggregates = items.filter((item) => item.kind === "aggregate");
  const theories = items.flatMap((item) => item.kind === "atom" ? item.theory ?? [] : []);
  const conditions = statement.body.filter(isLiteral);
  const isExternal = statement.kind === "directive" && statement.name === "external";
  const externals = isExternal ? alternativesOf(statement.terms[0]).filter((atom) => atom.kind === "compound") : [];
  const root: Scope = {
    statement,
    children: [],
    heads: [...head.filter(isPositiveAtom).flatMap(atomsOf), ...externals],
    literals: [...head.filter(isLiteral).filter((literal) => !isPositiveAtom(literal)), ...conditions],
    conditions,
    terms: [
      ...statement.kind === "directive" ? statement.terms.slice(Number(isExternal)) : [],
      ...[...aggregates.flatMap(({ guards }) => guards), ...theories.flatMap(({ guard }) => guard ?? [])]
        .map(({ term }) => term),
    ],
    aggregates,
  };
  const addChild = ({ terms, literal, condition }: Element, isInHead: boolean, aggregate?: Aggregate): void => {
    const derives = isInHead && literal !== undefined && isPositiveAtom(literal);
    const literals = literal && !derives ? [literal, ...condition] : condition;
    root.children.push({
      statement,
      parent: root,
      children: [],
      heads: derives ? atomsOf(literal) : [],
      literals,
      conditions: aggregate ? literals : condition,
      terms,
      aggregates: [],
      ...aggregate && { aggregate, tuple: terms },
    });
  };
  items.forEach((item, i) => {
    if (item.kind === "conditional") addChild({ ...item, terms: [] }, i < head.length);
    if (item.kind === "aggregate") { for (const element of item.elements) addChild(element, i < head.length, item); }
  });
  for (const { elements } of theories) for (const element of elements) addChild(element, false);
  return [root, ...root.children];
}

/** The terms that are written in a scope itself, with atoms counting as terms. */
export function termsIn({ heads, literals, terms }: Scope): Term[] {
  return [...heads, ...literals.flatMap(termsOf), ...terms];
}

/** Each occurrence of a variable that has a name. */
export function namedVariables(terms: readonly Term[]): Variable[] {
  const found: Variable[] = [];
  for (const term of terms) variablesOf(term, found);
  return found.filter(({ name }) => name !== "_");
}

export function namesOf(terms: readonly Term[]): Set<string> {
  return new Set(namedVariables(terms).map(({ name }) => name));
}

export function visitTerms(terms: readonly Term[], visit: (term: Term) => void): void {
  for (const term of terms) {
    visit(term);
    visitTerms(argumentsOf(term), visit);
  }
}

function isFunctionTerm(term: Term): term is Compound {
  return term.kind === "compound" && term.args.length > 0 && term.name !== "";
}

/** All that stand anywhere in some terms, including those terms themselves. */
export function functionTermsIn(terms: readonly Term[]): Compound[] {
  const found: Compound[] = [];
  visitTerms(terms, (term) => isFunctionTerm(term) && found.push(term));
  return found;
}

/** An atom, and the function terms in it. Their arguments are checked alike. */
export function withFunctionTerms(atom: Compound): Compound[] {
  return [atom, ...functionTermsIn(atom.args)];
}

/** The conditions that hold within a scope, its own and those of its statement. */
export function conditionsIn(scope: Scope): readonly Literal[] {
  return scope.parent ? [...scope.conditions, ...scope.parent.conditions] : scope.conditions;
}
