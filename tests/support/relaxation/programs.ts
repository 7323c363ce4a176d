/** Random programs of sums, clauses and costs over a few chosen atoms, with their solutions by brute force. */
import { range } from "../../../core/base/lists.ts";
import { compareCosts } from "../../../core/modes/objective.ts";
import { Random } from "../random.ts";

/** The sizes of weights that floating point finds hard. All sums stay exact. */
const WEIGHTS = {
  small: (random) => random.int(1, 9),
  cents: (random) => random.int(1000, 900_000),
  huge: (random) => random.int(1, 2 ** 20) * 2 ** 26 + random.int(0, 2 ** 20),
  nearlyEqual: (random) => 10 ** 13 + random.int(0, 3),
  mixed: (random) => random.pick([1, 2, 10 ** 6 + 1, 10 ** 13]),
};

const TESTS = { ">": (a, b) => a > b, "<": (a, b) => a < b, "!=": (a, b) => a !== b };

/** Each part has its text, and a function of the chosen atoms, which are the bits of a number. */
export function randomLinearProgram(seed) {
  const random = new Random(seed);
  const size = random.int(5, 11);
  const kinds = Object.values(WEIGHTS);
  const helpers = [];
  const chosen = (index = random.int(0, size - 1)) => ({
    text: `x(${index})`,
    holds: (bits) => (bits >> index & 1) === 1,
  });
  const literal = () => {
    const atom = helpers.length > 0 && random.chance(0.25) ? random.pick(helpers) : chosen();
    return random.chance(0.25) ? { text: `not ${atom.text}`, holds: (bits) => !atom.holds(bits) } : atom;
  };
  const sum = (draw = random.chance(0.25) ? () => 1 : kinds[random.chance(0.7) ? seed % 5 : random.int(0, 4)]) => {
    const terms = random.list(
      3,
      size + 2,
      () => ({ weight: draw(random) * (random.chance(0.15) ? -1 : 1), ...literal() }),
    );
    return { terms, valueOf: (bits) => terms.reduce((total, { weight, holds }) => total + weight * holds(bits), 0) };
  };
  /** The bound is at or next to a value that the sum can have, where rounding would show. */
  const test = () => {
    const { terms, valueOf } = sum();
    const relation = random.pick([">", ">", "<", "<", ...random.chance(0.2) ? ["!="] : []]);
    const bound = valueOf(random.int(0, 2 ** size - 1)) + random.int(-1, 1);
    const elements = terms.map(({ weight, text }, i) => `${weight},${i} : ${text}`);
    return {
      text: `#sum{ ${elements.join("; ")} } ${relation} ${bound}`,
      holds: (bits) => TESTS[relation](valueOf(bits), bound),
    };
  };
  const body = (parts) => ({
    text: parts.map(({ text }) => text).join(", "),
    holds: (bits) => parts.every((it) => it.holds(bits)),
  });

  const lines = [`{ x(0..${size - 1}) }. #show x/1.`];
  for (const index of range(0, random.int(0, 3))) {
    const bodies = random.list(1, 3, () => random.chance(0.3) ? test() : body(random.list(1, 2, literal)));
    lines.push(...bodies.map(({ text }) => `h(${index}) :- ${text}.`));
    helpers.push({ text: `h(${index})`, holds: (bits) => bodies.some((it) => it.holds(bits)) });
  }
  const clique = random.list(0, 4, literal);
  const forbidden = [
    ...random.list(1, 2, () => body([test(), ...random.list(0, random.int(0, 1), literal)])),
    ...random.list(0, 4, () => body(random.list(2, 4, literal))),
    ...clique.flatMap((first, i) => clique.slice(0, i).map((second) => body([first, second]))),
  ];
  lines.push(...forbidden.map(({ text }) => `:- ${text}.`));
  const levels = random.list(1, random.pick([1, 1, 3]), () => sum());
  const costs = levels.flatMap(({ terms }, level) =>
    terms.map(({ weight, text }, i) => `:~ ${text}. [${weight}@${-level},${i}]`)
  );

  const solutions = range(0, 2 ** size).filter((bits) => !forbidden.some(({ holds }) => holds(bits))).map((bits) => ({
    atoms: range(0, size).filter((index) => bits >> index & 1).map((index) => `x(${index})`),
    costs: levels.map(({ valueOf }) => valueOf(bits)),
  })).sort((a, b) => compareCosts(a.costs, b.costs));
  // The constant keeps a level whose literals are all false.
  const constants = levels.map((_, level) => `:~ . [0@${-level},always]`);
  return { text: [...lines, ...costs, ...constants].join("\n"), size, solutions };
}
