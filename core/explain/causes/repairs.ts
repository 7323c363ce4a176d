/**
 * Finds the fewest facts and constraint instances to drop. Dropping a fact can also take answer sets away, so this
 * solves the program in which the facts are choices: each of its answer sets is one of a repaired program.
 */
import { append, row, RowSet, type Task } from "../../base/mod.ts";
import { linearForm } from "../../encode/linear.ts";
import { type Clause, domainGoal, functorOf, generalAtom, headAtoms } from "../../ground/clause.ts";
import { ground } from "../../ground/ground.ts";
import { FALSE, negate, TRUE } from "../../kernel/literals.ts";
import { Optimizer } from "../../modes/optimize.ts";
import type { Solver } from "../../solver/solver.ts";
import { compound } from "../../syntax/tree.ts";
import { ruleCount } from "../../table/mod.ts";
import { NOWHERE, type Position, type TermId } from "../../term/mod.ts";
import type { Explanation, Repair } from "../explanation.ts";
import { withSwitches } from "../../modes/switches.ts";
import { withoutDirectives } from "../../ground/trace.ts";
import { factPredicates, isFactClause, predicatesIn, variantOf } from "../../analysis/clauses.ts";
import { InstanceRecorder, type Instances, isConsistency } from "./instances.ts";
import { constraintsOf, type Inquiry } from "./reason.ts";
import { Wording } from "./wording.ts";

/** What may be dropped. */
interface Droppable {
  readonly predicates: ReadonlySet<number>;
  hasConstraint(instances: Instances, rule: number): boolean;
}

/** The program with some facts as choices, and where each of those is written. */
interface Relaxed {
  readonly instances: Instances;
  readonly facts: ReadonlyMap<number, readonly Position[]>;
}

/** The facts and constraints that an explanation names. A repair that drops just one thing drops one of these. */
export interface Leads {
  readonly predicates: Iterable<number>;
  /** As `Instances.keyOf` gives them. */
  readonly instances: readonly number[][];
}

/** With an atom, the repaired program must have an answer set that holds it. */
export function* findRepairs(
  inquiry: Inquiry,
  atom: TermId | undefined,
  leads: Leads,
  { wanted, dropsConstraints }: { readonly wanted: number; readonly dropsConstraints: boolean },
): Task<Explanation["repairs"]> {
  /**
   * The work for repairs, as a multiple of the budget's allowance. A repair needs a grounding and a whole answer set,
   * which the first run may not have had to find.
   */
  const REPAIR_SHARE = 2;
  const { program, budget, isSuspect } = inquiry;
  const repairing = new Repairing(inquiry, atom, wanted);
  const suspects = new Set([...factPredicates(program)].filter(isSuspect));
  const search = (predicates: Iterable<number>, selects: Droppable["hasConstraint"]) =>
    repairing.search({
      predicates: new Set([...predicates].filter((predicate) => suspects.has(predicate))),
      hasConstraint: (instances, rule) => dropsConstraints && selects(instances, rule),
    });
  const named = new RowSet();
  for (const key of leads.instances) named.intern(key, key.length);
  const namedCount = named.size;
  const isLead = (instances: Instances, rule: number): boolean => {
    const key = instances.keyOf(rule);
    return named.intern(key, key.length) < namedCount;
  };
  function* searchOutwards(): Task<boolean> {
    const start = budget.work;
    yield* search(leads.predicates, isLead);
    // The wider search takes longer than the first, so it is begun only if at least that much work is left.
    if (repairing.isSingle || budget.remaining < budget.work - start) return repairing.isSingle;
    yield* search(suspects, () => true);
    return true;
  }
  const isComplete = yield* budget.attempt(searchOutwards(), REPAIR_SHARE * budget.allowance);
  // Facts that are chosen can make grounding explode, but not those that only constraints read.
  if (!isComplete && repairing.repairs.length === 0) {
    const rules = program.clauses.filter((clause) => headAtoms(clause).length > 0);
    const read = new Set(rules.flatMap((clause) => predicatesIn(program.terms, clause)));
    yield* budget.attempt(search([...leads.predicates].filter((predicate) => !read.has(predicate)), () => true));
  }
  return { options: repairing.repairs, smallest: isComplete === true || repairing.isSingle };
}

class Repairing {
  readonly #inquiry: Inquiry;
  readonly #atom: TermId | undefined;
  readonly #wanted: number;
  /** The smallest repairs found so far, which all have the same size. */
  repairs: Repair[] = [];
  #size = Infinity;

  constructor(inquiry: Inquiry, atom: TermId | undefined, wanted: number) {
    this.#inquiry = inquiry;
    this.#atom = atom;
    this.#wanted = wanted;
  }

  /** Whether no repair could be smaller. */
  get isSingle(): boolean {
    return this.#size === 1;
  }

  /** Looks for smaller repairs among these facts and constraints. */
  *search(droppable: Droppable): Task<void> {
    const { setup, budget } = this.#inquiry;
    const { instances, facts } = yield* relax(this.#inquiry, droppable.predicates, this.#atom);
    const { table } = instances;
    const mayDrop = (rule: number) =>
      droppable.hasConstraint(instances, rule) && !isConsistency(instances.formOf(rule)!.clause);
    const groups = instances.group(constraintsOf(instances).filter(mayDrop));
    const { problem: { nodeLiterals }, switches, start } = yield* withSwitches(table, groups, setup, budget);
    const search = yield* start(this.#goal(instances, nodeLiterals));
    const { trail } = search;

    const wording = new Wording(instances);
    const droppedFacts = [...facts.keys()].map((atom) => negate(nodeLiterals[atom]));
    const droppedRules = switches.map((literal) => negate(literal));
    const dropped = [...droppedFacts, ...droppedRules];
    const current = (): Repair => ({
      facts: [...facts].filter((_, i) => trail.isTrue(droppedFacts[i]))
        .flatMap(([atom, positions]) => positions.map((at) => wording.fact(table.atoms[atom], at))),
      constraints: groups.filter((_, i) => trail.isTrue(droppedRules[i])).map((group) => wording.rule(group)),
    });
    const held = () => dropped.filter((literal) => trail.isTrue(literal));

    let size = Infinity;
    yield* keepFewest(search, dropped, () => {
      size = held().length;
      if (size >= this.#size) return;
      this.#size = size;
      this.repairs = [current()];
    });
    if (size !== this.#size || size === Infinity) return;
    const found: Repair[] = [];
    for (const [assumed, most] of this.#preferences(search, droppedRules)) {
      while (found.length < most) {
        search.assume(assumed);
        if ((yield* search.next()) !== "model") break;
        found.push(current());
        this.repairs = found;
        search.addClause(held().map((literal) => negate(literal)));
      }
    }
  }

  /** Data is more often wrong than rules are, so repairs of facts alone come first, but leave room for another. */
  #preferences(search: Solver, droppedRules: readonly number[]): [assumed: number[], most: number][] {
    const keepsRules = search.addVariable();
    for (const literal of droppedRules) search.addClause([negate(keepsRules), negate(literal)]);
    search.addClause([keepsRules, ...droppedRules]);
    return [[[keepsRules], Math.max(1, this.#wanted - 1)], [[negate(keepsRules)], this.#wanted], [[], this.#wanted]];
  }

  #goal({ table }: Instances, nodeLiterals: Int32Array): number[] {
    if (this.#atom === undefined) return [];
    const number = table.atoms.indexOf(this.#atom);
    if (number >= 0) return [nodeLiterals[number]];
    return [table.facts.includes(this.#atom) ? TRUE : FALSE];
  }
}

/**
 * Restricts the solver to the solutions in which the fewest of the literals hold. `onBetter` is called for each
 * improvement on the way.
 */
function* keepFewest(search: Solver, literals: readonly number[], onBetter: () => void): Task<void> {
  const form = linearForm(literals, literals.map(() => 1));
  for (const literal of literals) search.decisions.prefer(negate(literal));
  // Most programs need one drop, and asking for just that is quicker than optimising.
  if (form.offset <= 1) {
    const isSingle = search.addVariable();
    search.addCounter(form.literals, form.weights).require(2 - form.offset, negate(isSingle));
    search.assume([isSingle]);
    if ((yield* search.next()) === "model") {
      onBetter();
      return search.addClause([isSingle]);
    }
    search.addClause([negate(isSingle)]);
    search.assume([]);
  }
  for (const model of new Optimizer(search, [form]).minimize(true)) {
    if (model) onBetter();
    else yield;
  }
}

function* relax(
  { program, solved }: Inquiry,
  predicates: ReadonlySet<number>,
  asked: TermId | undefined,
): Task<Relaxed> {
  if (predicates.size === 0) return { instances: solved, facts: new Map() };
  const { terms, facts: written } = program;
  const isRelaxed = (atom: TermId) => predicates.has(terms.functorOf(atom));
  const places = new Map<TermId, Position[]>();
  written.atoms.view().forEach((atom, i) => {
    if (isRelaxed(atom)) append(places, atom, written.positions.items[i]);
  });
  const choices = new Set<Clause>([...predicates].map((predicate) => {
    const atom = generalAtom(terms, predicate, NOWHERE);
    return {
      at: NOWHERE,
      head: { kind: "choice", atoms: [atom] },
      goals: [domainGoal(compound(NOWHERE, "#written", [atom]))],
    };
  }));
  const others = withoutDirectives(program, asked !== undefined).clauses.filter((clause) => {
    if (!isFactClause(clause) || !predicates.has(functorOf(terms, headAtoms(clause)[0]))) return true;
    choices.add({ ...clause, head: { kind: "choice", atoms: headAtoms(clause) } });
    return false;
  });

  const recorder = new InstanceRecorder(program.sources.size);
  const table = yield* ground(variantOf(program, [...choices, ...others], (atom) => !isRelaxed(atom)), {
    semantics: "fixpoint",
    prunes: true,
    fixesExternals: true,
    possible: [...places.keys()].map((atom) => terms.compound("#written", [atom])),
    locate: recorder.locate,
  });
  const instances = recorder.finish(table);
  const facts = new Map<number, Position[]>();
  for (let rule = 0; rule < ruleCount(table); rule++) {
    const clause = table.isChoice[rule] ? instances.formOf(rule)?.clause : undefined;
    if (clause === undefined || !choices.has(clause)) continue;
    const [atom] = row(table.heads, rule);
    const positions = clause.at === NOWHERE ? places.get(table.atoms[atom])! : [clause.at];
    facts.set(atom, [...new Set([...facts.get(atom) ?? [], ...positions])]);
  }
  return { instances, facts };
}
