/** A control for a program that grows. */
import { AspaError, programError, type RunOptions } from "../base/mod.ts";
import { signatureOf } from "../ground/rewrite/parts.ts";
import { parseInto, type ProgramOptions } from "../input/front_end.ts";
import type { TableTypes } from "../input/table_types.ts";
import type { ParsedProgram, Source } from "../syntax/read.ts";
import { nearest, NOWHERE, storeValue, type Value } from "../term/mod.ts";
import { type Control, SessionControl } from "./control.ts";
import { LateFacts } from "./late_facts.ts";
import { PartGrounder } from "./part_grounder.ts";

/** The name of a part, or its name and then its arguments. */
export type PartInstance = string | readonly [name: string, ...values: Value[]];

/** What {@link GrowingControl.add} takes besides the text. */
export type AddOptions<T extends TableTypes = TableTypes> = RunOptions & Pick<ProgramOptions<T>, "facts" | "tables">;

/**
 * A control whose program is grounded part by part. After a question, a call may define an atom only if that is new
 * or external, and may close no positive loop through the earlier rules. An error in the text leaves the control as it
 * was. After any other failure of `ground` or `add`, it refuses further use.
 */
export interface GrowingControl<T extends TableTypes = TableTypes> extends Control<T> {
  /** Grounds parts with their arguments, in one call. */
  ground(...parts: PartInstance[]): Promise<void>;
  /** Grounds more rules and facts at once. The parts that they have besides base are kept for `ground`. */
  add(source: Source, options?: AddOptions<T>): Promise<void>;
}

function refuseIncmode({ statements, reporter }: ParsedProgram): void {
  const incmode = statements.find(({ kind }) => kind === "incmode");
  if (incmode === undefined) return;
  const hint = "pass the program to solve, or leave this out and declare #external query(t) in check(t)";
  throw reporter.fatal(incmode.at, "a control takes its steps from its calls, not from #include <incmode>", hint);
}

export class PartsControl extends SessionControl implements GrowingControl {
  readonly #grounder: PartGrounder;
  readonly #lateFacts: LateFacts;
  readonly #include: ProgramOptions["include"];
  /** The signatures of the parts that have never been grounded. */
  readonly #waiting: Set<string>;

  constructor(parsed: ParsedProgram, options: ProgramOptions) {
    refuseIncmode(parsed);
    const grounder = new PartGrounder(parsed, options, (atom) => this.knowsFalse(atom));
    super(grounder.program, grounder.base.reporter, grounder.base.budget, options);
    this.#grounder = grounder;
    this.#lateFacts = new LateFacts(parsed);
    this.#include = options.include;
    this.#waiting = new Set(["base/0", ...grounder.parts.keys()]);
  }

  ground(...instances: PartInstance[]): Promise<void> {
    const grounder = this.#grounder;
    return this.#grow({}, async () => {
      const named = instances.map((instance) => typeof instance === "string" ? [instance] as const : instance);
      const signatures = named.map((instance) => this.#signatureOf(instance));
      const blocks = named.flatMap(([name, ...values]) =>
        grounder.parts.blocks(name, values.map((value) => storeValue(grounder.base.terms, value)))
      );
      const isWhole = [...this.#waiting].every((signature) => signatures.includes(signature));
      const program = signatures.includes("base/0") ? grounder.base : grounder.blank();
      const time = named.flat().findLast((value) => typeof value === "number");
      this.#lateFacts.review(await grounder.ground(program, blocks, isWhole), time);
      for (const signature of signatures) this.#waiting.delete(signature);
    });
  }

  add(source: Source, options: AddOptions = {}): Promise<void> {
    const grounder = this.#grounder;
    return this.#grow(options, async () => {
      this.budget.phase = "parsing";
      const program = await parseInto(grounder.blank(), source, { ...options, include: this.#include });
      refuseIncmode(program);
      const undo = grounder.normalizer.declare(program.statements);
      const call = await grounder.ground(program, [], this.#waiting.size === 0).catch((error) => {
        undo();
        throw error;
      });
      this.#lateFacts.review(call);
      grounder.parts.add(program.statements);
    });
  }

  protected override async beforeQuestion(): Promise<void> {
    this.#requireWhole();
    const { base, parts } = this.#grounder;
    const isAllWaiting = this.#waiting.size > parts.size;
    if (isAllWaiting && base.statements.length + base.facts.atoms.length > 0) {
      base.reporter.alwaysNote(NOWHERE, "a question came before any part was grounded", 'call ground("base") first');
    }
    // The solver needs a step, even if that is empty.
    if (this.program.callCount === 0) await this.#grounder.ground(this.#grounder.blank(), [], false);
  }

  protected override requireUsable(): void {
    super.requireUsable();
    this.#requireWhole();
  }

  #grow(options: RunOptions, grow: () => Promise<void>): Promise<void> {
    return this.inTurn(options, () => {
      this.#requireWhole();
      this.#grounder.base.reporter.forgetErrors();
      return grow();
    });
  }

  #signatureOf(instance: Exclude<PartInstance, string>): string {
    if (!Array.isArray(instance) || typeof instance[0] !== "string") {
      throw new TypeError('a part is a name, or a list of a name and arguments such as ["step", 1]');
    }
    const signature = signatureOf(instance[0], instance.slice(1));
    const { parts, base: { reporter } } = this.#grounder;
    if (signature !== "base/0" && !parts.has(signature)) {
      const near = nearest(signature, ["base/0", ...parts.keys()]);
      const message = `the program has no part ${signature}, so grounding it adds nothing`;
      reporter.alwaysNote(NOWHERE, message, near && `did you mean ${near}?`);
    }
    return signature;
  }

  #requireWhole(): void {
    const { failure } = this.#grounder;
    if (failure === undefined) return;
    const cause = failure instanceof AspaError ? failure.diagnostics[0].message : String(failure);
    const message = `this control cannot be used, since a call failed while grounding: ${cause}`;
    throw programError(message, {}, "make a new one");
  }
}
