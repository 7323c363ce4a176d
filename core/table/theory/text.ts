/** Theory atoms and their terms as a user would write them. */
import { printAbridged, RELATION_SYMBOLS, type TermId, type TermStore } from "../../term/mod.ts";
import { ALWAYS, elementsOf, operatorOf, type Theory, THEORY_NAMES } from "../mod.ts";

const PRECEDENCE: Readonly<Record<string, number>> = { "@": 0, "..": 1, "+": 2, "-": 2, "**": 4 };

/** `print` writes the variables and integers. */
export function printOperation(
  terms: TermStore,
  term: TermId,
  print: (term: TermId) => string = (operand) => printAbridged(terms, operand),
): string {
  const PRODUCT_PRECEDENCE = 3;
  const UNARY_PRECEDENCE = 5;
  const write = (term: TermId, least: number): string => {
    const operator = operatorOf(terms, term);
    if (operator === undefined) return print(term);
    const [left, right] = terms.arguments(term);
    if (operator === "|") return `|${write(left, 0)}|`;
    if (right === undefined) return operator + write(left, UNARY_PRECEDENCE);
    const precedence = PRECEDENCE[operator] ?? PRODUCT_PRECEDENCE;
    const text = `${write(left, precedence + Number(operator === "**"))}${operator}${write(right, precedence + 1)}`;
    return precedence < least ? `(${text})` : text;
  };
  return write(term, 0);
}

export interface TheoryAtomStyle {
  /** Writes the variables and integers. */
  readonly print?: (term: TermId) => string;
  /** Writes the atom that is an element's condition. */
  readonly condition: (atom: number) => string;
  /** Elements beyond this many are replaced by an ellipsis. */
  readonly maxElements?: number;
}

/** One of a theory's atoms, such as `&sum{ 2*x; y : p } <= 7`. */
export function printTheoryAtom(
  terms: TermStore,
  theory: Theory,
  index: number,
  { print, condition, maxElements = Infinity }: TheoryAtomStyle,
): string {
  const { elementTerms, elementAtoms } = theory;
  const all = elementsOf(theory, index);
  const elements = all.slice(0, maxElements).map((element) => {
    const term = printOperation(terms, elementTerms[element], print);
    return elementAtoms[element] === ALWAYS ? term : `${term} : ${condition(elementAtoms[element])}`;
  });
  if (all.length > maxElements) elements.push("…");
  return printWithElements(terms, theory, index, elements, print);
}

/** One of a theory's atoms, given the texts of its elements. */
export function printWithElements(
  terms: TermStore,
  { kinds, relations, rightSides }: Theory,
  index: number,
  elements: readonly string[],
  print: TheoryAtomStyle["print"],
): string {
  const atom = `&${THEORY_NAMES[kinds[index]]}{ ${elements.join("; ")}${elements.length > 0 ? " " : ""}}`;
  if (relations[index] === 0) return atom;
  return `${atom} ${RELATION_SYMBOLS[relations[index]]} ${printOperation(terms, rightSides[index], print)}`;
}
