/** The steps by which propagation gets from a set of causes to the conflict, in terms of the user's atoms. */
import { range, row, type Task } from "../../base/mod.ts";
import { positiveLiteral, variableOf, withValue } from "../../kernel/literals.ts";
import { isEdge, isRestriction } from "../../table/mod.ts";
import type { Step, Support } from "../explanation.ts";
import type { Cause, Supposition } from "./causes.ts";
import { boundaryOf, refuteByPropagation } from "../../modes/refutation.ts";
import type { ForcedCycle } from "./cycle.ts";
import { type Blame, causesForSteps, type Inquiry, isGiven } from "./reason.ts";
import type { Wording } from "./wording.ts";

/**
 * Each step comes after those that it rests on. There are none if the conflict takes a search. With a cycle,
 * they lead to its constraints.
 */
export function* findSteps(
  inquiry: Inquiry,
  blame: Blame,
  supposition: Supposition | undefined,
  wording: Wording,
  supports: ReadonlyMap<number, Support>,
  cycle: ForcedCycle | undefined,
): Task<Step[]> {
  /** Stands for the conflict among the variables. */
  const CONFLICT = -1;
  const { within, within: { table } } = blame;
  const causes = causesForSteps(inquiry, blame);
  const asked = supposition && table.atoms.indexOf(supposition.atom);
  const { problem: { nodeLiterals }, switches, start } = yield* cycle
    ? within.switchedRules(causes, asked)
    : within.switchedProblem(causes, asked);
  const solver = yield* start();
  const supposed = supposition && withValue(nodeLiterals[asked!], supposition.value);
  // What follows from the facts comes first, or a chain of rules would be read backwards from its constraint.
  const isConstraint = (cause: Cause) => cause.kind === "rule" && isRestriction(table, cause.rules[0]);
  const groups = [false, true].map((wanted) => switches.filter((_, index) => isConstraint(causes[index]) === wanted));
  const refutation = refuteByPropagation(solver, groups, supposed) ??
    (cycle && { falsified: cycle.atoms.map((atom) => nodeLiterals[atom]), isDirect: false });
  if (refutation === undefined) return [];

  // Without the switches every atom of the user's is free, so each has a variable of its own.
  const causeOf = new Map(switches.map((literal, index) => [variableOf(literal), causes[index]]));
  // So has a theory atom, unless its arithmetic alone has settled it.
  const isOpenTheoryAtom = (atom: number) => within.isTheoryAtom(atom) && solver.trail.levelOf(nodeLiterals[atom]) > 0;
  const atoms = range(0, table.atoms.length).filter((atom) =>
    variableOf(nodeLiterals[atom]) !== 0 && (within.isUsers(atom) || isOpenTheoryAtom(atom))
  );
  const atomOf = new Map(atoms.map((atom) => [variableOf(nodeLiterals[atom]), atom]));
  const isBoundary = (variable: number) => causeOf.has(variable) || atomOf.has(variable);

  const facts = new Set(inquiry.solved.table.facts);
  const steps: Step[] = [];
  const stepFor = (atom: number | undefined, used: readonly Cause[], because: number[]): Step => {
    const isFalse = atom !== undefined && solver.trail.isFalse(nodeLiterals[atom]);
    const demand = used.find((cause) => cause.kind !== "support");
    const unsupported = used.flatMap((cause) => cause.kind === "support" ? supports.get(cause.atom)!.atom : []);
    const grounds = {
      ...demand && { rule: wording.rule(demand.rules) },
      ...unsupported.length > 0 && { supports: unsupported },
      because,
    };
    if (atom === undefined) {
      const isCycle = demand && row(table.heads, demand.rules[0]).some((head) => isEdge(table, head));
      return { kind: "contradiction", text: isCycle ? "cycle of edges" : "contradiction", ...grounds };
    }
    const text = (isFalse ? "not " : "") + wording.text.node(atom);
    if (atom === asked && used.length === 0 && because.length === 0) return { kind: "supposition", text, because };
    const followsFromGiven = facts.has(table.atoms[atom]) && because.every((index) => steps[index].kind === "given");
    if (demand?.kind !== "fact") {
      return { kind: followsFromGiven && because.length > 0 ? "given" : "inference", text, ...grounds };
    }
    return { kind: isGiven(inquiry, within, demand) ? "given" : "fact", text, ...grounds };
  };

  const stepOf = new Map<number, number>();
  const boundaries = new Map<number, number[]>();
  for (const pending = [refutation.isDirect ? variableOf(supposed!) : CONFLICT]; pending.length > 0;) {
    const variable = pending[pending.length - 1];
    if (!boundaries.has(variable)) {
      const falsified = variable === CONFLICT ? refutation.falsified : solver.trail.reasonOf(positiveLiteral(variable));
      const boundary = yield* boundaryOf(solver, falsified, isBoundary);
      boundaries.set(variable, boundary);
      // The premises come in the order in which the program has their atoms.
      const premises = boundary.filter((other) => atomOf.has(other)).sort((a, b) =>
        table.atoms[atomOf.get(b)!] - table.atoms[atomOf.get(a)!]
      );
      for (const premise of premises) pending.push(premise);
      continue;
    }
    pending.pop();
    if (stepOf.has(variable)) continue;
    const boundary = boundaries.get(variable)!;
    const because = boundary.flatMap((other) => stepOf.get(other) ?? []).sort((a, b) => a - b);
    stepOf.set(variable, steps.length);
    steps.push(stepFor(atomOf.get(variable), boundary.flatMap((other) => causeOf.get(other) ?? []), because));
  }
  return steps;
}
