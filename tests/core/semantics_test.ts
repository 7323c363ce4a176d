/** Whole programs and single checkers against the reference, on both builds of the kernel. */
import * as fc from "fast-check";
import { deepStrictEqual as equal, ok } from "node:assert";
import { check, compile, ground, isSolution, load, solve } from "../../mod.ts";
import { eager } from "../support/tuning.ts";
import { KERNELS } from "../support/kernels.ts";
import { solveInShards, solveInThreads } from "../support/parallel.ts";
import { forAll, groundInstances, itemText, NAMES, programs, programText, RELATIONS } from "../support/programs.ts";
import { atomsOf, isAnswerSet, isTrueOf, referenceAnswerSets, stages, subsets } from "../support/reference.ts";
import { answers, texts } from "../support/solving.ts";

const SEMANTICS = ["fixpoint", "flp", "naive"];
const tuples = fc.array(
  fc.record({ weight: fc.integer({ min: -9, max: 9 }), state: fc.constantFrom("certain", "open", "open", "out") }),
  { maxLength: 7 },
);

for (const [build, kernel] of Object.entries(KERNELS)) {
  for (const shape of [{}, { variables: true }, { disjunction: true }, { variables: true, disjunction: true }]) {
    Deno.test(`answer sets match the definitions: ${build} kernel, ${JSON.stringify(shape)}`, () =>
      forAll([programs(shape)], 150, async (rules) => {
        for (const semantics of SEMANTICS) {
          const expected = referenceAnswerSets(groundInstances(rules), semantics);
          const found = (models, tuning) => answers(programText(rules), { semantics, kernel, models, ...tuning });
          equal(await found(0), expected);
          equal(await found(0, eager()), expected);
          const [first] = await found(1, eager());
          ok(first === undefined ? expected.length === 0 : expected.includes(first));
        }
      }));
  }

  Deno.test(`two threads and three shards match the definitions: ${build} kernel`, {
    sanitizeOps: false,
    sanitizeResources: false,
  }, () =>
    forAll([programs({ variables: true, disjunction: true }), fc.nat()], 100, async (rules, seed) => {
      const options = { semantics: SEMANTICS[seed % 3], kernel, models: 0 };
      const text = programText(rules);
      for (const { answerSets } of [await solveInThreads(text, options, seed), await solveInShards(text, options)]) {
        equal(
          answerSets.map(({ atoms }) => texts(atoms).join(" ")).sort(),
          referenceAnswerSets(groundInstances(rules), options.semantics),
        );
      }
    }));

  for (const name of NAMES) {
    Deno.test(`each checker of #${name} agrees with all completions: ${build} kernel`, () =>
      forAll([tuples, fc.integer({ min: -6, max: 9 })], 25, async (list, bound) => {
        const atoms = (state) => list.flatMap((tuple, i) => tuple.state === state ? [`t(${i})`] : []);
        const weights = (state) => list.filter((tuple) => tuple.state === state).map(({ weight }) => weight);
        const elements = list.map(({ weight }, i) => ({ weight, tag: i, condition: [{ sign: "", atom: `t(${i})` }] }));
        for (const relation of RELATIONS) {
          const aggregate = { sign: "", name, elements, guards: [{ relation, bound }] };
          const expected = subsets(weights("open")).every((added) =>
            isTrueOf(aggregate, [...weights("certain"), ...added])
          );
          // The open tuples are in the candidate and nothing derives them, so K gets to q only if the pair is a
          // solution.
          const program = `${atoms("certain").map((atom) => atom + ".").join(" ")} q :- ${itemText(aggregate)}.`;
          const { missing } = await check(program, [...atoms("certain"), ...atoms("open")], { kernel });
          equal(missing.length === 1, expected, program);
          equal(
            await isSolution("", itemText(aggregate), { positive: atoms("certain"), negative: atoms("out") }, {
              kernel,
            }),
            expected,
          );
        }
      }));
  }

  Deno.test(`subset sum is exact with large weights: ${build} kernel`, () =>
    forAll(
      [
        fc.array(fc.integer({ min: -400, max: 400 }), { minLength: 1, maxLength: 10, size: "max" }),
        fc.nat(1023),
        fc.nat(1),
        fc.constantFrom(1, 10 ** 9),
      ],
      150,
      async (small, mask, miss, scale) => {
        const weights = small.map((weight, i) => weight * scale + i);
        const target = weights.reduce((sum, weight, i) => mask >> i & 1 ? sum + weight : sum, miss);
        const isHit = subsets(weights).some((subset) => subset.reduce((a, b) => a + b, 0) === target);
        const aggregate = `#sum{ ${weights.map((weight, i) => `${weight},${i} : t(${i})`).join("; ")} } != ${target}`;
        equal(await isSolution("", aggregate, { positive: "", negative: "" }, { kernel }), !isHit);
      },
    ));

  Deno.test(`check gives the definition's verdict and stages: ${build} kernel`, () =>
    forAll([programs({ variables: true }), fc.nat(31)], 200, async (written, mask) => {
      const rules = groundInstances(written);
      const candidate = atomsOf(rules).filter((_, i) => mask >> i & 1);
      const result = await check(programText(written), candidate, { kernel });
      equal(result.answerSet, isAnswerSet(rules, candidate));
      equal(result.stages.map(texts), stages(rules, new Set(candidate)));
    }));

  Deno.test(`reasoning modes follow from the answer sets: ${build} kernel`, () =>
    forAll(
      [programs({ disjunction: true }), fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 5, maxLength: 5 })],
      120,
      async (rules, weights) => {
        const names = ["a", "b", "c", "d", "e"];
        const text = programText(rules) + "{ d; e }.";
        const all = referenceAnswerSets([
          ...rules,
          ...["d", "e"].map((atom) => ({ head: [atom], choice: true, body: [] })),
        ]);
        const having = (quantifier) =>
          all.length === 0 ? [] : [names.filter((atom) => all[quantifier]((set) => set.includes(atom))).join(" ")];
        equal(await answers(text, { enumMode: "brave", kernel }), having("some"));
        equal(await answers(text, { enumMode: "cautious", kernel }), having("every"));
        const projected = new Set(
          all.map((set) => set.split(" ").filter((atom) => atom === "a" || atom === "d").join(" ")),
        );
        equal(await answers(text + "#show a/0. #show d/0.", { project: true, kernel }), [...projected].sort());

        const cost = (set) =>
          names.reduce((sum, atom, i) => set.includes(atom) ? sum + weights[i] * 100 ** (i % 2) : sum, 0);
        const weak = names.map((atom, i) => `:~ ${atom}. [${weights[i]}@${i % 2},${atom}]`).join(" ");
        equal(
          await answers(text + weak, { optMode: "optN", kernel }),
          all.filter((set) => cost(set) === Math.min(...all.map(cost))),
        );
      },
    ));
}

Deno.test("the ground text and the compiled bytes keep the answer sets", () =>
  forAll(
    [programs({ variables: true, disjunction: true }), fc.constantFrom(...SEMANTICS)],
    200,
    async (rules, semantics) => {
      const expected = referenceAnswerSets(groundInstances(rules), semantics);
      equal(await answers(await ground(programText(rules), { semantics }), { semantics }), expected);
      const { answerSets } = await load((await compile(programText(rules), { semantics })).toBytes()).solve({
        models: 0,
      });
      equal(answerSets.map(({ atoms }) => texts(atoms).join(" ")).sort(), expected);
    },
  ));

Deno.test("fixpoint and flp differ only where a note says that they may", () =>
  forAll([programs({ disjunction: true })], 400, async (rules) => {
    const { notes } = await solve(programText(rules));
    const differs = String(
      referenceAnswerSets(rules, "fixpoint").map((set) => `{${set}}`),
    ) !== String(referenceAnswerSets(rules, "flp").map((set) => `{${set}}`));
    ok(!differs || notes.some(({ message }) => message.includes("may differ from clingo's")));
  }));
