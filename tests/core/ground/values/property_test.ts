/** Random recurrences, with and without choices, against the reference and against K. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { check, ground, solve } from "../../../../mod.ts";
import { Random } from "../../../support/random.ts";
import {
  isAnswerSetOf,
  randomRecurrence,
  recurrenceText,
  referenceAnswers,
  SPELLINGS,
} from "../../../support/recurrences.ts";
import { answers } from "../../../support/solving.ts";

const RUNS = 250 * Number(Deno.env.get("ASPA_RUNS") ?? 1);

Deno.test("a recurrence has the definition's answer sets, however it is spelt", async () => {
  const seen = { none: 0, one: 0, several: 0, computed: 0 };
  for (let seed = 0; seed < RUNS; seed++) {
    const recurrence = randomRecurrence(new Random(seed));
    const direct = recurrenceText(recurrence, "direct");
    const found = await answers(direct);
    // The reference tries a finite range of values, so it can confirm more answer sets than it can find.
    for (const answer of referenceAnswers(recurrence)) ok(found.includes(answer), `${answer} is missing in\n${direct}`);
    for (const answer of found) {
      ok(isAnswerSetOf(recurrence, answer.split(" ").filter(Boolean)), `${answer} is wrong in\n${direct}`);
      ok((await check(direct, answer)).answerSet, `K rejects ${answer} in\n${direct}`);
    }
    for (const spelling of SPELLINGS.slice(1)) {
      const text = recurrenceText(recurrence, spelling);
      equal(await answers(text), found, text);
    }
    const { rules } = (await solve(direct)).statistics;
    // The text repeats an aggregate for each of its values.
    if (rules < 300) equal(await answers(await ground(direct)), found, direct);
    seen[["none", "one"][found.length] ?? "several"]++;
    if (rules === 0) seen.computed++;
  }
  for (const [kind, count] of Object.entries(seen)) ok(count > RUNS / 20, `only ${count} programs of kind ${kind}`);
});
