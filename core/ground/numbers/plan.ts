/**
 * Which parts of a program get numbers. It begins with all that can, and gives up one part for each obstacle that the
 * rewriting or the grounding meets. So a rule that cannot have numbers does not take them from the others.
 */
import { findCycle, isStop, LimitError, ProgramError, type Task } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { isInternalName, type Semantics, type Table, THEORY_PREFIX } from "../../table/mod.ts";
import { type Clause, headAtoms, isConstraint } from "../clause.ts";
import { instantiate } from "../ground.ts";
import { mayAssign } from "../join/order.ts";
import type { Grounding } from "./grounding.ts";
import { Network } from "./network/network.ts";
import { type Culprit, Obstacle, SeveralValues, type WordingPlugins } from "./obstacle.ts";
import * as Why from "./why.ts";
import { type ChosenValue, findChosenValues } from "./rewrite/chosen_values.ts";
import { Rewriter } from "./rewrite/rewriter.ts";
import { atomGoalsOf, isDefinite, type Structure } from "./rewrite/structure.ts";
import { surveyOffers } from "./survey.ts";

export class NumberPlan {
  readonly structure: Structure;
  readonly semantics: Semantics;
  readonly grounding: Grounding;
  /** What must stay plain and why, in the order in which that was found. */
  readonly blocked: Map<Culprit, Obstacle> = new Map();
  /** The arguments of choices that are to be numbers, by predicate. */
  chosen: Map<number, ChosenValue[]>;
  /** The predicates of recursions whose keys may have several atoms, such as the offers that a #min is taken of. */
  readonly #unmerged = new Set<number>();
  #rewriter: Rewriter | undefined;

  constructor(structure: Structure, semantics: Semantics, grounding: Grounding) {
    this.structure = structure;
    this.semantics = semantics;
    this.grounding = grounding;
    this.chosen = findChosenValues(structure);
    const { clauses } = structure.program;
    const isTheory = (functor: number) => structure.terms.functorName(functor).startsWith(THEORY_PREFIX);
    const theory = [...structure.clausesOf.keys(), ...structure.earlier?.relations.keys() ?? []].find(isTheory);
    const ofTheory = theory && clauses.length > 0 &&
      this.#obstacle(structure.clausesOf.get(theory)?.[0] ?? clauses[0], Why.TheoryAtoms);
    if (ofTheory && grounding.numbers) throw this.#refusal(ofTheory);
    for (const clause of clauses) {
      if (ofTheory) this.#blockRecursion(clause, ofTheory);
      this.#blockSubject(clause);
      if (this.#isDelicate(clause)) {
        this.#block(this.#obstacle(clause, Why.UnusualRecursion));
      }
    }
  }

  /** The program as it is rewritten under the obstacles so far. */
  get rewriter(): Rewriter {
    while (this.#rewriter === undefined) {
      const rewriter = this.#rewriter = this.#rewriteWith(this.chosen);
      for (const obstacle of rewriter.obstacles) this.#block(obstacle);
    }
    return this.#rewriter;
  }

  #rewriteWith(chosen: ReadonlyMap<number, ChosenValue[]>): Rewriter {
    return new Rewriter(
      this.structure,
      new Map([...chosen].filter(([it]) => !this.blocked.has(it))),
      { blocked: this.blocked, unmerged: this.#unmerged },
      this.grounding.numbers,
    );
  }

  /** Keeps some places of the chosen predicates. `keeps` is given the values that all clauses have at one place. */
  #keepChosen(keeps: (values: ChosenValue[], functor: number) => boolean): void {
    const kept = [...this.chosen].map(([functor, values]) => {
      const places = [...new Set(values.map(({ place }) => place))];
      const atPlaces = places.map((place) => values.filter((value) => value.place === place));
      return [functor, atPlaces.filter((atPlace) => keeps(atPlace, functor)).flat()] as const;
    });
    this.chosen = new Map(kept.filter(([, values]) => values.length > 0));
    this.#rewriter = undefined;
  }

  /**
   * Keeps the choices whose values are computed with. Those that are also looked up by value are usually better off as
   * atoms, so it returns those instead, for `restore`.
   */
  keepComputed(): [functor: number, values: ChosenValue[]][] {
    /** Only this many choices are examined, since each takes a rewriting of the program. */
    const MOST_EXAMINED_CHOICES = 24;
    let count = 0;
    const lookedUp: [number, ChosenValue[]][] = [];
    const { uses } = this.#rewriteWith(new Map());
    this.#keepChosen((values, functor) => {
      if (this.grounding.numbers?.places.get(functor)?.includes(values[0].place)) return true;
      if (count++ >= MOST_EXAMINED_CHOICES) return false;
      const { computations, enumerations } = this.#rewriteWith(new Map([[functor, values]])).uses;
      if (computations > uses.computations && enumerations > uses.enumerations) lookedUp.push([functor, values]);
      return computations > uses.computations && enumerations <= uses.enumerations;
    });
    return lookedUp;
  }

  restore(functor: number, values: readonly ChosenValue[]): void {
    this.chosen.set(functor, [...new Set([...this.chosen.get(functor) ?? [], ...values])]);
    this.#rewriter = undefined;
  }

  /** Keeps the choices that offer at least so many integers for some key. */
  *keepOffering(count: number): Task<void> {
    const widths = yield* surveyOffers(this.structure, [...this.chosen.values()].flat(), this.grounding);
    this.#keepChosen((values) => values.some((value) => widths.get(value)! >= count));
  }

  /**
   * Grounds with numbers for as long as `pays` finds that worth it. Returns nothing if the plain way is left, which it
   * is not once earlier steps have numbers.
   */
  *ground(pays: () => boolean): Task<Table | undefined> {
    const { grounding, grounding: { numbers: earlier }, structure: { program, clausesOf } } = this;
    const isOpaque = (functor: number) =>
      clausesOf.get(functor)?.some(({ head }) => head.kind === "declare" || head.kind === "disjunct") ?? false;
    while (earlier || (this.rewriter.hasNumbers && pays())) {
      const { clauses, places, costs } = this.rewriter;
      const network = new Network(grounding.start({ ...program, clauses }), grounding, isOpaque);
      try {
        return yield* network.tabulate(yield* instantiate(network.state, network.rules.aggregators), places, costs);
      } catch (error) {
        // Numbers leave instances in that the plain way rules out, so only that can tell whether an error is real.
        if (!earlier && (error instanceof ProgramError || (error instanceof LimitError && !isStop(error)))) return;
        if (!(error instanceof Obstacle)) throw error;
        if (error instanceof SeveralValues && this.#unmerge(error.origin.culprit as number)) continue;
        if (!this.blocked.has(error.origin.culprit)) this.#block(error);
        else if (earlier) throw this.#refusal(error);
        else return;
      }
    }
  }

  /** A predicate may keep several atoms for a key, as long as its numbers come back to it only through merged ones. */
  #unmerge(functor: number): boolean {
    const { structure, structure: { clausesOf, terms }, rewriter: { places } } = this;
    const isUnmerged = (it: number) =>
      it === functor || this.#unmerged.has(it) || (places.has(it) && isInternalName(terms.functorName(it)));
    const inputsOf = (it: number) =>
      atomGoalsOf(clausesOf.get(it)?.flatMap(({ goals }) => goals) ?? []).map(({ atom }) => structure.functorOf(atom));
    if (this.#unmerged.has(functor) || findCycle([functor], (it) => inputsOf(it).filter(isUnmerged)).length > 0) {
      return false;
    }
    this.#unmerged.add(functor);
    this.#rewriter = undefined;
    return true;
  }

  #refusal(obstacle: Obstacle): Error {
    const { reporter, plugins } = this.structure.program;
    const [reason] = (plugins as WordingPlugins | undefined)?.wordingOf(obstacle) ?? [];
    const hint = 'create the control with numbers: "ground"';
    return reporter.fatal(
      obstacle.origin.at,
      `this cannot follow a step with numbers${reason ? `: ${reason}` : ""}`,
      hint,
    );
  }

  /** A directive about particular atoms needs them to exist. */
  #blockSubject(clause: Clause): void {
    const [directive] = headAtoms(clause);
    if (directive?.name !== "#heuristic" && directive?.name !== "#project") return;
    const culprit = this.structure.functorOf(directive.args[0] as Compound);
    this.#block(new Obstacle({ culprit, at: clause.at }, Why.Directive, directive.name));
  }

  /** Whether the atoms that rewriting adds to a recursion could change which of its models are minimal. */
  #isDelicate(clause: Clause): boolean {
    const { structure, semantics } = this;
    if (structure.recursionOf(clause).length === 0 || isConstraint(clause)) return false;
    if (!isDefinite(clause) && clause.head.kind !== "choice" && clause.head.kind !== "declare") return true;
    return semantics !== "fixpoint" &&
      clause.goals.some((goal) =>
        goal.kind === "aggregate" && structure.isRecursive(clause, goal) &&
        !(semantics === "flp" && goal.mustAssign && mayAssign(goal))
      );
  }

  #block(obstacle: Obstacle): void {
    const { culprit } = obstacle.origin;
    this.#rewriter = undefined;
    if (typeof culprit !== "number") return this.#blockRecursion(culprit, obstacle);
    if (!this.blocked.has(culprit)) this.blocked.set(culprit, obstacle);
  }

  /** A recursion is plain as a whole, so that values/ can ground it. */
  #blockRecursion(clause: Clause, obstacle: Obstacle): void {
    const { structure, blocked } = this;
    if (blocked.has(clause)) return;
    const recursion = structure.recursionOf(clause);
    const isWhole = recursion.length > 0 || clause.head.kind === "choice";
    const members = recursion.length > 0 ? recursion : [clause];
    const functors = isWhole ? members.flatMap(headAtoms).map((atom) => structure.functorOf(atom)) : [];
    for (const culprit of [...members, ...functors]) if (!blocked.has(culprit)) blocked.set(culprit, obstacle);
  }

  #obstacle(clause: Clause, why: Why.Type): Obstacle {
    return new Obstacle({ culprit: clause, at: clause.at }, why);
  }
}
