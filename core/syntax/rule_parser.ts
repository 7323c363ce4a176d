import { didYouMean, mirrorRelation, type Position, RELATION_SYMBOLS } from "../term/mod.ts";
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";
import { SyntaxFault } from "./lexer.ts";
import { TermParser } from "./term_parser.ts";
import {
  misplacedComparison,
  misplacedTheoryAtom,
  quoteOperations,
  requireTheoryName,
  theoryLiteral,
} from "./theory.ts";
import {
  type Aggregate,
  type AggregateName,
  type BodyItem,
  compound,
  type Conditional,
  constant,
  type Element,
  type Guard,
  isTheoryDirective,
  type Literal,
  mapArguments,
  type Rule,
  type Term,
  variable,
} from "./tree.ts";

const AGGREGATES = ["#count", "#sum", "#sum+", "#min", "#max", "#avg"];
const PAPER_AGGREGATE = /^(count|sum|min|max|avg)$/i;
const PAPER_SET_OPENS = /\s*\(\s*\{/y;
const VARIABLE_FOLLOWS = /\s+_*[A-Z]/y;
const BRACE_FOLLOWS = /\s*\{/y;

/** The grammar of heads and bodies. */
export class RuleParser extends TermParser {
  protected head(): Rule["head"] {
    const first = this.#item("head");
    if (first.kind === "aggregate") {
      if (first.sign === Sign.Positive) return first;
      throw new SyntaxFault(first.at, "an aggregate in a head cannot be negated", "make the rule a constraint");
    }
    if (first.kind === "atom" && first.theory) {
      if (!isTheoryDirective(first.theory) || !this.sees(":-")) return [first];
      throw new SyntaxFault(first.at, `&${first.theory.name} takes no body`, "give its elements conditions instead");
    }
    if (!this.accept("|") && !this.accept(";") && !this.accept(",")) return [first];
    return [first, ...this.list(() => this.#conditional(this.literal()), "|", ";", ",")];
  }

  /** From here on `<-` means `:-`, so the current token is read again if it may be that. */
  protected enterHead(): void {
    this.lexer.inHead = true;
    if (this.sees("<")) this.lexer.seek(this.lexer.previousEnd);
  }

  protected body(): BodyItem[] {
    return this.sees(".") ? [] : this.list(() => this.#item("body"), ",", ";");
  }

  protected literal(): Literal {
    const { at } = this.lexer;
    const sign = this.#sign();
    return this.#truth(at, sign) ?? this.#literalFrom(at, sign, this.#firstTerm());
  }

  /** The literals after a colon, if there is one. */
  protected condition(): Literal[] {
    if (!this.accept(":") || [".", ";", "}", ":-"].includes(this.lexer.type)) return [];
    const literals = this.list(() => this.literal(), ",");
    if (this.sees(":")) throw this.unexpected('","', "conditions are separated by commas: write a : b, c");
    return literals;
  }

  /** Reads a term as an atom. */
  protected asAtom(term: Term): Term {
    const negated = term.kind === "unary" && term.operator === "-";
    const convert = (part: Term): Term => {
      if (part.kind === "pool") return mapArguments(part, convert);
      if (part.kind === "compound" && part.name !== "") {
        return negated ? { ...part, negated, at: term.at } : part;
      }
      const hint = part.kind === "variable" ? "names of predicates start in lower case" : undefined;
      if (this.sees("invalid")) throw this.lexer.fault;
      throw new SyntaxFault(term.at, `expected an atom or a comparison, found a ${hint ? "variable" : "term"}`, hint);
    };
    return convert(negated ? term.args[0] : term);
  }

  #item(side: "head" | "body"): BodyItem {
    const { at } = this.lexer;
    const sign = this.#sign();
    if (this.accept("&")) return this.#theoryAtom(side, at, sign);
    const truth = this.#truth(at, sign);
    if (truth) return this.#conditional(truth);
    if (this.#seesAggregate()) return this.#aggregate(side, at, sign, []);
    const term = this.#firstTerm();
    const relation = this.#relation();
    if (relation !== undefined && this.sees("&")) throw misplacedComparison(at);
    if (!this.#seesAggregate()) return this.#conditional(this.#literalFrom(at, sign, term, relation));
    return this.#aggregate(side, at, sign, [{ relation: mirrorRelation(relation ?? Relation.AtMost), term }]);
  }

  #sign(): Sign.Type {
    if (!this.accept("not")) return Sign.Positive;
    return this.accept("not") ? Sign.NotNot : Sign.Not;
  }

  #truth(at: Position, sign: Sign.Type): Literal | undefined {
    const { text } = this.lexer;
    if ((text !== "#true" && text !== "#false") || !this.accept("directive")) return undefined;
    return { kind: "truth", at, sign, value: text === "#true" };
  }

  #firstTerm(): Term {
    if (this.seesTerm()) return this.term();
    throw this.sees("&") ? misplacedTheoryAtom(this.lexer.at) : this.unexpected("a literal");
  }

  /** `&name{ elements } relation term`, after the ampersand. */
  #theoryAtom(side: "head" | "body", at: Position, sign: Sign.Type): Literal {
    const name = this.expect("name", "the name of a theory atom");
    requireTheoryName(at, name);
    this.lexer.inHead = false;
    // As in clingo, `&show.` is `&show{}.`
    const elements = this.sees(".") ? [] : this.#theoryElements();
    const relation = this.#relation();
    const guard = relation === undefined ? undefined : { relation, term: this.#theoryTerm() };
    if (side === "head") this.enterHead();
    const literal = theoryLiteral(at, sign, side, { name, elements, guard });
    if (RELATION_SYMBOLS.indexOf(this.lexer.type) > 0) throw misplacedComparison(this.lexer.at);
    if (this.sees(":") || (side === "head" && ["|", ";", ","].includes(this.lexer.type))) throw misplacedTheoryAtom(at);
    return literal;
  }

  #theoryElements(): Element[] {
    this.expect("{");
    const element = (): Element => ({ terms: this.list(() => this.#theoryTerm(), ","), condition: this.condition() });
    const elements = this.sees("}") ? [] : this.list(element, ";");
    this.expect("}", '";" or "}"');
    return elements;
  }

  #theoryTerm(): Term {
    const start = quoteOperations(this.term());
    return this.accept("@") ? compound(start.at, "@", [start, quoteOperations(this.term())]) : start;
  }

  #relation(): Relation.Type | undefined {
    const relation = RELATION_SYMBOLS.indexOf(this.lexer.type);
    if (relation <= 0) return undefined;
    this.lexer.advance();
    return relation;
  }

  #literalFrom(at: Position, sign: Sign.Type, left: Term, relation = this.#relation()): Literal {
    const guards: Guard[] = [];
    for (; relation !== undefined; relation = this.#relation()) guards.push({ relation, term: this.term() });
    if (guards.length > 0) return { kind: "comparison", at, sign, left, guards };
    return { kind: "atom", at, sign, atom: this.asAtom(left) };
  }

  #conditional(literal: Literal): Literal | Conditional {
    if (!this.sees(":")) return literal;
    return { kind: "conditional", at: literal.at, literal, condition: this.condition() };
  }

  #seesAggregate(): boolean {
    const { type, text } = this.lexer;
    if (type === "{" || type === "[") return true;
    if (type === "directive") {
      return AGGREGATES.includes(text) || this.lexer.followedBy(BRACE_FOLLOWS) && !this.seesTerm();
    }
    return (type === "name" || type === "variable") && text.length <= 5 && PAPER_AGGREGATE.test(text) &&
      this.lexer.followedBy(PAPER_SET_OPENS);
  }

  #aggregate(side: "head" | "body", at: Position, sign: Sign.Type, guards: Guard[]): Aggregate {
    const { type, inHead } = this.lexer;
    if (side === "head" && type !== "{" && type !== "directive") {
      throw new SyntaxFault(this.lexer.at, "this notation is for bodies only", "in a head write #sum{ W : atom }");
    }
    this.lexer.inHead = false;
    const [closer, content] = this.#content(side);
    this.lexer.inHead = inHead;
    this.expect(closer);
    const relation = this.#relation();
    // A bar after a head's closing brace is a misplaced disjunction, not the start of an absolute value.
    if (relation !== undefined || (this.seesTerm() && !this.#seesNextStatement())) {
      guards.push({ relation: relation ?? Relation.AtMost, term: this.term() });
    }
    return { kind: "aggregate", at, sign, guards, ...content };
  }

  #content(side: "head" | "body"): Content {
    if (this.sees("[")) return this.#smodelsSum();
    return this.sees("{") || this.sees("directive") ? this.#bracedAggregate(side) : this.#paperAggregate();
  }

  /** A name with arguments on a new line is the next statement after a missing period, not a bound. */
  #seesNextStatement(): boolean {
    const { source, previousEnd, offset } = this.lexer;
    return this.sees("name") && source[this.lexer.end] === "(" &&
      source.slice(previousEnd, offset).includes("\n");
  }

  #bracedAggregate(side: "head" | "body"): Content {
    const { text, at } = this.lexer;
    const name = this.accept("directive") ? text.slice(1) as AggregateName : "set";
    if (text !== "{" && !AGGREGATES.includes(text)) {
      const hint = didYouMean(text, AGGREGATES) ?? `the aggregates are ${AGGREGATES.join(" ")}`;
      throw new SyntaxFault(at, `unknown aggregate ${text}`, hint);
    }
    this.expect("{");
    const element = (): Element => {
      const terms = name === "set" || this.sees(":") ? [] : this.list(() => this.term(), ",");
      if (name !== "set" && side === "body") return { terms, condition: this.condition() };
      if (name !== "set") this.expect(":");
      return { terms, literal: this.literal(), condition: this.condition() };
    };
    const elements = this.sees("}") ? [] : this.list(element, ";");
    if (this.sees(",")) throw this.unexpected('";" or "}"', "separate elements with semicolons");
    return ["}", { name, elements }];
  }

  /** `sum({X | p(X)})` or `sum({{X | exists Y. p(X,Y)}})`. */
  #paperAggregate(): Content {
    const name = this.lexer.text.toLowerCase() as AggregateName;
    this.lexer.advance();
    this.expect("(");
    this.expect("{");
    const multiset = this.accept("{");
    const terms = this.list(() => this.term(), ",");
    this.expect("|");
    if (this.sees("∃") || (this.lexer.text === "exists" && this.lexer.followedBy(VARIABLE_FOLLOWS))) {
      if (!multiset) {
        throw new SyntaxFault(this.lexer.at, "exists belongs in a multiset", "write {{X | exists …}}");
      }
      this.lexer.advance();
      terms.push(...this.list(() => variable(this.lexer.at, this.expect("variable", "a variable")), ","));
      this.expect(".");
    }
    const condition = this.list(() => this.literal(), ",");
    if (multiset) this.expect("}");
    this.expect("}");
    return [")", { name, elements: [{ terms, condition }], notation: "paper" }];
  }

  /** `[a = 2, not b = 3]`, in which a missing weight is 1. */
  #smodelsSum(): Content {
    this.expect("[");
    const element = (): Element => {
      const { at } = this.lexer;
      const literal: Literal = { kind: "atom", at, sign: this.#sign(), atom: this.asAtom(this.#firstTerm()) };
      const weight = this.accept("=") ? this.term() : constant(at, this.context.terms.integer(1));
      const condition: Literal[] = [];
      while (this.accept(":")) condition.push(this.literal());
      return { terms: [weight], literal, condition };
    };
    return ["]", { name: "sum", elements: this.sees("]") ? [] : this.list(element, ",", ";"), notation: "smodels" }];
  }
}

/** An aggregate up to its closing token, which is not yet consumed. */
type Content = [closer: string, Pick<Aggregate, "name" | "elements" | "notation">];
