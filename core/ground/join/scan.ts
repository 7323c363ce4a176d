import { HASH_SEED, mixHash } from "../../base/mod.ts";
import type { Compound } from "../../syntax/tree.ts";
import { ARGUMENTS, type TermId } from "../../term/mod.ts";
import { functorOf } from "../clause.ts";
import type { Frame } from "./frame.ts";
import type { Enumeration } from "./join.ts";
import * as JoinStep from "./join_step.ts";
import type { Bound } from "./order.ts";
import { type AtomRelation, FACT, type Path, type RowIndex } from "./relation.ts";
import type { GroundState } from "../state.ts";
import { termLiteral } from "../literal.ts";

/** The rows of a relation that a goal may use in this run of its join. */
export interface RowRange {
  start: number;
  end: number;
}

/** The place where a goal writes its literal for the current solution. */
export interface LiteralSlot {
  readonly literals: Int32Array;
  readonly index: number;
}

const enum Action {
  Bind,
  Compare,
  /** Checks an argument's functor and makes it the next parent. */
  Descend,
}

/** Enumerates the atoms that match a pattern, through an index on its bound parts where it has any. */
export class Scan implements Enumeration {
  readonly #state: GroundState;
  readonly #frame: Frame;
  readonly #window: RowRange;
  readonly #slot: LiteralSlot;
  readonly #relation: AtomRelation;
  readonly #instructions: Int32Array;
  /** The offsets of the atom and of its compound arguments matched so far. */
  readonly #parents: Int32Array;
  readonly #index: RowIndex | undefined;
  readonly #keySlots: number[] = [];
  readonly #hiddenFlag: number;
  #row = 0;
  #end = 0;
  #positioned = false;

  /**
   * A `sequential` scan uses no index. That suits a scan of only the new rows, since an index would walk through the
   * old ones too.
   */
  constructor(
    state: GroundState,
    frame: Frame,
    atom: Compound,
    bound: Bound,
    window: RowRange,
    slot: LiteralSlot,
    sequential: boolean,
  ) {
    this.#state = state;
    this.#frame = frame;
    this.#window = window;
    this.#slot = slot;
    const instructions: number[] = [];
    const paths: Path[] = [];
    const seen = new Set<string>();
    let parents = 1;
    const compile = (term: Compound, parent: number, above: Path): void => {
      term.args.forEach((part, i) => {
        const path = [...above, functorOf(state.terms, term), i];
        if (part.kind === "compound") {
          instructions.push(Action.Descend, parent, ARGUMENTS + i, functorOf(state.terms, part));
          return compile(part, parents++, path);
        }
        const isKey = part.kind !== "variable" || bound.has(part.name);
        const binds = !isKey && !seen.has(part.name) && seen.add(part.name);
        instructions.push(binds ? Action.Bind : Action.Compare, parent, ARGUMENTS + i, frame.slot(part));
        if (!isKey) return;
        paths.push(path);
        this.#keySlots.push(frame.slot(part));
      });
    };
    compile(atom, 0, []);
    this.#relation = state.relation(functorOf(state.terms, atom));
    this.#instructions = new Int32Array(instructions);
    this.#parents = new Int32Array(parents);
    this.#index = paths.length > 0 && !sequential ? this.#relation.index(paths) : undefined;
    this.#hiddenFlag = state.policies.joins.keepsKnownLiterals ? 0 : FACT;
  }

  open(): void {
    this.#row = this.#window.start;
    this.#end = Math.min(this.#window.end, this.#relation.rows.length);
    this.#positioned = this.#index === undefined;
  }

  next(): JoinStep.Type {
    const index = this.#index;
    if (!this.#positioned && !this.#position(index!)) return JoinStep.Pause;
    const { terms, budget } = this.#state;
    const rows = this.#relation.rows.items;
    for (let row = this.#row; row >= 0 && row < this.#end;) {
      const atom = rows[row];
      this.#row = row = index === undefined ? row + 1 : index.successors.items[row];
      if (this.#matches(terms.words, atom)) {
        this.#slot.literals[this.#slot.index] = terms.mark(atom) & this.#hiddenFlag ? 0 : termLiteral(atom);
        return JoinStep.Match;
      }
      if (budget.tick()) return JoinStep.Pause;
    }
    return JoinStep.Exhausted;
  }

  #position(index: RowIndex): boolean {
    /** An index catches up with its relation in batches of this many rows, between which the join can pause. */
    const ROWS_INDEXED_AT_ONCE = 8192;
    for (let backlog; (backlog = Math.min(index.backlog, ROWS_INDEXED_AT_ONCE)) > 0;) {
      index.extend(backlog);
      if (this.#state.budget.tick(backlog)) return false;
    }
    const { values } = this.#frame;
    let hash = HASH_SEED;
    for (let i = 0; i < this.#keySlots.length; i++) hash = mixHash(hash, values[this.#keySlots[i]]);
    this.#row = index.first(hash);
    return this.#positioned = true;
  }

  #matches(words: Int32Array, atom: TermId): boolean {
    /** An instruction is an action, a parent, an argument's offset, and a slot or a functor. */
    const INSTRUCTION_SIZE = 4;
    const code = this.#instructions;
    const parents = this.#parents;
    const { values } = this.#frame;
    parents[0] = atom >> 1;
    for (let i = 0, depth = 1; i < code.length; i += INSTRUCTION_SIZE) {
      const argument = words[parents[code[i + 1]] + code[i + 2]];
      const operand = code[i + 3];
      if (code[i] === Action.Bind) values[operand] = argument;
      else if (code[i] === Action.Compare) {
        if (values[operand] !== argument) return false;
      } else if (argument & 1 || words[argument >> 1] !== operand) return false;
      else parents[depth++] = argument >> 1;
    }
    return true;
  }
}
