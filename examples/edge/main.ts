/** For Deno: `deno serve --host 127.0.0.1 --port 8787 examples/edge/main.ts`. */
import { handle } from "./handler.ts";

export default { fetch: (request: Request): Promise<Response> => handle(request) };
