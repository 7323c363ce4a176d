/** Prints facts and ground rules as the user wrote them. */
import { cached, mapRow, row } from "../../base/mod.ts";
import { ReadableText } from "../../format/readable_text.ts";
import { type Clause, goalTerms, headAtoms, variablesIn, writtenName } from "../../ground/clause.ts";
import { nodeOf } from "../../table/mod.ts";
import type { Column } from "../../term/columns.ts";
import {
  columnsOf,
  type Origin,
  type Position,
  printAsWritten,
  printCell,
  printSignature,
  type TermId,
  type TermStore,
} from "../../term/mod.ts";
import type { BoundRule, Fact } from "../explanation.ts";
import { type Instances, isConsistency } from "./instances.ts";

const STRING_OR_NAME = /"(?:[^"\\]|\\.)*"|[\w']+/g;

export class Wording {
  readonly text: ReadableText;
  /** One object for each statement, written or implied, so that rules can be grouped by it. */
  readonly #origins = new Map<Position | string, Origin>();

  constructor(readonly instances: Instances) {
    this.text = new ReadableText(instances.table);
  }

  origin(at: Position): Origin {
    return cached(this.#origins, at, () => this.instances.table.locator.origin(at));
  }

  fact(atom: TermId, at: Position): Fact {
    const { terms } = this.instances.table;
    return {
      text: printAsWritten(terms, atom),
      predicate: printSignature(terms, terms.functorOf(atom)),
      origin: this.origin(at),
    };
  }

  /** Ground rules that `Instances.group` has put together. */
  rule(group: readonly number[]): BoundRule {
    const { instances, instances: { table } } = this;
    const [rule] = group;
    const origin = this.origin(table.rulePositions[rule]);
    const form = instances.formOf(rule);
    if (form === undefined) return { text: origin.text, origin, bindings: {} };
    if (isConsistency(form.clause)) return this.#consistency(rule, form.clause, origin);
    const values = instances.valuesOf(rule);
    const bindings = Object.fromEntries(
      form.variables.map((
        { name },
        i,
      ) => [name, printCell(table.terms, values[i], columnOf(table.terms, form.clause, name))]),
    );
    const isPlain = group.length === 1 &&
      row(table.bodies, rule).every((literal) => nodeOf(literal) < table.atoms.length);
    const nodes = group.flatMap((rule) => [...row(table.heads, rule), ...mapRow(table.bodies, rule, nodeOf)]);
    const theoryAtoms = [...new Set(nodes)].filter((node) => this.text.theoryIndexOf(node) !== undefined);
    return {
      text: isPlain ? this.text.instance(rule).text : substitute(origin.text, bindings, form.clause),
      origin,
      bindings,
      ...theoryAtoms.length > 0 && { theoryAtoms: theoryAtoms.map((node) => this.text.node(node)) },
    };
  }

  #consistency(rule: number, { goals: [goal] }: Clause, borrowed: Origin): BoundRule {
    const atom = goal.kind === "atom" ? goal.atom.name + (goal.atom.args.length > 0 ? "(…)" : "") : "";
    const text = `${atom} and -${atom} cannot both hold`;
    return {
      text: this.text.rule(rule),
      origin: cached(this.#origins, text, () => ({ ...borrowed, text })),
      bindings: {},
    };
  }
}

/** A column of a declared table in which the variable stands, if there is one. */
function columnOf(terms: TermStore, clause: Clause, variable: string): Column | undefined {
  const atoms = [...headAtoms(clause), ...clause.goals.flatMap((goal) => goal.kind === "atom" ? goal.atom : [])];
  return atoms.flatMap(({ name, args }) =>
    columnsOf(terms, name, args.length)?.filter((_, i) => args[i].kind === "variable" && args[i].name === variable) ??
      []
  )[0];
}

/** In the paper's notation a local variable may have a global one's name, and then neither is replaced. */
function substitute(text: string, bindings: Readonly<Record<string, string>>, { goals }: Clause): string {
  const inner = goals.flatMap((goal) =>
    goal.kind === "aggregate" ? goal.set.elements.flatMap(({ goals }) => goals) : []
  );
  const locals = new Set(
    variablesIn(inner.flatMap(goalTerms)).filter(({ name }) => name.includes("#")).map(writtenName),
  );
  const isBound = (word: string) => Object.hasOwn(bindings, word) && !locals.has(word);
  return text.replace(STRING_OR_NAME, (word) => isBound(word) ? bindings[word] : word);
}
