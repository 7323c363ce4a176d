import { type Budget, limitError, type Limits } from "../base/mod.ts";
import type { Reporter } from "../term/reporter.ts";
import { INFIMUM, type Position, SUPREMUM, type TermStore } from "../term/mod.ts";
import { type Lexer, SyntaxFault } from "./lexer.ts";
import { type BinaryOperator, compound, constant, PRECEDENCE, type Term, variable } from "./tree.ts";

const EXTREMES = new Map(
  Object.entries({ "#inf": INFIMUM, "#infimum": INFIMUM, "#sup": SUPREMUM, "#supremum": SUPREMUM }),
);
const TERM_STARTS = new Set(["name", "variable", "number", "string", "(", "-", "~", "|", "@"]);
/** `?` is a bitwise or if an operand follows on the same line. Otherwise it ends a query. */
const OPERAND_ON_SAME_LINE = /[ \t]*[\w(~|@-]/y;
const OPERANDS_BETWEEN_CHECKS = 4096;

export interface ParserContext {
  readonly terms: TermStore;
  readonly reporter: Reporter;
  readonly limits: Limits;
  readonly budget: Budget;
}

/** Token handling, and the grammar of terms. */
export class TermParser {
  protected readonly lexer: Lexer;
  protected readonly context: ParserContext;
  #depth = 0;
  #operands = 0;

  constructor(lexer: Lexer, context: ParserContext) {
    this.lexer = lexer;
    this.context = context;
  }

  protected sees(type: string): boolean {
    return this.lexer.type === type;
  }

  protected accept(type: string): boolean {
    if (!this.sees(type)) return false;
    this.lexer.advance();
    return true;
  }

  /** Consumes a token of a type and returns its text. */
  protected expect(type: string, description = `"${type}"`): string {
    const { text } = this.lexer;
    if (!this.accept(type)) throw this.unexpected(description);
    return text;
  }

  protected unexpected(expected: string, hint?: string): SyntaxFault {
    const { type, text, at, fault } = this.lexer;
    if (type === "invalid") return fault!;
    const found = (what: string, position = at) =>
      new SyntaxFault(position, `expected ${expected}, found ${what}`, hint);
    if (type === "end") return found("the end of the file", this.lexer.file.start + this.lexer.previousEnd);
    return found(type === "string" ? "a string" : `"${text.slice(0, 40)}"`);
  }

  /** Reads one or more items, separated by any of the separators. */
  protected list<T>(item: () => T, ...separators: string[]): T[] {
    const items = [item()];
    while (separators.some((separator) => this.accept(separator))) items.push(item());
    return items;
  }

  protected seesTerm(): boolean {
    return TERM_STARTS.has(this.lexer.type) || (this.sees("directive") && EXTREMES.has(this.lexer.text));
  }

  protected term(): Term {
    this.#depth = 0;
    return this.#operation(1);
  }

  #operation(minimum: number): Term {
    const depth = this.#depth;
    let left = this.#operand();
    for (;;) {
      const { type, at } = this.lexer;
      const precedence = PRECEDENCE.get(type) ?? 0;
      if (precedence < minimum || (depth === 0 && this.#seesQueryMark(left))) break;
      // A long chain of operators makes as deep a tree as parentheses do.
      this.#descend();
      this.lexer.advance();
      const right = this.#operation(type === "**" ? precedence : precedence + 1);
      left = { kind: "binary", at, operator: type as BinaryOperator, args: [left, right] };
    }
    this.#depth = depth;
    return left;
  }

  #seesQueryMark(left: Term): boolean {
    return this.sees("?") && this.lexer.inHead && left.kind !== "constant" && left.kind !== "variable" &&
      (!this.lexer.followedBy(OPERAND_ON_SAME_LINE) || (left.kind === "compound" && left.args.length > 0));
  }

  #descend(): void {
    const { limits, reporter } = this.context;
    if (++this.#depth <= limits.nesting) return;
    throw limitError("nesting", limits, "in this term", reporter.place(this.lexer.at));
  }

  #operand(): Term {
    // Limits are normally checked between statements, but one statement can be as long as a file.
    if (++this.#operands % OPERANDS_BETWEEN_CHECKS === 0) this.context.budget.checkClock();
    this.#descend();
    const term = this.#primary();
    this.#depth--;
    return term;
  }

  #primary(): Term {
    if (!this.seesTerm()) throw this.unexpected("a term");
    const { type, text, at } = this.lexer;
    const { terms } = this.context;
    this.lexer.advance();
    switch (type) {
      case "number":
        return constant(at, terms.integer(Number(text)));
      case "string":
        return constant(at, terms.string(text));
      case "directive":
        return constant(at, EXTREMES.get(text)!);
      case "variable":
        if (!this.sees("(")) return variable(at, text);
        throw new SyntaxFault(at, `${text} is a variable and takes no arguments`, "start names in lower case");
      case "name":
        return this.#application(at, (args) => compound(at, text, args));
      case "@": {
        const name = this.expect("name", "a function name");
        return this.#application(at, (args) => ({ kind: "call", at, name, args }));
      }
      case "(":
        return this.#alternatives(at, ")", () => this.#tuple(at));
      case "|":
        return this.#alternatives(at, "|", () => ({ kind: "unary", at, operator: "|", args: [this.#operation(1)] }));
      default:
        return { kind: "unary", at, operator: type as "-" | "~", args: [this.#operand()] };
    }
  }

  #application(at: Position, make: (args: Term[]) => Term): Term {
    if (!this.accept("(")) return make([]);
    const argument = () => this.#operation(1);
    return this.#alternatives(at, ")", () => make(this.sees(")") || this.sees(";") ? [] : this.list(argument, ",")));
  }

  #alternatives(at: Position, closer: string, alternative: () => Term): Term {
    const args = this.list(alternative, ";");
    this.expect(closer);
    return args.length === 1 ? args[0] : { kind: "pool", at, args };
  }

  /** `(a)` is `a`; `(a,)` is a tuple of one. */
  #tuple(at: Position): Term {
    const args: Term[] = [];
    if (this.accept(",")) return compound(at, "");
    while (!this.sees(")") && !this.sees(";")) {
      args.push(this.#operation(1));
      if (!this.accept(",")) return args.length === 1 ? args[0] : compound(at, "", args);
    }
    return compound(at, "", args);
  }
}
