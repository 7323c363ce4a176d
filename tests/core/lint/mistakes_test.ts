/** Each mistake gets its note, and the program that is right, or odd on purpose, gets none. */
import { deepStrictEqual as equal, match } from "node:assert";
import { Budget } from "../../../core/base/budget.ts";
import { parse } from "../../../core/input/front_end.ts";
import { solve, symbol } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { projectPath } from "../../../scripts/bundle.ts";

const WARD = `person(ines; omar; priya). day(1..7). shift(early; late; night).
hours(early,8). hours(late,8). hours(night,10). away(omar,3). rate(ines,30). rate(omar,30). rate(priya,35).
{ on(P,D,S) : shift(S) } :- person(P), day(D).
`;

async function notesOf(text, options = {}) {
  const { reporter } = await parse(text, { plugins, ...options }, new Budget());
  return reporter.notes.map(({ message, hint }) => `${message} | ${hint}`);
}

const MISTAKES = [
  [
    ":- on(P,D,nihgt).",
    /^nihgt never occurs in argument 3 of on \[unmatched-value\] \| did you mean night, as at <input>:1/,
  ],
  [":- on(P,D,S), S = erly.", /erly never occurs in the values of S.*did you mean early/],
  [":- on(P,D,S), S != lates.", /did you mean late,/],
  [':- on(P,D,"night").', /"night" never.*did you mean night,/],
  [':- on("Ines",D,S).', /"Ines" never.*did you mean ines,/],
  [":- on(P,D,(late;nigt)).", /nigt never.*did you mean night/],
  [":- person(P), not on(P,1,nite).", /nite never.*the values there are early, late, night/],
  [":- #count{ D : on(ines,D,nigh) } > 2.", /did you mean night/],
  [":~ on(P,D,nigth). [1,P,D]", /did you mean night/],
  ["tired(P,S) :- on(P,_,S). :- tired(P,nigth).", /argument 2 of tired.*did you mean night/],
  [":- on(ines,night,3).", /swapped/, 2],
  [
    ":- on(P,D,_), away(D,P).",
    /^P joins argument 1 of on \(such as ines\) with argument 2 of away \(numbers\).*did you mean away\(P,D\)\?/,
  ],
  [":- on(P,D,_), not away(D,P).", /did you mean away\(P,D\)/],
  [":- on(P,_,S), hours(H,S), H > 8.", /did you mean hours\(S,H\)/, 2],
  ["likes(ines,late). :~ on(P,D,S), likes(S,P). [-1,P,D]", /did you mean likes\(P,S\)/],
  [":- person(P), #count{ D : on(D,P,_) } > 5.", /P joins argument 1 of person/],
  [":- on(P,_,S), S > 2.", /S is never a number/],
  [
    "after(nigth,early). after(late,early). :- on(P,D,S), on(P,D+1,T), after(S,T).",
    /nigth in after matches nothing.*did you mean night/,
  ],
  ["off(pryia,2). :- on(P,D,_), off(P,D).", /pryia in off.*did you mean priya/],
  [":- on(Person,Day,_), away(Persn,Day).", /Persn occurs only once.*did you mean Person/],
  [":- on(Who,Day,_), away(Who,DAY).", /DAY occurs only once/],
  [":- day(D), person(P), #count{ P : on(P,D,night) } > 1.", /P also occurs outside the braces/],
  [":- person(P), day(D), #count{ D,S : on(P,D,S) } > 5.", /D also occurs outside the braces/],
  ["pay(R) :- R = #sum{ R,P : rate(P,R) }.", /R is both the value.*rename/],
  ["#minimize{ R : on(P,_,_), rate(P,R) }.", /rate\(ines,30\) and rate\(omar,30\) count as one.*add P to the tuple/],
  [":- person(P), #sum{ H : on(P,D,S), hours(S,H) } > 40.", /hours\(early,8\) and hours\(late,8\) count as one/],
  [":~ on(P,D,S), hours(S,H). [H,P,D]", /hours\(early,8\) and hours\(late,8\)/],
  [":~ on(P,D,S), hours(S,H), rate(P,R). [H*R]", /count as one/],
  [":~ on(P,D,night). [1]", /this cost counts once, however many P there are.*add P,D/],
  ["cost(P,C) :- rate(P,C), on(P,_,_). #minimize{ C : cost(_,C) }.", /two atoms of cost.*give the _ a name/],
  [
    "fee(ines,30). { in(P) } :- fee(P,_). :~ on(P,1,late), rate(P,R). [R,P] :~ in(P), fee(P,F). [F,P]",
    /rate\(ines,30\) and fee\(ines,30\) count as one/,
  ],
  ["bad(P,nigth) :- on(P,_,nigth).", /did you mean night/],
  ["holds(at(P,S),D) :- on(P,D,S). :- holds(at(ines,nigth),3).", /nigth never occurs in argument 2 of at/],
  ["init(at(ines,late)). :- init(at(S,P)), on(P,1,S).", /S joins argument 1 of at \(such as ines\)/],
  ["id(101..140). { x(I,D) } :- id(I), day(D). off(107,3). :- x(I,D), off(D,I).", /did you mean off\(I,D\)/],
  ["end(last_day). :- on(P,D,S), end(L), D > L.", /L is never a number/],
  ["#const start = 2027-01-09.", /subtraction/],
  ["due(2027-01-09).", /subtraction, which gives 2017.*#date\(2027-01-09\)/],
  [":- on(P,D,S), D > 24/12/2026.", /division.*#date\(2026-12-24\)/],
  [":- on(P,D,S), D > last_day.", /last_day is a symbol, but D is always a number.*#const last_day/],
  ["#const limit = 3. :- #count{ P,D : on(P,D,night) } > limti.", /did you mean limit\?/],
  [':- on(P,D,S), D > "2026-12-24".', /is a string.*#date\(2026-12-24\)/],
  [":- person(X;Y), X < Y.", /pool means person\(X\) or person\(Y\).*write person\(X\), person\(Y\)/],
];

for (const [rules, expected, count = 1] of MISTAKES) {
  Deno.test(`a note for ${rules}`, async () => {
    const notes = await notesOf(WARD + rules);
    match(notes.join("\n"), new RegExp(expected, "m"));
    equal(notes.length <= count, true, notes.join("\n"));
  });
}

const INTENDED = [
  ":- on(P,D,night), on(P,D+1,early).",
  "banned(zoe). :- on(P,_,_), banned(P).",
  "room(room1; room2). :- room(room3), room(room4), busy(room3). busy(room4).",
  "#const worst = night. :- on(P,D,worst).",
  "#defined kind/1. kind(usual). :- kind(unusual).",
  ":- missing(nigth).",
  "best(none). best(3). :- best(B), B != none.",
  "step(1,2). :- step(Time,Next), step(Time1,Time), not day(Next).",
  "at(1,1). :- at(PosX,PosY), PosX > 3.",
  ":- on(Person,Day,Shift), away(Person,Day).",
  ":- day(D), #count{ P,D : on(P,D,_) } > 2.",
  "idle(P) :- person(P), #count{ P : on(P,_,_) } = 0.",
  ":- #count{ P : on(P,_,_) } < 2.",
  "#minimize{ 1,P : on(P,D,S) }.",
  "#minimize{ R,P : on(P,_,_), rate(P,R) }.",
  "#minimize{ 1 : on(ines,_,night) }.",
  ":- 2 { on(P,D,S) }, person(P), day(D). :~ on(P,D,S), hours(S,H). [H,P,D]",
  ":- on(P,D,S), on(P,D,T), S < T. :- person(P), #sum{ H,D : on(P,D,S), hours(S,H) } > 40.",
  "{ boss(P) : person(P) } = 1. #minimize{ R : boss(P), rate(P,R) }.",
  "total(T) :- T = #sum{ H,P,D,S : on(P,D,S), hours(S,H) }. #minimize{ T : total(T) }.",
  "last(L) :- L = #max{ D : on(_,D,_) }. :~ last(L). [L]",
  "age(2026-1990-1). part(2000/4/50).",
  "pair(X,Y) :- person(X), person(Y), X < Y, away(X,1;Y,2).",
  "slot(1..4). :- slot(Time), day(Tile), Time > 9.",
  "holiday(24). :- on(P,D,_), holiday(D).",
  "holds(@f(1)). holds(at(home)). :- holds(at(hom)).",
  "holds(X) :- X = at(S), shift(S). holds(at(home)). :- holds(at(night)).",
  "fee(ines,30). :~ on(P,1,late), rate(P,R). [R,P] :~ not on(P,1,late), fee(P,F). [F,P]",
  "#program step(t). :- on(P,D,S), D > t.",
  "side(north; south). wall(north). :- side(S), wall(S), S = south.",
];

for (const rules of INTENDED) Deno.test(`no note for ${rules}`, async () => equal(await notesOf(WARD + rules), []));

Deno.test("a constant of the options is no missing one", async () => {
  equal(await notesOf(`${WARD} :- on(P,D,S), D > last.`, { constants: { last: 5 } }), []);
});

Deno.test("data gets notes on near misses, and on tables that are unread or missing", async () => {
  const rules = "{ in(P) } :- staff(P). :- in(P), leave(P,_).";
  const staff = ["Ines", "Omar", "Priya", "Jan", "Jana"];
  const notes = async (facts, text = rules) => (await notesOf(text, { facts })).join("\n");
  equal(await notes({ staff, leave: [["Jan", 1], ["Jan", 2], ["Zoe", 1]] }), "");
  match(await notes({ staff, leave: [["omar ", 1]] }), /"omar " in leave matches nothing.*did you mean "Omar"/);
  match(await notes({ staff, leave: [["Ines", 1], ["Inés", 2], ["Ines", 3]] }), /did you mean "Ines"/);
  match(await notes({ staff, leave: [], wishes: [1] }), /^no rule reads the table wishes/);
  match(await notes({ staff, leaves: [["Jan", 1]] }), /the rules read leave: is that meant/);
  equal(await notes({ staff, leave: [], wishes: [1] }, `${rules} #show wishes/1.`), "");
  const declared = `#table staff(name: string). #table leave(who: staff.name, day: integer). ${rules}`;
  match(await notes({ staff }, declared), /no data gives it \[missing-table\]/);
  equal(await notes({ staff, leave: [] }, declared), "");
});

Deno.test("a comment silences the notes of its line, or of the program", async () => {
  const count = async (text) => (await solve(WARD + text, { plugins })).notes.length;
  const rule = ":- on(P,D,nigth), unknown(P).";
  equal(await count(rule), 2);
  equal(await count(`${rule} % aspa-ignore`), 0);
  equal(await count(`% aspa-ignore: next year's data has them\n${rule}`), 0);
  equal(await count(`${rule} % aspa-ignore unmatched-value`), 1);
  equal(await count(`${rule} % aspa-ignore unmatched-value, atom-undefined`), 0);
  equal(await count(`a. % aspa-ignore\n${rule}`), 2);
  equal(await count(`${rule} text("% aspa-ignore").`), 2);
  equal(await count(`% aspa-ignore-all atom-undefined\n\n${rule}`), 1);
  match((await notesOf("a. % aspa-ignore near-mis"))[0], /no kind of note called near-mis.*near-miss/);
});

Deno.test("a string that meets its symbol has one note, not two", async () => {
  const { notes } = await solve(":- now(night).", { plugins, facts: { now: ["night", symbol("day")] } });
  equal(notes.length, 1);
});

Deno.test("the examples get no note", async () => {
  for (const { name } of Deno.readDirSync(projectPath("examples"))) {
    if (name.endsWith(".lp")) equal(await notesOf(Deno.readTextFileSync(projectPath(`examples/${name}`))), [], name);
  }
});
