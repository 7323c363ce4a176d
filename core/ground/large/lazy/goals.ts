/** The form that a constraint's goals must have for the kernel to join them: patterns, and comparisons of numbers. */
import type { Task } from "../../../base/mod.ts";
import { type Compound, compound, constant, groundTermOf, type Term } from "../../../syntax/tree.ts";
import * as Sign from "../../../term/sign.ts";
import { NO_TERM, type TermId, type TermStore } from "../../../term/mod.ts";
import { type AtomGoal, compare, type CompareGoal, domainGoal, type Goal, isPositiveAtom } from "../../clause.ts";
import { withoutArithmetic } from "../../rewrite/flatten.ts";
import { asComparisons } from "../body.ts";
import { isInterval, namesIn } from "../goals.ts";
import type { Helpers } from "../helpers.ts";

export interface LazyGoals {
  /** These are positive, or under a single `not`. */
  readonly atoms: readonly AtomGoal[];
  readonly comparisons: readonly CompareGoal[];
}

/** The kernel has a bit for each column of a relation. */
const MOST_COLUMNS = 30;
/** An interval with more values is not listed. */
const MOST_INTERVAL_VALUES = 2 ** 21;

/** Returns nothing if the goals cannot be brought into that form. */
export function* lazyGoalsOf(helpers: Helpers, written: readonly Goal[]): Task<LazyGoals | undefined> {
  const { state: { terms }, ranges, at } = helpers;
  const inAtoms = namesIn(written.filter(isPositiveAtom));
  const goals: Goal[] = [];
  for (const goal of written) {
    if (goal.kind === "atom") {
      const atom = withoutArithmetic(goal.atom, goals, () => helpers.variableFor(goal.atom)) as Compound;
      // In a constraint, `not not` says no more than the atom does.
      goals.push({ ...goal, atom, sign: goal.sign === Sign.Not ? Sign.Not : Sign.Positive });
    } else if (isInterval(goal)) {
      goals.push(...asComparisons(goal, goal.target.name));
      if (inAtoms.has(goal.target.name)) continue;
      const range = ranges.of(goal.target);
      if (range === undefined || range.high - range.low > MOST_INTERVAL_VALUES) return undefined;
      const [low, high] = [range.low, range.high].map((end) => constant(at, terms.integer(end)));
      const all: Goal = { ...goal, source: { kind: "binary", at, operator: "..", args: [low, high] } };
      goals.push(domainGoal(compound(at, yield* helpers.define([all], [goal.target]), [goal.target])));
    } else goals.push(goal);
  }
  const atoms = goals.filter((goal) => goal.kind === "atom");
  const comparisons = goals.filter((goal) => goal.kind === "compare").map(({ relation, left, right }) =>
    compare(relation, ...alike(terms, left, right)) as CompareGoal
  );
  const fits = atoms.every((goal) => namesIn([goal]).size <= MOST_COLUMNS) &&
    comparisons.every(({ left, right }) => pairsOf(left, right) !== undefined);
  return fits ? { atoms, comparisons } : undefined;
}

/** Writes the sides of a comparison so that each is a compound only if both are, as far as ground terms allow that. */
function alike(terms: TermStore, left: Term, right: Term): [Term, Term] {
  const packed = (term: Term): Term => {
    const id = groundTermOf(terms, term);
    return id === NO_TERM ? term : constant(term.at, id);
  };
  const unpacked = (term: Term, id: TermId): Term =>
    compound(term.at, terms.name(id), terms.arguments(id).map((it) => constant(term.at, it)), terms.isNegated(id));
  let sides = [left, right].map(packed);
  if (sides.some(({ kind }) => kind === "compound")) {
    sides = sides.map((side) => side.kind === "constant" && terms.isCompound(side.id) ? unpacked(side, side.id) : side);
  }
  const [first, second] = sides;
  if (first.kind !== "compound" || second.kind !== "compound" || !isSameFunction(first, second)) return [first, second];
  const pairs = first.args.map((argument, i) => alike(terms, argument, second.args[i]));
  return [{ ...first, args: pairs.map(([it]) => it) }, { ...second, args: pairs.map(([, it]) => it) }];
}

function isSameFunction(first: Compound, second: Compound): boolean {
  return first.name === second.name && first.negated === second.negated && first.args.length === second.args.length;
}

/**
 * The pairs of parts that decide a comparison, the most significant first. The kernel cannot build terms, so there are
 * none if the sides differ in their structure.
 */
export function pairsOf(left: Term, right: Term): [Term, Term][] | undefined {
  if (left.kind !== "compound" && right.kind !== "compound") return [[left, right]];
  if (left.kind !== "compound" || right.kind !== "compound" || !isSameFunction(left, right)) return undefined;
  const parts = left.args.map((argument, i) => pairsOf(argument, right.args[i]));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
