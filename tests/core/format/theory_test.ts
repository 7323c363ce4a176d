/** Programs with theory atoms, as text and as bytes. */
import { deepStrictEqual as equal, doesNotMatch, ok, rejects, throws } from "node:assert";
import { crc32 } from "node:zlib";
import { Budget } from "../../../core/base/budget.ts";
import { encodeTable } from "../../../core/format/binary.ts";
import { groundWhole, parse } from "../../../core/input/front_end.ts";
import * as TheoryKind from "../../../core/table/theory/kind.ts";
import { INFIMUM } from "../../../core/term/store.ts";
import { AspaError, compile, ground, load, solve } from "../../../mod.ts";
import { KERNELS } from "../../support/kernels.ts";
import { Random } from "../../support/random.ts";

const RUNS = Number(Deno.env.get("ASPA_RUNS") ?? 1);
const VARIABLES = ["x", "v(-1)", '(a,"b c")'];
const LITERALS = ["a", "not a", "b", "not not b", "p(_)", "not p(_)", "p(1)", "n(_)", "never", "not never", "stuck"];

/** Every other program has only differences. `stuck` is false, but grounding may find that out only the second time. */
function randomProgram(seed) {
  const random = new Random(seed);
  const isDifferences = seed % 2 === 0;
  const [variable, literal] = [() => random.pick(VARIABLES), () => random.pick(LITERALS)];
  const number = () => random.int(-2, 2);
  const relation = () => random.pick(["<=", "<", "=", "!=", ">", ">="]);
  const linear = () =>
    random.pick([variable(), `-${variable()}`, number(), `${number()}*(${variable()}-(${variable()}+ ${number()}))`]);
  const product = () =>
    random.pick([`${variable()}*${variable()}`, `|${linear()}|`, `(-${variable()})**2`, `x/-2`, `3*(x\\2)`, `-(x**3)`]);
  const elements = (term) =>
    random.list(
      0,
      3,
      () =>
        random.pick([term(), `${term()} : ${literal()}`, `${term()} : p(I)`, `${term()} : n(I)`, `${term()},k : p(I)`]),
    )
      .join("; ");
  const difference = () => `&diff{ ${variable()} - ${random.pick([variable(), 0])} } ${relation()} ${number()}`;
  const comparison = () =>
    isDifferences ? difference() : random.pick([
      difference(),
      `&sum{ ${elements(linear)} } ${relation()} ${linear()}`,
      `&nsum{ ${elements(product)} } ${relation()} ${number()}`,
    ]);
  const head = () =>
    isDifferences || random.chance(0.5) ? comparison() : random.pick([
      `&dom{ ${elements(() => `${number()}..${number()}`)} } = ${variable()}`,
      `&distinct{ ${elements(linear)} }`,
      `&disjoint{ ${elements(() => `${linear()}@${linear()}`)} }`,
    ]);
  const test = () => random.pick(["", "not ", "not not "]) + comparison();
  const statement = () =>
    random.pick([
      `${head()} :- ${literal()}.`,
      `${head()} :- ${test()}, ${literal()}.`,
      `${random.pick(["c", "{ c }", "b", "c | d"])} :- ${test()}, ${literal()}.`,
      `:~ ${test()}. [${number()}@${number()}]`,
      `#show t : ${test()}.`,
      `&${random.pick(["minimize", "maximize"])}{ ${elements(linear)} }.`,
      `&show{ ${elements(() => random.pick([variable(), "v/1"]))} }.`,
    ]);
  const bounds = (it) => isDifferences ? `&diff{ ${it} } <= 1. &diff{ ${it} } >= -1.` : `&dom{ -1..1 } = ${it}.`;
  return [
    "{ a; p(1..2) }. n(1..2). b :- a, p(2). #defined never/0.",
    seed % 4 < 2 ? "stuck :- not r. r :- not stuck, never. r :- t. t :- not u. u :- r, never." : "#defined stuck/0.",
    ...VARIABLES.map(bounds),
    ...random.list(1, 4, statement),
  ].join("\n");
}

/** All answers with their costs and values. Under differences any one assignment may stand for an answer. */
async function listing(solveWith) {
  const { answerSets } = await solveWith({ models: 0, optMode: "enum" });
  const lines = answerSets.map((answerSet) => {
    const atoms = answerSet.toJSON().atoms.filter((atom) => !atom.startsWith("dl("));
    const hasDifferences = atoms.length < answerSet.atoms.length;
    return `${atoms} ${hasDifferences ? [...answerSet.assignment.keys()] : [...answerSet.assignment, answerSet.costs]}`;
  });
  return [lines.sort(), (await solveWith({})).costs];
}

Deno.test("the ground text and the compiled bytes have the answers and costs of their source", async () => {
  let answerCount = 0;
  for (let seed = 0; seed < 50 * RUNS; seed++) {
    const source = randomProgram(seed);
    const text = await ground(source);
    doesNotMatch(text, /theory|element|objective/);
    const expected = await listing((options) => solve(source, options));
    equal(await listing((options) => solve(text, options)), expected, `seed ${seed}:\n${source}\n\n${text}`);
    equal(await listing(load((await compile(source)).toBytes()).solve), expected, `seed ${seed}:\n${source}`);
    answerCount += expected[0].length;
  }
  ok(answerCount > 2000);
});

Deno.test("ground writes constraints as a user would, and equal elements all count", async () => {
  const source = "{ p(1..2) }. &dom{ 0..9 } = x. big :- &sum{ 1; 1; 2 : p(I); 3 : p(_) } = x. &maximize{ x }.";
  equal((await ground(source)).split("\n"), [
    "{ p(1) }.",
    "{ p(2) }.",
    "big :- &sum{ 1; 1; 2 : p(1); 2 : p(2); 3,4 : p(1); 3,4 : p(2) } = x.",
    "&dom{ 0..9 } = x.",
    "&maximize{ x }.",
    "",
  ]);
});

Deno.test("the ground text keeps the variables and the way of counting of a constraint that never applies", async () => {
  const never = "q :- not r. r :- not q, s. r :- t. t :- not u. u :- r, s. #defined s/0.";
  for (const source of ["&diff{ x - y } <= -1 :- q.", "&diff{ x } <= 1. &diff{ x } >= 0. &sum{ x } > 0 :- q."]) {
    const assignments = async (text) =>
      (await solve(text, { models: 0 })).answerSets.map(({ assignment }) => `${[...assignment]}`).sort();
    const expected = await assignments(never + source);
    equal(expected, source.includes("sum") ? ["x,0", "x,1"] : ["x,0,y,0"]);
    equal(await assignments(await ground(never + source)), expected);
  }
});

Deno.test("the ground text keeps a body's difference whose rule never applies, since it tells answers apart", async () => {
  const source = "q :- not r. r :- not q, s. r :- t. t :- not u. u :- r, s. a :- q, &diff{ x - y } < 0.";
  const count = async (text) => (await solve(text, { models: 0 })).count;
  equal([await count(source), await count(await ground(source))], [2, 2]);
});

Deno.test("a compiled theory that breaks an invariant is refused", async () => {
  const source = "&dom{ 0..3 } = x. &sum{ x; y : a } <= 2. a :- &diff{ x - y } < 0. &minimize{ x }. &show{ x }.";
  const operation = (name, ...operands) => (theory, terms) =>
    theory.elementTerms[1] = terms.compound(name, operands.map((it) => terms.symbol(it)));
  const damages = {
    "an unknown kind": (theory) => theory.kinds[1] = 9,
    "an atom out of range": (theory) => theory.atoms[1] = 99,
    "a condition out of range": (theory) => theory.elementAtoms[2] = -2,
    "no relation": (theory) => theory.relations[1] = 0,
    "a domain with another relation": (theory) => theory.relations[0] = 1,
    "a body's atom that is always true": (theory) => theory.inBody[1] = 1,
    "an objective with a condition": (theory) => theory.atoms[theory.kinds.indexOf(TheoryKind.Minimize)] = 0,
    "an objective with no level": (_, __, table) => table.costPriorities[0] = 1,
    "elements out of order": (theory) => theory.elementStarts[1] = 4,
    "a missing variable": (theory) => theory.variables = theory.variables.subarray(1),
    "a repeated variable": (theory) => theory.variables = Int32Array.of(...theory.variables, theory.variables[0]),
    "a stray variable": (theory, terms) => theory.variables = Int32Array.of(...theory.variables, terms.symbol("z")),
    "a variable that is no value": (theory) => {
      theory.variables = Int32Array.of(...theory.variables, theory.rightSides[1] = INFIMUM);
    },
    "an operand too few": operation("+", "x"),
    "an operand too many": operation("-", "x", "x", "x"),
    "a product in a sum": operation("*", "x", "y"),
    "a range in a sum": operation("..", "x", "y"),
    "a term of exponential size": (theory, terms) => {
      for (let i = 0; i < 80; i++) {
        theory.elementTerms[1] = terms.compound("-", [theory.elementTerms[1], theory.elementTerms[1]]);
      }
    },
    "a signature with no arity": (theory, terms) =>
      theory.elementTerms[theory.elementTerms.length - 1] = terms.compound("/", [terms.symbol("x"), terms.symbol("y")]),
  };
  const tableOf = async () => await groundWhole(await parse(source, {}, new Budget()), {});
  equal((await load(encodeTable(await tableOf())).solve()).costs, [0]);
  for (const [name, damage] of Object.entries(damages)) {
    const table = await tableOf();
    damage(table.theory, table.terms, table);
    throws(() => load(encodeTable(table)), { name: "ProgramError", message: /damaged/ }, name);
  }
});

Deno.test("the deepest term that compiles also loads, and a deeper one does neither", async () => {
  const options = { limits: { nesting: 5000 } };
  const sourceOf = (depth) => `&dom{ 1 } = x. &sum{ X${"+x".repeat(depth)} } = ${depth - 1} :- X = -x.`;
  equal((await load((await compile(sourceOf(1500), options)).toBytes()).solve()).count, 1);
  await rejects(compile(sourceOf(1501), options), { name: "ProgramError", message: /1:16: .*at most 1500 operations/ });

  const table = await groundWhole(await parse(sourceOf(1500), options, new Budget(options)), {});
  table.theory.elementTerms[1] = table.terms.compound("-", [table.theory.elementTerms[1]]);
  throws(() => load(encodeTable(table)), { name: "ProgramError", message: /damaged/ });
});

Deno.test("a version 3 file with any word changed is refused or solved, and never crashes", async () => {
  const stored = await Deno.readFile(new URL("../../fixtures/version_3.bin", import.meta.url));
  const random = new Random(0);
  const outcomes = { refused: 0, solved: 0 };
  const afterPreamble = 20 + new DataView(stored.buffer).getUint32(16, true);
  for (let round = 0; round < RUNS; round++) {
    for (let at = afterPreamble; at < stored.length; at += 4) {
      const bytes = stored.slice();
      const view = new DataView(bytes.buffer);
      const word = view.getInt32(at, true);
      view.setInt32(at, random.pick([0, -1, word + 1, word - 1, word + 2, word - 2, 2 ** 31 - 1]), true);
      view.setUint32(12, crc32(bytes.subarray(16)), true);
      try {
        const { answerSets } = await load(bytes).solve({ kernel: KERNELS.checked, models: 3, limits: { work: 1e5 } });
        for (const { atoms, assignment } of answerSets) doesNotMatch(`${atoms} ${[...assignment]}`, /NaN|undefined/);
        outcomes.solved++;
      } catch (error) {
        if (!(error instanceof AspaError)) throw new Error(`offset ${at}, round ${round}`, { cause: error });
        outcomes.refused++;
      }
    }
  }
  ok(outcomes.refused > 100 && outcomes.solved > 20, JSON.stringify(outcomes));
});
