/** `deno serve --allow-read --host 127.0.0.1 --port 8789 examples/authorisation/main.ts` */
import { createDatabase } from "../../worker.ts";
import facts from "./facts.json" with { type: "json" };
import { handle } from "./handler.ts";

const text = await Deno.readTextFile(new URL("./rules.lp", import.meta.url));
const database = await createDatabase({ name: "rules.lp", text }, { facts, slice: 10 });
for (const note of database.notes) console.warn(String(note));

export default { fetch: (request: Request): Promise<Response> => handle(request, database) };
