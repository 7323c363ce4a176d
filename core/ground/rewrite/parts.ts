/** `#program`: the parts of a program, and the steps that `#include <incmode>` makes of them. */
import { append, range } from "../../base/mod.ts";
import { compound, constant, type Part, type Statement } from "../../syntax/tree.ts";
import { NO_TERM, type Position, type TermId, type TermStore } from "../../term/mod.ts";
import type { Evaluation } from "../arithmetic.ts";
import type { Block, Normalizer } from "./normalize.ts";

export const STEP_PARTS: readonly string[] = ["step/1", "check/1"];

export function signatureOf(name: string, arguments_: readonly unknown[]): string {
  return `${name}/${arguments_.length}`;
}

/** The parts other than base, by name and number of parameters. */
export class Parts extends Map<string, Part[]> {
  add(statements: readonly Statement[]): this {
    for (const part of statements) {
      if (part.kind === "part") append(this, signatureOf(part.name, part.parameters), part);
    }
    return this;
  }

  blocks(name: string, values: readonly TermId[]): Block[] {
    return (this.get(signatureOf(name, values)) ?? []).map(({ statements, parameters }) => ({
      statements,
      parameters: new Map(parameters.map((parameter, i) => [parameter, values[i]])),
    }));
  }

  /** The blocks that incmode grounds at a time step, apart from the base part at time zero. */
  blocksOfStep(terms: TermStore, time: number): Block[] {
    return (time > 0 ? ["step", "check"] : ["check"]).flatMap((name) => this.blocks(name, [terms.integer(time)]));
  }

  noteSkipped({ reporter }: Evaluation, used: readonly string[]): void {
    for (const [signature, parts] of this) {
      if (used.includes(signature)) continue;
      const grounded = used.length > 0 ? "base, step(t) and check(t) are" : "base is";
      for (const { at, name } of parts) reporter.note(at, `#program ${name} is skipped: only ${grounded} grounded`);
    }
  }
}

/** Makes the block `#external query(time). [value]`. */
export function queryBlock(terms: TermStore, at: Position, time: number, value: "true" | "false"): Block {
  const query = compound(at, "query", [constant(at, terms.integer(time))]);
  return { statements: [{ kind: "directive", at, name: "external", terms: [query, compound(at, value)], body: [] }] };
}

/** The value of `imin` or `imax`. */
export function stepCount(normalizer: Normalizer, name: string, at: Position): number | undefined {
  const { terms, reporter } = normalizer.context;
  const value = normalizer.constants.valueFor(name);
  if (value === undefined) return undefined;
  if (value === NO_TERM || !terms.isInteger(value)) throw reporter.fatal(at, `${name} must be an integer`);
  return terms.integerValue(value);
}

/**
 * Returns the steps of incmode up to `lastTime` at once, with the last step's query true. By default there are `imax`
 * steps. It serves the commands that need a single ground program.
 */
export function unrolled(normalizer: Normalizer, parts: Parts, at: Position, lastTime?: number): Block[] {
  const { terms, reporter } = normalizer.context;
  const last = lastTime ?? (stepCount(normalizer, "imax", at) ?? 0) - 1;
  if (lastTime === undefined && last < 0) {
    const hint = "set imax, as with -c imax=5, to take that many steps as one program";
    throw reporter.fatal(at, "only solve takes a program step by step", hint);
  }
  reporter.alwaysNote(at, `the steps up to ${last} are taken as one program, in which query(${last}) holds`);
  const steps = range(0, last + 1).flatMap((time) => parts.blocksOfStep(terms, time));
  return [...steps, queryBlock(terms, at, last, "true")];
}
