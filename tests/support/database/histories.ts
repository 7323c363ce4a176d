/**
 * Compares a database with fresh solves, along a random history of updates, some of which are stopped. As a script:
 * `histories.ts COUNT [FIRST_SEED]`.
 */
import { deepStrictEqual as equal, ok } from "node:assert";
import { MAINTAINER_PATIENCE } from "../../../core/database/maintainer.ts";
import { createDatabase, LimitError, ProgramError, solve } from "../../../mod.ts";
import { plugins } from "../../../plugins.ts";
import { Random } from "../random.ts";
import { SCENARIOS } from "./scenarios.ts";

const UPDATES = 12;
const MOST_ANSWERS = 40;
const LIMITS = { work: 300_000 };
const QUIET = { onNote() {} };
const ALL = { models: MOST_ANSWERS, optMode: "optN", limits: LIMITS, ...QUIET };

const textsOf = ({ answerSets }) => answerSets.map(String).sort();
const signatureOf = (term) => `${term.negated ? "-" : ""}${term.name}/${term.arguments.length}`;

/** Nothing if the program is too large to compare. */
async function freshAnswers(rules, facts) {
  try {
    const result = await solve(rules, { facts: [...facts.values()], ...ALL });
    return result.exhausted ? result : undefined;
  } catch (error) {
    if (!(error instanceof LimitError || /overflow/.test(error.message))) throw error;
  }
}

async function compareRows(database, { answerSets }, predicate, random, isSearchNeeded) {
  const pattern = random.list(0, Number(predicate.at(-1)), () => random.pick([undefined, random.int(0, 3)]));
  const matches = (row) => pattern.every((value, i) => value === undefined || value === row[i]);
  const expected = answerSets.map((answer) => answer.rows(predicate).filter(matches));
  const rows = await database.rows(predicate, pattern).catch((error) => {
    if (!(error instanceof ProgramError)) throw error;
  });
  if (expected.length === 0) return ok(rows === undefined || isSearchNeeded, `rows of ${predicate} without an answer`);
  const isAgreed = expected.every((other) => JSON.stringify(other) === JSON.stringify(expected[0]));
  equal(rows, isAgreed ? expected[0] : undefined, `rows of ${predicate} for ${pattern}`);
}

function compareChanges({ added, removed, untracked }, before, after) {
  const [old, now] = [before, after].map(({ answerSets: [first] }) => first?.atoms);
  if (!old || !now) return;
  // What `#show X : …` shows of a choice belongs to no predicate that could be named.
  const isTracked = (term) => term.value === undefined && !untracked.includes(signatureOf(term));
  const beyond = (atoms, others) =>
    atoms.filter(isTracked).map(String).filter((it) => !others.map(String).includes(it));
  equal([added, removed].map((atoms) => atoms.filter(isTracked).map(String)), [beyond(now, old), beyond(old, now)]);
}

/** Returns how many updates were compared, and for how many of those the database needed no search. */
export async function compareHistory(kind, seed, hasPlugins = true) {
  const random = new Random(seed);
  const { rules, predicates, fact, most = 16 } = SCENARIOS[kind](random);
  const facts = new Map(random.list(0, most, fact).map((atom) => [String(atom), atom]));
  const log = [`% ${kind}, seed ${seed}`, rules, `% first: ${[...facts.keys()].join(" ")}`];
  const counts = { compared: 0, maintained: 0 };
  try {
    let before = await freshAnswers(rules, facts);
    if (before === undefined) return counts;
    const patience = random.chance(0.2) && { [MAINTAINER_PATIENCE]: { atoms: random.int(0, 9), share: 0 } };
    const options = { facts: [...facts.values()], ...QUIET, ...patience, ...hasPlugins && { plugins } };
    using database = await createDatabase(rules, options);
    for (let step = 0; step < UPDATES; step++) {
      const present = [...facts.values()];
      const remove = random.list(
        0,
        facts.size > most ? 4 : 2,
        () => random.chance(0.9) && random.pick(present) || fact(),
      );
      const add = random.list(0, 2, fact);
      const next = new Map(facts);
      for (const atom of remove) next.delete(String(atom));
      for (const atom of add) next.set(String(atom), atom);
      let after = await freshAnswers(rules, next);
      if (after === undefined) continue;
      const limits = random.chance(0.25) ? { work: random.int(10, 150) } : {};
      log.push(`% remove ${remove.join(" ")}, add ${add.join(" ")} ${JSON.stringify(limits)}`);
      let changes = await database.update({ remove, add }, { limits }).catch((error) => equal(error.limit, "work"));
      if (changes) {
        facts.clear();
        next.forEach((atom, text) => facts.set(text, atom));
      } else [after, changes] = [before, await database.update({})];
      compareChanges(changes, before, after);
      before = after;

      const result = await database.solve(ALL);
      if (!result.exhausted) continue;
      equal([result.status, result.costs, textsOf(result)], [after.status, after.costs, textsOf(after)]);
      if (changes.violations.length > 0) equal(after.status, "unsatisfiable");
      for (const predicate of predicates) {
        await compareRows(database, after, predicate, random, changes.violations.length === 0);
      }
      counts.compared++;
      if (result.statistics.rules === 0) counts.maintained += Number(changes.untracked.length === 0);
    }
    return counts;
  } catch (error) {
    error.message += `\n${log.join("\n")}`;
    throw error;
  }
}

/**
 * Each seed takes the next kind of scenario, and every fourth goes without the plug-ins. Returns how many histories
 * differ.
 */
export async function runHistories(count, firstSeed, report) {
  const kinds = Object.keys(SCENARIOS);
  let differs = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    await compareHistory(kinds[seed % kinds.length], seed, seed % 4 > 0).catch((
      error,
    ) => (differs++, report(error.message)));
  }
  return differs;
}

if (import.meta.main) {
  const [count, firstSeed = 0] = Deno.args.map(Number);
  const differs = await runHistories(count, firstSeed, console.log);
  console.log(`${count} histories of a database, ${differs} differ`);
  Deno.exit(Number(differs > 0));
}
