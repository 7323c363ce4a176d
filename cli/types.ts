/** `aspa types`: TypeScript types for the declared tables, with which the compiler checks `facts` and `records`. */
import { Budget } from "../core/base/budget.ts";
import { programError } from "../core/base/errors.ts";
import { parse } from "../core/input/front_end.ts";
import type { Column, DeclaredTables } from "../core/term/columns.ts";
import type { Arguments } from "./arguments.ts";
import { Status } from "./commands.ts";
import { invoke } from "./invocation.ts";
import { print } from "./terminal.ts";

const TIME = "`${number}:${number}`";

/** For each type of column: what `records` gives, and what `facts` takes. */
const TYPES: Readonly<Record<Column["type"], readonly [given: string, taken: string]>> = {
  integer: ["number", "number"],
  decimal: ["number", "number | `${number}`"],
  date: ["Date", "Date | `${number}-${number}-${number}`"],
  time: [TIME, TIME],
  boolean: ["boolean", "boolean"],
  string: ["string", "string"],
  symbol: ["string", "string"],
  row: ["number", "never"],
};

export async function runTypes(args: Arguments): Promise<number> {
  const { sources, options } = await invoke(args, args.positionals);
  const { terms } = await parse(sources, { ...options, plugins: undefined }, new Budget(options));
  const tables = terms.tables;
  if (!tables.size) {
    throw programError("the program declares no table", {}, "add one, such as #table staff(name: string).");
  }
  print(typesOf(tables));
  return Status.Answered;
}

function typesOf(tables: DeclaredTables): string {
  const names = typeNames([...tables.keys()]);
  const rowTypes = [...tables].map(([table, columns]) => {
    const fields = columns.map(({ name, type }) => `  ${keyOf(name)}: ${TYPES[type][0]};\n`);
    return `/** A row of ${table}, as \`records\` gives it. */\nexport type ${names.get(table)} = {\n${
      fields.join("")
    }};\n`;
  });
  const facts = [...tables].map(([table, columns]) => {
    const taken = columns.filter(({ type }) => type !== "row");
    const types = taken.map(({ type }) => TYPES[type][1]);
    const forms = [
      `{ ${taken.map(({ name }, i) => `${keyOf(name)}: ${types[i]}`).join("; ")} }`,
      `readonly [${types.join(", ")}]`,
      ...taken.length === 1 ? types : [],
    ];
    return `    ${keyOf(table)}?: Iterable<\n${forms.map((form) => `      | ${form}\n`).join("")}    >;\n`;
  });
  const records = [...names].map(([table, name]) => `    ${keyOf(table)}: ${name};\n`);
  return `// Written by aspa types. Change the program's #table, not this file.

${rowTypes.join("\n")}
/** The type argument of solve, answerSets, compile, load and createControl, as in \`solve<Tables>(…)\`. */
export interface Tables {
  facts: {
${facts.join("")}  };
  records: {
${records.join("")}  };
}
`;
}

/** `shift_need` becomes `ShiftNeed`, unless another table or a type that the file uses has that name. */
function typeNames(tables: readonly string[]): Map<string, string> {
  const taken = new Set(["Tables", "Date", "Iterable"]);
  return new Map(tables.map((table) => {
    let name = table.replace(/(?:^|[_']+)(.?)/g, (_, first: string) => first.toUpperCase());
    while (taken.has(name) || name === "") name += "Row";
    taken.add(name);
    return [table, name];
  }));
}

function keyOf(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
}
