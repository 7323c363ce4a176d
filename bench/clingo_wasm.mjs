// clingo-wasm as a process, under Node: `node clingo_wasm.mjs MODULE_URL FILE [FLAG]...` prints clingo's JSON.
import { readFileSync } from "node:fs";
import process from "node:process";

const [url, file, ...flags] = process.argv.slice(2);
const models = flags.find((flag) => flag.startsWith("--models="));
const others = flags.filter((flag) => flag !== models && flag !== "--outf=2");
const result = await (await import(url)).run(readFileSync(file, "utf8"), Number(models.split("=")[1]), others);
process.stdout.write(JSON.stringify(result), () => process.exit(0));
