import { deepStrictEqual as equal, match, rejects } from "node:assert";
import { pathToFileURL } from "node:url";
import { run } from "../../scripts/bundle.ts";
import { Editor, positionOf, textIn, withEdits } from "../support/editor.ts";
import { inFolder, startAspa } from "../support/process.ts";

/** A server that never answers fails the test in the end. */
const PATIENCE_MILLISECONDS = 120_000;
const FILES = {
  "main.lp": `\ufeff#include "lib/règles 1.lp".\r
#include "data.lp".\r
note("😀 größe\u200b"). \u200b:- works(P,nigth), staff(P).\r
`,
  "lib/règles 1.lp": `#const most = 2.
% Who works *when*.
% Once a day.
{ works(P,S) : shift(S) } most :- staff(P).
`,
  "data.lp": "#table staff(name: symbol).\nstaff(ann). staff(bo).\nshift(early). shift(night).\n",
  "tests/main.test.lp": '#include "../main.lp".\n%? test: works\n%? some: works(ann,early)\n',
  "other.lp": "works(a,b).\n",
};
const [MAIN, RULES, DATA, TESTS] = Object.keys(FILES);

Deno.test("lsp serves a program of several files", (test) =>
  inFolder(FILES, async (folder) => {
    const uri = (name) => pathToFileURL(`${folder}/${name}`).href;
    const nameOf = (address) => Object.keys(FILES).find((name) => uri(name) === address);
    const editor = new Editor(startAspa(["lsp", "--stdio"], { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) }));
    const at = (method, name, word, params) =>
      editor.ask(method, uri(name), { position: positionOf(FILES[name], word), ...params });
    const places = (locations) =>
      locations.map(({ uri, range }) => `${nameOf(uri)}:${range.start.line} ${textIn(FILES[nameOf(uri)], range)}`)
        .sort();
    const capabilities = {
      textDocument: { completion: { completionItem: { snippetSupport: true } } },
      workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
    };
    equal((await editor.start({ rootUri: uri(""), capabilities })).serverInfo.name, "aspa");

    await test.step("a part is checked within the program that includes it", async () => {
      await editor.open(uri(RULES), FILES[RULES]);
      equal(await editor.diagnostics(uri(RULES)), []);
      equal((await editor.diagnostics(uri(MAIN))).length, 1);
      equal(editor.requests.map(({ method }) => method), ["client/registerCapability"]);
    });

    await test.step("a note has its exact place beyond ASCII, and its fix takes it away", async () => {
      await editor.open(uri(MAIN), FILES[MAIN]);
      const [{ range, severity, code, message }] = await editor.diagnostics(uri(MAIN));
      equal([textIn(FILES[MAIN], range), severity, code], ["nigth", 2, "unmatched-value"]);
      equal(message, "nigth never occurs in argument 2 of works\ndid you mean night, as at data.lp:3?");
      const [{ title, edit }] = await editor.ask("codeAction", uri(MAIN), { range, context: { diagnostics: [] } });
      equal([title, edit.changes], ["Change nigth to night", { [uri(MAIN)]: [{ range, newText: "night" }] }]);
      await editor.change(uri(MAIN), { range, text: "night" });
      equal(await editor.diagnostics(uri(MAIN)), []);
    });

    await test.step("definitions and references cross includes, in both directions", async () => {
      equal(places(await at("definition", MAIN, "works")), [`${RULES}:3 works`]);
      equal(places(await at("definition", RULES, "staff")), [`${DATA}:0 staff`, `${DATA}:1 staff`]);
      equal(places(await at("definition", RULES, "most :-")), [`${RULES}:0 most`]);
      equal(places(await at("definition", MAIN, "data.lp")), [`${DATA}:0 `]);
      const uses = await at("references", RULES, "works(", { context: { includeDeclaration: false } });
      equal(places(uses), [`${MAIN}:2 works`, `${TESTS}:2 works`]);
    });

    await test.step("rename reaches the tests, and no unrelated program", async () => {
      equal(textIn(FILES[MAIN], await at("prepareRename", MAIN, "orks")), "works");
      const { changes } = await at("rename", MAIN, "works", { newName: "does" });
      equal(Object.keys(changes).map(nameOf).sort(), [RULES, MAIN, TESTS]);
      for (const name of [RULES, MAIN, TESTS]) {
        equal(withEdits(FILES[name], changes[uri(name)]), FILES[name].replace("works(", "does("));
      }
      await rejects(at("rename", MAIN, "staff", { newName: "shift" }), /already a predicate shift\/1/);
    });

    await test.step("hover, completion and the outline", async () => {
      const { contents } = await at("hover", MAIN, "works");
      equal(contents.value, "```aspa\nworks(P,S)\n```\n\nWho works \\*when\\*.  \nOnce a day.\n\nworks/2: 1 rule");
      equal(await at("hover", MAIN, ":-"), null);
      const { items } = await at("completion", MAIN, "aff(");
      const { range, newText } = items.find(({ label }) => label === "staff").textEdit;
      equal([textIn(FILES[MAIN], range), newText], ["st", "staff(${1:Name})"]);
      equal((await editor.ask("documentSymbol", uri(RULES))).map(({ name }) => name), ["most", "works/2"]);
    });

    await test.step("a file that changes on disk is read again, and its errors are shown", async () => {
      for (const [text, count] of [["staff(.", 1], [FILES[DATA], 0]]) {
        Deno.writeTextFileSync(`${folder}/${DATA}`, text);
        await editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: uri(DATA), type: 2 }] });
        equal((await editor.diagnostics(uri(DATA))).length, count);
      }
    });

    await test.step("formatting, and none for a text with errors", async () => {
      const text = '\ufeffa("😀"):-b.\r\n\r\n\r\n  c.% é';
      await editor.open("untitled:1", text);
      equal(withEdits(text, await editor.ask("formatting", "untitled:1")), '\ufeffa("😀") :- b.\r\n\r\nc. % é\r\n');
      await editor.diagnostics("untitled:1");
      await editor.change("untitled:1", { text: "a :- .\nb(.\nc d." });
      equal(await editor.ask("formatting", "untitled:1"), null);
      equal((await editor.diagnostics("untitled:1")).map(({ range, severity }) => [range.start.line, severity]), [[
        1,
        1,
      ], [2, 1]]);
    });

    await test.step("a program that grounds for ever still gets its notes and its answers", async () => {
      const text = "n(0). n(X+1) :- n(X). a :- gone.";
      await editor.change("untitled:1", { text });
      match(
        (await editor.ask("hover", "untitled:1", { position: positionOf(text, "n(X)") })).contents.value,
        /1 fact, 1 rule/,
      );
      match((await editor.diagnostics("untitled:1"))[0].message, /^nothing derives gone\/0/);
      await editor.notify("textDocument/didClose", { textDocument: { uri: "untitled:1" } });
      equal(await editor.diagnostics("untitled:1"), []);
    });

    await test.step("a pipe is not read", async () => {
      await run("mkfifo", ["pipe.lp"], folder);
      await editor.open("untitled:2", '#include "pipe.lp".');
      match((await editor.diagnostics("untitled:2"))[0].message, /^cannot include/);
    });

    await rejects(editor.request("textDocument/unheardOf", {}), /Unhandled method/);
    equal(await editor.quit(), { code: 0, stderr: "" });
  }));

Deno.test("lsp ends when its editor goes away", async () => {
  const editor = new Editor(startAspa(["lsp"]));
  await editor.start();
  await editor.open("untitled:1", "n(0). n(X+1) :- n(X).");
  equal(await editor.hangUp(), { code: 1, stderr: "" });
});
