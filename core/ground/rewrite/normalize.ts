/** The passes from parsed statements to safe clauses. Every error that needs no grounding is reported here. */
import { type Task, withStackRefusal } from "../../base/mod.ts";
import type { ParsedProgram } from "../../syntax/read.ts";
import { hasTheoryAtom } from "../../syntax/theory.ts";
import {
  type Declaration,
  type Definition,
  isAnonymous,
  isGlobal,
  mapArguments,
  type Statement,
  type Term,
  variable,
} from "../../syntax/tree.ts";
import { isInternalName } from "../../table/mod.ts";
import { NOWHERE, type Position, printSignature, type TermId, type TermStore } from "../../term/mod.ts";
import * as Sign from "../../term/sign.ts";
import type { Evaluation } from "../arithmetic.ts";
import { type Clause, functorOf, generalAtom, headAtoms, positiveGoal } from "../clause.ts";
import { Constants } from "./constants.ts";
import { Flattener } from "./flatten.ts";
import type { ExternalFunctions } from "../functions.ts";
import { universeFacts } from "./herbrand.ts";
import { noteUnderived, suspectValues } from "./lint.ts";
import { RewritingMeter } from "./meter.ts";
import { rewriteDirective, rewriteRule } from "./rewrite.ts";
import type { Rewriting } from "./rule_scope.ts";
import { Unpooler } from "./unpool.ts";

export interface NormalizeOptions {
  readonly constants: ReadonlyMap<string, TermId>;
  readonly functions: ExternalFunctions;
  readonly herbrand: boolean;
  /** See `Rewriting.projects`. */
  readonly projects: boolean;
  readonly plugins?: object;
  readonly shortener?: unknown;
}

export interface NormalProgram extends ParsedProgram {
  readonly clauses: readonly Clause[];
  /** An estimate of the bytes that the clauses take, which count against the memory limit. */
  readonly clauseBytes: number;
  readonly declarations: readonly Declaration[];
  readonly functions: ExternalFunctions;
  readonly isQuery: boolean;
  /** The atoms that assumptions set, so that an `#external` among them does not get its declared value. */
  readonly assumed?: readonly TermId[];
  /** The option of that name. */
  readonly plugins?: object;
  /** The `Shortener` that schedule.ts asks, if large rules may be grounded in other forms than they were written in. */
  readonly shortener?: unknown;
}

/** Statements to be grounded, with the values of their part's parameters. */
export interface Block {
  readonly statements: readonly Statement[];
  readonly parameters?: ReadonlyMap<string, TermId>;
}

/** Rewrites a program to clauses, one step at a time. A step with an error leaves the normalizer as it was. */
export class Normalizer {
  readonly context: Evaluation;
  readonly options: NormalizeOptions;
  constants: Constants;
  #definitions: readonly Definition[] = [];
  #declarations: readonly Declaration[] = [];
  #flatten: Flattener | undefined;
  #isQuery = false;
  #checkedFunctors = 0;
  /** Each predicate that has a fact or a rule, with one place where it does. */
  readonly #derived = new Map<number, Position>();
  /** The predicates that are derived with both signs, as their negative functors. */
  readonly #twoSided = new Set<number>();
  /**
   * The clauses that have not yet been checked for predicates that nothing derives. Until the program is whole, one per
   * statement is kept.
   */
  readonly #unchecked = new Map<Position | Clause, Clause>();

  constructor(context: Evaluation, options: NormalizeOptions) {
    this.context = context;
    this.options = options;
    this.constants = new Constants(context, options.functions, [], options.constants);
  }

  /** Registers the definitions and declarations that apply to every part. Returns a function that undoes this. */
  declare(statements: readonly Statement[]): () => void {
    const { context, options } = this;
    const before = [this.constants, this.#definitions, this.#declarations] as const;
    const definitions = [...this.#definitions, ...statements.filter((statement) => statement.kind === "definition")];
    if (definitions.length > this.#definitions.length) {
      const parameters = statements.flatMap((statement) => statement.kind === "part" ? statement.parameters : []);
      const constants = new Constants(context, options.functions, definitions, options.constants, new Set(parameters));
      context.reporter.throwIfErrors();
      this.constants = constants;
      this.#definitions = definitions;
    }
    const declarations = statements.filter((statement) => statement.kind === "declaration").filter(isGlobal);
    this.#declarations = [...this.#declarations, ...declarations];
    return () => [this.constants, this.#definitions, this.#declarations] = before;
  }

  /** `isWhole` says that no part is yet to come, so that a predicate that nothing derives is worth a note. */
  *step(program: ParsedProgram, blocks: readonly Block[], isWhole = true): Task<NormalProgram> {
    const { terms, reporter } = program;
    const { constants, options } = this;
    const clauses: Clause[] = [];
    const meter = new RewritingMeter(program.budget, reporter);
    const flatten = new Flattener(terms, constants, clauses, meter, this.#flatten);
    const all = blocks.flatMap(({ statements }) => statements);
    const isQuery = this.#isQuery || all.some(({ kind }) => kind === "query");
    for (const { statements, parameters } of blocks) {
      constants.parameters = parameters;
      yield* rewrite(program, isQuery ? statements.flatMap(withQueryShown) : statements, { ...options, flatten });
    }
    reporter.throwIfErrors();

    const continues = this.#flatten !== undefined;
    const shown = this.#declarations.filter(({ name }) => !isQuery || name !== "show");
    const projected = all.filter((statement) => statement.kind === "declaration").filter((it) => !isGlobal(it));
    if (isQuery) shown.push({ kind: "declaration", at: NOWHERE, name: "show" });
    const declarations = this.#declarations = [...shown, ...projected];
    this.#flatten = flatten;
    this.#isQuery = isQuery;
    constants.substituteInFacts(program.facts);
    yield* this.#findDerived(program, clauses);
    this.#recordShown(terms, clauses);
    for (const clause of clauses) this.#unchecked.set(isWhole ? clause : clause.at, clause);
    if (isWhole) {
      yield* noteUnderived(program, [...this.#unchecked.values()], declarations, this.#derived);
      this.#unchecked.clear();
    }
    if (program.facts.hasData) yield* this.checkData(program, clauses);
    const implied = [
      ...options.herbrand ? universeFacts(program, clauses) : [],
      ...[...this.#twoSided].map((functor) => ({
        ...consistency(terms, functor, this.#derived.get(functor)!),
        continues,
      })),
    ];
    return {
      ...program,
      statements: [],
      clauses: [...clauses, ...implied],
      clauseBytes: meter.bytes,
      declarations,
      isQuery,
      functions: options.functions,
      plugins: options.plugins,
      shortener: options.shortener,
    };
  }

  /** Notes facts whose values seem to have the wrong type. They are compared only with these clauses. */
  *checkData(program: ParsedProgram, clauses: readonly Clause[]): Task<void> {
    const twins = suspectValues(program.terms, this.#checkedFunctors);
    this.#checkedFunctors = 2 * program.terms.functorCount;
    if (twins.size === 0) return;
    const { noteMismatches } = yield* program.budget.waitFor(import("./mismatches.ts"));
    yield* noteMismatches(program, clauses, twins);
  }

  #recordShown(terms: TermStore, clauses: readonly Clause[]): void {
    const names = terms.shownPredicates ??= new Set();
    const listed = this.#declarations.filter(({ name }) => name === "show");
    const functors = (listed.length > 0 ? listed : this.#declarations).map(({ functor }) => functor);
    for (const [head] of clauses.map(headAtoms)) {
      const term = head?.name === "#show" ? head.args[0] : undefined;
      if (term?.kind === "compound") functors.push(functorOf(terms, term));
      if (term?.kind === "constant" && terms.isCompound(term.id)) functors.push(terms.functorOf(term.id));
    }
    for (const functor of listed.length > 0 ? functors : [...functors, ...this.#derived.keys()]) {
      const signature = functor === undefined ? "" : printSignature(terms, functor);
      names.add(signature.split("/")[0]).add(signature);
    }
  }

  *#findDerived({ terms, facts, budget }: ParsedProgram, clauses: readonly Clause[]): Task<void> {
    const add = (functor: number, at: Position): void => {
      this.#derived.set(functor, at);
      if (this.#derived.has(functor ^ 1)) this.#twoSided.add(functor | 1);
    };
    for (let i = 0, last = -1; i < facts.atoms.length; i++) {
      const functor = terms.functorOf(facts.atoms.items[i]);
      if (functor !== last) add(last = functor, facts.positions.items[i]);
    }
    for (const clause of clauses) {
      for (const atom of headAtoms(clause)) if (!isInternalName(atom.name)) add(functorOf(terms, atom), clause.at);
      if (budget.tick()) yield;
    }
  }
}

/** Adds the statements' clauses to those of the flattener. */
function* rewrite(
  { terms, reporter, budget }: ParsedProgram,
  statements: readonly Statement[],
  options: Pick<Rewriting, "flatten" | "herbrand" | "projects">,
): Task<void> {
  const { clauses, meter } = options.flatten;
  const context = { ...options, terms, reporter, budget, clauses, meter, unpool: new Unpooler(meter) };
  let theoryAtoms: typeof import("./theory_atoms.ts") | undefined;
  for (const statement of statements) {
    const { at } = statement;
    meter.beginStatement(at);
    try {
      let plainStatements = statement.kind === "rule" || statement.kind === "directive" ? [statement] : [];
      if (plainStatements.some(hasTheoryAtom)) {
        theoryAtoms ??= yield* budget.waitFor(import("./theory_atoms.ts"));
        plainStatements = theoryAtoms.withoutTheoryAtoms(plainStatements[0], options.flatten);
      }
      for (const plain of plainStatements) {
        yield* plain.kind === "rule" ? rewriteRule(context, plain) : rewriteDirective(context, plain);
      }
    } catch (error) {
      throw withStackRefusal(error, () => reporter.place(at));
    }
    if (budget.tick(16)) yield;
  }
}

/** A query shows its own instances and nothing else. */
function withQueryShown(statement: Statement): Statement[] {
  if (statement.kind !== "query") return "name" in statement && statement.name === "show" ? [] : [statement];
  const { at } = statement;
  const name = (term: Term): Term => isAnonymous(term) ? variable(term.at, `_#${term.at}`) : mapArguments(term, name);
  const atom = name(statement.atom);
  return [{
    kind: "directive",
    at,
    name: "show",
    terms: [atom],
    body: [{ kind: "atom", at, sign: Sign.Positive, atom }],
  }];
}

/** Makes the constraint `:- p(X), -p(X).` for a predicate. */
export function consistency(terms: TermStore, functor: number, at: Position): Clause {
  const goals = [functor & ~1, functor | 1].map((it) => positiveGoal(generalAtom(terms, it, at)));
  return { at, head: { kind: "rule", atoms: [] }, goals };
}
