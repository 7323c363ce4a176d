/**
 * The predicates and values that a test's program has. A misspelt atom is in no answer set, so `none` would hold of it
 * whatever the rules say. A condition may therefore name only these.
 */
import { diagnostic } from "../../core/base/errors.ts";
import { allStatements, scopesOf, termsIn, visitTerms } from "../../core/lint/syntax.ts";
import type { ParsedProgram } from "../../core/syntax/read.ts";
import type { Compound, Directive, Rule, Term } from "../../core/syntax/tree.ts";
import { didYouMean, isName, printSignature, quote } from "../../core/term/mod.ts";
import * as Sign from "../../core/term/sign.ts";
import { atomsReadIn, type Probe } from "./probes.ts";

export class Vocabulary {
  readonly #program: ParsedProgram;
  /** These two hold signatures, such as `works/3`. */
  readonly #derived = new Set<string>();
  readonly #read = new Set<string>();
  /** The signatures of symbols and function terms, and strings in their quotes. */
  readonly #values = new Set(["true/0", "false/0"]);
  readonly #showings: Directive[] = [];
  /** An `@` function may return any value. */
  #callsFunctions = false;

  /** It must be made before the conditions are parsed, since their strings are stored with the program's. */
  constructor(program: ParsedProgram) {
    this.#program = program;
    const { terms, facts } = program;
    const predicates = new Set(facts.atoms.view().map((atom) => terms.functorOf(atom)));
    for (const functor of predicates) this.#derived.add(printSignature(terms, functor));
    terms.forEachRecord((term) => {
      if (terms.isString(term)) this.#values.add(quote(terms.name(term)));
      else if (!predicates.has(terms.functorOf(term))) this.#values.add(`${terms.name(term)}/${terms.arity(term)}`);
    });
    for (const signature of this.#derived) this.#values.add(signature);
    for (const statement of allStatements(program.statements)) {
      if (statement.kind === "rule" || statement.kind === "directive") this.#addStatement(statement);
      else if (statement.kind === "incmode") this.#derived.add("query/1");
      else if (statement.kind === "definition") {
        this.#values.add(`${statement.name}/0`);
        this.#addValues([statement.term]);
      } else if (statement.kind === "declaration" && statement.name === "defined") {
        this.#derived.add(printSignature(terms, statement.functor!));
      }
    }
  }

  /**
   * Users see the terms of `#show` among the atoms, and expect to test them alike. So if a probe reads a predicate that
   * exists only as such terms, this adds rules that derive them.
   */
  deriveShownTerms({ patterns }: Probe): void {
    for (const signature of patterns.map(signatureOf)) {
      if (this.#derived.has(signature) || this.#read.has(signature)) continue;
      for (const showing of this.#showings) {
        const { at, terms: [atom], body } = showing;
        if (atom.kind !== "compound" || signatureOf(atom) !== signature) continue;
        const { statements } = this.#program;
        const part = statements.filter((it) => it.kind === "part").find((it) => it.statements.includes(showing));
        const head = [{ kind: "atom", at, sign: Sign.Positive, atom } as const];
        (part?.statements ?? statements).push({ kind: "rule", at, head, body });
        this.#derived.add(signature);
      }
    }
  }

  /** Reports an error for each predicate and value of a probe's body that the program lacks. */
  check({ rule, patterns }: Probe): void {
    for (const atom of patterns) this.#checkPredicate(atom);
    if (this.#callsFunctions) return;
    const scopes = scopesOf(rule);
    const notValues = new Set<Term>([...patterns, ...scopes[0].heads]);
    visitTerms(scopes.flatMap(termsIn), (term) => notValues.has(term) || this.#checkValue(term));
  }

  #addStatement(statement: Rule | Directive): void {
    if (statement.kind === "directive" && statement.name === "show") this.#showings.push(statement);
    for (const scope of scopesOf(statement)) {
      for (const atom of scope.heads) this.#derived.add(signatureOf(atom));
      for (const atom of atomsReadIn(scope)) this.#read.add(signatureOf(atom));
      this.#addValues(termsIn(scope));
    }
  }

  #addValues(written: readonly Term[]): void {
    visitTerms(written, (term) => {
      if (term.kind === "compound") this.#values.add(`${term.name}/${term.args.length}`);
      if (term.kind === "call") this.#callsFunctions = true;
    });
  }

  #checkPredicate(atom: Compound): void {
    const signature = signatureOf(atom);
    if (this.#derived.has(signature)) return;
    const hint = this.#read.has(signature)
      ? `if this test leaves it empty on purpose, add #defined ${signature}.`
      : /^(dl|__csp)\/2$/.test(signature)
      ? "write a condition on an integer variable as &sum{ x } = 3, or as &diff{ x - 0 } <= 3"
      : didYouMean(signature, this.#derived) ?? otherArity(signature, this.#derived);
    this.#program.reporter.error(atom.at, `no fact or rule of this test gives ${signature}`, hint);
  }

  #checkValue(term: Term): void {
    const { terms, reporter } = this.#program;
    let value: string;
    if (term.kind === "constant" && terms.isString(term.id)) value = quote(terms.name(term.id));
    else if (term.kind === "compound" && isName(term.name)) value = `${term.name}/${term.args.length}`;
    else return;
    if (this.#values.has(value)) return;
    const message = `${asWritten(value)} occurs nowhere in the rules and facts of this test`;
    if (reporter.isSilenced?.(diagnostic("note", message, reporter.place(term.at)), term.at)) return;
    const twin = [...this.#values].map(asWritten).find((it) => bare(it) === bare(asWritten(value)));
    const hint = twin ? `did you mean ${twin}?` : didYouMean(asWritten(value), [...this.#values].map(asWritten));
    reporter.error(term.at, message, hint ?? "if that is meant, put % aspa-ignore on the line above");
  }
}

function signatureOf({ negated, name, args }: Compound): string {
  return `${negated ? "-" : ""}${name}/${args.length}`;
}

function otherArity(signature: string, known: Iterable<string>): string | undefined {
  const other = [...known].find((it) => bare(it) === bare(signature));
  return other && `did you mean ${other}?`;
}

function asWritten(value: string): string {
  return value.replace(/\/0$/, "");
}

/** A name without its quotes, arity and capitals. */
function bare(value: string): string {
  return value.replace(/^"|"$|\/\d+$/g, "").toLowerCase();
}
