/** Runs aspa off the page's thread. A "stop" aborts every call in progress, and solving keeps what it has found. */
import Papa from "papaparse";
import { readTables } from "../../cli/data/tables.ts";
import * as aspa from "../../mod.ts";
import type { Calls, Reply, Request, Work } from "./messages.ts";
import { tablesOf } from "./tables.ts";

const FILE = "program";
const MOST_ANSWER_SETS = 20;
const MOST_LINES = 500;
const MOST_CHARACTERS = 600;
const LIMITS = { groundSize: 3_000_000, memory: 2 ** 29 };
/** What no one has asked for gets little work. */
const LINT_WORK = 200_000;
const COMPARE_WORK = 2_000_000;

type Report = (costs: readonly number[]) => void;

let controller = new AbortController();
let latest: { work: Work; answerSets: readonly aspa.AnswerSet[] } = { work: { text: "", files: [] }, answerSets: [] };

async function inputOf(
  { text, files }: Work,
  onNote?: (note: aspa.Diagnostic) => void,
): Promise<[aspa.Source, aspa.ProgramOptions]> {
  const { signal } = controller;
  const loadLibrary = () => Promise.resolve(Papa);
  const tables = (await Promise.all(files.map((file) => readTables(file, { onNote, loadLibrary })))).flat();
  return [{ name: FILE, text }, { tables, onNote, limits: LIMITS, signal }];
}

function summaryOf({ status, answerSets: { length }, exhausted, costs, stopped }: aspa.SolveResult): string {
  if (status === "unsatisfiable") return "no answer set";
  const kind = status === "optimal" ? "optimal answer" : "answer";
  const count = `${length}${exhausted ? "" : "+"} ${kind} ${length === 1 && exhausted ? "set" : "sets"}`;
  return `${stopped ? "stopped: " : ""}${count}${costs ? `, cost ${costs.join(" ")}` : ""}`;
}

function guiltyLines({ reason, steps, cost }: aspa.Explanation): number[] {
  const terms = cost?.alternative?.added ?? [];
  const parts = reason ? [...reason.facts, ...reason.rules] : [...steps.flatMap(({ rule }) => rule ?? []), ...terms];
  return [...new Set(parts.filter(({ origin }) => origin.file === FILE).map(({ origin }) => origin.line))];
}

function shortened(terms: readonly aspa.Term[]): string {
  const text = terms.slice(0, MOST_CHARACTERS).join(" ");
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}

type Answer<Name extends keyof Calls> = ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;

const calls: { [Name in keyof Calls]: (report: Report, ...args: Parameters<Calls[Name]>) => Answer<Name> } = {
  async lint(_, work) {
    const notes: aspa.Diagnostic[] = [];
    try {
      const [source, options] = await inputOf(work, (note) => notes.push(note));
      await aspa.solve(source, { ...options, signal: undefined, keep: "none", limits: { work: LINT_WORK } });
    } catch (error) {
      if (!(error instanceof aspa.AspaError)) throw error;
      if (!(error instanceof aspa.LimitError && error.limit === "work")) notes.push(...error.diagnostics);
    }
    return notes.filter(({ location }) => (location?.file ?? FILE) === FILE);
  },

  async solve(report, work) {
    const run: typeof latest = latest = { work, answerSets: [] };
    const notes: string[] = [];
    const [source, options] = await inputOf(work, (note) => notes.push(String(note)));
    const onAnswerSet = (answerSet: aspa.AnswerSet): void => {
      if (String(answerSet.costs) === String(run.answerSets[0]?.costs ?? "")) return;
      run.answerSets = [answerSet];
      report(answerSet.costs);
    };
    const result = await aspa.solve(source, { ...options, models: MOST_ANSWER_SETS, optMode: "optN", onAnswerSet });
    run.answerSets = result.answerSets;
    const isUnsatisfiable = result.status === "unsatisfiable";
    return { summary: summaryOf(result), count: result.answerSets.length, isUnsatisfiable, notes };
  },

  view(_, answer, filter, mostRows) {
    return answer < latest.answerSets.length ? tablesOf(latest.answerSets[answer], filter, mostRows) : [];
  },

  async explain(_, answer, atom) {
    const candidate = latest.answerSets[answer]?.atoms;
    const [source, options] = await inputOf(latest.work);
    const explanation = await aspa.explain(source, { ...options, atom, candidate });
    const lines = aspa.formatExplanation(explanation).split("\n");
    const text = (lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), "…"] : lines).join("\n");
    return { text, lines: guiltyLines(explanation) };
  },

  async compare() {
    try {
      const [source, options] = await inputOf(latest.work);
      const { candidates, exhausted } = await aspa.compare(source, { ...options, limits: { work: COMPARE_WORK } });
      if (candidates.every(({ fixpoint, flp, naive }) => fixpoint === flp && flp === naive)) return undefined;
      return {
        exhausted,
        candidates: candidates.map(({ atoms, unfounded, ...verdicts }) => (
          { ...verdicts, text: shortened(atoms), unfounded: shortened(unfounded) }
        )),
      };
    } catch (error) {
      if (!(error instanceof aspa.AspaError)) throw error;
    }
  },
};

const scope = self as unknown as { onmessage: (event: { data: Request }) => void; postMessage(reply: Reply): void };

scope.onmessage = async ({ data }) => {
  if (data === "stop") {
    controller.abort();
    controller = new AbortController();
    return;
  }
  const { id, name, args } = data;
  const report: Report = (costs) => scope.postMessage({ id, costs });
  try {
    scope.postMessage({ id, result: await Reflect.apply(calls[name], undefined, [report, ...args]) });
  } catch (error) {
    scope.postMessage({ id, error: (error as Error).message });
  }
};
