/** What the checks for mistakes share: the program, what is known of its values, and the way to report. */
import type { ParsedProgram } from "../syntax/read.ts";
import { printSyntaxTerm } from "../syntax/print.ts";
import type { Compound, Statement, Term } from "../syntax/tree.ts";
import { columnsOf, type Position, printAbridged, type TermId } from "../term/mod.ts";
import { Domains } from "./domains.ts";
import type { MistakeKind } from "./kinds.ts";
import { allStatements, type Scope, scopesOf } from "./syntax.ts";

export class Review {
  readonly statements: readonly Statement[];
  readonly scopes: readonly Scope[];
  readonly domains: Domains;
  /** The comparisons of names that may still be made. The bound keeps the checks far cheaper than grounding. */
  allowance: number;
  readonly #counts = new Map<MistakeKind, number>();

  constructor(readonly program: ParsedProgram, readonly mostNotesOfKind: number) {
    this.statements = allStatements(program.statements);
    this.scopes = this.statements.flatMap((it) => it.kind === "rule" || it.kind === "directive" ? scopesOf(it) : []);
    this.domains = new Domains(program);
    this.allowance = 200_000 + program.facts.atoms.length;
  }

  note(kind: MistakeKind, at: Position, message: string, hint: string): void {
    const { reporter } = this.program;
    const [count, before] = [this.#counts.get(kind) ?? 0, reporter.notes.length];
    if (count < this.mostNotesOfKind) reporter.alwaysNote(at, `${message} [${kind}]`, hint);
    this.#counts.set(kind, count + reporter.notes.length - before);
  }

  text(term: Term | TermId): string {
    const { terms } = this.program;
    return typeof term === "number" ? printAbridged(terms, term) : printSyntaxTerm(terms, term);
  }

  /** As in "argument 2 of leave", or "the column day of leave". */
  argumentText({ name, args }: Compound, index: number): string {
    const column = columnsOf(this.program.terms, name, args.length)?.[index];
    return `${column ? `the column ${column.name}` : `argument ${index + 1}`} of ${name}`;
  }

  placeText(at: Position): string {
    const { sources } = this.program;
    const { location } = sources.place(at);
    return location ? `${location.file}:${location.line}` : `row ${sources.origin(at).row ?? 1} of its facts`;
  }
}
