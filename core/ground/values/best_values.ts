/**
 * Finds the best value that any derivation gives each node of a monotone network.
 *
 * It works in passes. Each takes the nodes best first, as Dijkstra's algorithm does, and a set that gains after
 * its turn waits for the next pass, as in Bellman and Ford's. Where no step improves a value, one pass is enough.
 * After pass k, every derivation with at most k sets on each path has been matched or beaten. A derivation in an
 * answer set passes no set twice, so a set that gains after as many passes as there are sets rules all of them out.
 */
import { findCycle, Heap, IntList, range, type Task } from "../../base/mod.ts";
import { NO_TERM, type TermId } from "../../term/mod.ts";
import type { Network } from "./network.ts";
import type { NetworkStep } from "./network_step.ts";

const NO_LINK = -1;

/** Nodes that each got their value from the next, and why that leaves no answer set. */
export interface ViciousCycle {
  readonly nodes: readonly number[];
  readonly fault: "improves for ever" | "keeps improving on itself" | "has its best value only from itself";
}

export class BestValues {
  readonly network: Network;
  /**
   * For each node, `held` has its best atom or weight so far, or `NO_TERM`. `ranks` has the term by which that is
   * compared.
   */
  readonly held: Int32Array;
  readonly ranks: Int32Array;
  /** Whether the last run met something that holds only under some choice. */
  sawChoice = false;
  /**
   * The values that steps read. A set publishes its value only on its turn, so that a later gain waits for the next
   * pass.
   */
  readonly #published: Int32Array;
  /** The link that gave each node what it holds. */
  readonly #parents: Int32Array;
  /** The last pass in which each set had its turn. The numbering of passes continues from one run to the next. */
  readonly #turns: Int32Array;
  #pass = 0;
  readonly #queue: Heap;
  readonly #waiting = new IntList();
  #usesChoices = false;
  #link = NO_LINK;

  constructor(network: Network) {
    this.network = network;
    const { nodeCount } = network.graph.keys;
    this.held = new Int32Array(nodeCount);
    this.#published = new Int32Array(nodeCount);
    this.#parents = new Int32Array(nodeCount);
    this.#turns = new Int32Array(nodeCount);
    const ranks = this.ranks = new Int32Array(nodeCount);
    this.#queue = new Heap(nodeCount, (first, second) => network.isBetter(ranks[first], ranks[second]));
  }

  /**
   * Computes the best values. Whatever depends on a choice counts as true if `usesChoices` is set, and otherwise as
   * false. Returns a cycle if the values keep improving.
   */
  *run(usesChoices: boolean): Task<ViciousCycle | undefined> {
    const { network } = this;
    const { members, starts, ends, graph: { state: { budget } } } = network;
    this.#usesChoices = usesChoices;
    this.#start();
    for (let link = 0; link < network.constantsEnd; link = network.nextLink(link)) {
      this.#prepare(link);
      while (!network.step(link).join.run()) yield;
      if (budget.tick()) yield;
    }
    let turnsSinceCheck = 0;
    for (let passes = 0; this.#queue.size > 0; passes++) {
      while (this.#queue.size > 0) {
        const node = this.#queue.take();
        this.#turns[node] = this.#pass;
        this.#published[node] = this.held[node];
        turnsSinceCheck++;
        for (let link = starts[node]; link < ends[node]; link = network.nextLink(link)) {
          if (!this.#prepare(link)) continue;
          while (!network.step(link).join.run()) yield;
          if (budget.tick(2)) yield;
        }
      }
      if (this.#waiting.length === 0) break;
      if (passes > network.setCount) {
        return { nodes: this.cycleAmong(this.#waiting.view()), fault: "keeps improving on itself" };
      }
      if (turnsSinceCheck >= members.length) {
        turnsSinceCheck = 0;
        const nodes = this.#endlessCycle();
        if (nodes.length > 0) return { nodes, fault: "improves for ever" };
      }
      this.#pass++;
      for (const node of this.#waiting.view()) this.#queue.raise(node);
      this.#waiting.length = 0;
    }
  }

  /**
   * Finds a cycle of nodes that got their values from each other. `follows` selects the inputs of a step that are
   * followed.
   */
  cycleAmong(roots: Iterable<number>, follows = (_step: NetworkStep, _index: number, _node: number) => true): number[] {
    const { network } = this;
    return findCycle(roots, (node) => {
      const link = this.#parents[node];
      if (link === NO_LINK) return [];
      const step = network.step(link);
      return range(0, step.inputOffsets.length).filter((i) => follows(step, i, network.input(link, i)))
        .map((i) => network.input(link, i));
    });
  }

  /**
   * Passes the values once more around a cycle, to show it to the user. Returns the atoms on the way, starting and
   * ending at the same node.
   */
  *lap(cycle: readonly number[]): Task<TermId[]> {
    const { network } = this;
    const atoms: TermId[] = [];
    const nodes = cycle.toReversed();
    network.onSolution = this.#receive;
    const first = nodes.findIndex((node) => network.graph.isUsers(node));
    for (let i = 0; first >= 0 && i <= nodes.length; i++) {
      const node = nodes[(first + i) % nodes.length];
      const link = this.#parents[node];
      if (i > 0 && this.#prepare(link)) {
        while (!network.step(link).join.run()) yield;
      }
      this.#published[node] = this.held[node];
      if (network.graph.isUsers(node)) atoms.push(this.held[node]);
    }
    return atoms;
  }

  #start(): void {
    const { network } = this;
    const { state, keys: { atoms } } = network.graph;
    network.onSolution = this.#receive;
    network.isProving = true;
    this.sawChoice = false;
    this.#pass++;
    this.#queue.clear();
    this.#waiting.length = 0;
    this.#link = NO_LINK;
    for (const node of network.members) {
      this.held[node] = this.#published[node] = NO_TERM;
      this.#parents[node] = NO_LINK;
      if (network.isSet(node)) this.#offer(node, network.worst);
      for (let entry = atoms.first(node); entry !== 0; entry = atoms.next(entry)) {
        if (state.isFact(atoms.item(entry)) || this.#admitsChoice()) this.#offer(node, atoms.item(entry));
      }
    }
  }

  /** Binds the inputs of a link's step to their best values. Returns false if some input has no value yet. */
  #prepare(link: number): boolean {
    const { network } = this;
    const { inputSlots, frame: { values } } = network.prepare(link);
    for (let i = 0; i < inputSlots.length; i++) {
      if ((values[inputSlots[i]] = this.#published[network.input(link, i)]) === NO_TERM) return false;
    }
    this.#link = link;
    return true;
  }

  readonly #receive = (step: NetworkStep): void => {
    if (step.isOpen && !this.#admitsChoice()) return;
    const node = this.network.head(this.#link);
    const result = this.network.resultOf(node, step);
    if (result !== NO_TERM) this.#offer(node, result);
  };

  #admitsChoice(): boolean {
    this.sawChoice = true;
    return this.#usesChoices;
  }

  #offer(node: number, result: TermId): void {
    const { network } = this;
    const rank = network.rankOf(node, result);
    if (this.held[node] !== NO_TERM && !network.isBetter(rank, this.ranks[node])) return;
    this.held[node] = result;
    this.ranks[node] = rank;
    this.#parents[node] = this.#link;
    if (!network.isSet(node)) this.#published[node] = result;
    if (network.isSet(node) && this.#turns[node] === this.#pass) this.#waiting.push(node);
    else this.#queue.raise(node);
  }

  /**
   * Looks for a cycle of parents whose steps pass every gain on in full. If all values are integers, such a cycle gains
   * on every lap, and it can be found long before the passes run out. It proves nothing if some step could end it by
   * producing a symbol.
   */
  #endlessCycle(): number[] {
    const { network, ranks } = this;
    const { terms } = network.graph.state;
    const isPlain = (rank: TermId) => rank === NO_TERM || rank === network.worst || terms.isInteger(rank);
    if (!network.isPlain || !network.members.every((node) => isPlain(ranks[node]))) {
      return [];
    }
    const cycle = this.cycleAmong(network.members, (step, index) => (step.strict >> index & 1) === 1);
    return cycle.some((node) => network.isSet(node)) ? cycle : [];
  }
}
