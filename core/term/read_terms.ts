/**
 * Reads ground terms as answer sets print them. It is separate from the parser, so that runtime.ts can use it without
 * loading that.
 */
import { type ProgramError, programError } from "../base/mod.ts";
import { readQuantity } from "./declared_tables.ts";
import { Sources } from "./sources.ts";
import { Term, type Value } from "./value.ts";

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r" };
const TOKEN =
  /\s*(?:(\d{4}-\d\d-\d\d|-?\d+(?::\d\d)?)|"((?:[^"\\\n]|\\.)*)"|#(inf|sup)\b|(-?)([_']*[a-z][\w']*|(?=\())(\(?)|([,).]|$))/y;

/** The terms of a text, separated by white space, commas or periods. `name` is what errors call the text. */
export function readValues(text: string, name: string): Value[] {
  const open: { name: string; negated: boolean; args: Value[] }[] = [];
  const values: Value[] = [];
  let expectsValue = true;
  const fail = (offset: number, expected: string): ProgramError => {
    const sources = new Sources();
    sources.add(name, text);
    const place = sources.place(offset + text.slice(offset).search(/\S|$/));
    return programError(`expected ${expected}`, place, 'write atoms without variables, such as p(1) q("a",b)');
  };
  const add = (value: Value): void => {
    (open.at(-1)?.args ?? values).push(value);
    expectsValue = open.length === 0;
  };
  for (let offset = 0;; offset = TOKEN.lastIndex) {
    TOKEN.lastIndex = offset;
    const [, number, string, extreme, minus, symbol, opens, mark] = TOKEN.exec(text) ?? [];
    if (mark === undefined) {
      if (!expectsValue) throw fail(offset, '"," or ")"');
      // Explanations write the dates and times of declared tables as such, and users paste them into questions.
      const type = /\d-/.test(number) ? "date" : /:/.test(number) ? "time" : "integer";
      const integer = number === undefined ? undefined : readQuantity(number, { type });
      if (integer !== undefined) add(integer);
      else if (string !== undefined) {
        add(string.replace(/\\(.)/g, (_, char) => ESCAPES[char] ?? char));
      } else if (extreme !== undefined) add(extreme === "sup" ? Infinity : -Infinity);
      else if (symbol === undefined || symbol === "not") throw fail(offset, "a ground term");
      else if (opens) open.push({ name: symbol, negated: minus !== "", args: [] });
      else add(new Term(symbol, [], minus !== ""));
    } else if (open.length === 0) {
      if (mark === "") return values;
      if (mark === ")") throw fail(offset, "a ground term");
    } else if (mark === "," && !expectsValue) expectsValue = true;
    else if (mark !== ")") throw fail(offset, expectsValue ? "a ground term" : '"," or ")"');
    else {
      const { name, negated, args } = open.pop()!;
      add(name === "" && args.length === 1 && !expectsValue && !negated ? args[0] : new Term(name, args, negated));
    }
  }
}

/** One atom, given as a value or as text. */
export function readAtom(atom: Term | string, name: string): Term {
  const values = typeof atom === "string" ? readValues(atom, name) : [atom];
  if (values.length === 1 && values[0] instanceof Term && values[0].name !== "") return values[0];
  throw programError(`${name} must be one atom, such as p(1), but is ${JSON.stringify(String(atom).slice(0, 80))}`);
}
