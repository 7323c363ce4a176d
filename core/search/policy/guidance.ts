/** `#heuristic`: turns the directives whose conditions hold into preferences of the kernel's decisions. */
import { cached, range, row, rowCount, type Rows } from "../../base/lists.ts";
import { FALSE, type SolverCalls, TRUE } from "../../kernel/solver.ts";
import { ALWAYS, HEURISTIC_MODIFIERS } from "../../table/table.ts";

interface Advice {
  /** Several atoms may share a variable. */
  readonly atom: number;
  /** "level", "sign", "init" or "factor". */
  readonly aspect: string;
  readonly value: number;
  readonly priority: number;
  readonly condition: number;
  isActive: boolean;
}

export class Guidance {
  /** For each condition that depends on the assignment, the variables with advice under it. */
  readonly #dependents = new Map<number, [variable: number, advice: Advice[]][]>();

  constructor(readonly kernel: SolverCalls, heuristics: Rows, atomLiterals: Int32Array) {
    const byVariable = new Map<number, Advice[]>();
    for (const index of range(0, rowCount(heuristics))) {
      const [atom, modifier, value, priority, conditionAtom] = row(heuristics, index);
      const literal = atomLiterals[atom];
      const condition = conditionAtom === ALWAYS ? TRUE : atomLiterals[conditionAtom];
      const add = (aspect: string, amount: number): void => {
        const signed = aspect === "sign" && literal & 1 ? -amount : amount;
        cached(byVariable, literal >> 1, () => []).push({
          atom,
          aspect,
          value: signed,
          priority,
          condition,
          isActive: false,
        });
      };
      const name = HEURISTIC_MODIFIERS[modifier];
      if (literal <= FALSE) continue;
      add(name === "true" || name === "false" ? "level" : name, value);
      if (name === "true" || name === "false") add("sign", name === "true" ? 1 : -1);
    }
    for (const [variable, advice] of byVariable) {
      advice.sort((a, b) => a.priority - b.priority);
      this.#refresh(variable, advice);
      const initial = advice.findLast(({ aspect, isActive }) => aspect === "init" && isActive);
      if (initial) kernel.setActivity(variable, kernel.activityOf(variable) + initial.value);
      for (const { condition } of advice) {
        if (kernel.valueOf(condition) !== 0) continue;
        kernel.observe(condition);
        cached(this.#dependents, condition, () => []).push([variable, advice]);
      }
      kernel.freeze(variable);
      for (const { condition } of advice) kernel.freeze(condition >> 1);
    }
  }

  /** To be called before each decision. */
  update(): void {
    const { kernel } = this;
    for (let i = this.#dependents.size > 0 ? kernel.collectChanges() : 0; i > 0; i--) {
      for (const [variable, advice] of this.#dependents.get(kernel.changedLiteral(i - 1))!) {
        this.#refresh(variable, advice);
      }
    }
  }

  #refresh(variable: number, advice: Advice[]): void {
    let hasChanged = false;
    for (const item of advice) {
      const isActive = this.kernel.valueOf(item.condition) > 0;
      hasChanged ||= isActive !== item.isActive;
      item.isActive = isActive;
    }
    if (!hasChanged) return;
    // Priorities choose among the advice on one atom. Among atoms, the one of the highest level is decided first.
    const adviceOn = (atom: number, name: string) =>
      advice.findLast((item) => item.atom === atom && item.aspect === name && item.isActive)?.value;
    const atoms = [...new Set(advice.filter(({ isActive }) => isActive).map(({ atom }) => atom))]
      .sort((a, b) => (adviceOn(b, "level") ?? 0) - (adviceOn(a, "level") ?? 0));
    const current = (name: string) => atoms.map((atom) => adviceOn(atom, name)).find((value) => value !== undefined);
    this.kernel.setPreference(variable, current("level") ?? 0, Math.max(1, current("factor") ?? 1));
    this.kernel.forcePhase(variable, Math.sign(current("sign") ?? 0));
  }
}
