/** `deno task bench [SECTION]... [--chart]` prints Markdown tables. `--chart` also draws docs/performance.svg. */
import { bounds } from "./bounds.ts";
import { control } from "./control.ts";
import { database } from "./database.ts";
import { kernel } from "./kernel.ts";
import { MEASURES_MEMORY } from "./measure.ts";
import { growth, memory } from "./memory.ts";
import { notes } from "./notes.ts";
import { large, numbers } from "./obvious.ts";
import { options } from "./options.ts";
import { race } from "./race.ts";
import { responsiveness } from "./responsiveness.ts";
import { analyses, explanations, start } from "./start.ts";
import { threads } from "./threads.ts";
import { values } from "./values.ts";

const SECTIONS: Record<string, () => unknown> = {
  race: () => race(Deno.args.includes("--chart")),
  values,
  numbers,
  large,
  bounds,
  notes,
  start,
  analyses,
  explanations,
  control,
  database,
  options,
  responsiveness,
  threads,
  memory,
  growth,
  kernel,
};

const chosen = Deno.args.filter((word) => word !== "--chart");
for (const name of chosen.length > 0 ? chosen : Object.keys(SECTIONS)) {
  if (!Object.hasOwn(SECTIONS, name)) throw new Error(`the sections are ${Object.keys(SECTIONS).join(", ")}`);
  if (!MEASURES_MEMORY && ["values", "memory", "growth"].includes(name)) {
    console.log(`\n${name} is skipped: it needs GNU time`);
  } else await SECTIONS[name]();
}
