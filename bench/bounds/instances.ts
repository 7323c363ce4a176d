/**
 * Seeded instances whose optima need a linear relaxation. Scale 1 is a real size, and scale 10 has ten times the data.
 */
import { distances, type Draw, lines, sum } from "../generators.ts";

/** Each of two dimensions grows by this factor. */
const side = (count: number, scale: number) => Math.round(count * Math.sqrt(scale));

const pairs = (rows: number, columns: number, fact: (row: number, column: number) => string) =>
  lines(rows, (row) => lines(columns, (column) => fact(row, column)));

function projects(scale: number, draw: Draw): string {
  const count = 60 * scale;
  const costs = Array.from({ length: count }, () => [0, 0, 0].map(() => draw(1000, 90_000)));
  const project = (p: number) =>
    `return(${p},${sum(costs[p - 1]) + draw(0, 150_000)}). ${p % 5 === 0 ? `builds_on(${p},${draw(1, p - 1)}).` : ""}`;
  return lines(count, project) + pairs(count, 3, (p, year) => `cost(${p},${year},${costs[p - 1][year - 1]}).`) +
    lines(3, (year) => `budget(${year},${count * 15_000}).`);
}

function auction(scale: number, draw: Draw): string {
  return lines(200 * scale, (bid) => {
    const [size, first] = [draw(1, 5), draw(1, 60 * scale)];
    const lots = lines(size, () => `wants(${bid},${first + draw(0, 12)}).`);
    return `bid(${bid},${size * 10_000 + draw(0, size * 6000)}). ${lots}`;
  });
}

function clinics(scale: number, draw: Draw): string {
  const [sites, towns] = [side(25, scale), side(60, scale)];
  const distance = distances(draw, sites + towns, 80);
  return `site(1..${sites}). clinics(${side(5, scale)}).` +
    lines(towns, (town) => `town(${town},${draw(300, 9000)}).`) +
    pairs(towns, sites, (town, site) => `distance(${town},${site},${distance(sites + town - 1, site - 1)}).`);
}

function shifts(scale: number, draw: Draw): string {
  const slots = 48 * scale;
  return lines(slots, (slot) => `need(${slot},${12 + Math.round(9 * Math.sin(slot / 7.6)) + draw(0, 4)}).`) +
    pairs(
      slots,
      3,
      (from, kind) => `shift((${from},${kind}),${from},${from + 4 + 4 * kind},${draw(950, 1100) * (5 + 4 * kind)}).`,
    );
}

function freight(scale: number, draw: Draw): string {
  const [plants, shops] = [side(8, scale), side(30, scale)];
  return lines(plants, (plant) => `plant(${plant},${draw(900, 1500)}).`) +
    lines(shops, (shop) => `shop(${shop},${draw(50, 400)}).`) +
    pairs(plants, shops, (plant, shop) => `rate(${plant},${shop},${draw(300, 4000)}).`);
}

function batches(scale: number, draw: Draw): string {
  const [items, days] = [side(1, scale), side(12, scale)];
  return lines(items, (item) => `item(${item},${draw(250, 400)},${draw(20_000, 50_000)},${draw(80, 200)}).`) +
    pairs(items, days, (item, day) => `demand(${item},${day},${draw(20, 160)}).`);
}

function tutors(scale: number, draw: Draw): string {
  const count = side(25, scale);
  const fact = (tutor: number, pupil: number) =>
    `minutes(${tutor},${pupil},${draw(5, 90)}). ${draw(0, count) > 3 ? `unwanted(${tutor},${pupil}).` : ""}`;
  return pairs(count, count, fact);
}

function sensors(scale: number, draw: Draw): string {
  const [count, rooms] = [side(600, scale), side(150, scale)];
  return lines(count, (sensor) => `sensor(${sensor},${draw(500, 30_000)}).`) +
    lines(rooms / 10, (it) => `vault(${it}).`) +
    pairs(rooms, 20, (room) => `sees(${draw(1, count)},${room}).`);
}

function warehouses(scale: number, draw: Draw): string {
  const [count, shops] = [side(8, scale), side(25, scale)];
  const distance = distances(draw, count + shops, 300);
  return lines(count, (it) => `warehouse(${it},${draw(400, 900)},${draw(150, 260)}).`) +
    lines(shops, (shop) => `shop(${shop},${draw(5, 35)}).`) +
    pairs(count, shops, (from, shop) => `carriage(${from},${shop},${distance(from - 1, count + shop - 1)}).`);
}

export const INSTANCES = { projects, auction, clinics, shifts, freight, batches, tutors, sensors, warehouses };
