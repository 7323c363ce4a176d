/** An answer set that has come from another thread. It has what the original shows, and nothing of the solver. */
import { type Diagnostic, type Limits, resolveLimits } from "../base/mod.ts";
import { type AnswerSet, requireRoom } from "../control/answer_set.ts";
import { type Predicates, recordOf, remarkIfNeverShown, shownColumns } from "../control/records.ts";
import { Term, textLength } from "../term/mod.ts";
import type { TermReader } from "./term_list.ts";

/** An answer set in a message. Its atoms are indexes into the message's terms. */
export interface AnswerSetData extends Pick<AnswerSet, "assignment" | "costs" | "optimal" | "undecided"> {
  readonly atoms: Int32Array;
  readonly predicates: Predicates;
}

/** The options of the call that an answer set goes on to obey. */
export interface AnswerOptions {
  readonly limits?: Partial<Limits>;
  readonly onNote?: (note: Diagnostic) => void;
}

export class CopiedAnswerSet implements AnswerSet {
  declare readonly atoms: readonly Term[];
  readonly costs: readonly number[];
  readonly optimal: boolean;
  declare readonly undecided?: number;
  readonly #data: AnswerSetData;
  readonly #terms: TermReader;
  readonly #options: AnswerOptions;
  #atoms: readonly Term[] | undefined;

  /** An own property, so that spreading, cloning and logging an answer set see its atoms. */
  static readonly #ATOMS: PropertyDescriptor = {
    enumerable: true,
    get(this: CopiedAnswerSet): readonly Term[] {
      return this.#atoms ??= Array.from(this.#data.atoms, (index) => this.#terms.get(index));
    },
  };

  constructor(data: AnswerSetData, terms: TermReader, options: AnswerOptions) {
    Object.defineProperty(this, "atoms", CopiedAnswerSet.#ATOMS);
    this.costs = data.costs;
    this.optimal = data.optimal;
    if (data.undecided !== undefined) this.undecided = data.undecided;
    this.#data = data;
    this.#terms = terms;
    this.#options = options;
  }

  get assignment(): ReadonlyMap<string, number> {
    return this.#data.assignment;
  }

  rows<T>(predicate: string): T[] {
    const rows = this.atoms.filter((atom) => isOf(predicate, atom)).map((atom) => atom.arguments);
    this.#requireRoom(rows.flat().filter((value) => value instanceof Term));
    const remark = rows.length === 0 && remarkIfNeverShown(this.#data.predicates, predicate);
    const { onNote = (note) => console.warn(`aspa: ${note}`) } = this.#options;
    if (remark) onNote(remark);
    return rows.map((row) => row.map((value) => value instanceof Term ? String(value) : value) as T);
  }

  records<T>(table: string): T[] {
    const columns = shownColumns(this.#data.predicates, table);
    const rows = this.rows<(number | string)[]>(`${table}/${columns.length}`);
    return rows.map((row) => recordOf(row, columns, table) as T);
  }

  toString(): string {
    return this.toJSON().atoms.join(" ");
  }

  toJSON(): { atoms: string[]; costs: readonly number[] } {
    this.#requireRoom(this.atoms);
    return { atoms: this.atoms.map(String), costs: this.costs };
  }

  #requireRoom(terms: readonly Term[]): void {
    requireRoom(terms.reduce((length, term) => length + textLength(term), 0), resolveLimits(this.#options.limits));
  }
}

function isOf(predicate: string, { name, negated, arguments: args, value }: Term): boolean {
  const signed = negated ? `-${name}` : name;
  return value === undefined && (predicate === signed || predicate === `${signed}/${args.length}`);
}
