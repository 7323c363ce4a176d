/**
 * Notes what the text of one statement gives away: a misspelt variable, a date without quotes, and gringo 3's pools.
 */
import { groupBy } from "../base/mod.ts";
import { type Compound, type Term, termsOf, type Variable } from "../syntax/tree.ts";
import { readQuantity } from "../term/mod.ts";
import { differingParts, isSlip } from "./likeness.ts";
import type { Review } from "./review.ts";
import {
  atomsOf,
  isPositiveAtom,
  namedVariables,
  namesOf,
  type Scope,
  termsIn,
  visitTerms,
  withFunctionTerms,
} from "./syntax.ts";

/** A statement with more variables than this was written by a program. */
const MOST_VARIABLES = 100;
/** Many words of at most this length differ in just one letter. */
const SHORT_WORD = 4;

/** `root` is the scope of a whole statement. */
export function checkLoneVariables(review: Review, root: Scope): void {
  const scopes = [root, ...root.children];
  const groups = groupBy(namedVariables(scopes.flatMap(termsIn)), ({ name }) => name);
  const tested = scopes.flatMap(({ literals }) => literals).flatMap(atomsOf).flatMap(withFunctionTerms);
  for (const [name, [variable, second]] of groups.size <= MOST_VARIABLES ? groups : []) {
    if (second || name.length < 3 || name[0] === "_") continue;
    // Variables of one atom, such as Item and Items, are told apart on purpose.
    const atom = tested.find(({ args }) => args.includes(variable));
    if (atom === undefined) continue;
    const neighbours = namesOf([atom]);
    const near = [...groups].find(([other, [first, again]]) =>
      !neighbours.has(other) && (again || first.at < variable.at) && resembles(name, other) &&
      mayBeSame(review, [variable, first], tested)
    )?.[0];
    if (near === undefined) continue;
    const message = `${name} occurs only once, so it matches anything`;
    review.note("lone-variable", variable.at, message, `did you mean ${near}? If not, write _`);
  }
}

/** Words such as Tile and Time differ in one letter on purpose. They then stand for different things. */
function mayBeSame({ domains }: Review, variables: readonly Variable[], atoms: readonly Compound[]): boolean {
  const [one, other] = variables.map(({ name }) =>
    atoms.flatMap((atom) =>
      atom.args.flatMap((it, i) => it.kind === "variable" && it.name === name ? domains.ofArgument(atom, i) : [])
    )[0]
  );
  const isReplaced = differingParts(variables[0].name, variables[1].name).every(({ length }) => length === 1);
  const isDoubtful = isReplaced && variables[0].name.length <= SHORT_WORD;
  if (!one?.isKnown || !other?.isKnown) return !isDoubtful;
  for (const name of one.names()) if (other.has(name)) return true;
  return !isDoubtful && (one.mayShareIntegers(other) || (one.hasCompounds && other.hasCompounds));
}

/** A capital marks a word or an index, as in NewX and NewY, so only a slip among small letters counts. */
function resembles(name: string, other: string): boolean {
  if (name.toLowerCase() === other.toLowerCase()) return true;
  return !/[A-Z]/.test(differingParts(name, other).join("")) && isSlip(name, other);
}

export function checkDates(review: Review, written: readonly Term[]): void {
  const { terms } = review.program;
  const numberOf = (term: Term) =>
    term.kind === "constant" && terms.isInteger(term.id) ? terms.integerValue(term.id) : 0;
  visitTerms(written, (term) => {
    if (term.kind !== "binary" || !"-/".includes(term.operator)) return;
    const [left, right] = term.args;
    if (left.kind !== "binary" || left.operator !== term.operator) return;
    const [a, b, c] = [...left.args, right].map(numberOf);
    const dates = [[a, b, c], [c, b, a], [c, a, b]].filter(([year]) => year >= 1900 && year <= 2100)
      .map((parts) => parts.map((part) => String(part).padStart(2, "0")).join("-"));
    const date = dates.find((text) => readQuantity(text, { type: "date" }) !== undefined);
    if (date === undefined) return;
    const value = term.operator === "-" ? a - b - c : Math.trunc(Math.trunc(a / b) / c);
    const message = `this is a ${term.operator === "-" ? "subtraction" : "division"}, which gives ${value}`;
    review.note("date-arithmetic", left.args[0].at, message, `for the date, write #date(${date})`);
  });
}

/**
 * In gringo 3, `p(X;Y)` in a body meant both. Now it makes one rule for each, in which the other variable is unsafe.
 */
export function checkOldPools(review: Review, { conditions, parent }: Scope): void {
  const atoms = conditions.filter(isPositiveAtom);
  for (const literal of atoms.filter(({ atom }) => atom.kind === "pool")) {
    const alternatives = atomsOf(literal);
    const others = [...conditions, ...parent?.conditions ?? []].filter((other) => other !== literal);
    const [bound, used] = [others.filter(isPositiveAtom), others].map((list) => namesOf(list.flatMap(termsOf)));
    const isLost = (name: string) =>
      used.has(name) && !bound.has(name) && alternatives.some((it) => !namesOf([it]).has(name));
    if ([...namesOf(alternatives)].filter(isLost).length < 2) continue;
    const texts = alternatives.map((atom) => review.text(atom));
    const message = `this pool means ${texts.join(" or ")}, with one rule for each`;
    review.note("old-pool", literal.at, message, `if all of them are meant, as in gringo 3, write ${texts.join(", ")}`);
  }
}
