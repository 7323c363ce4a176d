/**
 * The theory atoms of a ground program: its constraints on integer variables.
 *
 * An element and a right side are terms in which each operation is a compound named for its operator, such as
 * `*(2,x)`. Arithmetic on integers alone has been carried out. Any other term that is no integer is a variable.
 */
import { IntList, range } from "../../base/mod.ts";
import type { TermId, TermStore } from "../../term/mod.ts";
import * as TheoryKind from "./kind.ts";

/** The variables for the numbers of a plain program have this name. They stand in atoms, in the place of integers. */
export const NUMBER_NAME = "#number";

/** In the order of kind.ts. */
export const THEORY_NAMES: readonly string[] = "sum diff nsum dom distinct disjoint minimize maximize show".split(" ");

/** The internal atoms that stand for theory atoms have names that start with this. */
export const THEORY_PREFIX = "#theory";

/** Among those, the atoms for constraints in heads have names that start with this. */
export const IMPOSED_PREFIX = THEORY_PREFIX + "_imposed";

/** The tuple of the cost of nothing that gives a table with `&minimize` or `&maximize` its level of priority zero. */
export const OBJECTIVE_TUPLE = "#objective";

/**
 * The most operations that may be nested in a term. The code that walks these terms recurses, and needs stack for each.
 */
export const MOST_OPERATION_DEPTH = 1500;

/** Parallel arrays, with one entry for each theory atom. An entry of `atoms` or `elementAtoms` may be `ALWAYS`. */
export interface Theory {
  readonly kinds: Int32Array;
  /** The internal atom that stands for it. */
  readonly atoms: Int32Array;
  /**
   * 1 for one in a body, whose atom is chosen freely and must be true exactly if the constraint holds. For one in a
   * head, rules derive the atom, and the constraint must hold if they do.
   */
  readonly inBody: Int32Array;
  /** Zero, and the integer 0, for one that has no comparison. An objective has its priority in place of a relation. */
  readonly relations: Int32Array;
  readonly rightSides: Int32Array;
  readonly positions: Int32Array;
  /** Divides the elements among the theory atoms, as `Rows.starts` does. */
  readonly elementStarts: Int32Array;
  readonly elementTerms: Int32Array;
  /** The atom that is an element's condition. */
  readonly elementAtoms: Int32Array;
  /** The integer variables, in the order in which they first occur. A solution lists their values in this order. */
  readonly variables: Int32Array;
  /** Whether switches can turn its constraints off, so that none of them may be taken for a variable's domain. */
  readonly hasSwitches?: boolean;
}

export function elementsOf({ elementStarts }: Theory, index: number): number[] {
  return range(elementStarts[index], elementStarts[index + 1]);
}

export function isObjective(kind: TheoryKind.Type): boolean {
  return kind === TheoryKind.Minimize || kind === TheoryKind.Maximize;
}

/** The indexes of the objectives of one priority. */
export function objectivesAt({ kinds, relations }: Theory, priority: number): number[] {
  return range(0, kinds.length).filter((index) => isObjective(kinds[index]) && relations[index] === priority);
}

/** Whether a theory atom constrains anything. */
export function isConstraining(kind: TheoryKind.Type): boolean {
  return kind < TheoryKind.Minimize || kind > TheoryKind.Numbers;
}

/** Whether the variables of a theory are the numbers of a plain program. Such a program has no other variables. */
export function hasNumbers(theory: Theory | undefined): boolean {
  return theory?.kinds[0] === TheoryKind.Numbers;
}

/** Whether its only constraints are `&diff`. Then an answer set counts once, however many assignments it has. */
export function hasOnlyDifferences({ kinds }: Pick<Theory, "kinds">): boolean {
  return kinds.includes(TheoryKind.Diff) &&
    kinds.every((kind) => kind === TheoryKind.Diff || !isConstraining(kind));
}

const OPERATORS = new Set("+ - * / \\ ** | ~ & ? ^ .. @".split(" "));

/** The operator of a term that is an operation. */
export function operatorOf(terms: TermStore, term: TermId): string | undefined {
  return terms.isCompound(term) && OPERATORS.has(terms.name(term)) ? terms.name(term) : undefined;
}

/** One theory atom, as `TheoryBuilder` takes it. Its elements are those that have been added since the one before. */
export interface TheoryEntry {
  readonly kind: TheoryKind.Type;
  readonly atom: number;
  readonly inBody: boolean;
  readonly relation: number;
  readonly rightSide: TermId;
  readonly position: number;
}

export class TheoryBuilder {
  readonly #kinds = new IntList();
  readonly #atoms = new IntList();
  readonly #inBody = new IntList();
  readonly #relations = new IntList();
  readonly #rightSides = new IntList();
  readonly #positions = new IntList();
  readonly #elementStarts = new IntList();
  readonly #elementTerms = new IntList();
  readonly #elementAtoms = new IntList();
  readonly #variables = new IntList();
  readonly #known = new Set<TermId>();

  constructor() {
    this.#elementStarts.push(0);
  }

  addVariable(variable: TermId): void {
    if (this.#known.size < this.#known.add(variable).size) this.#variables.push(variable);
  }

  addElement(term: TermId, atom: number): void {
    this.#elementTerms.push(term);
    this.#elementAtoms.push(atom);
  }

  addEntry({ kind, atom, inBody, relation, rightSide, position }: TheoryEntry): void {
    this.#kinds.push(kind);
    this.#atoms.push(atom);
    this.#inBody.push(Number(inBody));
    this.#relations.push(relation);
    this.#rightSides.push(rightSide);
    this.#positions.push(position);
    this.#elementStarts.push(this.#elementTerms.length);
  }

  /** Adds the variables of another theory and its theory atoms, or some of those. Their atoms get new numbers. */
  addAll(theory: Theory, numberOf: (atom: number) => number, selects = (_index: number): boolean => true): void {
    for (const variable of theory.variables) this.addVariable(variable);
    theory.kinds.forEach((kind, i) => {
      if (!selects(i)) return;
      for (const element of elementsOf(theory, i)) {
        this.addElement(theory.elementTerms[element], numberOf(theory.elementAtoms[element]));
      }
      const [relation, rightSide, position] = [theory.relations[i], theory.rightSides[i], theory.positions[i]];
      this.addEntry({
        kind,
        atom: numberOf(theory.atoms[i]),
        inBody: theory.inBody[i] === 1,
        relation,
        rightSide,
        position,
      });
    });
  }

  /** Nothing if there is no theory atom. */
  build(): Theory | undefined {
    if (this.#kinds.length === 0) return undefined;
    return {
      kinds: this.#kinds.view(),
      atoms: this.#atoms.view(),
      inBody: this.#inBody.view(),
      relations: this.#relations.view(),
      rightSides: this.#rightSides.view(),
      positions: this.#positions.view(),
      elementStarts: this.#elementStarts.view(),
      elementTerms: this.#elementTerms.view(),
      elementAtoms: this.#elementAtoms.view(),
      variables: this.#variables.view(),
    };
  }
}
