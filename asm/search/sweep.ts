// Decisions in the order of the variables, for finding a solution again after a few assumptions have changed. First
// come the variables that had other than their preferred values, as those imply most of the rest. It spares the
// heap, which would cost more than all the propagation.
import { isOpen, variableCount } from "./assignment";
import { wasUnusual } from "./phases";

export let isSweeping = false;
/** It runs through the variables twice. */
let cursor = 0;

export function setSweeping(isOn: bool): void {
  isSweeping = isOn;
}

export function backtrackSweep(): void {
  cursor = 0;
}

/** There must be an open variable. */
export function nextInSweep(): i32 {
  while (cursor < variableCount && !(isOpen(cursor << 1) && wasUnusual(cursor))) cursor++;
  if (cursor < variableCount) return cursor;
  while (!isOpen((cursor - variableCount) << 1)) cursor++;
  return cursor - variableCount;
}
