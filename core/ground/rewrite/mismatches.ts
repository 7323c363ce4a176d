/**
 * Notes data that cannot mean what it seems to: a string where the program has the symbol of that spelling, or a
 * number. No string equals either, and every string is greater than every number, so nothing else would complain.
 *
 * Argument positions and variables that can pass a value to each other form a class, as in type inference. A
 * mismatch is a class that has both kinds.
 */
import { cached, type Task } from "../../base/mod.ts";
import type { ParsedProgram } from "../../syntax/read.ts";
import { argumentsOf, type Compound, constant, type Term } from "../../syntax/tree.ts";
import * as SetFunction from "../../table/set_function.ts";
import { isExtremum } from "../../table/mod.ts";
import { NOWHERE, type Position, printAbridged, type TermId } from "../../term/mod.ts";
import {
  type Clause,
  functorOf,
  type Goal,
  headAtoms,
  standsForTheoryAtom,
  standsForTheoryElement,
} from "../clause.ts";

/** Where a value stands: in a rule, or in a column of a fact. */
interface Sighting {
  readonly at: Position;
  readonly column?: string;
}

/**
 * A class of a union-find structure. `number` is a place where it holds a number, and `values` has the suspect strings
 * and symbols that it holds.
 */
class ValueClass {
  parent: ValueClass = this;
  number: Sighting | undefined;
  readonly values = new Map<TermId, Sighting>();

  get root(): ValueClass {
    let root = this.parent;
    while (root.parent !== root) root = root.parent = root.parent.parent;
    return this.parent = root;
  }

  merge(other: ValueClass): ValueClass {
    const [first, second] = [this.root, other.root].sort((a, b) => b.values.size - a.values.size);
    if (first === second) return first;
    second.parent = first;
    first.number ??= second.number;
    for (const [value, sighting] of second.values) cached(first.values, value, () => sighting);
    return first;
  }
}

/**
 * `twins` maps each suspect string or symbol to the other value with its spelling, and a string that looks like a
 * number to zero.
 */
export function* noteMismatches(
  program: ParsedProgram,
  clauses: readonly Clause[],
  twins: ReadonlyMap<TermId, TermId>,
): Task<void> {
  const { terms, facts, budget, reporter, sources } = program;
  const classes = new ValueClasses(program, twins);
  yield* budget.each(clauses.length, (i) => classes.addClause(clauses[i], new Map()));
  const { atoms, positions } = facts;
  yield* budget.each(atoms.length, (i) => classes.addArguments(atoms.items[i], positions.items[i], true));

  const describe = (value: TermId, { at, column }: Sighting): string => {
    const { file, line, row } = sources.origin(at);
    const place = row === undefined ? `${file}:${line}` : `row ${row}`;
    return `${printAbridged(terms, value)}${column ? ` (${column}, ${place})` : ""}`;
  };
  const note = (first: Sighting, second: Sighting, message: string, hint: string) => {
    const cited = [second, first].find(({ at, column }) => at > NOWHERE && !column) ?? first;
    reporter.alwaysNote(cited.at, message, hint);
  };
  for (const { values, number } of classes.roots()) {
    const strings = [...values].filter(([value]) => terms.isString(value));
    const digits = number && strings.find(([value]) => twins.get(value) === 0);
    if (digits) {
      const message = `the string ${describe(...digits)} is used as a number, which it is not`;
      note(digits[1], number, message, "pass a whole number without quotes; a string is greater than every number");
    }
    const word = strings.find(([value]) => values.has(twins.get(value)!));
    if (word === undefined) continue;
    const twin = twins.get(word[0])!;
    const message = `the string ${describe(...word)} meets the symbol ${
      describe(twin, values.get(twin)!)
    }, which is another value`;
    note(
      word[1],
      values.get(twin)!,
      message,
      `write both alike; from JavaScript, symbol(${printAbridged(terms, word[0])}) is the symbol`,
    );
  }
}

class ValueClasses {
  readonly #program: ParsedProgram;
  readonly #twins: ReadonlyMap<TermId, TermId>;
  /** The class of each argument position, by functor and then by index. */
  readonly #columns = new Map<number, ValueClass[]>();
  readonly #others: ValueClass[] = [];

  constructor(program: ParsedProgram, twins: ReadonlyMap<TermId, TermId>) {
    this.#program = program;
    this.#twins = twins;
  }

  roots(): Set<ValueClass> {
    return new Set([...[...this.#columns.values()].flat(), ...this.#others].map(({ root }) => root));
  }

  addClause(clause: Clause, variables: Map<string, ValueClass>): void {
    for (const atom of headAtoms(clause)) {
      this.#addAtom(atom, variables);
      if (atom.name === "#cost") this.#classOf(atom.args[0], variables).root.number ??= atom;
    }
    for (const goal of clause.goals) this.#addGoal(goal, variables);
  }

  /**
   * Adds the arguments of a ground term to their classes. Tuples are used for many unrelated things, so their positions
   * form no classes.
   */
  addArguments(term: TermId, at: Position, isFact = false): void {
    const { terms } = this.#program;
    if (!terms.isCompound(term) || terms.name(term) === "") return;
    for (let i = 0, arity = terms.arity(term); i < arity; i++) {
      const sighting = () => ({ at, column: isFact ? `column ${i + 1} of ${terms.name(term)}` : undefined });
      this.#addValue(this.#column(terms.functorOf(term), i), terms.argument(term, i), sighting);
      this.addArguments(terms.argument(term, i), at, isFact);
    }
  }

  #addAtom(atom: Compound, variables: Map<string, ValueClass>): void {
    if (standsForTheoryAtom(atom)) {
      // Its second argument hands the rule's variables to the clauses of its elements.
      const functor = functorOf(this.#program.terms, atom);
      argumentsOf(atom.args[1]).forEach((part, i) => this.#column(functor, i).merge(this.#classOf(part, variables)));
      this.#addTheoryTerm(atom.args[2], variables);
    } else if (standsForTheoryElement(atom)) this.#addTheoryTerm(atom.args[1], variables);
    else this.#classOf(atom, variables);
  }

  /** Adds the names of the integer variables in a term. The operators and tuples around them pass no values on. */
  #addTheoryTerm(term: Term, variables: Map<string, ValueClass>): void {
    const { terms } = this.#program;
    const isName = (name: string) => /[a-z]/.test(name);
    if (term.kind === "compound" && !isName(term.name)) {
      for (const part of term.args) this.#addTheoryTerm(part, variables);
    } else if (term.kind === "constant" && terms.isCompound(term.id) && !isName(terms.name(term.id))) {
      for (const part of terms.arguments(term.id)) this.#addTheoryTerm(constant(term.at, part), variables);
    } else this.#classOf(term, variables);
  }

  #addGoal(goal: Goal, variables: Map<string, ValueClass>): void {
    const classOf = (term: Term) => this.#classOf(term, variables);
    if (goal.kind === "atom") this.#addAtom(goal.atom, variables);
    if (goal.kind === "compare") classOf(goal.left).merge(classOf(goal.right));
    if (goal.kind === "member") classOf(goal.target).merge(classOf(goal.source));
    if (goal.kind !== "aggregate") return;
    const { set, guards } = goal;
    const value = guards.reduce((all, { term }) => all.merge(classOf(term)), this.#fresh());
    if (!isExtremum(set.function)) value.number ??= guards[0]?.term ?? set.key;
    for (const element of set.elements) {
      const own = new Map(variables);
      this.addClause(element, own);
      const weight = element.head.kind === "tuple" ? element.head.tuple.args[0] : undefined;
      const isWeighed = set.function !== SetFunction.Count && set.function !== SetFunction.All;
      if (weight && isWeighed) value.merge(this.#classOf(weight, own));
    }
  }

  #classOf(term: Term, variables: Map<string, ValueClass>): ValueClass {
    if (term.kind === "variable") return cached(variables, term.name, () => this.#fresh());
    const own = this.#fresh();
    if (term.kind === "constant") {
      this.#addValue(own, term.id, () => term);
      this.addArguments(term.id, term.at);
    } else if (term.kind === "compound" && term.name !== "") {
      const functor = functorOf(this.#program.terms, term);
      term.args.forEach((part, i) => this.#column(functor, i).merge(this.#classOf(part, variables)));
    } else if (term.kind === "binary") {
      for (const part of term.args) this.#classOf(part, variables).root.number ??= term;
      own.number = term;
    }
    return own;
  }

  #addValue({ root }: ValueClass, value: TermId, sighting: () => Sighting): void {
    if (this.#program.terms.isInteger(value)) root.number ??= sighting();
    else if (this.#twins.has(value)) cached(root.values, value, sighting);
  }

  #column(functor: number, index: number): ValueClass {
    return cached(this.#columns, functor, () => [])[index] ??= new ValueClass();
  }

  #fresh(): ValueClass {
    return this.#others[this.#others.length] = new ValueClass();
  }
}
