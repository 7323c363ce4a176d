/** The kernel's K and checkers beside the plain reference of the tests, which follows the definitions literally. */
import { trace } from "../core/ground/trace.ts";
import { Analysis } from "../core/analysis/analysis.ts";
import { range } from "../core/base/lists.ts";
import { Fixpoint } from "../core/kernel/fixpoint.ts";
import { heading, line, timeInTurns } from "./measure.ts";

// Loaded by a computed URL, because the tests have no type annotations to check against.
const support = (name: string) => import(new URL(`../tests/support/${name}.ts`, import.meta.url).href);
const { stages } = await support("reference");
const { programText } = await support("programs");

const atom = (name: string) => ({ sign: "", atom: name });

function chain(length: number): [object[], string[]] {
  const rules = range(0, length).map((i) => ({ head: [`p(${i})`], body: i === 0 ? [] : [atom(`p(${i - 1})`)] }));
  return [rules, rules.map(({ head }) => head[0])];
}

/** One aggregate that holds on every completion of twelve open tuples and a certain one. */
function solution(name: string, relation: string, bound: number): [object[], string[]] {
  const atoms = range(0, 13).map((i) => `t(${i})`);
  const elements = atoms.map((tuple, i) => ({ weight: 1000 + 37 * i * i, tag: i, condition: [atom(tuple)] }));
  return [[{ head: [atoms[0]], body: [] }, {
    head: ["q"],
    body: [{ sign: "", name, elements, guards: [{ relation, bound }] }],
  }], atoms];
}

export async function kernel(): Promise<void> {
  heading("Kernel", "case", "kernel (µs)", "reference (µs)", "times faster");
  const cases = {
    "K on a chain of 100": chain(100),
    "K on a chain of 1,000": chain(1000),
    "count ≤, 12 open tuples": solution("count", "<=", 13),
    "sum ≥": solution("sum", ">=", 1000),
    "sum ≠": solution("sum", "!=", 20_001),
    "min ≤": solution("min", "<=", 1000),
    "max ≠": solution("max", "!=", 2000),
    "avg ≥": solution("avg", ">=", 1000),
  };
  for (const [name, [rules, atoms]] of Object.entries(cases)) {
    const { budget, program, setup } = await Analysis.of(programText(rules), {});
    const { table, candidate } = await budget.run(trace(program, new Analysis(program, {}).atoms(atoms)));
    const fixpoint = new Fixpoint(table, setup);
    const repeats = 200;
    const inKernel = () =>
      range(0, repeats).forEach(() => Array.from(fixpoint.run(candidate, budget, { exactStages: true })));
    const [own, reference] = await timeInTurns(9, [inKernel, () => stages(rules, new Set(atoms))]);
    if (Math.max(...fixpoint.stages) !== stages(rules, new Set(atoms)).length) {
      throw new Error(`the two disagree on ${name}`);
    }
    line(name, 1e6 * own / repeats, 1e6 * reference, reference / own * repeats);
  }
}
