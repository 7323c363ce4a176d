/**
 * Random programs with variables in clingo's language, safe and finite, in which many features meet. They avoid
 * the constructs that clingo gets wrong; docs/semantics.md lists those, and tests/core/ground/language_test.ts pins
 * them.
 */
import { Random } from "./random.ts";

const RELATIONS = ["<", "<=", "=", "!=", ">", ">="];

/** The statements of one program. */
export function randomProgram(seed) {
  const grammar = new Grammar(new Random(seed));
  const { random } = grammar;
  return [
    `d(${random.pick(["1..2", "1..2", "0..2", "-1;1", "1;a", "1..3"])}).`,
    ...random.list(0, 2, () => `${random.pick(["{ p(X) }", "{ q(X) }", "{ r(X,1) }", "q(X)"])} :- d(X).`),
    ...random.list(0, 1, () => random.pick(["{ a; b }.", "{ a }.", "a | b."])),
    ...random.list(0, 1, () => "{ o(1..2) }."),
    ...random.list(1, 5, () => grammar.rule()),
    ...random.list(0, random.int(0, 2), () => grammar.directive()),
  ];
}

class Grammar {
  constructor(random) {
    this.random = random;
    this.externalValue = random.pick(["true", "false", "free"]);
  }

  /** A term over bound variables. */
  term(variables, depth = 0) {
    const { random } = this;
    const inner = () => this.term(variables, depth + 1);
    const deep = depth < 2 ? 1 : 0;
    return random.weighted(
      [variables.length > 0 ? 16 : 0, () => random.pick(variables)],
      [7, () => String(random.int(0, 2))],
      [0.6, () => random.pick(["a", "b", '"s"', "(-1)", "#inf", "#sup", "(-a)"])],
      [
        2 * deep,
        () => `(${inner()}${random.pick(["+", "-", "*", "/", "\\", "+", "&", "?", "^"])}${inner()})`,
      ],
      [0.5 * deep, () => random.pick([`(-${inner()})`, `|${inner()}|`])],
      [1.2 * deep, () => `(${random.int(0, 2)}..${random.int(0, 2)})`],
      [1.2 * deep, () => `(${inner()};${inner()})`],
      [0.5 * deep, () => random.pick([`f(${inner()})`, `(${inner()},${inner()})`])],
    );
  }

  atom(variables) {
    const term = () => this.term(variables);
    return this.random.weighted(
      [4, () => this.random.pick(["a", "b", "c"])],
      [8, () => `${this.random.pick(["p", "q"])}(${term()})`],
      [2, () => `r(${term()},${term()})`],
      [0.5, () => this.random.pick([`-p(${term()})`, "-a"])],
      [0.3, () => `p(${term()};${term()})`],
    );
  }

  sign() {
    return this.random.weighted([6, () => ""], [3, () => "not "], [0.7, () => "not not "]);
  }

  literal(variables, mayProject = true) {
    const { random } = this;
    const link = (term) => ` ${random.pick(RELATIONS)} ${term}`;
    const plain = () => random.pick([...variables, "0", "1", "2", "(1..2)", "(0;2)"]);
    return this.sign() + random.weighted(
      [10, () => this.atom(variables)],
      [2, () => this.term(variables) + link(this.term(variables))],
      [0.4, () => plain() + link(plain()) + link(plain())],
      [
        mayProject ? 0.7 : 0,
        () => random.pick(["p(_)", `r(${this.term(variables)},_)`, "r(_,_)", "q(f(_))"]),
      ],
      [0.2, () => random.pick(["#true", "#false"])],
    );
  }

  /** Binds a variable to values from a fixed finite set, or with `isOpen` from derived atoms too. */
  binder(name, isOpen) {
    const { random } = this;
    const finite = [
      `d(${name})`,
      `d(${name})`,
      `${name} = 1..2`,
      `0 < ${name} < 3`,
      `d(${name}+1)`,
      `${name} = (1;2)`,
    ];
    const open = [
      `p(${name})`,
      `q(${name})`,
      `r(${name},_)`,
      `p(2*${name})`,
      `q(-${name})`,
      `r(${name},${name})`,
    ];
    return isOpen ? random.pick([...finite.slice(0, 3), ...open, ...open.slice(0, 2)]) : random.pick(finite);
  }

  /** A condition, and the variables in scope under it. */
  condition(variables) {
    const { random } = this;
    const scope = random.chance(0.75) ? [...variables, "Z"] : variables;
    const literals = scope === variables ? [] : [this.binder("Z", true)];
    literals.push(...random.list(literals.length === 0 ? 1 : 0, 1, () => this.literal(scope)));
    return [literals.join(", "), scope];
  }

  /** A condition for a head. Unless it `mayRecurse`, it does not depend on what rules derive. */
  headCondition(variables, mayRecurse) {
    const { random } = this;
    const scope = random.chance(0.75) ? [...variables, "Z"] : variables;
    const literals = scope === variables ? [] : [random.pick(["d(Z)", "o(Z)", "Z = 1..2", "0 < Z < 3", "Z = (1;2)"])];
    const literal = () =>
      mayRecurse ? this.literal(scope) : `${this.sign()}o(${random.pick([...scope, "1", "(1;2)", "_"])})`;
    literals.push(...random.list(literals.length === 0 ? 1 : 0, 1, literal));
    return [literals.join(", "), scope];
  }

  guarded(text, variables, chance) {
    const { random } = this;
    const bound = () => random.chance(0.6) ? String(random.int(0, 3)) : this.term(variables);
    const left = random.chance(chance / 2) ? `${bound()} ${random.pick([...RELATIONS, ""])} ` : "";
    return left + text + (random.chance(chance) ? ` ${random.pick(RELATIONS)} ${bound()}` : "");
  }

  aggregate(variables, inHead, isBounded = true) {
    const { random } = this;
    const name = random.pick([
      "#count",
      "#sum",
      "#sum",
      "#sum+",
      "#min",
      "#max",
      "",
      ...inHead ? ["", "", "", ""] : [],
    ]);
    const elements = random.list(random.chance(0.03) ? 0 : 1, 3, () => {
      const [condition, scope] = inHead ? this.headCondition(variables, !isBounded) : this.condition(variables);
      const signed = random.chance(0.2) ? String(random.int(-2, 3)) : this.term(scope);
      const weight = inHead && name === "#sum+" ? `|${signed}|` : signed;
      const tuple = name === "" ? [] : [[weight, ...random.list(0, 1, () => this.term(scope))].join(",")];
      const literal = name !== "" && !inHead
        ? []
        : [inHead && random.chance(0.9) ? this.atom(scope) : this.literal(scope, false)];
      return [...tuple, ...literal, condition].join(" : ");
    });
    return `${name}{ ${elements.join("; ")} }`;
  }

  body() {
    const { random } = this;
    const variables = ["X", "Y"].slice(0, random.pick([0, 0, 1, 1, 1, 2]));
    const items = variables.map((name) => this.binder(name, false));
    items.push(...random.list(0, 2, () =>
      random.weighted(
        [6, () => this.literal(variables)],
        [3, () => this.sign() + this.guarded(this.aggregate(variables, false), variables, 0.85)],
        [1.5, () => {
          const [condition, scope] = this.condition(variables);
          return `${this.literal(scope)} : ${condition}`;
        }],
      )));
    if (random.chance(0.15)) {
      // The bounds keep a recursive assignment finite.
      items.push(`N = ${this.aggregate(variables, false)}`, "-3 < N", "N < 4");
      variables.push("N");
    }
    return [items.join("; "), variables];
  }

  rule() {
    const { random } = this;
    const [body, variables] = this.body();
    const plainDisjunct = () =>
      random.pick([
        "a",
        "b",
        "c",
        "-a",
        "not b",
        `${random.pick(["p", "q"])}(${random.pick([...variables, "1"])})`,
      ]);
    // No body uses s or t, so that these heads lie on no cycle.
    const richDisjunct = () => {
      const [condition, scope] = random.chance(0.5) ? this.headCondition(variables, true) : ["", variables];
      const term = this.term(scope);
      const atom = `${random.chance(0.1) ? "not " : ""}${random.pick(["s", "t"])}(${
        condition && term.includes(";") ? "1;2" : term
      })`;
      return condition ? `${atom} : ${condition}` : random.chance(0.1) ? `${term} < 1` : atom;
    };
    const head = random.weighted(
      [10, () => this.atom(variables)],
      [body ? 1.5 : 0, () => ""],
      [2, () => this.guarded(this.aggregate(variables, true), variables, 0.8)],
      [2, () => this.aggregate(variables, true, false)],
      [2, () => random.list(2, 3, plainDisjunct).join("; ")],
      [2, () => random.list(1, 3, richDisjunct).join("; ")],
    );
    return body ? `${head} :- ${body}.` : `${head}.`;
  }

  directive() {
    const { random } = this;
    const [body, variables] = this.body();
    const term = () => this.term(variables);
    const condition = body && ` : ${body}`;
    return random.weighted(
      [2, () => `#show ${random.pick(["p/1", "q/1", "a/0", "-p/1", "r/2"])}.`],
      [2, () => `#show s(${term()})${condition}.`],
      [3, () => `:~ ${body}. [${term()}@${random.int(0, 1)},${term()}]`],
      [1, () => `#maximize{ Z : ${this.binder("Z", true)} }.`],
      [2, () => `#edge (${term()},${term()}${random.chance(0.5) ? `;${term()},${term()}` : ""})${condition}.`],
      [0.7, () => `#external e(1..2). [${this.externalValue}] p(X) :- e(X).`],
      [
        0.5,
        () => `#heuristic ${this.atom(variables)}${condition}. [1,${random.pick(["true", "sign", "level"])}]`,
      ],
    );
  }
}
