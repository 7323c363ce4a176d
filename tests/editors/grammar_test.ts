/** The TextMate grammar, run by the engine that VS Code uses. */
import { deepStrictEqual as equal, ok } from "node:assert";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { Lexer } from "../../core/syntax/lexer.ts";
import manifest from "../../editors/vscode/package.json" with { type: "json" };
import { projectPath } from "../../scripts/bundle.ts";
import { randomProgram } from "../support/grammar.ts";

const [{ path, scopeName }] = manifest.contributes.grammars;
const engine = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
await oniguruma.loadWASM(Deno.readFileSync(engine).buffer);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: () => Promise.resolve(JSON.parse(Deno.readTextFileSync(projectPath(`editors/vscode/${path}`)))),
}).loadGrammar(scopeName);

/** The innermost scope of each character. */
function scopesOf(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from(
      { length: line.length + 1 },
      (_, i) => tokens.findLast(({ startIndex }) => startIndex <= i).scopes.at(-1),
    );
  });
}

Deno.test("each kind of word has its scope", () => {
  for (
    const [marked, scope] of [
      ["‹p›(X).", "entity.name.function"],
      ["#show ‹p›/1.", "entity.name.function"],
      ["p(‹nothing›).", "constant.other.symbol"],
      ["a :- ‹not› b.", "keyword.control.negation"],
      ["a ‹:-› b.", "keyword.control.neck"],
      ["p(‹_X'›).", "variable.other"],
      ["p(‹0xFF›..2).", "constant.numeric.integer"],
      ["p(‹#decimal(37.90, 2)›).", "constant.numeric.quantity"],
      ["a :- ‹#sum+›{ 1 }.", "support.function.aggregate"],
      ["‹#minimize›{ 1 }.", "keyword.control.directive"],
      ["‹&diff›{ x - y } < 1.", "support.function.theory"],
      ["p(X‹&›sum).", "keyword.operator"],
      ['p(‹"a % b"›).', "string.quoted.double"],
      ['p("‹\\"›").', "constant.character.escape"],
      ['p("open\n‹a›.', "constant.other.symbol"],
      ["‹%* a %* b *% % *%\n c *%› d.", "comment.block"],
      ["%* a *% ‹d›.", "constant.other.symbol"],
      [":- p(X). %! ‹{X}› is wrong", "variable.other.placeholder"],
      ["%? ‹every›: a", "keyword.other.test"],
      ['#script (python)\n‹x = "%*"›\n#end.', "meta.embedded.script"],
    ]
  ) {
    const scopes = scopesOf(marked.replace(/[‹›]/g, "")).slice(marked.indexOf("‹"), marked.indexOf("›") - 1);
    equal([...new Set(scopes)], [`${scope}.aspa`], marked);
  }
});

Deno.test("the grammar agrees with the lexer", () => {
  const expected = {
    name: /^(entity|constant.other|support)/,
    variable: /^variable/,
    number: /^constant.numeric/,
    string: /^string/,
    directive: /^(keyword|support|constant.language)/,
    not: /^keyword/,
  };
  for (let seed = 0; seed < 50; seed++) {
    const text = randomProgram(seed).join(" %* a *% % b\n");
    const scopes = scopesOf(text);
    for (const lexer = new Lexer({ name: "a.lp", text, start: 0 }); lexer.type !== "end"; lexer.advance()) {
      const pattern = expected[lexer.type] ?? /^(keyword|punctuation|source)/;
      ok(scopes.slice(lexer.offset, lexer.end).every((scope) => pattern.test(scope)), `${lexer.text} in ${text}`);
    }
  }
});
