/** Checks what clients send. Names reach the rules as strings, so none can turn into a rule. */

/** A request that the service will not carry out. */
export class Refusal extends Error {
  constructor(readonly status: number, message: string, readonly headers: HeadersInit = {}) {
    super(message);
  }
}

const MAX_BODY_BYTES = 1024 * 1024;
const MAX_NAME_LENGTH = 200;

/** The tables that an update may change, with their columns. A client must not add to `can` or `allows`. */
const TABLES = new Map([
  ["user", ["name"]],
  ["member", ["member", "group"]],
  ["inside", ["item", "folder"]],
  ["grant", ["holder", "role", "item"]],
  ["ban", ["holder", "item"]],
]);

/** A misspelt role or action would otherwise just deny. */
const ALLOWED_VALUES = new Map([["role", ["viewer", "editor", "owner"]], ["action", ["read", "write", "share"]]]);

type Tables = Record<string, string[][]>;

/** The user, the action and the item of a query. Each may be absent. */
export function readPattern({ searchParams }: URL): (string | undefined)[] {
  const names = ["user", "action", "item"];
  for (const name of searchParams.keys()) {
    if (!names.includes(name)) throw new Refusal(400, `the parameters are ${names.join(", ")}`);
    if (searchParams.getAll(name).length > 1) throw new Refusal(400, `${name} is given twice`);
  }
  return names.map((name) => searchParams.has(name) ? readName(searchParams.get(name), name) : undefined);
}

export function readPermission(url: URL): string[] {
  const pattern = readPattern(url);
  if (!pattern.every((name) => name !== undefined)) throw new Refusal(400, "give a user, an action and an item");
  return pattern;
}

/** Reads `{ "add": { "member": [["ann", "staff"]] }, "remove": { … } }`. */
export async function readUpdate(request: Request): Promise<{ add: Tables; remove: Tables }> {
  const { add = {}, remove = {}, ...others } = readObject(await readJson(request), "the body");
  if (Object.keys(others).length > 0) throw new Refusal(400, "the body may have only add and remove");
  return { add: readTables(add, "add"), remove: readTables(remove, "remove") };
}

async function readJson({ body }: Request): Promise<unknown> {
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  // The excess is read and dropped, so that the client gets to see the refusal.
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) text += decoder.decode(chunk, { stream: true });
    else if (size > 16 * MAX_BODY_BYTES) break;
  }
  if (size > MAX_BODY_BYTES) throw new Refusal(413, `the body may have at most ${MAX_BODY_BYTES} bytes`);
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, "the body must be JSON");
  }
}

function readObject(value: unknown, what: string): Record<string, unknown> {
  if (typeof value !== "object" || !value || Array.isArray(value)) throw new Refusal(400, `${what} must be an object`);
  return value as Record<string, unknown>;
}

function readTables(value: unknown, what: string): Tables {
  const entries = Object.entries(readObject(value, what));
  return Object.fromEntries(entries.map(([table, rows]) => [table, readRows(rows, table)]));
}

function readRows(rows: unknown, table: string): string[][] {
  const columns = TABLES.get(table);
  if (columns === undefined) throw new Refusal(400, `the tables are ${[...TABLES.keys()].join(", ")}`);
  const isRow = (row: unknown): row is unknown[] => Array.isArray(row) && row.length === columns.length;
  if (!Array.isArray(rows) || !rows.every(isRow)) {
    throw new Refusal(400, `${table} must be a list of rows, each [${columns.join(", ")}]`);
  }
  return rows.map((row) => row.map((cell, i) => readName(cell, columns[i])));
}

function readName(value: unknown, column: string): string {
  if (typeof value !== "string" || value === "" || value.length > MAX_NAME_LENGTH) {
    throw new Refusal(400, `${column} must be a text of 1 to ${MAX_NAME_LENGTH} characters`);
  }
  const allowed = ALLOWED_VALUES.get(column);
  if (allowed && !allowed.includes(value)) throw new Refusal(400, `${column} must be one of ${allowed.join(", ")}`);
  return value;
}
