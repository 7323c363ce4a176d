/** A schedule that is repaired as news arrives, with as few moves as possible: `deno run examples/repair.ts`. */
import { type AnswerSet, createControl, Term } from "../mod.ts";

const RULES = `
  slot(1..4). room(blue; green).
  #show held/3.

  #program talk(name, speaker).
  gives(speaker, name).
  { held(name, R, S) : room(R), slot(S) } = 1.
  :- held(name, R, S), held(Other, R, S), Other != name.
  :- held(name, _, S), gives(speaker, Other), held(Other, _, S), Other != name.
  :~ held(name, _, S). [S@1, name]

  % Moving a talk that has been announced is worse than any late slot.
  #external announced(name, R, S) : room(R), slot(S).
  :~ announced(name, R, S), not held(name, R, S). [1@2, name]
`;

using control = await createControl(RULES);
let announced: Term[] = [];

async function repair(news: string): Promise<void> {
  const [schedule]: readonly (AnswerSet | undefined)[] = (await control.solve()).answerSets;
  if (schedule === undefined) {
    const { rules } = (await control.conflict())!;
    return console.log(`${news}: impossible, by ${[...new Set(rules.map(({ origin }) => origin.text))].join(" ")}`);
  }
  console.log(`${news}: ${schedule.costs[0]} moved\n  ${schedule}`);
  for (const atom of announced) control.setExternal(atom, false);
  announced = schedule.atoms.map((atom) => new Term("announced", atom.arguments));
  for (const atom of announced) control.setExternal(atom, true);
}

await control.ground("base", ["talk", "Loops", "Ann"], ["talk", "Sums", "Ann"], ["talk", "Proofs", "Bo"]);
await repair("first plan");
await control.ground(["talk", "Cores", "Cy"]);
await repair("a late talk");
await control.add(':- gives("Bo", Talk), held(Talk, _, S), S < 3.');
await repair("Bo comes late");
await control.add(':- gives("Ann", Talk), held(Talk, _, S), S > 1.');
await repair("Ann leaves early");
