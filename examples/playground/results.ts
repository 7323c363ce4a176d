/// <reference lib="dom" />
/** Solving, paging through the answers, and asking why. */
import { call, stop } from "./client.ts";
import { find, say } from "./dom.ts";
import type { Work } from "./messages.ts";
import { showComparison, showCosts, tableView } from "./views.ts";

const FIRST_ROWS = 100;
const MOST_NOTES = 5;
const REFRESH_MILLISECONDS = 300;

export class Results {
  /** These count requests, so that a late reply to an old one is dropped. */
  #run = 0;
  #view = 0;
  #question = 0;
  #busy = 0;
  #answer = 0;
  #count = 0;
  #mostRows = FIRST_ROWS;
  #text = "";

  /** `mark` gets the lines to blame, with the text of which they are lines. */
  constructor(readonly mark: (lines: readonly number[], text: string) => void) {
    find("#stop").onclick = stop;
    find("#previous").onclick = () => this.#turnTo(this.#answer - 1);
    find("#next").onclick = () => this.#turnTo(this.#answer + 1);
    find("#filter").oninput = () => this.#showAnswer();
    find("#more").onclick = () => {
      this.#mostRows *= 5;
      this.#showAnswer();
    };
    find("#question").onsubmit = (event) => {
      event.preventDefault();
      this.#explain(find<HTMLInputElement>("#atom").value.trim().replace(/\.$/, "") || undefined);
    };
  }

  async solve(work: Work): Promise<void> {
    const run = ++this.#run;
    stop();
    this.#reset(work);
    const history: (readonly number[])[] = [];
    let shown = 0;
    const refresh = (): void => {
      if (run !== this.#run || shown === history.length) return;
      shown = history.length;
      showCosts(history);
      say("#status", `solving… best cost so far ${history[shown - 1].join(" ")}`);
      this.#count = 1;
      this.#showAnswer();
    };
    const timer = setInterval(refresh, REFRESH_MILLISECONDS);
    const solved = await this.#stoppable(call("solve", [work], (costs) => history.push(costs)))
      .catch((error: Error) => error);
    clearInterval(timer);
    if (run !== this.#run) return;
    if (solved instanceof Error) {
      say("#status", "not solved");
      return say("#problems", solved.message);
    }
    showCosts(history);
    say("#notes", solved.notes.slice(0, MOST_NOTES).join("\n"));
    this.#count = solved.count;
    await this.#showAnswer();
    if (run !== this.#run) return;
    say("#status", solved.summary);
    if (solved.isUnsatisfiable) this.#explain(undefined);
    const compared = await call("compare", []);
    if (run === this.#run) showComparison(compared);
  }

  #reset({ text }: Work): void {
    this.#text = text;
    this.#count = 0;
    this.#mostRows = FIRST_ROWS;
    find<HTMLInputElement>("#filter").value = find<HTMLInputElement>("#atom").value = "";
    say("#status", "solving…");
    say("#problems", "");
    say("#notes", "");
    showCosts([]);
    showComparison(undefined);
    this.#turnTo(0);
  }

  #turnTo(answer: number): void {
    this.#answer = answer;
    this.#question++;
    say("#explanation", "");
    this.mark([], this.#text);
    this.#showAnswer();
  }

  async #showAnswer(): Promise<void> {
    const view = ++this.#view;
    const filter = find<HTMLInputElement>("#filter").value.trim();
    const tables = this.#count === 0 ? [] : await call("view", [this.#answer, filter, this.#mostRows]);
    if (view !== this.#view) return;
    find("#answer").hidden = this.#count === 0;
    find("#pager").hidden = this.#count < 2;
    find("#pager span").textContent = `${this.#answer + 1} of ${this.#count}`;
    find<HTMLButtonElement>("#previous").disabled = this.#answer === 0;
    find<HTMLButtonElement>("#next").disabled = this.#answer + 1 >= this.#count;
    find("#more").hidden = tables.every(({ rows, size }) => rows.length === size);
    const views = tables.map((table) => tableView(table, (atom) => this.#explain(atom)));
    find("#tables").replaceChildren(...views.length > 0 ? views : ["no atoms"]);
  }

  async #explain(atom: string | undefined): Promise<void> {
    const question = ++this.#question;
    find<HTMLInputElement>("#atom").value = atom ?? "";
    say("#explanation", "…");
    const { text, lines } = await this.#stoppable(call("explain", [this.#answer, atom]))
      .catch((error: Error) => ({ text: error.message, lines: [] }));
    if (question !== this.#question) return;
    say("#explanation", text);
    this.mark(lines, this.#text);
    if (atom !== undefined) find("#explanation").scrollIntoView({ block: "nearest" });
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
