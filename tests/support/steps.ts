/**
 * Random rules for a part with the parameter `t`. They define only atoms of that time, and read only those and earlier
 * ones, so that several steps mean the same as their rules in one program.
 */

export const STEP_BASE = "i(1..2). p(1,0). { q(1,0) }. w(1,2,3). w(2,1,1). w(2,3,2).";

/**
 * Pairs of a statement and its wording for one whole program, which differ where `_` ranges over the times so far.
 * With `isPortable`, it avoids what clingo lacks or reads differently.
 */
export function randomStep(random, isPortable = false) {
  const index = () => random.int(1, 2);
  const own = () => `${random.pick(["p", "p", "q", "-q"])}(${index()},t)`;
  const earlier = () => `${random.pick(["p", "q", "e"])}(${index()},${random.pick(["t-1", "t-1", "0"])})`;
  const atom = () => random.weighted([4, own], [4, earlier], [1, () => `e(${index()},t)`]);
  const literal = () => random.pick(["", "", "not "]) + atom();
  const sum = (isConvex) =>
    `#sum{ ${random.list(2, 3, (_, i) => `${random.int(isConvex ? 1 : -2, 3)},${i} : ${atom()}`).join("; ")} } ` +
    `${isConvex ? ">=" : random.pick([">=", "!=", "<="])} ${random.int(0, 3)}`;
  const item = () =>
    random.weighted(
      [10, literal],
      [2, () => sum(isPortable)],
      [1, () => random.pick(["not p(_,t-1)", "q(_,t)", "not q(_,t)", "p(I,t-1) : i(I)"])],
    );
  const body = (least = 1) => random.list(least, 2, item).join("; ");
  const same = (make) => () => Array(2).fill(make());
  const statement = () =>
    random.weighted(
      [4, same(() => `{ ${own()} } :- ${body(0)}.`)],
      [6, same(() => `${own()} :- ${body()}.`)],
      [1, same(() => `${random.pick(["p", "q"])}(I,T) :- p(I,T-1), T = t, not q(I,T-1).`)],
      [1, same(() => `p(1,t) | p(2,t) :- ${body(0)}. p(1,t) :- p(2,t), ${literal()}. p(2,t) :- p(1,t).`)],
      [0.7, same(() => `:- ${body(2)}.`)],
      [1, same(() => `:~ ${body()}. [${random.int(-1, 2)}@${random.int(0, 1)},${random.pick(["t", "x"])}]`)],
      [0.6, same(() => `#show v(${random.pick(["t", "x"])}) : ${body()}.`)],
      [1, same(() => `#edge (${random.int(1, 3)},${random.int(1, 3)}) : ${atom()}.`)],
      [0.6, same(() => `#heuristic ${own()} : ${literal()}. [${index()},${random.pick(["true", "false"])}]`)],
      [0.6, same(() => `s(t) :- ${literal()}. -s(t-1) :- ${literal()}.`)],
      [
        isPortable ? 0 : 0.6,
        same(() => `d(1,0,t). d(Y,D,t) :- w(_,Y,_), Y > 1, D = #min{ C+W : d(X,C,t), w(X,Y,W) }.`),
      ],
      [1, () => {
        const [seen, uses] = [`seen(${index()},t) :- ${body(0)}.`, `fresh(I,t) :- i(I),`];
        return [`${seen} ${uses} not seen(I,_).`, `${seen} ${uses} #count{ T : seen(I,T), T <= t } = 0.`];
      }],
    );
  return random.list(2, 5, statement);
}

/** A part's text at a time. */
export function atTime(text, time) {
  return text.replace(/\bt\b/g, String(time));
}

/** A planner for incmode. Tokens move along random links, and random effects and conditions blur their invariants. */
export function randomPlanner(random) {
  const [token, place] = [() => random.int(1, 2), () => random.int(1, 4)];
  const at = (time) => `at(${token()},${place()},${time})`;
  const condition = () =>
    random.pick([at("t-1"), `not ${at("t-1")}`, `not not ${at("t")}`, "lit(t-1)", "#count{ P : at(1,P,t-1) } = 1"]);
  const effect = () =>
    random.pick([at("t"), `{ ${at("t")} }`, `${at("t")} | lit(t)`, `left(${token()},t)`, "lit(t)", ""]);
  const rules = random.list(0, 3, () => `${effect()} :- ${condition()}, go(${token()},_,${place()},t).`);
  return `#include <incmode>. at(1,1,0). at(2,${place()},0).
    ${random.list(4, 7, () => `link(${place()},${place()}).`).join(" ")}
    #program step(t). { go(K,P,Q,t) : link(P,Q), K = 1..2 } ${random.pick(["1", "= 1", "2"])}.
    :- go(K,P,_,t), not at(K,P,t-1). left(K,t) :- go(K,_,_,t).
    at(K,Q,t) :- go(K,_,Q,t). at(K,P,t) :- at(K,P,t-1), not left(K,t). ${rules.join(" ")}
    #program check(t). :- query(t), not ${at("t")}.`;
}
