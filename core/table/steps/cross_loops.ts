/**
 * Finds positive loops through several steps of a program. Each must pass an external that a later step defines, so
 * only such a step is checked. The search goes both ways from those atoms at once, and the side that ends first is
 * enough, which keeps it short however long a chain of steps has become.
 */
import { type Budget, findComponents, Grouping, LinkedLists, row, type Task } from "../../base/mod.ts";
import { canDerive } from "../externals.ts";
import { isPositive, literalsOfSet, nodeOf, ruleCount, setOf } from "../mod.ts";
import type { ProgramStep } from "./program_step.ts";

/** In the dependency graph, an atom's node is twice its number in the program, and a set's node is an odd number. */
export class CrossLoops {
  readonly #needs = new LinkedLists();
  readonly #feeds = new LinkedLists();
  /** Most programs never define an earlier atom, so the links of a step are read only once they are needed. */
  readonly #unread: ProgramStep[] = [];
  #setCount = 0;

  add(step: ProgramStep): void {
    this.#unread.push(step);
  }

  /** One of the `defined` atoms that lies on a loop with an atom that `isEarlier` selects, if there is one. */
  *find(defined: readonly number[], isEarlier: (atom: number) => boolean, budget: Budget): Task<number | undefined> {
    for (const step of this.#unread.splice(0)) yield* this.#read(step, budget);
    const roots = defined.map((atom) => 2 * atom);
    const sides = [walk(this.#needs, roots), walk(this.#feeds, roots)];
    let turn = sides[0].next();
    for (let count = 1; !turn.done; count++) {
      turn = sides[count % 2].next();
      if (budget.tick()) yield;
    }
    const { indexes, edges } = turn.value;
    const components = (yield* findComponents(edges.build(indexes.size), budget)).of;
    const earlier = [...indexes].filter(([node]) => node % 2 === 0 && isEarlier(node / 2));
    const crossing = new Set(earlier.map(([, index]) => components[index]));
    return defined.find((atom) => crossing.has(components[indexes.get(2 * atom)!]));
  }

  *#read({ table, atoms, firstAtom }: ProgramStep, budget: Budget): Task<void> {
    const firstSet = this.#setCount;
    const link = (from: number, literals: Int32Array): void => {
      for (const node of literals.filter(isPositive).map(nodeOf)) {
        const to = node < atoms.length ? 2 * atoms[node] : 2 * (firstSet + setOf(table, node)) + 1;
        this.#needs.add(from, to);
        this.#feeds.add(to, from);
      }
    };
    this.#setCount += table.setFunctions.length;
    yield* budget.each(table.setFunctions.length, (set) => link(2 * (firstSet + set) + 1, literalsOfSet(table, set)));
    const externals = new Set(table.externalAtoms);
    yield* budget.each(ruleCount(table), (rule) => {
      for (const head of row(table.heads, rule)) {
        const mayBeExternal = atoms[head] < firstAtom || externals.has(head);
        if (!mayBeExternal || canDerive(table, rule, head)) link(2 * atoms[head], row(table.bodies, rule));
      }
    });
  }
}

/** Yields for each link that it follows. Returns the nodes that it has reached, numbered, and the links among them. */
function* walk(
  links: LinkedLists,
  roots: readonly number[],
): Generator<void, { indexes: Map<number, number>; edges: Grouping }> {
  const indexes = new Map(roots.map((root, index) => [root, index]));
  const edges = new Grouping();
  for (const [node, index] of indexes) {
    for (let link = links.first(node); link !== 0; link = links.next(link)) {
      if (!indexes.has(links.item(link))) indexes.set(links.item(link), indexes.size);
      edges.add(index, indexes.get(links.item(link))!);
      yield;
    }
  }
  return { indexes, edges };
}
