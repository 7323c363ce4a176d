/** Serves an example on workerd, on the loopback address: `workerd.ts edge|configurator [PORT]`. */
import workerd from "workerd";
import { extendedKernelBytes } from "../core/kernel/extended.ts";
import { compile } from "../mod.ts";
import { bundle, projectPath } from "./bundle.ts";

export async function startWorkerd(example: string, port: number, v8Flags: string[] = []): Promise<Deno.ChildProcess> {
  const program = example === "configurator" ? await compileFile("examples/configurator", "bicycle.lp") : undefined;
  return await serveWorker({ name: example, entry: `examples/${example}/worker.js`, program }, port, v8Flags);
}

async function compileFile(folder: string, name: string): Promise<Uint8Array> {
  return (await compile({ name, text: await Deno.readFile(projectPath(`${folder}/${name}`)) })).toBytes();
}

/** Bundles `entry` into `dist/NAME`. It may import `aspa:kernel.wasm`, and a compiled program as `aspa:program.bin`. */
export async function serveWorker(
  { name, entry, program }: { name: string; entry: string; program?: Uint8Array },
  port: number,
  v8Flags: string[] = [],
): Promise<Deno.ChildProcess> {
  const folder = projectPath(`dist/${name}`);
  await Deno.mkdir(folder, { recursive: true });
  await Deno.writeTextFile(`${folder}/worker.js`, await bundle(entry));
  await Deno.writeFile(`${folder}/kernel.wasm`, extendedKernelBytes());
  const modules = [
    'name = "worker.js", esModule = embed "worker.js"',
    'name = "aspa:kernel.wasm", wasm = embed "kernel.wasm"',
  ];
  if (program) {
    await Deno.writeFile(`${folder}/program.bin`, program);
    modules.push('name = "aspa:program.bin", data = embed "program.bin"');
  }
  await Deno.writeTextFile(
    `${folder}/config.capnp`,
    `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  v8Flags = ${JSON.stringify(v8Flags)},
  services = [(name = "main", worker = (compatibilityDate = "2025-01-01", modules = [(${modules.join("), (")})]))],
  sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")],
);
`,
  );
  // The package is CommonJS, and its default export is the path of the binary for this platform.
  const binary = (workerd as unknown as { default: string }).default;
  return new Deno.Command(binary, { args: ["serve", `${folder}/config.capnp`] }).spawn();
}

if (import.meta.main) {
  const [example, port = example === "edge" ? "8787" : "8788"] = Deno.args;
  const server = await startWorkerd(example, Number(port));
  console.log(`examples/${example} is starting on http://127.0.0.1:${port}`);
  Deno.addSignalListener("SIGINT", () => server.kill());
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => server.kill());
  Deno.exit((await server.status).code);
}
