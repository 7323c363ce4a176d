/** Finds out why a rule has no ground instance for an atom: which of its goals nothing satisfies. */
import type { Task } from "../../base/mod.ts";
import { printSyntaxTerm } from "../../syntax/print.ts";
import { type Compound, constant, groundTermOf, type Term, type Variable, variable } from "../../syntax/tree.ts";
import { FUNCTION_NAMES, isInternalName, THEORY_PREFIX } from "../../table/mod.ts";
import { NO_TERM, printAbridged, RELATION_SYMBOLS, type TermId } from "../../term/mod.ts";
import * as Relation from "../../term/relation.ts";
import { assignableValues } from "../aggregate/assignments.ts";
import { type Clause, compare, type Goal, mapVariables, namesInGoals, writtenName } from "../clause.ts";
import { withoutArithmetic } from "../rewrite/flatten.ts";
import { TermBuilder } from "./frame.ts";
import { Planner, type Surroundings } from "./plan.ts";

export interface Obstacle {
  readonly text: string;
  /** The atom that the rule lacks, if it is one ground atom. */
  readonly atom?: TermId;
}

/** Thrown to leave a join at its first solution. */
const FOUND = Symbol();

/**
 * Returns nothing if the head does not match the atom. The grounding behind `surroundings` must be relative to a
 * candidate.
 */
export function* probe(
  surroundings: Surroundings,
  clause: Clause,
  head: Compound,
  atom: TermId,
): Task<Obstacle | undefined> {
  const { terms } = surroundings.state;
  const unification: Goal[] = [];
  let count = 0;
  head.args.forEach((argument, i) => {
    const pattern = withoutArithmetic(argument, unification, (at) => variable(at, `#head${count++}`));
    unification.push(compare(Relation.Equal, pattern, constant(head.at, terms.argument(atom, i))));
  });
  const plan = (goals: readonly Goal[]) =>
    new Planner(surroundings, { ...clause, head: { kind: "rule", atoms: [] }, goals });
  // A theory atom has an instance wherever the rest of the body has one, so it is never what is lacking. Nor is
  // the head itself, which `withChoicesMade` adds as a goal.
  const others = clause.goals.filter((goal) =>
    goal.kind !== "atom" || !goal.atom.name.startsWith(THEORY_PREFIX) && goal.atom !== head
  );
  const { order } = plan([...unification, ...others]);

  // A binary search finds the longest prefix of the goals that has a solution.
  let solved = plan([]);
  let length = 0;
  for (let failing = order.length + 1; failing - length > 1;) {
    const middle = (length + failing) >> 1;
    const planner = plan(order.slice(0, middle));
    if (yield* findsSolution(planner)) {
      solved = planner;
      length = middle;
    } else failing = middle;
  }
  if (length === order.length) {
    const isChoice = clause.head.kind === "choice";
    return (yield* wrongValue(solved)) ?? (isChoice ? { text: "it may be chosen, and is not" } : undefined);
  }
  return unification.includes(order[length]) ? undefined : describe(solved, order[length]);
}

function* findsSolution(planner: Planner): Task<boolean> {
  const join = planner.join(() => {
    throw FOUND;
  });
  try {
    while (!join.run()) yield;
    return false;
  } catch (thrown) {
    if (thrown === FOUND) return true;
    throw thrown;
  }
}

/**
 * If every goal can be met and there was still no instance, some aggregate assigns another value than the one needed.
 * This finds it.
 */
function* wrongValue({ surroundings, frame, order }: Planner): Task<Obstacle | undefined> {
  const { state } = surroundings;
  for (const goal of order) {
    if (goal.kind !== "aggregate" || goal.guards.length !== 1 || goal.guards[0].relation !== Relation.Equal) {
      continue;
    }
    const set = surroundings.aggregator(goal).demand(new TermBuilder(frame, goal.set.key).intern());
    const [value] = yield* assignableValues(state, set, goal.atom.at);
    const wanted = frame.evaluator(goal.guards[0].term)();
    if (value === wanted) continue;
    const actual = value === undefined ? "no integer" : printAbridged(state.terms, value);
    return {
      text: `the #${FUNCTION_NAMES[goal.set.function]} is ${actual}, not ${printAbridged(state.terms, wanted)}`,
    };
  }
}

function describe({ surroundings: { state: { terms } }, frame, order }: Planner, goal: Goal): Obstacle {
  const bound = new Set(namesInGoals(order));
  const fillIn = (term: Variable): Term =>
    bound.has(term.name) ? constant(term.at, frame.evaluator(term)()) : variable(term.at, writtenName(term) || "_");
  const print = (term: Term) => printSyntaxTerm(terms, mapVariables(term, fillIn));
  if (goal.kind === "compare") {
    return { text: `${print(goal.left)} ${RELATION_SYMBOLS[goal.relation]} ${print(goal.right)} does not hold` };
  }
  if (goal.kind === "member") return { text: `${print(goal.target)} is not in ${print(goal.source)}` };
  if (isInternalName(goal.atom.name)) return { text: "its body has no instance" };
  const atom = groundTermOf(terms, mapVariables(goal.atom, fillIn));
  return atom === NO_TERM
    ? { text: `no atom matches ${print(goal.atom)}` }
    : { text: `${print(goal.atom)} is false`, atom };
}
