// A measure of effort that is the same on every machine: about one step for each cache line that is visited.

export let work: u64 = 0;

export function spend(steps: i32): void {
  work += <u64> steps;
}
