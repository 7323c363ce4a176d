/**
 * Proves that no two of some atoms are in one answer set. It collects what each rule of an atom implies, and looks for
 * a contradiction between those of two atoms. It may fail to find a proof, which only means that a shortcut is not
 * taken.
 */
import { cached, range } from "../../../base/mod.ts";
import * as Sign from "../../../term/sign.ts";
import type { TermId } from "../../../term/mod.ts";
import { atomOfLiteral, termLiteral } from "../../literal.ts";
import type { Comparisons } from "./comparisons.ts";
import type { GroundRules } from "./ground_rules.ts";
import { plainLiteral, Prohibitions } from "./prohibitions.ts";
import type { Range } from "./quantity.ts";

/** A literal that is in more long constraints than this is not looked up in them. */
const MOST_BODIES = 64;

/** One way for an atom to hold. */
interface Case {
  /** Cases with the same owner need not exclude each other. */
  readonly owner: number;
  readonly literals: ReadonlySet<number>;
  /**
   * What the literals say about things that have only one value: the truth of an atom, the sum of a test, or the option
   * that is taken from a group. Two cases contradict each other if they have no value in common for one of these.
   */
  readonly limits: ReadonlyMap<string, Range>;
}

export class Exclusion {
  readonly #isOpaque: (functor: number) => boolean;
  readonly #prohibitions: Prohibitions;
  readonly #implied = new Map<TermId, ReadonlySet<number>>();

  /** `isOpaque` tells the predicates whose atoms can be true without a rule. */
  constructor(
    readonly rules: GroundRules,
    readonly comparisons: Comparisons,
    isOpaque: (functor: number) => boolean,
  ) {
    this.#isOpaque = isOpaque;
    this.#prohibitions = new Prohibitions(rules);
  }

  /** The atoms must have all their rules. */
  areExclusive(atoms: readonly TermId[]): boolean {
    const { rules, rules: { state } } = this;
    if (atoms.length < 2) return true;
    this.#prohibitions.catchUp();
    const bodiesOf = (atom: TermId) => state.isFact(atom) ? [[]] : rules.rulesOf(atom).map(({ body }) => body);
    return this.#separates(atoms.flatMap((atom) => bodiesOf(atom).flatMap((body) => this.#caseOf(atom, body))));
  }

  /** The same for literals, where zero is true. */
  excludes(literals: readonly number[]): boolean {
    this.#prohibitions.catchUp();
    return this.#separates(literals.flatMap((literal, index) => this.#caseOf(index, literal ? [literal] : [])));
  }

  /** Splits the cases by something that all of them limit, and compares them in pairs when there is no such thing. */
  #separates(cases: readonly Case[]): boolean {
    /** At most this many cases are compared pair by pair. */
    const MOST_PAIRED = 400;
    if (cases.every(({ owner }) => owner === cases[0].owner)) return true;
    for (const subject of cases[0].limits.keys()) {
      const groups = splitBy(cases, subject);
      if (groups.length > 1) return groups.every((group) => this.#separates(group));
    }
    if (cases.length > MOST_PAIRED) return false;
    this.rules.state.budget.tick(cases.length ** 2);
    const excludes = (first: Case, second: Case) => first.owner === second.owner || this.#contradict(first, second);
    return cases.every((first, i) => range(0, i).every((j) => excludes(first, cases[j])));
  }

  #contradict(first: Case, second: Case): boolean {
    const { rules, rules: { state } } = this;
    const { pairs, bodies } = this.#prohibitions;
    for (const literal of first.literals) {
      const excluded = pairs.get(literal);
      if (excluded && [...second.literals].some((other) => excluded.has(other))) return true;
    }
    for (const [subject, [low, high]] of first.limits) {
      const other = second.limits.get(subject);
      if (other && (other[1] < low || other[0] > high)) return true;
    }
    const holds = (literal: number, depth = 0): boolean => {
      const [atom, isPositive] = [atomOfLiteral(literal), (literal & 3) !== Sign.Not];
      if (first.literals.has(plainLiteral(literal)) || second.literals.has(plainLiteral(literal))) return true;
      return isPositive && (state.isFact(atom) || (depth < 3 && follows(atom, depth + 1)));
    };
    const follows = (atom: TermId, depth: number): boolean =>
      rules.rulesOf(atom).slice(0, MOST_BODIES).some(({ heads, body, isChoice }) =>
        !isChoice && heads.length === 1 && body.every((literal) => holds(literal, depth))
      );
    return [...first.literals, ...second.literals].some((literal) =>
      ((literal & 3) === Sign.Not && follows(atomOfLiteral(literal), 0)) ||
      (bodies.get(literal) ?? []).slice(0, MOST_BODIES).some((body) => body.every((it) => holds(it)))
    );
  }

  /** A body that contradicts itself gives no case. */
  #caseOf(owner: number, body: readonly number[]): Case[] {
    const { state } = this.rules;
    const literals = this.#impliedByBody(body, 0);
    const limits = new Map<string, Range>();
    const limit = (subject: string, low: number, high: number): void => {
      const [least, most] = limits.get(subject) ?? [low, high];
      limits.set(subject, [Math.max(least, low), Math.min(most, high)]);
    };
    for (const literal of literals) {
      const [subject, isTrue] = [atomOfLiteral(literal), (literal & 3) !== Sign.Not];
      if (!isTrue && state.isFact(subject)) return [];
      const test = this.comparisons.tests.get(subject);
      if (test === undefined) limit(`atom ${subject}`, Number(isTrue), Number(isTrue));
      else limit(`sum ${test.subject}`, isTrue ? test.threshold : -Infinity, isTrue ? Infinity : test.threshold - 1);
      for (const { group, index, literals: needed } of this.#prohibitions.options.get(literal) ?? []) {
        if (needed.every((it) => literals.has(it))) limit(`group ${group}`, index, index);
      }
    }
    state.budget.tick(literals.size);
    return [...limits.values()].some(([low, high]) => low > high) ? [] : [{ owner, literals, limits }];
  }

  #impliedByBody(body: readonly number[], depth: number): Set<number> {
    const implied = new Set(body.map(plainLiteral));
    for (const literal of body) {
      if ((literal & 3) !== Sign.Positive) continue;
      for (const other of this.#impliedByAtom(atomOfLiteral(literal), depth + 1)) implied.add(other);
    }
    return implied;
  }

  /**
   * What all rules of an atom imply. Only positive literals are followed, since those are derived before their heads.
   */
  #impliedByAtom(atom: TermId, depth: number): ReadonlySet<number> {
    /** Implications are followed through at most this many rules. */
    const MOST_DEPTH = 6;
    const { rules, rules: { state } } = this;
    const itself = new Set([termLiteral(atom)]);
    if (depth > MOST_DEPTH || state.isFact(atom) || this.#isOpaque(state.terms.functorOf(atom))) return itself;
    return cached(this.#implied, atom, () => {
      // This is what a cycle through the atom sees of it.
      this.#implied.set(atom, itself);
      let common: Set<number> | undefined;
      for (const { body } of rules.rulesOf(atom)) {
        const [implied, before] = [this.#impliedByBody(body, depth), common];
        common = before ? new Set([...implied].filter((literal) => before.has(literal))) : implied;
        if (common.size === 0) break;
      }
      return new Set([...itself, ...[...common ?? []].slice(0, MOST_BODIES)]);
    });
  }
}

/** Groups cases so that those of different groups have no value in common for a subject. */
function splitBy(cases: readonly Case[], subject: string): Case[][] {
  if (!cases.every(({ limits }) => limits.has(subject))) return [];
  const rangeOf = ({ limits }: Case) => limits.get(subject)!;
  const groups: Case[][] = [];
  let end = NaN;
  for (const next of cases.toSorted((a, b) => rangeOf(a)[0] - rangeOf(b)[0] || 0)) {
    const [low, high] = rangeOf(next);
    if (low <= end) groups.at(-1)!.push(next);
    else groups.push([next]);
    end = low <= end ? Math.max(end, high) : high;
  }
  return groups;
}
