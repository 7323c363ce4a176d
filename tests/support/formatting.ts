/**
 * What formatting must never do. As a command, `formatting.ts FOLDER` checks every program in the .lp files and the
 * sets of cases under a folder.
 */
import { deepStrictEqual as equal, ok, throws } from "node:assert";
import { Budget, ProgramError } from "../../core/base/mod.ts";
import { silenceAsCommented } from "../../core/lint/silencing.ts";
import { allStatements } from "../../core/lint/syntax.ts";
import { Lexer } from "../../core/syntax/lexer.ts";
import { emptyProgram, parseText } from "../../core/syntax/read.ts";
import { printSignature, printTerm } from "../../core/term/mod.ts";
import { format } from "../../core/tools/formatter/format.ts";

/** What the solver's own parser makes of a text, without positions. It is undefined if there is a syntax error. */
async function meaningOf(text) {
  const program = emptyProgram(new Budget());
  const { terms, sources, reporter, facts } = program;
  let statements;
  try {
    statements = await parseText(program, { name: "a.lp", text });
    reporter.throwIfErrors();
  } catch (error) {
    if (error instanceof ProgramError) return undefined;
    throw error;
  }
  const plain = (key, value) => {
    if (key === "at" || key === "part" || value === undefined) return undefined;
    // These numbers depend on the order in which names were met.
    return key === "id" ? printTerm(terms, value) : key === "functor" ? printSignature(terms, value) : value;
  };
  const marked = /%!|aspa-ignore/.test(text);
  const places = marked ? [...allStatements(statements).map(({ at }) => at), ...facts.positions.view()] : [];
  return {
    tree: JSON.stringify(statements, plain),
    facts: Array.from(facts.atoms.view(), (atom) => printTerm(terms, atom)).join(" "),
    messages: places.flatMap((at, i) => sources.origin(at).message?.concat(` at ${i}`) ?? []),
    blankLines: blankLinesBetweenStatements(sources),
    silenced: marked ? silencedTokens(program) : [],
  };
}

/** The numbers of the statements that a blank line parts from the next. */
function blankLinesBetweenStatements(sources) {
  const [file] = sources.files;
  const numbers = [];
  for (const lexer = new Lexer(file); lexer.type !== "end"; lexer.advance()) {
    if (!/\n\s*\n/.test(file.text.slice(lexer.previousEnd, lexer.offset)) || lexer.previousEnd === 0) continue;
    const number = sources.statementAt(lexer.previousEnd - 1);
    if (sources.statementAt(lexer.offset) > number) numbers.push(number);
  }
  return numbers;
}

/** The numbers of the tokens on which a note would be silenced. */
function silencedTokens(program) {
  silenceAsCommented(program);
  const { sources, reporter } = program;
  const silenced = [];
  for (const lexer = new Lexer(sources.files[0]); lexer.type !== "end"; lexer.advance()) {
    silenced.push(reporter.isSilenced?.({ message: "", ...sources.place(lexer.at) }, lexer.at));
  }
  return silenced.flatMap((isSilenced, i) => isSilenced ? [i] : []);
}

const withoutBlanks = (text) => text.replace(/\s+/g, "");

/** Returns the formatted text, or undefined for a text that is rightly refused. */
export async function checkFormatting(text) {
  const meaning = await meaningOf(text);
  if (meaning === undefined && !/#script|#theory/.test(text)) {
    throws(() => format("a.lp", text), ({ diagnostics }) => diagnostics[0].location.line > 0);
    return undefined;
  }
  const formatted = format("a.lp", text);
  equal(await meaningOf(formatted), meaning);
  ok(withoutBlanks(formatted) === withoutBlanks(text), "only white space may change");
  equal(format("a.lp", formatted), formatted);
  return formatted;
}

function* programsUnder(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    const path = `${folder}/${name}`;
    if (isDirectory) yield* programsUnder(path);
    else if (name.endsWith(".lp")) yield [path, Deno.readTextFileSync(path)];
    else if (name.endsWith(".jsonl")) {
      for (const line of Deno.readTextFileSync(path).split("\n").filter(Boolean)) {
        const { name, program, files = {} } = JSON.parse(line);
        const texts = [
          program,
          ...Object.keys(files).filter((file) => file.endsWith(".lp")).map((file) => files[file]),
        ];
        for (const text of texts) if (typeof text === "string") yield [`${path}: ${name}`, text];
      }
    }
  }
}

if (import.meta.main) {
  let [passed, failed, refused] = [0, 0, 0];
  for (const [name, text] of programsUnder(Deno.args[0])) {
    try {
      if (await checkFormatting(text) === undefined) refused++;
      passed++;
    } catch (error) {
      failed++;
      console.log(`${name}: ${error.message.slice(0, 1000)}`);
    }
  }
  console.log(`${passed} passed (${refused} with syntax errors), ${failed} failed`);
  if (failed > 0 || passed === 0) Deno.exitCode = 1;
}
