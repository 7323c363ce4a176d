/**
 * The `aspa` command. Install it with `deno install -g --allow-read --allow-write -n aspa cli/main.ts`.
 *
 * @module
 */
import { runCommandLine } from "./command_line.ts";
import { denoSystem } from "./system/deno.ts";

if (import.meta.main) await runCommandLine(denoSystem);
