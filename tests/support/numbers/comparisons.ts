/**
 * Compares the three ways to find the answers of a program with numbers: `numbers: "solve"`, `numbers: "ground"` and
 * brute force. As a script: `comparisons.ts COUNT [FIRST_SEED]`.
 */
import { deepStrictEqual as equal, ok } from "node:assert";
import { compareCosts } from "../../../core/modes/objective.ts";
import { check, compile, createControl, explain, LimitError, load, profile, solve } from "../../../mod.ts";
import { solveInShards, solveInThreads } from "../parallel.ts";
import { Random } from "../random.ts";
import { eager } from "../tuning.ts";
import { randomNumberProgram } from "./programs.ts";
import { referenceAnswers, TooLarge } from "./reference.ts";

const PRIORITIES = [1, 0, -1];
/**
 * These make each priority a level. Otherwise it would depend on the grounder whether one that costs nothing is listed.
 */
const LEVELS = PRIORITIES.map((priority) => `:~ node(1). [0@${priority},level]`);

const shownBy = (answerSet) => answerSet.toJSON().atoms.sort();
const listed = ({ answerSets }) => answerSets.map((set) => `${shownBy(set)} ${set.costs}`).sort();

class Case {
  constructor(seed, parts, all, hasCosts) {
    this.random = new Random(seed);
    this.parts = parts;
    this.source = parts.join("\n");
    this.all = all.map((set) => ({ ...set, costs: hasCosts ? PRIORITIES.map((it) => set.costs.get(it) ?? 0) : [] }));
    const [best] = this.all.toSorted((a, b) => compareCosts(a.costs, b.costs));
    this.optimal = this.all.filter(({ costs }) => compareCosts(costs, best.costs) === 0);
    this.tuning = seed % 2 === 0 ? {} : eager({ inlinesDefinitions: seed % 4 === 1, leastCountedTerms: 1 + seed % 3 });
  }

  expected(sets = this.all) {
    return sets.map(({ shows, costs }) => `${shows} ${costs}`).sort();
  }

  options(numbers, others = {}) {
    return {
      numbers,
      models: 0,
      optMode: "enum",
      limits: { groundSize: 20_000, work: 50_000_000 },
      ...this.tuning,
      ...others,
    };
  }

  solve(numbers, others) {
    return solve(this.source, this.options(numbers, others));
  }

  /** Some atoms of answer sets, and some that differ from those in a digit. */
  assumptions() {
    const { random } = this;
    const atoms = [...new Set(this.all.flatMap(({ atoms }) => [...atoms]))].filter((atom) => /^[nfp]\d/.test(atom));
    const pick = () =>
      random.chance(0.8) ? random.pick(atoms) : random.pick(atoms).replace(/\d\)$/, `${random.int(1, 4)})`);
    const assume = Object.fromEntries(atoms.length > 0 ? random.list(1, 2, () => [pick(), random.chance(0.6)]) : []);
    const agrees = ({ atoms }) => Object.entries(assume).every(([atom, value]) => atoms.has(atom) === value);
    return { assume, expected: this.expected(this.all.filter(agrees)) };
  }
}

/** These are compared for every program, under both ways to ground it. */
const ESSENTIALS = {
  async answerSets(it, numbers) {
    equal(listed(await it.solve(numbers)), it.expected());
  },
  async optima(it, numbers) {
    equal(listed(await it.solve(numbers, { optMode: "optN" })), it.expected(it.optimal));
    const [one] = listed(await it.solve(numbers, { optMode: "opt", models: undefined }));
    ok(it.all.length === 0 ? one === undefined : it.expected(it.optimal).includes(one), one);
  },
  async consequences(it, numbers) {
    if (it.source.includes("#project")) return;
    const [optMode, sets] = it.random.pick([["ignore", it.all], ["optN", it.optimal]]);
    const brave = [...new Set(sets.flatMap(({ shows }) => shows))].sort();
    const cautious = brave.filter((atom) => sets.every(({ shows }) => shows.includes(atom)));
    for (const [enumMode, atoms] of Object.entries({ brave, cautious })) {
      equal((await it.solve(numbers, { enumMode, optMode })).answerSets.map(shownBy), sets.length > 0 ? [atoms] : []);
    }
  },
};

/** The seeds take turns with these. */
const OTHERS = {
  async counting(it) {
    equal((await it.solve("solve", { keep: "none", optMode: "ignore" })).count, it.all.length);
    const { count, exhausted } = await it.solve("solve", { models: 1, optMode: "ignore" });
    ok(count === Math.min(1, it.all.length) && (!exhausted || it.all.length <= 1));
  },
  async projection(it) {
    const isOnAtoms = it.source.includes("#project");
    const classes = new Set(it.all.map(({ shows, projects }) => String(isOnAtoms ? projects : shows)));
    equal(
      (await it.solve("solve", { project: isOnAtoms ? "project" : "show", optMode: "ignore" })).count,
      classes.size,
    );
  },
  async assumptions(it) {
    const { assume, expected } = it.assumptions();
    equal(listed(await it.solve("solve", { assume })), expected, JSON.stringify(assume));
  },
  async stored(it) {
    const program = load((await compile(it.source, it.options("solve"))).toBytes());
    equal(listed(await program.solve(it.options())), it.expected());
    const { assume, expected } = it.assumptions();
    equal(listed(await program.solve(it.options(undefined, { assume }))), expected, JSON.stringify(assume));
    equal(await program.conflict({ assume }) === undefined, expected.length > 0);
    for (const { shows } of it.all.slice(0, 2)) {
      ok(await program.accepts(shows.join(" ")));
      const fewer = shows.slice(0, -1);
      equal(await program.accepts(fewer.join(" ")), it.all.some((other) => String(other.shows) === String(fewer)));
    }
  },
  async controls(it) {
    using growing = await createControl(it.source, it.options("solve"));
    await growing.ground("base");
    using fixed = (await compile(it.source, it.options("solve"))).control();
    for (const control of [growing, fixed, growing, fixed]) {
      const { assume, expected } = it.assumptions();
      equal(listed(await control.solve(it.options(undefined, { assume }))), expected, JSON.stringify(assume));
      equal((await control.solve({ assume, optMode: "ignore" })).count, Math.min(1, expected.length));
    }
  },
  async threads(it) {
    equal(listed(await solveInThreads(it.source, it.options("solve"), it.source.length)), it.expected());
    equal(listed(await solveInShards(it.source, it.options("solve", { optMode: "optN" }))), it.expected(it.optimal));
  },
  async sampling(it) {
    equal(listed(await it.solve("solve", { sample: true })), it.expected());
    const costsOf = (sets) => sets.map(({ costs }) => String(costs));
    const ranked = it.all.toSorted((a, b) => compareCosts(a.costs, b.costs)).slice(0, 3);
    equal(costsOf((await it.solve("solve", { best: 3, optMode: undefined })).answerSets), costsOf(ranked));
  },
  async checking(it) {
    for (const { shows } of it.all.slice(-2)) {
      ok((await check(it.source, shows.join(" "), it.options("solve"))).answerSet);
    }
  },
  async explaining(it) {
    const [atom] = Object.keys(it.assumptions().assume);
    const { status, scope, steps } = await explain(it.source, { ...it.options("solve"), atom });
    ok(!/#(number|test|[0-9])/.test(JSON.stringify(steps)));
    if (it.all.length === 0 || atom === undefined) {
      return equal(status, it.all.length > 0 ? "satisfiable" : "unsatisfiable");
    }
    const agrees = ({ atoms }) => String(atoms.has(atom)) === status;
    ok(it.optimal.some(agrees) && (scope !== "every" || it.all.every(agrees)), `${atom} ${status} ${scope}`);
    const candidate = (await it.solve("solve")).answerSets.at(-1);
    equal((await explain(it.source, { ...it.options("solve"), candidate })).status, "satisfiable");
  },
  async steps(it) {
    using control = await createControl("", it.options("solve"));
    for (const part of it.parts) {
      await control.add(part);
      if (it.random.chance(0.5)) await control.solve({ models: 1, optMode: "ignore" });
    }
    equal(listed(await control.solve(it.options())), it.expected());
  },
  async otherSemantics(it) {
    const semantics = it.random.pick(["flp", "naive"]);
    const plain = await it.solve("ground", { semantics }).catch((error) => ok(error instanceof LimitError, error));
    if (plain) equal(listed(await it.solve("solve", { semantics })), listed(plain), semantics);
  },
};

/**
 * Returns "skipped" if brute force cannot do the program, and otherwise whether it had numbers. Throws on a difference.
 */
export async function compareOnNumbers(seed) {
  const program = randomNumberProgram(seed);
  const hasCosts = program.directives.some((directive) => /^(:~|#m)/.test(directive));
  const parts = [...program.layers, ...program.directives, ...hasCosts ? LEVELS : []];
  const source = parts.join("\n");
  const [otherName, other] = Object.entries(OTHERS)[seed % Object.keys(OTHERS).length];
  let step = "reference";
  try {
    const it = new Case(seed, parts, await referenceAnswers(program), hasCosts);
    const isPlainFinite = await it.solve("ground", { models: 1 }).then(
      () => true,
      (error) => ok(error instanceof LimitError, error),
    );
    if (!isPlainFinite) return "skipped";
    for (const numbers of ["ground", "solve"]) {
      for (const [name, compare] of Object.entries(ESSENTIALS)) {
        step = `${name} with ${numbers}`;
        await compare(it, numbers);
      }
    }
    step = otherName;
    await other(it);
    return (await profile(source, { numbers: "solve" })).numbers.length > 0 ? "numbers" : "plain";
  } catch (error) {
    if (error instanceof TooLarge) return "skipped";
    throw new Error(`% seed ${seed}, ${step}\n${source}\n${(error.code ? error.message : error.stack).slice(0, 900)}`);
  }
}

export async function runNumberDifferential(count, firstSeed, onFailure) {
  const tally = { numbers: 0, plain: 0, skipped: 0, differs: 0 };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    tally[await compareOnNumbers(seed).catch(({ message }) => (onFailure(`${message}\n`), "differs"))]++;
  }
  return tally;
}

export function summarizeNumbers({ numbers, plain, differs, skipped }) {
  return `with numbers: ${numbers + plain} agree (${plain} had no number), ${differs} differ, ${skipped} too large`;
}

if (import.meta.main) {
  const tally = await runNumberDifferential(Number(Deno.args[0] ?? 25_000), Number(Deno.args[1] ?? 0), console.log);
  console.log(summarizeNumbers(tally));
  Deno.exit(tally.differs > 0 ? 1 : 0);
}
