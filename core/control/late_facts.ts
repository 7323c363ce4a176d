/**
 * Notes a fact that comes too late. A rule is grounded once, over the atoms that exist then, so it never sees a fact
 * that a later call adds. That is as in clingo, but it surprises whoever takes a control for a database.
 */
import { cached } from "../base/mod.ts";
import { atomGoalsOf, type Clause, functorOf, headAtoms } from "../ground/clause.ts";
import type { ParsedProgram } from "../syntax/read.ts";
import type { Compound, Term } from "../syntax/tree.ts";
import { isInternalName, PROJECTION_PREFIX, unprojected } from "../table/mod.ts";
import { printAbridged, type TermId } from "../term/mod.ts";
import type { GroundedCall } from "./part_grounder.ts";

/**
 * A literal that has been grounded, and the time of its step, which is the last integer among the arguments of its
 * call.
 */
type Reader = readonly [atom: Compound, time: number];

export class LateFacts {
  /** The literals of each predicate's name. Once a predicate has had its note, they are dropped. */
  readonly #readers = new Map<string, Reader[]>();

  constructor(readonly program: ParsedProgram) {}

  /** Checks the facts of a call against the earlier rules, and remembers its own rules. */
  review([clauses, facts]: GroundedCall, time = Infinity): void {
    const { terms, reporter } = this.program;
    for (const fact of facts) {
      const name = terms.name(fact);
      const [atom] = this.#readers.get(name)?.find(([atom, time]) => this.#matches(atom, fact, time)) ?? [];
      if (atom === undefined) continue;
      this.#readers.delete(name);
      const message = `this rule was grounded before ${printAbridged(terms, fact)} was added, and does not see it`;
      reporter.alwaysNote(atom.at, message, "for facts that change, use createDatabase or #external");
    }
    for (const clause of clauses) this.#watch(clause, time);
  }

  #watch(clause: Clause, time: number): void {
    /** Each new fact is compared with at most this many literals: the first ones of its predicate, and the latest. */
    const MOST_READERS = 200;
    // The clauses that aspa adds for `-p` and for `p(X,_)` are grounded again in each step, so they miss nothing.
    if ("continues" in clause || headAtoms(clause)[0]?.name.startsWith(PROJECTION_PREFIX)) return;
    for (const goal of atomGoalsOf(clause)) {
      const name = unprojected(goal.atom.name);
      if (isInternalName(name)) continue;
      const readers = cached(this.#readers, name, () => []);
      if (readers.push([{ ...goal.atom, name }, time]) > MOST_READERS) readers.splice(MOST_READERS / 2, 1);
    }
  }

  /** A step is not meant to know of later times, so its variables do not match an integer above its own time. */
  #matches(pattern: Term, term: TermId, time: number): boolean {
    const { terms } = this.program;
    if (pattern.kind === "compound") {
      return terms.isCompound(term) && terms.functorOf(term) === functorOf(terms, pattern) &&
        pattern.args.every((argument, i) => this.#matches(argument, terms.argument(term, i), time));
    }
    if (pattern.kind === "constant" && pattern.id !== terms.symbol("_")) return pattern.id === term;
    return !terms.isInteger(term) || terms.integerValue(term) <= time;
  }
}
