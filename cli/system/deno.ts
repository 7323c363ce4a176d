import type { System } from "./system.ts";

/** No literal in the import, so that a run without a table downloads nothing. */
const CSV_LIBRARY = "npm:papaparse@5.7.2";

export const denoSystem: System = {
  args: Deno.args,
  pid: Deno.pid,
  isWindows: Deno.build.os === "windows",
  stdin: Deno.stdin,
  stdout: Deno.stdout,
  stderr: Deno.stderr,
  // Nothing without the permission, for which no one is asked.
  environment: (variable) =>
    Deno.permissions.querySync({ name: "env", variable }).state === "granted" ? Deno.env.get(variable) : undefined,
  open: Deno.openSync,
  realPath: Deno.realPathSync,
  isPlainFile: (path) => Deno.lstatSync(path).isFile,
  write: Deno.writeFileSync,
  rename: Deno.renameSync,
  remove: Deno.removeSync,
  onSignal: Deno.addSignalListener,
  // Deno has this without documenting it, and importing node:process for it would slow every start.
  cpuUsage: () => (Deno as Partial<Pick<System, "cpuUsage">>).cpuUsage?.(),
  importCsvLibrary: () => import(CSV_LIBRARY),
  exit: Deno.exit,
};
