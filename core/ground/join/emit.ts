/**
 * An emitter turns each solution of a join into a ground rule, a disjunct or a tuple, according to the clause's head.
 */
import { append, range } from "../../base/mod.ts";
import type { Term } from "../../syntax/tree.ts";
import { EDGE, IMPOSED_PREFIX, isInternalName, isPositive } from "../../table/mod.ts";
import * as SetFunction from "../../table/set_function.ts";
import { NO_TERM, printAbridged } from "../../term/mod.ts";
import type { Aggregator } from "../aggregate/aggregator.ts";
import { overflow } from "../arithmetic.ts";
import { type Clause, GROUP_PREFIX, type Head, namesInGoals, type SetDefinition } from "../clause.ts";
import { type Frame, TermBuilder } from "./frame.ts";
import type { Emitter } from "./join.ts";
import type { Planner } from "./plan.ts";
import { FACT } from "./relation.ts";
import type { GroundState } from "../state.ts";
import type { TupleSet } from "../aggregate/tuple_set.ts";
import { NONE, TO_CONCLUSION } from "../aggregate/tuple_store.ts";
import { atomOfLiteral, type BodyLiterals } from "../literal.ts";

const NO_PREMISES: readonly number[] = [];

export function ruleEmitter({ surroundings, frame, clause, body }: Planner): Emitter {
  const { state } = surroundings;
  const { at, head, goals } = clause;
  if (head.kind === "tuple") throw new Error("an element is no rule");
  if (head.kind === "disjunct") return disjunctEmitter(state, frame, head, body);
  const builders = head.atoms.map((atom) => new TermBuilder(frame, atom));
  const relations = builders.map(({ functor }) => state.relation(functor));
  const atoms = new Int32Array(builders.length);
  const { keepsKnownLiterals, derivingRules } = state.policies.joins;
  const locate = state.policies.joins.locate?.(clause, frame);
  const isInternal = head.atoms.some(({ name }) => isInternalName(name));
  const makesFacts = head.kind === "rule" && atoms.length === 1 &&
    !head.atoms[0].name.startsWith(GROUP_PREFIX);
  // Where instances are recorded, an imposed constraint keeps its rule even if it always applies, so it can be blamed.
  const keepsRule = keepsKnownLiterals || head.atoms[0]?.name === EDGE ||
    (locate !== undefined && head.atoms[0]?.name.startsWith(IMPOSED_PREFIX));
  // These are the goals from which the head may inherit an equation (see `Alternatives`). A goal that is still growing
  // is left out, as what its atoms imply may change. An external inherits nothing, as it can be true without the body
  // that declares it.
  const settled = range(0, head.kind === "declare" ? 0 : goals.length).filter((i) => {
    const goal = goals[i];
    return goal.kind !== "atom" || !surroundings.isGrowing(goal);
  });
  return () => {
    for (let i = 0; i < atoms.length; i++) {
      atoms[i] = builders[i].intern();
      if (atoms[i] === NO_TERM) return;
      if (!keepsKnownLiterals && state.isFact(atoms[i])) return true;
    }
    const size = body.gather();
    if (size === 0 && makesFacts && !keepsRule) {
      state.derive(relations[0], atoms[0], FACT);
      return true;
    }
    if (head.kind !== "declare") {
      state.addRule(locate ? locate() : at, head.kind === "choice", atoms, body.literals, size);
    }
    const literals = keepsKnownLiterals ? body.literals.subarray(0, size) : undefined;
    const isWithheld = derivingRules === "none" || (derivingRules === "unblocked" && isBlocked(state, literals!));
    if (isWithheld && !isInternal) return;
    // A candidate lists only the user's atoms. An internal atom belongs to it if the candidate satisfies the body of
    // its rule.
    const isInCandidate = literals && isInternal && makesFacts &&
      literals.every((literal) => state.holdsInFacts(literal));
    const premises = state.alternatives.isEmpty ? NO_PREMISES : settled.map((i) => body.slots[i]);
    for (let i = 0; i < atoms.length; i++) {
      state.alternatives.addRule(atoms[i], premises);
      state.derive(relations[i], atoms[i], isInCandidate ? FACT : 0);
    }
  };
}

/** Whether the candidate falsifies a negation or an aggregate, so that the rule can never fire. */
function isBlocked(state: GroundState, literals: Int32Array): boolean {
  const isAggregate = (literal: number) => state.terms.name(atomOfLiteral(literal)).startsWith("#aggregate");
  return literals.some((literal) => !state.holdsInFacts(literal) && (!isPositive(literal) || isAggregate(literal)));
}

function disjunctEmitter(
  state: GroundState,
  frame: Frame,
  head: Head & { kind: "disjunct" },
  body: BodyLiterals,
): () => void {
  const group = new TermBuilder(frame, head.group);
  const { decidesConditions } = state.policies.joins;
  const [standIn, plain] = head.atoms.map((atom): TermBuilder | undefined => new TermBuilder(frame, atom));
  return () => {
    const literals = body.literals.subarray(0, body.gather());
    const holds = decidesConditions ? literals.every((literal) => state.holdsInFacts(literal)) : literals.length === 0;
    // A whole candidate decides every condition, so a condition that fails needs no stand-in atom.
    if (decidesConditions && !holds) return;
    const atom = (holds && plain?.intern()) || standIn!.intern();
    state.alternatives.addRule(atom, NO_PREMISES);
    state.derive(state.relation(state.terms.functorOf(atom)), atom, 0);
    append(state.groups, group.intern(), atom);
    state.entries++;
  };
}

export function tupleEmitter(aggregator: Aggregator, { frame, clause, body }: Planner): () => void {
  const { head } = clause;
  if (head.kind !== "tuple") throw new Error("a rule is no element");
  const { state, definition } = aggregator;
  const { terms, tuples, reporter, policies: { sets: { keepsEveryTuple, judgesByFacts } } } = state;
  const key = new TermBuilder(frame, definition.key);
  const tuple = new TermBuilder(frame, head.tuple);
  const mayRepeat = !yieldsDistinctTuples(definition, clause, head.tuple);
  const one = terms.integer(1);
  // Consecutive solutions nearly always belong to the same set.
  const lastKey = new Int32Array(key.args.length);
  let set: TupleSet | undefined;

  const addCondition = (stored: number, size: number, isFact: boolean): void => {
    if (keepsEveryTuple || !(isFact || tuples.isFact(stored))) tuples.addCondition(stored, body.literals, size);
    if (isFact) tuples.makeFact(stored);
    state.entries++;
  };

  const addImplication = (set: TupleSet, size: number, isFact: boolean): void => {
    const term = tuple.store();
    const known = set.find(term);
    addCondition((known === NONE ? set.add(term) : known) + (head.isConclusion ? TO_CONCLUSION : 0), size, isFact);
  };

  const addWeighted = (set: TupleSet, size: number, isFact: boolean): void => {
    const weight = definition.function === SetFunction.Count ? one : tuple.args[0] ?? NO_TERM;
    if (weight === NO_TERM || (!set.isExtremum && !terms.isInteger(weight))) {
      const text = () => printAbridged(terms, tuple.store());
      if (reporter.wantsNote(head.tuple.at)) {
        reporter.note(head.tuple.at, `the tuple ${text()} has no weight and is ignored`);
      }
      return;
    }
    if (definition.positiveOnly && terms.integerValue(weight) < 0) return;
    if (!keepsEveryTuple && set.isExtremum && !set.improves(weight)) return;
    // An average needs each of its facts to be stored. For other functions, the total or the best of the facts is
    // enough, unless a tuple may repeat.
    const mustStore = keepsEveryTuple || !isFact || definition.function === SetFunction.Avg ||
      (mayRepeat && !set.isExtremum);
    if (!mustStore) return set.countFact(weight);
    const term = tuple.store();
    let stored = mayRepeat ? set.find(term) : NONE;
    if (stored === NONE) {
      stored = set.add(term);
      set.countOpen(weight, 1);
    }
    if (isFact && !tuples.isFact(stored)) {
      set.countOpen(weight, -1);
      set.countFact(weight);
    }
    addCondition(stored, size, isFact);
  };

  const isCertain = (literal: number) => state.isCertain(literal);
  const add = definition.function === SetFunction.All ? addImplication : addWeighted;
  return () => {
    if (!tuple.evaluate()) return;
    key.evaluate();
    for (let i = 0; i < lastKey.length; i++) {
      if (lastKey[i] !== key.args[i]) set = undefined;
      lastKey[i] = key.args[i];
    }
    set ??= aggregator.demand(key.store());
    const size = body.gather();
    const isFact = judgesByFacts ? body.literals.subarray(0, size).every(isCertain) : size === 0;
    add(set, size, isFact);
    if (set.overflows) throw overflow(reporter, definition.key.at, "the sum of these weights");
    aggregator.touch(set);
  };
}

/**
 * Whether different solutions always give different tuples, which is so if the tuple contains every variable that the
 * join binds.
 */
function yieldsDistinctTuples({ elements, key }: SetDefinition, { goals }: Clause, tuple: Term): boolean {
  const shown = new Set<string>();
  const collect = (term: Term): void => {
    if (term.kind === "variable") shown.add(term.name);
    else if (term.kind === "compound") term.args.forEach(collect);
  };
  [key, tuple].forEach(collect);
  return elements.length === 1 &&
    goals.every((goal) => goal.kind !== "member" || goal.source.kind !== "call") &&
    namesInGoals(goals).every((name) => shown.has(name));
}
