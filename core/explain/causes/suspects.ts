/** Decides which facts an explanation may blame. */
import { programError } from "../../base/mod.ts";
import { type Clause, functorOf, headAtoms, isPositiveAtom, variableNames, variablesIn } from "../../ground/clause.ts";
import type { NormalProgram } from "../../ground/rewrite/normalize.ts";
import { didYouMean, printSignature } from "../../term/mod.ts";
import { factPredicates, predicatesBehind } from "../../analysis/clauses.ts";

/**
 * Returns a test for the predicates that may be blamed: those that the user names, or by default all but the domain
 * predicates.
 */
export function suspectsOf(program: NormalProgram, names: readonly string[] = []): (predicate: number) => boolean {
  if (names.length === 0) {
    const domains = domainPredicates(program);
    return (predicate) => !domains.has(predicate);
  }
  const spellings = [...factPredicates(program)].flatMap((predicate) => {
    const signature = printSignature(program.terms, predicate);
    return [signature, signature.replace(/\/\d+$/, "")].map((spelling) => ({ spelling, predicate }));
  });
  const named = new Set(names.flatMap((name) => {
    const matches = spellings.filter(({ spelling }) => spelling === name.trim());
    if (matches.length > 0) return matches.map(({ predicate }) => predicate);
    const hint = didYouMean(name, spellings.map(({ spelling }) => spelling));
    throw programError(`there are no facts of ${name} to blame`, {}, hint);
  }));
  return (predicate) => named.has(predicate);
}

/**
 * Returns the domain predicates, which only say what there is to choose from, such as the days of a roster. They are
 * recognised by all their variables going into the atoms of a choice. Their facts take part in most conflicts but are
 * seldom the cause, even though dropping a day repairs any roster.
 */
function domainPredicates(program: NormalProgram): Set<number> {
  const domainsOf = (clause: Clause): number[] => {
    const inHead = new Set(variableNames(headAtoms(clause)));
    return clause.goals.flatMap((goal) => {
      if (!isPositiveAtom(goal)) return [];
      const variables = variablesIn([goal.atom]);
      return variables.length > 0 && variables.every(({ name }) => inHead.has(name))
        ? functorOf(program.terms, goal.atom)
        : [];
    });
  };
  const chooses = (clause: Clause) => clause.head.kind === "choice" || headAtoms(clause).length > 1;
  return predicatesBehind(program, program.clauses.filter(chooses).flatMap(domainsOf), domainsOf);
}
