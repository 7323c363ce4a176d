/** Reads the directives off the internal atoms that stand for them. */
import { IntList, RowsBuilder } from "../../base/mod.ts";
import type { Declaration } from "../../syntax/tree.ts";
import {
  ALWAYS,
  type Directives,
  EDGE,
  EXTERNAL_VALUES,
  HEURISTIC_MODIFIERS,
  isInternalName,
  isObjective,
  OBJECTIVE_TUPLE,
  type Table,
  type Theory,
} from "../../table/mod.ts";
import { NOWHERE, type Position, printAbridged, type TermId } from "../../term/mod.ts";
import { overflow } from "../arithmetic.ts";
import { headAtoms } from "../clause.ts";
import type { Numbering } from "./numbering.ts";

/** An external atom, its declared value, and the position of the program's first `#external`. */
export interface External {
  readonly atom: number;
  readonly value: number;
  readonly at: Position;
}

export class DirectiveReader {
  constructor(readonly numbering: Numbering) {}

  /** Returns the externals that are not facts. The first declaration of each counts, unless a later one releases it. */
  externals(): External[] {
    const { numbering } = this;
    const at = this.#positionOf("#external");
    const found = new Map<TermId, External>();
    this.#forEach("#external", 2, ([atom, name], directive) => {
      const value = this.#keyword(EXTERNAL_VALUES, name);
      if (value < 0) this.#ignore(directive, `its value must be one of ${EXTERNAL_VALUES.join(", ")}`);
      else if (!numbering.isTrue(atom) && (!found.has(atom) || EXTERNAL_VALUES[value] === "release")) {
        found.set(atom, { atom: numbering.numberOf(atom), value, at });
      }
    });
    return [...found.values()];
  }

  read(externals: readonly External[], theory: Theory | undefined): Directives & Pick<Table, "projects"> {
    return {
      ...this.#shown(),
      ...this.#costs(theory?.kinds.some(isObjective) ?? false),
      externalAtoms: Int32Array.from(externals, ({ atom }) => atom),
      externalValues: Int32Array.from(externals, ({ value }) => value),
      heuristics: this.#heuristics().build(),
      ...this.#projected(),
      edgeAtoms: this.#atomsOf(EDGE, 2).map((atom) => this.numbering.numberOf(atom)),
    };
  }

  #shown(): Pick<Directives, "shownTerms" | "shownAtoms" | "shownAtomCount"> {
    const { terms, relations, showsAllAgain } = this.numbering.state;
    const shownTerms = new IntList();
    const shownAtoms = new IntList();
    const show = (term: TermId, atom: TermId): void => {
      shownTerms.push(term);
      shownAtoms.push(this.numbering.conditionOf(atom));
    };
    const listed = this.#declared("show");
    for (const [functor, { rows, settled }] of relations) {
      if (listed.size > 0 ? !listed.has(functor) : isInternalName(terms.functorName(functor))) continue;
      for (let i = showsAllAgain ? 0 : settled; i < rows.length; i++) show(rows.items[i], rows.items[i]);
    }
    const shownAtomCount = shownTerms.length;
    this.#forEach("#show", 1, ([term], directive) => show(term, directive));
    return { shownTerms: shownTerms.view(), shownAtoms: shownAtoms.view(), shownAtomCount };
  }

  /** An objective on integer variables counts at priority zero, so it gets a cost of nothing that opens that level. */
  #costs(hasObjective: boolean): Pick<Directives, "costAtoms" | "costTerms" | "costWeights" | "costPriorities"> {
    const { terms, reporter } = this.numbering.state;
    const costAtoms = new IntList();
    const costTerms = new IntList();
    const weights: number[] = [];
    const priorities: number[] = [];
    const totals = new Map<TermId, number>();
    this.#forEach("#cost", 3, ([weight, priority, tuple], directive) => {
      if (!terms.isInteger(weight) || !terms.isInteger(priority)) {
        const [amount, level] = [weight, priority].map((term) => printAbridged(terms, term));
        return this.#ignore(directive, "its weight and priority must be integers", `the cost ${amount}@${level}`);
      }
      const total = (totals.get(priority) ?? 0) + Math.abs(terms.integerValue(weight));
      if (!Number.isSafeInteger(total)) {
        throw overflow(reporter, this.#positionOf("#cost"), "the sum of the costs");
      }
      totals.set(priority, total);
      costAtoms.push(this.numbering.conditionOf(directive));
      costTerms.push(tuple);
      weights.push(terms.integerValue(weight));
      priorities.push(terms.integerValue(priority));
    });
    if (hasObjective) {
      costAtoms.push(ALWAYS);
      costTerms.push(terms.compound("", [terms.symbol(OBJECTIVE_TUPLE)]));
      weights.push(0);
      priorities.push(0);
    }
    return {
      costAtoms: costAtoms.view(),
      costTerms: costTerms.view(),
      costWeights: Float64Array.from(weights),
      costPriorities: Float64Array.from(priorities),
    };
  }

  #heuristics(): RowsBuilder {
    const { numbering } = this;
    const { terms } = numbering.state;
    const rows = new RowsBuilder();
    const narrow = (term: TermId) => Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, terms.integerValue(term)));
    this.#forEach("#heuristic", 4, ([atom, value, priority, name], directive) => {
      const modifier = this.#keyword(HEURISTIC_MODIFIERS, name);
      if (modifier < 0 || !terms.isInteger(value) || !terms.isInteger(priority) || terms.integerValue(priority) < 0) {
        const modifiers = HEURISTIC_MODIFIERS.join(", ");
        this.#ignore(directive, `it needs an integer value, a priority of 0 or more, and one of ${modifiers}`);
      } else if (!numbering.isTrue(atom)) {
        rows.addRow([
          numbering.numberOf(atom),
          modifier,
          narrow(value),
          narrow(priority),
          this.numbering.conditionOf(directive),
        ]);
      }
    });
    return rows;
  }

  /** As in clingo, a `#project` that selects no atom has no effect. */
  #projected(): Pick<Table, "projects" | "projectedAtoms"> {
    const { numbering } = this;
    const atoms = new IntList();
    let projects = false;
    const add = (atom: TermId): void => {
      projects = true;
      if (!numbering.isTrue(atom)) atoms.push(numbering.numberOf(atom));
    };
    for (const functor of this.#declared("project")) this.numbering.newAtoms(functor!).forEach(add);
    this.#forEach("#project", 1, ([atom]) => add(atom));
    return { projects, projectedAtoms: atoms.view() };
  }

  #declared(directive: Declaration["name"]): Set<number | undefined> {
    const { declarations } = this.numbering.state.program;
    return new Set(declarations.filter(({ name }) => name === directive).map(({ functor }) => functor));
  }

  #forEach(name: string, arity: number, visit: (args: TermId[], directive: TermId) => void): void {
    for (const atom of this.#atomsOf(name, arity)) visit(this.numbering.state.terms.arguments(atom), atom);
  }

  #atomsOf(name: string, arity: number): Int32Array {
    return this.numbering.newAtoms(this.numbering.state.terms.findFunctor(name, arity));
  }

  #keyword(keywords: readonly string[], term: TermId): number {
    return keywords.indexOf(printAbridged(this.numbering.state.terms, term));
  }

  /** A program with numbers derives its costs under a name that has the number of its step in it. */
  #positionOf(name: string): Position {
    return this.numbering.state.program.clauses.find((clause) => headAtoms(clause)[0]?.name.replace(/\d+/, "") === name)
      ?.at ??
      NOWHERE;
  }

  #ignore(directive: TermId, reason: string, subject?: string): void {
    const { terms, reporter } = this.numbering.state;
    const at = this.#positionOf(terms.name(directive));
    if (reporter.wantsNote(at)) {
      reporter.note(at, `${subject ?? printAbridged(terms, directive).slice(1)} is ignored: ${reason}`);
    }
  }
}
