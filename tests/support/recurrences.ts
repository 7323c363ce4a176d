/**
 * Random recurrences over a small graph: their text in several spellings, and their answer sets by the reference.
 * A rule gives `d(Y, head(D))` for its nodes `Y`, where `D` aggregates `step(C, W)` over `e(X,Y,W), d(X,C)`.
 */
import { stages, subsets } from "./reference.ts";

/** Arithmetic on `#inf` and `#sup` is undefined. */
const arithmetic = (compute) => (value, weight) => Number.isFinite(value) ? compute(value, weight) + 0 : undefined;

const STEPS = {
  "C+W": arithmetic((c, w) => c + w),
  "C-W": arithmetic((c, w) => c - w),
  "C": (c) => c,
  "W": (_, w) => w,
  "C*W": arithmetic((c, w) => c * w),
  "2*C+W": arithmetic((c, w) => 2 * c + w),
  "C*C": arithmetic((c) => c * c),
  "C/2+W": arithmetic((c, w) => Math.trunc(c / 2) + w),
  "W-C": arithmetic((c, w) => w - c),
  "(C+W)\\3": arithmetic((c, w) => (c + w) % 3),
  "|C|": arithmetic(Math.abs),
  "#max{ C; W }": Math.max,
  "#min{ C; W }": Math.min,
};
const TESTS = {
  "": () => true,
  "C < 3": (c) => c < 3,
  "C >= -1": (c) => c >= -1,
  "W >= C": (c, w) => w >= c,
  "C != 1": (c) => c !== 1,
  "C\\2 = 0": (c) => c % 2 === 0,
};
const GUARDS = {
  "": () => true,
  "D < #sup, D > #inf": Number.isFinite,
  "D != #sup": (d) => d !== Infinity,
  "D <= 4": (d) => d <= 4,
  "D >= 0": (d) => d >= 0,
  "D != 2": (d) => d !== 2,
};
const HEADS = {
  "D": (d) => d,
  "D+1": arithmetic((d) => d + 1),
  "D\\4": arithmetic((d) => d % 4),
  "1-D": arithmetic((d) => 1 - d),
};

/** The reference tries these values for each aggregate. */
const RANGE = 9;
const VALUES = [-Infinity, ...Array.from({ length: 2 * RANGE + 1 }, (_, i) => i - RANGE), Infinity];

const print = (value) => Number.isFinite(value) ? String(value) : value > 0 ? "#sup" : "#inf";

/** `random` is a `Random`. Most parts are the usual ones, so that many programs miss the fast cases by just one. */
export function randomRecurrence(random) {
  const mostly = (table, chance) => random.chance(chance) ? Object.keys(table)[0] : random.pick(Object.keys(table));
  const name = random.pick(["min", "min", "min", "max", "max", "sum", "count", "avg"]);
  const rule = (nodes) => ({
    nodes,
    name: random.chance(0.85) ? name : random.pick(["min", "max", "sum"]),
    base: random.chance(0.5) ? random.int(-1, 4) : undefined,
    step: mostly(STEPS, 0.4),
    test: mostly(TESTS, 0.7),
    guard: mostly(GUARDS, 0.5),
    head: mostly(HEADS, 0.8),
    needsTuple: random.chance(0.3),
    unless: random.chance(0.1) ? `${random.int(1, 4)},${random.int(0, 2)}` : undefined,
    unlessInside: random.chance(0.1) ? random.int(0, 2) : undefined,
  });
  const [isAcyclic, hasChoices, sign] = [random.chance(0.2), random.chance(0.35), name === "max" ? -1 : 1];
  const edges = random.list(2, 7, () => ({
    from: random.int(1, 4),
    to: random.int(1, 3),
    weight: sign * random.int(random.chance(0.6) ? 0 : -2, 3) + 0,
  })).filter(({ from, to }) => !isAcyclic || from > to);
  const distinct = [...new Map(edges.map((edge) => [JSON.stringify(edge), edge])).values()];
  return {
    rules: random.weighted(
      [5, () => [rule([1, 2, 3])]],
      [2, () => [rule([1, 2]), rule([3])]],
      [2, () => [rule([1, 2]), rule([2])]],
    ),
    edges: distinct.map((edge, i) => ({ ...edge, isChosen: hasChoices && i < 2 })),
    given: [
      ...random.chance(0.8) ? [[4, random.int(0, 2)]] : [],
      ...random.chance(0.15) ? [[random.int(1, 3), random.pick([-2, 0, 3, 5, -Infinity, Infinity])]] : [],
    ],
  };
}

export const SPELLINGS = ["direct", "equation", "auxiliary", "witness", "paper", "nested", "pairs"];

export function recurrenceText({ rules, edges, given }, spelling) {
  const d = (args) => spelling === "nested" ? `holds(d(${args}))` : `d(${args})`;
  const lines = [
    ...edges.map(({ from, to, weight, isChosen }) =>
      isChosen ? `{ e(${from},${to},${weight}) }.` : `e(${from},${to},${weight}).`
    ),
    ...given.map(([node, value]) => `${d(`${node},${print(value)}`)}.`),
    ...rules.flatMap((rule, i) => ruleText(rule, `tuple${i}`, d, spelling)),
    spelling === "nested" ? "d(Y,D) :- holds(d(Y,D))." : "",
  ];
  return [...lines, "#show d/2. #show e/3."].join("\n");
}

function ruleText(rule, auxiliary, d, spelling) {
  const { nodes, name, base, step, test, guard, head, needsTuple, unless, unlessInside } = rule;
  const all = (...parts) => parts.filter(Boolean).join(", ");
  const condition = all("e(X,Y,W)", d("X,C"), test, unlessInside !== undefined && `not ${d(`X,${unlessInside}`)}`);
  const derive = (...body) =>
    `${d(`Y,${head}`)} :- ${all(`Y = ${nodes[0]}..${nodes.at(-1)}`, ...body, guard, unless && `not ${d(unless)}`)}.`;
  const isExtremum = name === "min" || name === "max";
  if (["direct", "equation", "nested"].includes(spelling) && !step.startsWith("#") && !needsTuple) {
    const element = spelling === "equation"
      ? `V,X,W,C : ${condition}, V-1 = (${step})-1`
      : `${step},X,W,C : ${condition}`;
    const plain = spelling === "equation" && step === "C" ? `V,X,W,C : ${condition}, C = V` : element;
    const aggregate = `#${name}{ ${[plain, ...base === undefined ? [] : [base]].join("; ")} }`;
    return [derive(spelling === "equation" ? `${aggregate} = D` : `D = ${aggregate}`)];
  }
  const tuple = `${auxiliary}(Y,V,X,W,C)`;
  const tuples = [
    `${tuple} :- ${condition}, V = ${step}.`,
    base === undefined ? "" : `${auxiliary}(${nodes[0]}..${nodes.at(-1)},${base},0,0,0).`,
  ];
  if (spelling === "pairs" && isExtremum && needsTuple) {
    return [...tuples, derive(`(D,From) = #${name}{ (V,0) : ${tuple} }`)];
  }
  const value = spelling === "witness" && isExtremum ? "D" : "_";
  const aggregate = spelling === "paper"
    ? `${name}({{ V | exists X,W,C. ${tuple} }})`
    : `#${name}{ V,X,W,C : ${tuple} }`;
  return [...tuples, derive(needsTuple && `${auxiliary}(Y,${value},_,_,_)`, `${aggregate} = D`)];
}

const edgeAtom = ({ from, to, weight }) => `e(${from},${to},${weight})`;

/** The elements of a rule's aggregate at a node, over some pairs of a node and its value. */
function elementsOf(rule, node, edges, pairs) {
  const elements = rule.base === undefined ? [] : [{ weight: rule.base, tag: "base", condition: [] }];
  for (const edge of edges) {
    for (const [from, value] of edge.to === node ? pairs : []) {
      const weight = from === edge.from && TESTS[rule.test](value, edge.weight)
        ? STEPS[rule.step](value, edge.weight)
        : undefined;
      if (weight === undefined) continue;
      const condition = [{ sign: "", atom: edgeAtom(edge) }, { sign: "", atom: `d(${from},${print(value)})` }];
      if (rule.unlessInside !== undefined) condition.push({ sign: "not ", atom: `d(${from},${rule.unlessInside})` });
      elements.push({ weight, tag: `${from},${edge.weight},${value}`, condition });
    }
  }
  return elements;
}

/** Whether a set of atoms is the least fixpoint of the reference's K. */
export function isAnswerSetOf({ rules, edges, given }, atoms) {
  const candidate = new Set(atoms);
  const pairs = atoms.filter((atom) => atom[0] === "d").map((atom) =>
    atom.slice(2, -1).split(",").map((text) => Number(text.replace("#sup", "Infinity").replace("#inf", "-Infinity")))
  );
  const ground = [
    ...edges.map((edge) => ({ head: [edgeAtom(edge)], choice: edge.isChosen, body: [] })),
    ...given.map(([node, value]) => ({ head: [`d(${node},${print(value)})`], body: [] })),
  ];
  for (const rule of rules) {
    for (const node of rule.nodes) {
      const elements = elementsOf(rule, node, edges, pairs);
      // No other instance of the rule has a body that the candidate satisfies.
      const value = valueOf(rule.name, elements, candidate);
      const result = resultOf(rule, value);
      if (result === undefined) continue;
      const body = [{
        sign: "",
        name: rule.name,
        elements: weighted(rule.name, elements),
        guards: [{ relation: "=", bound: value }],
      }];
      if (rule.needsTuple) body.push({ sign: "", name: "count", elements, guards: [{ relation: ">", bound: 0 }] });
      if (rule.unless) body.push({ sign: "not ", atom: `d(${rule.unless})` });
      ground.push({ head: [`d(${node},${print(result)})`], body });
    }
  }
  return String(stages(ground, candidate).flat().sort()) === String(atoms.toSorted());
}

/** A sum or an average ignores what is no integer. */
function weighted(name, elements) {
  return name === "sum" || name === "avg" ? elements.filter(({ weight }) => Number.isFinite(weight)) : elements;
}

function valueOf(name, elements, candidate) {
  const weights = weighted(name, elements)
    .filter(({ condition }) => condition.every(({ sign, atom }) => candidate.has(atom) === (sign === "")))
    .map(({ weight }) => weight);
  const sum = weights.reduce((a, b) => a + b, 0);
  const average = sum % weights.length === 0 ? sum / weights.length + 0 : undefined;
  return { min: Math.min(...weights), max: Math.max(...weights), count: weights.length, sum, avg: average }[name];
}

function resultOf(rule, value) {
  return value !== undefined && GUARDS[rule.guard](value) ? HEADS[rule.head](value) : undefined;
}

/**
 * The answer sets in which each aggregate has one of `VALUES`. A rule gives a node at most one atom, so all such
 * combinations are tried, and a combination is dropped as soon as a rule whose inputs are decided contradicts it.
 */
export function referenceAnswers(recurrence) {
  const { rules, edges, given } = recurrence;
  const slots = rules.flatMap((rule) => rule.nodes.map((node) => ({ rule, node })));
  const found = new Set();
  for (const dropped of subsets(edges.filter(({ isChosen }) => isChosen))) {
    const present = edges.filter((edge) => !dropped.includes(edge));
    const decidedAt = slots.map(({ node }, i) =>
      Math.max(i, slots.findLastIndex((other) => present.some(({ from, to }) => to === node && from === other.node)))
    );
    const extend = (results) => {
      const pairs = [
        ...new Map([...given, ...results.flatMap((value, i) => value === undefined ? [] : [[slots[i].node, value]])]
          .map((pair) => [String(pair), pair])).values(),
      ];
      const atoms = [...present.map(edgeAtom), ...pairs.map(([node, value]) => `d(${node},${print(value)})`)].sort();
      const candidate = new Set(atoms);
      const contradicts = ({ rule, node }, i) =>
        decidedAt[i] === results.length - 1 && results[i] !== undefined &&
        results[i] !== resultOf(rule, valueOf(rule.name, elementsOf(rule, node, present, pairs), candidate));
      if (slots.some(contradicts)) return;
      if (results.length < slots.length) {
        const { rule } = slots[results.length];
        for (const result of new Set([undefined, ...VALUES.map((value) => resultOf(rule, value))])) {
          extend([...results, result]);
        }
      } else if (isAnswerSetOf(recurrence, atoms)) found.add(atoms.join(" "));
    };
    extend([]);
  }
  return [...found].sort();
}
