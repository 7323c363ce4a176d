import type { KernelExports } from "./wasm.ts";

/** All of an instance's state: the memory in use, and the globals that scripts/compile_kernel.ts exports. */
export class Snapshot {
  readonly #exports: KernelExports;
  readonly #globals: WebAssembly.Global[];
  #values: unknown[] = [];
  /** It keeps its room for the next time. */
  #bytes = new Uint8Array();
  #size = 0;

  constructor(exports: KernelExports) {
    this.#exports = exports;
    this.#globals = Object.values(exports).filter((item) => item instanceof WebAssembly.Global);
  }

  take(): this {
    const { memory, usedBytes } = this.#exports;
    this.#size = usedBytes();
    if (this.#size > this.#bytes.length) this.#bytes = new Uint8Array(Math.ceil(1.25 * this.#size));
    this.#bytes.set(new Uint8Array(memory.buffer, 0, this.#size));
    this.#values = this.#globals.map(({ value }) => value);
    return this;
  }

  restore(): void {
    const { memory, usedBytes } = this.#exports;
    // The allocator counts on zeros beyond what is in use.
    new Uint8Array(memory.buffer).fill(0, this.#size, usedBytes()).set(this.#bytes.subarray(0, this.#size));
    this.#globals.forEach((global, i) => global.value = this.#values[i]);
  }
}
