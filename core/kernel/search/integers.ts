import type { Instance } from "../instance.ts";
import type { Literal } from "../literals.ts";

/**
 * The kernel's integer variables, which asm/propagators/integers/ propagates. They are numbered apart from the Boolean
 * ones. The caller must make sure that no sum or product can reach 2^62.
 */
export type IntegerKernel = ReturnType<typeof integersOf>;

export function integersOf(instance: Instance) {
  const raw = instance.exports;
  return {
    /** The domain must not be empty. */
    addVariable: (low: number, high: number): number => raw.addInteger(low, high),
    /** The bounds that hold at level zero, as of the last propagation there. */
    lowest: (variable: number): number => raw.rootLowerBound(variable),
    highest: (variable: number): number => raw.rootUpperBound(variable),
    /**
     * Requires that a sum is at most a bound if a condition is true. The variables must differ, and no coefficient may
     * be zero. Above level zero, the condition must be a new variable.
     */
    addLinear(condition: Literal, variables: number[], coefficients: number[], bound: number): void {
      raw.addLinear(
        condition,
        instance.lendInts(variables),
        instance.lendFloats(coefficients),
        variables.length,
        bound,
      );
    },
    addProduct: (product: number, first: number, second: number): void => raw.addProduct(product, first, second),
    /** At level zero: the literal which says that a variable is at most a value. It is made on first use. */
    atMost: (variable: number, value: number): Literal => raw.atMostLiteral(variable, value),
    /** Makes a literal that exists already say that. */
    tie: (literal: Literal, variable: number, value: number): void => raw.tieLiteral(literal, variable, value),
    /** On a propagated assignment: makes literals for the bounds that the reasons so far have often passed through. */
    nameRecurringBounds: (): void => raw.nameRecurringBounds(),
    /** Has solutions give a variable as low a value as they can, or as high a one. */
    addCostly: (variable: number, isMaximized: boolean): void => raw.addCostly(variable, Number(isMaximized)),
    /**
     * On a total assignment: finds the values, or makes a new Boolean variable to decide. Returns false on a conflict.
     * `wantsLeast` is for differences alone, and asks for the least values that are not negative where they can avoid
     * it.
     */
    findValues: (wantsLeast: boolean): boolean => raw.findValues(Number(wantsLeast)) !== 0,
    /** A variable's value in the solution that was found last. */
    valueOf: (variable: number): number => raw.integerValue(variable),
  };
}
