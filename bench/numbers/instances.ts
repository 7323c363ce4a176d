/**
 * Seeded instances in minutes, cents and millimetres. Scale 1 is a real size, and scale 10 has about ten times the
 * data.
 */
import { distances, type Draw, lines, sum } from "../generators.ts";

function roster(scale: number, draw: Draw): string {
  return `day(1..28). shift(early,465). shift(late,490). shift(night,605). budget(${150_000 * scale}).
    need(1..28,early,${3 * scale}). need(1..28,(late;night),${2 * scale}).
    ${lines(12 * scale, (nurse) => `nurse(${nurse},${draw(8000, 9600)},${draw(2200, 3900)}).`)}`;
}

function conference(scale: number, draw: Draw): string {
  const count = 15 * scale;
  return `room(1..${scale > 1 ? 8 : 2}). day(1..${scale > 1 ? 3 : 1}).
    ${lines(count, (talk) => `talk(${talk},${[20, 25, 45, 60, 90][draw(0, 4)]},${draw(1, count)}).`)}`;
}

/** The windows lie around the times of one tour, so there is an answer. */
function tour(scale: number, draw: Draw): string {
  const count = 12 * scale;
  const distance = distances(draw, count, 60);
  let time = 0;
  const windows = lines(count - 1, (stop) => {
    time += distance(stop - 1, stop) + 5;
    return `window(${stop},${Math.max(0, time - draw(5, 120))},${time + draw(0, 120)}).`;
  });
  const drives = (from: number) =>
    lines(count, (to) => from === to ? "" : `drive(${from - 1},${to - 1},${distance(from - 1, to - 1)}).`);
  return `stop(0..${count - 1}). ${windows}${lines(count, drives)}`;
}

function packing(scale: number, draw: Draw): string {
  const boxes = Array.from({ length: 15 * scale }, () => [draw(200, 900), draw(200, 900)]);
  const side = Math.round(Math.sqrt(1.6 * sum(boxes.map(([width, height]) => width * height))));
  return `sheet(${side},${side}). ${lines(boxes.length, (box) => `box(${box},${boxes[box - 1]}).`)}`;
}

function cash(scale: number, draw: Draw): string {
  const days = 30 * scale;
  const amounts = Array.from({ length: 60 * scale }, () => draw(5000, 400_000));
  const invoice = (number: number, from = draw(1, days)) =>
    `invoice(${number},${amounts[number - 1]},${from},${Math.min(days, from + draw(3, 20))}).`;
  return `day(1..${days}). opening(${600_000 * scale}). ${lines(amounts.length, (number) => invoice(number))}
    ${lines(days, (day) => `income(${day},${Math.round(sum(amounts) / days * draw(70, 140) / 100)}).`)}`;
}

function cables(scale: number, draw: Draw): string {
  const sites = Array.from({ length: 20 * scale }, (_, site) => site);
  const distance = distances(draw, sites.length, 1000);
  const nearest = (site: number) => sites.toSorted((a, b) => distance(a, site) - distance(b, site)).slice(1, 7);
  const cablesTo = (site: number) =>
    [0, ...nearest(site)].map((from) => `cable(${from},${site},${distance(from, site)}).`);
  return `capacity(3000). budget(${Math.round(0.6 * sum(sites.map((site) => distance(0, site))))}).
    ${lines(sites.length, (site) => `site(${site - 1},${draw(100, 900)}).`)}
    ${lines(sites.length - 1, (site) => cablesTo(site).join(" "))}`;
}

function deadlines(scale: number, draw: Draw): string {
  const [jobs, machines] = [15 * scale, scale > 1 ? 12 : 4];
  const machinesOf = (job: number) => new Set([job % machines, draw(0, machines - 1), draw(0, machines - 1)]);
  const job = (job: number) =>
    `job(${job},${draw(200, Math.round(jobs * 200 / machines))}). ` +
    [...machinesOf(job)].map((machine) => `takes(${job},${machine},${draw(30, 200)}).`).join(" ");
  return `horizon(100000). allowed(${300 * scale}). ${lines(jobs, job)}`;
}

export const INSTANCES: Record<string, (scale: number, draw: Draw) => string> = {
  roster,
  conference,
  tour,
  packing,
  cash,
  cables,
  deadlines,
};
