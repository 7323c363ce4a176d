/**
 * Each condition of a test becomes the body of a rule for a new atom, its probe. Nothing reads a probe, so the answer
 * sets stay the same, and a search that assumes it true or false decides the expectation.
 */
import { atomsOf, isPositiveAtom, type Scope, scopesOf, visitTerms } from "../../core/lint/syntax.ts";
import { Lexer, SyntaxFault } from "../../core/syntax/lexer.ts";
import type { ParsedProgram } from "../../core/syntax/read.ts";
import { RuleParser } from "../../core/syntax/rule_parser.ts";
import { type BodyItem, type Compound, compound, groundTermOf, type Rule, termsOf } from "../../core/syntax/tree.ts";
import { NO_TERM, printTerm } from "../../core/term/mod.ts";
import * as Sign from "../../core/term/sign.ts";
import type { Condition } from "./expectation.ts";

/** The names of all atoms that testing adds to a program start with this, and are never shown to the user. */
export const ADDED = "_aspa_";

export function probeName({ location }: Condition): string {
  return `${ADDED}line${location.line}`;
}

export interface Probe {
  readonly rule: Rule;
  /** The atoms in its body, as they are written. */
  readonly patterns: readonly Compound[];
  /** Set if the body is one ground atom. That is then explained by itself, which reads better. */
  readonly loneAtom?: string;
}

export type Probes = ReadonlyMap<Condition, Probe>;

/** For a faulty condition, it reports an error and returns nothing. */
export function parseProbe(program: ParsedProgram, condition: Condition): Probe | undefined {
  const { file, line, column } = condition.location;
  // The line is a source of its own, which ends the condition and gives errors the right place.
  const lexer = new Lexer(program.sources.add(file, "\n".repeat(line - 1) + condition.line));
  lexer.inHead = false;
  lexer.seek(line - 1 + column - 1);
  const { at } = lexer;
  try {
    const body = new ConditionParser(lexer, program).wholeLine();
    if (condition.kind !== "none") refuseAlternatives(body);
    program.sources.recordStatement(at, lexer.file.start + lexer.previousEnd);
    const atom = compound(at, probeName(condition));
    const rule: Rule = { kind: "rule", at, head: [{ kind: "atom", at, sign: Sign.Positive, atom }], body };
    return { rule, patterns: scopesOf(rule).flatMap(atomsReadIn), loneAtom: loneAtomOf(program, body) };
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    program.reporter.error(fault.at, fault.message.replace("end of the file", "end of the line"), fault.hint);
  }
}

export function atomsReadIn({ literals }: Scope): Compound[] {
  return literals.flatMap(atomsOf);
}

function loneAtomOf({ terms, statements }: ParsedProgram, [only, other]: readonly BodyItem[]): string | undefined {
  if (other !== undefined || !isPositiveAtom(only)) return undefined;
  // A `#const` would be replaced in the probe, but not in the atom that is asked about.
  const constants = new Set(statements.flatMap((statement) => statement.kind === "definition" ? statement.name : []));
  let hasConstant = false;
  visitTerms([only.atom], (term) => hasConstant ||= term.kind === "compound" && constants.has(term.name));
  const atom = hasConstant ? NO_TERM : groundTermOf(terms, only.atom);
  return atom === NO_TERM ? undefined : printTerm(terms, atom);
}

class ConditionParser extends RuleParser {
  wholeLine(): BodyItem[] {
    if (this.sees(".")) throw this.unexpected("an atom");
    const body = this.body();
    this.accept(".");
    if (!this.sees("end")) throw this.unexpected('"," or the end of the line');
    return body;
  }
}

/** In a body, `p(1..3)` holds if one of the three atoms does. Someone who expects all three would never find out. */
function refuseAlternatives(body: readonly BodyItem[]): void {
  visitTerms(body.flatMap((item) => item.kind === "atom" ? termsOf(item) : []), (term) => {
    if (term.kind !== "pool" && (term.kind !== "binary" || term.operator !== "..")) return;
    const hint = "for all of them write p(X) : X = 1..3, and for at least one write p(X), X = 1..3";
    throw new SyntaxFault(term.at, "it is unclear whether all of these atoms are expected, or one", hint);
  });
}
