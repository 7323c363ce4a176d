/**
 * The extended kernel's simplex method, which is in asm/propagators/relaxation/. This file is loaded only with a
 * relaxation.
 */
import { type KernelExports, LINEAR_PROGRAM_FIELDS } from "../extended_wasm.ts";
import type { Instance } from "../instance.ts";
import type { Literal } from "../literals.ts";

/** A literal, or for an integer variable the negative number that `operandOf` gives. */
export type Operand = number;

export function operandOf(integer: number): Operand {
  return ~(2 * integer);
}

export function integerOf(operand: Operand): number {
  return ~operand >> 1;
}

/** A listed constraint may have minus an integer variable as an operand. */
export function isNegated(operand: Operand): boolean {
  return ((operand < 0 ? ~operand : operand) & 1) === 1;
}

/** How the simplex method ends. asm/propagators/relaxation/simplex.ts has the same list. */
export const [OPTIMAL, INFEASIBLE, CUT_OFF, UNFINISHED] = [0, 1, 2, 3];

/** asm/propagators/relaxation/program.ts describes the fields. */
export type LinearProgram =
  & Record<"operands" | "starts" | "partners", Int32Array>
  & Record<"coefficients" | "lower" | "upper" | "units" | "magnitudes" | "weights", Float64Array>;

/** Is told that some terms add up to at most a bound if a condition is true. In a clause, all numbers are -1. */
export type Take = (operands: Operand[], coefficients: number[], bound: number, condition: Literal) => void;

export type RelaxationKernel = ReturnType<typeof relaxationOf>;

export function relaxationOf(instance: Instance) {
  const raw = instance.exports as KernelExports;
  let [record, variableCount] = [0, 0];
  const addresses = () => instance.ints(record, LINEAR_PROGRAM_FIELDS.length);
  const viewOf = (field: typeof LINEAR_PROGRAM_FIELDS[number]) =>
    new Float64Array(raw.memory.buffer, addresses()[LINEAR_PROGRAM_FIELDS.indexOf(field)], variableCount);
  return {
    /** At level zero: tells of all constraints but the products and the longer learnt clauses. */
    list(take: Take): void {
      const [operands, coefficients]: number[][] = [[], []];
      instance.loan.listener = {
        takeTerm: (operand, coefficient) => (operands.push(operand), coefficients.push(coefficient)),
        takeConstraint: (condition, bound) => take(operands.splice(0), coefficients.splice(0), bound, condition),
      };
      raw.listConstraints();
      instance.loan.listener = undefined;
    },
    /** The bounds that the assignment leaves a literal, as zero or one, or an integer variable. */
    rangeOf: (
      operand: Operand,
    ): [low: number, high: number] => [raw.boundOf(operand, 1), -raw.boundOf(operand, -1) + 0],

    /** Takes the place of any program before it. */
    load(program: LinearProgram): void {
      variableCount = program.lower.length;
      const room = new Float64Array(variableCount);
      record = instance.storeRecord(LINEAR_PROGRAM_FIELDS, {
        ...{ ...program, columnCount: program.operands.length, variableCount },
        ...{
          values: room,
          reducedCosts: room,
          positions: room,
          isSuspect: room,
          pivotRow: room,
          ratios: room,
          combined: room,
        },
      });
      raw.loadRelaxation(record);
    },
    /** Frees the program. The first two fields of its record are no addresses. */
    release: (): void => [...addresses().subarray(2), record].forEach((address) => raw.release(address)),
    /**
     * A view of the values of the columns, the objective and the other rows. It is good until the kernel's next call.
     */
    values: (): Float64Array => viewOf("values"),
    reducedCosts: (): Float64Array => viewOf("reducedCosts"),

    /** Gives each column the bounds that the assignment leaves it. */
    readBounds: (): void => raw.readColumnBounds(),
    setBounds: (column: number, low: number, high: number): void => raw.setColumnBounds(column, low, high),
    /** Goes on until the effort is spent, the objective is above `cutoff`, or the basis has `mostRows` rows. */
    solve: (effort: number, cutoff: number, mostRows: number): number => raw.solveRelaxation(effort, cutoff, mostRows),
    basisSize: (): number => raw.basisSize(),
    /** About how many numbers it has read and written since the last call. */
    takeEffort: (): number => raw.takeEffort(),

    /**
     * Adds up rows exactly: to show that they contradict each other, or else with the objective being at most `limit`.
     * In the second case, it returns the least that the objective can be under the assignment.
     */
    combine(isInfeasible: boolean, limit: number): number {
      raw.combineRows(Number(isInfeasible), limit);
      return raw.provenBound();
    },
    /** Propagates that sum. The limit holds under `guard`, which is true. Returns false on a conflict. */
    propagate: (guard: Literal): boolean => raw.propagateCombined(guard) !== 0,
  };
}
