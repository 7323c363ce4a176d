/** Prints the terms of a syntax tree so that parsing the text gives the same tree, except that long values are cut. */
import { closer, printAbridged, type TermStore } from "../term/mod.ts";
import { PRECEDENCE, type Term } from "./tree.ts";

export const TIGHTEST = 8;

/** Prints a term, in parentheses if its operator binds more loosely than `minimum`. */
export function printSyntaxTerm(terms: TermStore, term: Term, minimum = 0): string {
  const print = (part: Term, tightness = 0) => printSyntaxTerm(terms, part, tightness);
  switch (term.kind) {
    case "constant":
      return printAbridged(terms, term.id);
    case "variable":
      return term.name;
    case "pool":
      return `(${term.args.map((part) => print(part)).join(";")})`;
    case "unary":
      return term.operator === "|" ? `|${print(term.args[0])}|` : term.operator + print(term.args[0], TIGHTEST);
    case "binary": {
      const precedence = PRECEDENCE.get(term.operator)!;
      const rightward = Number(term.operator === "**");
      const text = print(term.args[0], precedence + rightward) + term.operator +
        print(term.args[1], precedence + 1 - rightward);
      return precedence < minimum ? `(${text})` : text;
    }
    default: {
      const name = term.kind === "call" ? `@${term.name}` : (term.negated ? "-" : "") + term.name;
      if (term.args.length === 0 && term.name !== "") return name;
      return `${name}(${term.args.map((part) => print(part)).join(",")}${closer(term.name, term.args.length)}`;
    }
  }
}
