// For workerd: `deno task configurator`, which compiles bicycle.lp and hands the worker its bytes.
import kernel from "aspa:kernel.wasm";
import bytes from "aspa:program.bin";
import { plugins } from "../../plugins.ts";
import { load } from "../../runtime.ts";
import { handle } from "./handler.ts";

const control = load(bytes, { kernel }).control({ plugins });

export default { fetch: (request) => handle(request, control) };
