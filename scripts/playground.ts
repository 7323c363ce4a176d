/** Builds the playground into dist/playground, a folder of static files, and serves it: `playground.ts [PORT]`. */
import { blankWork, isTable, type StoredWork, toStored, withFiles } from "../examples/playground/work.ts";
import { bundle, projectPath } from "./bundle.ts";

const TYPES: Record<string, string> = {
  html: "text/html",
  css: "text/css",
  js: "text/javascript",
  json: "application/json",
};

/** The files of a part of the tutorial as it prints them. Those of its later sections are switched off. */
function workOf(page: string): StoredWork {
  const blocks = page.matchAll(/`(\S+\.csv)`:\n\n```csv\n([^`]*)```|```prolog\n(% (\S+)\n[^`]*)```/g);
  const files = [...blocks].map(({ 1: table, 2: rows, 3: rules, 4: program, index }) => {
    const file = { name: table ?? program, text: rows ?? rules, isOff: index > page.indexOf("```console") };
    return { ...file, predicate: isTable(file) ? page.match(`--facts=(\\w+)=${file.name}`)?.[1] : undefined };
  });
  return toStored(withFiles(blankWork(), files));
}

async function build(): Promise<Map<string, string>> {
  const read = (name: string) => Deno.readTextFile(projectPath(`examples/${name}`));
  const names = [...Deno.readDirSync(projectPath("examples"))].map(({ name }) => name).filter((name) =>
    name.endsWith(".lp")
  );
  const tutorial = await Deno.readTextFile(projectPath("docs/tutorial.md"));
  const [first, second] = tutorial.split(/^## (?:Dates and money|An edit by hand)$/m).slice(0, 2).map(workOf);
  const examples: Record<string, StoredWork> = { "tutorial": first, "tutorial with dates": second };
  for (const name of names.sort()) examples[name] = { text: await read(name), files: [], settings: { name } };
  const files = new Map([
    ["index.html", await read("playground/index.html")],
    ["style.css", await read("playground/style.css")],
    ["main.js", await bundle("examples/playground/main.ts")],
    ["worker.js", await bundle("examples/playground/worker.ts")],
    ["picture.js", await bundle("examples/playground/picture.ts")],
    ["examples.json", JSON.stringify(examples)],
  ]);
  await Deno.mkdir(projectPath("dist/playground"), { recursive: true });
  for (const [name, text] of files) await Deno.writeTextFile(projectPath(`dist/playground/${name}`), text);
  return files;
}

export async function servePlayground(port: number): Promise<Deno.HttpServer<Deno.NetAddr>> {
  const files = await build();
  return Deno.serve({ hostname: "127.0.0.1", port }, (request) => {
    const name = new URL(request.url).pathname.slice(1) || "index.html";
    if (!files.has(name)) return new Response("not found", { status: 404 });
    return new Response(files.get(name), {
      headers: { "content-type": `${TYPES[name.split(".")[1]]}; charset=utf-8` },
    });
  });
}

if (import.meta.main) await servePlayground(Number(Deno.args[0] ?? 8000));
