/** Prints statements so that parsing the text gives the same tree, for the fuzzer's round trips. */
import { printSyntaxTerm, TIGHTEST } from "../../core/syntax/print.ts";
import {
  type Aggregate,
  type BodyItem,
  type Directive,
  type Element,
  type Guard,
  isDisjunction,
  mapArguments,
  PRECEDENCE,
  type Statement,
  type Term,
  type TheoryAtom,
} from "../../core/syntax/tree.ts";
import { SIGN_PREFIXES } from "../../core/term/literal.ts";
import { mirrorRelation, RELATION_SYMBOLS } from "../../core/term/order.ts";
import { printSignature, quote } from "../../core/term/print.ts";
import type { TermStore } from "../../core/term/store.ts";

export function printStatement(terms: TermStore, statement: Statement): string {
  return new Printer(terms).statement(statement);
}

/** In a theory atom, the parser has made each operation a compound that is named for its operator. */
function unquoteOperations(quoted: Term): Term {
  const term = mapArguments(quoted, unquoteOperations);
  if (term.kind !== "compound" || !/^[^\w']/.test(term.name)) return term;
  return {
    kind: term.args.length === 1 ? "unary" : "binary",
    at: term.at,
    operator: term.name,
    args: term.args,
  } as Term;
}

class Printer {
  constructor(readonly store: TermStore) {}

  statement(statement: Statement): string {
    switch (statement.kind) {
      case "rule": {
        const { head, body } = statement;
        const left = isDisjunction(head) ? this.#items(head, "; ") : this.#item(head);
        return body.length === 0 && left !== "" ? `${left}.` : `${left} :- ${this.#items(body, "; ")}.`.trimStart();
      }
      case "directive":
        return this.#directive(statement);
      case "declaration":
        if (statement.functor === undefined) return "#show.";
        return `#${statement.name} ${printSignature(this.store, statement.functor)}.`;
      case "definition":
        return `#const ${statement.name} = ${this.#term(statement.term)}.${statement.overrides ? " [override]" : ""}`;
      case "incmode":
        return "#include <incmode>.";
      case "part":
        return [
          `#program ${statement.name}(${statement.parameters}).`,
          ...statement.statements.map((inner) => this.statement(inner)),
          "#program base.",
        ].join("\n");
      case "include":
        return `#include ${quote(statement.path)}.`;
      case "query":
        return `${this.#atom(statement.atom)}?`;
    }
  }

  #directive({ name, terms, body }: Directive): string {
    const [first, second, ...rest] = terms.map((term) => this.#term(term));
    const items = this.#items(body, "; ");
    const tail = items === "" ? "." : ` : ${items}.`;
    if (name === "cost") return `:~ ${items}. [${[`${first}@${second}`, ...rest].join(",")}]`;
    if (name === "edge") return `#edge (${first},${second})${tail}`;
    // Without parentheses, a division would read as a signature.
    if (name === "show") return `#show ${printSyntaxTerm(this.store, terms[0], TIGHTEST)}${tail}`;
    const options = name === "project" ? "" : name === "external" ? ` [${second}]` : ` [${second}@${rest.join(",")}]`;
    return `#${name} ${this.#atom(terms[0])}${tail}${options}`;
  }

  #term(term: Term): string {
    // At the top of a head, a bare `?` could end a query.
    return printSyntaxTerm(this.store, term, PRECEDENCE.get("?")! + 1);
  }

  #terms(terms: readonly Term[]): string {
    return terms.map((term) => this.#term(term)).join(",");
  }

  /** A pool of atoms has one sign, written before it. */
  #atom(atom: Term): string {
    const negated = (term: Term): boolean =>
      term.kind === "pool" ? negated(term.args[0]) : "negated" in term && term.negated;
    const unsigned = (term: Term): Term =>
      term.kind === "pool" ? { ...term, args: term.args.map(unsigned) } : { ...term, negated: false } as Term;
    return (negated(atom) ? "-" : "") + this.#term(unsigned(atom));
  }

  #guards(guards: readonly Guard[]): string {
    return guards.map(({ relation, term }) => ` ${RELATION_SYMBOLS[relation]} ${this.#term(term)}`).join("");
  }

  #items(items: readonly BodyItem[], separator: string): string {
    return items.map((item) => this.#item(item)).join(separator);
  }

  #item(item: BodyItem): string {
    if (item.kind === "conditional") {
      return `${this.#item(item.literal)} : ${this.#items(item.condition, ", ")}`;
    }
    const prefix = SIGN_PREFIXES[item.sign];
    if (item.kind === "atom") return prefix + (item.theory ? this.#theoryAtom(item.theory) : this.#atom(item.atom));
    if (item.kind === "truth") return `${prefix}#${item.value}`;
    if (item.kind === "comparison") return prefix + this.#term(item.left) + this.#guards(item.guards);
    if (item.guards.length < 2) return prefix + this.#aggregate(item) + this.#guards(item.guards);
    const [{ relation, term }, ...rest] = item.guards;
    const left = `${this.#term(term)} ${RELATION_SYMBOLS[mirrorRelation(relation)]} `;
    return prefix + left + this.#aggregate(item) + this.#guards(rest);
  }

  #theoryAtom({ name, elements, guard }: TheoryAtom): string {
    const term = (it: Term): string =>
      it.kind === "compound" && it.name === "@" ? it.args.map(term).join(" @ ") : this.#term(unquoteOperations(it));
    const element = ({ terms, condition }: Element) =>
      terms.map(term).join(",") + (condition.length > 0 ? ` : ${this.#items(condition, ", ")}` : "");
    const comparison = guard ? ` ${RELATION_SYMBOLS[guard.relation]} ${term(guard.term)}` : "";
    return `&${name}{ ${elements.map(element).join("; ")} }${comparison}`;
  }

  #aggregate({ name, elements, notation }: Aggregate): string {
    if (notation === "paper") {
      return `${name}({${this.#terms(elements[0].terms)} | ${this.#items(elements[0].condition, ", ")}})`;
    }
    if (notation === "smodels") {
      const weighted = ({ literal, terms, condition }: Element) =>
        [`${this.#item(literal!)} = ${this.#terms(terms)}`, ...condition.map((item) => this.#item(item))]
          .join(" : ");
      return `[${elements.map(weighted).join(", ")}]`;
    }
    const element = ({ terms, literal, condition }: Element) => {
      const parts = name === "set" ? [] : [this.#terms(terms)];
      if (literal) parts.push(this.#item(literal));
      if (condition.length > 0 || (!literal && terms.length === 0)) parts.push(this.#items(condition, ", "));
      return parts.join(" : ");
    };
    return `${name === "set" ? "" : "#" + name}{ ${elements.map(element).join("; ")} }`;
  }
}
