/// <reference lib="dom" />
/** Solving, paging through the answers, and asking why. */
import { call, stop } from "./client.ts";
import { find, fragment, say } from "./dom.ts";
import type { Explained, Lines, Question, Standing } from "./messages.ts";
import { tableView } from "./table_view.ts";
import { showComparison, showCosts } from "./views.ts";
import { isSameWork, type Work } from "./work.ts";

const TABLES_AT_ONCE = 100;
const USUAL_ANSWERS = 20;
/** The worker keeps every answer set that it finds. */
const MOST_ANSWERS = 100_000;
const REFRESH_MILLISECONDS = 300;

function answersWanted(): number {
  const wanted = Math.ceil(find<HTMLInputElement>("#answers").valueAsNumber);
  return wanted >= 0 ? Math.min(wanted || Infinity, MOST_ANSWERS) : USUAL_ANSWERS;
}

function plain(text: string): Explained {
  return { text, lines: new Map(), isAbridged: false, isUnfinished: false };
}

export class Results {
  /** These count requests, so that a late reply to an old one is dropped. */
  #run = 0;
  #view = 0;
  #asked = 0;
  #busy = 0;
  #answer = 0;
  #count = 0;
  #mostTables = TABLES_AT_ONCE;
  #question: Question = {};
  /** The work that the results on the page are about. */
  #solved: Work | undefined;

  /** `current` gives the work as it is now, and `mark` gets the lines to blame. */
  constructor(readonly current: () => Work, readonly mark: (lines: Lines) => void) {
    find("#stop").onclick = stop;
    find("#again").onclick = () => this.solve();
    find("#previous").onclick = () => this.#turnTo(this.#answer - 1);
    find("#next").onclick = () => this.#turnTo(this.#answer + 1);
    find("#filter").oninput = () => this.#showAnswer();
    find("#more-tables").onclick = () => {
      this.#mostTables *= 2;
      this.#showAnswer();
    };
    find("#more-answers").onclick = () => {
      find<HTMLInputElement>("#answers").valueAsNumber = Math.min(5 * this.#count, MOST_ANSWERS);
      // The same search finds the same answer sets first, so this turns to the first new one.
      this.solve(this.#isStale ? 0 : this.#count);
    };
    find("#question").onsubmit = (event) => {
      event.preventDefault();
      this.#ask({ atom: find<HTMLInputElement>("#atom").value.trim().replace(/\.$/, "") || undefined });
    };
    find("#full").onclick = () => this.#ask({ ...this.#question, full: true });
    find("#thorough").onclick = () => this.#ask({ ...this.#question, thorough: true });
  }

  get #isStale(): boolean {
    return this.#solved !== undefined && !isSameWork(this.#solved, this.current());
  }

  /** Says whether the results are out of date, after a change to the work. */
  noteChange(): void {
    find("#stale").hidden = !this.#isStale;
    if (this.#isStale) this.#dropExplanation();
  }

  /** Solves the current work, shows the answer set with the index `first`, and then answers the question, if any. */
  async solve(first = 0, question?: Question): Promise<void> {
    const run = ++this.#run;
    stop();
    this.#reset();
    const history: Standing[] = [];
    let shown = 0;
    const refresh = (): void => {
      if (run !== this.#run || shown === history.length) return;
      shown = history.length;
      showCosts(history);
      say("#status", `solving… best cost so far ${history[shown - 1].costs.join(" ")}`);
      this.#count = 1;
      this.#turnTo(0);
    };
    const timer = setInterval(refresh, REFRESH_MILLISECONDS);
    const solving = call("solve", [this.current(), answersWanted()], (standing) => history.push(standing));
    const solved = await this.#stoppable(solving).catch((error: Error) => error);
    clearInterval(timer);
    if (run !== this.#run) return;
    if (solved instanceof Error) {
      say("#status", "not solved");
      return say("#problems", solved.message);
    }
    showCosts(history);
    say("#notes", solved.notes.join("\n"));
    this.#count = solved.count;
    await this.#turnTo(Math.max(0, Math.min(first, solved.count - 1)));
    if (run !== this.#run) return;
    say("#status", solved.summary);
    find("#more-answers").hidden = !solved.mayHaveMore || solved.count >= MOST_ANSWERS;
    if (!this.#isStale && (question || solved.isUnsatisfiable)) this.#ask(question ?? {});
    const compared = await call("compare", []);
    if (run === this.#run) showComparison(compared);
  }

  #reset(): void {
    this.#solved = this.current();
    this.#count = 0;
    this.#mostTables = TABLES_AT_ONCE;
    find<HTMLInputElement>("#filter").value = find<HTMLInputElement>("#atom").value = "";
    find("#stale").hidden = find("#more-answers").hidden = true;
    say("#status", "solving…");
    say("#problems", "");
    say("#notes", "");
    showCosts([]);
    showComparison(undefined);
    this.#turnTo(0);
  }

  #turnTo(answer: number): Promise<void> {
    this.#answer = answer;
    this.#dropExplanation();
    return this.#showAnswer();
  }

  async #showAnswer(): Promise<void> {
    const view = ++this.#view;
    const filter = find<HTMLInputElement>("#filter").value.trim();
    const { tables, count } = this.#count === 0
      ? { tables: [], count: 0 }
      : await call("view", [this.#answer, filter, this.#mostTables]);
    if (view !== this.#view) return;
    find("#answer").hidden = this.#count === 0;
    find("#pager").hidden = this.#count < 2;
    find("#pager span").textContent = `${this.#answer + 1} of ${this.#count}`;
    find<HTMLButtonElement>("#previous").disabled = this.#answer === 0;
    find<HTMLButtonElement>("#next").disabled = this.#answer + 1 >= this.#count;
    say("#more-tables", count > tables.length ? `More predicates (${count - tables.length} not shown)` : "");
    const views = tables.map((table) => tableView(table, (atom) => this.#ask({ atom })));
    const nothing = filter === "" ? "no atoms" : "no atom matches the filter";
    find("#tables").replaceChildren(views.length > 0 ? fragment(views) : nothing);
  }

  async #ask(question: Question): Promise<void> {
    // The question is about the program that the user sees.
    if (this.#isStale) return await this.solve(0, question);
    const asked = ++this.#asked;
    this.#question = question;
    find<HTMLInputElement>("#atom").value = question.atom ?? "";
    this.#showExplanation(plain("…"));
    const explained = await this.#stoppable(call("explain", [question])).catch((error: Error) => plain(error.message));
    if (asked !== this.#asked) return;
    this.#showExplanation(explained);
    if (question.atom !== undefined) find("#explanation").scrollIntoView({ block: "nearest" });
  }

  #dropExplanation(): void {
    this.#asked++;
    if (!find("#explanation").hidden) this.#showExplanation(plain(""));
  }

  #showExplanation({ text, lines, isAbridged, isUnfinished }: Explained): void {
    say("#explanation", text);
    find("#full").hidden = !isAbridged;
    find("#thorough").hidden = !isUnfinished;
    this.mark(lines);
  }

  async #stoppable<T>(work: Promise<T>): Promise<T> {
    const button = find<HTMLButtonElement>("#stop");
    button.disabled = ++this.#busy === 0;
    try {
      return await work;
    } finally {
      button.disabled = --this.#busy === 0;
    }
  }
}
