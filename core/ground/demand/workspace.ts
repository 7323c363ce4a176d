/** The relations that the pass computes, and the running of clauses over them. */
import { append, cached, type Task } from "../../base/mod.ts";
import { type Compound, constant, type Variable, variable } from "../../syntax/tree.ts";
import { NOWHERE, type Position, type TermId, type TermStore } from "../../term/mod.ts";
import { Reporter } from "../../term/reporter.ts";
import { type Clause, domainGoal, type Goal } from "../clause.ts";
import { findDependencies } from "../dependencies.ts";
import { instantiate } from "../ground.ts";
import type { AtomRelation } from "../join/relation.ts";
import { ProfiledState } from "../profile.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";
import { Scheduler } from "../schedule.ts";
import { GroundState } from "../state.ts";
import { headOf, type Name, weighsTuples } from "./goals.ts";
import { TurnBudget } from "./race.ts";
import { type Strata, type Stratum, withInputs } from "./strata.ts";

const DEMAND_PREFIX = "#demand";
/** Making a helper clause takes about as long as this many steps of a join. It is counted against the turn. */
const STEPS_PER_HELPER = 1000;

/** Counts a helper atom as an instance of the rule that it was made for. */
class ProfiledHelpers extends ProfiledState {
  override derive(relation: AtomRelation, atom: TermId, flags: number): void {
    if (!this.isFact(atom) && this.terms.name(atom).startsWith(DEMAND_PREFIX)) {
      cached(this.accounts, this.position, () => ({ instances: 0, tuples: 0, seconds: 0 })).instances++;
    }
    super.derive(relation, atom, flags);
  }
}

export class Workspace {
  readonly terms: TermStore;
  readonly budget: TurnBudget;
  readonly state: GroundState;
  /** For each predicate, the helper relations that hold some of its atoms. */
  readonly copies: Map<number, AtomRelation[]> = new Map();
  /** For each predicate, how many of the first rows of its relation are facts of the program. */
  readonly factCounts: Map<number, number> = new Map();
  /** The strata that have been computed in full, under their own names. */
  readonly computed: Set<Stratum> = new Set();
  /** The scheduler reads its clauses from here, so they are put back whenever a paused task goes on. */
  readonly #program: NormalProgram & { clauses: readonly Clause[] };
  readonly #fullTasks = new Map<Stratum, Task<void>>();
  #names = 0;

  /** Notes go to a reporter of its own, since the rules that can give any are grounded again afterwards. */
  constructor(readonly strata: Strata, isProfiled: boolean) {
    const { program } = strata;
    this.terms = program.terms;
    this.budget = new TurnBudget(program.budget);
    this.#program = { ...program, clauses: [], budget: this.budget, reporter: new Reporter(program.reporter.place) };
    this.state = new (isProfiled ? ProfiledHelpers : GroundState)(this.#program, { semantics: "flp", prunes: true });
  }

  *loadFacts(): Task<void> {
    yield* instantiate(this.state);
    for (const [functor, { rows }] of this.state.relations) this.factCounts.set(functor, rows.length);
  }

  relationOf(atom: Compound): AtomRelation {
    return this.state.relation(this.strata.functorOf(atom));
  }

  newName(): Name {
    return { name: `${DEMAND_PREFIX}#${++this.#names}`, negated: false };
  }

  /** Names a helper relation that will hold only true atoms of a predicate. */
  newCopy(functor: number): Name {
    const copy = this.newName();
    append(this.copies, functor, this.state.relation(this.terms.functor(copy.name, this.terms.functorArity(functor))));
    return copy;
  }

  newVariable(at: Position): Variable {
    return variable(at, `#helper${++this.#names}`);
  }

  /** Computes strata and their inputs the plain way. */
  *computePlainly(strata: Iterable<Stratum>): Task<void> {
    for (const stratum of withInputs(strata, (it) => this.computed.has(it))) {
      yield* this.computeInFull(stratum, stratum.clauses);
    }
  }

  /** Computes a stratum by these clauses. If another task has begun to compute it, the two share that work instead. */
  *computeInFull(stratum: Stratum, clauses: readonly Clause[]): Task<void> {
    const task = cached(this.#fullTasks, stratum, () => this.run(clauses));
    while (!task.next().done) yield;
    this.computed.add(stratum);
  }

  /** Derives all that follows from some stratified clauses. What they read and do not derive must be complete. */
  *run(written: readonly Clause[]): Task<void> {
    const { state } = this;
    const clauses = written.map((clause) => ({ ...clause, goals: clause.goals.map((it) => this.#withOwnSet(it)) }));
    const task = new Scheduler(state, yield* findDependencies(this.terms, clauses, this.budget), new Map()).run();
    const isPlain = clauses.every((clause) => !headOf(clause).name.startsWith(DEMAND_PREFIX));
    if (!isPlain) this.budget.left -= STEPS_PER_HELPER * clauses.length;
    let [position, recursion] = [NOWHERE, state.recursion];
    for (;;) {
      this.#program.clauses = clauses;
      state.enter(position);
      const others = state.recursion;
      state.recursion = recursion;
      try {
        if (task.next().done) return;
      } finally {
        [position, recursion] = [state.position, state.recursion];
        // An error about a limit names a predicate of this recursion, so it must be one of the user's.
        if (!isPlain) state.recursion = others;
      }
      yield;
    }
  }

  /**
   * The grounder finds a set by its name, and a tuple of the set that it is filling by a mark on the tuple's term.
   * Since tasks take turns, each clause that is run gets a name of its own for its set, and a last term for its tuples.
   */
  #withOwnSet(goal: Goal): Goal {
    if (goal.kind !== "aggregate") return goal;
    const { set } = goal;
    const number = ++this.#names;
    const rename = (atom: Compound) => ({ ...atom, name: `${atom.name}#${number}` });
    const key = rename(set.key);
    const elements = set.elements.map(({ at, head, goals }): Clause => {
      // An empty tuple has no weight, and must not get one.
      const isTagged = head.kind === "tuple" && (head.tuple.args.length > 0 || !weighsTuples(set));
      const tag = constant(at, this.terms.integer(number));
      return {
        at,
        head: isTagged ? { ...head, tuple: { ...head.tuple, args: [...head.tuple.args, tag] } } : head,
        goals: [domainGoal(key), ...goals.slice(1)],
      };
    });
    const atom = { ...rename(goal.atom), args: [key, ...goal.atom.args.slice(1)] };
    return { ...goal, atom, set: { ...set, key, elements } };
  }
}
