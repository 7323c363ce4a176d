/**
 * Random rules for a database. A scenario has its rules, the signatures to ask for, and a function that draws a fact.
 */
import { Term } from "../../../mod.ts";
import { randomRecurrence, recurrenceText, SPELLINGS } from "../recurrences.ts";

const atom = (name, ...args) => new Term(name.replace("-", ""), args, name.startsWith("-"));

/** Layers of rules, which mostly negate and aggregate only the layers before them. */
function layered(random) {
  const arities = { e: 2, w: 3, n: 1, on: 0, "-n": 1 };
  const names = ["e", "e", "w", "n", "on", ...random.chance(0.15) ? ["-n"] : []];
  const lines = ["#defined e/2. #defined w/3. #defined n/1. #defined on/0. #defined -n/1.", "v(0..3)."];
  const text = (name, argument) =>
    arities[name] === 0 ? name : `${name}(${Array.from({ length: arities[name] }, argument)})`;
  for (let layer = 0; layer < random.int(2, 5); layer++) {
    const lower = [...names];
    const own = random.list(1, 2, (_, i) => `p${layer}${i}`);
    for (const name of own) arities[name] = random.int(0, 2);
    names.push(...own, ...own);
    const settled = () => random.pick(random.chance(0.96) ? lower : names);
    const rule = () => {
      const bound = new Set();
      const fresh = () => {
        const name = random.pick(["X", "Y", "Z", "X", "Y", "_", "1"]);
        return /[XYZ]/.test(name) ? (bound.add(name), name) : name;
      };
      const known = () => random.pick([...bound, ...bound, String(random.int(0, 3))]);
      const computed = () => random.pick([known(), known(), known(), `(${known()}+${known()})\\4`, `3-${known()}`]);
      const local = () => random.pick(["A", "B", "A", "_", known()]);
      const element = (name) => {
        const condition = text(name(), local);
        const locals = [...new Set(condition.match(/[AB]/g))];
        const term = () => random.pick([...locals, ...locals, known()]);
        const weight = random.weighted([6, term], [2, () => `${term()}-2`], [0.2, () => "x"]);
        const unless = random.chance(0.2) ? `, not ${text(settled(), term)}` : "";
        return `${[weight, ...random.list(0, 2, term)]} : ${condition}${unless}`;
      };
      const aggregate = (name = settled) =>
        `#${random.pick(["count", "sum", "sum+", "min", "max", "avg"])}{ ${
          random.list(1, 2, () => element(name)).join("; ")
        } }`;
      const relation = () => random.pick(["<", "<=", "=", "!=", ">=", ">"]);
      const sign = () => random.pick(["", "", "", "not ", "not not "]);
      const anything = () => random.pick(names);
      const item = () =>
        random.weighted(
          [4, () =>
            `${random.pick(["not ", "not ", "not not "])}${text(settled(), () => random.pick([computed(), "_"]))}`],
          [2, () =>
            `${computed()} ${relation()} ${computed()}`],
          [3, () => `${sign()}${aggregate()} ${relation()} ${known()}`],
          [1, () => `${sign()}${known()} ${relation()} ${aggregate()} ${relation()} ${known()}`],
          [2, () => `${aggregate(anything)} ${random.pick([">", ">=", ">", "<"])} ${known()}`],
          [1, () => `${text(anything(), () => random.pick(["A", known()]))} : ${text(settled(), () => "A")}, v(A)`],
          [2, () => {
            const [value, set] = [random.pick(["S", "T"]), aggregate()];
            if (bound.has(value)) return `${set} = ${known()}`;
            bound.add(value);
            return `${value} = ${set}; v(${value})`;
          }],
          [1, () => `I = 0..${known()}; ${text(anything(), () => "I")}`],
        );
      const body = [...random.list(0, 3, () => text(anything(), fresh)), ...random.list(0, 2, item)].join("; ");
      const head = random.weighted(
        [30, () => text(random.pick(own), computed)],
        [0.7, () => `{ ${text(random.pick(own), known)} }`],
        [0.4, () => ""],
        [0.5, () => text(random.pick(["e", "n"]), known)],
        [1.5, () => `#show ${random.pick([text(anything(), known), `s(${known()})`, known()])} :`],
      );
      return head.startsWith("#") ? `${head} ${body || "on"}.` : `${head} :- ${body || "on"}.`;
    };
    lines.push(...random.list(2, 4, rule));
  }
  const all = [...new Set(names)];
  const shown = random.chance(0.5) ? all.filter(() => random.chance(0.6)) : [];
  lines.push(...shown.map((name) => `#show ${name}/${arities[name]}.`));
  return {
    rules: lines.join("\n"),
    predicates: (shown.length > 0 ? shown : all).map((name) => `${name}/${arities[name]}`),
    fact() {
      const name = random.pick(random.chance(0.9) ? ["e", "e", "e", "w", "w", "n", "on"] : names);
      return atom(name, ...Array.from({ length: arities[name] }, () => random.int(0, 3)));
    },
  };
}

/** The recurrences that test the grounder's computed values. Many just miss some condition of the easy cases. */
function recurrence(random) {
  const recurrence = randomRecurrence(random);
  const plain = {
    test: "",
    unless: undefined,
    unlessInside: undefined,
    guard: random.pick(["", "D != #sup", "D <= 4"]),
  };
  if (random.chance(0.5)) recurrence.rules = recurrence.rules.map((rule) => ({ ...rule, ...plain }));
  const [isAcyclic, lowest] = [random.chance(0.4), random.pick([0, 0, -2])];
  const sign = recurrence.rules[0].name === "max" ? -1 : 1;
  return {
    rules: recurrenceText({ ...recurrence, edges: [] }, random.pick(SPELLINGS)),
    predicates: ["d/2"],
    most: 6,
    fact() {
      const to = random.int(1, 3);
      return atom("e", random.int(isAcyclic ? to + 1 : 1, 4), to, sign * random.int(lowest, 3) + 0);
    },
  };
}

/** Recursions as people write them, each with the least weight that suits it, and whether it needs an acyclic graph. */
const GRAPH_RULES = [
  ["r(X,Y) :- e(X,Y,_). r(X,Z) :- r(X,Y), r(Y,Z).", 0],
  ["r(0,0). r(Y,0) :- r(X,0), e(X,Y,W), W > 0. e(Y,X,W) :- e(X,Y,W), W > 3.", 0],
  ["r(0,0). r(Y,D) :- v(Y), Y > 0, D = #min{ C+W : r(X,C), e(X,Y,W) }.", 0],
  ["r(0,0). r(Y,D) :- e(_,Y,_), Y > 0, D = #min{ C+W,X : r(X,C), e(X,Y,W) }, D < #sup.", -1],
  ["r(0,0). r(Y,D) :- r(X,_), e(X,Y,_), Y > 0, D = #min{ C+W : r(Z,C), e(Z,Y,W) }, D <= 9.", 0],
  ["p(0,0,0). p(Y,X,C+W) :- r(X,C), e(X,Y,W). r(Y,D) :- p(Y,_,D), D = #min{ C : p(Y,_,C) }.", 0],
  ["r(0,9). r(Y,D) :- v(Y), Y > 0, D = #max{ M : t(Y,M) }. t(Y,M) :- r(X,C), e(X,Y,W), M = #min{ C; W }.", 0],
  ["r(0,100). r(Y,P) :- v(Y), Y > 0, P = #max{ 0; Q*W/5 : r(X,Q), e(X,Y,W) }.", -1],
  ["r(0,1). t(Y,C*W) :- r(X,C), e(X,Y,W), C*W < 40. r(Y,P) :- v(Y), Y > 0, P = #min{ Q : t(Y,Q) }.", -1],
  ["r(Y,L) :- v(Y), L = #min{ f(Y); K : r(X,K), e(X,Y,_); K : r(X,K), e(Y,X,_) }.", 0],
  ["r(Y,E) :- v(Y), E = #max{ 0; F+W : e(X,Y,W), r(X,F) }.", 0, true],
  ["r(Y,E) :- v(Y), E = #min{ 50; F-W : e(Y,X,W), r(X,F) }.", -2, true],
  ["r(Y,S) :- v(Y), S = #sum{ 1,own; W*C,X,W : e(X,Y,W), r(X,C) }.", -1, true],
  ["r(Y,N) :- v(Y), N = #count{ X,K : e(X,Y,_), r(X,K) }.", 0, true],
  ["r(A,B) :- v(A), v(B), A != B, #sum{ S,A : e(A,B,S); S,C : r(A,C), e(C,B,S) } > 4.", 0],
  ["r(0,0). r(Y,0) :- v(Y), #sum{ W,X : e(X,Y,W), r(X,0) } >= 3.", -1],
  ["r(0..1,0). r(Y,0) :- r(Z,0), e(Z,Y,_), #count{ X : e(X,Y,_), r(X,0) } >= 2.", 0],
  ["r(Y,0) :- v(Y), r(X,0) : e(X,Y,W), W > 2.", 0],
  ["r(0,0). r(Y,0) :- r(Z,0), e(Z,Y,_), r(X,0) : e(X,Y,W), W > 3.", 0],
  ["r(0,0). r(Y,0) :- v(Y), #min{ W : e(X,Y,W), r(X,0) } < 3.", 0],
  ["r(0,0). r(Y,0) :- r(X,0), e(X,Y,_), not #count{ Z : e(Y,Z,_) } > 2.", 0],
];
const READERS = [
  "",
  "lost(Y) :- v(Y), not r(Y,_). far(N) :- N = #count{ Y : r(Y,D), D > 2 }.",
  "{ pick(Y) : r(Y,_) } = 1. #minimize{ Y : pick(Y) }.",
  ":- r(1,_), r(2,_), e(1,2,_).",
];

function graph(random) {
  const [rules, lowest, isAcyclic] = random.pick(GRAPH_RULES);
  const last = random.int(3, 9);
  return {
    rules: `#defined e/3. v(0..${last}). ${rules}\n${random.pick(READERS)}`,
    predicates: ["r/2"],
    most: 3 * last,
    fact() {
      const ends = [random.int(0, last), random.int(0, last)];
      const isInOrder = isAcyclic && random.chance(0.98);
      if (isInOrder) ends.sort((a, b) => a - b)[1]++;
      return atom("e", ...ends, random.int(random.chance(0.3) ? lowest : 0, 5));
    },
  };
}

export const SCENARIOS = { layered, recurrence, graph };
