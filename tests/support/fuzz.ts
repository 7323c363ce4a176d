/** Fuzzes the parser and the table loader. As a script: `fuzz.ts SECONDS [FIRST_SEED]`. */
import { printStatement } from "./print_statement.ts";
import { deepStrictEqual as equal, ok } from "node:assert";
import { crc32 } from "node:zlib";
import { Budget } from "../../core/base/budget.ts";
import { emptyProgram, parseText } from "../../core/syntax/read.ts";
import { AspaError, compile, explain, load, solve } from "../../mod.ts";
import { randomProgram } from "./grammar.ts";
import { programText, randomIntegerProgram } from "./integers/programs.ts";
import { KERNELS } from "./kernels.ts";
import { mutateText, SPARE_STATEMENTS } from "./mutations.ts";
import { Random } from "./random.ts";

const OPTIONS = { kernel: KERNELS.checked, limits: { work: 100_000, groundSize: 5000, subsetSumWork: 100_000 } };

/** The result, or nothing after a typed error. Anything else that is thrown is a finding. */
async function typed(call) {
  try {
    return await call();
  } catch (error) {
    if (!(error instanceof AspaError)) throw error;
    ok(error.diagnostics.length > 0);
  }
}

async function checkPrinting(text) {
  const context = { ...emptyProgram(new Budget()), facts: undefined };
  const parse = async (source) => {
    const statements = await parseText(context, { name: "fuzz", text: source });
    context.reporter.throwIfErrors();
    return statements;
  };
  const statements = await typed(() => parse(text));
  if (!statements) return;
  const withoutPositions = (tree) =>
    JSON.parse(JSON.stringify(tree, (key, value) => key === "at" || key === "part" ? undefined : value));
  const printed = statements.map((statement) => printStatement(context.terms, statement)).join("\n");
  equal(withoutPositions(await parse(printed)), withoutPositions(statements), printed);
}

async function checkLoader(random, bytes) {
  const view = new DataView(bytes.buffer);
  const at = random.int(0, bytes.length - 4);
  const original = view.getInt32(at, true);
  if (random.chance(0.5)) bytes[at] ^= 1 << random.int(0, 7);
  else view.setInt32(at, random.pick([0, -1, 1, 4, original + 1, original ^ 4, 2 ** 31 - 1]), true);
  if (view.getInt32(at, true) !== original) equal(await typed(() => load(bytes)), undefined, "damage went unnoticed");
  // With the checksum mended, the damage reaches the validation behind it.
  view.setUint32(12, crc32(bytes.subarray(16)), true);
  await typed(async () => {
    const program = load(bytes);
    (await program.solve({ ...OPTIONS, models: 5 })).answerSets.map(({ atoms }) => atoms.join());
    await program.conflict({ ...OPTIONS, assume: { a: true, "p(1)": false } });
  });
}

/** Returns how many of the mutated programs still had a result. */
export async function fuzzOnce(seed) {
  const random = new Random(seed);
  const statements = seed % 4 === 3 ? [programText(randomIntegerProgram(seed))] : randomProgram(seed);
  const original = [...statements, ...random.list(0, 2, () => random.pick(SPARE_STATEMENTS))].join("\n");
  let accepted = 0;
  for (const text of [original, ...random.list(6, 6, () => mutateText(random, original))]) {
    try {
      await checkPrinting(text);
      const options = { ...OPTIONS, herbrand: random.chance(0.2) };
      if (await typed(async () => (await solve(text, { ...options, models: 3 })).answerSets.map(String))) accepted++;
      if (random.chance(0.2)) await typed(() => explain(text, { ...options, atom: "p(1)" }));
    } catch (cause) {
      throw new Error(`seed ${seed}:\n${text}`, { cause });
    }
  }
  await typed(() =>
    solve({ name: "bytes", text: Uint8Array.from(random.list(0, 40, () => random.int(0, 255))) }, OPTIONS)
  );
  const bytes = (await typed(() => compile(original, OPTIONS)))?.toBytes();
  for (let round = 0; bytes && round < 8; round++) {
    await checkLoader(random, bytes.slice()).catch((cause) =>
      Promise.reject(new Error(`seed ${seed}: loader`, { cause }))
    );
  }
  return accepted;
}

if (import.meta.main) {
  const end = performance.now() + 1000 * Number(Deno.args[0] ?? 1200);
  const first = Number(Deno.args[1] ?? 0);
  let [seed, findings] = [first, 0];
  for (; performance.now() < end && findings < 10; seed++) {
    await fuzzOnce(seed).catch((error) =>
      console.log(`${++findings}. ${error.message}\n${(error.cause ?? error).stack.slice(0, 700)}\n`)
    );
  }
  console.log(`${seed - first} seeds, ${findings} findings`);
  Deno.exit(findings > 0 ? 1 : 0);
}
