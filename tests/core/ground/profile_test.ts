import { deepStrictEqual as equal, ok } from "node:assert";
import { profile } from "../../../mod.ts";

const counts = ({ rules }) => rules.map(({ origin, instances, tuples }) => [origin.line, instances, tuples]).sort();

Deno.test("a profile counts the rules, facts and tuples of each statement", async () => {
  const program = `n(1..10). given(1).
    { p(X) : n(X) } 3.
    less(X,Y) :- n(X), n(Y), X < Y.
    :- p(X), p(Y), less(X,Y), X+Y = 5.
    heavy(X) :- n(X), X < 3, #sum{ Y : p(Y), Y > X } > 9.`;
  equal(counts(await profile(program)), [[1, 10, 0], [2, 11, 10], [3, 45, 0], [4, 2, 0], [5, 2, 17]]);
});

Deno.test("a profile shows where the time goes even if nothing comes of it, and survives a limit", async () => {
  const { rules, stopped } = await profile("n(1..999).\n:- n(X), n(Y), n(Z), X*Y*Z < 0.", { limits: { work: 3e6 } });
  equal([rules[0].origin.line, rules[0].instances, stopped.limit], [2, 0, "work"]);
  ok(rules[0].seconds > 0);
});
