import { deepStrictEqual as equal, match, ok } from "node:assert";
import { aspa } from "../support/process.ts";

const SLIP = "size(small; large). { pick(S) } :- size(S).\n:- pick(smal).\n:- unknown.";

Deno.test("lint gives all notes with no search, and ends where grounding would not", async () => {
  const { code, stdout, stderr } = await aspa(["lint"], SLIP);
  equal([code, stdout, stderr.match(/note:/g).length], [1, "", 2]);
  equal(await aspa(["lint"], "{ a }.").then(({ code, stderr }) => [code, stderr]), [0, ""]);
  equal(
    (await aspa(["lint"], "#include <incmode>. #program step(t). p(t). #program check(t). :- query(t), not p(9)."))
      .code,
    0,
  );
  const endless = await aspa(["lint", "--max-work=200000"], "n(0). n(X+1) :- n(X).");
  equal([endless.code, /X keeps growing/.test(endless.stderr)], [1, true]);
  const many = Array.from({ length: 12 }, (_, i) => `due(${i},2027-01-${i + 1}).`).join("\n");
  equal((await aspa(["lint"], many)).stderr.match(/note:/g).length, 12);
  equal((await aspa([], many)).stderr.match(/note:/g).length, 3);
});

Deno.test("-W silences a kind, and -Werror makes the rest errors before any answer", async () => {
  const kinds = async (...flags) => (await aspa(flags, SLIP)).stderr.match(/unmatched-value|nothing derives/g);
  equal(await kinds("-Wno-unmatched-value"), ["nothing derives"]);
  equal(await kinds("-Wno-other"), ["nothing derives"]);
  equal(await kinds("-Wnone", "-Wunmatched-value"), ["unmatched-value"]);
  for (const flags of [["-Werror"], ["-Werror", "-Wno-unmatched-value"], ["ground", "-Werror"]]) {
    const { code, stdout, stderr } = await aspa(flags, SLIP);
    equal([code, stdout], [1, ""]);
    match(stderr, /^<stdin>:[23]:\d+: error: /);
  }
  equal((await aspa(["-Werror", "-Wnone"], SLIP)).code, 0);
  equal((await aspa(["-Werror"], "p(1/0). q(1).")).code, 1);
});

Deno.test("old forms and ignored costs are told in the user's terms", async () => {
  match((await aspa([], "p(1). a :- p(X) : p(X) : p(X).")).stderr, /write a : b, c/);
  match((await aspa([], "#const n = 1.\n#const n = 2.")).stderr, /^<stdin>:2:1: .*first at <stdin>:1/);
  ok((await aspa([], "{ a }. :~ a. [tea]")).stderr.includes("the cost tea@0 is ignored"));
});
