/** What a worker thread does: it waits for the lead's briefing, builds the same solver, and searches. */
import { Budget } from "../base/mod.ts";
import { findAnswers } from "../modes/answers.ts";
import * as costModes from "../modes/cost_answers.ts";
import { Findings } from "../modes/question.ts";
import { RelaxingAssistant } from "../modes/relaxed/assistant.ts";
import { RelaxedSearch } from "../modes/relaxed/search.ts";
import { Integers } from "../propagators/integers/integers.ts";
import { LazyConstraints } from "../propagators/lazy.ts";
import { startSolver } from "../propagators/registry.ts";
import { type KernelOptions, SolverSetup } from "../solver/setup.ts";
import { HelperRunner } from "./helper_runner.ts";
import { Mailbox } from "./mailbox.ts";
import { type Briefing, LEAD, type Message } from "./messages.ts";
import { unpack } from "./parcel.ts";
import type { Port } from "./platform.ts";
import { SharedLog } from "./shared_log.ts";

/**
 * `connect` takes the listener for the lead's messages. A real worker passes no options. A test that runs helpers on
 * the lead's thread passes a signal to end them with, and its overrides.
 */
export function serve(connect: (onMessage: (message: Message) => void) => Port, options: KernelOptions = {}): void {
  const mailbox = new Mailbox();
  const fail = ({ message }: Error) => mailbox.send(LEAD, { kind: "failed", reason: message });
  const port = connect((message) => {
    if (message.kind === "briefing") help(message, mailbox, options).catch(fail);
    else mailbox.deliver({ from: LEAD, message });
  });
  mailbox.ports.set(LEAD, port);
}

async function help(briefing: Briefing, mailbox: Mailbox, options: KernelOptions): Promise<void> {
  const { thread, threads, question, units, shard, kernel, log } = briefing;
  mailbox.log = log && new SharedLog(log, thread);
  // The lead watches the time and the work.
  const budget = new Budget({ ...options, limits: { ...briefing.limits, seconds: Infinity, work: Infinity } });
  budget.phase = "solving";
  const step = unpack(briefing.parcel);
  const seed = (question.seed ?? 0) * threads + thread + 1;
  // The one answer of a race is sent even if the lead only counts it.
  const onlyCounts = question.onlyCounts && (question.limit ?? 1) > 1;
  // Only the lead may settle for a gap, since it could not tell a helper's doing so from a proof.
  const findings = new Findings({ ...question, seed, onlyCounts, gap: 0 }, step.table);
  const setup = new SolverSetup(budget.limits, { ...options, kernel });
  const solver = await budget.run(startSolver(step, [Integers, LazyConstraints], setup, budget, units, seed));
  const runner = new HelperRunner(mailbox, thread, shard);
  const loadCostModes = () => Promise.resolve(costModes);
  const loadRelaxation = () => budget.waitFor(Promise.resolve(RelaxedSearch));
  if (briefing.isAssisted) solver.assistant = new RelaxingAssistant(solver, loadRelaxation);
  for (const _ of findAnswers({ solver, outline: step.table, findings, units, loadCostModes }, runner)) {
    await budget.pause();
  }
}
