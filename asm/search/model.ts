// The atoms that are true, as bits. Many atoms may share a variable, so only those of changed variables are visited.
import { Bitset, newBitset } from "../bitset";
import { newSpan, noSpan, Span } from "../memory";
import { isTrue, variableOf } from "./assignment";

let model: Bitset = changetype<Bitset>(0);
/** For each variable, a linked list of its atoms. Entries are plus one. */
let firstAtoms = noSpan<i32>();
let nextAtoms = noSpan<i32>();
/** The value for which `model` has each variable's atoms. */
let wasTrue = noSpan<bool>();
let variableEnd = 0;

export function loadAtoms(literals: Span<i32>, count: i32, variables: i32): void {
  model = newBitset(count);
  firstAtoms = newSpan<i32>(variableEnd = variables);
  nextAtoms = newSpan<i32>(count);
  wasTrue = newSpan<bool>(variables);
  for (let atom = count - 1; atom >= 0; atom--) {
    if (literals[atom] & 1) model.add(atom);
    nextAtoms[atom] = firstAtoms[variableOf(literals[atom])];
    firstAtoms[variableOf(literals[atom])] = atom + 1;
  }
}

/** The assignment must be total. */
export function readModel(): Bitset {
  for (let variable = 0; variable < variableEnd; variable++) {
    if (isTrue(variable << 1) == wasTrue[variable]) continue;
    wasTrue[variable] = !wasTrue[variable];
    for (let entry = firstAtoms[variable]; entry != 0; entry = nextAtoms[entry - 1]) model.toggle(entry - 1);
  }
  return model;
}
