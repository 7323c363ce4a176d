/** Stored data: what a release wrote opens in every later one. */
import { deepStrictEqual as equal, throws } from "node:assert";
import { compile } from "../../../mod.ts";
import { load } from "../../../runtime.ts";

const bytes = await Deno.readFile(new URL("../../fixtures/version_1.bin", import.meta.url));

Deno.test("a version 1 file opens whole", async () => {
  const program = load(bytes);
  const all = async (options) =>
    (await program.solve({ models: 0, optMode: "ignore", ...options })).answerSets.map(String).sort();
  equal(await all(), [
    '-lost pack("tent")',
    "-lost pack(stove(gas))",
    'good -lost pack("tent") pack(stove(gas))',
    'good -lost pack("tent") pack(stove(gas)) sky(wet)',
  ]);
  equal([(await all({ project: true })).length, (await all({ assume: { rain: false } })).length], [3, 4]);
  equal((await program.solve()).costs, [2]);
  const { rules } = await program.conflict({ assume: { wet: true, 'pack("tent")': false } });
  equal(rules.map(({ origin }) => origin), [{ file: "version_1.lp", line: 8, column: 1, text: ":- wet, not ready." }]);
  equal((await load(program.toBytes().buffer).solve()).costs, [2]);
});

Deno.test("a version 2 file opens whole", async () => {
  const program = load(await Deno.readFile(new URL("../../fixtures/version_2.bin", import.meta.url)));
  equal([(await program.solve({ models: 0, optMode: "ignore" })).count, (await program.solve()).costs], [7, [-2]]);
  const { rules } = await program.conflict({ assume: { "link(a,b)": true, "link(b,c)": true, 'link(c,"d")': true } });
  equal(rules.map(({ text }) => text).sort(), [
    '#edge ("d",a).',
    "#edge (a,b) : link(a,b).",
    "#edge (b,c) : link(b,c).",
    '#edge (c,"d") : link(c,"d").',
  ]);
});

Deno.test("a version 3 file opens whole", async () => {
  const stored = await Deno.readFile(new URL("../../fixtures/version_3.bin", import.meta.url));
  for (const program of [load(stored), load(load(stored).toBytes())]) {
    const { answerSets: [best], costs } = await program.solve();
    equal([String(best), costs], ["wax", [-13]]);
    equal([...best.assignment], [["price", 7], ["start(saw)", 0], ['start("sand")', 6]]);
    const all = async (assume) => (await program.solve({ models: 0, optMode: "ignore", assume })).answerSets;
    // Of the 36 pairs of starts, 18 keep the tasks apart.
    equal([(await all({})).length, (await all({ rush: true })).length], [2 * 18, 2 * 3]);
    equal((await all({ late: true, wax: false })).map(({ assignment }) => [...assignment.values()]), [[6, 4]]);
  }
});

Deno.test("a version 4 file opens whole", async () => {
  const stored = await Deno.readFile(new URL("../../fixtures/version_4.bin", import.meta.url));
  for (const program of [load(stored), load(load(stored).toBytes())]) {
    const { answerSets: [best], costs } = await program.solve();
    equal([String(best), costs], ["done(700) share(2) end(bake,500) end(cool,700)", [700, 0]]);
    const count = async (assume) => (await program.solve({ models: 0, optMode: "ignore", assume })).count;
    // Baking starts at one of 201 times, with or without the icing.
    equal([await count({}), await count({ "done(800)": true }), await count({ "done(1100)": true })], [402, 1, 1]);
    equal(await program.accepts("done(1000) share(3) end(bake,500) end(cool,700) end(ice,1000)"), true);
  }
});

Deno.test("a program is written in the oldest version that it fits", async () => {
  const versionOf = async (text) => (await compile(text)).toBytes()[4];
  const sum = (count) => `{ a(1..${count}) }. s(S) :- S = #sum{ 2**I : a(I) }.`;
  equal(await Promise.all(["{ a }.", sum(3), "&dom{ 1..2 } = x.", sum(30)].map(versionOf)), [2, 2, 3, 4]);
});

Deno.test("foreign, damaged and newer bytes get a clear error", () => {
  const refused = (input, message) => throws(() => load(input), { name: "ProgramError", message });
  refused(new TextEncoder().encode("a :- b."), /not a compiled aspa program/);
  refused(new Uint8Array(), /not a compiled aspa program/);
  refused(bytes.subarray(0, bytes.length - 1), /damaged.*length/);
  refused(bytes.with(40, bytes[40] ^ 1), /damaged.*checksum/);
  refused(bytes.with(4, 5), /format version 5.*up to 4/);
});
