/** The theory atoms that aspa knows, which are those of clingcon and clingo-dl, and where each may stand. */
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";
import { nearest, type Position } from "../term/mod.ts";
import { SyntaxFault } from "./lexer.ts";
import {
  type AtomLiteral,
  compound,
  type Directive,
  isDisjunction,
  isTheoryAtom,
  mapArguments,
  type Rule,
  type Term,
  THEORY_DIRECTIVES,
  type TheoryAtom,
} from "./tree.ts";

/** Those that compare a sum with a term. They alone may stand in a body. */
const COMPARISONS = ["sum", "diff", "nsum"];
const NAMES = [...COMPARISONS, "dom", "distinct", "disjoint", ...THEORY_DIRECTIVES];

/** The file that programs for clingcon 3 include for its `#theory`. */
export const THEORY_HEADER = /(^|\/)csp(\.lp)?$/;
export const NO_HEADER_NEEDED = "clingcon's theory atoms are built in, so delete this line";

export function misplacedTheoryAtom(at: Position): SyntaxFault {
  const hint = "derive an atom from it in a rule of its own, and use that atom here";
  return new SyntaxFault(at, "a theory atom must be a whole head, or a literal of a body", hint);
}

export function misplacedComparison(at: Position): SyntaxFault {
  const hint = "write &sum{ … } >= 1, and a second theory atom for a second bound";
  return new SyntaxFault(at, "a theory atom takes one comparison, on its right", hint);
}

export function requireTheoryName(at: Position, name: string): void {
  if (NAMES.includes(name)) return;
  const near = nearest(name, NAMES);
  const hint = near ? `did you mean &${near}?` : `the theory atoms are &${NAMES.join(" &")}`;
  throw new SyntaxFault(at, `unknown theory atom &${name}`, hint);
}

export function theoryLiteral(at: Position, sign: Sign.Type, side: "head" | "body", theory: TheoryAtom): AtomLiteral {
  const { name, guard } = theory;
  const refuse = (message: string, hint?: string) => new SyntaxFault(at, `&${name} ${message}`, hint);
  if (COMPARISONS.includes(name)) {
    if (guard === undefined) throw refuse("needs a comparison after its braces", `write &${name}{ … } <= 10`);
  } else if (side === "body") throw refuse("cannot stand in a body", "only &sum, &diff and &nsum can");
  else if (name === "dom" && guard?.relation !== Relation.Equal) {
    throw refuse('needs "=" and a variable after its braces', "write &dom{ 1..9 } = x");
  } else if (name !== "dom" && guard !== undefined) throw refuse("takes no comparison");
  if (side === "head" && sign !== Sign.Positive) {
    throw refuse("in a head cannot be negated", "make the rule a constraint");
  }
  return { kind: "atom", at, sign, atom: compound(at, `&${name}`), theory };
}

export function hasTheoryAtom(statement: Rule | Directive): boolean {
  return statement.body.some(isTheoryAtom) ||
    (statement.kind === "rule" && isDisjunction(statement.head) && statement.head.some(isTheoryAtom));
}

/**
 * Turns each operation into a compound named for its operator. The arguments of an `@` function are still evaluated.
 */
export function quoteOperations(term: Term): Term {
  if (term.kind === "call") return term;
  if (term.kind !== "unary" && term.kind !== "binary") return mapArguments(term, quoteOperations);
  return compound(term.at, term.operator, term.args.map(quoteOperations));
}
