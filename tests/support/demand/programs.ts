/**
 * Generates programs with hidden predicates that follow from the facts, and rules that look up a few of their atoms.
 * The rules start from the usual ways to write a recursion, and are then changed at random, so that many fall just
 * outside of what may be factored.
 */
import { Random } from "../random.ts";

const NODES = 6;

/**
 * Rules for the predicate `p`. `e` and `f` stand for any earlier predicates with two arguments, and `u` for one with
 * one. `q` is a second predicate of the same recursion. `w` has weights last, and `l` has labels first.
 */
const DEFINITIONS = {
  1: [
    ["p(Y) :- u(X), e(X,Y)"],
    ["p(X) :- u(X)", "p(Y) :- p(X), e(X,Y)"],
    ["p(X) :- u(X)", "p(X) :- e(X,Y), p(Y), not f(X,Y)"],
    ["p(X) :- n(X), not e(X,_)"],
    ["p(X) :- n(X), f(X,Y) : e(X,Y)"],
    ["p(Y) :- e(1,Y)"],
  ],
  2: [
    ["p(X,Y) :- e(X,Y)", "p(X,Z) :- e(X,Y), p(Y,Z)"],
    ["p(X,Y) :- e(X,Y)", "p(X,Z) :- p(X,Y), e(Y,Z)"],
    ["p(X,Y) :- e(X,Y)", "p(X,Z) :- p(X,Y), p(Y,Z)"],
    ["p(X,Y) :- e(X,Y)", "p(X,Z) :- p(X,Y), p(Y,Z), X != Z"],
    ["p(X,Y) :- e(X,Y)", "p(X,Z) :- e(X,Y), p(Y,Z), X != Z"],
    ["p(X,Y) :- f(X,Y)", "p(X,Z) :- p(X,Y), e(Y,Z), X != Z"],
    ["p(X,X) :- u(X)", "p(X,Z) :- f(X,Y), p(Y,Z)", "p(X,Z) :- p(X,Y), e(Y,Z)"],
    ["p(X,Y) :- e(X,Y)", "p(X,Z) :- p(X,Y), f(Y,V), p(V,Z)"],
    ["p(X,Y) :- e(X,Y)", "p(X,Y) :- p(Y,X)", "p(X,Z) :- p(X,Y), p(Y,Z)"],
    ["p(X,Y) :- e(X,Y)", "p(X,Y) :- p(Y,X)", "p(X,Z) :- p(Y,Z), p(X,Y), Z != X"],
    ["p(X,Y) :- e(X,Y)", "p(X,Z) :- p(X,Y), p(Y,Z), n(X), u(Y), n(Z)"],
    ["p(X,Y) :- e(X,Y), u(X)", "p(X,Z) :- p(X,Y), u(X), f(Y,Z), u(Y)"],
    ["p(X,X) :- n(X)", "p(X,Y) :- e(X,V), p(V,Z), e(Y,Z)"],
    ["p(X,Y) :- e(X,Y)", "q(X,Z) :- f(X,Y), p(Y,Z)", "p(X,Z) :- e(X,Y), q(Y,Z)"],
    ["p(X,Y) :- e(X,Y)", "q(X,Y) :- f(X,Y)", "q(X,Z) :- f(X,Y), p(Y,Z)", "p(X,Z) :- q(X,Z)"],
    ["p(X,Y) :- e(X,Y)", "q(X) :- p(X,Y), u(Y)", "p(X,Z) :- f(X,Z), q(Z)"],
    ["p(X,Y) :- e(X,Y)", "q(X,Z) :- p(X,Y), f(Y,Z)", "p(X,Z) :- q(X,Y), e(Y,Z)"],
    ["p(X,Y) :- e(X,Y), not f(X,Y)", "p(X,Z) :- p(X,Y), e(Y,Z), not f(X,Z)"],
    ["p(X,Z) :- e(X,Y), f(Y,Z)"],
    ["p(X,Y) :- u(X), n(Y), not e(X,Y)"],
    ["p(X,N) :- n(X), N = #count{ Y : e(X,Y); Y : f(Y,X) }"],
    ["p(X,N) :- n(X), N = #sum{ Y,Z : e(X,Y), f(Y,Z) }"],
    ["p(X,N) :- e(X,_), N = #min{ Y : e(X,Y) }"],
    ["p(X+1,Y) :- e(X,Y)", "p(X,Y) :- n(X), p(X+1,Y)"],
    ["p(X,Y) :- e(X,Y)", "p(X-1,Y) :- p(X,Y), X > 0"],
    ["p(g(X),Y) :- e(X,Y)", "p(X,Y) :- p(g(X),Y)"],
    ["p(X,Y/Z) :- e(X,Y), f(Y,Z)"],
    ["p(X,Y) :- u(X), Y = 0..X"],
  ],
  3: [
    ["p(V,X,Y) :- l(V,X,Y)", "p(V,X,Z) :- l(V,X,Y), p(V,Y,Z)"],
    ["p(V,X,Y) :- l(V,X,Y)", "p(V,X,Z) :- p(V,X,Y), p(V,Y,Z)"],
    ["p(V,X,Y) :- l(V,X,Y)", "p(V,X,Z) :- p(V,X,Y), e(Y,Z), not f(V,Z)"],
    ["p(X,Y,1) :- e(X,Y)", "p(X,Z,N+1) :- e(X,Y), p(Y,Z,N), N < 4"],
    ["p(X,Y,1) :- f(X,Y)", "p(X,Z,N) :- e(X,Y), p(Y,Z,N-1), N = 2..4"],
    ["p(X,Y,0) :- e(X,Y)", "p(X,Z,M) :- p(X,Y,N), e(Y,Z), f(N,M)"],
    ["p(X,Y,N) :- w(X,Y,N)", "p(X,Z,N+2) :- e(X,Y), p(Y,Z,N), most(M), N <= M"],
    ["p(X,X,0) :- u(X)", "p(X,Z,N+1) :- p(X,Y,N), e(Y,Z), most(M), N <= M"],
    ["p(X,Y,N) :- w(X,Y,N)", "p(X,Z,N+W) :- w(X,Y,W), p(Y,Z,N), N+W <= 5"],
    ["p(X,Y,N) :- w(X,Y,N)", "p(X,Z,T) :- p(X,Y,N), w(Y,Z,W), T = W+N, 6 > T"],
    ["p(X,Y,N) :- w(X,Y,N)", "p(X,Z,N+W) :- w(X,Y,W), p(Y,Z,N), N < 4"],
    ["p(X,Y,N) :- w(X,Y,N)", "p(X,Z,N+W) :- p(X,Y,W), p(Y,Z,N), N+W < 6"],
    ["p(X,Y,1) :- e(X,Y)", "p(X,Z,N+1) :- e(X,Y), X < Y, p(Y,Z,N)"],
    ["p(X,Y,1) :- e(X,Y)", "p(X,Z,N+1) :- e(X,Y), p(Y,Z,N), N < 3, X != Z"],
  ],
};

const NAME = /\b[efupq](?=\()/g;

class Generator {
  /** The predicates so far, by their number of arguments. */
  known = { 1: ["n", "few"], 2: ["a", "b"], 3: ["l", "w"] };
  hidden = [];

  constructor(random) {
    this.random = random;
  }

  value() {
    return this.random.int(0, NODES - 1);
  }

  facts() {
    const { random } = this;
    const node = () => random.chance(0.004) ? "s" : this.value();
    const weight = () => random.chance(0.02) ? -1 : random.int(0, 3);
    return [
      `n(0..${NODES - 1})`,
      ...random.list(1, 2, () => `few(${node()})`),
      ...random.list(1, 2, () => `most(${random.int(1, 3)})`),
      ...random.list(1, 2, () => `ask(${node()},${node()})`),
      ...random.list(4, 8, () => `a(${node()},${node()})`),
      ...random.list(2, 6, () => `b(${node()},${node()})`),
      ...random.list(4, 9, () => `l(${random.int(0, 1)},${node()},${node()})`),
      ...random.list(4, 7, () => `w(${node()},${node()},${weight()})`),
    ];
  }

  /** An atom of a known predicate, with arguments from `terms`. */
  atom(terms, arity = this.random.int(1, 3)) {
    return `${this.random.pick(this.known[arity])}(${this.random.list(arity, arity, () => this.random.pick(terms))})`;
  }

  changed(rule) {
    const { random } = this;
    const variables = [...new Set(rule.replace(/\{.*\}|\S+ : .*/, "").match(/\b[A-Z]\b/g))];
    const variable = () => random.pick(variables);
    const withGoal = (goal) => rule.replace(":- ", `:- ${goal}, `);
    const places = [...rule.matchAll(/\b[A-Z]\b/g)];
    const replaced = (term, { index } = random.pick(places)) => rule.slice(0, index) + term + rule.slice(index + 1);
    return random.weighted(
      [3, () => withGoal(this.atom(variables, random.int(1, 2)))],
      [3, () => withGoal(`not ${this.atom([...variables, "_"])}`)],
      [2, () => withGoal(`${variable()} ${random.pick(["!=", "<", "<=", "="])} ${variable()}`)],
      [2, () => withGoal(`${variable()} ${random.pick(["!=", "<", ">"])} ${this.value()}`)],
      [1, () => withGoal(`#count{ K : ${this.atom(["K", variable()], 2)}, n(K) } < 2`)],
      [2, () => replaced(variable())],
      [1, () => replaced(this.value())],
    );
  }

  definition(index) {
    const { random, known } = this;
    const arity = random.weighted([1, () => 1], [5, () => 2], [3, () => 3]);
    const name = random.chance(0.05) && this.hidden.length > 0 ? `-p${index - 1}` : `p${index}`;
    const names = { e: random.pick(known[2]), f: random.pick(known[2]), u: random.pick(known[1]), p: name };
    const rules = random.pick(DEFINITIONS[arity]).map((rule) => rule.replace(NAME, (it) => names[it] ?? `q${index}`))
      .map((rule) => random.chance(0.25) ? this.changed(rule) : rule);
    if (random.chance(0.15)) rules.push(`${name}(${random.list(arity, arity, () => this.value())})`);
    known[arity].push(name);
    this.hidden.push({ name, arity });
    return rules;
  }

  /** A look-up that has a key at one or two positions, and the variables `Y` and `Z` at the others. */
  lookUp(keys) {
    const { random } = this;
    const { name, arity } = random.chance(0.6) ? this.hidden.at(-1) : random.pick(this.hidden);
    const args = ["Y", "Z"].slice(0, arity - 1);
    args.splice(random.int(0, arity - 1), 0, random.pick(keys));
    if (arity > 1 && random.chance(0.25)) args[args.indexOf(arity > 2 ? "Z" : "Y")] = random.pick(keys);
    return { atom: `${name}(${args})`, free: args.filter((it) => it === "Y" || it === "Z") };
  }

  reader(index) {
    const { random } = this;
    const [source, keys] = random.pick([
      ["few(A)", ["A"]],
      ["ask(A,B)", ["A", "B"]],
      ["few(A)", [this.value(), this.value()]],
      ["pick(A)", ["A"]],
      ["few(A), a(A,B)", ["B"]],
      [`n(A), ${random.pick(["not", "not not"])} ${random.pick(["pick(A)", "a(A,_)", this.atom(["A", 1])])}`, ["A"]],
      ["few(A), B = A+1", ["A", "B"]],
    ]);
    const [{ atom, free }, other] = [this.lookUp(keys), this.lookUp([...keys, "Y"])];
    const tuple = ["A", ...free].join();
    const anyValues = (variables) => variables.map((it) => `, n(${it})`).join("");
    return random.pick([
      `out(${index},(${tuple})) :- ${source}, ${atom}`,
      `#show shown(${index},${tuple}) : ${source}, ${atom}`,
      `out(${index},(${tuple})) :- ${source}${anyValues(free)}, not ${atom}`,
      `out(${index},A) :- ${source}, not ${atom.replace(/[YZ]/g, "_")}`,
      `out(${index},(A,N)) :- ${source}, N = #count{ ${tuple} : ${atom} }`,
      `out(${index},(A,N)) :- ${source}, N = #${random.pick(["sum", "max"])}{ ${free.at(-1) ?? 1} : ${atom} }`,
      `out(${index},(${[tuple, ...other.free]})) :- ${source}, ${atom}, ${other.atom}`,
      `out(${index},(${tuple})) :- ${source}, ${atom}${anyValues(other.free)}, not ${other.atom}`,
      `out(${index},A) :- ${source}, ${atom} : few(Y), n(Z)`,
      `out(${index},A) :- ${source}, pick(Y) : n(Y), ${atom}`,
      `out(${index},A) :- ${source}, ${atom}, 6 / ${free[0] ?? "A"} > 1`,
      `out(${index},6/${free[0] ?? "A"}) :- ${source}, ${atom}`,
      `{ out(${index},Y) : ${atom}, few(Y) } 1 :- ${source}, #count{ Y : ${other.atom} } != 1`,
      `:- ${source}, ${atom}, pick(${free[0] ?? "A"})`,
      `:~ ${source}, ${atom}, not pick(A). [1,${tuple}] #show costs`,
      `#external out(${index},A) : ${source}, ${atom}. [true] #show externals`,
      `out(${index},A); out(${index},Y) : few(Y), ${atom} :- ${source}`,
      `out(${index},Y) :- ${source}, few(Y). out(${index},Z) :- out(${index},Y), ${this.atom(["Y", "Z"], 2)}, n(Z)`,
      `total(S) :- S = #sum{ ${free[0] ?? 1},A : ${source}, ${atom}, pick(A) }. #show sum(S) : total(S), S > 1`,
    ]);
  }
}

/** A program, and an atom that may be assumed. A few of the programs are unsafe or never end. */
export function randomDemandProgram(seed) {
  const random = new Random(seed);
  const generator = new Generator(random);
  const statements = [
    ...generator.facts(),
    ...random.list(1, 4, (_, index) => generator.definition(index)).flat(),
    random.pick(["{ pick(X) : few(X) }", "1 { pick(0..2) } 1", "{ pick(Y) } :- few(X), b(X,Y)"]),
    ...random.list(1, 3, (_, index) => generator.reader(index)),
    "#show out/2",
    "#show pick/1",
  ];
  const { name, arity } = random.pick(generator.hidden);
  if (random.chance(0.05)) statements.push(`#${random.pick(["show", "project"])} ${name}/${arity}`);
  const query = random.chance(0.08) ? `${generator.lookUp([generator.value()]).atom}?` : "";
  const text = statements.map((statement) => `${statement}.\n`).join("") + query;
  return { text, atom: `${name}(${random.list(arity, arity, () => generator.value())})` };
}
