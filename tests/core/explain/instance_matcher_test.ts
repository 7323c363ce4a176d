/** The values that are found again for a ground rule, against those that the grounder had when it wrote the rule. */
import { ok } from "node:assert";
import { Analysis } from "../../../core/analysis/analysis.ts";
import { Budget } from "../../../core/base/budget.ts";
import { groupBy, mapRow, range } from "../../../core/base/lists.ts";
import { InstanceRecorder } from "../../../core/explain/causes/instances.ts";
import { InstanceMatcher } from "../../../core/explain/reasons/instance_matcher.ts";
import { readItems } from "../../../core/explain/reasons/written_rule.ts";
import { RuleText } from "../../../core/format/rule_text.ts";
import { parse, toClauses } from "../../../core/input/front_end.ts";
import { isRestriction } from "../../../core/table/edges.ts";
import { ruleCount } from "../../../core/table/table.ts";
import { printTerm } from "../../../core/term/print.ts";
import { Random } from "../../support/random.ts";

const RUNS = Number(Deno.env.get("ASPA_RUNS") ?? 1);

function randomProgram(random) {
  const pairs = (name) => random.list(3, 7, () => `${name}(${random.int(1, 3)},${random.int(1, 4)}).`).join(" ");
  const variable = () => random.pick(["X", "Y", "Z"]);
  const term = () => random.weighted([8, variable], [1, () => `${variable()}+1`], [1, () => random.pick(["k", "2"])]);
  const atom = (gap) => `${random.pick(["p", "q", "f", "g"])}(${term()},${gap && random.chance(0.15) ? "_" : term()})`;
  const aggregate = () =>
    `#${random.pick(["sum", "count", "max"])}{ W : ${random.pick(["p", "q"])}(${term()},W)${
      random.pick(["", `, f(${term()},W)`, ", not q(W,W)"])
    } } ${random.pick([">", "<=", "!="])} ${term()}`;
  const item = () =>
    random.weighted(
      [3, () => atom(true)],
      [2, () => `not ${atom(true)}`],
      [1, () => `${term()} ${random.pick(["<", "!=", "="])} ${term()}`],
      [1.5, aggregate],
    );
  const rules = random.list(
    3,
    3,
    () => `:- n(X), ${random.pick(["n(Y), n(Z)", "f(Y,Z)", "p(Y,Z)"])}, ${random.list(1, 3, item).join(", ")}.`,
  );
  return [
    `#const k = 3. n(1..3). ${pairs("f")} ${pairs("g")} ${pairs("q")}`,
    "{ p(1..3,1..3); q(1..2,2..4) }.",
    ...rules,
  ].join("\n");
}

/**
 * Returns how many values were found, and how many there are. Throws if some match is no instance of its ground rule.
 */
async function compareMatches(source) {
  const budget = new Budget();
  const program = await toClauses(await parse(source, {}, budget), {}, false);
  const recorder = new InstanceRecorder(program.sources.size);
  const grounded = await budget.run(new Analysis(program, {}).ground("fixpoint", program, { locate: recorder.locate }));
  const { table } = grounded;
  const instances = recorder.finish(table);
  const [matcher, text] = [new InstanceMatcher(grounded, table, budget), new RuleText(table, "complete")];
  const rules = range(0, ruleCount(table)).filter((rule) => isRestriction(table, rule) && instances.formOf(rule));
  const valuesOf = (rule) => instances.formOf(rule).variables.map(({ name }, i) => [name, instances.valuesOf(rule)[i]]);
  const groups = [
    ...groupBy(
      rules,
      (rule) =>
        `${table.rulePositions[rule]} ${[...new Set(mapRow(table.bodies, rule, (it) => text.literal(it)))].sort()}`,
    ).values(),
  ];
  let [found, all] = [0, 0];
  for (const equals of groups) {
    const written = table.locator.origin(table.rulePositions[equals[0]]).text;
    const bindings = matcher.match(equals[0], await budget.run(readItems(written, table.terms, budget)))?.bindings;
    const agrees = (rule) => valuesOf(rule).every(([name, value]) => (bindings?.get(name) ?? value) === value);
    ok(
      equals.some(agrees),
      `${text.rule(equals[0])} of ${written} is given ${
        [...bindings ?? []].map(([name, value]) => `${name}=${printTerm(table.terms, value)}`)
      }`,
    );
    found += valuesOf(equals[0]).filter(([name]) => bindings?.has(name)).length;
    all += valuesOf(equals[0]).length;
  }
  return [found, all];
}

Deno.test("the values that are reported belong to an instance with the same ground rule", async () => {
  let [found, all] = [0, 0];
  for (let seed = 0; seed < 150 * RUNS; seed++) {
    const source = randomProgram(new Random(seed));
    const counts = await compareMatches(source).catch((cause) => {
      throw new Error(`seed ${seed}:\n${source}`, { cause });
    });
    [found, all] = [found + counts[0], all + counts[1]];
  }
  ok(found > 0.7 * all, `${found} of ${all}`);
});
