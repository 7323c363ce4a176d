/** Notes the tuples of a sum, a count or a cost that are equal for different things, and so count only once. */
import { range } from "../base/mod.ts";
import { functorOf } from "../ground/clause.ts";
import { type Aggregate, type Compound, type Term, termsOf, type Variable } from "../syntax/tree.ts";
import * as Relation from "../term/relation.ts";
import * as Sign from "../term/sign.ts";
import type { TermId } from "../term/mod.ts";
import { Dependencies } from "./dependencies.ts";
import type { Review } from "./review.ts";
import { atomsOf, isPositiveAtom, namedVariables, namesOf, type Scope, termsIn } from "./syntax.ts";

/** Two rows that merge are looked for among this many. */
const MOST_ROWS = 5000;

export class TupleCheck {
  #dependencies: Dependencies | undefined;

  constructor(readonly review: Review) {}

  check(scope: Scope): void {
    const { statement, aggregate, tuple, parent } = scope;
    if (!parent && statement.kind === "directive" && statement.name === "cost") {
      this.#checkMerging(scope, statement.terms, new Set(), "cost");
    }
    if (!aggregate || !tuple?.length || aggregate.notation || scope.heads.length > 0) return;
    const globals = namesOf(termsIn(parent!));
    if (this.#noteGlobal(scope, aggregate, globals) || !/sum|avg/.test(aggregate.name)) return;
    this.#checkMerging(scope, tuple, globals, "weight");
  }

  /** Returns whether there is a note. A global variable beside a local one does no harm by itself. */
  #noteGlobal(scope: Scope, aggregate: Aggregate, globals: ReadonlySet<string>): boolean {
    const { review } = this;
    const variables = namedVariables(scope.terms);
    const bound = namesOf(scope.parent!.conditions.flatMap(termsOf));
    const results = namesOf(aggregate.guards.map(({ term }) => term));
    const result = variables.find(({ name }) => results.has(name) && !bound.has(name));
    if (result) {
      const message = `${result.name} is both the value of this aggregate and a variable of its tuple`;
      review.note("global-variable", result.at, message, `rename the one in the braces, say to ${result.name}1`);
      return true;
    }
    // Among several elements, a global variable may tell the tuples of one from those of another.
    if (aggregate.elements.length > 1) return false;
    const isGlobal = ({ name }: Variable) => globals.has(name);
    const isFixed = variables.length > 0 && variables.every(isGlobal);
    // Whoever leaves one global variable out of a tuple knows that it needs none, and so takes the other for a local
    // one.
    const omitsAnother = namedVariables(scope.conditions.filter(isPositiveAtom).flatMap(atomsOf))
      .some((it) => isGlobal(it) && !namesOf(scope.terms).has(it.name));
    const keys = namedVariables(scope.terms.slice(Number(aggregate.name !== "count")));
    const culprit = isFixed
      ? variables[0]
      : omitsAnother && !/min|max/.test(aggregate.name)
      ? keys.find(isGlobal)
      : undefined;
    if (culprit === undefined || this.#asksWhetherAny(aggregate)) return false;
    const { name, at } = culprit;
    const message = `${name} also occurs outside the braces, so it has only one value within them`;
    review.note("global-variable", at, message, `to go over all values of ${name}, rename it in the braces`);
    return true;
  }

  #asksWhetherAny({ name, guards }: Aggregate): boolean {
    const { terms } = this.review.program;
    return name === "count" &&
      guards.every(({ relation, term }) =>
        term.kind === "constant" &&
        term.id === terms.integer(Number(relation === Relation.AtLeast || relation === Relation.Less))
      );
  }

  #checkMerging(scope: Scope, tuple: readonly Term[], globals: ReadonlySet<string>, what: string): void {
    const { review, review: { domains, program: { terms } } } = this;
    const atoms = scope.conditions.filter(isPositiveAtom).flatMap(atomsOf);
    const weights = this.#withDefinitions(namesOf([tuple[0]]), scope);
    const told = new Set([...namesOf(tuple), ...globals]);
    const hasKey = [...namesOf(tuple.slice(1))].some((name) => !weights.has(name) && !globals.has(name));
    const known = this.#closure(told, atoms, scope);
    const lostIn = (atom: Compound) => atom.args.filter((it) => it.kind === "variable" && !known.has(it.name));
    const report = (lost: readonly Term[], finding: string): void => {
      const names = [...namesOf(lost)];
      const hint = names.length > 0
        ? `if each should count, add ${names.join(",")} to the tuple`
        : "if each should count, give the _ a name and add it to the tuple";
      review.note("merged-tuples", tuple[0].at, `${finding}, since equal tuples count once`, hint);
    };
    if (weights.size === 0) {
      const lost = atoms.flatMap(lostIn).filter((it) => namesOf([it]).size > 0);
      const isLiteral = namesOf(tuple).size === 0 && lost.length > 0;
      if (isLiteral) report(lost, `this ${what} counts once, however many ${review.text(lost[0])} there are`);
      return;
    }
    for (
      const atom of atoms.filter(({ args }) =>
        [...namesOf(args)].some((name) => weights.has(name) && !globals.has(name))
      )
    ) {
      const lost = lostIn(atom);
      const functor = functorOf(terms, atom);
      if (lost.length === 0 || (hasKey && !lost.some((it) => this.#isChosenFreely(it, atoms)))) continue;
      if (domains.definitions.has(functor)) {
        if (!hasKey) return report(lost, `two atoms of ${atom.name} with the same ${what} count as one`);
        continue;
      }
      const rows = this.#mergedRows(atom, lost, functor);
      if (rows) return report(lost, `${rows.map((row) => review.text(row)).join(" and ")} count as one`);
    }
  }

  /** The variables, and those from which equations compute them. */
  #withDefinitions(names: Set<string>, { conditions }: Scope): Set<string> {
    for (const name of names) {
      for (const [defined, parts] of equationsIn(conditions)) {
        if (defined === name) parts.forEach((it) => names.add(it));
      }
    }
    return names;
  }

  /** The variables whose values follow from the told ones. */
  #closure(told: ReadonlySet<string>, atoms: readonly Compound[], { conditions }: Scope): Set<string> {
    const known = new Set(told);
    const isKnown = (term: Term) =>
      !(term.kind === "variable" && term.name === "_") && [...namesOf([term])].every((it) => known.has(it));
    if (atoms.every(({ args }) => args.every(isKnown))) return known;
    const dependencies = this.#dependencies ??= new Dependencies(this.review);
    for (let size = -1; size < known.size;) {
      size = known.size;
      for (const atom of atoms) {
        if (!dependencies.keysOf(atom).some((key) => key.every((i) => isKnown(atom.args[i])))) continue;
        for (const name of namesOf(atom.args)) known.add(name);
        if (atoms.length === 1) known.add("_");
      }
      for (const [name, parts] of equationsIn(conditions)) if ([...parts].every((it) => known.has(it))) known.add(name);
    }
    return known;
  }

  /** Whether a variable stands in a chosen atom. Of a derived one, it is not known whether it has several values. */
  #isChosenFreely(variable: Term, atoms: readonly Compound[]): boolean {
    const { domains, program: { terms } } = this.review;
    const [name] = namesOf([variable]);
    const definitions = atoms.filter(({ args }) => namesOf(args).has(name))
      .flatMap((atom) => domains.definitions.get(functorOf(terms, atom)) ?? []);
    return definitions.length > 0 && definitions.every(({ aggregate }) => aggregate !== undefined);
  }

  /** Two facts that differ only in the lost arguments. */
  #mergedRows(atom: Compound, lost: readonly Term[], functor: number): [TermId, TermId] | undefined {
    const { domains, program: { terms, facts: { atoms } } } = this.review;
    const kept = range(0, atom.args.length).filter((i) => !lost.includes(atom.args[i]));
    const runs = domains.factRuns.get(functor) ?? [];
    const seen = new Map<string, TermId>();
    for (let run = 0; run < runs.length; run += 2) {
      for (let fact = runs[run]; fact < runs[run + 1] && seen.size < MOST_ROWS; fact++) {
        const row = atoms.items[fact];
        const key = kept.map((i) => terms.argument(row, i)).join();
        if ((seen.get(key) ?? row) !== row) return [seen.get(key)!, row];
        seen.set(key, row);
      }
    }
  }
}

/** For each equation with a variable on one side: its name, and the variables of the other side. */
function equationsIn(conditions: Scope["conditions"]): [string, Set<string>][] {
  return conditions.flatMap((literal) => {
    if (literal.kind !== "comparison" || literal.sign !== Sign.Positive) return [];
    const [{ relation, term }] = literal.guards;
    return (relation === Relation.Equal ? [[literal.left, term], [term, literal.left]] : [])
      .flatMap(([side, other]): [string, Set<string>][] =>
        side.kind === "variable" ? [[side.name, namesOf([other])]] : []
      );
  });
}
