/** Compares the verdicts and the unneeded constraints of random tests with what listing all answer sets gives. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { solve } from "../../mod.ts";
import { aspa, inFolder } from "../support/process.ts";
import { Random } from "../support/random.ts";

const PROGRAMS = 16 * Number(Deno.env.get("ASPA_RUNS") ?? 1);
const TESTS_PER_PROGRAM = 4;
const VALUES = [1, 2, 3];
const PAIRS = VALUES.flatMap((x) => VALUES.map((y) => [x, y]));

/** The conditions with two variables have enough instances to be split into cases. */
const CONDITIONS = [
  ...VALUES.map((x) => [`p(${x})`, (has) => has(`p(${x})`)]),
  ["r(_,_)", (has) => PAIRS.some((pair) => has(`r(${pair})`))],
  ["not r(_,_)", (has) => !PAIRS.some((pair) => has(`r(${pair})`))],
  ["p(X), q(Y)", (has) => PAIRS.some(([x, y]) => has(`p(${x})`) && has(`q(${y})`))],
  ["r(X,Y), not p(Y)", (has) => PAIRS.some(([x, y]) => has(`r(${x},${y})`) && !has(`p(${y})`))],
  ["q(X) : p(X)", (has) => VALUES.every((x) => !has(`p(${x})`) || has(`q(${x})`))],
];

function randomProgram(random) {
  const literal = () => `${random.pick(["", "", "not "])}${random.pick(["p", "q"])}(${random.pick(VALUES)})`;
  const constraint = () =>
    random.weighted(
      [4, () => `:- ${random.list(1, 2, literal)}.`],
      [3, () => random.pick([":- p(X), q(Y).", ":- r(X,Y), not p(Y).", ":- r(X,Y), X <= Y.", ":- r(X,Y), X > Y."])],
      [1, () => `:- #count{ X : p(X) } ${random.pick(["<", ">"])} 2.`],
    );
  const rules = [
    random.pick(["{ p(1..3); q(1..3) }.", "p(X) | q(X) :- X = 1..3.", "{ p(1..3) }. { q(1..3) } = 1."]),
    random.pick(["r(X,Y) :- p(X), q(Y).", "r(X,Y) :- q(X), not p(Y), Y = 1..3. r(X,Y) :- r(Y,X)."]),
    ...random.list(
      0,
      random.pick([0, 3]),
      (_, i) => `:~ ${literal()}. [${random.int(-2, 2)}@${random.int(0, 1)},${i}]`,
    ),
  ];
  return { rules: rules.join(" "), constraints: random.list(2, 4, constraint) };
}

async function optimalAnswers(lines) {
  const { answerSets, costs = [] } = await solve(lines.join("\n"), { models: 0, optMode: "optN" });
  return { costs, sets: answerSets.map(({ atoms }) => new Set(atoms.map(String))) };
}

/** A line of a test, and whether it holds of some answer sets. Counts and optima are mostly the right ones. */
function randomExpectation(random, actual) {
  const [text, holds] = random.pick(CONDITIONS);
  const values = ({ sets }) => sets.map((set) => holds((atom) => set.has(atom)));
  const count = actual.sets.length + Number(random.chance(0.2));
  return random.pick([
    [`every: ${text}`, (it) => it.sets.length > 0 && !values(it).includes(false)],
    [`none: ${text}`, (it) => it.sets.length > 0 && !values(it).includes(true)],
    [`some: ${text}`, (it) => values(it).includes(true)],
    [`answers: ${count}`, ({ sets }) => sets.length === count],
    ...actual.costs.length > 0 ? [[`optimum: ${actual.costs}`, ({ costs }) => `${costs}` === `${actual.costs}`]] : [],
  ]);
}

Deno.test("verdicts and unneeded constraints agree with enumeration", async () => {
  const [files, verdicts, unneeded] = [{}, [], []];
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const random = new Random(seed);
    const name = `r${String(seed).padStart(5, "0")}`;
    const { rules, constraints } = randomProgram(random);
    const actual = await optimalAnswers([rules, ...constraints]);
    const tests = Array.from({ length: TESTS_PER_PROGRAM }, () => randomExpectation(random, actual));
    files[`${name}.lp`] = [rules, ...constraints].join("\n");
    files[`${name}.test.lp`] = `#include "${name}.lp".\n${tests.map(([line]) => `%? test: t\n%? ${line}\n`).join("")}`;
    verdicts.push(...tests.map(([, holds]) => holds(actual) ? "ok" : "FAILED"));
    const passing = tests.filter(([, holds]) => holds(actual));
    for (let i = 0; passing.length > 0 && i < constraints.length; i++) {
      const without = await optimalAnswers([rules, ...constraints.toSpliced(i, 1)]);
      if (passing.every(([, holds]) => holds(without))) unneeded.push(`${name}.lp:${i + 2}`);
    }
  }
  const { stdout } = await inFolder(files, (cwd) => aspa(["test"], "", { cwd }));
  equal(stdout.match(/(?<=^ {2})\w+(?= +t$)/gm), verdicts);
  equal(stdout.split("Never needed:")[1].match(/r\d+\.lp:\d+/g), unneeded);
  ok(verdicts.includes("FAILED") && !/need (0|at least)/.test(stdout));
});
