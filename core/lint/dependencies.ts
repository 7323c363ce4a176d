/**
 * Finds the arguments of a predicate that its other arguments determine in every answer set, as a task does its worker.
 */
import { append, groupBy, range } from "../base/mod.ts";
import { functorOf } from "../ground/clause.ts";
import { type Aggregate, type Compound, isDisjunction } from "../syntax/tree.ts";
import * as Relation from "../term/relation.ts";
import type { Review } from "./review.ts";
import { atomsOf, isPositiveAtom, namesOf, type Scope, termsIn } from "./syntax.ts";

/** The arguments that determine the others. */
type Key = readonly number[];

/**
 * It serves to excuse a tuple, so it errs towards finding a key: any rule that looks like "at most one" is believed,
 * whatever its conditions.
 */
export class Dependencies {
  readonly #keys = new Map<number, Key[]>();

  constructor(readonly review: Review) {
    for (const scope of review.scopes) {
      if (scope.aggregate && this.#allowsOne(scope.aggregate, scope)) this.#addLimited(scope);
      const { statement } = scope;
      if (!scope.parent && statement.kind === "rule" && isDisjunction(statement.head)) this.#addExclusive(scope);
    }
  }

  keysOf(atom: Compound): readonly Key[] {
    return this.#keys.get(functorOf(this.review.program.terms, atom)) ?? [];
  }

  #add(atom: Compound, isInKey: (index: number) => boolean): void {
    const key = range(0, atom.args.length).filter(isInKey);
    append(this.#keys, functorOf(this.review.program.terms, atom), key);
  }

  /** In a head, the bound says so. In a body, it is a test against one or two, which a constraint makes. */
  #allowsOne(aggregate: Aggregate, { statement }: Scope): boolean {
    const { terms } = this.review.program;
    const isHead = statement.kind === "rule" && statement.head === aggregate;
    return aggregate.guards.some(({ relation, term }) => {
      const bound = term.kind === "constant" && terms.isInteger(term.id) ? terms.integerValue(term.id) : NaN;
      if (!isHead) return bound === (relation === Relation.AtLeast || relation === Relation.Less ? 2 : 1);
      return relation === Relation.Less
        ? bound === 2
        : bound === 1 && (relation === Relation.Equal || relation === Relation.AtMost);
    });
  }

  #addLimited(scope: Scope): void {
    const globals = namesOf(termsIn(scope.parent!));
    for (const atom of [...scope.heads, ...scope.conditions.filter(isPositiveAtom).flatMap(atomsOf)]) {
      this.#add(atom, (i) => [...namesOf([atom.args[i]])].some((name) => globals.has(name)));
    }
  }

  /** As in `:- does(T,W), does(T,V), W != V.`, or in a disjunction or a rule that denies the others. */
  #addExclusive(scope: Scope): void {
    const { review } = this;
    const atoms = scope.conditions.filter(isPositiveAtom).flatMap(atomsOf);
    for (
      const group of [atoms, scope.heads].flatMap((list) => [
        ...groupBy(list, ({ name, args }) => `${name}/${args.length}`).values(),
      ])
    ) {
      const [one, other] = group;
      if (other === undefined || (scope.heads.length > 0 && !scope.heads.includes(one))) continue;
      const differing = range(0, one.args.length).filter((i) =>
        review.text(one.args[i]) !== review.text(other.args[i])
      );
      const isPlain = scope.heads.length > 0 ||
        (atoms.length === 2 &&
          differing.every((i) => one.args[i].kind === "variable" && other.args[i].kind === "variable"));
      if (isPlain) this.#add(one, (i) => !differing.includes(i));
    }
  }
}
