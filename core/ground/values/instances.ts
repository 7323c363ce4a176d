/** The instances of keyed clauses, as integer records. An instance is known by its record's offset. */
import { IntList } from "../../base/mod.ts";
import { headAtoms } from "../clause.ts";
import type { KeyedClause } from "./flow.ts";
import { INSTANCE_CLAUSE, INSTANCE_FIELDS, INSTANCE_IS_OPEN } from "./instance_fields.ts";

export * from "./instance_fields.ts";

/** Where the parts of a clause's records begin. */
export interface Layout extends KeyedClause {
  readonly number: number;
  readonly inputsAt: number;
  readonly keysAt: number;
  readonly size: number;
}

export class KeyedInstances {
  readonly records: IntList = new IntList();
  readonly #layouts: Layout[] = [];

  /** Makes the record layout of a clause. An element has one head node, which is its set. */
  define(keyed: KeyedClause): Layout {
    const inputsAt = INSTANCE_FIELDS + (keyed.set ? 1 : headAtoms(keyed.clause).length);
    const keysAt = inputsAt + keyed.inputs.length;
    const layout = { ...keyed, number: this.#layouts.length, inputsAt, keysAt, size: keysAt + keyed.keys.length };
    this.#layouts.push(layout);
    return layout;
  }

  layout(instance: number): Layout {
    return this.#layouts[this.records.items[instance + INSTANCE_CLAUSE]];
  }

  isOpen(instance: number): boolean {
    return this.records.items[instance + INSTANCE_IS_OPEN] === 1;
  }

  /** The node of the first head. */
  head(instance: number): number {
    return this.records.items[instance + INSTANCE_FIELDS];
  }

  /** Adds the instances whose records lie between two offsets to a list. */
  list(start: number, end: number, list: IntList): void {
    for (let instance = start; instance < end; instance += this.layout(instance).size) list.push(instance);
  }

  /** Binds a join's key variables, which are in the given slots, to the values that they have in an instance. */
  bind(instance: number, slots: Int32Array, values: Int32Array): void {
    const { items } = this.records;
    const start = instance + this.layout(instance).keysAt;
    for (let i = 0; i < slots.length; i++) values[slots[i]] = items[start + i];
  }
}
