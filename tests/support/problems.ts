/** Random problems that are large enough for conflicts, and small enough to enumerate. */

/** Choices, positive cycles, recursive sums of both signs, and constraints. */
export function network(random, size) {
  const atom = () => `p(${random.int(1, size)})`;
  const literal = () =>
    random.weighted([5, atom], [2, () => `c(${random.int(1, size / 2)})`], [1, () => `not ${atom()}`]);
  const sum = () =>
    `#sum{ ${random.list(3, 7, (_, i) => `${random.int(-1, 5)},${i} : ${literal()}`).join("; ")} } >= ${
      random.int(3, 8)
    }`;
  return [
    `{ c(1..${size / 2}) }.`,
    ...random.list(size, 1.5 * size, () => `${atom()} :- ${random.list(1, 3, literal)}.`),
    ...random.list(size / 2, size, () => `${atom()} :- ${sum()}.`),
    ...random.list(size / 10, size / 5, () => `:- ${random.list(3, 4, literal)}, not ${atom()}.`),
  ].join("\n");
}

/** Constraints on choices and on conjunctions and disjunctions of them, near the edge of having a solution. */
export function circuit(random, size) {
  const literal = (gates) => () =>
    (random.chance(0.5) ? "not " : "") +
    (gates > 0 && random.chance(0.3) ? `p(${random.int(size + 1, size + gates)})` : `p(${random.int(1, size)})`);
  const gate = (_, i) => random.list(1, 2, () => `p(${size + i + 1}) :- ${random.list(1, 3, literal(i))}.`).join(" ");
  return [
    `{ p(1..${size}) }.`,
    ...random.list(size, size, gate),
    ...random.list(3.2 * size, 3.8 * size, () => `:- ${random.list(3, 3, literal(size))}.`),
  ].join("\n");
}

/** A cycle through all nodes of a sparse graph, whose edges are the atoms `p`. */
export function tour(random, size) {
  const edges = random.list(4 * size, 4 * size, (_, i) => `e(${i + 1},${i % size},${random.int(0, size - 1)}).`);
  return `${edges.join(" ")} node(0..${size - 1}).
    { p(E) : e(E,X,_) } = 1 :- node(X). :- node(Y), 2 { p(E) : e(E,_,Y) }.
    seen(Y) :- p(E), e(E,0,Y). seen(Y) :- seen(X), p(E), e(E,X,Y). :- node(X), not seen(X).`;
}

/** An order of some tasks, given by edges that depend on the atoms `p`, of which several share a literal. */
export function precedence(random, size) {
  const pair = () => random.list(2, 2, () => random.int(1, size)).join();
  const literal = () => `${random.pick(["", "", "not "])}p(${random.int(1, size)})`;
  return [
    `{ p(1..${size}) }.`,
    ...random.list(0, 2, () => `#edge (${pair()}).`),
    ...random.list(2 * size, 3 * size, () => `#edge (${pair()}) : ${random.list(1, 2, literal)}.`),
    ...random.list(0, size / 3, () => `:- ${random.list(2, 3, literal)}.`),
  ].join("\n");
}

/** Groups of which one atom is chosen, with conflicts between groups. */
export function options(random, size) {
  const groups = random.list(size / 2, size / 2, (_, i) => `1 { p(${4 * i + 1}..${4 * i + 4}) } 1.`);
  const conflict = () => `:- ${random.list(2, 2, () => `p(${random.int(1, 2 * size)})`)}.`;
  return [...groups, ...random.list(3 * size, 4 * size, conflict)].join("\n");
}

/** One head cycle, through atoms `q` that mostly repeat another atom, and sometimes only seem to. */
export function relays(random, size) {
  const atom = () => `${random.pick(["p", "q"])}(${random.int(1, size)})`;
  const head = () => `p(${random.int(1, size)})`;
  const literal = () => random.weighted([6, atom], [2, () => `c(${random.int(1, 4)})`], [1, () => `not ${atom()}`]);
  const relay = (_, i) => {
    const [copy, original] = [`q(${i + 1})`, atom()];
    const further = () => `${random.pick([copy, copy, `{ ${copy} }`, `${copy} | ${head()}`])} :- ${literal()}`;
    const rules = random.list(0, 2, () => further() + (random.chance(0.85) ? `, ${original}.` : "."));
    return [`${copy} :- ${original}.`, ...rules].join(" ");
  };
  return [
    "{ c(1..4) }.",
    ...random.list(size, size, relay),
    ...random.list(size / 2, size, () => `${head()} | ${head()} :- ${random.list(0, 1, literal)}.`),
    ...random.list(size, 2 * size, () => `${head()} :- ${random.list(1, 2, literal)}.`),
  ].join("\n");
}

/** Head cycles in two components, with conditional literals and non-convex counts in their recursion. */
export function saturation(random, size) {
  const rules = [0, size].flatMap((first) => {
    const atom = () => `p(${first + random.int(1, size)})`;
    const literal = () =>
      random.weighted(
        [12, atom],
        [3, () => `p(${random.int(1, size)})`],
        [3, () => `${random.pick(["", "not "])}c(${random.int(1, 4)})`],
        [2, () => `not ${atom()}`],
        [1, () => `${atom()} : ${atom()}`],
        [1, () => `#count{ 1 : ${atom()}; 2 : ${atom()}; 3 : ${atom()} } != ${random.int(1, 2)}`],
      );
    const body = (least) => random.list(least, 2, literal).join("; ");
    return [
      ...random.list(size / 2, size, () => `${random.list(2, 3, atom).join(" | ")} :- ${body(0)}.`),
      ...random.list(size, 2 * size, () => `${atom()} :- ${body(1)}.`),
    ];
  });
  return ["{ c(1..4) }.", ...rules].join("\n");
}

/** Costs of both signs on one or two levels, for the atoms `p`. */
export function costs(random, size) {
  const [levels, heaviest] = [random.int(0, 1), random.pick([1, 9, 1000])];
  const weight = () => random.int(random.chance(0.2) ? -heaviest : 1, heaviest);
  const elements = random.list(size, size, (_, i) => `${weight()}@${random.int(0, levels)},${i} : p(${i + 1})`);
  return `#minimize{ ${elements.join("; ")} }.`;
}
