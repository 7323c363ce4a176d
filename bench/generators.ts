/** Seeded instances for the encodings, as facts. */

/** A function that draws an integer from `low` to `high`. */
export function drawing(seed: number): (low: number, high: number) => number {
  let state = seed * 7919 + 1;
  return (low, high) => low + Math.floor((state = state * 48271 % 2147483647) / 2147483647 * (high - low + 1));
}

export type Draw = ReturnType<typeof drawing>;

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The distances between some points of a square, along its sides. */
export function distances(draw: Draw, count: number, side: number): (from: number, to: number) => number {
  const points = Array.from({ length: count }, () => [draw(0, side), draw(0, side)]);
  return (from, to) => 1 + sum(points[from].map((coordinate, axis) => Math.abs(coordinate - points[to][axis])));
}

export function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, i) => line(i + 1)).join("\n") + "\n";
}

/** `link(From, To, Weight)`, with `degree` distinct links out of each node, one of them round a ring. */
export function graph(nodes: number, degree: number, seed = 1): string {
  const draw = drawing(seed);
  return lines(nodes, (from) => {
    const targets = new Set([from % nodes + 1]);
    while (targets.size < degree) targets.add((from + draw(0, nodes - 2)) % nodes + 1);
    return [...targets].map((to) => `link(${from},${to},${draw(1, 9)}).`).join(" ");
  });
}

/** Each part takes some raw material, which is part 0, and up to three parts of the next level, which are shared. */
export function assemblies(parts: number, seed = 1): string {
  const draw = drawing(seed);
  return lines(parts, (part) => {
    const inputs = new Set([0, ...[1, 2, 3].map(() => draw(3 * part, 5 * part)).filter((input) => input <= parts)]);
    return [...inputs].map((input) => `link(${part},${input},${draw(1, 3)}).`).join(" ");
  });
}

/** Each task waits for up to three of the fifty before it, or for the start, which is task 0. */
export function precedences(tasks: number, seed = 1): string {
  const draw = drawing(seed);
  return lines(tasks, (task) => {
    const earlier = new Set([1, 2, 3].map(() => draw(Math.max(0, task - 50), task - 1)));
    return [...earlier].map((other) => `link(${task},${other},${draw(1, 9)}).`).join(" ");
  });
}

/** A graph in which a node needs some share of its incoming weight. */
export function thresholds(nodes: number, degree: number, seed = 1): string {
  const draw = drawing(seed);
  return graph(nodes, degree, seed) + lines(nodes, (node) => `share(${node},${draw(50, 80)}).`);
}

/** Groups of firms, each firm held by up to three just before it in its group. */
export function stakes(groups: number, size: number, seed = 1): string {
  const draw = drawing(seed);
  return lines(groups * size, (firm) => {
    const shares = [draw(30, 58), draw(15, 25), draw(5, 17)].slice(0, (firm - 1) % size);
    return shares.map((share, i) => `stake(${firm - 1 - i},${firm},${share}).`).join(" ");
  });
}

/** Part of a Latin square, which is made by switching cycles between rows of the cyclic one. */
export function partialSquare(order: number, percentGiven: number, seed = 1): string {
  const draw = drawing(seed);
  let square = Array.from(
    { length: order },
    (_, row) => Array.from({ length: order }, (_, column) => (row + column) % order),
  );
  for (let round = 0; round < 2000; round++) {
    const [upper, lower] = [square[draw(0, order - 1)], square[draw(0, order - 1)]];
    const cycle = [draw(0, order - 1)];
    while (lower[cycle.at(-1)!] !== upper[cycle[0]]) cycle.push(upper.indexOf(lower[cycle.at(-1)!]));
    for (const column of cycle) [upper[column], lower[column]] = [lower[column], upper[column]];
    square = square.map((_, column) => square.map((row) => row[column]));
  }
  const given = (symbol: number, row: number, column: number) =>
    draw(1, 100) <= percentGiven ? `given(${row},${column + 1},${symbol + 1}).` : "";
  return `#const n = ${order}.\n` +
    lines(order, (row) => square[row - 1].map((symbol, column) => given(symbol, row, column)).join(""));
}

/** A sliding puzzle shuffled by a walk that never turns straight back. */
export function shuffledTiles(moves: number, seed = 1): string {
  const draw = drawing(seed);
  const board = Array.from({ length: 16 }, (_, tile) => tile);
  for (let made = 0, gap = 0, previous = -1; made < moves;) {
    const next = gap + [-4, -1, 1, 4][draw(0, 3)];
    if (next === previous || !(next in board) || (next >> 2 !== gap >> 2 && next % 4 !== gap % 4)) continue;
    board[gap] = board[next];
    board[next] = 0;
    previous = gap;
    gap = next;
    made++;
  }
  return `#const moves = ${moves}.\n` + lines(16, (place) => `start(${board[place - 1]},${place - 1}).`);
}

/** Six nurses can work nights, and `absent` of them are off on the middle day. Each other has a day off in eleven. */
export function staff(nurses: number, days: number, absent: number): string {
  const daysOff = (nurse: number) =>
    lines(days, (day) => (7 * nurse + 3 * day) % 11 === 0 ? `off(${nurse},${day}).` : "");
  return `nurse(1..${nurses}). day(1..${days}). nonight(7..${nurses}). off(1..${absent},${days >> 1}).\n` +
    lines(nurses - 6, (index) => daysOff(index + 6).replaceAll("\n", ""));
}

/** Parts from 0 with options from 0, each of some weight. Options exclude and require those of nearby parts. */
export function catalogue(seed: number, parts: number, options: number, rules: number): string {
  const draw = drawing(seed);
  const pair = (): string => {
    const part = draw(0, parts - 1);
    return `${part},${draw(0, options - 1)},${(part + draw(1, 20)) % parts},${draw(0, options - 1)}`;
  };
  return `part(0..${parts - 1}). option(0..${parts - 1},0..${options - 1}).\n` +
    lines(parts * options, (i) => `weight(${i % parts},${Math.floor((i - 1) / parts)},${draw(1, 100)}).`) +
    lines(rules, (i) => `${i % 100 === 0 ? "requires" : "excludes"}(${pair()}).`);
}
