/** Loads the kernel, and moves arrays in and out of one instance's memory. */
import { diagnostic, LimitError, limitError, type Limits, systemMemoryError } from "../base/mod.ts";
import { Snapshot } from "./snapshot.ts";
import { textToBytes } from "./text.ts";
import { KERNEL_TEXT, type KernelExports } from "./wasm.ts";

type Address = number;

let builtIn: WebAssembly.Module | undefined;

/** An instance, and the limits of the run that has it. */
interface Loan {
  readonly exports: KernelExports;
  readonly whenNew: Snapshot;
  limits: Limits;
  /** Answers the kernel when it asks a propagator of the host for a reason. */
  explain?: (literal: number, propagator: number) => Iterable<number>;
  /** Is told of the steps that the joins of lazy constraints take, and throws to stop them. */
  checkLimits?: (steps: number) => void;
  /** Is told the constraints while the kernel lists them. */
  listener?: Listener;
}

/** asm/propagators/relaxation/listing.ts describes the calls. */
interface Listener {
  takeTerm(operand: number, coefficient: number): void;
  takeConstraint(condition: number, bound: number): void;
}

/**
 * Instances that have been reset and that no run has. Runtimes collect dead instances so late that a server which
 * made one per request would grow by hundreds of megabytes.
 */
const spares = new WeakMap<WebAssembly.Module, Loan[]>();
const MOST_SPARES = 4;
const LARGEST_SPARE_BYTES = 2 ** 21;
/** No memory limit lets an instance grow beyond this. */
const MOST_KERNEL_BYTES = 2 ** 31;

/** Provides the instances of one run. */
export class KernelPool {
  readonly #loans: Loan[] = [];
  /**
   * An instance whose user has finished with it. Its pages are there already, so the next user need not add to the
   * peak.
   */
  #finished: Loan | undefined;

  /** `module` is the kernel, for a runtime that cannot compile bytes. */
  constructor(readonly limits: Limits, readonly module?: WebAssembly.Module) {}

  lend(): Loan {
    const module = this.module ?? (builtIn ??= new WebAssembly.Module(textToBytes(KERNEL_TEXT)));
    const finished = this.#finished;
    this.#finished = undefined;
    finished?.whenNew.restore();
    const loan = finished ?? spares.get(module)?.pop() ?? newLoan(module, this.limits);
    loan.limits = this.limits;
    loan.exports.setMemoryLimit(this.limits.memory);
    loan.exports.setSubsetSumLimit(this.limits.subsetSumWork);
    if (!finished) this.#loans.push(loan);
    return loan;
  }

  /** Lets the next user of this run have an instance, which its last user must not touch again. */
  passOn(loan: Loan): void {
    if (this.#loans.includes(loan)) this.#finished = loan;
  }

  /** Gives the instances up for reuse, so none of them may be used again. Without this they are just collected. */
  recycle(): void {
    this.#finished = undefined;
    for (const loan of this.#loans.splice(0)) {
      const module = this.module ?? builtIn!;
      const free = spares.get(module) ?? [];
      if (free.length === MOST_SPARES || loan.exports.memory.buffer.byteLength > LARGEST_SPARE_BYTES) continue;
      loan.whenNew.restore();
      loan.explain = loan.checkLimits = undefined;
      spares.set(module, [...free, loan]);
    }
  }
}

function newLoan(module: WebAssembly.Module, limits: Limits): Loan {
  const memoryExhausted = (): never => {
    if (loan.limits.memory < MOST_KERNEL_BYTES) throw limitError("memory", loan.limits, "in the solver");
    const message = "the solver needs more than 2 GiB of memory, which is the most that it can address";
    throw new LimitError("memory", [diagnostic("error", message)]);
  };
  const memoryRefused = (): never => {
    throw systemMemoryError("in the solver");
  };
  const loan = { limits } as Loan;
  const explainLiteral = (literal: number, propagator: number): void => {
    for (const cause of loan.explain!(literal, propagator)) loan.exports.addToExplanation(cause);
  };
  const listing = {
    takeTerm: (operand: number, coefficient: number) => loan.listener!.takeTerm(operand, coefficient),
    takeConstraint: (condition: number, bound: number) => loan.listener!.takeConstraint(condition, bound),
  };
  const imports = {
    memory: { memoryExhausted, memoryRefused },
    host: { explainLiteral },
    listing,
    join: { checkLimits: (steps: number) => loan.checkLimits!(steps) },
  };
  try {
    const exports = new WebAssembly.Instance(module, imports).exports as unknown as KernelExports;
    return Object.assign(loan, { exports, whenNew: new Snapshot(exports).take() });
  } catch (error) {
    throw error instanceof RangeError ? memoryRefused() : error;
  }
}

/** Each user of the kernel has an instance of its own, so that no two share memory. */
export class Instance {
  readonly #pool: KernelPool;
  readonly exports: KernelExports;
  readonly loan: Loan;
  #lentInts = { address: 0, bytes: -1 };
  #lentFloats = { address: 0, bytes: -1 };
  readonly #snapshots: Snapshot[] = [];
  #isClosed = false;

  constructor(pool: KernelPool) {
    this.#pool = pool;
    this.loan = pool.lend();
    this.exports = this.loan.exports;
  }

  /** Returns the function that brings the instance back to how it is now. The next call with this slot outdates it. */
  save(slot: number): () => void {
    const snapshot = (this.#snapshots[slot] ??= new Snapshot(this.exports)).take();
    const lent = [{ ...this.#lentInts }, { ...this.#lentFloats }];
    return () => {
      snapshot.restore();
      [this.#lentInts, this.#lentFloats] = lent.map((block) => ({ ...block }));
    };
  }

  /** Gives its memory up to whatever the run does next. */
  close(): void {
    if (!this.#isClosed) this.#pool.passOn(this.loan);
    this.#isClosed = true;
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
    return Array.from(this.ints(this.exports.vectorItems(address), this.exports.vectorSize(address)));
  }

  store(array: Int32Array | Float64Array | Uint8Array): Address {
    const address = this.exports.allocate(array.byteLength);
    this.bytes(address, array.byteLength).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    return address;
  }

  /** Stores a record of integers and arrays. `fields` gives their order in the kernel's class. */
  storeRecord<Field extends string>(
    fields: readonly Field[],
    record: Readonly<Record<NoInfer<Field>, number | Int32Array | Float64Array>>,
  ): Address {
    const values: (number | Int32Array | Float64Array)[] = fields.map((field) => record[field]);
    return this.store(Int32Array.from(values, (value) => typeof value === "number" ? value : this.store(value)));
  }

  /** Copies integers to a block that the next such call reuses. */
  lendInts(values: ArrayLike<number>): Address {
    const address = this.#reserve(this.#lentInts, 4 * values.length);
    this.ints(address, values.length).set(values);
    return address;
  }

  /** The same for floats, with a block of their own. */
  lendFloats(values: ArrayLike<number>): Address {
    const address = this.#reserve(this.#lentFloats, 8 * values.length);
    new Float64Array(this.exports.memory.buffer, address, values.length).set(values);
    return address;
  }

  #reserve(block: { address: Address; bytes: number }, bytes: number): Address {
    if (bytes <= block.bytes) return block.address;
    this.exports.release(block.address);
    return block.address = this.exports.allocate(block.bytes = 2 * bytes);
  }
}
