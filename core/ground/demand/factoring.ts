/**
 * Factors a linear recursion; linearity.ts has the terms. Magic sets would compute the answers of every key that the
 * recursion visits, which for a closure is quadratic. Here a _context_ only records that a key which was asked for
 * leads to another, so that all answers of the second are answers of the first. The exits then give those directly:
 *
 *     p(X,Y) :- e(X,Y).             p(S,Y) :- asked(S), e(S,Y).        context(S,Y) :- asked(S), e(S,Y).
 *     p(X,Z) :- e(X,Y), p(Y,Z).     p(S,Y) :- context(S,X), e(X,Y).    context(S,Y) :- context(S,X), e(X,Y).
 *
 * A context has the key that was asked for, the key that it leads to, the carried arguments, and the total so far.
 */
import { cached } from "../../base/mod.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import type { AtomGoal, Clause, Goal } from "../clause.ts";
import { withoutArithmetic } from "../rewrite/flatten.ts";
import { argumentsAt, goalOn, headOf, type Name, readingFrom, renamed, rule, substituted } from "./goals.ts";
import type { Linearity, LinearRule } from "./linearity.ts";
import { type GuardedClause, guardsFor } from "./magic.ts";
import type { Workspace } from "./workspace.ts";

export class Factoring {
  /** The relation that gets the answers. */
  readonly copy: Name;
  readonly #contexts = new Map<number, Name>();
  /** The rule with filters or a total, which is then the only recursive one. */
  readonly #special: LinearRule | undefined;

  /** `asked` has the keys of the predicate `functor`. */
  constructor(
    readonly workspace: Workspace,
    readonly linearity: Linearity,
    readonly functor: number,
    readonly asked: Name,
  ) {
    this.copy = workspace.newCopy(functor);
    this.#special = linearity.rules.find(({ filters, total }) => filters.length > 0 || total);
  }

  clauses(): GuardedClause[] {
    const { exits, rules } = this.linearity;
    return [
      ...exits.filter((exit) => this.#isAsked(exit)).map((exit) => this.#directExit(exit)),
      ...rules.some(({ tail }) => tail) ? exits.map((exit) => this.#exitInContext(exit)) : [],
      ...rules.flatMap((linear) => this.#recursiveRule(linear)),
    ];
  }

  #isAsked(clause: Clause): boolean {
    return this.workspace.strata.functorOf(headOf(clause)) === this.functor;
  }

  #directExit(clause: Clause): GuardedClause {
    return {
      clause: rule(clause.at, renamed(headOf(clause), this.copy), clause.goals),
      guards: guardsFor(this.workspace, clause, this.asked, this.linearity.bound),
    };
  }

  #exitInContext(clause: Clause): GuardedClause {
    const { at } = clause;
    const goals = [...clause.goals];
    const head = withoutArithmetic(headOf(clause), goals, () => this.workspace.newVariable(at)) as Compound;
    const { context, keys, sofar } = this.#enter(head);
    const args = head.args.map((term, position) => keys[this.linearity.bound.indexOf(position)] ?? term);
    if (this.#special) {
      const { clause, filters, total } = this.#special;
      const values = new Map<string, Term>();
      headOf(clause).args.forEach((term, i) => term.kind === "variable" && values.set(term.name, args[i]));
      goals.push(...filters.map((goal) => substituted(goal, values)));
      const outcome = total?.finish(sofar!, args[total.position]);
      if (outcome) args[total!.position] = outcome.value;
      goals.push(...outcome?.goals ?? []);
    }
    return { clause: rule(at, goalOn(at, this.copy, args).atom, goals), guards: [context] };
  }

  #recursiveRule({ clause, fronts, tail, steps, total }: LinearRule): GuardedClause[] {
    const { at } = clause;
    const { bound } = this.linearity;
    const head = headOf(clause);
    const answers = fronts.map((front) => readingFrom(front, this.copy));
    if (tail === undefined) return [{ clause: rule(at, renamed(head, this.copy), steps), guards: answers }];
    const step = (guards: readonly Goal[], keys = argumentsAt(head, bound), sofar?: Term): GuardedClause => {
      const { value, goals = [] } = total?.step(sofar) ?? {};
      return { clause: rule(at, this.#context(tail, keys, value).atom, [...steps, ...goals]), guards };
    };
    if (fronts.length > 0) return [step(answers)];
    const equations: Goal[] = [];
    const args = head.args.map((term, position) =>
      bound.includes(position) ? withoutArithmetic(term, equations, () => this.workspace.newVariable(at)) : term
    );
    const { context, keys, sofar } = this.#enter({ ...head, args });
    const first = this.#isAsked(clause) ? [step(guardsFor(this.workspace, clause, this.asked, bound))] : [];
    return [...first, step([context, ...equations], keys, sofar)];
  }

  /** A goal for the contexts that lead to a head, with new variables for their first keys and their total. */
  #enter(head: Compound): { context: AtomGoal; keys: Term[]; sofar?: Term } {
    const fresh = () => this.workspace.newVariable(head.at);
    const [keys, sofar] = [this.linearity.bound.map(fresh), this.#special?.total && fresh()];
    return { context: this.#context(head, keys, sofar), keys, sofar };
  }

  #context(atom: Compound, keys: readonly Term[], sofar: Term | undefined): AtomGoal {
    const { workspace, linearity: { bound, carried } } = this;
    const name = cached(this.#contexts, workspace.strata.functorOf(atom), () => workspace.newName());
    return goalOn(atom.at, name, [...keys, ...argumentsAt(atom, [...bound, ...carried]), ...sofar ? [sofar] : []]);
  }
}
