/** Runs aspa off the page's thread. A "stop" aborts every call in progress, and solving keeps what it has found. */
import { AspaError, check, compile, explain, formatExplanation, LimitError, solve } from "../../mod.ts";
import type { Calls, Reply, Request } from "./messages.ts";

const MAX_ANSWER_SETS = 20;
const MAX_TREE_LINES = 500;
const LIMITS = { groundSize: 3_000_000, memory: 2 ** 29 };

let controller = new AbortController();

function source(text: string): { name: string; text: string } {
  return { name: "program", text };
}

const calls: { [Name in keyof Calls]: (...args: Parameters<Calls[Name]>) => Promise<ReturnType<Calls[Name]>> } = {
  async lint(program) {
    try {
      return (await compile(source(program), { limits: { work: 200_000 } })).notes;
    } catch (error) {
      if (error instanceof AspaError) {
        return error instanceof LimitError && error.limit === "work" ? [] : error.diagnostics;
      }
      throw error;
    }
  },

  async solve(program, semantics) {
    const options = {
      semantics,
      models: MAX_ANSWER_SETS,
      optMode: "optN",
      limits: LIMITS,
      signal: controller.signal,
    } as const;
    const { status, answerSets, exhausted, costs, stopped } = await solve(source(program), options);
    const count = status === "unsatisfiable" ? "no" : `${answerSets.length}${exhausted ? "" : "+"}`;
    const summary = `${stopped ? "stopped: " : ""}${count} answer ${count === "1" ? "set" : "sets"}${
      costs ? `, cost ${costs}` : ""
    }`;
    return { summary, answerSets: answerSets.map((set) => set.toJSON().atoms), isComplete: exhausted && !costs };
  },

  async explain(program, atom, candidate) {
    const options = { limits: LIMITS, signal: controller.signal };
    const { answerSet, unfounded } = await check(source(program), candidate, options);
    if (!answerSet) {
      return `This is no answer set under the fixpoint semantics.\nNothing derives: ${unfounded.join(" ")}`;
    }
    const lines = formatExplanation(await explain(source(program), { ...options, atom, candidate })).split("\n");
    return (lines.length > MAX_TREE_LINES ? [...lines.slice(0, MAX_TREE_LINES), "…"] : lines).join("\n");
  },
};

const scope = self as unknown as { onmessage: (event: { data: Request }) => void; postMessage(reply: Reply): void };

scope.onmessage = ({ data }) => {
  if (data === "stop") {
    controller.abort();
    controller = new AbortController();
    return;
  }
  const { id, name, args } = data;
  (Reflect.apply(calls[name], undefined, args) as Promise<unknown>).then(
    (result) => scope.postMessage({ id, result }),
    (error: Error) => scope.postMessage({ id, error: error.message }),
  );
};
