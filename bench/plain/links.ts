/** For each node, the targets and weights of its `link/3` facts in the file that the command line names. */
export function readLinks(): [target: number, weight: number][][] {
  const links: [number, number][][] = [];
  for (const [, from, to, weight] of Deno.readTextFileSync(Deno.args[0]).matchAll(/link\((\d+),(\d+),(\d+)\)/g)) {
    (links[Number(from)] ??= []).push([Number(to), Number(weight)]);
  }
  return links;
}
