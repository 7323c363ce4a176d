/** Runs the transcripts in the docs. With `ASPA_UPDATE_DOCS=1` it writes their current output into them instead. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { COMMANDS } from "../cli/commands.ts";
import { resolveLimits } from "../core/base/limits.ts";
import { projectPath } from "../scripts/bundle.ts";
import { aspa, inFolder } from "./support/process.ts";

const TRANSCRIPT = /(?<=```console\n)[^]*?(?=```)/g;
const read = (path) => Deno.readTextFile(projectPath(path));

/**
 * A transcript is `$ aspa …` lines, each followed by its output. A file is a `prolog` block that starts with
 * `% NAME.lp`, or a `csv` block under its name.
 */
async function replay(transcript, cwd) {
  let result = "";
  for (const [line, words] of transcript.matchAll(/^\$ aspa (.*)/gm)) {
    const { stdout, stderr } = await aspa(words.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"|"$/g, "")), "", {
      cwd,
    });
    result += `${line}\n${stderr}${stdout.replace(/^aspa version[^]*?Solving\.\.\.\n|\nModels [^]*/g, "")}`;
  }
  return result;
}

for (
  const page of [
    "README.md",
    "docs/tutorial.md",
    "docs/paper.md",
    "docs/command-line.md",
    "docs/values.md",
    "docs/explanations.md",
    "docs/clingo.md",
    "docs/steps.md",
    "docs/integers.md",
    "docs/modelling.md",
    "docs/large-rules.md",
    "docs/notes.md",
    "docs/editing.md",
  ]
) {
  Deno.test(`the output in ${page} is real`, async () => {
    const text = await read(page);
    const files = Object.fromEntries([
      ...[...text.matchAll(/```prolog\n(% (\S+\.lp)\n[^]*?)```/g)].map(([, content, name]) => [name, content]),
      ...[...text.matchAll(/`(\S+\.csv)`:\n\n```csv\n([^]*?)```/g)].map(([, name, content]) => [name, content]),
    ]);
    const transcripts = text.match(TRANSCRIPT);
    // One transcript may write a file that a later one reads.
    const current = await inFolder(
      files,
      (cwd) => Array.fromAsync(transcripts, (transcript) => replay(transcript, cwd)),
    );
    if (Deno.env.get("ASPA_UPDATE_DOCS")) {
      await Deno.writeTextFile(
        projectPath(page),
        text.replace(TRANSCRIPT, () => current.shift()),
      );
    } else equal(transcripts, current);
  });
}

Deno.test("the docs name every flag and limit, and only files that exist", async () => {
  const [commandLine, limits] = [await read("docs/command-line.md"), await read("docs/limits.md")];
  for (
    const flag of Object.values(COMMANDS).flatMap(({ flags }) => Object.keys(flags).filter((name) => flags[name].help))
  ) {
    ok((commandLine + limits).includes(`--${flag}`), flag);
  }
  for (const [name, value] of Object.entries(resolveLimits())) {
    ok(new RegExp(`\`${name}\`.*\\| ${value === Infinity ? "none" : value.toLocaleString("en")} `).test(limits), name);
  }
  for (
    const page of [
      "README.md",
      ...[...Deno.readDirSync(projectPath("docs"))].map(({ name }) => `docs/${name}`).filter((name) =>
        name.endsWith(".md")
      ),
    ]
  ) {
    const text = await read(page);
    for (const [, path] of text.matchAll(/`((?:asm|core|cli|tests|bench|examples|scripts)\/[\w./]*)`/g)) {
      await Deno.stat(projectPath(path));
    }
    for (const [, path] of text.matchAll(/\]\((?!http|#)([^)#]+)/g)) {
      await Deno.stat(projectPath(page.replace(/[^/]*$/, path)));
    }
  }
});
