/** `#heuristic`: turns the directives whose conditions hold into preferences of the kernel's decisions. */
import { cached, range, row, rowCount, type Rows } from "../../base/lists.ts";
import { FALSE, type SolverCalls, TRUE } from "../../kernel/solver.ts";
import { ALWAYS, HEURISTIC_MODIFIERS } from "../../table/table.ts";

interface Advice {
  /** "level", "sign", "init" or "factor". */
  readonly aspect: string;
  readonly value: number;
  readonly priority: number;
  readonly condition: number;
  isActive: boolean;
}

export class Guidance {
  /** The variables with advice that depends on the assignment. */
  readonly #conditional: [variable: number, advice: Advice[]][] = [];

  constructor(readonly kernel: SolverCalls, heuristics: Rows, atomLiterals: Int32Array) {
    const byVariable = new Map<number, Advice[]>();
    for (const index of range(0, rowCount(heuristics))) {
      const [atom, modifier, value, priority, conditionAtom] = row(heuristics, index);
      const literal = atomLiterals[atom];
      const condition = conditionAtom === ALWAYS ? TRUE : atomLiterals[conditionAtom];
      const add = (aspect: string, amount: number): void => {
        const signed = aspect === "sign" && literal & 1 ? -amount : amount;
        cached(byVariable, literal >> 1, () => []).push({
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
      if (advice.some(({ condition }) => kernel.valueOf(condition) === 0)) {
        this.#conditional.push([variable, advice]);
      }
    }
  }

  /** To be called before each decision. Returns the work done. */
  update(): number {
    for (const [variable, advice] of this.#conditional) {
      if (this.kernel.valueOf(variable << 1) === 0) this.#refresh(variable, advice);
    }
    return this.#conditional.length;
  }

  #refresh(variable: number, advice: Advice[]): void {
    let hasChanged = false;
    for (const item of advice) {
      const isActive = this.kernel.valueOf(item.condition) > 0;
      hasChanged ||= isActive !== item.isActive;
      item.isActive = isActive;
    }
    if (!hasChanged) return;
    const current = (name: string) => advice.findLast(({ aspect, isActive }) => aspect === name && isActive)?.value;
    this.kernel.setPreference(variable, current("level") ?? 0, Math.max(1, current("factor") ?? 1));
    this.kernel.forcePhase(variable, Math.sign(current("sign") ?? 0));
  }
}
