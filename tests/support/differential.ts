/**
 * Compares aspa with clingo on generated programs. For those with integer variables, which clingo lacks, see
 * integers/comparisons.ts, and for those with numbers numbers/comparisons.ts. As a script: `differential.ts COUNT
 * [FIRST_SEED]`.
 */
import { compareCosts } from "../../core/modes/objective.ts";
import { AspaError, solve } from "../../mod.ts";
import { clingo, witnesses } from "./clingo.ts";
import { randomProgram } from "./grammar.ts";
import { runHistories } from "./database/histories.ts";
import { runDemandDifferential } from "./demand/comparisons.ts";
import { COMPARISONS, SIZES } from "./integers/comparisons.ts";
import { runLargeDifferential } from "./large/comparisons.ts";
import { runNumberDifferential, summarizeNumbers } from "./numbers/comparisons.ts";
import { runMutations } from "./numbers/mutations.ts";
import { runRelaxedDifferential } from "./relaxation/comparisons.ts";
import { eager } from "./tuning.ts";
import { solveInShards, solveInThreads } from "./parallel.ts";

const MAX_MODELS = 600;

function summary(models, costs) {
  // Whether a level that costs nothing is listed depends on the grounder.
  return JSON.stringify([models, costs?.filter((cost) => cost !== 0) ?? []]);
}

function summaryOf(result) {
  return summary(result.answerSets.map((set) => set.toJSON().atoms.sort().join(" ")).sort(), result.costs);
}

/** "agrees", "skipped" if clingo refuses the program or finds too many answers, or else the difference. */
async function compareWithClingo(program, { hasModes, tuning }, wording = program, flags = []) {
  const output = await clingo(wording, MAX_MODELS, ["--opt-mode=optN", ...flags]);
  if (output.Result === "ERROR" || output.Models.More === "yes") return "skipped";
  const expected = summary(witnesses(output, (atom) => !atom.startsWith("body(")), output.Models.Costs);
  const options = { models: 0, optMode: "optN", limits: { groundSize: 100_000 }, ...tuning };
  try {
    const flp = summaryOf(await solve(program, { ...options, semantics: "flp" }));
    if (flp !== expected) return `clingo: ${expected}\nflp:    ${flp}`;
    // A search for one answer may eliminate variables, which one for all may not.
    const one = await solve(program, { ...options, semantics: "flp", models: 1, optMode: "ignore" });
    if (one.count !== Math.min(1, output.Models.Number)) return `clingo: ${expected}\nfirst:  ${summaryOf(one)}`;
    const fixpoint = await solve(program, options);
    const isNoted = fixpoint.notes.some(({ message }) => message.includes("may differ"));
    if (!isNoted && summaryOf(fixpoint) !== expected) {
      return `clingo:   ${expected}\nfixpoint: ${summaryOf(fixpoint)}`;
    }
    if (!hasModes) return "agrees";
    const split = {
      threads: await solveInThreads(program, { ...options, semantics: "flp" }, program.length),
      shards: await solveInShards(program, { ...options, semantics: "flp" }),
    };
    const [way, result] = Object.entries(split).find(([, result]) => summaryOf(result) !== expected) ?? [];
    if (way) return `clingo: ${expected}\n${way}: ${summaryOf(result)}`;
    return await compareModes(program, tuning, wording, flags) || "agrees";
  } catch (error) {
    return `aspa threw: ${error instanceof AspaError ? error.message : error.stack}`;
  }
}

/** The modes that select among answer sets, against what follows from clingo's list of them all. */
async function compareModes(program, tuning, wording, flags) {
  const listed = async (mode) => {
    const { Call, Models } = await clingo(wording, MAX_MODELS, [`--opt-mode=${mode}`, ...flags]);
    const own = (Value) => [...new Set(Value)].filter((atom) => !atom.startsWith("body(")).sort();
    const all = (Call[0].Witnesses ?? []).map(({ Value, Costs = [] }) => ({ atoms: own(Value), costs: Costs }));
    return Models.More === "yes" ? undefined : all;
  };
  const found = async (options) =>
    (await solve(program, { semantics: "flp", models: 0, ...tuning, ...options })).answerSets
      .map((set) => ({ atoms: set.toJSON().atoms.sort(), costs: set.costs }));
  const texts = (sets) => sets.map(({ atoms, costs }) => summary(atoms, costs)).sort();
  const all = await listed("enum");
  if (all === undefined) return undefined;

  const [own, ranked] = [await found({ optMode: "enum" }), all.toSorted((a, b) => compareCosts(a.costs, b.costs))];
  const costsOf = (sets) => sets.map(({ costs }) => summary([], costs));
  const pairs = {
    enum: [texts(all), texts(own)],
    sample: [texts(all), texts(await found({ optMode: "enum", sample: true }))],
    best: [costsOf(ranked.slice(0, 3)), costsOf(await found({ best: 3 }))],
  };
  if (own[0]?.costs.length > 0 && own[0].costs.length === all[0]?.costs.length) {
    const bound = ranked[ranked.length >> 1].costs;
    pairs.bound = [texts(await listed(`enum,${bound}`)), texts(await found({ optMode: "enum", bound }))];
  }
  // The program's own directives would add to the atoms that count, and a term that is shown twice counts twice.
  if (!/#heuristic|#show (?!-?\w+\/\d)/.test(program)) {
    const isLess = (a, b) => a.length < b.length && a.every((atom) => b.includes(atom));
    const minimal = all.filter(({ atoms }) => !all.some((other) => isLess(other.atoms, atoms)));
    const distinct = (sets) => [...new Set(sets.map(({ atoms }) => atoms.join(" ")))].sort();
    const options = { optMode: "ignore", enumMode: "domRec", prefer: { value: false } };
    pairs.domRec = [distinct(minimal), distinct(await found(options))];
  }
  const [mode, [expected, actual] = []] = Object.entries(pairs).find(([, [a, b]]) => `${a}` !== `${b}`) ?? [];
  return mode && `clingo: ${expected}\n${mode}: ${actual}`;
}

/**
 * clingo answers some programs differently when they are reworded to no effect, or without its preprocessing.
 * Where aspa's answer to the original wording is one of clingo's answers, clingo has contradicted itself.
 */
async function judge(statements, setting) {
  const program = statements.join("\n");
  const verdict = await compareWithClingo(program, setting);
  if (verdict === "agrees" || verdict === "skipped") return verdict;
  const named = statements.map(withNamedBody).join("\n");
  for (const [wording, flags] of [[named, []], [program, ["--eq=0"]]]) {
    if (await compareWithClingo(program, setting, wording, flags) === "agrees") return "inconsistent";
  }
  return verdict;
}

/** Moves a rule's body into a rule of its own. */
function withNamedBody(statement, index) {
  const [head, body] = statement.split(" :- ");
  if (!body || head.startsWith("#external")) return statement;
  const name = `body(${[index, ...new Set(body.match(/[XYN]/g))]})`;
  return `${head} :- ${name}. ${name} :- ${body}`;
}

/** Drops statements while the difference remains. */
async function shrink(statements, setting) {
  for (let i = statements.length - 1; i >= 0; i--) {
    const fewer = statements.toSpliced(i, 1);
    if (!["agrees", "skipped", "inconsistent"].includes(await judge(fewer, setting))) statements = fewer;
  }
  return statements.join("\n");
}

export async function runDifferential(count, firstSeed, onFailure = () => {}) {
  const tally = { agrees: 0, skipped: 0, inconsistent: 0, failures: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const statements = randomProgram(seed);
    const setting = {
      hasModes: seed % 3 === 0,
      tuning: {
        ...seed % 2 === 0 ? {} : eager({ leastSmallCount: 1 + seed % 4 }),
        ...seed % 5 < 2 && { numbers: "solve" },
      },
    };
    const verdict = await judge(statements, setting);
    if (verdict in tally) tally[verdict]++;
    else {
      const program = await shrink(statements, setting);
      tally.failures.push(
        `% seed ${seed}\n${program}\n${(await compareWithClingo(program, setting)).slice(0, 700)}\n`,
      );
      onFailure(tally.failures.at(-1));
    }
  }
  return tally;
}

/** Each seed takes the next way of solving, and the sizes of the numbers take turns too. */
async function runIntegerDifferential(count, firstSeed, onFailure) {
  const [comparisons, sizes] = [Object.values(COMPARISONS), Object.values(SIZES)];
  const tally = { agrees: 0, stopped: 0, differs: 0 };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const size = sizes[Math.floor(seed / comparisons.length) % sizes.length];
    try {
      const { isStopped } = await comparisons[seed % comparisons.length](seed, size);
      tally[isStopped ? "stopped" : "agrees"]++;
    } catch ({ message }) {
      tally.differs++;
      onFailure(`${message}\n`);
    }
  }
  return tally;
}

if (import.meta.main) {
  const [count, firstSeed] = [Number(Deno.args[0] ?? 25_000), Number(Deno.args[1] ?? 0)];
  const { agrees, skipped, inconsistent, failures } = await runDifferential(count, firstSeed, console.log);
  console.log(
    `${agrees} agree, ${failures.length} differ, ${skipped} skipped, ${inconsistent} where clingo contradicts itself`,
  );
  const integers = await runIntegerDifferential(Math.ceil(count / 5), firstSeed, console.log);
  console.log(
    `with integer variables: ${integers.agrees} agree, ${integers.differs} differ, ${integers.stopped} ran out of work`,
  );
  const numbers = await runNumberDifferential(count, firstSeed, console.log);
  console.log(summarizeNumbers(numbers));
  let changed = 0;
  const compared = await runMutations(count, firstSeed, (failure) => (changed++, console.log(failure)));
  console.log(`${compared} changed programs with numbers, ${changed} differ`);
  const relaxed = await runRelaxedDifferential(count, firstSeed, console.log);
  console.log(`${count} programs with a relaxation, ${relaxed} differ`);
  const histories = await runHistories(count, firstSeed, console.log);
  console.log(`${count} histories of a database, ${histories} differ`);
  const large = await runLargeDifferential(count, firstSeed, console.log);
  console.log(`${count} programs with large rules, ${large} differ`);
  const demand = await runDemandDifferential(count, firstSeed, console.log);
  console.log(`${count} programs with hidden predicates, ${demand.differs} differ, ${demand.skipped} skipped`);
  const others = integers.differs + numbers.differs + changed + relaxed + histories + large + demand.differs;
  Deno.exit(failures.length + others > 0 ? 1 : 0);
}
