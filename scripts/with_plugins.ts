/** What an application imports if it wants everything. `deno task size` measures it. */
export * from "../mod.ts";
export * from "../plugins.ts";
