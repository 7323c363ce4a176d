/** Compares deriving on demand with plain grounding. As a script: `comparisons.ts COUNT [FIRST_SEED]`. */
import { deepStrictEqual as equal } from "node:assert";
import { onDemand } from "../../../core/ground/demand/entry.ts";
import { OMITTED, RESTRICTED } from "../../../core/ground/demand/remainder.ts";
import { restrict } from "../../../core/ground/demand/restrict.ts";
import { WHERE_IT_PAYS } from "../../../core/ground/demand/settings.ts";
import { AspaError, LimitError, solve } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { Random } from "../random.ts";
import { randomDemandProgram } from "./programs.ts";

/** Solves with the plug-ins, and adds what the pass reports. A `tuning` takes the place of the option `constraints`. */
export async function solveOnDemand(source, options = {}, tuning = undefined) {
  const ledger = { accounts: new Map(), methods: new Map() };
  const treatments = {};
  const pass = async (program, given) => {
    const result =
      await (tuning
        ? program.budget.run(restrict(program, given.assume, tuning, ledger))
        : onDemand(program, given, ledger));
    for (const at of ledger.accounts.keys()) {
      const methods = ledger.methods.get(program.sources.statementAt(at)) ?? [];
      if (methods.includes(RESTRICTED)) treatments[program.sources.origin(at).line] = "restricted";
      else if (methods.includes(OMITTED)) treatments[program.sources.origin(at).line] = "omitted";
    }
    return result;
  };
  const result = await solve(source, { models: 0, ...options, plugins: { ...plugins, onDemand: pass } });
  return { ...result, treatments, accounts: ledger.accounts };
}

/** What must not depend on the way. A note on arithmetic quotes the first instance that fails, which may be another. */
async function outcomeOf(solving) {
  try {
    const { answerSets, status, notes, stopped, treatments } = await solving;
    if (stopped) throw stopped;
    const answers = answerSets.map((set) => `${set} [${set.costs}]`).sort();
    const quoted = /^.* (?=is undefined)|(?<=^the tuple ).* (?=has no weight)/;
    const remarks = notes.map(({ message, location }) => [message.replace(quoted, ""), location]);
    return { outcome: { answers, status, remarks }, isRestricted: Object.values(treatments).includes("restricted") };
  } catch (error) {
    if (!(error instanceof AspaError)) throw error;
    return { outcome: error.message, isTooLarge: error instanceof LimitError };
  }
}

/** Throws if the ways differ on a program. Returns "skipped", "restricted" or "unrestricted". */
export async function compareOnDemand(seed) {
  const { text, atom } = randomDemandProgram(seed);
  const random = new Random(~seed);
  const options = {
    optMode: "enum",
    semantics: random.pick(["fixpoint", "flp"]),
    ...random.chance(0.2) && { numbers: "solve" },
    ...random.chance(0.05) && { assume: { [atom]: random.chance(0.5) } },
    ...text.endsWith("?") && { optMode: "ignore" },
  };
  const plain = await outcomeOf(solveOnDemand(text, { ...options, constraints: "ground", limits: { work: 50_000 } }));
  if (plain.isTooLarge) return "skipped";
  // With very short turns and a wide idea of few keys, these small programs meet the choices that large ones do.
  const bySizes = {
    ...WHERE_IT_PAYS,
    plainHeadStart: 0,
    demandHeadStart: random.pick([0, 300, 5000]),
    turn: random.pick([1, 7, 50]),
    fewKeys: random.pick([1 / 3, 1 / 2, 1]),
  };
  const eager = await outcomeOf(solveOnDemand(text, { ...options, constraints: "lazy" }));
  const measured = await outcomeOf(solveOnDemand(text, options, bySizes));
  for (const [way, { outcome }] of Object.entries({ eager, measured })) {
    try {
      equal(outcome, plain.outcome);
    } catch ({ message }) {
      throw new Error(`% seed ${seed}, ${way}, ${JSON.stringify(options)}\n${text}\n${message.slice(0, 2000)}`);
    }
  }
  return eager.isRestricted ? "restricted" : "unrestricted";
}

export async function runDemandDifferential(count, firstSeed, onFailure) {
  const tally = { restricted: 0, unrestricted: 0, skipped: 0, differs: 0 };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    try {
      tally[await compareOnDemand(seed)]++;
    } catch (error) {
      tally.differs++;
      onFailure(`${error.message.startsWith("%") ? error.message : `% seed ${seed}\n${error.stack}`}\n`);
    }
  }
  return tally;
}

if (import.meta.main) {
  const tally = await runDemandDifferential(Number(Deno.args[0] ?? 10_000), Number(Deno.args[1] ?? 0), console.log);
  console.log(tally);
  Deno.exit(tally.differs > 0 ? 1 : 0);
}
