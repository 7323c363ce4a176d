/** Compares the ways of grounding a large rule with the plain one. As a script: `comparisons.ts COUNT [FIRST_SEED]`. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { LARGE_TUNING } from "../../../core/ground/large/tuning.ts";
import {
  check,
  compile,
  createControl,
  explain,
  LimitError,
  load,
  profile,
  ProgramError,
  solve,
} from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { KERNELS } from "../kernels.ts";
import { solveInShards, solveInThreads } from "../parallel.ts";
import { Random } from "../random.ts";
import { eager } from "../tuning.ts";
import { randomLargeProgram } from "./programs.ts";

const REWRITING = { leastCost: 0, takesEveryStep: true };
const DEFERRING = { lazyCost: 0, leastLazyInstancesPerAtom: 0 };

/** Each treats small rules as `auto` treats large ones. The last two take some steps back. */
export const WAYS = {
  lazy: { constraints: "lazy" },
  rewritten: { [LARGE_TUNING]: REWRITING },
  rewrittenThenLazy: { [LARGE_TUNING]: { ...REWRITING, ...DEFERRING } },
  nearby: { [LARGE_TUNING]: { ...REWRITING, leastBandGain: 0 } },
  weighed: { [LARGE_TUNING]: { leastCost: 0, mostShare: 1.5, ruleCost: 1 } },
  weighedWithLazy: { [LARGE_TUNING]: { leastCost: 0, mostShare: 1.5, ...DEFERRING, lazyShare: 0.5 } },
};

const ALL = { models: 0, optMode: "enum" };
const textsOf = ({ answerSets }) => answerSets.map((it) => `${it.atoms.map(String).sort()} ${it.costs}`).sort();
/** Which instance a note cites depends on the order of the join. */
const placesOf = ({ notes }) => notes.map(({ line, column }) => `${line}:${column}`).sort();
const assumptionsOf = (random, { answerSets }) => {
  const atoms = [...new Set(answerSets.flatMap((it) => it.atoms.map(String)))].filter((atom) => /^[pq]\(/.test(atom));
  return atoms.length === 0 ? [] : random.list(1, 4, () => [random.pick(atoms), random.chance(0.8)]);
};

const QUESTIONS = {
  async answers({ text, plain, options }) {
    const [expected, found] = [await solve(text, { ...plain, ...ALL }), await solve(text, { ...options, ...ALL })];
    equal(textsOf(found), textsOf(expected));
    equal(placesOf(found), placesOf(expected));
  },

  async modes({ text, plain, options, random }) {
    const question = random.pick([
      { optMode: "optN", models: 0 },
      { enumMode: "brave", optMode: "ignore" },
      { enumMode: "cautious", optMode: "ignore" },
      { ...ALL, project: true },
      { ...ALL, numbers: "solve" },
    ]);
    const [expected, found] = await Promise.all([plain, options].map((it) => solve(text, { ...it, ...question })));
    equal(textsOf(found), textsOf(expected));
  },

  async stored({ text, plain, options }) {
    const program = load((await compile(text, options)).toBytes());
    equal(textsOf(await program.solve(ALL)), textsOf(await solve(text, { ...plain, ...ALL })));
  },

  /** The rules come in later steps, before or after a question. */
  async control({ base, rules, plain, options, random }) {
    const text = `${base}\n#program later.\n${rules.join("\n")}\n#program last. { q(9) }.`;
    using expected = await createControl(text, plain);
    using found = await createControl(text, options);
    for (const part of ["base", "later", "last"]) {
      await Promise.all([expected.ground(part), found.ground(part)]);
      if (part !== "last" && random.chance(0.5)) continue;
      const all = await expected.solve(ALL);
      equal(textsOf(await found.solve(ALL)), textsOf(all));
      const assume = assumptionsOf(random, all);
      equal(textsOf(await found.solve({ ...ALL, assume })), textsOf(await expected.solve({ ...ALL, assume })));
      const [conflict, plainConflict] = [await found.conflict({ assume }), await expected.conflict({ assume })];
      equal(conflict === undefined, plainConflict === undefined);
      ok(!conflict?.rules.some(({ text }) => /part\d/.test(text)), "a helper atom shows");
    }
  },

  /** An atom of some answer set, or one of none. Its value in the one that is explained may differ. */
  async explained({ text, plain, options, random }) {
    const [expected, given] = [{ ...plain, semantics: undefined }, { ...options, semantics: undefined }];
    const { answerSets } = await solve(text, { ...expected, ...ALL });
    const atoms = [...new Set([...text.matchAll(/{ ([pq]\([^ ]*\)) }/g)].map(([, atom]) => atom))];
    const question = { atom: atoms.length > 0 && random.chance(0.8) ? random.pick(atoms) : undefined, repairs: 0 };
    const [wanted, found] = [
      await explain(text, { ...expected, ...question }),
      await explain(text, { ...given, ...question }),
    ];
    const claimOf = ({ status, scope }) => [scope, scope !== "some" && status];
    equal(claimOf(found), claimOf(wanted));
    ok(!/part\d/.test(JSON.stringify(found)), "a helper atom shows");
    if (answerSets.length > 0) ok((await check(text, String(random.pick(answerSets)), given)).answerSet);
  },

  async parallel({ text, plain, options, seed }) {
    const expected = textsOf(await solve(text, { ...plain, ...ALL, optMode: "ignore" }));
    equal(textsOf(await solveInThreads(text, { ...options, ...ALL, optMode: "ignore" }, seed)), expected);
    equal(textsOf(await solveInShards(text, { ...options, ...ALL, optMode: "ignore" })), expected);
  },
};

export const QUESTION_NAMES = Object.keys(QUESTIONS);

/** Throws on a difference, and otherwise returns what was done with the rules. */
export async function compareLarge(name, seed) {
  const { base, rules } = randomLargeProgram(seed);
  const [text, random] = [[base, ...rules].join("\n"), new Random(~seed)];
  const [way, setting] = random.pick(Object.entries(WAYS));
  const common = { plugins, semantics: random.pick(["fixpoint", "flp"]), ...random.chance(0.3) && eager() };
  const plain = { ...common, constraints: "ground" };
  const options = { ...common, ...setting, kernel: KERNELS.checked };
  const limits = { groundSize: 200_000 };
  const errorOf = (given) => profile(text, { ...given, limits }).then(({ stopped }) => stopped, (error) => error);
  try {
    const error = await errorOf(plain);
    if (error instanceof ProgramError) return equal((await errorOf(options))?.message, error.message), [];
    // A few programs have a recursion that never ends, whichever way it is grounded.
    if (error instanceof LimitError) return equal((await errorOf(options))?.limit, error.limit), [];
    await QUESTIONS[name]({ text, base, rules, plain, options, random, seed });
    return (await profile(text, options)).rules.flatMap(({ methods = [] }) => methods);
  } catch (error) {
    error.message += `\n% ${name}, ${way}, seed ${seed}\n${text}`;
    throw error;
  }
}

/** Every other program gets the first question, which is the strictest. Returns how many differ. */
export async function runLargeDifferential(count, firstSeed, report) {
  let differs = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const name = seed % 2 === 0 ? "answers" : QUESTION_NAMES[1 + (seed >> 1) % (QUESTION_NAMES.length - 1)];
    await compareLarge(name, seed).catch((error) => (differs++, report(error.message)));
  }
  return differs;
}

if (import.meta.main) {
  const [count, firstSeed = 0] = Deno.args.map(Number);
  const differs = await runLargeDifferential(count, firstSeed, console.log);
  console.log(`${count} programs with large rules, ${differs} differ`);
  Deno.exit(Number(differs > 0));
}
