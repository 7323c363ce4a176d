/** Arbitrary programs in the reference's form, their ground instances, and their text. */
import * as fc from "fast-check";

export const NAMES = ["count", "sum", "min", "max", "avg"];
export const RELATIONS = ["<", "<=", "=", "!=", ">=", ">"];

const sign = fc.constantFrom("", "", "", "", "not ", "not ", "not not ");
const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });

/**
 * With `variables`, rules range over X and elements over Z, both in 1..2. `paper` keeps to the paper's language:
 * normal rules, and aggregates in which each tuple is one atom.
 */
export function programs({ variables = false, disjunction = false, paper = false } = {}) {
  const outer = variables ? ["a", "p(X)", "q(X)", "p(1)", "q(2)"] : ["a", "b", "c", "d", "e"];
  const atom = fc.constantFrom(...outer);
  const innerAtom = variables ? fc.constantFrom(...outer, "p(Z)", "q(Z)", "p(Z)") : atom;
  const literal = (atoms) => fc.record({ sign: paper ? fc.constantFrom("", "", "not ") : sign, atom: atoms });
  const small = fc.integer({ min: -3, max: 4 });
  const weight = variables ? fc.oneof(small, fc.constant("Z")) : small;
  const elements = paper
    ? fc.uniqueArray(fc.tuple(atom, small), { selector: ([name]) => name, minLength: 1, maxLength: 4 }).map((pairs) =>
      pairs.map(([name, weight]) => ({ weight, tag: name, condition: [{ sign: "", atom: name }] }))
    )
    : list(fc.record({ weight, tag: fc.constantFrom("i", "j", "k"), condition: list(literal(innerAtom), 1, 2) }), 0, 4);
  const aggregate = fc.record({
    sign: paper ? fc.constant("") : sign,
    name: fc.constantFrom(...NAMES, "sum"),
    elements,
    guards: list(fc.record({ relation: fc.constantFrom(...RELATIONS, "!="), bound: small }), 1, 1)
      .chain((first) =>
        paper ? fc.constant(first) : fc.constantFrom(first, first, [{ relation: "<=", bound: 3 }, ...first])
      ),
  });
  const conditional = fc.record({ literal: literal(innerAtom), condition: list(literal(innerAtom), 1, 2) });
  const item = fc.oneof(
    { weight: 5, arbitrary: literal(atom) },
    { weight: 4, arbitrary: aggregate },
    { weight: paper ? 0 : 1, arbitrary: conditional },
  );
  const head = fc.oneof(
    { weight: 8, arbitrary: atom.map((name) => ({ head: [name], choice: false })) },
    { weight: paper ? 0 : 3, arbitrary: atom.map((name) => ({ head: [name], choice: true })) },
    { weight: paper ? 0 : 1, arbitrary: fc.constant({ head: [], choice: false }) },
    { weight: disjunction ? 4 : 0, arbitrary: list(atom, 2, 3).map((names) => ({ head: names, choice: false })) },
  );
  const body = fc.oneof(list(item, 0, 2), list(item, 1, 1));
  return list(fc.tuple(head, body).map(([left, body]) => ({ ...left, body })), 2, 8);
}

/** The instances of a part of a program over one variable. */
function instances(part, name) {
  const text = JSON.stringify(part);
  if (!text.includes(name)) return [part];
  return [1, 2].map((value) => JSON.parse(text.replaceAll(`"${name}"`, value).replaceAll(name, value)));
}

export function groundInstances(rules) {
  return rules.flatMap((rule) => instances(rule, "X")).map((rule) => ({
    ...rule,
    body: rule.body.flatMap((item) =>
      item.elements
        ? { ...item, elements: item.elements.flatMap((element) => instances(element, "Z")) }
        : instances(item, "Z")
    ),
  }));
}

const MIRRORED = { "<": ">", "<=": ">=", "=": "=", "!=": "!=", ">=": "<=", ">": "<" };

const domain = (part, name) => JSON.stringify(part).includes(name) ? [`${name} = 1..2`] : [];
const literalText = ({ sign, atom }) => sign + atom;
const conditionText = (owner) => [...owner.condition.map(literalText), ...domain(owner, "Z")].join(", ");

export function itemText(item) {
  if (item.atom) return literalText(item);
  if (item.literal) return `${literalText(item.literal)} : ${conditionText(item)}`;
  const elements = item.elements.map((element) => `${element.weight},${element.tag} : ${conditionText(element)}`);
  const [right, left] = item.guards.toReversed();
  return `${item.sign}${left ? `${left.bound} ${MIRRORED[left.relation]} ` : ""}#${item.name}{ ${
    elements.join("; ")
  } } ${right.relation} ${right.bound}`;
}

/** One rule per line. */
export function programText(rules) {
  return rules.map((rule) => {
    const body = [...rule.body.map(itemText), ...domain(rule, "X")].join("; ");
    return `${rule.choice ? `{ ${rule.head} }` : rule.head.join(" | ")} :- ${body}.`;
  }).join("\n");
}

/** Checks a property on seeded inputs. `ASPA_RUNS` multiplies their number. */
export function forAll(arbitraries, runs, property) {
  const numRuns = runs * Number(Deno.env.get("ASPA_RUNS") ?? 1);
  return fc.assert(fc.asyncProperty(...arbitraries, property), { seed: 2007, numRuns });
}
