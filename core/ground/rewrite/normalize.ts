/** The passes from parsed statements to safe clauses. Every error that needs no grounding is reported here. */
import type { Task } from "../../base/budget.ts";
import { limitError, stackRefusal } from "../../base/limits.ts";
import { range } from "../../base/lists.ts";
import type { ParsedProgram } from "../../syntax/read.ts";
import { compound, type Declaration, mapArguments, type Statement, type Term, variable } from "../../syntax/tree.ts";
import { isInternalName } from "../../table/table.ts";
import { Sign } from "../../term/literal.ts";
import { NOWHERE, type Position } from "../../term/sources.ts";
import type { TermId } from "../../term/store.ts";
import { type Clause, functorOf, headAtoms, positiveGoal } from "../clause.ts";
import { Constants } from "./constants.ts";
import { Flattener, isAnonymous } from "./flatten.ts";
import type { ExternalFunctions } from "../functions.ts";
import { universeFacts } from "./herbrand.ts";
import { noteUnderived } from "./lint.ts";
import { rewriteDirective, rewriteRule } from "./rewrite.ts";

import { Unpooler } from "./unpool.ts";

export interface NormalizeOptions {
  readonly constants: ReadonlyMap<string, TermId>;
  readonly functions: ExternalFunctions;
  readonly herbrand: boolean;
  /** See `Rewriting.projects`. */
  readonly projects: boolean;
}

export interface NormalProgram extends ParsedProgram {
  readonly clauses: readonly Clause[];
  readonly declarations: readonly Declaration[];
  readonly functions: ExternalFunctions;
  readonly isQuery: boolean;
}

/** A rule costs about this many times a ground atom's memory, and pools are expanded to rules. */
const POOL_COST = 40;

export function* normalize(program: ParsedProgram, options: NormalizeOptions): Task<NormalProgram> {
  const { terms, reporter, budget, limits } = program;
  const isQuery = program.statements.some(({ kind }) => kind === "query");
  const statements = isQuery ? program.statements.flatMap(withQueryShown) : program.statements;
  const definitions = statements.filter((statement) => statement.kind === "definition");
  const constants = new Constants(program, options.functions, definitions, options.constants);
  constants.substituteInFacts(program.facts);

  const clauses: Clause[] = [];
  let at = NOWHERE;
  const unpool = new Unpooler((size) => {
    if (size <= Math.max(limits.groundSize / POOL_COST, Math.min(limits.groundSize, 10_000))) return;
    throw limitError("groundSize", limits, "while expanding these pools", reporter.place(at));
  });
  const context = {
    ...options,
    terms,
    reporter,
    clauses,
    unpool,
    flatten: new Flattener(terms, constants, clauses),
  };
  for (const statement of statements) {
    at = statement.at;
    try {
      if (statement.kind === "rule") rewriteRule(context, statement);
      else if (statement.kind === "directive") rewriteDirective(context, statement);
    } catch (error) {
      throw error instanceof RangeError ? stackRefusal(reporter.place(at)) : error;
    }
    if (budget.tick(32)) yield;
  }
  reporter.throwIfErrors();

  const declarations = statements.filter((statement) => statement.kind === "declaration");
  const derived = yield* derivedPredicates(program, clauses);
  yield* noteUnderived(program, clauses, declarations, derived);
  const implied = [
    ...options.herbrand ? universeFacts(program, clauses) : [],
    ...consistencyConstraints(program, derived),
  ];
  program.statements.length = 0;
  return { ...program, clauses: [...clauses, ...implied], declarations, functions: options.functions, isQuery };
}

/** A query shows its own instances and nothing else. */
function withQueryShown(statement: Statement): Statement[] {
  if (statement.kind !== "query") return "name" in statement && statement.name === "show" ? [] : [statement];
  const { at } = statement;
  const name = (term: Term): Term => isAnonymous(term) ? variable(term.at, `_#${term.at}`) : mapArguments(term, name);
  const atom = name(statement.atom);
  return [
    { kind: "declaration", at, name: "show" },
    {
      kind: "directive",
      at,
      name: "show",
      terms: [atom],
      body: [{ kind: "atom", at, sign: Sign.Positive, atom }],
    },
  ];
}

/** Each predicate that has a fact or a rule, with one place where it does. */
function* derivedPredicates(
  { terms, facts, budget }: ParsedProgram,
  clauses: readonly Clause[],
): Task<Map<number, Position>> {
  const derived = new Map<number, Position>();
  for (let i = 0, last = -1; i < facts.atoms.length; i++) {
    const functor = terms.functorOf(facts.atoms.items[i]);
    if (functor !== last) derived.set(last = functor, facts.positions.items[i]);
  }
  for (const clause of clauses) {
    for (const atom of headAtoms(clause)) {
      if (!isInternalName(atom.name)) derived.set(functorOf(terms, atom), clause.at);
    }
    if (budget.tick()) yield;
  }
  return derived;
}

/** `:- p(X), -p(X).` for each predicate that is derived with both signs. */
function consistencyConstraints({ terms }: ParsedProgram, derived: ReadonlyMap<number, Position>): Clause[] {
  return [...derived].filter(([functor]) => functor & 1 && derived.has(functor ^ 1)).map(([functor, at]) => {
    const args = range(0, terms.functorArity(functor)).map((i) => variable(at, `#${i}`));
    const goals = [false, true].map((negated) => positiveGoal(compound(at, terms.functorName(functor), args, negated)));
    return { at, head: { kind: "rule", atoms: [] }, goals };
  });
}
