/**
 * Derives the atoms of a network whose best values are known. This amounts to running K on the only candidate: a set
 * gets its value as soon as a tuple of that weight is derived, since no better tuple can follow. If a set never gets
 * its value, that value supports only itself, and the candidate is no answer set.
 */
import { IntList, type Task } from "../../base/mod.ts";
import { NO_TERM, type TermId } from "../../term/mod.ts";
import { FACT } from "../join/relation.ts";
import type { BestValues, ViciousCycle } from "./best_values.ts";
import type { Network } from "./network.ts";
import type { NetworkStep } from "./network_step.ts";

export class BestValueDeriver {
  readonly network: Network;
  readonly best: BestValues;
  /** Pairs of a node and an atom or a value that is new there. */
  readonly #agenda = new IntList();
  /** For each input of the running step, its place in the list of what its node holds. */
  readonly #entries: number[] = [];
  /** Whether each node's best atom or weight has been derived. */
  readonly #isReached: Uint8Array;
  #head = 0;

  constructor(network: Network, best: BestValues) {
    this.network = network;
    this.best = best;
    this.#isReached = new Uint8Array(network.graph.keys.nodeCount);
  }

  /** Returns a cycle if some values have no other support. */
  *run(): Task<ViciousCycle | undefined> {
    const { network } = this;
    const { starts, ends, graph: { state: { budget }, keys: { atoms } } } = network;
    const agenda = this.#agenda;
    this.#start();
    for (let link = 0; link < network.constantsEnd; link = network.nextLink(link)) {
      if (!this.#prepare(link)) continue;
      while (!network.step(link).join.run()) yield;
      if (budget.tick()) yield;
    }
    for (let next = 0; next < agenda.length; next += 2) {
      const node = agenda.items[next];
      const held = agenda.items[next + 1];
      for (let link = starts[node]; link < ends[node]; link = network.nextLink(link)) {
        if (!this.#prepare(link)) continue;
        const { inputSlots, frame, join } = network.step(link);
        // The new atom or value is tried at each input that reads its node, with every combination of what the other
        // inputs hold.
        for (let fixed = 0; fixed < inputSlots.length; fixed++) {
          if (network.input(link, fixed) !== node) continue;
          frame.values[inputSlots[fixed]] = held;
          for (let more = this.#firstCombination(link, fixed); more; more = this.#nextCombination(link, fixed)) {
            while (!join.run()) yield;
            if (budget.tick(2)) yield;
          }
        }
      }
    }
    const unsupported = network.members.filter((node) => network.isSet(node) && atoms.first(node) === 0);
    if (unsupported.length === 0) return undefined;
    const nodes = this.best.cycleAmong(unsupported, (_step, _index, node) => !this.#isReached[node]);
    return { nodes, fault: "has its best value only from itself" };
  }

  #start(): void {
    const { network, best } = this;
    const { atoms } = network.graph.keys;
    network.onSolution = this.#receive;
    network.isProving = false;
    this.#agenda.length = 0;
    for (const node of network.members) {
      for (let entry = atoms.first(node); entry !== 0; entry = atoms.next(entry)) {
        this.#announce(node, atoms.item(entry));
      }
      if (network.isSet(node) && best.held[node] === network.worst) this.#add(node, network.worst);
    }
  }

  /** Returns false if the link leads to a set that has its value already. */
  #prepare(link: number): boolean {
    const { network } = this;
    const head = this.#head = network.head(link);
    if (network.isSet(head) && this.#isReached[head]) return false;
    network.prepare(link);
    return true;
  }

  #firstCombination(link: number, fixed: number): boolean {
    const { network } = this;
    for (let i = 0; i < network.step(link).inputSlots.length; i++) {
      if (i !== fixed && !this.#choose(link, i, network.graph.keys.atoms.first(network.input(link, i)))) return false;
    }
    return true;
  }

  /** Counts through the lists of the inputs, as an odometer does. */
  #nextCombination(link: number, fixed: number): boolean {
    const { network } = this;
    const { atoms } = network.graph.keys;
    for (let i = 0; i < network.step(link).inputSlots.length; i++) {
      if (i === fixed) continue;
      if (this.#choose(link, i, atoms.next(this.#entries[i]))) return true;
      this.#choose(link, i, atoms.first(network.input(link, i)));
    }
    return false;
  }

  #choose(link: number, index: number, entry: number): boolean {
    if (entry === 0) return false;
    const { frame, inputSlots } = this.network.step(link);
    this.#entries[index] = entry;
    frame.values[inputSlots[index]] = this.network.graph.keys.atoms.item(entry);
    return true;
  }

  readonly #receive = (step: NetworkStep): void => {
    const { network } = this;
    const { state } = network.graph;
    const node = this.#head;
    const result = network.resultOf(node, step);
    if (result === NO_TERM) return;
    if (network.isSet(node)) {
      if (result === this.best.held[node] && !this.#isReached[node]) this.#add(node, result);
    } else if (!state.isFact(result)) {
      state.derive(state.relation(step.result.functor), result, FACT);
      this.#add(node, result);
    }
  };

  #add(node: number, held: TermId): void {
    this.network.graph.keys.atoms.add(node, held);
    this.#announce(node, held);
  }

  #announce(node: number, held: TermId): void {
    this.#agenda.push(node);
    this.#agenda.push(held);
    if (this.network.rankOf(node, held) === this.best.ranks[node]) this.#isReached[node] = 1;
  }
}
