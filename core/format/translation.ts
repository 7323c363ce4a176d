/** Writes a weight program for other solvers: as text for clingo, or as aspif for clasp. */
import {
  type Budget,
  cached,
  extentOf,
  programError,
  range,
  row,
  rowCount,
  type Task,
  type WeightedLiterals,
} from "../base/mod.ts";
import {
  ALWAYS,
  endsOf,
  HEURISTIC_MODIFIERS,
  isInternal,
  nodeOf,
  ruleCount,
  signOf,
  type Table,
} from "../table/mod.ts";
import type { WeightProgram } from "../table/weight_program.ts";
import { SIGN_PREFIXES, type TermId } from "../term/mod.ts";
import * as Sign from "../term/sign.ts";
import { ASPIF_MODIFIERS } from "./aspif/read.ts";
import { ProgramLines } from "./program_lines.ts";
import { addDirectives } from "./program_text.ts";
import { edgeText, joinRule, unusedPrefix } from "./rule_text.ts";

/**
 * Returns a number if it fits 32 bits, and otherwise throws. clingo would wrap it around, and so solve a different
 * program.
 */
function narrow(value: number): number {
  if ((value | 0) === value) return value;
  const message = `the translation needs the number ${value}, and clingo's integers have 32 bits`;
  throw programError(message, {}, "scale the numbers down");
}

/** Replaces the escape `\r` by a raw carriage return, since clingo does not know that escape. */
function withRawReturns(text: string): string {
  return text.replace(/\\./g, (escape) => escape === "\\r" ? "\r" : escape);
}

function* weightRules({ sums }: WeightProgram): Iterable<{ head: number; sum: WeightedLiterals; bound: number }> {
  for (let i = 0; i < sums.thresholdCount; i++) {
    const sum = sums.get(sums.thresholdSums.items[i]);
    narrow(extentOf(sum.weights).total);
    yield { head: sums.thresholdOutputs.items[i], sum, bound: sums.thresholdBounds.items[i] };
  }
}

export function* clingoText(table: Table, program: WeightProgram, budget: Budget): Task<string> {
  const { terms, atoms } = table;
  const prefix = unusedPrefix(terms);
  const output = new ProgramLines(terms, budget.limits);
  const print = (term: TermId) => output.printer.print(term);
  const atomText = (atom: number) =>
    atom < atoms.length && !isInternal(terms, atoms[atom]) ? print(atoms[atom]) : `${prefix}(${atom})`;
  const literalText = (literal: number) => SIGN_PREFIXES[signOf(literal)] + atomText(nodeOf(literal));
  const { heads, bodies, isChoice } = program.rules;

  yield* budget.each(table.facts.length, (i) => output.add(print(table.facts[i]) + "."));
  yield* budget.each(isChoice.length, (rule) => {
    const head = Array.from(row(heads, rule), atomText).join(" | ");
    output.add(joinRule(isChoice[rule] ? `{ ${head} }` : head, Array.from(row(bodies, rule), literalText).join(", ")));
  });
  for (const { head, sum, bound } of weightRules(program)) {
    const elements = Array.from(sum.literals, (literal, i) => `${sum.weights[i]},${i} : ${literalText(literal)}`);
    output.add(`${atomText(head)} :- #sum{ ${elements.join("; ")} } >= ${bound}.`);
    if (budget.tick(elements.length)) yield;
  }
  for (const atom of table.edgeAtoms) output.add(edgeText(table, atom, atomText(atom), print));
  yield* addDirectives(output, table, atomText, (atom) => [atomText(atom)], true, budget);
  const text = output.text();
  for (const [, digits] of text.matchAll(/"(?:[^"\\]|\\.)*"|[A-Za-z_][\w']*|(\d{10,})/g)) {
    if (digits) narrow(Number(digits));
  }
  return withRawReturns(text);
}

export function* aspif(table: Table, program: WeightProgram, budget: Budget): Task<string> {
  const output = new ProgramLines(table.terms, budget.limits);
  // The shown terms are printed first, so that too much text is refused before any of it is copied.
  const shownTexts: string[] = [];
  yield* budget.each(table.shownTerms.length, (i) => shownTexts.push(output.printer.print(table.shownTerms[i])));
  output.add("asp 1 0 0");
  const line = (...parts: (number | string)[]) => output.add(parts.filter((part) => part !== "").join(" "));
  const list = (items: ArrayLike<number | string>) => [items.length, ...Array.from(items)].join(" ");
  const holds = (atom: number) => (atom === ALWAYS ? nodeOf(program.true) : atom) + 1;

  // The format has no double negation, so `not not a` is `not` of a new atom that stands for `not a`.
  const opposites = new Map<number, number>();
  const literalOf = (literal: number): number => {
    const atom = nodeOf(literal) + 1;
    if (signOf(literal) !== Sign.NotNot) return signOf(literal) === Sign.Not ? -atom : atom;
    return -cached(opposites, atom, () => {
      line(1, 0, 1, program.atomCount + opposites.size + 1, 0, 1, -atom);
      return program.atomCount + opposites.size + 1;
    });
  };

  const { rules } = program;
  yield* budget.each(ruleCount(rules), (rule) => {
    line(
      1,
      rules.isChoice[rule],
      list(row(rules.heads, rule).map(holds)),
      0,
      list(row(rules.bodies, rule).map(literalOf)),
    );
  });
  for (const { head, sum, bound } of weightRules(program)) {
    line(
      1,
      0,
      1,
      head + 1,
      1,
      bound,
      list(Array.from(sum.literals, (literal, i) => `${literalOf(literal)} ${sum.weights[i]}`)),
    );
    if (budget.tick(sum.literals.length)) yield;
  }
  table.costAtoms.forEach((atom, i) =>
    line(2, narrow(table.costPriorities[i]), 1, holds(atom), narrow(table.costWeights[i]))
  );
  if (table.projects) {
    line(3, list(table.projectedAtoms.length > 0 ? table.projectedAtoms.map(holds) : [holds(ALWAYS)]));
  }
  const encoder = new TextEncoder();
  yield* budget.each(table.shownTerms.length, (i) => {
    const text = withRawReturns(shownTexts[i]);
    line(
      4,
      encoder.encode(text).length,
      text,
      list(table.shownAtoms[i] === ALWAYS ? [] : [holds(table.shownAtoms[i])]),
    );
  });
  for (const index of range(0, rowCount(table.heuristics))) {
    const [atom, modifier, value, priority, condition] = row(table.heuristics, index);
    line(7, ASPIF_MODIFIERS.indexOf(HEURISTIC_MODIFIERS[modifier]), holds(atom), value, priority, 1, holds(condition));
  }
  const vertices = new Map<number, number>();
  for (const atom of table.edgeAtoms) {
    line(8, ...endsOf(table, atom).map((term) => cached(vertices, term, () => vertices.size)), 1, holds(atom));
  }
  line(0);
  return output.text();
}
