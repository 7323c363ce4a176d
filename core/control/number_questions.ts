/** What a question needs if the program has numbers, so that it still speaks of the atoms of answer sets. */
import { Attached, cached } from "../base/mod.ts";
import { sourceChecks } from "../confirm/values.ts";
import type { Findings, Found, Question } from "../modes/question.ts";
import { ValueConsequences } from "../modes/value_consequences.ts";
import type { Outline } from "../table/mod.ts";
import { NumberTerms, shownEntries, trueAtoms, type ValuedGroup } from "../table/theory/valued_terms.ts";
import type { Presenter } from "./answer_set.ts";
import { NumberPresenter } from "./number_presenter.ts";
import type { Session } from "./session.ts";

const presenters = new Attached<Outline, Presenter>();

/** Adapts the findings of a question that is about to be asked, and returns the presenter for its answers. */
export function adapt(findings: Findings, outline: Outline): Presenter {
  const { question } = findings;
  if (question.enumMode === "domRec" && question.preferences?.items.length) {
    throw new TypeError('domRec with prefer needs an atom for each value: compile the program with numbers: "ground"');
  }
  if (question.project) Object.assign(question, { projectedTerms: projectedTermsOf(question, outline) });
  findings.seeker = (...args) => new ValueConsequences(...args);
  return cached(presenters, outline, () => new NumberPresenter(outline));
}

function projectedTermsOf({ project }: Question, outline: Outline): ValuedGroup[] {
  const { terms, theory, atoms, projectedAtoms } = outline;
  const isOnShown = project === "show" || (project !== "project" && !outline.projects);
  const entries = Array.from(projectedAtoms, (atom) => ({ term: atoms[atom], atom }));
  return new NumberTerms(terms).groupsOf(theory!, isOnShown ? shownEntries(outline) : entries);
}

/**
 * Returns the function that confirms answers by the source of the program. That grounds the program again, so it takes
 * the first answer, the second, the fourth and so on, and the last.
 */
export function sourceCheckOf({ program, setup }: Session): (found: Found, isLast: boolean) => void {
  const check = sourceChecks.get(program.terms);
  let [count, checked] = [0, undefined as Found | undefined];
  return (found, isLast) => {
    if (!check || found === checked || (!isLast && (++count & (count - 1)) !== 0)) return;
    check(trueAtoms({ ...program.outline, facts: program.table.facts }, (checked = found).model), setup);
  };
}
