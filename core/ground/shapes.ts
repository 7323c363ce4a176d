/**
 * Finds which atoms of bodies may unify with which atoms of heads. Both lists are split together, by what they
 * have at one position after another, so the work follows the matches and not the number of pairs.
 */
import { append, type Budget, type Task } from "../base/mod.ts";
import { constant, type Term } from "../syntax/tree.ts";
import type { TermStore } from "../term/mod.ts";
import { functorOf } from "./clause.ts";

/** Atoms of one form, with the node that stands for them. */
export interface Shape {
  readonly atom: Term;
  readonly node: number;
}

/** The parts of an atom that are still to be compared. */
interface RemainingParts {
  readonly term: Term;
  readonly next: RemainingParts | undefined;
}

interface ShapeCursor {
  readonly node: number;
  readonly rest: RemainingParts | undefined;
}

/**
 * Cursors grouped by their next subterm. It is a variable or arithmetic in `open`, and anything else in `closed`.
 * `bySymbol` groups the closed ones by functor or value.
 */
interface Split {
  readonly open: ShapeCursor[];
  readonly closed: ShapeCursor[];
  readonly bySymbol: Map<string, ShapeCursor[]>;
}

/** Calls `link` with groups of nodes in which each use may unify with each head. A variable matches anything. */
export function* matchShapes(
  terms: TermStore,
  uses: readonly Shape[],
  heads: readonly Shape[],
  budget: Budget,
  link: (uses: number[], heads: number[]) => void,
): Task<void> {
  const start = ({ atom, node }: Shape): ShapeCursor => ({ node, rest: { term: atom, next: undefined } });
  const pending = [[uses.map(start), heads.map(start)]];
  for (let pair; (pair = pending.pop());) {
    const [left, right] = pair;
    if (left.length === 0 || right.length === 0) continue;
    if (budget.tick(left.length + right.length)) yield;
    // The cursors of a pair have matched so far, so they all reach their end together.
    if (left[0].rest === undefined) {
      link(left.map(({ node }) => node), right.map(({ node }) => node));
      continue;
    }
    const [used, derived] = [split(terms, left), split(terms, right)];
    pending.push([used.open, [...derived.open, ...derived.closed]], [used.closed, derived.open]);
    for (const [symbol, cursors] of used.bySymbol) pending.push([cursors, derived.bySymbol.get(symbol) ?? []]);
  }
}

/** In `open` and `closed` the cursors have skipped the subterm, and in `bySymbol` they have moved to its arguments. */
function split(terms: TermStore, cursors: readonly ShapeCursor[]): Split {
  const result: Split = { open: [], closed: [], bySymbol: new Map() };
  for (const { node, rest } of cursors) {
    const { term, next } = rest!;
    const parts = takeApart(terms, term);
    (parts ? result.closed : result.open).push({ node, rest: next });
    if (parts === undefined) continue;
    const inside = parts.args.reduceRight((next: RemainingParts | undefined, term) => ({ term, next }), next);
    append(result.bySymbol, parts.symbol, { node, rest: inside });
  }
  return result;
}

function takeApart(terms: TermStore, term: Term): { symbol: string; args: readonly Term[] } | undefined {
  if (term.kind === "compound") return { symbol: `f${functorOf(terms, term)}`, args: term.args };
  if (term.kind !== "constant") return undefined;
  if (!terms.isCompound(term.id)) return { symbol: String(term.id), args: [] };
  return { symbol: `f${terms.functorOf(term.id)}`, args: terms.arguments(term.id).map((id) => constant(term.at, id)) };
}
