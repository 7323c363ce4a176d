/** The paper's theorems, and the claims of the analyses, as properties. */
import * as fc from "fast-check";
import { deepStrictEqual as equal, ok } from "node:assert";
import { Analysis } from "../../../core/analysis/analysis.ts";
import { trace } from "../../../core/ground/trace.ts";
import { emptyBitset, setBit } from "../../../core/base/bitset.ts";
import { extendedKernel } from "../../../core/kernel/extended.ts";
import { KernelPool } from "../../../core/kernel/instance.ts";
import { Fixpoint } from "../../../core/kernel/fixpoint.ts";
import { check, compare, compile, explain, phi, solutions, translate, unfold, wellFounded } from "../../../mod.ts";
import { clingo, witnesses } from "../../support/clingo.ts";
import { forAll, groundInstances, itemText, programs, programText } from "../../support/programs.ts";
import { consequences, isAnswerSet, isTrueOf, referenceAnswerSets, subsets } from "../../support/reference.ts";
import { answers, texts } from "../../support/solving.ts";

const ATOMS = ["a", "b", "c", "d", "e"];
const atomSet = fc.subarray(ATOMS);
const atomsIn = (line) => line.split(" ").filter(Boolean);

/** K_M^P as a function of I, from the kernel. */
async function kernelOperator(text, candidate) {
  const analysis = await Analysis.of(text, {});
  const { table, candidate: model } = await analysis.budget.run(
    trace(analysis.program, analysis.atoms(candidate), { possible: analysis.atoms(ATOMS) }),
  );
  const pool = new KernelPool(analysis.setup.limits, extendedKernel());
  const loan = pool.lend();
  pool.passOn(loan);
  const [fixpoint, { exports }] = [new Fixpoint(table, pool), loan];
  const name = (atom) => table.terms.name(table.atoms[atom]);
  return (atoms) => {
    const bits = emptyBitset(table.atoms.length);
    table.atoms.forEach((_, atom) => atoms.includes(name(atom)) && setBit(bits, atom));
    fixpoint.evaluate(model);
    exports.beginFixpoint(0, 1);
    const address = exports.allocate(bits.length);
    new Uint8Array(exports.memory.buffer, address, bits.length).set(bits);
    exports.applyOnce(address);
    return [...table.atoms.keys()].filter((atom) => fixpoint.stages[atom] !== 0).map(name).sort();
  };
}

Deno.test("K is the definition's operator, and is monotone", () =>
  forAll([programs(), atomSet, atomSet, atomSet], 200, async (rules, candidate, smaller, more) => {
    const K = await kernelOperator(programText(rules), candidate);
    equal(K(smaller), [...consequences(rules, new Set(smaller), new Set(candidate))].sort());
    ok(new Set(K(smaller)).isSubsetOf(new Set(K([...smaller, ...more]))));
  }));

Deno.test("K equals the first component of Φ for I ⊆ M", () =>
  forAll([programs({ paper: true }), atomSet, atomSet], 200, async (rules, derived, more) => {
    const candidate = [...new Set([...derived, ...more])];
    const K = await kernelOperator(programText(rules), candidate);
    equal(texts((await phi(programText(rules), { true: derived, undefined: more })).true), K(derived));
  }));

Deno.test("the second component of Φ has the heads whose body parts can each be true", () =>
  forAll([programs({ paper: true }), atomSet, atomSet], 200, async (rules, derived, more) => {
    const between = subsets(more).map((added) => new Set([...derived, ...added]));
    const canHold = (item) => between.some((set) => consequences([{ head: ["h"], body: [item] }], set, set).size === 1);
    const expected = new Set(rules.filter(({ body }) => body.every(canHold)).flatMap(({ head }) => head));
    const result = await phi(programText(rules), { true: derived, undefined: more });
    equal(texts([...result.true, ...result.undefined]), [...expected].sort());
  }));

Deno.test("the stages of K are those of T on the unfolding", () =>
  forAll([programs({ paper: true }), atomSet], 200, async (rules, candidate) => {
    const unfolded = await unfold(programText(rules), candidate);
    const positive = unfolded.split("\n").filter(Boolean).map((line) => {
      const [head, ...body] = line.replace(/not \w/g, "").match(/\w/g);
      return { head, body };
    });
    const stages = [];
    for (const derived = new Set();;) {
      const added = new Set(
        positive.filter(({ head, body }) => !derived.has(head) && body.every((atom) => derived.has(atom))).map((
          { head },
        ) => head),
      );
      if (added.size === 0) break;
      stages.push([...added].sort());
      added.forEach((atom) => derived.add(atom));
    }
    ok(!unfolded.includes("#"));
    equal((await check(programText(rules), candidate)).stages.map(texts), stages);
  }));

Deno.test("the answer sets of tr(P) are the fixpoint answer sets", () =>
  forAll([programs({ disjunction: true })], 200, async (rules) => {
    const translated = await translate(programText(rules), { method: "solutions" });
    ok(!/#(sum|count|min|max|avg)/.test(translated));
    equal(await answers(translated, { semantics: "naive" }), referenceAnswerSets(rules));
  }));

Deno.test("clingo on the translation gives aspa's answer sets", () =>
  forAll(
    [programs({ variables: true, disjunction: true }), fc.constantFrom("text", "aspif")],
    250,
    async (rules, format) => {
      const output = await clingo(await translate(programText(rules), { format }));
      equal(witnesses(output), referenceAnswerSets(groundInstances(rules)));
    },
  ));

Deno.test("fixpoint ⊆ flp ⊆ naive, and compare tells them apart", () =>
  forAll([programs({ disjunction: true })], 200, async (rules) => {
    const { candidates } = await compare(programText(rules));
    for (const semantics of ["fixpoint", "flp", "naive"]) {
      const accepted = candidates.filter((candidate) => candidate[semantics]).map(({ atoms }) => atoms.join(" "));
      equal(accepted.sort(), referenceAnswerSets(rules, semantics));
    }
    for (const { fixpoint, flp, unfounded } of candidates) {
      ok((flp || !fixpoint) && fixpoint === (unfounded.length === 0));
    }
  }));

Deno.test("every answer set lies between the well-founded bounds", () =>
  forAll([programs({ variables: true, disjunction: true })], 300, async (rules) => {
    const model = await wellFounded(programText(rules));
    const [lower, upper] = [model.true, [...model.true, ...model.undefined]].map((atoms) => new Set(texts(atoms)));
    for (const line of referenceAnswerSets(groundInstances(rules))) {
      ok(lower.isSubsetOf(new Set(atomsIn(line))) && upper.isSupersetOf(new Set(atomsIn(line))));
    }
  }));

Deno.test("the well-founded model is the alternating fixpoint of Φ", () =>
  forAll([programs({ paper: true })], 200, async (rules) => {
    const between = (lower, upper) =>
      subsets([...upper.difference(lower)]).map((added) => new Set([...lower, ...added]));
    const holdsIn = (item) => (set) => consequences([{ head: ["h"], body: [item] }], set, set).size === 1;
    const grow = (start, step) => ATOMS.reduce((set) => set.union(step(set)), start);
    let [lower, upper] = [new Set(), new Set(ATOMS)];
    for (let round = 0; round < 2 * ATOMS.length; round++) {
      lower = grow(new Set(), (set) => consequences(rules, set, upper));
      const canHold = (set) => (item) =>
        item.sign === "not " ? !lower.has(item.atom) : between(lower, set).some(holdsIn(item));
      upper = grow(
        lower,
        (set) => new Set(rules.filter(({ body }) => body.every(canHold(set))).flatMap(({ head }) => head)),
      );
    }
    const model = await wellFounded(programText(rules));
    equal([texts(model.true), texts(model.undefined)], [[...lower].sort(), [...upper.difference(lower)].sort()]);
  }));

Deno.test("solutions lists exactly the pairs that the definition allows", () =>
  forAll([programs({ paper: true })], 80, async (rules) => {
    const aggregate = rules.flatMap(({ body }) => body).find(({ elements }) => elements);
    fc.pre(aggregate !== undefined);
    const atoms = aggregate.elements.map(({ tag }) => tag).sort();
    const isSolution = (positive, negative) =>
      subsets(atoms.filter((atom) => !negative.includes(atom))).every((set) =>
        !positive.every((atom) => set.includes(atom)) ||
        isTrueOf(aggregate, aggregate.elements.filter(({ tag }) => set.includes(tag)).map(({ weight }) => weight))
      );
    const all = subsets(atoms).flatMap((positive) =>
      subsets(atoms.filter((atom) => !positive.includes(atom))).map((negative) => [positive, negative])
    )
      .filter((pair) => isSolution(...pair));
    const minimal = all.filter((pair) =>
      pair.flat().every((atom) => !isSolution(...pair.map((side) => side.filter((other) => other !== atom))))
    );
    for (const [expected, options] of [[all, {}], [minimal, { minimal: true }]]) {
      const found = await Array.fromAsync(
        solutions("", itemText(aggregate), options),
        ({ positive, negative }) => `${positive}/${negative}`,
      );
      equal(found.sort(), expected.map((pair) => pair.join("/")).sort());
    }
  }));

Deno.test("every derivation replays step by step", () =>
  forAll([programs()], 250, async (rules) => {
    for (const line of referenceAnswerSets(rules).slice(0, 3)) {
      const candidate = new Set(atomsIn(line));
      const { steps, roots } = await explain(programText(rules), { candidate });
      equal(roots.map((root) => steps[root].text), [...candidate]);
      for (const { text, rule, stage, because } of steps.filter((step) => step.stage)) {
        // The rule must fire from the atoms that the step cites, all of which come from earlier stages.
        const cited = because.flatMap((i) => steps[i].kind === "aggregate" ? steps[i].because : [i]).map((i) =>
          steps[i]
        ).filter((step) => step.stage);
        ok(cited.every((premise) => premise.stage < stage));
        equal([
          ...consequences([rules[rule.origin.line - 1]], new Set(cited.map((premise) => premise.text)), candidate),
        ], [text]);
      }
    }
  }));

Deno.test("a false atom has a reason for each of its rules", () =>
  forAll([programs(), fc.constantFrom(...ATOMS)], 200, async (rules, atom) => {
    const candidate = referenceAnswerSets(rules).find((line) => !line.includes(atom));
    fc.pre(candidate !== undefined);
    const { status, steps, roots } = await explain(programText(rules), { atom, candidate });
    equal(status, "false");
    const blocked = new Set(steps[roots[0]].because.map((i) => steps[i].rule.origin.line));
    equal([...blocked].sort(), rules.flatMap(({ head }, i) => head.includes(atom) ? [i + 1] : []));
  }));

Deno.test("a conflict of constraints is minimal", () =>
  forAll(
    [programs(), fc.array(fc.tuple(atomSet, atomSet), { minLength: 2, maxLength: 6 })],
    150,
    async (written, pairs) => {
      const literals = (atoms, sign) => atoms.slice(0, 1).map((atom) => ({ sign, atom }));
      const rules = [
        ...written,
        ...pairs.map(([yes, no]) => ({ head: [], body: [...literals(yes, ""), ...literals(no.toReversed(), "not ")] })),
      ];
      const conflict = await (await compile(programText(rules))).conflict();
      equal(conflict === undefined, referenceAnswerSets(rules).length > 0);
      const definitions = rules.filter(({ head }) => head.length > 0);
      if (conflict === undefined || referenceAnswerSets(definitions).length === 0) return;
      const blamed = conflict.rules.map(({ origin }) => rules[origin.line - 1]);
      const isSatisfiable = (constraints) =>
        subsets(ATOMS).some((atoms) => isAnswerSet([...definitions, ...constraints], atoms));
      ok(!isSatisfiable(blamed) && blamed.every((_, i) => isSatisfiable(blamed.toSpliced(i, 1))));
    },
  ));

Deno.test("the well-founded model goes on while only its true atoms grow", async () => {
  const model = await wellFounded("{ c }. a :- #count{ 1 : b; 2 : c } <= 2. b :- not not a. a :- b.");
  equal([texts(model.true), texts(model.undefined)], [["a", "b"], ["c"]]);
});
