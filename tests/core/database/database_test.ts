import { deepStrictEqual as equal, match, ok, rejects } from "node:assert";
import { range } from "../../../core/base/lists.ts";
import { createDatabase, LimitError, ProgramError, symbol, Term } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";

const ACCESS = `#defined banned/1.
  in(U,G) :- member(U,G).
  in(U,H) :- in(U,G), subgroup(G,H).
  can(U,D) :- in(U,G), grant(G,D), not banned(U).
  #show can/2.`;
const STAFF = {
  member: [["ann", "devs"], ["bo", "ops"]],
  subgroup: [["devs", "staff"], ["ops", "staff"]],
  grant: [["staff", "wiki"], ["devs", "code"]],
};
const ROUTES = `time(0,0). time(Y,T) :- road(_,Y,_), Y != 0, T = #min{ S+M : time(X,S), road(X,Y,M) }. #show time/2.`;

const texts = ({ added, removed }) => [added.join(" "), removed.join(" ")];
const messages = ({ notes }) => notes.map(({ message }) => message);

Deno.test("an update tells what it has changed, and removes before it adds", async () => {
  using database = await createDatabase(ACCESS, { facts: STAFF });
  equal(texts(await database.update({ add: { banned: ["ann"] } })), ["", 'can("ann","code") can("ann","wiki")']);
  equal(texts(await database.update({ remove: { banned: ["ann"] }, add: { banned: ["ann"] } })), ["", ""]);
  const changes = await database.update({ remove: { banned: ["ann"], grant: [["staff", "wiki"]] } });
  equal(JSON.parse(JSON.stringify(changes)), {
    added: ['can("ann","code")'],
    removed: ['can("bo","wiki")'],
    untracked: [],
    violations: [],
  });
  equal(database.notes, []);
});

Deno.test("rows match a pattern, in which a string also stands for the term that it spells", async () => {
  const facts = { p: [["a", 1], [symbol("a"), 2], [new Term("f", [1]), 3], ["b", 1], ["a"]] };
  using database = await createDatabase("q(X) :- p(X,1). #show p/2. #show p/1. #show q(X,X) : q(X).", { facts });
  equal(await database.rows("p/2", ["a"]), [["a", 2], ["a", 1]]);
  equal(await database.rows("p", [new Term("f", [1])]), [["f(1)", 3]]);
  equal(await database.rows("p", ["f(1)", undefined]), [["f(1)", 3]]);
  equal(await database.rows("p", [undefined, 1]), [["a", 1], ["b", 1]]);
  equal(await database.rows("p", ["nobody"]), []);
  equal(await database.rows("q", ["b"]), [["b", "b"]]);
  equal(await database.rows("q/1"), []);
  match(messages(database).at(-1), /does not show q\/1/);
  await rejects(database.rows("p", "a"), TypeError);
});

Deno.test("a mistake in an update or a question gets a note", async () => {
  using database = await createDatabase(`${ACCESS} member("root","ops"). admin(U) :- member(U,admins).`, {
    facts: STAFF,
  });
  await database.update({ add: { baned: ["ann"], grant: [["ops"]] } });
  await database.update({ remove: { member: [["root", "ops"]] }, add: { member: [["cy", "admins"]] } });
  equal(await database.rows("cna"), []);
  equal(database.notes.slice(0, 2).map(({ hint }) => hint), ["did you mean banned/1?", "did you mean grant/2?"]);
  match(messages(database)[2], /"admins"/);
  match(messages(database)[3], /cannot remove an atom of member\/2/);
  match(messages(database)[4], /does not show cna/);
  equal(await database.rows("can", ["root"]), [["root", "wiki"]]);
  await rejects(database.update({ insert: {} }), /add and remove, not insert/);
  await rejects(database.update({ add: { "-banned": ["ann"] } }), /do not mention -banned\/1/);
});

Deno.test("rows that are objects keep the order of the first keys", async () => {
  using database = await createDatabase("#show member/2.", { facts: { member: [{ user: "ann", group: "devs" }] } });
  await database.update({ add: { member: [{ group: "ops", user: "bo" }] } });
  equal(await database.rows("member"), [["ann", "devs"], ["bo", "ops"]]);
  await rejects(database.update({ add: { member: [{ name: "cy", group: "ops" }] } }), /keys of the first/);
});

Deno.test("declared tables keep their types and their references", async () => {
  const rules = `#table staff(name: string, rate: decimal(2)). #table leave(person: staff.name, day: date).
    #table log(n: row, text: string).`;
  using database = await createDatabase(rules, { facts: { staff: [["ann", 12.5], ["bo", 9]] } });
  const day = new Date("2027-01-04");
  await database.update({ add: { leave: [{ day, person: "ann" }] } });
  equal(await database.records("leave", { day }), [{ person: "ann", day }]);
  equal(await database.records("staff", { rate: 9 }), [{ name: "bo", rate: 9 }]);
  await rejects(database.records("staff", { wage: 9 }), /no column wage/);
  await rejects(database.update({ add: { leave: [["cy", day]] } }), /"cy" in column person of leave/);
  await rejects(database.update({ remove: { staff: [["ann", 12.5]] } }), /"ann" in column person of leave/);
  await rejects(database.update({ add: { staf: [["cy", 1]] } }), /did you mean staff/);
  await rejects(database.update({ add: { log: [["hello"]] } }), /type row/);
  await database.update({ remove: { staff: [["ann", 12.5]] }, add: { staff: [["ann", 13]] } });
  equal(await database.rows("staff"), [["ann", 1300], ["bo", 900]]);
});

Deno.test("a violated constraint is reported, and leaves no rows until it is mended", async () => {
  using database = await createDatabase(`${ACCESS}\n:- in(U,"devs"), in(U,"ops"). %! Keep the two apart.`, {
    facts: STAFF,
  });
  const { violations } = await database.update({ add: { member: [["ann", "ops"]] } });
  equal(violations.map(({ line, message }) => [line, message]), [[6, "Keep the two apart."]]);
  await rejects(database.rows("can"), /the rules and the facts have no answer set/);
  equal((await database.solve()).status, "unsatisfiable");
  equal((await database.explain()).status, "unsatisfiable");
  equal((await database.update({ remove: { member: [["ann", "devs"]] } })).violations, []);
  equal(await database.rows("can", ["ann"]), [["ann", "wiki"]]);
});

Deno.test("an atom and its classical negation exclude each other, whichever comes later", async () => {
  using database = await createDatabase("#defined -p/1. q(X) :- -p(X).", { facts: { p: [1] } });
  equal((await database.update({ add: { "-p": [2] } })).violations.length, 0);
  equal((await database.update({ add: { "-p": [1] } })).violations.length, 1);
});

Deno.test("rules with choices are grounded from the maintained atoms", async () => {
  const rules = `${ACCESS} { owner(U,D) : can(U,D) } = 1 :- grant(_,D). helps(U) :- owner(U,_).
    load(N) :- N = #sum{ W,U : helps(U), weight(U,W) }. #minimize{ N : load(N) }. #show owner/2. #show helps/1.`;
  const facts = { ...STAFF, weight: [["ann", 70_001], ["bo", 30_003]] };
  using database = await createDatabase(rules, { facts, numbers: "solve" });
  equal((await database.solve()).costs, [70_001]);
  equal(await database.rows("helps"), [["ann"]]);
  const changes = await database.update({ add: { member: [["bo", "devs"]] } });
  equal([texts(changes), changes.untracked.toSorted()], [['can("bo","code")', ""], ["helps/1", "owner/2"]]);
  equal((await database.solve()).answerSets[0].rows("owner"), [["bo", "code"], ["bo", "wiki"]]);
  await database.update({ remove: { weight: [["ann", 70_001]] }, add: { weight: [["ann", 30_003]] } });
  await rejects(database.rows("owner"), /differ between answer sets/);
  equal(await database.rows("can", ["bo"]), [["bo", "code"], ["bo", "wiki"]]);
});

Deno.test("explain sees the present facts", async () => {
  using database = await createDatabase(ACCESS, { facts: STAFF });
  await database.update({ add: { banned: ["ann"] } });
  const { status, steps } = await database.explain({ atom: 'can("ann","code")' });
  equal(status, "false");
  ok(steps.some(({ kind, text }) => kind === "fact" && text === 'banned("ann")'));
});

Deno.test("an update that fails leaves the database as it was", async () => {
  const rules = `#defined grow/0. #defined big/1. n(0). n(X+1) :- n(X), grow. total(S) :- S = #sum{ X : big(X) }.
    f(@check(X)) :- big(X).`;
  const check = (value) => value === 13 ? value.no.such : value;
  using database = await createDatabase(rules, { functions: { check }, limits: { groundSize: 20_000 } });
  const state = async () => String((await database.solve()).answerSets);
  await database.update({ add: { big: [2 ** 52] } });
  const before = await state();
  await rejects(database.update({ add: { grow: [[]] } }), (error) => error.limit === "groundSize");
  await rejects(database.update({ add: { big: [2 ** 52 + 1] } }), /overflow/);
  await rejects(database.update({ add: { big: [1, 13] } }), /@check failed/);
  await rejects(database.update({ add: { big: [1, 1.5] } }), TypeError);
  await rejects(database.update({ add: { big: [1] } }, { signal: AbortSignal.abort() }), LimitError);
  equal(await state(), before);
  // The old tuple and the new one would overflow together.
  await database.update({ remove: { big: [2 ** 52] }, add: { big: [2 ** 52 + 1] } });
  equal(await database.rows("total"), [[2 ** 52 + 1]]);
});

Deno.test("a negative cycle leaves no answer set, and the values come back when it goes", async () => {
  using database = await createDatabase(ROUTES, { facts: { road: [[0, 1, 5], [1, 2, 2]] }, plugins });
  equal((await database.update({ add: { road: [[2, 1, -3]] } })).untracked, ["time/2"]);
  match(messages(database)[0], /do not settle this recursion/);
  await rejects(database.rows("time"), ProgramError);
  await database.update({ remove: { road: [[2, 1, -3]] } });
  const changes = await database.update({ add: { road: [[0, 2, 1]] } });
  equal([texts(changes), changes.untracked], [["time(2,1)", "time(2,7)"], []]);
});

Deno.test("a small update takes little work, however much is derived", async () => {
  const size = 3000;
  const ring = range(0, size).flatMap((i) => [1, 7, 40].map((step) => [i, (i + step) % size, 1 + i * step % 9]));
  const chain = range(1, size).map((i) => [i - 1, i, 1]).reverse();
  for (
    const [rules, road] of [
      ["time(0,0). time(Y,0) :- time(X,0), road(X,Y,_).", ring],
      [ROUTES, ring],
      ["time(Y,T) :- road(_,Y,_), T = #max{ 0; S+M : time(X,S), road(X,Y,M) }.", chain],
      ["time(Y,T) :- road(_,Y,_), T = #sum{ 1; S,X : time(X,S), road(X,Y,_) }.", chain],
      ["time(0,0). time(Y,0) :- road(_,Y,_), #count{ X : time(X,0), road(X,Y,_) } >= 1.", ring],
      ["many :- #count{ X,Y : road(X,Y,_) } > 5. time(X,0) :- road(X,_,_), many.", ring],
    ]
  ) {
    using database = await createDatabase(rules, { facts: { road }, plugins });
    const toggle = async (edge, options) => {
      equal((await database.update({ remove: { road: [edge] } }, options)).untracked, []);
      await database.update({ add: { road: [edge] } }, options);
      equal((await database.rows("time", [edge[1]], options)).length, 1);
    };
    // The first update fills the indexes.
    await toggle([size - 3, size - 2, 1 + (road === ring ? (size - 3) % 9 : 0)]);
    await toggle([size - 5, size - 4, 1 + (road === ring ? (size - 5) % 9 : 0)], { limits: { work: size / 3 } });
  }
});

Deno.test("facts that have gone slow nothing down, and their terms are freed", async () => {
  const reads = [];
  const include = (path) => (reads.push(path), ACCESS);
  using database = await createDatabase('#include "access.lp".', { facts: STAFF, include });
  // Each update makes eight terms, so the limit would strike if they stayed.
  const grant = (i) => ({ grant: [["devs", range(0, 6).reduce((term) => new Term("f", [term]), i)]] });
  const first = await database.update({ add: grant(0) });
  for (const i of range(1, 20_000)) {
    await database.update({ remove: grant(i - 1), add: grant(i) }, { limits: { work: 2000, groundSize: 120_000 } });
    if (i % 10 === 0) equal((await database.rows("can", ["ann"], { limits: { work: 2000 } })).length, 3);
  }
  equal([database.notes, reads], [[], ["access.lp"]]);
  equal((await database.rows("can", ["ann"])).at(-1), ["ann", "f(f(f(f(f(f(19999))))))"]);
  equal(texts(first), ['can("ann",f(f(f(f(f(f(0)))))))', ""]);
});

Deno.test("calls take turns in the order made, and a closed database takes none", async () => {
  const database = await createDatabase(ACCESS, { facts: STAFF });
  const calls = [
    database.rows("can", ["bo"]),
    database.update({ add: { banned: ["bo"] } }).then(texts),
    database.rows("can", ["bo"]),
  ];
  database.close();
  equal(await Promise.all(calls), [[["bo", "wiki"]], ["", 'can("bo","wiki")'], []]);
  await rejects(database.rows("can"), /closed/);
});

Deno.test("what a database cannot do is refused", async () => {
  await rejects(createDatabase("#include <incmode>."), /1:1: error: a database has no steps/);
  await rejects(createDatabase("p(X).", { herbrand: true }), /herbrand/);
});

Deno.test("without plug-ins, a recursion through an aggregate is solved anew, with a note", async () => {
  using database = await createDatabase(ROUTES, { facts: { road: [[0, 1, 5]] } });
  match(database.notes[0].hint, /option plugins/);
  equal((await database.update({ add: { road: [[1, 2, 2]] } })).untracked, ["time/2"]);
  equal(await database.rows("time", [2]), [[2, 7]]);
});

Deno.test("a term that #show gives as a constant counts as shown", async () => {
  using database = await createDatabase("#defined p/0. #show. #show s(0) : p.");
  equal([await database.rows("s"), database.notes], [[], []]);
});
