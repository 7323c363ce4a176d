/** The kernel reads the numbers in a table, so its names for them must agree with the host's. */
import { deepStrictEqual as equal } from "node:assert";
import { FALSE, TRUE } from "../../../core/kernel/literals.ts";
import { CUT_OFF, INFEASIBLE, OPTIMAL, UNFINISHED } from "../../../core/kernel/search/relaxation.ts";
import { SUBSET_SUM_ANSWERS } from "../../../core/kernel/subset_sum.ts";
import { LAZY_INSTRUCTIONS } from "../../../core/table/lazy.ts";
import * as SetFunction from "../../../core/table/set_function.ts";
import { UNDEFINED } from "../../../core/term/order.ts";
import * as Relation from "../../../core/term/relation.ts";
import * as Sign from "../../../core/term/sign.ts";
import { projectPath } from "../../../scripts/bundle.ts";

const { Count, Sum, Min, Max, Avg, All } = SetFunction;
const [MISS, HIT, TOO_HARD] = [false, true, undefined].map((answer) => SUBSET_SUM_ANSWERS.indexOf(answer));

const OPERATORS = {
  "+": "ADD",
  "-": "SUBTRACT",
  "*": "MULTIPLY",
  "/": "DIVIDE",
  "\\": "REMAINDER",
  "**": "POWER",
  "&": "AND",
  "?": "OR",
  "^": "XOR",
  "|": "ABSOLUTE",
};
const LAZY_NAMES = LAZY_INSTRUCTIONS.map((name) => OPERATORS[name] ?? name.toUpperCase());

const CODES = {
  "asm/fixpoint/table.ts": {
    POSITIVE: Sign.Positive,
    NOT: Sign.Not,
    COUNT: Count,
    SUM: Sum,
    MIN: Min,
    MAX: Max,
    AVG: Avg,
    ALL: All,
  },
  "asm/fixpoint/checkers.ts": { LESS: Relation.Less, EQUAL: Relation.Equal, GREATER: Relation.Greater, UNDEFINED },
  "asm/fixpoint/subset_sum.ts": { MISS, HIT, TOO_HARD },
  "asm/propagators/relaxation/simplex.ts": { OPTIMAL, INFEASIBLE, CUT_OFF, UNFINISHED },
  "asm/propagators/lazy/join.ts": {
    ...Object.fromEntries(LAZY_NAMES.map((name, code) => [name, code])),
    ...{ LESS: Relation.Less, EQUAL: Relation.Equal, GREATER: Relation.Greater },
  },
  "asm/search/assignment.ts": { TRUE, FALSE },
};

Deno.test("the kernel's constants are the host's", async () => {
  for (const [file, codes] of Object.entries(CODES)) {
    const source = await Deno.readTextFile(projectPath(file));
    const valueOf = (name) => Number(source.match(new RegExp(`const ${name} = (\\d+);`))[1]);
    equal(Object.fromEntries(Object.keys(codes).map((name) => [name, valueOf(name)])), codes, file);
  }
});
