/** The host's side of the search's per-literal loops, which are in asm/search/ and asm/propagators/. */
import type { Bitset } from "../../base/mod.ts";
import { Instance, type KernelPool } from "../instance.ts";
import type { Literal } from "../literals.ts";
import { constraintsOf } from "./constraints.ts";
import { decisionsOf } from "./decisions.ts";
import { hostPropagatorsOf } from "./host_propagators.ts";
import { integersOf } from "./integers.ts";
import { trailOf } from "./trail.ts";

export type SearchKernel = ReturnType<typeof openSearchKernel>;

/** Takes an instance from the pool, which `close` gives back. */
export function openSearchKernel(pool: KernelPool) {
  const instance = new Instance(pool);
  const raw = instance.exports;
  return {
    trail: trailOf(instance),
    decisions: decisionsOf(instance),
    constraints: constraintsOf(instance),
    integers: integersOf(instance),
    host: hostPropagatorsOf(instance),
    /** For a further part like those, whose code is loaded on demand. */
    extend: <Part>(partOf: (instance: Instance) => Part): Part => partOf(instance),

    /** The steps that it has taken so far. */
    work: (): number => raw.workDone(),
    /** Assigns all that the kernel's constraints imply. Returns false on a conflict. */
    propagate: (): boolean => raw.propagate() !== 0,
    hasPropagated: (): boolean => raw.hasPropagated() !== 0,
    /**
     * Learns a clause from the conflict and jumps back to where that implies a literal. Returns the clause's glue,
     * which is the number of levels in it, or zero if there is no solution left.
     */
    learn: (assumedLevels: number): number => raw.learnFromConflict(assumedLevels),
    lastLearnt: (): Literal[] => instance.vector(raw.learntVector()),
    /** Which atoms are true now. Their literals use the first `variableCount` variables, and the list may only grow. */
    model(atomLiterals: Int32Array, variableCount: number): Bitset {
      const added = atomLiterals.subarray(raw.atomsAdded());
      if (added.length > 0) raw.addAtoms(instance.lendInts(added), added.length, variableCount);
      return instance.bytes(raw.readModel(), (atomLiterals.length + 7) >> 3).slice();
    },

    /** Returns the function that undoes all that happens from now on. A save within another needs a slot of its own. */
    save: (slot: number): () => void => instance.save(slot),
    close: (): void => instance.close(),
  };
}
