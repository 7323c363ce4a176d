/**
 * Joins the problems of a program's steps. Each is encoded by itself, and then renamed to the variables of the whole.
 */
import { IntList, Sums } from "../base/mod.ts";
import { isNegative, negate, positiveLiteral, substitute, TRUE, variableOf, withValue } from "../kernel/literals.ts";
import type { Problem, ProblemSummary } from "../solver/problem.ts";
import { renameClauses } from "./problem.ts";
import { renameCounts } from "./small_counts.ts";

export class Linker {
  readonly #atomLiterals = new IntList();
  readonly #chosenLiterals = new IntList();
  readonly #sums = new Sums();
  readonly #smallCounts: (readonly number[])[];
  #variableCount: number;
  #clauseWords: number;

  /** The first step keeps its variables, so it is only read. */
  constructor(first: ProblemSummary) {
    this.#atomLiterals.pushAll(first.nodeLiterals, 0, first.atomCount);
    this.#chosenLiterals.pushAll(first.chosenLiterals);
    this.#addSums(first.sums);
    this.#smallCounts = [...first.smallCounts];
    this.#variableCount = first.variableCount;
    this.#clauseWords = first.clauseWords;
  }

  get whole(): ProblemSummary {
    return {
      variableCount: this.#variableCount,
      clauseWords: this.#clauseWords,
      sums: this.#sums,
      smallCounts: this.#smallCounts,
      nodeLiterals: this.#atomLiterals.view(),
      atomCount: this.#atomLiterals.length,
      chosenLiterals: this.#chosenLiterals.view(),
    };
  }

  /**
   * Renames a further step's variables in place. `atoms` are the program's numbers for the step's first atoms, and any
   * other atoms are its own. Its new variables count from `firstVariable`.
   */
  link(local: Problem, atoms: Int32Array, firstVariable: number): Problem {
    const UNSET = -1;
    const { nodeLiterals, sums, loops } = local;
    const firstAtom = this.#atomLiterals.length;
    this.#variableCount = firstVariable;
    const renamed = new Int32Array(local.variableCount).fill(UNSET, 1).fill(TRUE, 0, 1);
    const rename = (literal: number) => substitute(renamed, literal);
    // The step's encoding may have merged two earlier atoms, or fixed one. Clauses then say so.
    const equivalences: number[] = [];
    atoms.forEach((atom, node) => {
      if (atom >= firstAtom) return;
      const [literal, earlier] = [nodeLiterals[node], this.#atomLiterals.items[atom]];
      if (renamed[variableOf(literal)] === UNSET) {
        renamed[variableOf(literal)] = withValue(earlier, !isNegative(literal));
      } else equivalences.push(2, rename(literal), negate(earlier), 2, negate(rename(literal)), earlier);
    });
    renamed.forEach((literal, variable) => {
      if (literal === UNSET) renamed[variable] = positiveLiteral(this.#variableCount++);
    });

    renameClauses(local.clauses, renamed);
    const inSums = [sums.literals.items.view(), sums.thresholdOutputs.view()];
    const inLoops = loops ? [loops.nodeLiterals, loops.supportLiterals, loops.memberLiterals] : [];
    for (const literals of [nodeLiterals, local.chosenLiterals, ...inSums, ...inLoops]) {
      for (let i = 0; i < literals.length; i++) literals[i] = rename(literals[i]);
    }
    const clauses = new Int32Array(equivalences.length + local.clauses.length);
    clauses.set(equivalences);
    clauses.set(local.clauses, equivalences.length);
    const chosenLiterals = local.chosenLiterals.filter((literal) => variableOf(literal) >= firstVariable);

    atoms.forEach((atom, node) => {
      if (atom >= firstAtom) this.#atomLiterals.push(nodeLiterals[node]);
    });
    this.#chosenLiterals.pushAll(chosenLiterals);
    this.#addSums(sums);
    this.#smallCounts.push(...renameCounts(local.smallCounts, rename));
    this.#clauseWords += clauses.length;
    return { ...local, variableCount: this.#variableCount, clauses, chosenLiterals };
  }

  #addSums(sums: Sums): void {
    const first = this.#sums.count;
    for (let sum = 0; sum < sums.count; sum++) this.#sums.add(sums.get(sum));
    sums.thresholdSums.view().forEach((sum, i) => {
      this.#sums.addThreshold(first + sum, sums.thresholdBounds.items[i], sums.thresholdOutputs.items[i]);
    });
  }
}
