/**
 * The predicates and values that a test's program has. A misspelt atom is in no answer set, so `none` would hold of it
 * whatever the rules say. A condition may therefore name only these.
 */
import { diagnostic } from "../../core/base/errors.ts";
import { cached } from "../../core/base/lists.ts";
import { allStatements, scopesOf, termsIn, visitTerms } from "../../core/lint/syntax.ts";
import type { ParsedProgram } from "../../core/syntax/read.ts";
import {
  type Compound,
  type Directive,
  isDisjunction,
  isTheoryAtom,
  type Rule,
  type Term,
} from "../../core/syntax/tree.ts";
import { didYouMean, isName, nearest, NOWHERE, type Position, printSignature, quote } from "../../core/term/mod.ts";
import * as Sign from "../../core/term/sign.ts";
import { atomsReadIn, type Probe } from "./probes.ts";

export class Vocabulary {
  /** Whether some statement gives answer sets a cost, with these facts or with others. */
  hasCosts = false;
  readonly #program: ParsedProgram;
  /** Predicates are kept as signatures, such as `works/3`. A derived one comes with the first place that gives it. */
  readonly #derived = new Map<string, Position>();
  readonly #read = new Set<string>();
  /** Those that `#defined` or `#table` allows to be empty. */
  readonly #declared = new Set<string>();
  /** Those that `#show` or `#project` names. */
  readonly #listed = new Set<string>();
  /** The signatures of symbols and function terms, and strings in their quotes. */
  readonly #values = new Set(["true/0", "false/0"]);
  readonly #showings: Directive[] = [];
  /** An `@` function may return any value. */
  #callsFunctions = false;

  /** It must be made before the conditions are parsed, since their strings are stored with the program's. */
  constructor(program: ParsedProgram) {
    this.#program = program;
    const { terms, facts } = program;
    const predicates = new Map<number, Position>();
    facts.atoms.view().forEach((atom, i) => cached(predicates, terms.functorOf(atom), () => facts.positions.items[i]));
    for (const [functor, at] of predicates) this.#derive(printSignature(terms, functor), at);
    terms.forEachRecord((term) => {
      if (terms.isString(term)) this.#values.add(quote(terms.name(term)));
      else if (!predicates.has(terms.functorOf(term))) this.#values.add(`${terms.name(term)}/${terms.arity(term)}`);
    });
    for (const signature of this.#derived.keys()) this.#values.add(signature);
    for (const statement of allStatements(program.statements)) {
      if (statement.kind === "rule" || statement.kind === "directive") this.#addStatement(statement);
      else if (statement.kind === "incmode") this.#derive("query/1", NOWHERE);
      else if (statement.kind === "definition") {
        this.#values.add(`${statement.name}/0`);
        this.#addValues([statement.term]);
      } else if (statement.kind === "declaration" && statement.functor !== undefined) {
        (statement.name === "defined" ? this.#declared : this.#listed).add(printSignature(terms, statement.functor));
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
        this.#derive(signature, at);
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

  /** Notes a predicate that a file gives and nothing uses, if the rules read one that looks like it. */
  noteMisspeltFacts(file: string, probes: readonly Probe[]): void {
    const { reporter } = this.#program;
    const tested = new Set(probes.flatMap(({ patterns }) => patterns.map(signatureOf)));
    for (const [signature, at] of this.#derived) {
      if ([this.#read, this.#listed, tested].some((used) => used.has(signature))) continue;
      const hint = reporter.place(at).location?.file === file && suggestPredicate(signature, [...this.#read]);
      if (hint) reporter.note(at, `no rule reads ${signature}`, hint);
    }
  }

  #derive(signature: string, at: Position): void {
    cached(this.#derived, signature, () => at);
  }

  #addStatement(statement: Rule | Directive): void {
    if (statement.kind === "directive" && statement.name === "show") this.#showings.push(statement);
    this.hasCosts ||= isCost(statement);
    for (const scope of scopesOf(statement)) {
      for (const atom of scope.heads) this.#derive(signatureOf(atom), atom.at);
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
    if (this.#derived.has(signature) || this.#declared.has(signature)) return;
    const hint = this.#read.has(signature)
      ? `if this test leaves it empty on purpose, add #defined ${signature}.`
      : /^(dl|__csp)\/2$/.test(signature)
      ? "write a condition on an integer variable as &sum{ x } = 3, or as &diff{ x - 0 } <= 3"
      : suggestPredicate(signature, [...this.#derived.keys(), ...this.#declared]);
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

function isCost(statement: Rule | Directive): boolean {
  if (statement.kind === "directive") return statement.name === "cost";
  const { head } = statement;
  return isDisjunction(head) && head.some((item) => isTheoryAtom(item) && item.theory.name.endsWith("imize"));
}

function signatureOf({ negated, name, args }: Compound): string {
  return `${negated ? "-" : ""}${name}/${args.length}`;
}

function suggestPredicate(signature: string, known: readonly string[]): string | undefined {
  const near = nearest(bare(signature), known.map(bare));
  const meant = known.find((it) => bare(it) === near);
  return meant && `did you mean ${meant}?`;
}

function asWritten(value: string): string {
  return value.replace(/\/0$/, "");
}

/** A name without its quotes, arity and capitals. */
function bare(value: string): string {
  return value.replace(/^"|"$|\/\d+$/g, "").toLowerCase();
}
