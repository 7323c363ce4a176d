/**
 * Compares `numbers: "solve"` with `numbers: "ground"` on generated programs that have been changed at random. The
 * changes join variables in ways that the generator's author did not think of. As a script: `mutations.ts COUNT
 * [FIRST_SEED]`.
 */
import { deepStrictEqual as equal } from "node:assert";
import { AspaError, solve } from "../../../mod.ts";
import { Random } from "../random.ts";
import { randomNumberProgram } from "./programs.ts";

const VARIABLE = /\b[A-Z]\w*/g;
const ATOM = /\b(?:[nfp]\d+|a|ok|w|v|node)\([^()]*\)/g;

/** Renames one occurrence of a variable, or adds a goal on the rule's variables to its body or to a condition. */
function mutated(rule, all, random) {
  const variables = [...rule.matchAll(VARIABLE)];
  if (variables.length === 0) return rule;
  const variable = () => random.pick(variables)[0];
  if (random.chance(0.35)) {
    const { 0: name, index } = random.pick(variables);
    return rule.slice(0, index) + variable() + rule.slice(index + name.length);
  }
  const goal = random.chance(0.7)
    ? random.pick(["", "", "not "]) + random.pick(all.match(ATOM)).replace(/(?<=[(,])[^,)]+/g, variable)
    : `${variable()} ${random.pick(["=", "=", "<", "!="])} ${variable()}${random.pick(["", "", "+1", "*2"])}`;
  const ends = [...rule.matchAll(/(?<=: [^{};]*)(?= \})|(?<=:[-~] .*[^.])(?=\.( |$))/g)];
  if (ends.length === 0) return rule;
  const { index } = random.pick(ends);
  return `${rule.slice(0, index)}, ${goal}${rule.slice(index)}`;
}

async function answersOf(source, numbers) {
  // A program that is small with an atom for each value may take far more work with numbers.
  const limits = { groundSize: 20_000, work: numbers === "ground" ? 5_000_000 : 50_000_000 };
  const { answerSets, stopped } = await solve(source, { numbers, models: 0, optMode: "ignore", limits });
  if (stopped) throw stopped;
  return answerSets.map(String).sort();
}

/** Returns how many programs were compared. Those that the change made faulty or too large are left out. */
export async function runMutations(count, firstSeed, onFailure) {
  let compared = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const random = new Random(-seed - 2);
    const rules = randomNumberProgram(seed).layers.flatMap((layer) => layer.split(/(?<=[^.]\.)\s+/));
    for (let changes = random.int(1, 3); changes > 0; changes--) {
      const index = random.int(0, rules.length - 1);
      rules[index] = mutated(rules[index], rules.join(" "), random);
    }
    const source = rules.join("\n");
    const expected = await answersOf(source, "ground").catch((error) => {
      if (!(error instanceof AspaError)) throw error;
    });
    if (expected === undefined) continue;
    compared++;
    await answersOf(source, "solve").then((found) => equal(found, expected))
      .catch(({ message }) => onFailure(`% seed ${seed}\n${source}\n${message.slice(0, 600)}\n`));
  }
  return compared;
}

if (import.meta.main) {
  let differs = 0;
  const [count, firstSeed = 0] = Deno.args.map(Number);
  const compared = await runMutations(count, firstSeed, (failure) => (differs++, console.log(failure)));
  console.log(`${compared} changed programs with numbers, ${differs} differ`);
  Deno.exit(Number(differs > 0));
}
