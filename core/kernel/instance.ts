/** Loads the kernel, and moves arrays in and out of one instance's memory. */
import type { Limits } from "../base/errors.ts";
import { limitError } from "../base/limits.ts";
import { KERNEL_BASE64 } from "./wasm.ts";

export type Address = number;

/** What the host needs of any instance. The functions are in asm/memory.ts and asm/fixpoint/subset_sum.ts. */
export interface CommonExports {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): Address;
  release(block: Address): void;
  setMemoryLimit(bytes: number): void;
  setSubsetSumLimit(steps: number): void;
}

/** What an instance is made from. */
export interface KernelSetup {
  readonly limits: Limits;
  /** The kernel, for a runtime that cannot compile bytes. */
  readonly module?: WebAssembly.Module;
}

let builtIn: WebAssembly.Module | undefined;

export function kernelBytes(): Uint8Array<ArrayBuffer> {
  const binary = atob(KERNEL_BASE64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Each user of the kernel has an instance of its own, so no two share memory and none needs cleaning up. */
export class Instance<Exports> {
  readonly exports: Exports & CommonExports;

  constructor({ limits, module }: KernelSetup) {
    const memoryExhausted = (): never => {
      throw limitError("memory", limits, "in the solver, or the machine has no more");
    };
    const compiled = module ?? (builtIn ??= new WebAssembly.Module(kernelBytes()));
    try {
      const { exports } = new WebAssembly.Instance(compiled, { memory: { memoryExhausted } });
      this.exports = exports as unknown as Exports & CommonExports;
    } catch (error) {
      throw error instanceof RangeError ? memoryExhausted() : error;
    }
    this.exports.setMemoryLimit(limits.memory);
    this.exports.setSubsetSumLimit(limits.subsetSumWork);
  }

  // A view is good until the kernel next allocates.
  bytes(address: Address, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address, length);
  }

  ints(address: Address, length: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, address, length);
  }

  /** A copy of a `Vector`'s items. */
  vector(address: Address): number[] {
    const [items, size] = this.ints(address, 2);
    return Array.from(this.ints(items, size));
  }

  store(array: Int32Array | Float64Array | Uint8Array): Address {
    const address = this.exports.allocate(array.byteLength);
    this.bytes(address, array.byteLength).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    return address;
  }

  /** Stores a record whose fields are integers and arrays. */
  storeRecord(fields: readonly (number | Int32Array | Float64Array)[]): Address {
    return this.store(
      Int32Array.from(fields, (field) => typeof field === "number" ? field : this.store(field)),
    );
  }

  /** Lends the kernel a copy of an array for one call. */
  lend<T>(array: Int32Array | Float64Array | Uint8Array, use: (address: Address) => T): T {
    const address = this.store(array);
    const result = use(address);
    this.exports.release(address);
    return result;
  }
}
