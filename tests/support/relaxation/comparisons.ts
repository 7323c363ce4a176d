/** Compares the search with a linear relaxation with brute force. As a script: `comparisons.ts COUNT [FIRST_SEED]`. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { compareCosts } from "../../../core/modes/objective.ts";
import { compile, solve } from "../../../mod.ts";
import { KERNELS } from "../kernels.ts";
import { solveInShards, solveInThreads } from "../parallel.ts";
import { Random } from "../random.ts";
import { eager } from "../tuning.ts";
import { randomLinearProgram } from "./programs.ts";

const textsOf = (answers) => answers.map(({ atoms }) => atoms.join(" ")).sort();
const optimaOf = (solutions) => solutions.filter(({ costs }) => compareCosts(costs, solutions[0].costs) === 0);

const QUESTIONS = {
  async optimum({ solutions, ask }) {
    const { costs, lowerBounds, status } = await ask({});
    equal([costs, status], [solutions[0]?.costs, solutions.length > 0 ? "optimal" : "unsatisfiable"]);
    equal(lowerBounds, costs);
  },

  async allOptima({ solutions, ask }) {
    equal(textsOf((await ask({ optMode: "optN", models: 0 })).answerSets), textsOf(optimaOf(solutions)));
  },

  async withinBudget({ solutions, ask, random }) {
    const bound = solutions.length > 0 ? random.pick(solutions.slice(0, 20)).costs : [0];
    const expected = solutions.filter(({ costs }) => compareCosts(costs, bound) <= 0);
    equal(textsOf((await ask({ optMode: "enum", models: 0, bound })).answerSets), textsOf(expected));
    const { count, exhausted } = await ask({ optMode: "enum", models: 1, bound });
    ok(count === Math.min(1, expected.length) && !(exhausted && expected.length > 1));
  },

  async consequences({ solutions, ask, random }) {
    const [enumMode, optMode] = [random.pick(["brave", "cautious"]), random.pick(["ignore", "optN"])];
    const counted = optMode === "ignore" ? solutions : optimaOf(solutions);
    const holds = (atom) => counted[enumMode === "brave" ? "some" : "every"](({ atoms }) => atoms.includes(atom));
    const expected = [...new Set(counted.flatMap(({ atoms }) => atoms))].filter(holds).sort();
    equal((await ask({ enumMode, optMode })).answerSets[0]?.atoms.map(String).sort() ?? [], expected);
  },

  async ranking({ solutions, ask }) {
    const costsOf = (answers) => answers.map(({ costs }) => costs);
    equal(costsOf((await ask({ best: 6 })).answerSets), costsOf(solutions.slice(0, 6)));
  },

  async bounds({ solutions, ask, random }) {
    const work = Math.ceil(random.next() * (await ask({})).statistics.work);
    const gap = random.pick([0.01, 0.2, 0.6]);
    const [stopped, near] = [await ask({ limits: { work } }), await ask({ gap })];
    for (const { lowerBounds } of solutions.length > 0 ? [stopped, near] : []) {
      ok(compareCosts(lowerBounds ?? [], solutions[0].costs) <= 0, `${lowerBounds} is no lower bound`);
    }
    ok(solutions.length === 0 || near.gap <= gap);
    ok(near.status !== "optimal" || compareCosts(near.costs, solutions[0].costs) === 0);
  },

  async control({ text, size, solutions, options, random }) {
    using control = (await compile(text, options)).control(options);
    for (let question = 0; question < 4; question++) {
      const assume = random.list(0, 2, () => [`x(${random.int(0, size - 1)})`, random.chance(0.5)]);
      const agreeing = solutions.filter(({ atoms }) => assume.every(([atom, value]) => atoms.includes(atom) === value));
      equal((await control.solve({ assume })).costs, agreeing[0]?.costs);
      equal((await control.solve({ assume, optMode: "ignore", models: 0, keep: "none" })).count, agreeing.length);
    }
  },

  async parallel({ text, solutions, options, seed }) {
    equal((await solveInThreads(text, options, seed)).costs, solutions[0]?.costs);
    equal(
      textsOf((await solveInThreads(text, { ...options, optMode: "ignore", models: 0 }, seed)).answerSets),
      textsOf(solutions),
    );
    equal((await solveInShards(text, options)).costs, solutions[0]?.costs);
  },
};

export const QUESTION_NAMES = Object.keys(QUESTIONS);

/** Throws on a difference, and otherwise returns the number of solutions. */
export async function compareRelaxed(name, seed) {
  const program = randomLinearProgram(seed);
  const random = new Random(~seed);
  // With a long first turn, the relaxation does all the work. With a short one, it is often interrupted.
  const tuning = eager({ stepsBeforeRelaxation: 0, firstRelaxedTurnSteps: random.pick([5, 1e7, 1e7]) });
  const options = { ...tuning, kernel: KERNELS.checked };
  const ask = (question) => solve(program.text, { ...options, ...question });
  try {
    await QUESTIONS[name]({ ...program, options, ask, random, seed });
  } catch (error) {
    error.message += `\n% ${name}, seed ${seed}\n${program.text}`;
    throw error;
  }
  return program.solutions.length;
}

/** Each seed takes the next question. Returns how many differ. */
export async function runRelaxedDifferential(count, firstSeed, report) {
  let differs = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    await compareRelaxed(QUESTION_NAMES[seed % QUESTION_NAMES.length], seed).catch((
      error,
    ) => (differs++, report(error.message)));
  }
  return differs;
}

if (import.meta.main) {
  const [count, firstSeed = 0] = Deno.args.map(Number);
  const differs = await runRelaxedDifferential(count, firstSeed, console.log);
  console.log(`${count} programs with a relaxation, ${differs} differ`);
  Deno.exit(Number(differs > 0));
}
