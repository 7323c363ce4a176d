/** Finds the keys for which a body looks up an atom, and measures whether they are few. */
import type { Task } from "../../base/mod.ts";
import { type Compound, compound } from "../../syntax/tree.ts";
import type { Position } from "../../term/mod.ts";
import { type Goal, namesInGoals } from "../clause.ts";
import { type Bound, isBound, orderGoals } from "../join/order.ts";
import type { AtomRelation } from "../join/relation.ts";
import { argumentsAt, goalOn, linkedTo, type Name, patternOf, rule, runnable } from "./goals.ts";
import type { Tuning } from "./settings.ts";
import type { Sizes } from "./sizes.ts";
import type { Workspace } from "./workspace.ts";

/** A helper relation with the values that are asked for at some positions of a predicate. */
export interface Keys {
  readonly name: Name;
  /** The position of the rule that asks. */
  readonly at: Position;
  /** For each column, the predicate's argument that it stands for. */
  readonly positions: readonly number[];
  /** For each column, the share of that argument's values that it has. */
  readonly shares: readonly number[];
  /** About what share of the predicate they ask for. */
  readonly share: number;
  readonly relation: AtomRelation;
}

export class KeyFinder {
  readonly #found = new Map<string, Keys | undefined>();
  readonly #servedShares = new Map<number, number>();

  constructor(readonly workspace: Workspace, readonly sizes: Sizes, readonly tuning: Tuning) {}

  /**
   * Returns keys that cover every look-up of `atom` in a solution of the `binders`, or nothing if they are too many to
   * pay. The relations of the binders must be complete. Equal look-ups get the same object.
   */
  *keysFor(at: Position, atom: Compound, binders: readonly Goal[]): Task<Keys | undefined> {
    const { goals, bound } = runnable(linkedTo([atom], this.#affordable(linkedTo([atom], binders))));
    const positions = [...atom.args.keys()].filter((position) => isBound(atom.args[position], bound));
    if (positions.length === 0) return undefined;
    const text = patternOf([atom, goals]);
    const isSpent = (this.#servedShares.get(this.workspace.strata.functorOf(atom)) ?? 0) > this.tuning.fewKeys;
    if (!this.#found.has(text) && (this.tuning.isEager || !isSpent)) {
      this.#found.set(text, yield* this.#collect(at, atom, positions, goals));
    }
    return this.#found.get(text);
  }

  /** Records that keys are served. Many look-ups with few keys each may together ask for too many. */
  countAsServed(atom: Compound, keys: Keys): void {
    const functor = this.workspace.strata.functorOf(atom);
    this.#servedShares.set(functor, (this.#servedShares.get(functor) ?? 0) + keys.share);
  }

  /** The same keys with only some of their positions. */
  *projected(keys: Keys, positions: readonly number[]): Task<Keys> {
    if (positions.length === keys.positions.length) return keys;
    const { workspace } = this;
    const { at } = keys;
    const columns = columnsOf(keys, positions);
    const all = goalOn(at, keys.name, keys.positions.map(() => workspace.newVariable(at)));
    const head = compound(at, workspace.newName().name, argumentsAt(all.atom, columns));
    yield* workspace.run([rule(at, head, [all])]);
    const shares = columns.map((column) => keys.shares[column]);
    return { name: head, at, positions, shares, share: least(shares), relation: workspace.relationOf(head) };
  }

  /** Runs the join of the keys. It measures them whenever they have doubled, and gives up once they are too many. */
  *#collect(at: Position, atom: Compound, positions: number[], goals: readonly Goal[]): Task<Keys | undefined> {
    const { workspace, sizes, tuning: { isEager, fewKeys } } = this;
    const widths = yield* sizes.widthsOf(workspace.strata.functorOf(atom));
    const stratum = workspace.strata.ofAtom(atom)!;
    // Pairs may be few though each of their columns has all values. A recursion would then still visit everything.
    const gainsByRows = !stratum.isRecursive && !(yield* sizes.isSmall(stratum));
    const volume = Math.max(1, yield* sizes.volumeOf(atom, positions));
    const mostRows = gainsByRows ? volume * fewKeys ** positions.length : 0;
    const name = compound(at, workspace.newName().name, argumentsAt(atom, positions));
    const relation = workspace.relationOf(name);
    const join = workspace.run([rule(at, name, goals)]);
    for (let measured = 0;;) {
      const { done } = join.next();
      if (done || (relation.rows.length > 2 * measured && !workspace.budget.isWaiting)) {
        measured = relation.rows.length;
        const shares: number[] = [];
        for (const [column, position] of positions.entries()) {
          shares.push((yield* sizes.distinctRows(relation, [column])) / Math.max(1, widths[position]));
        }
        const narrow = positions.filter((_, column) => isEager || shares[column] <= fewKeys);
        if (narrow.length === 0 && measured > mostRows) return undefined;
        const share = narrow.length > 0 ? least(shares) : measured / volume;
        const keys = { name, at, positions, shares, share, relation };
        if (done) return narrow.length > 0 ? yield* this.projected(keys, narrow) : keys;
      }
      yield;
    }
  }

  /** Picks binders whose join is not much larger than the data. Leaving one out only asks for more. */
  #affordable(binders: readonly Goal[]): Goal[] {
    /** As in the planner of joins, a goal that shares no variable with those before it comes late. */
    const CROSS_PRODUCT_PENALTY = 1000;
    const LEAST_ALLOWANCE = 1000;
    const { workspace, sizes } = this;
    const lengths = binders.map((goal) => sizes.fanOutOf(goal, new Set()));
    const data = lengths.reduce((a, b) => Math.max(a, b), workspace.strata.program.facts.atoms.length);
    const allowance = LEAST_ALLOWANCE + 2 * data;
    const chosen: Goal[] = [];
    let rows = 1;
    const estimate = (goal: Goal, bound: Bound): number => {
      const size = sizes.fanOutOf(goal, bound);
      if (rows * size > allowance) return Infinity;
      return size <= 1 || namesInGoals([goal]).some((name) => bound.has(name)) ? size : size * CROSS_PRODUCT_PENALTY;
    };
    const bound = new Set<string>();
    orderGoals(binders, bound, estimate, (goal, enumerates, steps) => {
      workspace.budget.tick(1 + steps);
      if (enumerates) rows *= sizes.fanOutOf(goal, bound);
      chosen.push(goal);
    });
    return chosen;
  }
}

function least(values: readonly number[]): number {
  return values.reduce((a, b) => Math.min(a, b));
}

export function columnsOf(keys: Keys, positions: readonly number[]): number[] {
  return positions.map((position) => keys.positions.indexOf(position));
}
