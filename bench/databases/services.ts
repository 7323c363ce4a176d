/** Rules of services, each with facts of a given number, an update that changes most, and a question. */
import { range } from "../../core/base/lists.ts";
import type { Update } from "../../mod.ts";
import { plugins } from "../../plugins.ts";
import type { Draw } from "../generators.ts";

export type Tables = Record<string, (number | string)[][]>;

export interface Service {
  readonly rules: string;
  readonly facts: Tables;
  /** Only recursive aggregates get the plug-ins. */
  readonly plugins?: object;
  /** The update that changes most conclusions. Its opposite changes them back. */
  readonly upheaval: Update & { readonly add?: Tables; readonly remove?: Tables };
  readonly question: (draw: Draw) => [predicate: string, pattern: (number | string | undefined)[]];
}

type Maker = (size: number, draw: Draw) => Service;

const authorisation: Maker = (size, draw) => {
  const [users, groups, documents, folders] = [size / 5, size / 50, size / 2.5, size / 25];
  const [user, group, folder] = ["u", "g", "f"].map((prefix) => (index: number) => prefix + index);
  return {
    rules: `#defined banned/1.
      in(U,G) :- member(U,G).
      in(U,H) :- in(U,G), subgroup(G,H).
      reads(G,F) :- grant(G,F).
      reads(G,D) :- reads(G,F), inside(D,F).
      can(U,D) :- in(U,G), reads(G,D), open, not banned(U).
      #show can/2.`,
    facts: {
      open: [[]],
      member: range(0, 0.48 * size).map((i) => [user(i % users), group(draw(groups / 10, groups - 1))]),
      subgroup: range(groups / 10, groups).map((i) => [group(i), group(draw(0, groups / 10 - 1))]),
      inside: [
        ...range(0, documents).map((i) => [`d${i}`, folder(draw(folders / 10, folders - 1))]),
        ...range(folders / 10, folders).map((i) => [folder(i), folder(draw(0, folders / 10 - 1))]),
      ],
      grant: range(0, groups).map((i) => [group(i), folder(draw(folders / 10, folders - 1))]),
      banned: range(0, 0.046 * size).map(() => [user(draw(0, 4 * users))]),
    },
    upheaval: { remove: { open: [[]] } },
    question: (draw) => ["can", [user(draw(0, users - 1))]],
  };
};

const reachability: Maker = (size, draw) => ({
  rules: "up(X) :- source(X). up(Y) :- up(X), link(X,Y). down(X) :- link(_,X), not up(X). #show up/1. #show down/1.",
  facts: { source: [[0]], link: range(0, size).map((i) => [Math.floor(i / 4), draw(0, size / 4 - 1)]) },
  upheaval: { remove: { source: [[0]] } },
  question: (draw) => ["up", [draw(0, size / 4 - 1)]],
});

const totals: Maker = (size, draw) => ({
  rules: `spent(C,S) :- customer(C), rate(R), S = #sum{ A*R,O : order(O,C,A) }.
    over(C) :- spent(C,S), S > 400000.
    revenue(S) :- S = #sum{ A,O : order(O,_,A) }.
    largest(M) :- M = #max{ A : order(_,_,A) }.
    #show spent/2. #show over/1. #show revenue/1. #show largest/1.`,
  facts: {
    rate: [[1]],
    customer: range(0, size / 10).map((i) => [i]),
    order: range(0, 0.9 * size).map((i) => [i, draw(0, size / 10 - 1), draw(100, 99_999)]),
  },
  upheaval: { remove: { rate: [[1]] }, add: { rate: [[2]] } },
  question: (draw) => ["spent", [draw(0, size / 10 - 1)]],
});

const routes: Maker = (size, draw) => {
  const side = Math.round(Math.sqrt(size / 4));
  const roads = range(0, side * side).flatMap((from) =>
    [from % side < side - 1 && from + 1, from + side < side * side && from + side]
      .flatMap((to) => to === false ? [] : [[from, to, draw(1, 60)], [to, from, draw(1, 60)]])
  );
  return {
    rules: `time(X,0) :- depot(X).
      time(Y,T) :- road(_,Y,_), not depot(Y), T = #min{ S+M : time(X,S), road(X,Y,M) }, T < #sup.
      #show time/2.`,
    facts: { depot: [[0]], road: roads },
    plugins,
    upheaval: { remove: { depot: [[0]] }, add: { depot: [[side * side - 1]] } },
    question: (draw) => ["time", [draw(0, side * side - 1)]],
  };
};

const holdings: Maker = (size, draw) => {
  const companies = size / 2;
  const owner = (owned: number) => owned - owned % 20 + draw(0, 19);
  return {
    rules: `holds(A,B) :- owns(A,B,_).
      holds(A,B) :- controls(A,C), owns(C,B,_).
      controls(A,B) :- holds(A,B), A != B, majority(M),
        #sum{ S,A : owns(A,B,S); S,C : controls(A,C), owns(C,B,S) } > M.
      #show controls/2.`,
    facts: {
      majority: [[50]],
      owns: range(0, companies).flatMap((it) => [[owner(it), it, draw(30, 65)], [owner(it), it, draw(10, 35)]]),
    },
    plugins,
    upheaval: { remove: { majority: [[50]] }, add: { majority: [[66]] } },
    question: (draw) => ["controls", [draw(0, companies - 1)]],
  };
};

const assemblies: Maker = (size, draw) => {
  const [parts, layer] = [size / 4, size / 20];
  const below = (part: number) => part - part % layer - layer + draw(0, layer - 1);
  return {
    rules: `cost(P,C) :- work(P,H), wage(W), C = #sum{ H*W,own; N*S,Q : uses(P,Q,N), cost(Q,S) }. #show cost/2.`,
    facts: {
      wage: [[20]],
      work: range(0, parts).map((part) => [part, draw(1, 9)]).reverse(),
      uses: range(0, 3 * parts).map((i) => layer + i % (parts - layer)).map((part) => [part, below(part), draw(1, 3)]),
    },
    plugins,
    upheaval: { remove: { wage: [[20]] }, add: { wage: [[21]] } },
    question: (draw) => ["cost", [draw(0, parts - 1)]],
  };
};

const schedule: Maker = (size, draw) => {
  const tasks = size / 4;
  return {
    rules: `end(T,E) :- task(T,D), start(S), E = #max{ S+D; F+D : needs(T,P), end(P,F) }. #show end/2.`,
    facts: {
      start: [[0]],
      task: range(0, tasks).map((task) => [task, draw(1, 30)]).reverse(),
      needs: range(0, 3 * tasks).map((i) => 1 + i % (tasks - 1)).map((it) => [it, draw(Math.max(0, it - 500), it - 1)]),
    },
    plugins,
    upheaval: { remove: { start: [[0]] }, add: { start: [[7]] } },
    question: (draw) => ["end", [draw(0, tasks - 1)]],
  };
};

export const SERVICES: Record<string, Maker> = {
  authorisation,
  reachability,
  "sums and maxima": totals,
  "shortest paths": routes,
  "company control": holdings,
  "bill of materials": assemblies,
  "project schedule": schedule,
};
