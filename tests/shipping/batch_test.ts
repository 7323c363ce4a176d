/** The manual's recipe for shards, under GNU parallel. */
import { deepStrictEqual as equal } from "node:assert";
import { projectPath, run } from "../../scripts/bundle.ts";
import { inFolder, MAIN } from "../support/process.ts";

Deno.test("GNU parallel counts ten queens in eight shards", async () => {
  const [, recipe] = /```sh\n([^`]*parallel [^`]*)```/.exec(await Deno.readTextFile(projectPath("docs/parallel.md")));
  const files = {
    "bin/aspa": `#!/bin/sh\nexec "${Deno.execPath()}" run --allow-read --allow-write "${MAIN}" "$@"\n`,
    "queens.lp": await Deno.readTextFile(projectPath("examples/queens.lp")),
  };
  await inFolder(files, async (folder) => {
    await Deno.chmod(`${folder}/bin/aspa`, 0o755);
    const { Models } = JSON.parse(await run("bash", ["-ec", `PATH="$PWD/bin:$PATH"\n${recipe}`], folder));
    equal(Models, { Number: 724, More: "no" });
  });
});
