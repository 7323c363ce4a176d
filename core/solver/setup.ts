import type { Limits, RunOptions } from "../base/mod.ts";
import { KernelPool } from "../kernel/instance.ts";
import { DEFAULT_TUNING, TUNING, type Tuning } from "./tuning.ts";

/** Options of everything that runs the kernel. */
export interface KernelOptions extends RunOptions {
  /** The kernel as a compiled module, for runtimes such as workerd that cannot compile bytes. */
  readonly kernel?: WebAssembly.Module;
  /**
   * The export of `aspa/plugins`, which notes likely mistakes, and makes hard problems with costs or budgets much
   * faster.
   */
  readonly plugins?: object;
}

/** The part of the option `plugins` that provides the kernel. core/control/session.ts has the rest. */
export interface KernelPlugins {
  kernel(): WebAssembly.Module;
}

/** The options that decide how solvers are made. */
export interface SetupOptions extends Pick<KernelOptions, "kernel" | "plugins"> {
  readonly [TUNING]?: Partial<Tuning>;
}

/**
 * Picks the kernel, the plug-ins and the options whose keys are symbols, which only tests pass, as the defaults of
 * later calls.
 */
export function setupOptionsOf(options: SetupOptions): SetupOptions {
  const internal = Object.getOwnPropertySymbols(options).map((key) => [key, Reflect.get(options, key)]);
  return { kernel: options.kernel, plugins: options.plugins, ...Object.fromEntries(internal) };
}

/** What all solvers of one run are made from: its kernel instances, and its tuning values. */
export class SolverSetup extends KernelPool {
  readonly tuning: Tuning;

  constructor(limits: Limits, readonly options: SetupOptions = {}) {
    super(limits, options.kernel ?? (options.plugins as KernelPlugins | undefined)?.kernel());
    this.tuning = options[TUNING] ? { ...DEFAULT_TUNING, ...options[TUNING] } : DEFAULT_TUNING;
  }
}
