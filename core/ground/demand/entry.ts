/**
 * Derives only what is asked for: a hidden predicate that follows from the facts is computed just for the keys that
 * other rules look up. This file decides cheaply whether that may pay, and only then loads restrict.ts, which does it.
 */
import { append, type Task } from "../../base/mod.ts";
import { argumentsOf, type Term } from "../../syntax/tree.ts";
import { isInternalName, PROJECTION_PREFIX } from "../../table/mod.ts";
import { integerOf } from "../arithmetic.ts";
import { atomGoalsOf, type Clause, functorOf, goalTerms, headAtoms } from "../clause.ts";
import type { Ledger } from "../profile.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import { enumeratedNames, mayOutgrowInputs } from "./growth.ts";
import { WHERE_IT_PAYS, WHEREVER_VALID } from "./settings.ts";

/** The options of `solve` that bear on the pass. */
export interface DemandOptions {
  readonly constraints?: "auto" | "lazy" | "ground";
  readonly assume?: object;
}

/** The part of the option `plugins` that derives only what is asked for. */
export interface DemandPlugins {
  onDemand(program: NormalProgram, options: DemandOptions, ledger?: Ledger): Promise<NormalProgram>;
}

/**
 * Returns a program that shows the same answer sets under the assumptions of the options. It lacks hidden atoms, so it
 * cannot answer any other question. `ledger` is filled with what was done and what that took.
 */
export async function onDemand(
  program: NormalProgram,
  { constraints = "auto", assume }: DemandOptions,
  ledger?: Ledger,
): Promise<NormalProgram> {
  const { budget, declarations } = program;
  if (constraints === "ground" || !declarations.some(({ name }) => name === "show")) return program;
  if (constraints === "auto" && !await budget.run(mayPay(program))) return program;
  const { restrict } = await import("./restrict.ts");
  return budget.run(restrict(program, assume, constraints === "lazy" ? WHEREVER_VALID : WHERE_IT_PAYS, ledger));
}

/** Whether some hidden predicate that depends on no choice may have very many instances. */
function* mayPay(program: NormalProgram): Task<boolean> {
  /** A rule with fewer instances than this takes less time than loading the pass. */
  const MANY_INSTANCES = 100_000;
  const { terms, declarations, facts } = program;
  const shown = new Set(declarations.flatMap(({ name, functor }) => name === "show" ? functor : []));
  const clauses = yield* withoutChoices(program);
  const joins = clauses.filter((it) => !shown.has(functorOf(terms, headAtoms(it)[0])) && mayOutgrowInputs(it));
  if (joins.length === 0) return false;
  const derived = new Set(clauses.map((clause) => functorOf(terms, headAtoms(clause)[0])));
  const valuesMadeBy = (clause: Clause): number => {
    const computes = [...headAtoms(clause), ...clause.goals.flatMap(goalTerms)].some(hasArithmetic);
    if (computes && atomGoalsOf(clause).some(({ atom }) => derived.has(functorOf(terms, atom)))) return Infinity;
    return clause.goals.reduce((count, goal) => {
      if (goal.kind !== "member") return count;
      const [low, high] = goal.source.args.map((edge) => integerOf(terms, edge));
      return count * (Number.isNaN(high - low) ? Infinity : Math.max(1, high - low + 1));
    }, 1);
  };
  const values = clauses.reduce((sum, clause) => sum + valuesMadeBy(clause), facts.atoms.length);
  const degreeOf = (clause: Clause) => Math.max(2, enumeratedNames(clause).length, headAtoms(clause)[0].args.length);
  return joins.some((clause) => values ** degreeOf(clause) >= MANY_INSTANCES);
}

function hasArithmetic(term: Term): boolean {
  return term.kind === "binary" || argumentsOf(term).some(hasArithmetic);
}

/** The rules that no choice, disjunction or directive feeds. */
function* withoutChoices({ terms, clauses, budget }: NormalProgram): Task<Clause[]> {
  const readers = new Map<number, Clause[]>();
  const open = new Set<number>();
  const openHeads = (clause: Clause) => headAtoms(clause).forEach((atom) => open.add(functorOf(terms, atom)));
  yield* budget.each(clauses.length, (index) => {
    const clause = clauses[index];
    const [first, second] = headAtoms(clause);
    if (first === undefined) return;
    const isDirective = isInternalName(first.name) && !first.name.startsWith(PROJECTION_PREFIX);
    if (clause.head.kind !== "rule" || second || isDirective) openHeads(clause);
    else for (const { atom } of atomGoalsOf(clause)) append(readers, functorOf(terms, atom), clause);
  });
  for (const functor of open) readers.get(functor)?.forEach(openHeads);
  return clauses.filter((clause) => headAtoms(clause).some((atom) => !open.has(functorOf(terms, atom))));
}
