/** What is still possible under a tight budget: `options` beside brave consequences, each with the same deadline. */
import { range } from "../core/base/lists.ts";
import { compile } from "../mod.ts";
import { plugins } from "../plugins.ts";
import { heading, line } from "./measure.ts";
import { BUDGET_FORMS, shop } from "./shop.ts";

/** Parts, what the budget has to spare over the cheapest option of each, and the deadline in seconds. */
const SHOPS = [[30, 450, 2], [300, 1500, 10]];

export async function options(): Promise<void> {
  heading(
    "Options under a tight budget",
    "atoms",
    "budget as",
    "plug-ins",
    "possible",
    "impossible",
    "undecided",
    "first call (s)",
    "second call (s)",
    "brave finds",
    "brave (s)",
  );
  for (const [parts, spare, seconds] of SHOPS) {
    for (const form of BUDGET_FORMS) {
      for (const extra of [{}, { plugins }]) {
        const { source, bound } = shop(parts, spare, form);
        const program = await compile(source, extra);
        const question = { bound, limits: { seconds } };
        using control = program.control();
        const calls = [];
        for (const _ of range(0, 2)) {
          const start = performance.now();
          calls.push({ ...await control.options("pick", question), seconds: (performance.now() - start) / 1000 });
        }
        using other = program.control();
        const brave = await other.solve({ ...question, enumMode: "brave", optMode: "enum" });
        const [{ possible, impossible, undecided }] = calls;
        line(
          8 * parts,
          form,
          "plugins" in extra ? "yes" : "no",
          ...[possible, impossible, undecided].map(({ length }) => length),
          ...calls.map(({ seconds }) => seconds),
          brave.answerSets[0]?.atoms.length ?? 0,
          brave.statistics.seconds,
        );
      }
    }
  }
}
