/** aspa's time over each peer's. */
export interface Bar {
  readonly label: string;
  readonly wasm: number;
  readonly native: number | undefined;
}

const [ROW, TOP, ONE, PER_DOUBLING] = [26, 56, 560, 56];
const PEERS = [["wasm", "#2456c9", "clingo-wasm"], ["native", "#e08a1e", "native clingo"]] as const;

/** Bars on a logarithmic axis that start at 1, so that faster goes left and slower goes right. */
export function chart(bars: readonly Bar[]): string {
  const bottom = TOP + ROW * bars.length;
  const x = (ratio: number) => Math.round(ONE + PER_DOUBLING * Math.log2(ratio));
  const text = (left: number, top: number, anchor: string, content: string) =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}">${content}</text>`;
  const box = (left: number, top: number, width: number, height: number, fill: string) =>
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${fill}"/>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 ${bottom + 28}" font-family="sans-serif" font-size="13">`,
    box(0, 0, 720, bottom + 28, "white"),
    text(12, 24, "start", "aspa's time over the peer's; left of 1 is faster"),
    ...PEERS.flatMap((
      [, colour, name],
      i,
    ) => [box(440 + 130 * i, 14, 12, 12, colour), text(458 + 130 * i, 24, "start", name)]),
    ...[64, 32, 16, 8, 4, 2, 1, 1 / 2, 1 / 4].flatMap((times) => [
      box(x(1 / times), TOP - 8, 1, bottom - TOP + 8, times === 1 ? "#333" : "#ddd"),
      text(x(1 / times), bottom + 18, "middle", times > 1 ? `1/${times}` : String(1 / times)),
    ]),
    ...bars.flatMap((bar, row) => [
      text(190, TOP + ROW * row + 14, "end", bar.label),
      ...PEERS.flatMap(([peer, colour], i) => {
        const end = x(bar[peer] ?? 1);
        return box(Math.min(end, ONE), TOP + ROW * row + 10 * i, Math.abs(end - ONE), 9, colour);
      }),
    ]),
    "</svg>\n",
  ].join("\n");
}
