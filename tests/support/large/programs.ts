/** Small programs whose rules have the forms of large ones: long joins, pairs of like atoms, and comparisons. */
import { Random } from "../random.ts";

const VARIABLES = ["A", "B", "C", "D", "E"];
const TWINS = { A: "U", B: "V", C: "W" };
const RELATIONS = ["<", "<=", ">", ">=", "!=", "!=", "=", "<"];
/** Each domain has three or four terms. Arithmetic is undefined on some of them. */
const DOMAINS = [
  ["1", "2", "3"],
  ["0", "1", "2", "3"],
  ["1", "2", "3", "4"],
  ["-2", "0", "1", "5"],
  ["1000000", "3000000000", "3000000001"],
  ["a", "b", "c"],
  ["#inf", "2", '"s"', "f(1)"],
];

class Generator {
  constructor(seed) {
    const random = this.random = new Random(seed);
    this.domain = random.chance(0.6) ? random.pick(DOMAINS.slice(0, 3)) : random.pick(DOMAINS);
    this.hasArithmetic = !isNaN(this.domain[0]) || random.chance(0.1);
    // An interval between two huge numbers is too large for the plain way.
    this.hasIntervals = this.hasArithmetic && !(this.domain[0] > 100);
  }

  value() {
    return this.random.pick(this.domain);
  }

  /** The facts and the choices. p/2 and q/1 are open, e/2 and w/3 are facts, and n/1 has just one. */
  base() {
    const { random, domain } = this;
    const pairs = domain.flatMap((first) => domain.map((second) => `${first},${second}`));
    const open = pairs.filter(() => random.chance(6 / pairs.length)).slice(0, 6);
    return [
      `d(${
        domain.join(";")
      }). n(${this.value()}). #defined p/2. #defined q/1. #defined e/2. #defined r/1. #defined s/2.`,
      ...open.map((pair) => random.chance(0.08) ? `p(${pair}).` : `{ p(${pair}) }.`),
      ...domain.slice(-2).filter(() => random.chance(0.7)).map((it) =>
        random.chance(0.1) ? `q(${it}).` : `{ q(${it}) }.`
      ),
      ...pairs.filter(() => random.chance(0.55)).map((pair) => `e(${pair}).`),
      ...pairs.map((pair) => `w(${pair},${this.value()}).`),
      "g(f(X),Y) :- p(X,Y).",
    ].join(" ");
  }

  atom(names, isRecursive) {
    const { random } = this;
    const argument = () =>
      random.weighted(
        [20, () => random.pick(names)],
        [1, () => this.value()],
        [this.hasArithmetic ? 1 : 0, () => `${random.pick(names)}+1`],
      );
    return random.weighted(
      [8, () => `p(${argument()},${argument()})`],
      [2, () => `q(${argument()})`],
      [2, () => `e(${argument()},${argument()})`],
      [1, () => `w(${argument()},${argument()},${argument()})`],
      [1, () => `g(f(${argument()}),${argument()})`],
      [0.5, () => `p(${argument()},_)`],
      [0.5, () => `n(${argument()})`],
      [isRecursive ? 3 : 0, () => `r(${argument()})`],
      [isRecursive ? 2 : 0, () => `s(${argument()},${argument()})`],
    );
  }

  term(names, depth = 2) {
    const { random } = this;
    if (!this.hasArithmetic || depth === 0 || random.chance(0.45)) {
      return random.chance(0.9) ? random.pick(names) : this.value();
    }
    const part = () => this.term(names, depth - 1);
    return random.weighted(
      [5, () => `(${part()} ${random.pick(["+", "-"])} ${part()})`],
      [3, () => `(${part()} ${random.pick(["+", "-", "*"])} ${random.int(1, 2)})`],
      [2, () => `|${random.pick(names)} - ${part()}|`],
      [1, () => `(${part()} ${random.pick(["/", "\\", "**"])} 2)`],
      [0.7, () => `(${part()} ${random.pick(["*", "/", "\\", "&", "?", "^"])} ${part()})`],
      [0.5, () => `(${random.pick(["-", "~"])}${part()})`],
    );
  }

  condition(names, isRecursive) {
    const { random } = this;
    // Names take turns, since a variable that is compared with itself tests little.
    let turn = random.int(0, names.length);
    const name = () => names[turn++ % names.length];
    return random.weighted(
      [10, () => `${this.term(names)} ${random.pick(RELATIONS)} ${this.term(names)}`],
      [5, () => `${name()} ${random.pick(RELATIONS)} ${name()}`],
      [1, () => `(${name()},${name()}) ${random.pick(RELATIONS)} (${name()},${this.term(names, 1)})`],
      [0.3, () => `(${name()},${name()}) ${random.pick(RELATIONS)} ${random.pick([name(), "(1,2)"])}`],
      [3, () => `${random.pick(["not", "not", "not not"])} ${this.atom(names, isRecursive)}`],
      [this.hasIntervals ? 1 : 0, () => `${name()} = ${this.term(names, 1)}..${this.term(names, 1)}`],
      [this.hasArithmetic ? 3 : 0, () => this.nearness(name)],
      [0.5, () => `#count{ X : p(${name()},X) } ${random.pick(RELATIONS)} 1`],
    );
  }

  nearness(name) {
    const { random } = this;
    const [first, second, bound] = [name(), name(), random.pick([1, 2, 3, name()])];
    return random.pick([
      `|${first} - ${second}| ${random.pick(["<", "<=", "="])} ${bound}`,
      `|${first} - ${second}| + 2 * |${name()} - ${name()}| ${random.pick(["<", "<=", ">"])} ${bound}`,
      `${first} <= ${second}, ${second} < ${first} + ${bound}`,
    ]);
  }

  /** A body, and the variables that it binds. */
  join(isRecursive, given = []) {
    const { random } = this;
    const pool = [...given, ...VARIABLES.slice(0, random.int(2, 5))];
    const goals = random.list(2, 4, () => this.atom(pool, isRecursive));
    const names = pool.filter((name) => goals.some((goal) => goal.includes(name)));
    if (names.length === 0) return this.join(isRecursive, given);
    if (this.hasArithmetic && random.chance(0.15)) {
      goals.push(random.pick([`Z = ${this.term(names)}`, `Z = 0..${this.term(names, 0)}\\3`, "Z = 1..2"]));
      names.push("Z");
      if (random.chance(0.5)) goals.push(`p(${random.pick(names)}+Z,${random.pick(names)})`);
    }
    goals.push(...random.list(0, 3, () => this.condition(names, isRecursive)));
    return [goals.join(", "), names];
  }

  /** Two copies of some goals, with comparisons between them. A few of those break the symmetry. */
  pairs() {
    const { random } = this;
    const half = [random.pick(["p(A,B)", "p(A,B)", "p(A,B), e(B,C)", "q(A), q(B)", "p(A,B), w(A,B,C)", "g(f(A),B)"])];
    const names = Object.keys(TWINS).filter((name) => half[0].includes(name));
    if (random.chance(0.3)) half.push(this.condition(names, false));
    const shared = names.slice(1).filter(() => random.chance(0.3));
    const own = names.filter((name) => !shared.includes(name));
    const twin = (text) => text.replace(/[A-C]/g, (name) => shared.includes(name) ? name : TWINS[name]);
    const link = (relation) => {
      const term = random.weighted([3, () => random.pick(own)], [2, () => this.term(names)], [1, () => `(${names})`]);
      return `${term} ${relation} ${twin(random.chance(0.9) ? term : random.pick(names))}`;
    };
    const diagonal = () => twin("|a - A| = |b - B|").replace("a", "A").replace("b", "B");
    const goals = [
      ...half,
      ...half.map(twin),
      ...random.list(0, 1, () => this.hasArithmetic && names.length > 1 && random.chance(0.3) ? diagonal() : link("=")),
      ...random.list(1, random.int(1, 2), () => link(random.pick(["!=", "<", ">", "!=", "<="]))),
      ...shared.length > 0 && random.chance(0.4) ? [`${random.pick(["", "not "])}q(${shared[0]})`] : [],
    ];
    return goals.join(", ");
  }

  edges() {
    return this.random.pick([
      "s(X,Y) :- p(X,Y).",
      "s(X,Y) ; s(Y,X) :- p(X,Y).",
      "{ s(X,Y) } :- p(Y,X), e(X,Y). s(1,2).",
    ]);
  }

  rule() {
    const { random } = this;
    const headed = (isRecursive, head) => {
      const [body, names] = this.join(isRecursive);
      return head(() => random.pick(names), body);
    };
    const counted = () => {
      const [body, names] = this.join(false, ["K"]);
      const [name, tuple] = [random.pick(["count", "count", "max"]), random.list(1, 2, () => random.pick(names))];
      return `t(K,N) :- d(K), N = #${name}{ ${tuple} : ${body} }.`;
    };
    return random.weighted(
      [6, () => `:- ${this.join(false)[0]}.`],
      [6, () => `:- ${this.pairs()}.`],
      [1, () => `:- ${this.join(true)[0]}.`],
      [1, () => `${random.pick(["clash", "{ clash }", "clash(1..2)"])} :- ${this.pairs()}.`],
      [
        1,
        () =>
          headed(true, (name, body) => `bad(${name()},${name()}) :- ${body}. :- bad(_,${random.pick(["_", "_", 1])}).`),
      ],
      [1, () => `s(X,Z) :- ${random.pick(["s(X,Y), s(Y,Z)", "s(Y,Z), s(X,Y)", "s(X,Y), s(Z,Y)"])}. ${this.edges()}`],
      [2, () => headed(random.chance(0.6), (name, body) => `r(${name()}) :- ${body}. r(X) :- q(X).`)],
      [1.5, () => headed(true, (name, body) => `s(${name()},${name()}) :- ${body}. s(X,Y) :- p(X,Y), X <= Y.`)],
      [0.4, () => headed(true, (name, body) => `{ r(${name()}) } :- ${body}.`)],
      [0.3, () => headed(true, (name, body) => `r(${name()}) ; other :- ${body}.`)],
      [0.5, () => headed(false, (name, body) => `#show seen(${name()}) : ${body}.`)],
      [0.7, () => headed(false, (name, body) => `:~ ${body}. [${random.pick([1, -1, 2])},${name()}]`)],
      [1, counted],
    );
  }
}

/** The facts and choices, and some rules over them. */
export function randomLargeProgram(seed) {
  const generator = new Generator(seed);
  return { base: generator.base(), rules: generator.random.list(1, 2, () => generator.rule()) };
}
