/** Remembers the clause and the bindings behind each ground rule, so that a rule can be shown as it was written. */
import { cached, IntList, row, RowSet } from "../../base/mod.ts";
import { type Clause, distinct, goalTerms, headTerms, variablesIn } from "../../ground/clause.ts";
import type { Frame } from "../../ground/join/frame.ts";
import type { Variable } from "../../syntax/tree.ts";
import type { Table } from "../../table/mod.ts";
import type { Position, TermId } from "../../term/mod.ts";

export interface Form {
  readonly clause: Clause;
  /** The variables that the user named, in the order written. */
  readonly variables: readonly Variable[];
}

/**
 * Records the instances of one grounding. While that runs, each rule's position is replaced by the offset of its record
 * plus `sourceSize`, which lies beyond every real position.
 */
export class InstanceRecorder {
  readonly sourceSize: number;
  readonly forms: Form[] = [];
  /** For each instance, the index of its form and then the values of the variables. */
  readonly records: IntList = new IntList();
  readonly #indexes = new Map<Clause, number>();

  constructor(sourceSize: number) {
    this.sourceSize = sourceSize;
  }

  /** Pass this as `GroundingOptions.locate`. */
  readonly locate = (clause: Clause, frame: Frame): () => Position => {
    const addForm = () => this.forms.push({ clause, variables: namedVariables(clause) }) - 1;
    const index = cached(this.#indexes, clause, addForm);
    const slots = this.forms[index].variables.map((variable) => frame.slot(variable));
    const { records, sourceSize } = this;
    return () => {
      const at = sourceSize + records.length;
      records.push(index);
      for (let i = 0; i < slots.length; i++) records.push(frame.values[slots[i]]);
      return at;
    };
  };

  /** Puts the real positions back into the table. */
  finish(table: Table): Instances {
    const { forms, sourceSize } = this;
    const records = this.records.view();
    const offsets = table.rulePositions.map((at) => at - sourceSize);
    offsets.forEach((offset, rule) => {
      if (offset >= 0) table.rulePositions[rule] = forms[records[offset]].clause.at;
    });
    return new Instances(table, forms, records, offsets);
  }
}

function namedVariables({ head, goals }: Clause): Variable[] {
  const named = variablesIn([...headTerms(head), ...goals.flatMap(goalTerms)]).filter(({ name }) =>
    !name.includes("#")
  );
  return distinct(named.sort((a, b) => a.at - b.at));
}

export class Instances {
  readonly #forms: readonly Form[];
  readonly #records: Int32Array;
  readonly #offsets: Int32Array;

  constructor(
    readonly table: Table,
    forms: readonly Form[],
    records: Int32Array,
    offsets: Int32Array,
  ) {
    this.#forms = forms;
    this.#records = records;
    this.#offsets = offsets;
  }

  /** Returns nothing for a plain fact, an external, or a rule that was written while computing recursive values. */
  formOf(rule: number): Form | undefined {
    return this.#offsets[rule] < 0 ? undefined : this.#forms[this.#records[this.#offsets[rule]]];
  }

  /** The values of the form's variables. */
  valuesOf(rule: number): TermId[] {
    const start = this.#offsets[rule] + 1;
    return this.formOf(rule)?.variables.map((_, i) => this.#records[start + i]) ?? [];
  }

  /** Returns the rule's bindings and its statement's position, which identify it in every grounding of the program. */
  keyOf(rule: number): number[] {
    const key = this.valuesOf(rule);
    key.push(this.table.rulePositions[rule]);
    return key;
  }

  /**
   * Groups the rules that the user cannot tell apart: those of one statement with the same head and bindings, which
   * differ in a `_`, an interval or a pool.
   */
  group(rules: readonly number[]): number[][] {
    const { heads, bodies } = this.table;
    const keys = new RowSet();
    const groups: number[][] = [];
    for (const rule of rules) {
      const clause = this.formOf(rule)?.clause;
      const key = [...row(heads, rule), -1, ...this.keyOf(rule)];
      if (clause && isConsistency(clause)) key.push(...row(bodies, rule));
      (groups[keys.intern(key, key.length)] ??= []).push(rule);
    }
    return groups;
  }
}

/** Whether a clause is the implicit constraint `:- p, -p.` Such a clause borrows its position from a rule for `-p`. */
export function isConsistency({ at, head, goals: [first] }: Clause): boolean {
  return head.kind === "rule" && head.atoms.length === 0 && first?.kind === "atom" && first.atom.at === at &&
    first.atom.args.every((term) => term.kind === "variable" && term.name.startsWith("#"));
}
