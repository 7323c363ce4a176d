/**
 * The answer sets of a program in layers, by brute force. It shares only the parser with aspa. Candidates come from
 * firing the rules of a layer in every order, and ../reference.ts then judges each by the definition of K.
 *
 * A value is a number, with `#inf` and `#sup` infinite, or else a list of a name and arguments.
 */
import { Budget } from "../../../core/base/budget.ts";
import { cached } from "../../../core/base/lists.ts";
import { parse } from "../../../core/input/front_end.ts";
import { termsOf, variablesOf } from "../../../core/syntax/tree.ts";
import { SIGN_PREFIXES } from "../../../core/term/literal.ts";
import { RELATION_SYMBOLS } from "../../../core/term/order.ts";
import { INFIMUM, SUPREMUM } from "../../../core/term/store.ts";
import { COMPARE, isTrueOf, satisfies, subsets } from "../reference.ts";

/** A program with more candidates than this, or with a larger set, is given up. */
const [MOST_CANDIDATES, MOST_TUPLES] = [400, 10];
export class TooLarge extends Error {}

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => b === undefined ? -a : a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => Math.trunc(a / b),
  "\\": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a) => Math.abs(a),
  "~": (a) => ~a,
};

function text(value) {
  if (!Array.isArray(value)) return value === Infinity ? "#sup" : value === -Infinity ? "#inf" : String(value);
  return value.length === 1 ? value[0] : `${value[0]}(${value.slice(1).map(text)})`;
}

/** The programs compare only numbers, and tuples of them. */
function order(first, second) {
  if (!Array.isArray(first)) return first === second ? 0 : Math.sign(first - second);
  return first.slice(1).map((part, i) => order(part, second[i + 1])).find(Boolean) ?? 0;
}

class Interpreter {
  constructor(terms) {
    this.terms = terms;
  }

  /** All values of a term: none if it is undefined, and several for an interval. */
  values(term, binding) {
    if (term.kind === "variable") return [binding[term.name]];
    if (term.kind === "constant") {
      return [term.id === INFIMUM ? -Infinity : term.id === SUPREMUM ? Infinity : this.terms.integerValue(term.id)];
    }
    const rows = term.args.reduce(
      (rows, part) => rows.flatMap((row) => this.values(part, binding).map((value) => [...row, value])),
      [[]],
    );
    if (term.kind === "compound") return rows.map((row) => [term.name, ...row]);
    return rows.filter((row) => row.every(Number.isInteger)).flatMap(([a, b]) =>
      term.operator === ".."
        ? Array.from({ length: Math.max(0, b - a + 1) }, (_, i) => a + i)
        : [OPERATIONS[term.operator](a, b) + 0].filter(Number.isInteger)
    );
  }

  isKnown(term, binding) {
    return (term.variables ??= variablesOf(term)).every(({ name }) => name in binding);
  }

  /** Extends a binding so that a term has a value. It solves `X+1` and `X*2` for `X`. */
  match(term, value, binding) {
    if (this.isKnown(term, binding)) {
      return this.values(term, binding).some((it) => text(it) === text(value)) && binding;
    }
    if (term.kind === "variable") return term.name === "_" ? binding : { ...binding, [term.name]: value };
    if (term.kind === "binary") {
      const [known] = this.values(term.args[1], binding);
      const solution = { "+": value - known, "-": value + known, "*": value / known + 0 }[term.operator];
      return Number.isInteger(solution) && this.match(term.args[0], solution, binding);
    }
    return Array.isArray(value) && value[0] === term.name && value.length === term.args.length + 1 &&
      term.args.reduce((bound, part, i) => bound && this.match(part, value[i + 1], bound), binding);
  }

  /** The instances of a body that hold in a set of atoms, each with its ground items for ../reference.ts. */
  *instances(body, atoms, binding = {}, items = []) {
    if (body.length === 0) return yield { binding, items };
    const named = (item) => termsOf(item).flatMap((term) => variablesOf(term)).filter(({ name }) => name !== "_");
    const isReady = (item) => named(item).every(({ name }) => name in binding);
    const canBind = (item) =>
      item.guards[0].relation === 2 && item.left.kind === "variable" && this.isKnown(item.guards[0].term, binding);
    const next = body.find((item) => item.kind === "atom" && item.sign === 0) ??
      body.find((item) => item.kind === "comparison" && (isReady(item) || canBind(item))) ??
      body.find((item) => item.kind === "atom" && isReady(item)) ??
      body.find((item) => item.kind === "aggregate" || item.kind === "conditional");
    for (const [extended, item] of this.#solutions(next, atoms, binding)) {
      yield* this.instances(body.filter((it) => it !== next), atoms, extended, item ? [...items, item] : items);
    }
  }

  #solutions(item, atoms, binding) {
    if (item.kind === "aggregate") return this.#aggregate(item, atoms, binding);
    if (item.kind === "conditional") {
      const follows = ({ binding }) => !this.instances([item.literal], atoms, binding).next().done;
      return [...this.instances(item.condition, atoms, binding)].every(follows) ? [[binding]] : [];
    }
    if (item.kind === "atom") {
      const found = [...atoms].filter(([, [name]]) => name === item.atom.name).map((
        [atom, value],
      ) => [this.match(item.atom, value, binding), { sign: "", atom }])
        .filter(([extended]) => extended);
      const isDefined = item.atom.args.every((it) => !this.isKnown(it, binding) || this.values(it, binding).length > 0);
      return item.sign === 0 ? found : isDefined && (found.length > 0) === (item.sign === 2) ? [[binding]] : [];
    }
    const [left, right] = termsOf(item);
    if (!this.isKnown(left, binding)) return this.values(right, binding).map((it) => [this.match(left, it, binding)]);
    const compare = COMPARE[RELATION_SYMBOLS[item.guards[0].relation]];
    const holds = this.values(left, binding).some((a) =>
      this.values(right, binding).some((b) => compare(order(a, b), 0))
    );
    return holds ? [[binding]] : [];
  }

  #aggregate({ sign, name: written, elements: all, guards: bounds }, atoms, binding) {
    const name = { "set": "count", "sum+": "sum" }[written] ?? written;
    const elements = all.flatMap(({ terms, literal, condition }) =>
      [...this.instances(condition, atoms, binding)].flatMap((
        { binding, items },
      ) => [...this.instances(literal ? [literal] : [], atoms, binding, items)]).flatMap(({ binding, items }) =>
        this.values({ kind: "compound", name: "", args: literal ? [literal.atom] : terms }, binding)
          .map((tuple) => ({ weight: name === "count" ? 1 : tuple[1], tag: text(tuple), condition: items }))
      )
    ).filter(({ weight }) => name === "min" || name === "max" || Number.isInteger(weight))
      .filter(({ weight }) => written !== "sum+" || weight >= 0);
    const weights = [...new Map(elements.map(({ tag, weight }) => [tag, weight])).values()];
    if (weights.length > MOST_TUPLES) throw new TooLarge();
    const sum = weights.reduce((a, b) => a + b, 0);
    const value =
      { count: sum, sum, min: Math.min(...weights), max: Math.max(...weights), avg: sum / weights.length }[name];
    const assigned = bounds.find(({ term }) => !this.isKnown(term, binding));
    if (assigned && name === "avg" && !Number.isInteger(value)) return [];
    const extended = assigned ? this.match(assigned.term, value + 0, binding) : binding;
    const guards = bounds.map(({ relation, term }) => ({
      relation: RELATION_SYMBOLS[relation],
      bound: this.values(term, extended)[0],
    }));
    const item = { sign: SIGN_PREFIXES[sign], name, elements, guards };
    return isTrueOf(item, weights) !== (sign === 1) ? [[extended, item]] : [];
  }

  /** The ground rules of a statement whose bodies hold. A violated constraint has no head. */
  fire({ head, body }, atoms) {
    return [...this.instances(body, atoms)].flatMap(({ binding, items }) => {
      const rulesOf = (atom, binding, choice) => this.values(atom, binding).map((value) => ({ value, choice, items }));
      if (Array.isArray(head)) return head.length === 0 ? [{ items }] : rulesOf(head[0].atom, binding, false);
      const choices = head.elements.flatMap(({ literal, condition }) =>
        [...this.instances(condition, atoms, binding)].flatMap(({ binding }) => rulesOf(literal.atom, binding, true))
      );
      return this.#aggregate(head, atoms, binding).length > 0 ? choices : [...choices, { items }];
    });
  }
}

function including(atoms, values) {
  return new Map([...atoms, ...values.map((value) => [text(value), value])]);
}

/** Each assignment of a recursion takes the value that its set has at some moment, so all orders of them are tried. */
function candidatesOf(interpreter, rules, below) {
  const offered = rules.flatMap((rule) => interpreter.fire(rule, below)).filter(({ choice }) => choice);
  const choosable = [...including([], offered.map(({ value }) => value)).values()];
  if (choosable.length > MOST_TUPLES) throw new TooLarge();
  const heads = rules.flatMap(({ head }) => head[0]?.atom.name ?? []);
  const isRecursive = ({ elements = [] }) =>
    elements.some(({ condition }) => condition.some(({ atom }) => heads.includes(atom?.name)));
  const [waiting, prompt] = [true, false].map((wanted) =>
    rules.filter(({ body }) => body.some(isRecursive) === wanted)
  );
  const derivedBy = (rules, atoms) =>
    rules.flatMap((rule) => interpreter.fire(rule, atoms)).filter(({ value, choice }) => value && !choice)
      .map(({ value }) => value).filter((value) => !atoms.has(text(value)));
  const found = new Map();
  const explore = (start, keys) => {
    let atoms = start;
    for (let added; (added = derivedBy(prompt, atoms)).length > 0;) atoms = including(atoms, added);
    const name = [...atoms.keys()].sort().join();
    if (found.has(name)) return;
    if (found.set(name, atoms).size > MOST_CANDIDATES) throw new TooLarge();
    const keyOf = (value) => text(value.length > 2 ? value.slice(0, -1) : value);
    for (const value of derivedBy(waiting, atoms)) {
      if (!keys.includes(keyOf(value))) explore(including(atoms, [value]), [...keys, keyOf(value)]);
    }
  };
  for (const chosen of subsets(choosable)) explore(including(below, chosen), []);
  return [...found.values()];
}

function isStable(interpreter, rules, below, atoms) {
  const ground = rules.flatMap((rule) => interpreter.fire(rule, atoms));
  if (ground.some(({ value, choice }) => !choice && !(value && atoms.has(text(value))))) return false;
  const [candidate, derived] = [new Set(atoms.keys()), new Set(below.keys())];
  for (let before = -1; before < derived.size;) {
    before = derived.size;
    for (const { value, items } of ground.filter(({ value }) => candidate.has(text(value)))) {
      if (items.every((item) => satisfies(item, derived, candidate, "fixpoint"))) derived.add(text(value));
    }
  }
  return derived.size === candidate.size;
}

async function read(source) {
  // With a body, a fact is left among the statements.
  const { terms, statements } = await parse(
    source.replace(/(^|\. )(\w+\([^()]*\))(?=\.( |$))/g, "$1$2 :- 1 = 1"),
    {},
    new Budget(),
  );
  return [new Interpreter(terms), statements];
}

/** Each answer set has its `atoms`, what it `shows`, what it `projects` on, and its `costs` by priority. */
export async function referenceAnswers({ layers, directives }) {
  let sets = [new Map()];
  for (const layer of layers) {
    const [interpreter, rules] = await read(layer);
    // The layers before are stable whatever this one adds, so it is judged only on what it reads.
    const names = new Set(layer.match(/[a-z]\w*/g));
    const known = new Map();
    sets = sets.flatMap((all) => {
      const below = new Map([...all].filter(([, [name]]) => names.has(name)));
      const stable = () =>
        candidatesOf(interpreter, rules, below).filter((it) => isStable(interpreter, rules, below, it));
      return cached(known, [...below.keys()].join(), stable).map((atoms) => new Map([...all, ...atoms]));
    });
    if (sets.length > MOST_CANDIDATES) throw new TooLarge();
  }
  const [interpreter, statements] = await read(directives.join("\n"));
  const declared = (name) => statements.filter((it) => it.kind === "declaration" && it.name === name);
  return sets.map((atoms) => {
    const ofPredicates = (name) =>
      [...atoms.values()].filter(([predicate]) =>
        declared(name).some(({ functor }) =>
          functor !== undefined && interpreter.terms.functorName(functor) === predicate
        )
      ).map(text);
    const tuplesOf = (name) =>
      statements.filter((it) => it.kind === "directive" && it.name === name).flatMap(({ terms, body }) =>
        [...interpreter.instances(body, atoms)].flatMap(({ binding }) =>
          interpreter.values({ kind: "compound", name: "", args: terms }, binding)
        )
      );
    const costs = new Map();
    for (const [, weight, priority] of including([], tuplesOf("cost")).values()) {
      if (Number.isInteger(weight)) costs.set(priority, (costs.get(priority) ?? 0) + weight);
    }
    const listed = declared("show").length > 0 ? ofPredicates("show") : [...atoms.keys()];
    const shows = [...new Set([...listed, ...tuplesOf("show").map(([, term]) => text(term))])].sort();
    return { atoms: new Set(atoms.keys()), shows, projects: ofPredicates("project").sort(), costs };
  });
}
