/**
 * Turns literals without pools into goals. A subterm that a join cannot match, or that has many values, moves into a
 * goal of its own.
 */
import { cached } from "../../base/mod.ts";
import {
  type Compound,
  compound,
  constant,
  isAnonymous,
  type Literal,
  mapArguments,
  type Term,
  termsOf,
  type Variable,
  variable,
  variablesOf,
} from "../../syntax/tree.ts";
import { PROJECTION_PREFIX } from "../../table/mod.ts";
import { INFIMUM, negateRelation, type Position, type TermStore } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import * as Sign from "../../term/sign.ts";
import { type Clause, compare, domainGoal, type Goal, headAtoms, outline, positiveGoal } from "../clause.ts";
import type { Constants } from "./constants.ts";
import type { RewritingMeter } from "./meter.ts";

/** A method whose result needs extra goals appends them to its `goals` argument. */
export class Flattener {
  readonly #constants: Constants;
  #counter: number;
  /** The clause of each projection, by its outline. */
  readonly #projections: Map<string, Clause>;

  /**
   * In a program that grows, the projections of the `earlier` step are grounded again for the atoms that this step
   * adds.
   */
  constructor(
    readonly terms: TermStore,
    constants: Constants,
    readonly clauses: Clause[],
    readonly meter: RewritingMeter,
    earlier?: Flattener,
  ) {
    this.#constants = constants;
    this.#counter = earlier ? earlier.#counter : 0;
    this.#projections = new Map(earlier && earlier.#projections);
    for (const clause of this.#projections.values()) clauses.push({ ...clause, continues: true });
  }

  /** A name that no other variable or internal predicate has. */
  uniqueName(prefix: string): string {
    return `${prefix}#${++this.#counter}`;
  }

  fresh(at: Position, written = ""): Variable {
    return variable(at, this.uniqueName(written));
  }

  /** Rewrites a term to one that has at most one value. */
  expression(term: Term, goals: Goal[]): Term {
    const folded = this.#constants.fold(term);
    this.meter.addTerm(term, folded);
    return this.#lift(folded, goals);
  }

  /** Rewrites a term to a variable or a constant. */
  simple(term: Term, goals: Goal[]): Term {
    const value = this.expression(term, goals);
    return value.kind === "variable" || value.kind === "constant" ? value : named(value, goals, this.fresh(value.at));
  }

  /** Rewrites an atom so that each argument has at most one value. */
  atom(atom: Term, goals: Goal[]): Compound {
    return mapArguments(atom as Compound, (argument) => this.expression(argument, goals));
  }

  /** Rewrites an atom so that its arguments are patterns, which have no arithmetic. */
  pattern(atom: Term, goals: Goal[]): Compound {
    return withoutArithmetic(this.atom(atom, goals), goals, (at) => this.fresh(at)) as Compound;
  }

  /**
   * Appends the goals of a literal, and returns its atom if it has one. `_` is projected out of a negated atom, and
   * with `project` out of a positive one too.
   */
  literal(literal: Literal, goals: Goal[], project = false): Compound | undefined {
    const { at, sign } = literal;
    this.meter.addLiteral();
    if (literal.kind === "atom") {
      const written = project || sign !== Sign.Positive ? this.#project(literal.atom as Compound) : literal.atom;
      const atom = sign === Sign.Positive ? this.pattern(written, goals) : this.atom(written, goals);
      goals.push(literal.isDomain ? domainGoal(atom) : { kind: "atom", atom, sign });
      return atom;
    }
    if (literal.kind === "truth") {
      const same = constant(at, INFIMUM);
      if (literal.value === (sign === Sign.Not)) goals.push(compare(Relation.Unequal, same, same));
      return;
    }
    const sides = termsOf(literal).map((side) => this.expression(side, goals));
    literal.guards.forEach((guard, link) => {
      if (link !== (literal.onlyLink ?? link)) return;
      const relation = sign === Sign.Not ? negateRelation(guard.relation) : guard.relation;
      const [left, right] = sides.slice(link, link + 2).map((side) =>
        relation === Relation.Equal && side.kind === "compound"
          ? withoutArithmetic(side, goals, (at) => this.fresh(at))
          : side
      );
      goals.push(compare(relation, left, right));
    });
  }

  conjunction(literals: readonly Literal[]): Goal[] {
    const goals: Goal[] = [];
    for (const literal of literals) this.literal(literal, goals);
    return goals;
  }

  #lift(written: Term, goals: Goal[]): Term {
    if (written.kind === "variable") return isAnonymous(written) ? this.fresh(written.at, "_") : written;
    const source = mapArguments(written, (argument) => this.#lift(argument, goals));
    if (source.kind !== "call" && (source.kind !== "binary" || source.operator !== "..")) return source;
    const target = this.fresh(source.at);
    goals.push({ kind: "member", target, source });
    return target;
  }

  /**
   * Replaces `p(X,_)` by an internal atom that holds if any instance does. Its arguments keep their places,
   * with the symbol `_` in the gaps, so that it can be printed as it was written.
   */
  #project(atom: Compound): Compound {
    if (!variablesOf(atom).some(isAnonymous)) return atom;
    const rebuild = (term: Term, gap: (at: Position) => Term, keep: (term: Term) => Term): Term => {
      if (isAnonymous(term)) return gap(term.at);
      const descends = term.kind === "compound" && variablesOf(term).some(isAnonymous);
      return descends ? mapArguments(term, (argument) => rebuild(argument, gap, keep)) : keep(term);
    };
    const template = (gap: (at: Position) => Term) => {
      let count = 0;
      return rebuild(atom, gap, ({ at }) => variable(at, `#kept${count++}`)) as Compound;
    };
    const blank = (at: Position) => constant(at, this.terms.symbol("_"));
    const general = template(blank);
    const clause = cached(this.#projections, outline(this.terms, general), (): Clause => {
      const head = compound(atom.at, this.uniqueName(PROJECTION_PREFIX + atom.name), general.args, atom.negated);
      const goals = [positiveGoal(template((at) => this.fresh(at, "_")))];
      this.clauses.push({ at: atom.at, head: { kind: "rule", atoms: [head] }, goals });
      return this.clauses.at(-1)!;
    });
    const [{ name }] = headAtoms(clause);
    return { ...rebuild(atom, blank, (term) => term) as Compound, name };
  }
}

function named(term: Term, goals: Goal[], name: Variable): Variable {
  goals.push(compare(Relation.Equal, name, term));
  return name;
}

/** `p(X+1)` becomes `p(V), V = X+1`, which the planner may use in either direction. */
export function withoutArithmetic(term: Term, goals: Goal[], fresh: (at: Position) => Variable): Term {
  if (term.kind === "unary" || term.kind === "binary") return named(term, goals, fresh(term.at));
  return mapArguments(term, (argument) => withoutArithmetic(argument, goals, fresh));
}
