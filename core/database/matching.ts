/** Finds the true atoms that match a pattern, through the same indexes as the joins. */
import { range, type Task } from "../base/mod.ts";
import { Frame, TermBuilder } from "../ground/join/frame.ts";
import * as JoinStep from "../ground/join/join_step.ts";
import { Scan } from "../ground/join/scan.ts";
import { compound, constant, variable } from "../syntax/tree.ts";
import { readValues } from "../term/read_terms.ts";
import { findValue, NOWHERE, Term, type TermId, type TermStore, type Value } from "../term/mod.ts";
import type { AtomStore } from "./atom_store.ts";

/**
 * Visits the terms of a functor that have the given arguments, where `undefined` stands for any, until `visit` returns
 * true. With `wrapper`, it looks at the terms inside the atoms of that name instead of at atoms.
 */
export function* findMatches(
  atoms: AtomStore,
  functor: number,
  args: readonly (TermId | undefined)[],
  visit: (term: TermId) => boolean | void,
  wrapper?: string,
): Task<boolean> {
  const { state, state: { terms } } = atoms;
  const parts = range(0, terms.functorArity(functor))
    .map((i) => args[i] === undefined ? variable(NOWHERE, `#${i}`) : constant(NOWHERE, args[i]));
  const term = compound(NOWHERE, terms.functorName(functor), parts, (functor & 1) === 1);
  const pattern = wrapper ? compound(NOWHERE, wrapper, [term]) : term;
  const frame = new Frame(state, [pattern]);
  const slot = { literals: new Int32Array(1), index: 0 };
  const scan = new Scan(state, frame, pattern, new Set(), { start: 0, end: Infinity }, slot, false);
  const [builder, skips] = [new TermBuilder(frame, term), atoms.skipsOf(new TermBuilder(frame, pattern).functor)];
  scan.open();
  for (let step; (step = scan.next()) !== JoinStep.Exhausted;) {
    if (step === JoinStep.Pause || state.budget.tick()) yield;
    if (step === JoinStep.Pause) continue;
    if (slot.literals[0] !== 0) skips.count++;
    else if (visit(builder.intern())) return true;
  }
  return false;
}

/**
 * The lists of stored terms that a pattern stands for. A row has a symbol or a function term as its text, so a pattern
 * cannot tell those from strings.
 */
export function readingsOf(terms: TermStore, pattern: readonly (Value | undefined)[]): (TermId | undefined)[][] {
  return pattern.reduce<(TermId | undefined)[][]>((lists, value) => {
    const readings = value === undefined
      ? [value]
      : [value, ...typeof value === "string" ? termsSpelt(value) : []].map((it) => findValue(terms, it)).filter(
        Boolean,
      );
    return lists.flatMap((list) => readings.map((reading) => [...list, reading]));
  }, [[]]);
}

function termsSpelt(text: string): Value[] {
  try {
    return readValues(text, "").filter((value) => value instanceof Term && String(value) === text);
  } catch {
    return [];
  }
}
