import { deepStrictEqual as equal, match } from "node:assert";
import { aspa, inFolder } from "../support/process.ts";

const [MESSY, TIDY] = ["a:-b.", "a :- b.\n"];

Deno.test("fmt rewrites the programs under a folder, and leaves a faulty one as it is", () => {
  const files = {
    "bad.lp": "a:-b.\nc :- .d(",
    "ok.lp": TIDY,
    "sub/c.lp": MESSY,
    "notes.txt": MESSY,
    ".git/d.lp": MESSY,
    "locked.lp": MESSY,
    "target.asp": MESSY,
  };
  return inFolder(files, async (cwd) => {
    const contents = () =>
      Object.fromEntries(Object.keys(files).map((name) => [name, Deno.readTextFileSync(`${cwd}/${name}`)]));
    Deno.symlinkSync("target.asp", `${cwd}/link.lp`);
    Deno.chmodSync(`${cwd}/sub/c.lp`, 0o750);
    Deno.chmodSync(`${cwd}/locked.lp`, 0o444);
    const { ino } = Deno.statSync(`${cwd}/ok.lp`);

    const checked = await aspa(["fmt", "--check", "ok.lp", "sub"], "", { cwd });
    equal([checked, contents()], [{ code: 1, stdout: "sub/c.lp is not formatted\n", stderr: "" }, files]);

    const { code, stdout, stderr } = await aspa(["fmt"], "", { cwd });
    equal([code, stdout], [1, "Formatted link.lp\nFormatted sub/c.lp\n"]);
    match(stderr, /^bad.lp:2:9: error: expected a term[^]*cannot write locked.lp: it is read-only\n$/);
    equal(contents(), { ...files, "sub/c.lp": TIDY, "target.asp": TIDY });
    equal(Deno.statSync(`${cwd}/sub/c.lp`).mode & 0o777, 0o750);
    equal([Deno.lstatSync(`${cwd}/link.lp`).isSymlink, Deno.statSync(`${cwd}/ok.lp`).ino], [true, ino]);
    equal(await aspa(["fmt", "--check", "ok.lp", "sub"], "", { cwd }), { code: 0, stdout: "", stderr: "" });
  });
});

Deno.test("fmt - filters standard input, and prints nothing of a faulty program", async () => {
  equal(await aspa(["fmt", "-"], MESSY.repeat(20_000)), { code: 0, stdout: TIDY.repeat(20_000), stderr: "" });
  equal(await aspa(["fmt", "--check", "-"], MESSY), { code: 1, stdout: "<stdin> is not formatted\n", stderr: "" });
  const { code, stdout, stderr } = await aspa(["fmt", "-"], "a. b(");
  equal([code, stdout], [1, ""]);
  match(stderr, /^<stdin>:1:6: error/);
});
