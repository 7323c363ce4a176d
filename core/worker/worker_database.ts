/** A database in a worker. All its methods are asynchronous anyway, so it has the type of any other. */
import type { RunOptions } from "../base/mod.ts";
import type { SolveOptions, SolveResult } from "../control/solve_options.ts";
import type { Database, Update } from "../database/database.ts";
import type { Changes } from "../database/engine.ts";
import type { Explanation } from "../explain/explanation.ts";
import type { ExplainOptions } from "../explain/options.ts";
import { Handle } from "./handle.ts";

export class DatabaseHandle extends Handle implements Database {
  update(update: Update, options: RunOptions = {}): Promise<Changes> {
    return this.call("update", [update], options);
  }

  rows<Row>(predicate: string, pattern?: readonly unknown[], options: RunOptions = {}): Promise<Row[]> {
    return this.call("rows", [predicate, pattern], options);
  }

  records<Row>(table: string, pattern?: object, options: RunOptions = {}): Promise<Row[]> {
    return this.call("records", [table, pattern], options);
  }

  solve(options: SolveOptions = {}): Promise<SolveResult> {
    return this.call("solve", [], options);
  }

  explain(options: ExplainOptions = {}): Promise<Explanation> {
    return this.call("explain", [], options);
  }
}
