import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import { compile, profile, solve } from "../../../../mod.ts";
import { plugins } from "../../../../plugins.ts";
import { solveOnDemand } from "../../../support/demand/comparisons.ts";

const CLOSURE = `edge(1,2). edge(2,3). edge(7,8). edge(8,9).
  reach(X,Y) :- edge(X,Y).
  reach(X,Z) :- edge(X,Y), reach(Y,Z).
  #show. #show Y : reach(1,Y).
`;
const eagerly = (source, options = {}) => solveOnDemand(source, { constraints: "lazy", ...options });

Deno.test("the pass says which rules were restricted and which were left out", async () => {
  const { treatments, accounts, answerSets } = await eagerly(`${CLOSURE} pair(X,Y) :- edge(X,_), edge(_,Y).`);
  equal(answerSets.map(String), ["2 3"]);
  equal(treatments, { 2: "restricted", 3: "restricted", 5: "omitted" });
  // One key and two answers.
  equal([...accounts.values()].reduce((sum, { instances }) => sum + instances, 0), 3);
});

Deno.test("a profile lists the rules that were derived on demand, also when a limit stops that", async () => {
  const text = `${CLOSURE} pair(X,Y) :- edge(X,_), edge(_,Y).`;
  const { rules } = await profile(text, { plugins, constraints: "lazy" });
  const byLine = Object.fromEntries(rules.map(({ origin, methods }) => [origin.line, methods]));
  const restricted = ["only the atoms that are asked for were derived"];
  equal([byLine[2], byLine[3], byLine[4]], [restricted, restricted, undefined]);
  equal(byLine[5], ["left out, since nothing that is shown depends on it"]);

  const long = `edge(X,X+1) :- X = 1..3000. ${CLOSURE}`;
  const cut = await profile(long, { plugins, constraints: "lazy", limits: { groundSize: 4000 } });
  ok(cut.stopped && cut.rules.some(({ instances }) => instances > 0));
});

Deno.test("nothing is restricted in a small program, without #show, or when told so", async () => {
  equal((await solveOnDemand(CLOSURE)).treatments, {});
  equal((await eagerly(CLOSURE.replace("#show.", ""))).treatments, {});
  equal((await eagerly(CLOSURE, { constraints: "ground" })).treatments, {});
});

Deno.test("an assumption sees a hidden atom, in whichever form it is given", async () => {
  const pairs = [["reach(7,9)", true]];
  for (const assume of [Object.fromEntries(pairs), pairs, new Map(pairs), pairs.values()]) {
    const { status, notes } = await eagerly(CLOSURE, { assume });
    equal([status, notes], ["satisfiable", []]);
  }
  equal((await eagerly(CLOSURE, { assume: { "edge(7,8)": false } })).status, "unsatisfiable");
  await rejects(eagerly(CLOSURE, { assume: { "reach(": true } }), /an assumption/);
});

Deno.test("a compiled program keeps all its atoms", async () => {
  const program = await compile(CLOSURE, { plugins, constraints: "lazy" });
  equal((await program.solve({ assume: { "reach(7,9)": true } })).status, "satisfiable");
});

Deno.test("classical negation sees a hidden atom", async () => {
  equal((await eagerly(`${CLOSURE} -reach(7,9).`)).status, "unsatisfiable");
  equal((await eagerly(`${CLOSURE} -reach(9,7).`)).status, "satisfiable");
});

Deno.test("a fact that nothing reads still takes the choice from its atom", async () => {
  equal((await eagerly(`${CLOSURE} pick(1). { pick(1..2) }.`)).count, 2);
});

Deno.test("a rule that may give a note is not restricted", async () => {
  for (const fault of ["Y/(X-7)", "Y+Z", "@missing(Y)"]) {
    const source = `edge(1,2). edge(7,8). tag(1,1). tag(7,a).
      value(X,${fault}) :- edge(X,Y), tag(X,Z). #show. #show Y : value(1,Y).`;
    const [{ notes }, plain] = [await eagerly(source), await solve(source, { plugins, constraints: "ground" })];
    ok(notes.some(({ message }) => message.includes("undefined")));
    equal(notes.map(String), plain.notes.map(String));
  }
});

Deno.test("an overflow among the atoms that nobody asks for stays an error", async () => {
  for (const next of ["N*3", "N+N", "N+1000000000000000"]) {
    const source = `start(1,0). start(2,1). size(X,N) :- start(X,N). size(X,${next}) :- size(X,N), N > 0.
      #show. #show N : size(1,N).`;
    await rejects(eagerly(source), /integer overflow/);
  }
});

Deno.test("a function is called as often as without the pass", async () => {
  let calls = 0;
  const functions = { next: (value) => (calls++, value + 1) };
  const { answerSets } = await eagerly(`${CLOSURE} edge(X,@next(X)) :- X = 3..4.`, { functions });
  equal([answerSets.map(String), calls], [["2 3 4 5"], 2]);
});

Deno.test("a limit that is reached within the pass cites the user's rule", async () => {
  const source = "edge(1,1).\nfar(X,Y,1) :- edge(X,Y).\nfar(X,Z,N+1) :- edge(X,Y), far(Y,Z,N).\nfar(1,Y,N)?";
  await rejects(eagerly(source, { limits: { groundSize: 5000 } }), ({ message, diagnostics }) => {
    match(message, /ground size limit/);
    return diagnostics[0].location.line > 1 && !message.includes("#demand");
  });
});
