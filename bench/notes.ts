/** What the checks for mistakes cost, beside the parsing and grounding of the same program. */
import { Budget } from "../core/base/budget.ts";
import { parse } from "../core/input/front_end.ts";
import { lint } from "../core/lint/lint.ts";
import { compile } from "../mod.ts";
import { drawing, lines } from "./generators.ts";
import { ASPA, execute, heading, line, timeInTurns } from "./measure.ts";
import { encodingText, PROBLEMS } from "./problems.ts";

/** The checks read each fact once, so they cost most where there is little else to do. */
function orders(count: number): string {
  const draw = drawing(1);
  const customers = count / 20;
  return lines(customers, (i) => `customer("Name ${i}").`) +
    lines(count, (i) => `order(${i},"Name ${draw(1, customers - 1)}",${draw(1, 9999)}).`) +
    "total(C,T) :- customer(C), T = #sum{ A,N : order(N,C,A) }. #show total/2.";
}

export async function notes(): Promise<void> {
  heading("Notes", "problem", "checks (ms)", "/ parsing and grounding");
  const programs = PROBLEMS.map(({ name, encoding, instance }) => [name, encodingText(encoding) + instance(1)]);
  for (const [name, text] of [...programs, ["500,000 orders", orders(500_000)]]) {
    const parsed = await parse(text, {}, new Budget());
    const [checks, whole] = await timeInTurns(3, [() => parsed.budget.run(lint(parsed, {})), () => compile(text)]);
    line(name, 1000 * checks, checks / whole);
  }
  const solving = (...flags: string[]) => () => execute([...ASPA, "examples/job_shop.lp", ...flags]);
  const [checked, unchecked] = await timeInTurns(41, [solving(), solving("-Wnone")]);
  line("job_shop.lp, in a new process", 1000 * (checked - unchecked), undefined);
}
