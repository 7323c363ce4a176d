/** The passes from parsed statements to safe clauses. Every error that needs no grounding is reported here. */
import type { Task } from "../base/budget.ts";
import { limitError } from "../base/limits.ts";
import { range } from "../base/lists.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import {
  type Compound,
  compound,
  constant,
  type Declaration,
  type Query,
  type Statement,
  type Term,
  variable,
} from "../syntax/tree.ts";
import { isInternalName } from "../table/table.ts";
import { Sign } from "../term/literal.ts";
import { NOWHERE, type Position } from "../term/sources.ts";
import type { TermId } from "../term/store.ts";
import { type Clause, functorOf, goalTerms, headAtoms, headTerms, positiveGoal } from "./clause.ts";
import { Constants } from "./constants.ts";
import { Flattener } from "./flatten.ts";
import type { ExternalFunctions } from "./functions.ts";
import { noteUnderived } from "./lint.ts";
import { rewriteDirective, rewriteRule } from "./rewrite.ts";
import { UNIVERSE } from "./safety.ts";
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
  constants.substituteInFacts(program.facts.atoms);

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
    if (statement.kind === "rule") rewriteRule(context, statement);
    else if (statement.kind === "directive") rewriteDirective(context, statement);
    if (budget.tick(32)) yield;
  }
  reporter.throwIfErrors();

  const declarations = statements.filter((statement) => statement.kind === "declaration");
  const derived = derivedPredicates(program, clauses);
  noteUnderived(program, clauses, declarations, derived);
  if (options.herbrand) clauses.push(...universeFacts(program, clauses));
  for (const clause of consistencyConstraints(program, derived)) clauses.push(clause);
  return { ...program, statements: [], clauses, declarations, functions: options.functions, isQuery };
}

/** A query shows its own instances and nothing else. */
function withQueryShown(statement: Statement): Statement[] {
  if (statement.kind !== "query") return "name" in statement && statement.name === "show" ? [] : [statement];
  const { at }: Query = statement;
  const name = (term: Term): Term =>
    term.kind === "variable" && term.name === "_"
      ? variable(term.at, `_#${term.at}`)
      : "args" in term
      ? { ...term, args: term.args.map(name) } as Term
      : term;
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
function derivedPredicates(
  { terms, facts }: ParsedProgram,
  clauses: readonly Clause[],
): Map<number, Position> {
  const derived = new Map<number, Position>();
  for (let i = 0, last = -1; i < facts.atoms.length; i++) {
    const functor = terms.functorOf(facts.atoms.items[i]);
    if (functor !== last) derived.set(last = functor, facts.positions.items[i]);
  }
  for (const clause of clauses) {
    for (const atom of headAtoms(clause)) {
      if (!isInternalName(atom.name)) derived.set(functorOf(terms, atom), clause.at);
    }
  }
  return derived;
}

/** `:- p(X), -p(X).` for each predicate that is derived with both signs. */
function consistencyConstraints({ terms }: ParsedProgram, derived: ReadonlyMap<number, Position>): Clause[] {
  return [...derived].filter(([functor]) => functor & 1 && derived.has(functor ^ 1)).map(([functor, at]) => {
    const args = range(0, terms.functorArity(functor)).map((i) => variable(at, `#${i}`));
    const goals = [false, true].map((negated) =>
      positiveGoal(compound(at, terms.functorName(functor), args, negated))
    );
    return { at, head: { kind: "rule", atoms: [] }, goals };
  });
}

/** The ground terms written in the program, and the members of its intervals, as facts of the universe. */
function universeFacts({ terms, facts }: ParsedProgram, clauses: readonly Clause[]): Clause[] {
  const found = new Set<TermId>();
  const universe: Clause[] = [];
  const member = (term: Term): Compound[] => [compound(term.at, UNIVERSE, [term])];
  const collect = (term: Term): void => {
    if (term.kind === "constant") found.add(term.id);
    else if ("args" in term) term.args.forEach(collect);
  };
  const visit = ({ at, head, goals }: Clause): void => {
    if (head.kind !== "tuple" && !head.atoms.some(({ name }) => isInternalName(name))) {
      headTerms(head).forEach(collect);
    }
    for (const goal of goals) {
      goalTerms(goal).forEach(collect);
      if (goal.kind === "aggregate") goal.set.elements.forEach(visit);
      if (goal.kind !== "member" || !goal.source.args.every(({ kind }) => kind === "constant")) continue;
      universe.push({ at, head: { kind: "rule", atoms: member(goal.target) }, goals: [goal] });
    }
  };
  clauses.forEach(visit);
  for (const fact of facts.atoms.view()) for (const argument of terms.arguments(fact)) found.add(argument);
  // The set grows while it is walked, and so takes in all subterms.
  for (const id of found) {
    if (terms.isCompound(id)) terms.arguments(id).forEach((argument) => found.add(argument));
    if (!terms.isInteger(id) && !terms.isString(id) && (!terms.isCompound(id) || terms.name(id) === "_")) {
      continue;
    }
    universe.push({ at: NOWHERE, head: { kind: "rule", atoms: member(constant(NOWHERE, id)) }, goals: [] });
  }
  return universe;
}
