/** Estimates of how many different values a column has, and of how large a join is. */
import { HASH_SEED, mixHash, type Task } from "../../base/mod.ts";
import type { Compound, Term } from "../../syntax/tree.ts";
import { integerOf } from "../arithmetic.ts";
import { equatedVariables, type Goal, isPositiveAtom, variableNames } from "../clause.ts";
import { fanOut } from "../join/fan_out.ts";
import { type Bound, orderGoals } from "../join/order.ts";
import type { AtomRelation } from "../join/relation.ts";
import { headOf } from "./goals.ts";
import { type Stratum, withInputs } from "./strata.ts";
import type { Workspace } from "./workspace.ts";

/** The number of values that is assumed where nothing is known, as for an interval whose ends are variables. */
const UNKNOWN_COUNT = 1000;

export class Sizes {
  /** The widths of the columns of each predicate that has been looked at. */
  readonly #widths = new Map<number, number[]>();

  constructor(readonly workspace: Workspace) {}

  /** About how many different rows a relation has if only some columns count. Rows with equal hashes count as one. */
  *distinctRows({ rows, terms }: AtomRelation, columns: readonly number[]): Task<number> {
    const seen = new Uint8Array(2 ** Math.ceil(Math.log2(4 * rows.length + 1024)));
    let count = 0;
    // Reading a row is much less work than a step of a join.
    const ROWS_PER_STEP = 16;
    const { length } = rows;
    yield* this.workspace.budget.each(Math.ceil(length / ROWS_PER_STEP), (step) => {
      for (let row = step * ROWS_PER_STEP, end = Math.min(length, row + ROWS_PER_STEP); row < end; row++) {
        let hash = HASH_SEED;
        for (let i = 0; i < columns.length; i++) hash = mixHash(hash, terms.argument(rows.items[row], columns[i]));
        count += 1 - seen[hash & seen.length - 1];
        seen[hash & seen.length - 1] = 1;
      }
    });
    return count;
  }

  /** About how many different values each column of a predicate would have if it were computed in full. */
  *widthsOf(functor: number): Task<readonly number[]> {
    const { workspace, workspace: { strata } } = this;
    const stratum = strata.of(functor);
    if (!stratum?.isCostly) return yield* this.#measure(functor);
    const pending = withInputs([stratum], ({ isCostly, predicates }) => !isCostly || this.#widths.has(predicates[0]));
    for (const { predicates, clauses, isRecursive } of pending) {
      for (const own of predicates) this.#widths.set(own, yield* this.#countColumns(own));
      const constants = new Map<string, number>();
      // A second round lets the columns of a recursion feed each other.
      for (const clause of isRecursive ? [...clauses, ...clauses] : clauses) {
        for (const { atom } of clause.goals.filter(isPositiveAtom)) yield* this.#measure(strata.functorOf(atom));
        const head = headOf(clause);
        const widths = this.#widths.get(strata.functorOf(head))!;
        head.args.forEach((term, i) => {
          const column = `${strata.functorOf(head)}/${i}`;
          if (term.kind === "constant") constants.set(column, (constants.get(column) ?? 0) + 1);
          widths[i] = Math.max(widths[i], constants.get(column) ?? 0, this.#widthOfTerm(term, clause.goals));
        });
        if (workspace.budget.tick(head.args.length * clause.goals.length)) yield;
      }
    }
    return this.#widths.get(functor)!;
  }

  /** About how many atoms a predicate would have if its columns were unrelated. */
  *volumeOf(atom: Compound, positions: readonly number[] = [...atom.args.keys()]): Task<number> {
    const widths = yield* this.widthsOf(this.workspace.strata.functorOf(atom));
    return positions.reduce((product, position) => product * widths[position], 1);
  }

  /** About how many solutions an atom with a complete relation, or an interval, has for each binding. */
  fanOutOf(goal: Goal, bound: Bound): number {
    if (goal.kind === "atom") return fanOut(this.workspace.relationOf(goal.atom), goal.atom, bound);
    if (goal.kind !== "member") return 1;
    const [low, high] = goal.source.args.map((edge) => integerOf(this.workspace.terms, edge));
    return Number.isNaN(high - low) ? UNKNOWN_COUNT : Math.max(1, high - low + 1);
  }

  /** Whether a stratum that is not recursive joins cheap relations to something not much larger than they are. */
  *isSmall(stratum: Stratum): Task<boolean> {
    const MOST_GROWTH = 8;
    const { workspace } = this;
    const isAtHand = (input: Stratum) => !input.isCostly || workspace.computed.has(input);
    if (stratum.isRecursive || ![...stratum.inputs].every(isAtHand)) return false;
    yield* workspace.computePlainly(stratum.inputs);
    return stratum.clauses.every(({ goals }) => {
      if (goals.some(({ kind }) => kind === "aggregate")) return false;
      const largest = goals.reduce((most, goal) => Math.max(most, this.fanOutOf(goal, new Set())), 1);
      const bound = new Set<string>();
      let rows = 1;
      orderGoals(goals, bound, (goal) => this.fanOutOf(goal, bound), (goal, enumerates) => {
        if (enumerates) rows *= this.fanOutOf(goal, bound);
      });
      return rows <= MOST_GROWTH * largest;
    });
  }

  *#measure(functor: number): Task<readonly number[]> {
    if (!this.#widths.has(functor)) {
      const stratum = this.workspace.strata.of(functor);
      if (stratum) yield* this.workspace.computePlainly([stratum]);
      this.#widths.set(functor, yield* this.#countColumns(functor));
    }
    return this.#widths.get(functor)!;
  }

  *#countColumns(functor: number): Task<number[]> {
    const { state, terms } = this.workspace;
    const counts: number[] = [];
    for (let i = 0; i < terms.functorArity(functor); i++) {
      counts.push(yield* this.distinctRows(state.relation(functor), [i]));
    }
    return counts;
  }

  /** A variable has at most the values of its narrowest source. `followed` are the variables under way. */
  #widthOfTerm(term: Term, goals: readonly Goal[], followed: readonly string[] = []): number {
    const MOST_FOLLOWED = 3;
    const widthOfVariable = (name: string): number => {
      const direct = goals.flatMap((goal) => {
        if (goal.kind === "member" && goal.target.name === name) return this.fanOutOf(goal, new Set());
        if (!isPositiveAtom(goal)) return [];
        const widths = this.#widths.get(this.workspace.strata.functorOf(goal.atom))!;
        return widths.filter((_, i) => variableNames([goal.atom.args[i]]).includes(name));
      });
      if (direct.length > 0) return direct.reduce((a, b) => Math.min(a, b));
      const [, value] = equatedVariables(goals).find(([other]) => other === name) ?? [];
      const isFollowed = value && followed.length < MOST_FOLLOWED && !followed.includes(name);
      return isFollowed ? this.#widthOfTerm(value, goals, [...followed, name]) : UNKNOWN_COUNT;
    };
    return variableNames([term]).reduce((widest, name) => Math.max(widest, widthOfVariable(name)), 1);
  }
}
