import { deepStrictEqual as equal, match } from "node:assert";
import { projectPath } from "../../scripts/bundle.ts";
import { aspa, inFolder } from "../support/process.ts";

Deno.test("the example passes, and needs all its constraints", async () => {
  const { code, stdout, stderr } = await aspa(["test", projectPath("examples/testing")]);
  equal([code, stderr], [0, ""]);
  match(stdout, /need 2 of 2 constraints\.\n\n3 passed, 0 failed\n$/);
});

Deno.test("tests are found by the names of their files, in order, and once", async () => {
  const test = "%? test: t\na.\n%? every: a";
  const names = ["b_test.lp", "a/x.test.lp", "latest.lp", ".git/y.test.lp", "node_modules/z.test.lp", "other.lp"];
  await inFolder(Object.fromEntries(names.map((name) => [name, test])), async (cwd) => {
    await Deno.symlink(cwd, `${cwd}/a/circle`);
    const { code, stdout } = await aspa(["test", ".", "other.lp", "a/"], "", { cwd });
    equal([code, stdout.match(/^\S+\.lp$/gm)], [0, ["a/x.test.lp", "b_test.lp", "other.lp"]]);
  });
});
