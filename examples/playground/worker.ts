/** Runs aspa off the page's thread. A "stop" aborts every call in progress, and solving keeps what it has found. */
import * as aspa from "../../mod.ts";
import { explained } from "./explained.ts";
import { forThePage, printed } from "./hints.ts";
import { inputOf } from "./input.ts";
import { complete, format, hover } from "./language.ts";
import type { Calls, Reply, Request, Standing } from "./messages.ts";
import { StepFinder } from "./steps.ts";
import { Tables } from "./tables.ts";
import { blankWork, type Work } from "./work.ts";

const MOST_CHARACTERS = 600;
/** What no one has asked for gets little work. */
const LINT_WORK = 200_000;
const COMPARE_WORK = 2_000_000;
const ENDLESS_STEPS = "To ask why a few steps are not enough, set their number under Constants, as in imax=5.";

type Report = (standing: Standing) => void;

interface Run {
  readonly work: Work;
  readonly steps: StepFinder;
  answerSets: readonly aspa.AnswerSet[];
  /** A query gives what all answer sets have in common, and that is no answer set to explain. */
  isQuery?: boolean;
  /** The answer set on the screen. While the cost falls, it need not be the latest. */
  inView?: Tables;
}

function runOf(work: Work): Run {
  return { work, steps: new StepFinder(work), answerSets: [] };
}

let controller = new AbortController();
let latest = runOf(blankWork());

function summaryOf(
  { status, answerSets: { length }, exhausted, costs, stopped, steps, enumMode }: aspa.SolveResult,
): string {
  const step = steps ? ` at step ${steps - 1}` : "";
  if (status === "unsatisfiable") return `no answer set${step}`;
  if (length === 0) return `stopped${step}, before finding an answer set`;
  if (enumMode) return stopped ? "stopped: may hold in every answer set" : "true in every answer set";
  const kind = status === "optimal" ? "optimal answer" : "answer";
  const count = `${length.toLocaleString("en")}${exhausted ? "" : "+"} ${kind} ${
    length === 1 && exhausted ? "set" : "sets"
  }`;
  return `${stopped ? "stopped: " : ""}${count}${step}${costs ? `, cost ${costs.join(" ")}` : ""}`;
}

function shortened(terms: readonly aspa.Term[]): string {
  const text = terms.slice(0, MOST_CHARACTERS).join(" ");
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}

type Answer<Name extends keyof Calls> = ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;

const calls: { [Name in keyof Calls]: (report: Report, ...args: Parameters<Calls[Name]>) => Answer<Name> } = {
  async lint(_, work, file) {
    const notes: aspa.Diagnostic[] = [];
    try {
      const [source, options] = inputOf(work, { onNote: (note) => notes.push(note) });
      await aspa.solve(source, { ...options, keep: "none", limits: { work: LINT_WORK } });
    } catch (error) {
      if (!(error instanceof aspa.AspaError)) throw error;
      if (!(error instanceof aspa.LimitError && error.limit === "work")) notes.push(...error.diagnostics);
    }
    return notes.filter(({ location }) => (location?.file ?? work.files[0].name) === file).map(forThePage);
  },

  complete: (_, ...args) => complete(...args),
  hover: (_, ...args) => hover(...args),
  format: (_, ...args) => format(...args),

  async solve(report, work, mostAnswers) {
    const run = latest = runOf(work);
    const notes: aspa.Diagnostic[] = [];
    const [source, options] = inputOf(work, { signal: controller.signal, onNote: (note) => notes.push(note) });
    let lowerBounds: Standing["lowerBounds"];
    const onProgress = (progress: aspa.Progress): void => {
      if (progress.costs === undefined || String(progress.lowerBounds) === String(lowerBounds)) return;
      report({ costs: progress.costs, lowerBounds: lowerBounds = progress.lowerBounds });
    };
    const onAnswerSet = (answerSet: aspa.AnswerSet): void => {
      if (String(answerSet.costs) === String(run.answerSets[0]?.costs ?? "")) return;
      run.answerSets = [answerSet];
      report({ costs: answerSet.costs, lowerBounds });
    };
    const result = await aspa.solve(source, {
      ...options,
      models: mostAnswers,
      optMode: "optN",
      onAnswerSet,
      onProgress,
    });
    if (result.costs) report({ costs: result.costs, lowerBounds: result.lowerBounds });
    const { answerSets, exhausted, stopped, status, enumMode } = result;
    run.answerSets = answerSets;
    run.isQuery = enumMode !== undefined;
    if (stopped && stopped.limit !== "signal") notes.push(...stopped.diagnostics);
    const advice = stopped && result.steps && answerSets.length === 0 ? [ENDLESS_STEPS] : [];
    return {
      summary: summaryOf(result),
      count: answerSets.length,
      mayHaveMore: !exhausted && !stopped && answerSets.length > 0,
      isUnsatisfiable: status === "unsatisfiable",
      notes: [...notes.map(printed), ...advice],
    };
  },

  view(_, answer, filter, mostTables) {
    const answerSet = latest.answerSets.at(answer);
    latest.inView = answerSet && new Tables(answerSet, filter);
    return latest.inView?.view(mostTables, latest.steps) ?? { tables: [], count: 0 };
  },

  rows(_, predicate, sortedBy, from, to) {
    return latest.inView?.rows(predicate, sortedBy, from, to) ?? [];
  },

  csv(_, predicate) {
    return latest.inView?.csv(predicate) ?? { text: "" };
  },

  async explain(_, { atom, full = false, thorough }) {
    const candidate = latest.isQuery ? undefined : latest.inView?.answerSet;
    const [source, options] = inputOf(latest.work, { signal: controller.signal });
    return explained(await aspa.explain(source, { ...options, atom, candidate, thorough }), full);
  },

  async compare() {
    try {
      const [source, options] = inputOf(latest.work, { signal: controller.signal });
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
  const report: Report = (standing) => scope.postMessage({ id, standing });
  try {
    scope.postMessage({ id, result: await Reflect.apply(calls[name], undefined, [report, ...args]) });
  } catch (error) {
    const text = error instanceof aspa.AspaError ? error.diagnostics.map(printed).join("\n") : (error as Error).message;
    scope.postMessage({ id, error: text });
  }
};
