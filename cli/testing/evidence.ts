/** Says why a test failed: with the answer set that breaks it, or with the reason why there is no such answer set. */
import { AspaError } from "../../core/base/errors.ts";
import type { Table } from "../../core/table/mod.ts";
import { printAsWritten, storeValue, type TermId } from "../../core/term/mod.ts";
import { type AnswerSet, formatExplanation } from "../../mod.ts";
import { Answers } from "./answers.ts";
import type { Effort } from "./effort.ts";
import { type Condition, type Count, type Optimum, valueOf } from "./expectation.ts";
import type { Breach } from "./judge.ts";
import { listing } from "./listing.ts";
import { matchesIn, nearestIn, showingMatches } from "./matches.ts";
import { ADDED, probeName } from "./probes.ts";
import type { TestProgram } from "./test_program.ts";

/** The evidence for a test may take this many steps, a few seconds' worth, plus this many times the test's own. */
const [BASE_STEPS, TIMES_THE_TEST] = [30_000_000, 10];
const [MOST_ANSWER_LINES, MOST_RELATED_LINES] = [6, 3];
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
    this.#answers = new Answers(answers.grounded, this.#effort);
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
    const { table, probes } = this.#answers.grounded;
    const nearest = nearestIn(table, answer, probes.get(condition)!.patterns);
    const neverHolds = await attempt(async () => !await this.#answers.findWhere(answer.costs, condition, true));
    return [
      `It does not hold in this ${this.#noun}:`,
      ...this.#answerLines(answer),
      ...this.#relatedLines("The nearest atoms there:", table, nearest),
      ...neverHolds ? await this.#neverHolds(condition) : [],
    ];
  }

  /** The matching atoms take a grounding of their own, since passing tests should not pay for them. */
  async #holdsIn(condition: Condition, found: AnswerSet): Promise<string[]> {
    const detailed = await attempt(async () => {
      const answers = await this.#program.ground(this.#effort, ({ statements }, probes) => {
        statements.push(...showingMatches(probes.get(condition)!.rule));
      });
      const { table } = answers.grounded;
      const answer = await answers.findWhere(found.costs, condition, true).finally(() => answers.close());
      return answer &&
        [...this.#answerLines(answer), ...this.#relatedLines("The atoms that match:", table, matchesIn(table, answer))];
    });
    return [`It holds in this ${this.#noun}:`, ...detailed ?? this.#answerLines(found)];
  }

  #otherOptimum(expected: Optimum, answer: AnswerSet): string[] {
    const { costs } = answer;
    if (costs.length === 0) return ["With these facts nothing has a cost, so the optimum is 0."];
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
    const atom = condition && (this.#answers.grounded.probes.get(condition)!.loneAtom ?? probeName(condition));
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
    const text = formatExplanation(explanation, "tree", { full: this.#program.setting.isThorough });
    const named = condition ? text.replaceAll(probeName(condition), "the condition") : text;
    return named.replace(/^the /, "The ").replace("--full shows", "--thorough shows").trimEnd().split("\n");
  }

  #answerLines({ atoms, assignment }: AnswerSet): string[] {
    const { terms } = this.#answers.grounded.table;
    const most = this.#mostLines(MOST_ANSWER_LINES);
    const shown = atoms.filter(({ name }) => !name.startsWith(ADDED));
    // A program of differences shows its values as atoms already.
    const values = shown.some(({ name }) => name === "dl") ? [] : [...assignment];
    const lines = [
      ...listing(shown, (atom) => printAsWritten(terms, storeValue(terms, atom)), most),
      ...listing(values, (pair) => pair.join("="), most),
    ];
    return lines.length > 0 ? lines : ["  (it shows nothing)"];
  }

  #relatedLines(heading: string, { terms }: Table, atoms: readonly TermId[]): string[] {
    const lines = listing(atoms, (atom) => printAsWritten(terms, atom), this.#mostLines(MOST_RELATED_LINES));
    return lines.length > 0 ? [heading, ...lines] : [];
  }

  #mostLines(usually: number): number {
    return this.#program.setting.isThorough ? Infinity : usually;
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
