/** Says why a test failed: with the answer set that breaks it, or with the reason why there is no such answer set. */
import { AspaError } from "../../core/base/errors.ts";
import { printAsWritten, storeValue } from "../../core/term/mod.ts";
import { type AnswerSet, formatExplanation } from "../../mod.ts";
import type { Answers } from "./answers.ts";
import type { Effort } from "./effort.ts";
import { type Condition, type Count, type Optimum, valueOf } from "./expectation.ts";
import type { Breach } from "./judge.ts";
import { matchesIn, nearestIn, showingMatches } from "./matches.ts";
import { ADDED, probeName } from "./probes.ts";
import type { TestProgram } from "./test_program.ts";

/** The evidence for a test may take this many steps, a few seconds' worth, plus this many times the test's own. */
const [BASE_STEPS, TIMES_THE_TEST] = [30_000_000, 10];
const MOST_ANSWER_ATOMS = 60;
const MOST_RELATED_ATOMS = 12;
/** A count that is too high goes on for this many more answer sets, to give the true number if that is near. */
const FURTHER_ANSWERS = 1000;

export class Evidence {
  readonly #program: TestProgram;
  readonly #answers: Answers;
  readonly #first: AnswerSet | undefined;
  readonly #effort: Effort;
  /** What the answer sets that count are called. */
  readonly #noun: string;

  constructor(program: TestProgram, answers: Answers, first: AnswerSet | undefined) {
    const { effort } = answers;
    this.#program = program;
    this.#effort = effort.share(program.setting.isThorough ? Infinity : BASE_STEPS + TIMES_THE_TEST * effort.spent);
    this.#answers = answers.under({}, this.#effort);
    this.#first = first;
    this.#noun = answers.hasCosts ? "optimal answer set" : "answer set";
  }

  /** One paragraph for each breach, or a single one if they all fail for lack of an answer set. */
  async describe(breaches: readonly Breach[]): Promise<string[]> {
    if (this.#first === undefined) {
      return [paragraph(breaches, await this.#explanation("The program has no answer set."))];
    }
    const paragraphs: string[] = [];
    for (const breach of breaches) paragraphs.push(paragraph([breach], await this.#linesFor(breach)));
    return paragraphs;
  }

  #linesFor({ expectation, answer, count }: Breach): Promise<string[]> | string[] {
    switch (expectation.kind) {
      case "some":
        return this.#neverHolds(expectation);
      case "every":
        return this.#failsIn(expectation, answer!);
      case "none":
        return this.#holdsIn(expectation, answer!);
      case "optimum":
        return this.#otherOptimum(expectation, this.#first!);
      case "answers":
        if (count !== undefined) return this.#otherCount(expectation, this.#first!, count);
        return ["There is an answer set:", ...this.#answerLines(this.#first!)];
    }
  }

  #neverHolds(condition: Condition): Promise<string[]> {
    return this.#explanation(`It holds in no ${this.#noun}.`, condition);
  }

  async #failsIn(condition: Condition, answer: AnswerSet): Promise<string[]> {
    const { patterns } = this.#answers.probes.get(condition)!;
    const nearest = patterns.map((pattern) => nearestIn(this.#answers.table, answer, pattern));
    const related = [...new Set(nearest.flatMap((atoms) => atoms.slice(0, MOST_RELATED_ATOMS + 1)))];
    const lines = [`It does not hold in this ${this.#noun}:`, ...this.#answerLines(answer)];
    if (related.length > 0) lines.push(`The nearest atoms there: ${listed(related, MOST_RELATED_ATOMS, "more")}`);
    const isPossible = await attempt(async () =>
      await this.#answers.find(answer.costs, { [probeName(condition)]: true }) !== undefined
    );
    return isPossible === false ? [...lines, ...await this.#neverHolds(condition)] : lines;
  }

  /** The matching atoms take a grounding of their own, since passing tests should not pay for them. */
  async #holdsIn(condition: Condition, found: AnswerSet): Promise<string[]> {
    const lines = (answer: AnswerSet) => [`It holds in this ${this.#noun}:`, ...this.#answerLines(answer)];
    const detailed = await attempt(async () => {
      const answers = await this.#program.ground(this.#effort, ({ statements }, probes) => {
        statements.push(...showingMatches(probes.get(condition)!.rule));
      });
      const answer = await answers.find(found.costs, { [probeName(condition)]: true }).finally(() => answers.close());
      const matches = answer ? matchesIn(answers.table, answer) : [];
      if (matches.length > 0) {
        return [...lines(answer!), `The atoms that match: ${listed(matches, MOST_RELATED_ATOMS)}`];
      }
    });
    return detailed ?? lines(found);
  }

  #otherOptimum(expected: Optimum, answer: AnswerSet): string[] {
    const { costs } = answer;
    if (costs.length === 0) return ["The program has no costs."];
    const isNegated = String(costs) === String(expected.costs.map((cost) => -cost));
    const hint = isNegated ? ["What #maximize gains is a negative cost."] : [];
    return [`The optimum is ${costs.join(" ")}, in this answer set:`, ...this.#answerLines(answer), ...hint];
  }

  async #otherCount({ count: expected }: Count, answer: AnswerSet, found: number): Promise<string[]> {
    const isCutShort = found > Number(expected);
    const most = isCutShort ? found + FURTHER_ANSWERS : Infinity;
    const count = isCutShort ? await attempt(() => this.#answers.count(answer.costs, most)) : found;
    if (count === 1) return [`There is 1 ${this.#noun}:`, ...this.#answerLines(answer)];
    const amount = count === undefined || count === most ? `at least ${count ?? found}` : count;
    return [`There are ${amount} ${this.#noun}s, such as:`, ...this.#answerLines(answer)];
  }

  /** Explains why a condition never holds, or else why there is no answer set. `claim` stands in if that fails. */
  async #explanation(claim: string, condition?: Condition): Promise<string[]> {
    const atom = condition && (this.#answers.probes.get(condition)!.loneAtom ?? probeName(condition));
    const explanation = await attempt(() => this.#program.explain(this.#effort, atom));
    if (explanation === undefined) return [claim, "A limit stopped the search for the reason."];
    const { status, scope } = explanation;
    // Explanations always use the default semantics, in which the claim may be false.
    if (status !== (condition ? "false" : "unsatisfiable") || scope === "some") {
      const { semantics = "fixpoint" } = this.#program.setting.options;
      return semantics === "fixpoint"
        ? [claim]
        : [claim, "Under the default semantics it is otherwise: see aspa compare."];
    }
    const lines = formatExplanation(explanation).trimEnd().split("\n");
    return condition ? lines.map((line) => line.replaceAll(probeName(condition), "the condition")) : lines;
  }

  #answerLines({ atoms, assignment }: AnswerSet): string[] {
    const { terms } = this.#answers.table;
    const shown = atoms.filter(({ name }) => !name.startsWith(ADDED));
    const texts = shown.map((atom, i) => i < MOST_ANSWER_ATOMS ? printAsWritten(terms, storeValue(terms, atom)) : "");
    const values = shown.some(({ name }) => name === "dl") ? [] : Array.from(assignment, (pair) => pair.join("="));
    const lines = [texts, values].filter((items) => items.length > 0).map((items) => listed(items, MOST_ANSWER_ATOMS));
    return (lines.length > 0 ? lines : ["(it shows nothing)"]).map((line) => `  ${line}`);
  }
}

/** The test has failed whatever comes of its evidence, so an error there only makes the evidence shorter. */
async function attempt<T>(search: () => Promise<T>): Promise<T | undefined> {
  try {
    return await search();
  } catch (error) {
    if (!(error instanceof AspaError)) throw error;
  }
}

function paragraph(breaches: readonly Breach[], lines: readonly string[]): string {
  const headings = breaches.map(({ expectation, expectation: { kind, location } }) =>
    `${location.file}:${location.line}: ${kind}: ${valueOf(expectation)}`
  );
  return [...headings, ...lines.map((line) => `  ${line}`)].join("\n");
}

function listed(items: readonly string[], most: number, rest = `${items.length - most} more`): string {
  return items.slice(0, most).join(" ") + (items.length > most ? ` and ${rest}` : "");
}
