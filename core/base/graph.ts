import type { Budget, Task } from "./budget.ts";
import { discard, rowCount, type Rows } from "./lists.ts";

export interface Components {
  /**
   * The number of each node's component. A node's successors are in the same component or in one with a lower number.
   */
  readonly of: Int32Array;
  /** The nodes of each component. */
  readonly members: Rows;
  /** All nodes in depth-first post-order: each after its successors, except along cycles. */
  readonly postOrder: Int32Array;
}

/** Tarjan's strongly connected components, with an explicit stack because chains can be very long. */
export function* findComponents(successors: Rows, budget: Budget): Task<Components> {
  const search = new ComponentSearch(successors);
  while (!search.advance(budget)) yield;
  return search.result();
}

class ComponentSearch {
  readonly #successors: Rows;
  readonly #component: Int32Array;
  /** For each node: zero until it is visited, and then the height of the stack `#open` with the node on top. */
  readonly #height: Int32Array;
  /** For each node: the least height among the open nodes that it is known to reach. This is Tarjan's low-link. */
  readonly #lowest: Int32Array;
  readonly #nextEdge: Int32Array;
  readonly #path: Int32Array;
  /** Visited nodes that have no component yet. */
  readonly #open: Int32Array;
  readonly #postOrder: Int32Array;
  readonly #members: Rows;
  #depth = 0;
  #openCount = 0;
  #finished = 0;
  #components = 0;
  #root = 0;

  constructor(successors: Rows) {
    this.#successors = successors;
    const count = rowCount(successors);
    this.#component = new Int32Array(count).fill(-1);
    this.#height = new Int32Array(count);
    this.#lowest = new Int32Array(count);
    this.#nextEdge = successors.starts.slice(0, count);
    this.#path = new Int32Array(count);
    this.#open = new Int32Array(count);
    this.#postOrder = new Int32Array(count);
    this.#members = { starts: new Int32Array(count + 1), items: new Int32Array(count) };
  }

  /** Returns false to ask for a pause. */
  advance(budget: Budget): boolean {
    const { starts, items } = this.#successors;
    while (this.#finished < this.#height.length) {
      if (this.#depth === 0) {
        while (this.#height[this.#root] !== 0) this.#root++;
        this.#enter(this.#root);
      }
      const node = this.#path[this.#depth - 1];
      if (this.#nextEdge[node] === starts[node + 1]) this.#leave(node);
      else {
        const next = items[this.#nextEdge[node]++];
        if (this.#height[next] === 0) this.#enter(next);
        else if (this.#component[next] < 0) this.#lower(node, this.#height[next]);
      }
      if (budget.tick()) return false;
    }
    return true;
  }

  result(): Components {
    discard(this.#height, this.#lowest, this.#nextEdge, this.#path, this.#open);
    const { starts, items } = this.#members;
    const members = { starts: starts.subarray(0, this.#components + 1), items };
    return { of: this.#component, members, postOrder: this.#postOrder };
  }

  #enter(node: number): void {
    this.#path[this.#depth++] = this.#open[this.#openCount++] = node;
    this.#height[node] = this.#lowest[node] = this.#openCount;
  }

  #lower(node: number, height: number): void {
    if (height < this.#lowest[node]) this.#lowest[node] = height;
  }

  #leave(node: number): void {
    this.#depth--;
    this.#postOrder[this.#finished++] = node;
    if (this.#lowest[node] < this.#height[node]) {
      return this.#lower(this.#path[this.#depth - 1], this.#lowest[node]);
    }
    const { starts, items } = this.#members;
    let end = starts[this.#components];
    while (this.#openCount >= this.#height[node]) {
      const member = items[end++] = this.#open[--this.#openCount];
      this.#component[member] = this.#components;
    }
    starts[++this.#components] = end;
  }
}

/** The nodes of some cycle that can be reached from `roots`, each before its successor; none if there is no cycle. */
export function findCycle(roots: Iterable<number>, successorsOf: (node: number) => readonly number[]): number[] {
  const isOnPath = new Map<number, boolean>();
  const path: number[] = [];
  /**
   * The nodes that are still to be tried: first among the roots, and then among the successors of each node on the
   * path.
   */
  const untried = [[...roots].reverse()];
  while (untried.length > 0) {
    const node = untried[untried.length - 1].pop();
    if (node === undefined) {
      untried.pop();
      if (path.length > 0) isOnPath.set(path.pop()!, false);
    } else if (isOnPath.get(node)) return path.slice(path.indexOf(node));
    else if (!isOnPath.has(node)) {
      isOnPath.set(node, true);
      path.push(node);
      untried.push([...successorsOf(node)]);
    }
  }
  return [];
}
