/**
 * A constraint that has not been grounded. In place of its instances, a table holds the rows that each of its goals
 * can match, and plans for joining them during the search. asm/propagators/lazy/ runs those.
 */

export interface LazyConstraint {
  /** For each row of each relation in turn: its atom, or `ALWAYS` for a fact. */
  readonly atoms: Int32Array;
  /**
   * The last relation has one row, whose atom must be false for the constraint to apply. A rule of the table forbids
   * that atom, so the constraint can be blamed and switched off as any other.
   */
  readonly relations: readonly LazyRelation[];
  readonly indexes: readonly LazyIndex[];
  readonly plans: readonly LazyPlan[];
}

export interface LazyRelation {
  readonly width: number;
  readonly rowCount: number;
  /** The values of the goal's variables, row by row. Other terms than integers are numbers that sort as they do. */
  readonly values: Float64Array;
  /** Whether a row holds when its atom is false. Then a row that is missing holds too. */
  readonly isNegated: boolean;
}

export interface LazyIndex {
  readonly relation: number;
  /** A bit for each column by which rows are looked up. */
  readonly keyColumns: number;
  /** Whether it has only the rows that hold at the moment. */
  readonly hasOnlyTrue: boolean;
}

/** A join that runs whenever a row of its relation comes to hold. That row's values fill the first registers. */
export interface LazyPlan {
  readonly relation: number;
  /** The first values of the registers, some of which are constants. */
  readonly registers: readonly number[];
  /** Each instruction is one of `LAZY_INSTRUCTIONS` and then its operands. */
  readonly code: readonly number[];
}

/**
 * `premise` and `target` take an index and a register for each column, and go on for each row that matches. A premise
 * must hold, and the target must not be false. `end` makes the target false. `compare` takes a relation and two
 * registers, and goes on only if it holds. The others take the register of the result and two for their operands.
 * `order` is the sign of a difference, and `then` is its first operand unless that is zero.
 */
export const LAZY_INSTRUCTIONS: readonly string[] = "end premise target compare + - * / \\ ** & ? ^ | order then".split(
  " ",
);
