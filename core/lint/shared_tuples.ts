/** Notes two costs, or two elements of a sum, that give the same tuple for different things. */
import { groupBy } from "../base/mod.ts";
import { functorOf } from "../ground/clause.ts";
import type { Compound, Term } from "../syntax/tree.ts";
import type { Review } from "./review.ts";
import { atomsOf, isPositiveAtom, namesOf, type Scope } from "./syntax.ts";

/** A sum with more elements than this was written by a program. */
const MOST_ELEMENTS = 40;
const MOST_ROWS = 5000;

interface Element {
  readonly scope: Scope;
  readonly tuple: readonly Term[];
}

export function checkSharedTuples(review: Review): void {
  const elements = review.scopes.flatMap((scope): Element | Element[] => {
    const { statement, aggregate, parent, terms } = scope;
    if (!parent && statement.kind === "directive" && statement.name === "cost") {
      return { scope, tuple: statement.terms };
    }
    return aggregate?.name === "sum" && !aggregate.notation ? { scope, tuple: terms } : [];
  });
  for (const group of groupBy(elements, ({ scope }) => scope.aggregate).values()) {
    if (group.length < 2 || group.length > MOST_ELEMENTS) continue;
    const tuples = group.map((element) => tuplesOf(review, element));
    group.forEach(({ scope, tuple }, later) => {
      for (let earlier = 0; earlier < later; earlier++) {
        const [one, other] = [tuples[earlier], tuples[later]];
        if (!one || !other || one.table === other.table || !areIndependent(review, group[earlier].scope, scope)) {
          continue;
        }
        const shared = [...other.rows.keys()].find((key) => one.rows.has(key));
        if (shared === undefined) continue;
        const rows = [one, other].map(({ rows }) => review.text(rows.get(shared)!));
        const hint = `if both should count, add a word to this tuple, such as ${other.table}`;
        return review.note(
          "merged-tuples",
          tuple[0].at,
          `${rows.join(" and ")} count as one, since equal tuples count once`,
          hint,
        );
      }
    });
  }
}

/** If one table of facts gives all the variables of a tuple, its weight among them: the row behind each tuple. */
function tuplesOf(review: Review, { scope, tuple }: Element): { table: string; rows: Map<string, number> } | undefined {
  const { domains, program: { terms, facts: { atoms } } } = review;
  const placeIn = ({ args }: Compound, name: string) =>
    args.findIndex((it) => it.kind === "variable" && it.name === name);
  const names = [...namesOf(tuple)];
  const atom = scope.conditions.filter(isPositiveAtom).flatMap(atomsOf)
    .find((atom) => domains.factRuns.has(functorOf(terms, atom)) && names.every((name) => placeIn(atom, name) >= 0));
  if (!atom || namesOf(tuple.slice(0, 1)).size === 0 || namesOf(atom.args).size < atom.args.length) return undefined;
  const rows = new Map<string, number>();
  const runs = domains.factRuns.get(functorOf(terms, atom))!;
  const shape = tuple.map((term) => review.text(term)).join();
  for (let run = 0; run < runs.length; run += 2) {
    for (let fact = runs[run]; fact < runs[run + 1] && rows.size < MOST_ROWS; fact++) {
      const row = atoms.items[fact];
      const valueOf = (word: string) => names.includes(word) ? `<${terms.argument(row, placeIn(atom, word))}>` : word;
      rows.set(shape.replace(/[\w']+/g, valueOf), row);
    }
  }
  return { table: atom.name, rows };
}

/** Two elements that share no open predicate are about different things. Otherwise they may be cases of one thing. */
function areIndependent({ domains, program: { terms } }: Review, one: Scope, other: Scope): boolean {
  const [first, second] = [one, other].map(({ literals }) =>
    literals.flatMap(atomsOf).map((atom) => functorOf(terms, atom)).filter((functor) =>
      domains.definitions.has(functor)
    )
  );
  return !first.some((functor) => second.includes(functor));
}
