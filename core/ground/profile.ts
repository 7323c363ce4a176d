/** Records the instances, tuples and time that each rule takes while a program is grounded. */
import { cached } from "../base/mod.ts";
import { isInternal, THEORY_PREFIX } from "../table/mod.ts";
import type { Position, TermId } from "../term/mod.ts";
import { type AtomRelation, FACT } from "./join/relation.ts";
import { GroundState } from "./state.ts";

export interface Account {
  instances: number;
  tuples: number;
  seconds: number;
}

/** What one stage of grounding has recorded. */
export type Ledger = Pick<ProfiledState, "accounts" | "methods">;

export function emptyAccount(): Account {
  return { instances: 0, tuples: 0, seconds: 0 };
}

/** Tells the profile, if one is being made, what has been done with a rule. */
export function noteMethod(state: GroundState, at: Position, method: string): void {
  if (!(state instanceof ProfiledState)) return;
  cached(state.accounts, at, emptyAccount);
  const methods = cached(state.methods, state.program.sources.statementAt(at), () => []);
  if (!methods.includes(method)) methods.push(method);
}

/** Tells the profile, if one is being made, that the last rules are about to be removed. */
export function noteTakenBack(state: GroundState, count: number): void {
  if (!(state instanceof ProfiledState)) return;
  state.enter(state.position);
  const account = state.accounts.get(state.position)!;
  account.instances -= count;
  // It will take the loss of entries for one of tuples.
  account.tuples += count;
}

export class ProfiledState extends GroundState {
  /** The accounts are kept by position. One statement may have several positions, such as those of its aggregates. */
  readonly accounts: Map<Position, Account> = new Map();
  /** What was done with the rules that were not grounded as they are written, by the number of their statement. */
  readonly methods: Map<Position, string[]> = new Map();
  #since = performance.now();
  #instances = 0;
  /** The value that `entries` would have if the current rule had added no tuples. */
  #otherEntries = 0;

  override enter(at: Position): void {
    const account = cached(this.accounts, this.position, emptyAccount);
    const now = performance.now();
    account.instances += this.#instances;
    account.tuples += this.entries - this.#otherEntries;
    account.seconds += (now - this.#since) / 1000;
    this.#since = now;
    this.#instances = 0;
    this.#otherEntries = this.entries;
    super.enter(at);
  }

  /** An instance that derives a fact adds no rule, so it is counted here. */
  override derive(relation: AtomRelation, atom: TermId, flags: number): void {
    const isWritten = !isInternal(this.terms, atom) || this.terms.name(atom).startsWith(THEORY_PREFIX);
    if (flags & FACT && !this.isFact(atom) && isWritten) this.#instances++;
    super.derive(relation, atom, flags);
  }

  override addRule(at: Position, isChoice: boolean, heads: Int32Array, body: Int32Array, bodySize: number): void {
    this.#instances++;
    this.#otherEntries++;
    super.addRule(at, isChoice, heads, body, bodySize);
  }
}
