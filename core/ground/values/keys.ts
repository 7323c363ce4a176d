/**
 * Grounds a recursion with its values erased. Aggregates, negations and tests that read the recursion are taken to
 * hold, so this finds at least the keys of every answer set, and every instance of a clause that can fire.
 */
import { cached, countWhile, IntList, LinkedLists, ProgramError, type Task } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import * as Relation from "../../term/relation.ts";
import { NO_TERM, type TermId } from "../../term/mod.ts";
import {
  type Clause,
  domainGoal,
  functorOf,
  type Goal,
  goalTerms,
  headAtoms,
  variableNames,
  variablesIn,
} from "../clause.ts";
import { TermBuilder } from "../join/frame.ts";
import { Instantiator } from "../join/instantiator.ts";
import { Planner, type Surroundings } from "../join/plan.ts";
import { type AtomRelation, rowOfMark } from "../join/relation.ts";
import type { GroundState } from "../state.ts";
import type { KeyedClause, ValueFlow } from "./flow.ts";
import {
  INSTANCE_CLAUSE,
  INSTANCE_FIELDS,
  INSTANCE_IS_OPEN,
  KeyedInstances,
  type Layout,
  NO_NODE,
} from "./instances.ts";
import { seedPatterns } from "./seeds.ts";
import { atomOfLiteral } from "../literal.ts";

/**
 * If only a test on a value ends a recursion, its keys alone go on for ever. So the search for keys gives up when it
 * has found this many more than the program has atoms. The lower limit applies if some rule computes keys that nothing
 * visibly bounds.
 */
const SPARE_KEYS = { unbounded: 20_000, bounded: 4_000_000 };

/** Thrown to leave a join when there are too many keys. */
const TOO_MANY = Symbol();

interface KeyRelation {
  readonly relation: AtomRelation;
  firstNode: number;
}

export class Keys {
  readonly flow: ValueFlow;
  readonly instances: KeyedInstances = new KeyedInstances();
  /** The relations that hold the keys, by functor, each with the node of its first row. Those of sets come last. */
  readonly relations: Map<number, KeyRelation> = new Map();
  /** The atoms that were there before the recursion, by node. */
  readonly atoms: LinkedLists = new LinkedLists();
  nodeCount = 0;
  readonly #state: GroundState;
  readonly #surroundings: Surroundings;
  readonly #derivedBefore: number;
  /** After `find`: the relations in the order of their nodes. */
  readonly #numbered: KeyRelation[] = [];
  #count = 0;
  #most = Infinity;

  /** `surroundings` must treat every predicate as complete. */
  constructor(flow: ValueFlow, surroundings: Surroundings) {
    this.flow = flow;
    const { state } = surroundings;
    this.#state = state;
    this.#derivedBefore = state.derived;
    this.#surroundings = { ...surroundings, isGrowing: ({ atom }) => atom.name.startsWith(flow.prefix) };
    for (const { clause, inputs } of flow.clauses) {
      const atoms = [...headAtoms(clause), ...inputs.flatMap((input) => input.kind === "atom" ? input.atom : [])];
      for (const atom of atoms) this.#register(flow.keyOfAtom(atom));
    }
    for (const set of flow.elements.keys()) this.#register(flow.keyOfSet(set));
  }

  /** Finds the keys and the instances of the rules. Returns false if there seems to be no end to them. */
  *find(): Task<boolean> {
    const { flow, instances } = this;
    const { rules } = flow;
    const seeds = yield* this.#seed();
    const spare = rules.some((rule) => mayGoOnForEver(flow, rule)) ? SPARE_KEYS.unbounded : SPARE_KEYS.bounded;
    this.#most = this.#count + this.#derivedBefore + spare;
    const instantiators = rules.map((rule) => {
      const layout = instances.define(rule);
      const emitter = (planner: Planner) => this.#recorder(layout, planner);
      return new Instantiator(this.#surroundings, this.#keyClause(layout), emitter);
    });
    try {
      for (let before = -1; before < this.#count;) {
        before = this.#count;
        for (const instantiator of instantiators) {
          while (!instantiator.run()) yield;
        }
        if (this.#state.budget.tick(instantiators.length)) yield;
      }
    } catch (thrown) {
      // An error such as an overflow may come from a key that the real values never reach, so plain grounding is tried
      // instead. That is not possible if the error may have left a set half filled.
      const fillsSets = rules.some(({ keyGoals }) => keyGoals.some(({ kind }) => kind === "aggregate"));
      if (thrown === TOO_MANY || (thrown instanceof ProgramError && !fillsSets)) return false;
      throw thrown;
    }
    for (const entry of this.relations.values()) {
      this.#numbered.push(entry);
      entry.firstNode = this.nodeCount;
      this.nodeCount += entry.relation.rows.length;
    }
    for (let i = 0; i < seeds.length; i += 2) this.atoms.add(this.nodeOf(seeds.items[i]), seeds.items[i + 1]);
    return true;
  }

  /** After `find`: plans a join that records the instances of an element, given the keys of its set. */
  planElement(layout: Layout): { planner: Planner; record: () => void } {
    const given = variablesIn([this.flow.keyOfSet(layout.set!)]);
    const planner = new Planner(this.#surroundings, this.#keyClause(layout), { given });
    return { planner, record: this.#recorder(layout, planner) };
  }

  nodeOf(key: TermId): number {
    const { terms } = this.#state;
    const row = key === NO_TERM ? -1 : rowOfMark(terms.mark(key));
    return row < 0 ? NO_NODE : this.relations.get(terms.functorOf(key))!.firstNode + row;
  }

  keyOf(node: number): TermId {
    const before = countWhile(this.#numbered, ({ firstNode }) => firstNode <= node);
    const { relation: { rows }, firstNode } = this.#numbered[before - 1];
    return node < firstNode + rows.length ? rows.items[node - firstNode] : NO_TERM;
  }

  /** Takes the keys out of the ground program. */
  forget(): void {
    for (const functor of this.relations.keys()) this.#state.relations.delete(functor);
  }

  #register(key: Compound): AtomRelation {
    const functor = functorOf(this.#state.terms, key);
    return cached(this.relations, functor, () => ({ relation: this.#state.relation(functor), firstNode: 0 })).relation;
  }

  /**
   * A key is not derived as a fact, so that a join leaves a literal for each key that it matches. It is not counted as
   * a derived atom.
   */
  #derive(relation: AtomRelation, key: TermId): void {
    const state = this.#state;
    if (state.terms.mark(key) !== 0) return;
    state.derive(relation, key, 0);
    state.derived--;
    if (++this.#count > this.#most) throw TOO_MANY;
  }

  /** Derives the keys of the atoms that the inputs can match already. Returns pairs of a key and its atom. */
  *#seed(): Task<IntList> {
    const { flow } = this;
    const seeds = new IntList();
    for (const pattern of seedPatterns(flow)) {
      const key = flow.keyOfAtom(pattern);
      const clause: Clause = { at: pattern.at, head: { kind: "rule", atoms: [key] }, goals: [domainGoal(pattern)] };
      const planner = new Planner(this.#surroundings, clause);
      const [keys, atoms] = [key, pattern].map((term) => new TermBuilder(planner.frame, term));
      const relation = this.#register(key);
      const join = planner.join(() => {
        const term = keys.intern();
        this.#derive(relation, term);
        seeds.push(term);
        seeds.push(atoms.intern());
      });
      while (!join.run()) yield;
    }
    return seeds;
  }

  /** Makes the clause that enumerates the instances. Its head lists every key that the recorder builds. */
  #keyClause({ clause, inputs, keyGoals, set }: Layout): Clause {
    const { flow } = this;
    const heads = set ? [flow.keyOfSet(set)] : headAtoms(clause).map((atom) => flow.keyOfAtom(atom));
    const atoms = [...heads, ...inputs.map((input) => flow.keyOfInput(input))];
    return { at: clause.at, head: { kind: "declare", atoms }, goals: keyGoals };
  }

  /**
   * Returns an emitter that appends a record for each solution. The record has keys in the places where nodes are
   * written later.
   */
  #recorder(layout: Layout, { frame, body, clause }: Planner): () => void {
    const { records } = this.instances;
    const { inputs, lookUps, keyGoals, number, inputsAt, keysAt, size } = layout;
    const keys = headAtoms(clause);
    const builders = keys.map((key) => new TermBuilder(frame, key));
    const headCount = inputsAt - INSTANCE_FIELDS;
    // The join has already found the keys of the positive atoms. The keys of heads and sets are derived here, and those
    // of negated atoms are not derived.
    const goalIndexes = keys.map((_, i) => keyGoals.indexOf(lookUps.get(inputs[i - headCount])!));
    const relations = keys.map((key, i) => inputs[i - headCount]?.kind === "atom" ? undefined : this.#register(key));
    const slots = layout.keys.map((key) => frame.slot(key));
    return () => {
      records.reserve(size);
      const { items, length: start } = records;
      for (let i = layout.set ? 1 : 0; i < builders.length; i++) {
        const key = goalIndexes[i] >= 0 ? atomOfLiteral(body.slots[goalIndexes[i]]) : builders[i].intern();
        if (key === NO_TERM && i === 0) return;
        if (key !== NO_TERM && relations[i]) this.#derive(relations[i]!, key);
        items[start + INSTANCE_FIELDS + i] = key;
      }
      items[start + INSTANCE_CLAUSE] = number;
      items[start + INSTANCE_IS_OPEN] = Number(body.gather() > lookUps.size);
      for (let i = 0; i < slots.length; i++) items[start + keysAt + i] = frame.values[slots[i]];
      records.length += size;
    };
  }
}

/** Whether a rule computes a key from a key of its own recursion, with no comparison or data to bound it. */
function mayGoOnForEver(flow: ValueFlow, { clause, lookUps, keyGoals }: KeyedClause): boolean {
  const isOrdering = (goal: Goal) =>
    goal.kind === "compare" && goal.relation !== Relation.Equal && goal.relation !== Relation.Unequal;
  if (lookUps.size === 0 || keyGoals.some(isOrdering)) return false;
  const recursive: Goal[] = [...lookUps.values()];
  const namesIn = (goals: readonly Goal[]) =>
    variableNames(goals.flatMap((goal) => goal.kind === "compare" ? [] : goalTerms(goal)));
  const copied = namesIn(recursive);
  const bounded = namesIn(keyGoals.filter((goal) => !recursive.includes(goal)));
  return headAtoms(clause).flatMap((atom) => flow.keyOfAtom(atom).args).some((part) =>
    !(part.kind === "variable" && copied.includes(part.name)) &&
    variablesIn([part]).some(({ name }) => !bounded.includes(name))
  );
}
