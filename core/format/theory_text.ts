/** Prints a table whose theory atoms are written out again, in place of the internal atoms that stand for them. */
import { type Budget, cached, row, type Task } from "../base/mod.ts";
import {
  ALWAYS,
  elementsOf,
  hasOnlyDifferences,
  nodeOf,
  operatorOf,
  ruleCount,
  type Table,
  type Theory,
} from "../table/mod.ts";
import * as TheoryKind from "../table/theory/kind.ts";
import { printOperation, printWithElements } from "../table/theory/text.ts";
import type { TermId } from "../term/mod.ts";
import type { ProgramLines } from "./program_lines.ts";
import { RuleText } from "./rule_text.ts";
import { isSimplifiable } from "./simplifiable.ts";

export class TheoryText extends RuleText {
  readonly theory: Theory;
  readonly output: ProgramLines;
  /** For each internal atom that stands for a theory atom, its index in the theory. */
  readonly #indexes = new Map<number, number>();
  /** For each atom that is the condition of an element, the rules that derive it. */
  readonly #conditionRules = new Map<number, number[]>();
  /** The theory atoms of bodies that no rule would keep if the text were grounded again. */
  readonly #unused = new Set<number>();
  readonly #texts = new Map<number, string>();
  readonly #print = (term: TermId): string => this.output.printer.print(term);

  private constructor(table: Table, theory: Theory, output: ProgramLines) {
    super(table, "complete", output.printer);
    this.theory = theory;
    this.output = output;
  }

  static *of(table: Table, theory: Theory, output: ProgramLines, budget: Budget): Task<TheoryText> {
    const text = new TheoryText(table, theory, output);
    theory.atoms.forEach((atom, index) => {
      text.#indexes.set(atom, index);
      if (theory.inBody[index]) text.#unused.add(atom);
    });
    for (const atom of theory.elementAtoms) text.#conditionRules.set(atom, []);
    const keepsRules = !(yield* isSimplifiable(table, budget));
    yield* budget.each(ruleCount(table), (rule) => {
      text.#conditionRules.get(row(table.heads, rule)[0])?.push(rule);
      for (const literal of keepsRules ? row(table.bodies, rule) : []) text.#unused.delete(nodeOf(literal));
    });
    return text;
  }

  override node(node: number): string {
    const index = this.#indexes.get(node);
    return index === undefined ? super.node(node) : cached(this.#texts, index, () => this.#atom(index));
  }

  override isMadeUp(node: number): boolean {
    return !this.#indexes.has(node) && super.isMadeUp(node);
  }

  /** Whether the text of a theory atom already says what the rules for this atom say. */
  implies(atom: number): boolean {
    return this.#conditionRules.has(atom) || this.theory.inBody[this.#indexes.get(atom)!] === 1;
  }

  /** Adds the lines for what no rule says. */
  *addStatements(budget: Budget): Task<void> {
    const { theory, output, table: { locator } } = this;
    const isDifferences = hasOnlyDifferences(theory);
    yield* budget.each(theory.kinds.length, (index) => {
      const atom = theory.atoms[index];
      output.place = () => locator.place(theory.positions[index]);
      if (atom === ALWAYS) output.add(this.#atom(index) + ".");
      // In a program of differences, each truth value of a body's constraint gives an answer, even if no rule uses it.
      else if (isDifferences && this.#unused.has(atom)) output.add(`:- ${this.node(atom)}, not ${this.node(atom)}.`);
    });
    output.place = undefined;
    this.#addDeclaration(isDifferences);
  }

  /**
   * Grounding the text again drops the constraints and elements whose conditions turn out to be false. Their variables
   * must stay, and so must the kind of constraint that decides how answers are counted. If nothing unconditional sees
   * to that, a constraint that always holds does.
   */
  #addDeclaration(isDifferences: boolean): void {
    const { theory, theory: { kinds, atoms, elementAtoms, elementTerms }, table: { terms } } = this;
    const loose = new Set(theory.variables);
    const keep = (term: TermId): void => {
      if (operatorOf(terms, term) === undefined) loose.delete(term);
      else terms.arguments(term).forEach(keep);
    };
    let keepsKind = !kinds.includes(TheoryKind.Diff);
    kinds.forEach((kind, index) => {
      if (atoms[index] !== ALWAYS || kind === TheoryKind.Show) return;
      keepsKind ||= kind < TheoryKind.Minimize && (kind === TheoryKind.Diff) === isDifferences;
      keep(theory.rightSides[index]);
      for (const element of elementsOf(theory, index)) {
        if (elementAtoms[element] === ALWAYS) keep(elementTerms[element]);
      }
    });
    if (loose.size === 0 && keepsKind) return;
    const elements = Array.from(loose, (variable) => `0*${this.#operation(variable)}`);
    this.output.add(`&${isDifferences ? "diff" : "sum"}{ ${elements.join("; ") || "0"} } <= 0.`);
  }

  #atom(index: number): string {
    const elements = elementsOf(this.theory, index).flatMap((element, place) => this.#element(element, place));
    return printWithElements(this.table.terms, this.theory, index, elements, this.#print);
  }

  /** An element with several conditions is written once for each, with a tuple that makes it count once. */
  #element(element: number, place: number): string[] {
    const term = this.#operation(this.theory.elementTerms[element]);
    const atom = this.theory.elementAtoms[element];
    if (atom === ALWAYS) return [term];
    const conditions = this.#conditionRules.get(atom)!.map((rule) => this.conjunction(row(this.table.bodies, rule)));
    const tuple = conditions.length > 1 ? `${term},${place}` : term;
    return conditions.map((condition) => condition ? `${tuple} : ${condition}` : tuple);
  }

  #operation(term: TermId): string {
    return printOperation(this.table.terms, term, this.#print);
  }
}
