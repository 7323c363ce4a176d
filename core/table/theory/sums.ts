/** Linear sums over numbered variables. */

export interface Sum {
  /** No variable occurs twice, and no coefficient is zero. */
  readonly variables: number[];
  readonly coefficients: number[];
  readonly constant: number;
}

export function sumOf(variable: number): Sum {
  return { variables: [variable], coefficients: [1], constant: 0 };
}

/** Whether a sum is just a variable. */
export function isOneVariable({ coefficients, constant }: Sum): boolean {
  return coefficients.length === 1 && coefficients[0] === 1 && constant === 0;
}

export function constantSum(constant: number): Sum {
  return { variables: [], coefficients: [], constant };
}

export function plus(sum: Sum, constant: number): Sum {
  return { ...sum, constant: sum.constant + constant };
}

export function times({ variables, coefficients, constant }: Sum, factor: number): Sum {
  return { variables, coefficients: coefficients.map((it) => it * factor), constant: constant * factor };
}

export function total(sums: readonly Sum[]): Sum {
  const terms = new Map<number, number>();
  for (const { variables, coefficients } of sums) {
    variables.forEach((variable, i) => terms.set(variable, (terms.get(variable) ?? 0) + coefficients[i]));
  }
  const variables = [...terms.keys()].filter((variable) => terms.get(variable) !== 0);
  const constant = sums.reduce((sum, { constant }) => sum + constant, 0);
  return { variables, coefficients: variables.map((variable) => terms.get(variable)!), constant };
}

export function difference(first: Sum, second: Sum): Sum {
  return total([first, times(second, -1)]);
}

/** The values of a sum differ by multiples of this. */
export function stepOf({ coefficients }: Sum): number {
  const divisor = (a: number, b: number): number => b === 0 ? a : divisor(b, a % b);
  return coefficients.reduce((step, coefficient) => divisor(Math.abs(coefficient), step), 0) || 1;
}
