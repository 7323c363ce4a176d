import { solve } from "../../mod.ts";

/** All answer sets, each with its atoms sorted as text on one line, in sorted order. */
export async function answers(program, options = {}) {
  const { answerSets } = await solve(program, { models: 0, ...options });
  return answerSets.map((set) => set.toJSON().atoms.sort().join(" ")).sort();
}

/** The error that a promise rejects with. */
export function failure(promise) {
  return promise.then(
    (result) => Promise.reject(new Error(`expected a failure, got ${JSON.stringify(result)}`)),
    (error) => error,
  );
}

export function texts(atoms) {
  return atoms.map(String).sort();
}

/** More pigeons than holes: no answer set, and no short proof of that. */
export function pigeons(holes) {
  return `{ in(P,1..${holes}) } = 1 :- P = 0..${holes}. :- in(P,H), in(Q,H), P < Q.`;
}

/**
 * The same program with its pairs of pigeons stated for each weather, which hides them from the linear relaxation too.
 */
export function inAnyWeather(program) {
  return `{ weather(sun; rain; snow) } = 1. ${program.replace(/:- in\(P,H\), in\(Q,H\), P < Q/, "$&, weather(W)")}`;
}
