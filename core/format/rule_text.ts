/** A table's atoms, aggregates and rules as ASP text. */
import { cached, row } from "../base/mod.ts";
import {
  conditionsOf,
  endsOf,
  FUNCTION_NAMES,
  guardsOf,
  isEdge,
  isInternal,
  literalsOfSet,
  nodeOf,
  PROJECTION_PREFIX,
  setOf,
  signOf,
  type Table,
  tuplesOf,
  unprojected,
} from "../table/mod.ts";
import * as SetFunction from "../table/set_function.ts";
import {
  mirrorRelation,
  type Origin,
  type Position,
  printRow,
  printTerm,
  quote,
  RELATION_SYMBOLS,
  SIGN_PREFIXES,
  type TermId,
  TermPrinter,
  type TermStore,
} from "../term/mod.ts";

/** A ground rule, and the statement that it comes from. */
export interface RuleInstance {
  /** The ground rule. Long aggregates are abridged. */
  readonly text: string;
  /** The statement as it was written, and where. */
  readonly origin: Origin;
}

/** Abridged text shows at most this many elements of an aggregate. */
export const ABRIDGED_ELEMENTS = 6;

/** A name that no name of the program starts with. */
export function unusedPrefix(terms: TermStore): string {
  let prefix = "_aux";
  for (let functor = 0; functor < 2 * terms.functorCount; functor += 2) {
    while (terms.functorName(functor).startsWith(prefix)) prefix = "_" + prefix;
  }
  return prefix;
}

export function isProjection(terms: TermStore, atom: TermId): boolean {
  return terms.name(atom).startsWith(PROJECTION_PREFIX);
}

export class RuleText {
  readonly table: Table;
  readonly #sets = new Map<number, string>();
  readonly #origins = new Map<Position, Origin>();
  #prefix: string | undefined;

  readonly #maxElements: number;
  readonly #print: (term: TermId) => string;

  /** Text that is `abridged` is for people, and cannot be read back. */
  constructor(table: Table, length: "abridged" | "complete", printer = new TermPrinter(table.terms)) {
    this.table = table;
    this.#print = (term) => (length === "abridged" && printRow(table.terms, term)) || printer.print(term);
    this.#maxElements = length === "abridged" ? ABRIDGED_ELEMENTS : Infinity;
  }

  /**
   * The text of an atom. An internal atom for a literal with anonymous variables is printed as written, such as
   * `p(1,_)`, and one for `#show` as the term that it shows. Other internal atoms get a name that the program does not
   * use.
   */
  term(atom: TermId): string {
    const { terms } = this.table;
    const text = this.#print(atom);
    if (!isInternal(terms, atom)) return text;
    if (terms.name(atom) === "#show") return this.#print(terms.argument(atom, 0));
    if (isProjection(terms, atom)) return unprojected(text);
    return text.replace(/#(\w+)#?/, `${this.#prefix ??= unusedPrefix(terms)}_$1`);
  }

  node(node: number): string {
    const { table } = this;
    if (node < table.atoms.length) return this.term(table.atoms[node]);
    const set = setOf(table, node);
    const elements = cached(this.#sets, set, () => this.#elements(set));
    if (table.setFunctions[set] === SetFunction.All) return elements || "#true";
    const guards = guardsOf(table, node).map((guard) => ({
      relation: table.guardRelations[guard],
      bound: this.#print(table.guardTerms[guard]),
    }));
    const right = guards.pop();
    return guards.map(({ relation, bound }) => `${bound} ${RELATION_SYMBOLS[mirrorRelation(relation)]} `)
      .join("") +
      `#${FUNCTION_NAMES[table.setFunctions[set]]}{ ${elements} }` +
      (right ? ` ${RELATION_SYMBOLS[right.relation]} ${right.bound}` : "");
  }

  literal(literal: number): string {
    return SIGN_PREFIXES[signOf(literal)] + this.node(nodeOf(literal));
  }

  /** The text of a body. A semicolon follows a conditional literal, since a comma would continue its condition. */
  conjunction(literals: ArrayLike<number>): string {
    const { table } = this;
    let text = "";
    for (let i = 0; i < literals.length; i++) {
      const node = nodeOf(literals[i]);
      const isConditional = node >= table.atoms.length &&
        table.setFunctions[setOf(table, node)] === SetFunction.All;
      text += this.literal(literals[i]);
      if (i + 1 < literals.length) text += isConditional ? "; " : ", ";
    }
    return text;
  }

  rule(rule: number, body: ArrayLike<number> = row(this.table.bodies, rule)): string {
    const { table, table: { heads, isChoice } } = this;
    const [first] = row(heads, rule);
    if (first !== undefined && isEdge(table, first)) return edgeText(table, first, this.conjunction(body), this.#print);
    const atoms = Array.from(row(heads, rule), (atom) => this.node(atom)).join(" | ");
    return joinRule(isChoice[rule] ? `{ ${atoms} }` : atoms, this.conjunction(body));
  }

  /** Whether a node is an internal atom that has no counterpart in the user's text, or an aggregate over one. */
  isMadeUp(node: number): boolean {
    const { terms, atoms } = this.table;
    if (node < atoms.length) return isInternal(terms, atoms[node]) && !isProjection(terms, atoms[node]);
    return literalsOfSet(this.table, setOf(this.table, node)).some((literal) => this.isMadeUp(nodeOf(literal)));
  }

  instance(rule: number): RuleInstance {
    const { locator, rulePositions, heads, bodies } = this.table;
    const at = rulePositions[rule];
    const origin = cached(this.#origins, at, () => locator.origin(at));
    const hasMadeUpAtom = row(heads, rule).some((atom) => this.isMadeUp(atom) && !isEdge(this.table, atom)) ||
      row(bodies, rule).some((literal) => this.isMadeUp(nodeOf(literal)));
    return { text: hasMadeUpAtom ? origin.text : this.rule(rule), origin };
  }

  #elements(set: number): string {
    const { table } = this;
    const tuples = tuplesOf(table, set);
    const isConditional = table.setFunctions[set] === SetFunction.All;
    const elements: string[] = [];
    for (let i = 0; i < tuples.length && elements.length <= this.#maxElements; i += isConditional ? 2 : 1) {
      const subject = isConditional ? this.#conclusion(tuples[i + 1]) : this.#tuple(table.tupleTerms[tuples[i]]);
      for (const condition of conditionsOf(table, tuples[i])) {
        const isBare = condition.length === 0 && subject !== "" && !isConditional;
        elements.push(isBare ? subject : `${subject} : ${this.conjunction(condition) || "#true"}`);
      }
    }
    return (elements.length > this.#maxElements ? [...elements.slice(0, this.#maxElements), "…"] : elements)
      .join("; ");
  }

  #tuple(tuple: TermId): string {
    const { terms } = this.table;
    const print = (term: TermId) =>
      terms.isCompound(term) && isInternal(terms, term) ? quote(this.term(term)) : this.#print(term);
    return terms.arguments(tuple).map(print).join(",");
  }

  /**
   * The text before the colon of a conditional literal. If there are several alternatives, they are instances of one
   * literal, so they can be printed as a pool.
   */
  #conclusion(tuple: number): string {
    const conditions = conditionsOf(this.table, tuple);
    if (conditions.length === 0) return "#false";
    if (conditions.some(({ length }) => length === 0)) return "#true";
    const texts = [...new Set(conditions.map(([literal]) => this.literal(literal)))];
    if (texts.length === 1) return texts[0];
    const [name] = texts[0].split("(");
    return `${name}(${texts.map((text) => text.slice(name.length + 1, -1)).join(";")})`;
  }
}

export function edgeText(
  table: Table,
  atom: number,
  body: string,
  print = (term: TermId) => printTerm(table.terms, term),
): string {
  return `#edge (${endsOf(table, atom).map((term) => print(term))})${body && ` : ${body}`}.`;
}

export function joinRule(head: string, body: string): string {
  return body === "" ? `${head || ":- "}.` : `${head} :- ${body}.`.trimStart();
}
