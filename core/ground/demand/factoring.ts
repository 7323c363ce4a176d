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
import { type AtomGoal, type Clause, distinct, type Goal, goalTerms, variablesIn } from "../clause.ts";
import { withoutArithmetic } from "../rewrite/flatten.ts";
import { argumentsAt, goalOn, headOf, type Name, readingFrom, renamed, rule, substituted } from "./goals.ts";
import type { Linearity, LinearRule } from "./linearity.ts";
import { factsOf, type GuardedClause, guardsFor } from "./magic.ts";
import type { Stratum } from "./strata.ts";
import { operation } from "./totals.ts";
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

  clauses({ predicates }: Stratum): GuardedClause[] {
    const { workspace, linearity: { exits, rules } } = this;
    const facts = predicates.flatMap((functor) => factsOf(workspace, functor));
    const hasContexts = rules.some(({ tail }) => tail);
    return [
      ...[...exits.map((clause) => ({ clause, guards: [] })), ...facts].flatMap((exit) => [
        ...this.#isAsked(exit.clause) ? [this.#directExit(exit)] : [],
        ...hasContexts ? [this.#exitInContext(exit)] : [],
      ]),
      ...rules.flatMap((linear) => this.#recursiveRule(linear)),
    ];
  }

  #isAsked(clause: Clause): boolean {
    return this.workspace.strata.functorOf(headOf(clause)) === this.functor;
  }

  #directExit({ clause, guards }: GuardedClause): GuardedClause {
    return {
      clause: rule(clause.at, renamed(headOf(clause), this.copy), clause.goals),
      guards: [...guardsFor(this.workspace, clause, this.asked, this.linearity.bound), ...guards],
    };
  }

  #exitInContext({ clause, guards }: GuardedClause): GuardedClause {
    const { at } = clause;
    const goals = [...clause.goals];
    const head = withoutArithmetic(headOf(clause), goals, () => this.workspace.newVariable(at)) as Compound;
    const { context, keys, sum } = this.#enter(head);
    const args = head.args.map((term, position) => keys[this.linearity.bound.indexOf(position)] ?? term);
    const special = this.#special;
    if (special) {
      const { total } = special;
      if (total) args[total.position] = operation("+", sum[0], args[total.position]);
      // The goals of the recursive rule move into this one, so its variables must be replaced.
      const limits = total?.limitsOn(sum[0]) ?? [];
      const values = new Map<string, Term>();
      for (const { name } of distinct(variablesIn(limits.flatMap(goalTerms)))) {
        values.set(name, this.workspace.newVariable(at));
      }
      headOf(special.clause).args.forEach((term, i) => term.kind === "variable" && values.set(term.name, args[i]));
      if (total) values.set(variablesIn(sum)[0].name, args[total.position]);
      goals.push(...[...special.filters, ...limits].map((goal) => substituted(goal, values)));
    }
    return { clause: rule(at, goalOn(at, this.copy, args).atom, goals), guards: [context, ...guards] };
  }

  #recursiveRule({ clause, fronts, tail, steps, total }: LinearRule): GuardedClause[] {
    const { at } = clause;
    const { bound } = this.linearity;
    const head = headOf(clause);
    const answers = fronts.map((front) => readingFrom(front, this.copy));
    if (tail === undefined) return [{ clause: rule(at, renamed(head, this.copy), steps), guards: answers }];
    const step = (keys: readonly Term[], sum: Term | undefined, guards: readonly Goal[]): GuardedClause => {
      const next = this.#context(tail, keys, sum ? [sum] : []);
      return { clause: rule(at, next.atom, [...steps, ...sum ? total!.limitsOn(sum) : []]), guards };
    };
    const first = (guards: readonly Goal[]) => step(argumentsAt(head, bound), total?.addend, guards);
    if (fronts.length > 0) return [first(answers)];
    const equations: Goal[] = [];
    const args = head.args.map((term, position) =>
      bound.includes(position) ? withoutArithmetic(term, equations, () => this.workspace.newVariable(at)) : term
    );
    const { context, keys, sum } = this.#enter({ ...head, args });
    return [
      ...this.#isAsked(clause) ? [first(guardsFor(this.workspace, clause, this.asked, bound))] : [],
      step(keys, total && operation("+", sum[0], total.addend), [context, ...equations]),
    ];
  }

  /** A goal for the contexts that lead to a head, with new variables for their first keys and their total. */
  #enter(head: Compound): { context: AtomGoal; keys: Term[]; sum: Term[] } {
    const fresh = () => this.workspace.newVariable(head.at);
    const [keys, sum] = [this.linearity.bound.map(fresh), this.#special?.total ? [fresh()] : []];
    return { context: this.#context(head, keys, sum), keys, sum };
  }

  #context(atom: Compound, keys: readonly Term[], sum: readonly Term[]): AtomGoal {
    const { workspace, linearity: { bound, carried } } = this;
    const name = cached(this.#contexts, workspace.strata.functorOf(atom), () => workspace.newName());
    return goalOn(atom.at, name, [...keys, ...argumentsAt(atom, [...bound, ...carried]), ...sum]);
  }
}
