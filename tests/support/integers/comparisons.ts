/**
 * Compares each way of solving a random program with integer variables with brute force, and throws on a difference.
 */
import { deepStrictEqual as equal, ok } from "node:assert";
import { compareCosts } from "../../../core/modes/objective.ts";
import { compile, createControl, solve } from "../../../mod.ts";
import { clingo, witnesses } from "../clingo.ts";
import { KERNELS } from "../kernels.ts";
import { solveInShards, solveInThreads } from "../parallel.ts";
import { Random } from "../random.ts";
import { eager, tuned } from "../tuning.ts";
import { programText, randomIntegerProgram, stepStatements } from "./programs.ts";
import { atomsOf, checkResult, MODE_NAMES, randomQuestion, valuesOf } from "./questions.ts";
import { Reference } from "./reference.ts";
import { withAtomsForValues } from "./translation.ts";

/** The same programs with small numbers, with numbers a million times as large, and far from zero as well. */
export const SIZES = {
  small: {},
  scaled: { scale: 1_000_000 },
  shifted: { scale: 1_000_000, shift: -(10 ** 12) - 7 },
};

/** Far more than any of these programs needs, so it only ends a search that would go on and on. */
const MOST_WORK = 50_000_000;

/** One random program, and what a comparison has done with it so far. */
class Trial {
  log = [];
  work = 0;
  answerCount = 0;
  isStopped = false;

  constructor(seed, shape) {
    const random = this.random = new Random(~seed);
    this.seed = seed;
    this.program = randomIntegerProgram(seed, shape);
    const overrides = this.overrides = {
      mostEagerIntervals: random.pick([0, 100]),
      mostValuesPerElement: random.pick([0, 8, 8]),
      // Leaps that are given up at once would leave millions of values to be gained one by one.
      leapSteps: random.pick([shape.isDense ? 20_000 : 1, 20_000]),
      ...random.chance(0.3) && { mostTerms: 3, termsPerSubtotal: 2 },
    };
    const isEager = random.chance(0.5);
    this.options = {
      semantics: random.pick(["fixpoint", "flp"]),
      kernel: KERNELS.checked,
      limits: { work: MOST_WORK },
      ...(isEager ? eager : tuned)(overrides),
    };
    this.log.push(`% ${JSON.stringify({ ...shape, ...overrides, isEager, semantics: this.options.semantics })}`);
  }

  /** The text of a program of one step, its reference and its solutions. */
  whole() {
    const text = programText(this.program);
    this.log.push(text);
    const reference = new Reference(this.program, this.options);
    return { text, reference, solutions: reference.solutions() };
  }

  /** Has `answer` solve a question, and returns its result. */
  async ask(question, answer) {
    this.log.push(`% solve ${JSON.stringify(question)}`);
    const result = await answer(question);
    if (result.stopped) throw result.stopped;
    this.work += result.statistics.work;
    this.answerCount += result.answerSets.length;
    return result;
  }

  async check({ reference, solutions }, question, answer) {
    checkResult(reference, solutions, question, await this.ask(question, answer));
  }

  async checkRandom(known, mode, answer) {
    await this.check(known, randomQuestion(this.random, known.reference, known.solutions, mode), answer);
  }
}

/** Makes a function of a seed and the options of `randomIntegerProgram`, which returns its trial. */
function comparison(fixedShape, run) {
  return async (seed, shape = {}) => {
    const trial = new Trial(seed, { ...shape, ...fixedShape });
    const { family } = trial.program;
    const retry = (changes) => comparison(fixedShape, run)(seed, { ...shape, ...changes });
    // Differences alone cannot leave gaps between values, so brute force can follow them only if they are not scaled.
    if (family === "differences" && shape.scale > 1 && !fixedShape.isDense) return retry({ scale: 1 });
    // An equation with products may have to be tried value by value, which is too slow among millions of them.
    if (family === "nonlinear" && fixedShape.isDense) return retry({ family: "linear" });
    await run(trial).catch((cause) => {
      throw new Error(`% seed ${seed}\n${trial.log.join("\n")}\n${cause.message}`, { cause });
    });
    return trial;
  };
}

const modes = comparison({}, async (trial) => {
  const known = trial.whole();
  for (const mode of MODE_NAMES) {
    await trial.checkRandom(known, mode, (question) => solve(known.text, { ...trial.options, ...question }));
  }
  const question = { optMode: "ignore", models: 0 };
  const counts = ["none", "all"].map((keep) => solve(known.text, { ...trial.options, ...question, keep }));
  equal((await counts[0]).count, (await counts[1]).answerSets.length);
});

const compiled = comparison({}, async (trial) => {
  const known = trial.whole();
  const program = await compile(known.text, trial.options);
  using control = await createControl(known.text, trial.options);
  await control.ground("base");
  await trial.checkRandom(known, undefined, (question) => program.solve({ ...trial.options, ...question }));
  for (let i = 0; i < 5; i++) await trial.checkRandom(known, undefined, (question) => control.solve(question));
});

const threads = comparison({}, async (trial) => {
  const known = trial.whole();
  // A lead that waits for its helpers works meanwhile.
  const options = { ...trial.options, ...eager(trial.overrides), limits: {}, threads: trial.random.int(2, 3) };
  for (const mode of ["all", trial.random.pick(["first", "optimum", "optima", "bounded"])]) {
    await trial.checkRandom(known, mode, (it) => solveInThreads(known.text, { ...options, ...it }, trial.seed));
  }
});

const shards = comparison({}, async (trial) => {
  const known = trial.whole();
  const mode = trial.random.pick(["all", "optima"]);
  await trial.checkRandom(known, mode, (question) => solveInShards(known.text, { ...trial.options, ...question }));
});

const steps = comparison({ stepCount: 3 }, async (trial) => {
  const { random, program, options, log } = trial;
  const parts = program.steps.map(({ external }, index) =>
    [`#program part${index}. #external ${external}.`, ...stepStatements(program, index)].join("\n")
  );
  log.push(...parts);
  using control = await createControl(parts.join("\n"), options);
  const [externals, released] = [new Map(), new Set()];
  for (let stepCount = 1; stepCount <= parts.length; stepCount++) {
    log.push(`% ground part${stepCount - 1}`);
    await control.ground(`part${stepCount - 1}`);
    for (let rounds = random.int(stepCount === parts.length ? 1 : 0, 2); rounds > 0; rounds--) {
      const { external } = program.steps[random.int(0, stepCount - 1)];
      const value = random.pick([true, true, false, "free", "free", "release"]);
      if (!released.has(external)) {
        log.push(`% set ${external} ${value}`);
        control.setExternal(external, value);
        externals.set(external, value !== "release" && value);
        if (value === "release") released.add(external);
      }
      const reference = new Reference(program, { ...options, stepCount, externals });
      const known = { reference, solutions: reference.solutions() };
      for (let i = 0; i < 2; i++) await trial.checkRandom(known, undefined, (question) => control.solve(question));
    }
  }
});

const incmode = comparison({ stepCount: 3 }, async (trial) => {
  const { program, options, random } = trial;
  const text = [
    "#include <incmode>. #const imin = 3. #const imax = 3. #program check(t).",
    ...program.steps.flatMap((_, index) => stepStatements(program, index, [`t = ${index}`])),
  ].join("\n");
  trial.log.push(text);
  const question = random.pick([{}, { optMode: "optN", models: 0 }, { optMode: "enum", models: 0 }, { best: 4 }]);
  const results = [];
  await trial.ask(question, () => solve(text, { ...options, ...question, onStep: (result) => results.push(result) }));
  equal(results.length, 3);
  results.forEach((result, index) => {
    const externals = new Map([[`query(${index})`, true]]);
    const reference = new Reference(program, { ...options, stepCount: index + 1, externals });
    checkResult(reference, reference.solutions(), question, result);
  });
});

/** Each variable is as low as it can be, but not below zero unless all solutions have it there. */
const leastValues = comparison({ family: "differences", hasCosts: false }, async (trial) => {
  const { program } = trial;
  program.shownAtoms = program.shownVariables = undefined;
  // Where two values must differ, either may be the lower one, so no assignment is the least.
  for (const { head, body } of program.steps[0].rules) {
    for (const item of [head, ...body]) {
      if (item.relation === "!=" || (item.relation === "=" && item !== head)) item.relation = "<";
    }
  }
  const { text, reference, solutions } = trial.whole();
  const expected = [...Map.groupBy(solutions, ({ atoms }) => atoms).values()].map((group) => {
    const names = Object.keys(group[0].values);
    const valuesIn = (some, name) => some.map(({ values }) => values[name]);
    const raised = group.filter(({ values }) =>
      names.every((name) => values[name] >= Math.min(0, Math.max(...valuesIn(group, name))))
    );
    const values = Object.fromEntries(names.map((name) => [name, Math.min(...valuesIn(raised, name))]));
    return `${reference.shownAtoms(group[0])} ${reference.shownValues({ values })}`;
  });
  const { answerSets } = await trial.ask({ models: 0 }, (question) => solve(text, { ...trial.options, ...question }));
  equal(answerSets.map((set) => `${atomsOf(set)} ${valuesOf(set)}`).sort(), expected.sort());
});

/**
 * With all the values between the few that brute force tries, answers must hold and be at least as good as those. Sums
 * that contradict each other only when added up are refuted value by value, so now and then a trial is stopped.
 */
const denseDomains = comparison({ isDense: true }, async (trial) => {
  trial.program.shownAtoms = trial.program.shownVariables = undefined;
  const { text, reference, solutions } = trial.whole();
  for (const question of [{}, { optMode: "ignore", models: 3 }, { best: 3 }]) {
    const result = await solve(text, { ...trial.options, ...question, limits: { work: 2_000_000 } });
    if (result.stopped) return void (trial.isStopped = true);
    const { answerSets } = await trial.ask(question, () => result);
    ok(answerSets.length > 0 || solutions.length === 0, "an answer is lost");
    for (const set of answerSets) {
      const [atoms, values] = [new Set(atomsOf(set)), Object.fromEntries(set.assignment)];
      ok(reference.accepts(atoms, values), `${set} ${valuesOf(set)} is no answer`);
      if (!question.optMode) equal(`${set.costs}`, `${reference.costsOf(atoms, values)}`);
    }
    ok(solutions.every(({ costs }) => compareCosts(answerSets[0].costs, costs) <= 0), "the optimum is lost");
  }
});

/** Takes out the rules that a random solution breaks, so that a program with many constraints still has an answer. */
function plantSolution({ random, program, program: { steps: [step] } }) {
  const choices = step.rules.filter(({ choice, body }) => choice && body.length === 0);
  const atoms = new Set(choices.map(({ head }) => head[0]).filter(() => random.chance(0.5)));
  const values = Object.fromEntries(step.variables.map(({ name, values }) => [name, random.pick(values)]));
  const alone = (rule) => new Reference({ ...program, steps: [{ ...step, rules: [...choices, rule] }] });
  step.rules = step.rules.filter((rule) => alone(rule).accepts(atoms, values));
}

const MOST_MODELS = 300;

/** Programs that need a real search are beyond brute force, so clingo solves them with one atom for each value. */
const large = comparison({ isLarge: true, scale: 1, shift: 0 }, async (trial) => {
  const { program } = trial;
  program.shownAtoms = program.shownVariables = undefined;
  plantSolution(trial);
  const text = programText(program);
  trial.log.push(text);
  const project = program.family === "differences" || trial.random.chance(0.4);
  const flags = ["--opt-mode=optN", ...project ? ["--project"] : []];
  const output = await clingo(withAtomsForValues(program, !project), MOST_MODELS, flags);
  const question = {
    optMode: "optN",
    models: MOST_MODELS,
    project,
    semantics: "flp",
  };
  const { answerSets, costs } = await trial.ask(question, () => solve(text, { ...trial.options, ...question }));
  equal(`${costs}`, `${output.Models.Costs}`);
  if (output.Models.More === "yes") return equal(answerSets.length, MOST_MODELS);
  const valueAtoms = (set) => project ? [] : Array.from(set.assignment, ([name, value]) => `value(${name},${value})`);
  equal(answerSets.map((set) => [...atomsOf(set), ...valueAtoms(set)].sort().join(" ")).sort(), witnesses(output));
});

export const COMPARISONS = { large, modes, compiled, threads, shards, steps, incmode, leastValues, denseDomains };
