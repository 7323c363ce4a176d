import { type Task, withStackRefusal } from "../base/mod.ts";
import * as Sign from "../term/sign.ts";
import { nearest, type Position, type SourceFile, type Sources } from "../term/mod.ts";
import type { FactScanner } from "./facts.ts";
import { Lexer, SyntaxFault } from "./lexer.ts";
import { RuleParser } from "./rule_parser.ts";
import type { ParserContext } from "./term_parser.ts";
import { NO_HEADER_NEEDED, THEORY_HEADER } from "./theory.ts";
import {
  type BodyItem,
  compound,
  constant,
  type Declaration,
  type Directive,
  isDisjunction,
  isGlobal,
  type Part,
  type Statement,
  type TableDeclaration,
  type Term,
} from "./tree.ts";

/** Hints for the words with which DLV or plain English joins literals. */
const FOREIGN_CONNECTIVES = new Map([
  ["v", 'write "|" between the atoms of a disjunction'],
  ["or", 'write "|" in a head, and one rule for each case of a body'],
  ["and", 'write "," in a body, and one rule for each atom of a head'],
  ["if", 'write ":-" between the head and the body'],
]);

export interface FileContext extends ParserContext {
  readonly sources: Sources;
  /** If present, plain facts are stored here instead of becoming statements. */
  readonly facts?: FactScanner;
}

/**
 * Parses a file. Its first statements belong to `part`, or to the base part if that is undefined. Errors go to the
 * reporter, and parsing resumes after the next period.
 */
export function parseFile(file: SourceFile, context: FileContext, part: Part | undefined): Task<Statement[]> {
  return new Parser(new Lexer(file), context).file(part);
}

const DIRECTIVES = "show const minimize maximize external heuristic project edge defined include program table";
const NOT_DIRECTIVES = /^#(true|false|count|sum\+?|min|max|avg|inf|sup|infimum|supremum)$/;
const COLUMN_TYPES = ["integer", "decimal", "date", "time", "boolean", "string", "symbol", "row"] as const;

export class Parser extends RuleParser {
  declare protected readonly context: FileContext;
  #part: Part | undefined;

  *file(part: Part | undefined): Task<Statement[]> {
    this.#part = part;
    const { lexer } = this;
    const { facts, budget } = this.context;
    const statements: Statement[] = [];
    while (!this.sees("end")) {
      const start = lexer.offset;
      if (!this.#part && this.sees("name")) facts?.scanRun(lexer);
      if (lexer.offset === start) this.parse(statements);
      if (budget.tick(lexer.offset - start)) yield;
    }
    return statements;
  }

  /** Reads one statement. After an error, it leaves the lexer at the next one. */
  protected parse(statements: Statement[]): void {
    const { lexer } = this;
    const { at, offset } = lexer;
    try {
      for (const statement of this.#statement(at)) {
        if (this.#part && !isGlobal(statement)) this.#part.statements.push(statement);
        else if (!this.context.facts?.take(statement)) statements.push(statement);
      }
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw withStackRefusal(fault, () => this.context.reporter.place(at));
      // The point of a decimal reads as a period, at which this statement has failed or the one before it has ended.
      const { at: place, message, hint } = lexer.decimalAt(lexer.offset) ?? lexer.decimalAt(offset - 1) ?? fault;
      this.context.reporter.error(place, message, hint);
      this.#recover();
    }
    this.context.sources.recordStatement(at, lexer.file.start + lexer.previousEnd);
  }

  #recover(): void {
    const { lexer } = this;
    while (!this.sees("end") && (lexer.decimalAt(lexer.offset) || !this.accept("."))) lexer.advance();
    if (this.sees("[")) { while (!this.sees("end") && !this.accept("]")) lexer.advance(); }
    this.enterHead();
  }

  #statement(at: Position): Statement[] {
    const { lexer } = this;
    this.enterHead();
    if (this.sees("directive") && !NOT_DIRECTIVES.test(lexer.text)) return this.#directive(at);
    if (this.sees(":~")) {
      const body = this.#bodyAfter(":~");
      return [{ kind: "directive", at, name: "cost", body, terms: this.#bracketed(() => this.#costTerms(false)) }];
    }
    const head = this.sees(":-") ? [] : this.head();
    const only = isDisjunction(head) && head.length === 1 ? head[0] : undefined;
    if (only?.kind === "atom" && only.sign === Sign.Positive && !only.theory && this.accept("?")) {
      return [{ kind: "query", at, atom: only.atom }];
    }
    return [{ kind: "rule", at, head, body: this.#bodyAfter(":-") }];
  }

  /** Reads a body if the token `opener` comes next, and then the period that ends the statement. */
  #bodyAfter(opener: string): BodyItem[] {
    this.lexer.inHead = false;
    const body = this.accept(opener) ? this.body() : undefined;
    this.#period(body ? '"," or "."' : `"${opener}" or "."`);
    return body ?? [];
  }

  #period(expected = '"."'): void {
    if (this.accept(".")) return;
    const { source, previousEnd, offset, file } = this.lexer;
    if (!this.sees("end") && !source.slice(previousEnd, offset).includes("\n")) {
      throw this.unexpected(expected, FOREIGN_CONNECTIVES.get(this.lexer.text.toLowerCase()));
    }
    const line = this.context.reporter.place(file.start + previousEnd).location!.line;
    throw this.unexpected(expected, `is the period missing at the end of line ${line}?`);
  }

  #bracketed<T>(content: () => T): T {
    this.expect("[");
    const result = content();
    this.expect("]");
    return result;
  }

  #priority(): Term {
    return this.accept("@") ? this.term() : constant(this.lexer.at, this.context.terms.integer(0));
  }

  #pair(): Term[] {
    const first = this.term();
    this.expect(",");
    return [first, this.term()];
  }

  #costTerms(maximize: boolean): Term[] {
    const weight = this.term();
    const signed: Term = maximize ? { kind: "unary", at: weight.at, operator: "-", args: [weight] } : weight;
    return [signed, this.#priority(), ...this.accept(",") ? this.list(() => this.term(), ",") : []];
  }

  #directive(at: Position): Statement[] {
    const name = this.lexer.text.slice(1);
    const directive = (name: Directive["name"], terms: Term[], body: BodyItem[]): Statement[] => [
      { kind: "directive", at, name, terms, body },
    ];
    this.#refuseUnsupported(at, name);
    this.lexer.inHead = false;
    this.lexer.advance();
    switch (name) {
      case "show":
        if (this.accept(".")) return [{ kind: "declaration", at, name }];
        return this.#declaration(at, name) ?? directive(name, [this.term()], this.#bodyAfter(":"));
      case "project":
        return this.#declaration(at, name) ??
          directive(name, [this.asAtom(this.term())], this.#bodyAfter(":"));
      case "defined": {
        const declaration = this.#declaration(at, name);
        if (declaration) return declaration;
        throw this.unexpected("a signature such as p/1");
      }
      case "external": {
        const atom = this.asAtom(this.term());
        const body = this.#bodyAfter(":");
        return directive(name, [
          atom,
          this.sees("[") ? this.#bracketed(() => this.term()) : compound(at, "false"),
        ], body);
      }
      case "heuristic": {
        const atom = this.asAtom(this.term());
        const body = this.#bodyAfter(":");
        const modifier = () => {
          this.expect(",");
          return this.term();
        };
        return directive(name, this.#bracketed(() => [atom, this.term(), this.#priority(), modifier()]), body);
      }
      case "edge": {
        this.expect("(");
        const pairs = this.list(() => this.#pair(), ";");
        this.expect(")");
        const body = this.#bodyAfter(":");
        return pairs.flatMap((pair) => directive(name, pair, body));
      }
      case "minimize":
      case "minimise":
      case "maximize":
      case "maximise": {
        this.expect("{");
        const element = () => directive("cost", this.#costTerms(name.startsWith("max")), this.condition());
        const elements = this.sees("}") ? [] : this.list(element, ";").flat();
        this.expect("}");
        this.#period();
        return elements;
      }
      case "const":
        return [this.#definition(at)];
      case "table":
        return this.#table(at);
      case "include":
        return [this.#include(at)];
      case "program":
        this.#part = this.#programPart(at);
        return this.#part ? [this.#part] : [];
      default:
        throw new SyntaxFault(at, `unknown directive #${name}`, this.#hintForUnknown(name));
    }
  }

  #hintForUnknown(directive: string): string | undefined {
    const near = nearest(directive, DIRECTIVES.split(" "));
    if (near) return `did you mean #${near}?`;
    if (directive === "") return "comments start with %";
    return this.sees("{") ? "the aggregates are #count #sum #sum+ #min #max #avg" : undefined;
  }

  #refuseUnsupported(at: Position, name: string): void {
    const { lexer } = this;
    if (name === "script") {
      const end = lexer.source.indexOf("#end", lexer.offset);
      lexer.seek(end < 0 ? lexer.source.length : end);
      const hint = "pass JavaScript functions with --functions, or in the functions option, and call them as @f(X)";
      throw new SyntaxFault(at, "#script is not supported", hint);
    }
    if (name === "theory") {
      const hint = "the theory atoms of clingcon and clingo-dl are built in, so delete it if it declares only those";
      throw new SyntaxFault(at, "#theory is not supported", hint);
    }
  }

  /**
   * Reads a signature such as `p/1` and the period. If something else comes next, it consumes nothing and returns
   * `undefined`.
   */
  #declaration(at: Position, name: Declaration["name"]): Statement[] | undefined {
    const MOST_ARGUMENTS = 999_999;
    const { lexer } = this;
    const start = lexer.previousEnd;
    const negated = this.accept("-");
    const predicate = lexer.text;
    const arity = this.accept("name") && this.accept("/") && this.sees("number")
      ? Number(this.expect("number"))
      : Infinity;
    if (arity <= MOST_ARGUMENTS && this.accept(".")) {
      return [{ kind: "declaration", at, name, functor: this.context.terms.functor(predicate, arity, negated) }];
    }
    lexer.seek(start);
  }

  #definition(at: Position): Statement {
    const name = this.expect("name", "a name in lower case");
    this.expect("=");
    const term = this.term();
    this.#period();
    const mode = () => {
      if (this.lexer.text !== "default" && this.lexer.text !== "override") {
        throw this.unexpected("default or override");
      }
      return this.expect("name");
    };
    return { kind: "definition", at, name, term, overrides: this.sees("[") && this.#bracketed(mode) === "override" };
  }

  /** A table may be empty, so it counts as `#defined` too. */
  #table(at: Position): Statement[] {
    const name = this.expect("name", "a name in lower case");
    this.expect("(");
    const columns = this.list(() => this.#column(), ",");
    this.expect(")", '"," or ")"');
    this.#period();
    const functor = this.context.terms.functor(name, columns.length);
    return [{ kind: "table", at, name, columns }, { kind: "declaration", at, name: "defined", functor }];
  }

  #column(): TableDeclaration["columns"][0] {
    const { lexer } = this;
    const columnName = () =>
      this.expect(this.sees("string") || this.sees("variable") ? lexer.type : "name", "a column");
    const name = columnName();
    this.expect(":");
    const { at } = lexer;
    const word = this.expect("name", "a type");
    if (this.accept(".")) return { name, refersTo: [word, columnName()] };
    const type = COLUMN_TYPES.find((type) => type === word);
    let detail = "";
    if (this.accept("(")) {
      detail = this.expect(lexer.type);
      this.expect(")");
    }
    if (type === "decimal" && /^\d$/.test(detail)) return { name, type, scale: Number(detail) };
    if (type === "date" && (detail === "dmy" || detail === "mdy")) return { name, type, order: detail };
    if (type && type !== "decimal" && !detail) return { name, type };
    const types = COLUMN_TYPES.join(", ").replace("decimal", "decimal(0 to 9)");
    throw new SyntaxFault(at, "this is no type of a column", `the types are ${types} and TABLE.COLUMN`);
  }

  #include(at: Position): Statement {
    if (this.accept("<")) {
      const name = this.expect("name", "a name");
      if (name !== "incmode") {
        const hint = THEORY_HEADER.test(name)
          ? `${NO_HEADER_NEEDED}; only <incmode> exists`
          : "there is only <incmode>";
        throw new SyntaxFault(at, `#include <${name}> is not supported`, hint);
      }
      this.expect(">");
      this.#period();
      return { kind: "incmode", at };
    }
    const path = this.expect("string", "a file name in double quotes");
    this.#period();
    const part = this.#part;
    // As in clingo, the including file goes on in the base part.
    this.#part = undefined;
    return { kind: "include", at, path, part };
  }

  #programPart(at: Position): Part | undefined {
    const name = this.expect("name", "a name");
    let parameters: string[] = [];
    if (this.accept("(")) {
      if (!this.sees(")")) parameters = this.list(() => this.expect("name", "a name"), ",");
      this.expect(")");
    }
    this.#period();
    const isBase = name === "base" && parameters.length === 0;
    return isBase ? undefined : { kind: "part", at, name, parameters, statements: [] };
  }
}
