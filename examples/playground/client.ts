import type { Calls, Reply, Request, Standing } from "./messages.ts";

const worker = new Worker("worker.js", { type: "module" });
const waiting = new Map<number, (reply: Reply) => void>();
let nextId = 0;

worker.onmessage = ({ data }: MessageEvent<Reply>) => waiting.get(data.id)?.(data);

/** Calls one of the worker's functions. */
export function call<Name extends keyof Calls>(
  name: Name,
  args: Parameters<Calls[Name]>,
  onStanding?: (standing: Standing) => void,
): Promise<ReturnType<Calls[Name]>> {
  return new Promise((resolve, reject) => {
    waiting.set(nextId, ({ id, result, error, standing }) => {
      if (standing) return onStanding?.(standing);
      waiting.delete(id);
      if (error === undefined) resolve(result as ReturnType<Calls[Name]>);
      else reject(new Error(error));
    });
    worker.postMessage({ id: nextId++, name, args } satisfies Request);
  });
}

export function stop(): void {
  worker.postMessage("stop" satisfies Request);
}
