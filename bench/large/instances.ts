/** Seeded instances. Scale 1 is a real size, and scale 10 has about ten times the atoms. */
import { type Draw, lines } from "../generators.ts";

/** For a size whose square the number of atoms grows with. */
function side(size: number, scale: number): number {
  return Math.round(size * Math.sqrt(scale));
}

function agenda(scale: number, draw: Draw): string {
  const count = side(150, scale);
  const shuffled = (rank: number) => rank * 7919 % count;
  const needs = lines(count - 1, (rank) => `needs(${shuffled(rank)},${shuffled(draw(0, rank - 1))}).`);
  return `item(0..${count - 1}). ${needs}`;
}

function exams(scale: number, draw: Draw): string {
  const count = side(200, scale);
  return `slot(1..30). room(1..${count / 25 | 0}). ${
    lines(count, (exam) => `exam(${exam},${draw(1, count / 12 | 0)}).`)
  }`;
}

function vans(scale: number, draw: Draw): string {
  const count = side(300, scale) + draw(0, 20);
  return `parcel(1..${count}). van(1..${count / 5 | 0}).`;
}

function rumours(scale: number, draw: Draw): string {
  const count = 500 * scale;
  const someone = () => draw(1, count);
  return lines(count, (person) => lines(30, () => `knows(${person},${someone()}).`)) +
    lines(count / 10, () => `reporter(${someone()}). source(${someone()}).`);
}

function rulers(scale: number, draw: Draw): string {
  return `place(0..${side(250, scale) + draw(0, 20)}). marks(${scale > 1 ? 19 : 12}).`;
}

function imports(scale: number, draw: Draw): string {
  const count = 10_000 * scale;
  const uses = (from: number) => lines(3, () => `imports(${from},${Math.max(0, from - draw(1, 200))}).`);
  return `application(${count}). ${lines(count, uses)}`;
}

export const INSTANCES: Record<string, (scale: number, draw: Draw) => string> = {
  agenda,
  exams,
  vans,
  rumours,
  rulers,
  imports,
};
