/** Damages the text of a program at random, and has statements that the random programs lack. */

const TOKEN = /"(?:[^"\\]|\\.)*"|[#&]?\w+\+?|:-|:~|\.\.|[<>!]=|\S/g;
const SPARE_TOKENS = String
  .raw`( ) { } [ ] ; : , . .. | - ~ ** @ ? _ X Z not :- :~ <- ← ≤ ∃ = != " \ % %* *% 0 9007199254740991 0x1F 1.5
  #avg #count #sum+ #min #true #inf #show #const #external #heuristic #project #edge #minimize #program #defined #include #script
  &sum &diff &nsum &dom &distinct &disjoint &minimize &show 1073741824
  sum({ }) {{ exists __proto__ é 😀 ${"\0"} ${"\u200b"}`.split(/\s+/);
export const SPARE_STATEMENTS = [
  "#const k = 2. [override]",
  "a :- 1 [p(1) = 2, not q(X) = X : d(X)] 3.",
  "b :- avg({{X | exists Y. r(X,Y)}}) != 1.",
  "c :- N = #avg{ Z : p(Z) }, N > 0.",
  '#project p/1. #project q(X) : d(X). #show "a\\"b" : a.',
  "p(@f(1;2), -(1,), |-2|, ~3**2, 2**40).",
  "&diff{ s(X) - s(X+1) } <= -X :- p(X). late :- not &diff{ s(2) - 0 } < 3.",
  "&dom{ 0..2 } = v(X) :- d(X). &distinct{ v(X) : p(X) }. &maximize{ X*v(X),X : q(X) }.",
  "q(X)?",
];

export function mutateText(random, text) {
  const tokens = text.match(TOKEN);
  for (let edits = random.int(1, 3); edits > 0; edits--) {
    const at = random.int(0, tokens.length - 1);
    const inserted = random.list(0, 1, () => random.pick(random.chance(0.5) ? tokens : SPARE_TOKENS));
    tokens.splice(at, random.pick([0, 1, 1, 3]), ...inserted);
  }
  return tokens.join(random.chance(0.9) ? " " : "");
}
