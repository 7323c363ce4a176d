/** Ground terms as JavaScript values, and their conversion to and from the terms of a `TermStore`. */
import { cached } from "../base/mod.ts";
import { printTerm, TermPrinter } from "./print.ts";
import { INFIMUM, isSmall, NO_TERM, STRING_ARITY, SUPREMUM, type TermId, TermStore } from "./store.ts";

/** A ground term: an integer, `-Infinity` or `Infinity` for `#inf` and `#sup`, a string, or a {@link Term}. */
export type Value = number | string | Term;

export function isName(text: string): boolean {
  return typeof text === "string" && /^[_']*[a-z][\w']*$/.test(text) && text !== "not";
}

/**
 * An atom, symbol, function term or tuple. It prints as ASP and becomes that text in JSON.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { Term } from "aspa";
 *
 * equal(String(new Term("owns", ["Ann", new Term("car"), 2])), 'owns("Ann",car,2)');
 * ```
 */
export class Term {
  /** The name; empty for a tuple. */
  readonly name: string;
  /** The arguments; none for a symbol. */
  readonly arguments: readonly Value[];
  /** Whether it has a classical minus sign. */
  readonly negated: boolean;
  /** Present only in an answer set that shows a bare number or string, as `#show 42.` does. */
  declare readonly value?: number | string;

  /** Throws a `TypeError` if the name is not an ASP name, so that data cannot turn into syntax. */
  constructor(name: string, args: readonly Value[] = [], negated = false) {
    if (name !== "" && !isName(name)) {
      throw new TypeError(`${JSON.stringify(name)} is not an ASP name; pass text as a string argument`);
    }
    this.name = name;
    this.arguments = args;
    this.negated = negated;
  }

  /** The term as ASP text. */
  toString(): string {
    if (isNumeric(this)) return `${this.negated ? "-" : ""}${this.name}(${this.arguments})`;
    return printTerm(scratchStore(), storeValue(scratch, this));
  }

  /** The same text as `toString`. */
  toJSON(): string {
    return this.toString();
  }
}

/**
 * The symbol of a name, which a program writes without quotes. The string of the same spelling is another value.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert";
 * import { solve, symbol } from "aspa";
 *
 * const { answerSets } = await solve("dark :- now(night). #show dark/0.", { facts: { now: [symbol("night")] } });
 * equal(String(answerSets), "dark");
 * ```
 */
export function symbol(name: string): Term {
  if (name === "") throw new TypeError("a symbol needs a name");
  return new Term(name);
}

/** The length of `String(term)`, found without writing a long text. */
export function textLength(term: Term): number {
  return isNumeric(term) ? String(term).length : new TermPrinter(scratchStore()).length(storeValue(scratch, term));
}

/**
 * Whether all arguments are integers, as in `p(1,2)`. Most atoms are like that, and can be handled without a tree
 * traversal.
 */
function isNumeric({ name, arguments: args }: Term): boolean {
  return name !== "" && args.length > 0 && args.every(Number.isSafeInteger);
}

/**
 * A `Term` that is not numeric is printed by storing it here and using the store's printer. The store is replaced when
 * it grows large.
 */
let scratch: TermStore;

function scratchStore(): TermStore {
  if (scratch === undefined || scratch.size > 4096) scratch = new TermStore();
  return scratch;
}

/** Folds a tree from its leaves up, without recursion. */
function foldTree<Node, Result>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  combine: (node: Node, results: Result[]) => Result,
): Result {
  const frames = [{ node: root, children: childrenOf(root), results: [] as Result[] }];
  for (;;) {
    const { node, children, results } = frames[frames.length - 1];
    if (results.length < children.length) {
      const child = children[results.length];
      frames.push({ node: child, children: childrenOf(child), results: [] });
      continue;
    }
    const result = combine(node, results);
    frames.pop();
    if (frames.length === 0) return result;
    frames[frames.length - 1].results.push(result);
  }
}

export function storeValue(terms: TermStore, root: Value): TermId {
  if (root instanceof Term && isNumeric(root)) {
    return terms.compound(root.name, root.arguments.map((value) => terms.integer(value as number)), root.negated);
  }
  if (!(root instanceof Term)) return storeScalar(terms, root);
  // A value may share subterms exponentially often, so each is stored once.
  const stored = new Map<Term, TermId>();
  return foldTree<Value, TermId>(
    root,
    (value) => value instanceof Term && !stored.has(value) ? value.arguments : [],
    (value, args) => {
      if (!(value instanceof Term)) return storeScalar(terms, value);
      if (value.value !== undefined) return storeScalar(terms, value.value);
      return cached(stored, value, () => terms.compound(value.name, args, value.negated));
    },
  );
}

function storeScalar(terms: TermStore, value: number | string): TermId {
  if (typeof value === "string") return terms.string(value);
  if (Number.isSafeInteger(value)) return terms.integer(value);
  if (value === Infinity || value === -Infinity) return value > 0 ? SUPREMUM : INFIMUM;
  throw new TypeError(`${String(value)} is not an ASP value: use an integer, a string or a Term`);
}

/**
 * Converts a stored term to a value. A term may repeat a subterm exponentially often, so each subterm is built only
 * once. Pass the same `built` to several calls to share subterms between them.
 */
export function loadValue(terms: TermStore, root: TermId, built?: Map<TermId, Term>): Value {
  if (isSmall(root)) return terms.integerValue(root);
  const flat = terms.isCompound(root) && terms.arguments(root);
  if (flat && flat.every(isSmall)) {
    return new Term(terms.name(root), flat.map((small) => small >> 1), terms.isNegated(root));
  }
  built ??= new Map();
  const childrenOf = (term: TermId) => terms.isCompound(term) && !built.has(term) ? terms.arguments(term) : [];
  return foldTree<TermId, Value>(root, childrenOf, (term, args) => {
    if (terms.isInteger(term)) return terms.integerValue(term);
    if (terms.isString(term)) return terms.name(term);
    if (!terms.isCompound(term)) return term === SUPREMUM ? Infinity : -Infinity;
    const value = built.get(term) ?? new Term(terms.name(term), args, terms.isNegated(term));
    if (term !== root) built.set(term, value);
    return value;
  });
}

/** As `loadValue`, but a bare number or string is wrapped, so that every shown item prints as ASP. */
export function loadTerm(terms: TermStore, term: TermId, built?: Map<TermId, Term>): Term {
  const value = loadValue(terms, term, built);
  return value instanceof Term ? value : Object.assign(new Term(""), { value });
}

/** The term of a value if the store has it, and else `NO_TERM`. The store stays as it is. */
export function findValue(terms: TermStore, value: Value): TermId {
  const from = scratchStore();
  const found = new Map<TermId, TermId>();
  const childrenOf = (term: TermId) => isSmall(term) || found.has(term) ? [] : from.arguments(term);
  return foldTree<TermId, TermId>(storeValue(from, value), childrenOf, (term, args) => {
    if (isSmall(term)) return term;
    return cached(found, term, () => {
      const functor = terms.findFunctor(from.name(term), from.isString(term) ? STRING_ARITY : args.length);
      return functor < 0
        ? NO_TERM
        : terms.find(functor | Number(from.isNegated(term)), new Int32Array(args), args.length);
    });
  });
}
