/**
 * Random programs in which sums, maxima and times depend on choices, in the many spellings that users have for them.
 * Weights are small, so that zeros, ties and empty sets are common. A program is a list of layers, each of which reads
 * only itself and those before it.
 */
import { Random } from "../random.ts";

const RELATIONS = ["<", "<=", "=", "!=", ">=", ">"];

class Generator {
  layers = [];
  /** The predicates with a number as their last argument, and whether they have a node as their key. */
  numbers = [];
  flags = [];
  #names = 0;

  constructor(random) {
    this.random = random;
    this.size = random.int(2, 3);
    const nodes = Array.from({ length: this.size }, (_, i) => i + 1);
    const weights = nodes.map((node) => `w(${node},${this.weight()}). v(${node},${this.weight()}).`);
    const allowed = random.list(2, 5, () => `ok(${random.int(-2, 5)}).`);
    this.layers.push([`node(1..${this.size}).`, ...weights, ...allowed].join(" "));
    this.layers.push(random.pick(["{ a(I) } :- node(I).", "{ a(I) : node(I) } 1.", "{ a(1); a(2) }."]));
  }

  weight() {
    return this.random.pick([-3, -1, 0, 0, 1, 1, 2, 2, 3, 4]);
  }

  name(prefix) {
    return prefix + ++this.#names;
  }

  declare(isKeyed) {
    const number = { name: this.name("n"), isKeyed };
    return { ...number, add: (...rules) => (this.layers.push(rules.join(" ")), this.numbers.push(number)) };
  }

  atom({ name, isKeyed }, key, value) {
    return `${name}(${isKeyed ? `${key},` : ""}${value})`;
  }

  /** A goal that reads some number into a variable. It binds the key too. */
  read(variable, key = "I") {
    const number = this.random.pick(this.numbers);
    return number.isKeyed || key === "_"
      ? this.atom(number, key, variable)
      : `node(${key}), ${this.atom(number, key, variable)}`;
  }

  expression(...variables) {
    const { random } = this;
    const [first, second] = [random.pick(variables), random.pick(variables)];
    return random.weighted(
      [5, () => first],
      [3, () => `${first}+${this.weight()}`],
      [3, () => `${variables[0]}${random.pick(["+", "-"])}${variables.at(-1)}`],
      [2, () => `${this.weight()}*${first}`],
      [1, () => `${first}*${second}`],
      [1, () => `|${first}-${random.int(0, 2)}|`],
      [1, () => `(${first}-1)${random.pick(["/", "\\"])}${random.pick([2, -2, 3, second])}`],
      [0.3, () => random.pick([`-${first}`, `${first}**2`, `~${first}`, `(${first}&2)`])],
    );
  }

  test(...variables) {
    const right = this.random.chance(0.5) ? this.random.int(-1, 4) : this.expression(...variables);
    return `${this.expression(...variables)} ${this.random.pick(RELATIONS)} ${right}`;
  }

  assignment(variable, aggregate) {
    return this.random.chance(0.7) ? `${variable} = ${aggregate}` : `${aggregate} = ${variable}`;
  }

  /** An aggregate over chosen atoms or over numbers. It may depend on the node `K`. */
  aggregate(isKeyed) {
    const { random } = this;
    const element = () => {
      const related = isKeyed ? random.pick(["", ", I != K", ", I <= K"]) : "";
      if (this.numbers.length === 0 || random.chance(0.4)) {
        const condition = random.pick(["a(I)", "a(I)", "not a(I)"]);
        return `W${random.pick([",I", ",I", ""])} : ${condition}, ${random.pick(["w", "v"])}(I,W)${related}`;
      }
      const condition = random.pick(["", "", ", a(I)", `, ${this.test("X")}`]);
      const tuple = random.pick([`${this.expression("X")},I`, this.expression("X"), "I,X", "1,I"]);
      return `${tuple} : ${this.read("X")}${condition}${related}`;
    };
    const elements = [...random.list(1, 2, element), ...random.chance(0.2) ? [this.weight()] : []];
    return `#${random.pick(["sum", "sum", "sum", "count", "min", "max", "max", "avg", "sum+"])}{ ${
      elements.join("; ")
    } }`;
  }

  addAssignment() {
    const { random } = this;
    const number = this.declare(random.chance(0.5));
    const context = number.isKeyed ? random.pick(["node(K), ", "node(K), ", "a(K), "]) : "";
    const body = `${context}${this.assignment("S", this.aggregate(number.isKeyed))}`;
    const test = random.pick(["", "", "", ", S < #sup", ", S > #inf", ", ok(S)", `, ${this.test("S")}`]);
    number.add(`${this.atom(number, "K", random.chance(0.8) ? "S" : this.expression("S"))} :- ${body}${test}.`);
  }

  addChoice() {
    const { random } = this;
    const number = this.declare(random.chance(0.6));
    const low = random.int(-1, 1);
    const range = `${low}..${low + random.int(1, 2)}`;
    const [value, condition] = random.pick([
      ["T", `T = ${range}`],
      ["T", `T = ${range}`],
      ["T", "ok(T), T < 4"],
      ["2*T-1", `T = ${range}`],
      ["T", `T = ${range}, T != ${low + 1}`],
      // Another goal may give the value too.
      random.pick([
        ["T", `T = ${range}, ${random.pick(["a(T)", "not a(T)", "a(T+1)", "w(_,T)", "w(_,M), T = M"])}`],
        ["T+1", `T = ${range}, a(T)`],
        ["T", `ok(U), U < 4, T = U+1, ${random.pick(["a(T)", "a(U)", "T = U*U+1"])}`],
      ]),
      ...this.numbers.length > 0
        ? [["T", `T = ${range}, ${this.read("X", "_")}, T ${random.pick([">=", ">=", "="])} X`]]
        : [],
      ...this.numbers.length > 0 && random.chance(0.5) ? [["T", `T = ${range}, ${this.read("T", "_")}`]] : [],
    ]);
    const context = number.isKeyed ? `K = 1..2${random.pick(["", "", ", a(K)"])}` : random.pick(["node(1)", "a(1)"]);
    const [choice, own] = [`{ ${this.atom(number, "K", value)} : ${condition} }`, (it) => this.atom(number, "K", it)];
    const keys = number.isKeyed ? random.pick(["node(K)", "node(K)", "K = 1..2", "K = 2..3"]) : "node(1)";
    const fact = random.chance(0.1) ? [`${this.atom(number, 1, low)}.`] : [];
    number.add(
      ...fact,
      random.weighted(
        [3, () => `1 ${choice} 1 :- ${context}.`],
        [1, () => `${choice} = 1 :- ${context}.`],
        [2, () => `${choice} ${random.pick(["1", "< 2", "2"])} :- ${context}.`],
        [1, () => `${choice} :- ${context}. :- ${own("S")}, ${own("T")}, S ${random.pick(["<", "!=", "+1 <"])} T.`],
        [
          1,
          () =>
            `${choice} :- ${context}. :- ${keys}, #count{ T : ${own("T")} } ${random.pick(["> 1", ">= 2", "> 2"])}.`,
        ],
        [1, () => `${choice} :- ${context}. :- ${keys}, N = #count{ T : ${own("T")}, T != 0 }, N > 1.`],
        [0.5, () => `${choice} :- ${context}. :- ${keys}, 2 { ${own("T")} }.`],
      ),
    );
  }

  addChoiceOfTwo() {
    const [pair, number] = [this.name("p"), this.declare(false)];
    const second = this.random.pick(["Y = 0..1", "Y = X..2", "node(Y), Y < 3"]);
    this.layers.push(`${this.random.int(0, 1)} { ${pair}(X,Y) : X = 0..1, ${second} } 1.`);
    number.add(`${number.name}(${this.expression("X", "Y")}) :- ${pair}(X,Y).`);
  }

  /** One or several rules, whose bodies may or may not exclude each other. */
  addArithmetic() {
    const { random } = this;
    const number = this.declare(random.chance(0.7));
    const reads = `${this.read("X")}, ${this.read("Y", random.pick(["I", "J"]))}`;
    const rule = (condition) => `${this.atom(number, "I", this.expression("X", "Y"))} :- ${reads}${condition}.`;
    const bound = random.int(0, 2);
    const conditions = random.pick([
      [""],
      [", a(I)", ", not a(I)"],
      [`, X < ${bound}`, `, X >= ${bound}`],
      [", X <= Y", ", Y < X"],
      [", X <= Y", ", Y <= X"],
      [", a(1)", ", a(2)"],
    ]);
    number.add(...conditions.map(rule));
  }

  addRunningTotal() {
    const { random } = this;
    const number = this.declare(true);
    const amount = this.numbers.length > 0 && random.chance(0.5) ? this.read("W", "T") : "w(T,W)";
    const step = (value, condition) => `${number.name}(T,${value}) :- node(T), ${number.name}(T-1,S), ${condition}.`;
    const rules = random.pick([
      [step("S+W", amount)],
      [step("S+W", `a(T), ${amount}`), step("S", "not a(T)")],
      [step("S+W", `a(T), ${amount}`), step("S-1", "node(T)")],
      [step("S+W", `${amount}, S+W < 3`), step("3", `${amount}, S+W >= 3`)],
      [step("2*S-W", `${amount}, ok(S)`)],
      [step("M", `${amount}, M = #max{ S+W; 0 }`)],
      [`${number.name}(T,S) :- node(T), S = #sum{ P,old : ${number.name}(T-1,P); W,new : a(T), ${amount} }.`],
    ]);
    number.add(`${number.name}(0,${this.weight()}).`, ...rules);
  }

  addRecursion() {
    const { random, size } = this;
    const [edge, number] = [this.name("e"), this.declare(true)];
    const arcs = random.list(2, 4, () => `${edge}(${random.int(1, size)},${random.int(1, size)},${this.weight()})`);
    const distinct = [...new Map(arcs.map((arc) => [arc.replace(/,[^,]*$/, ""), arc])).values()];
    const chosen = distinct.map((arc, i) => i === 0 && random.chance(0.3) ? `${arc}.` : `{ ${arc} }.`);
    const oneEach = random.weighted(
      [4, () => []],
      [2, () => [`:- node(Y), #count{ X : ${edge}(X,Y,_) } > 1.`]],
      [2, () => [`:- ${edge}(X,Y,_), ${edge}(X,Z,_), Y != Z.`]],
    );
    this.layers.push([...chosen, ...oneEach].join(" "));
    const { name } = number;
    const lengths = random.pick(["D+L", "D+L", "D+|L|+1", "D+|L|", "D", "L"]);
    const base = random.pick(["; W : w(Y,W)", "; 0 : Y = 1", "; W : a(Y), w(Y,W)", ""]);
    const read = `${edge}(X,Y,L), ${name}(X,D)`;
    const assigned = (aggregate, test = "") => `${name}(Y,V) :- node(Y), ${this.assignment("V", aggregate)}${test}.`;
    number.add(...random.weighted(
      [3, () => [assigned(`#max{ ${lengths} : ${read}${base} }`, random.pick(["", ", V > #inf"]))]],
      [3, () => [assigned(`#min{ ${lengths} : ${read}${base} }`, random.pick(["", ", V < #sup"]))]],
      [2, () => [
        `${name}o(1,0). ${name}o(Y,${lengths}) :- ${read}.`,
        assigned(`#${random.pick(["min", "max"])}{ D : ${name}o(Y,D) }`, random.pick([", |V| < 9", `, ${name}o(Y,V)`])),
      ]],
      [1, () => [`${name}(1,0).`, assigned(`#min{ ${lengths} : ${read} }`, ", Y > 1, V < #sup")]],
      [2, () => [assigned(`#sum{ ${random.pick(["D,X", "D", "|D|,X", "L,X"])} : ${read}; ${random.int(0, 2)},own }`)]],
      [1, () => [assigned(`#count{ ${random.pick(["X", "D"])} : ${read}, D ${random.pick(RELATIONS)} 1 }`)]],
      [2, () => [`${name}(1,0).`, `${name}(Y,D+L) :- ${read}, |D+L| < 7${random.pick(["", ", Y > 1"])}.`]],
      [1, () => [
        `${name}r(Y) :- ${name}(Y,V), V ${random.pick(RELATIONS)} 1.`,
        assigned(`#${random.pick(["sum", "max", "count"])}{ |L|,X : ${edge}(X,Y,L), ${name}r(X); 1 : a(Y) }`),
      ]],
      [0.5, () => [
        `${name}r(Y) :- node(Y), #sum{ D,X : ${read}; 1 : a(Y) } > 0.`,
        assigned(`#sum{ 2 : ${name}r(Y); 1 : a(1) }`),
      ]],
    ));
  }

  /** A body that reads numbers, and binds the node `I`. */
  body() {
    const { random } = this;
    const other = random.pick(this.numbers);
    return random.weighted(
      [3, () => `${this.read("X")}, ${this.test("X")}`],
      [3, () => `${this.read("X")}, ${this.read("Y", "J")}, ${this.test("X", "Y")}`],
      [1, () => `${this.read("X")}, ${this.read("X", "J")}, I != J`],
      [1, () => this.read(random.pick(["1", "0", "I", "I+1", "#sup", "#inf"]))],
      [
        1,
        () =>
          `node(I), ${random.pick(["not", "not", "not not"])} ${this.atom(other, "I", random.pick(["_", 0, 2, "I"]))}`,
      ],
      [1, () => `${this.read("X")}, not ${this.atom(other, random.pick(["I", "_"]), this.expression("X"))}`],
      [
        1.5,
        () =>
          `${this.read("X")}, ${random.pick(["ok(X)", "not ok(X)", "ok(X+1)", "a(X)", "not a(X)", "w(X,W), W > 0"])}`,
      ],
      [1, () => `${this.read("X")}, ${random.pick(["X = 0..2", "I = X..X+1", "T = 0..X, a(T)", "Z = X-1, Z > 0"])}`],
      [0.5, () => `${this.read(random.pick(["X+1", "X*2", "X*-2+1"]))}, X > 0`],
      [0.5, () => `${this.read("X")}, (X,I) ${random.pick(RELATIONS)} (1,2)`],
      [2, () => {
        const guard = random.pick(["Z", "Z", 1, 2]);
        const aggregate = `${random.pick(["", "", "1 <= "])}${this.aggregate(false).replaceAll("I", "J")}`;
        return `${this.read("Z")}, ${random.pick(["", "", "not "])}${aggregate} ${random.pick(RELATIONS)} ${guard}`;
      }],
      [
        1,
        () =>
          `node(I); ${random.pick(["X < 2", "ok(X)", "a(J)", this.atom(other, "J", "X")])} : ${this.read("X", "J")}`,
      ],
    );
  }

  addUse() {
    const { random } = this;
    const flag = this.name("f");
    this.layers.push(random.weighted(
      [5, () => (this.flags.push(flag), `${flag}(I) :- ${this.body()}.`)],
      [1, () => `:- a(1), ${this.body()}.`],
      [0.5, () => `:- ${this.body()}.`],
      [0.5, () => `{ ${flag}(X) } :- ${this.read("X", "_")}, |X| < 2.`],
      [0.5, () => `{ ${flag} } :- ${this.body()}.`],
      [0.7, () => `${flag}(g(X),I) :- ${this.read("X")}.`],
    ));
  }

  cost() {
    const { random } = this;
    const [weight, priority] = [this.expression("X"), random.pick(["", "", "@1", "@-1"])];
    const tuple = random.pick(["", ",I", ",I", ",X"]);
    return random.weighted(
      [2, () => `#${random.pick(["minimize", "maximize"])}{ ${weight}${priority}${tuple} : ${this.read("X")} }.`],
      [2, () => `:~ ${this.read("X")}${random.pick(["", ", X > 0", ", a(I)"])}. [${weight}${priority}${tuple}]`],
      [1, () => `:~ ${this.read("X")}. [${this.weight()}${priority}${tuple}]`],
      [1, () => `:~ a(I). [${this.weight()}${priority}${random.pick(["", ",I"])}]`],
    );
  }

  shows() {
    const { random } = this;
    const signature = ({ name, isKeyed }) => `${name}/${1 + isKeyed}`;
    return random.weighted(
      [3, () => []],
      [2, () => random.list(1, 2, () => `#show ${signature(random.pick(this.numbers))}.`)],
      [1, () => ["#show.", `#show ${random.pick(["X", "s(I,X+1)", "(X,2)"])} : ${this.read("X")}.`, "#show 1 : a(1)."]],
      [1, () => [`#project ${signature(random.pick(this.numbers))}.`]],
    );
  }
}

export function randomNumberProgram(seed) {
  const random = new Random(seed);
  const generator = new Generator(random);
  const used = new Set();
  const once = (name) => () => used.size < used.add(name).size ? generator[name]() : generator.addAssignment();
  for (let count = random.int(1, 3); count > 0; count--) {
    random.weighted(
      [4, () => generator.addAssignment()],
      [3, once("addChoice")],
      [0.4, once("addChoiceOfTwo")],
      [generator.numbers.length > 0 ? 3 : 0, () => generator.addArithmetic()],
      [1.5, () => generator.addRunningTotal()],
      [3, once("addRecursion")],
    );
  }
  random.list(0, 3, () => generator.addUse());
  const costs = random.chance(0.5) ? random.list(1, 2, () => generator.cost()) : [];
  return { layers: generator.layers, directives: [...costs, ...generator.shows()] };
}
