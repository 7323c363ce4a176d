/** Decides which tokens have a space between them. Terms are written tightly, and all else is spaced. */
import { PRECEDENCE } from "../../syntax/tree.ts";
import type { Token, WrittenStatement } from "../reading/statements.ts";
import type { ProgramText } from "../reading/text.ts";
import type { Group } from "./groups.ts";

const OPERAND_ENDS = new Set(["name", "variable", "number", "string", "directive", ")"]);
const NO_SPACE_BEFORE = new Set([",", ";", ".", ")", "]", "?"]);
const NO_SPACE_AFTER = new Set(["(", "[", "&"]);
/** What follows these may be empty, as in `a :- .` */
const NECKS = new Set([":-", ":~", ":"]);
/** The groups in which commas separate terms. */
const TUPLES = new Set<Group["kind"]>(["parentheses", "elements", "annotation"]);

export class Spacing {
  readonly #tokens: readonly Token[];
  /** For each token, whether it is the last of an operand. An operator that follows such a token is binary. */
  readonly #endsOperand: boolean[] = [];
  /** Whether all after the directive is one word, as in `#show -p/1.` and `#include <incmode>.` */
  readonly #isOneWord: boolean;

  constructor(readonly text: ProgramText, { tokens, nodes }: WrittenStatement, readonly groups: readonly Group[]) {
    this.#tokens = tokens;
    this.#isOneWord = nodes[0]?.kind === "declaration" || nodes[0]?.kind === "incmode";
    tokens.forEach(({ type }, i) => {
      this.#endsOperand.push(OPERAND_ENDS.has(type) || (type === "|" && this.#followsOperand(i)));
    });
  }

  isBinaryOperator(index: number): boolean {
    return this.#followsOperand(index) && PRECEDENCE.has(this.#tokens[index].type);
  }

  hasSpaceBefore(index: number): boolean {
    if (index === 0 || (index > 1 && this.#isOneWord)) return false;
    const [before, token] = [this.#tokens[index - 1], this.#tokens[index]];
    if (token.place === "inside") {
      return (before.type === ";" && token.type !== ")") || this.#isSpacedOperator(index - 1) ||
        this.#isSpacedOperator(index);
    }
    if (before.type === "@" || (token.type === "@" && token.place === "outside")) {
      const at = before.type === "@" ? index - 1 : index;
      return this.#isSign(at + 1) && this.#isInTheoryAtom(at);
    }
    const group = this.groups[index];
    if (NO_SPACE_BEFORE.has(token.type)) return NECKS.has(before.type);
    if (NO_SPACE_AFTER.has(before.type)) return false;
    if (before.type === ",") return group.kind === "set" ? this.#followsBar(index) : !TUPLES.has(group.kind);
    if (group.kind === "columns" && (token.type === ":" || before.type === ".")) return false;
    if (before.type === "{" || token.type === "}") {
      return group.kind === "elements" && !(before.type === "{" && token.type === "}");
    }
    if (token.place !== "outside" || before.place !== "outside") return true;
    // What is left are the brackets after a word, as in `#sum{`, `&dom{` and `#program step(`.
    if (token.type === "{") return before.type !== "directive" && before.type !== "name";
    return token.type !== "(" || before.type === "directive";
  }

  #followsOperand(index: number): boolean {
    return this.#tokens[index].place === "inside" && this.#endsOperand[index - 1];
  }

  #isSign(index: number): boolean {
    return this.#tokens[index].type === "-" || this.#tokens[index].type === "~";
  }

  /**
   * In a theory atom, clingo reads operators that touch as one, so `1 .. -1` needs its spaces there. Sums and
   * differences of integer variables are spaced by custom.
   */
  #isSpacedOperator(index: number): boolean {
    if (!this.isBinaryOperator(index)) return false;
    const { type } = this.#tokens[index];
    if (this.#isSign(index + 1)) return type !== ".." || this.#isInTheoryAtom(index);
    const theory = this.#theoryOf(this.groups[index]);
    return (type === "+" || type === "-") && (theory === "diff" || theory === "sum" || theory === "nsum");
  }

  /** The name of the theory atom whose braces a group is. */
  #theoryOf({ kind, from }: Group): string | undefined {
    const name = kind === "elements" ? this.#tokens[from - 1] : undefined;
    return name?.type === "name" && name.place === "outside" ? this.text.read(name) : undefined;
  }

  /** Whether a token is in the braces of a theory atom, or in the term that it is compared with. */
  #isInTheoryAtom(index: number): boolean {
    let first = index;
    while (this.#tokens[first].place === "inside") first--;
    const isBound = this.#tokens[first - 2]?.type === "}";
    return this.#theoryOf(this.groups[isBound ? first - 2 : first]) !== undefined;
  }

  #followsBar(index: number): boolean {
    return this.#tokens.slice(this.groups[index].from, index).some(({ type, place }) =>
      type === "|" && place === "outside"
    );
  }
}
