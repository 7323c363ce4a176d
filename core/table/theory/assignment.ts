/**
 * The values of the integer variables travel at the end of a model, after the bits of its atoms. So all that passes a
 * model on, between modes or between threads, passes them on too.
 */
import type { Bitset } from "../../base/mod.ts";
import type { Theory } from "../mod.ts";

export function withValues(atoms: Bitset, values: Float64Array): Bitset {
  const model = new Uint8Array(atoms.length + values.byteLength);
  model.set(atoms);
  model.set(new Uint8Array(values.buffer), atoms.length);
  return model;
}

/** In the order of the theory's variables. */
export function valuesIn(model: Bitset, theory: Theory): Float64Array {
  return new Float64Array(model.slice(atomsIn(model, theory).length).buffer);
}

export function atomsIn(model: Bitset, theory: Theory | undefined): Bitset {
  return theory ? model.subarray(0, model.length - Float64Array.BYTES_PER_ELEMENT * theory.variables.length) : model;
}
