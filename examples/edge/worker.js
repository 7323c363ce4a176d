// For workerd: `deno task edge`. A worker cannot compile Wasm, so the runtime imports the kernel for it.
import kernel from "aspa:kernel.wasm";
import { handle } from "./handler.ts";

export default { fetch: (request) => handle(request, kernel) };
