/**
 * With `:- clash(X).` in the program, a rule for `clash` can never apply. It is then a constraint in all but name, and
 * may be treated as one.
 */
import { Attached, cached } from "../../base/mod.ts";
import { isInternalName } from "../../table/mod.ts";
import { type Clause, functorOf, isConstraint, isPositiveAtom, variableNames } from "../clause.ts";
import type { NormalProgram } from "../rewrite/normalize.ts";

const forbiddenPredicates = new Attached<readonly Clause[], Set<number>>();

/** Whether a constraint forbids every atom that the clause could derive. Computing its head can give no note. */
export function hasForbiddenHead({ terms, clauses }: NormalProgram, { head }: Clause): boolean {
  if (head.kind !== "rule" || head.atoms.length !== 1) return false;
  const [atom] = head.atoms;
  const isComputed = atom.args.some(({ kind }) => kind !== "variable" && kind !== "constant");
  const find = () =>
    new Set(
      clauses.filter(forbidsPredicate).map(({ goals: [goal] }) => goal).filter(isPositiveAtom).map((goal) =>
        functorOf(terms, goal.atom)
      ),
    );
  return !isComputed && !isInternalName(atom.name) &&
    cached(forbiddenPredicates, clauses, find).has(functorOf(terms, atom));
}

function forbidsPredicate(clause: Clause): boolean {
  const [goal] = clause.goals;
  if (!isConstraint(clause) || clause.goals.length !== 1 || !isPositiveAtom(goal) || goal.domainOnly) return false;
  const { args } = goal.atom;
  return args.every(({ kind }) => kind === "variable") && new Set(variableNames(args)).size === args.length;
}
