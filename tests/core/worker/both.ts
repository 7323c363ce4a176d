/** Makes the same calls in this thread and in a worker, and compares all that a caller can see of the results. */
import { deepStrictEqual as equal } from "node:assert";
import * as here from "../../../mod.ts";
import * as there from "../../../worker.ts";

/** Plain data with the class, the text and the fields of each object. The clock's readings are left out. */
export function seen(value) {
  if (typeof value !== "object" || value === null || value instanceof Date || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(seen);
  if (value instanceof Map) return new Map([...value].map(seen));
  const fields = Object.entries(value).filter(([name]) => !/seconds$/i.test(name));
  const extra = typeof value.rows === "function"
    ? { assignment: value.assignment, json: JSON.stringify(value) }
    : { kind: value.constructor };
  return { text: String(value), ...extra, fields: Object.fromEntries(fields.map(seen)) };
}

/** Runs `use` with each module and a function that records a result, or the error of a function. Returns the record. */
export async function compare(use) {
  const records = [];
  for (const aspa of [here, there]) {
    const values = [];
    await use(aspa, async (value) => {
      try {
        values.push(await (typeof value === "function" ? value() : value));
      } catch (error) {
        values.push(error);
      }
    });
    records.push(values);
  }
  equal(seen(records[1]), seen(records[0]));
  return records[1];
}

/** Only a program in a worker has to be closed. */
export function closing(program) {
  return { [Symbol.dispose]: () => program.close?.() };
}
