/** Reads aspif, the ground format that gringo writes. */
import { limitError, type Limits } from "../../base/mod.ts";
import { decodeSource } from "../../syntax/decode.ts";
import { HEURISTIC_MODIFIERS, type Table } from "../../table/mod.ts";
import { storeValue } from "../../term/mod.ts";
import { TableBuilder, type Weighted } from "./builder.ts";
import { MOST_INTEGER, Scanner } from "./scanner.ts";
import { shownValue } from "./shown_text.ts";

const enum Statement {
  End,
  Rule,
  Minimize,
  Project,
  Output,
  External,
  Assume,
  Heuristic,
  Edge,
  Theory,
  Comment,
}

/** The modifiers of `#heuristic`, indexed by their numbers in aspif. */
export const ASPIF_MODIFIERS: readonly string[] = ["level", "sign", "factor", "init", "true", "false"];
const ASPIF_EXTERNAL_VALUES = ["free", "true", "false", "release"];

/** The major version, if the bytes start as aspif does, in UTF-8 or UTF-16. */
function versionOf(bytes: Uint8Array): string | undefined {
  const ascii = bytes.subarray(0, 64).filter((byte) => byte > 0 && byte < 128);
  return /^asp (\d+) \d+ \d/.exec(String.fromCharCode(...ascii))?.[1];
}

/** PowerShell saves what is piped to a file as UTF-16, or with a byte-order mark. */
function asPlainUtf8(bytes: Uint8Array, name: string): Uint8Array {
  const isPlain = String.fromCharCode(...bytes.subarray(0, 3)) === "asp";
  return isPlain ? bytes : new TextEncoder().encode(decodeSource(name, bytes).text);
}

export function isAspif(bytes: Uint8Array): boolean {
  return versionOf(bytes) !== undefined;
}

export function readAspif(bytes: Uint8Array, name: string, limits: Limits): Table {
  if (bytes.length > limits.sourceSize) throw limitError("sourceSize", limits, `in ${name}`);
  const scanner = new Scanner(asPlainUtf8(bytes, name), name);
  if (versionOf(bytes) !== "1") throw scanner.fault("only version 1 of aspif is supported");
  scanner.skipLine();
  const reader = new Reader(scanner);
  while (reader.readStatement()) {
    if (reader.table.size > limits.groundSize) throw limitError("groundSize", limits, "in this aspif", scanner.place);
  }
  if (scanner.hasStatement()) throw scanner.fault("aspif of several steps is not supported");
  return reader.table.build(name);
}

class Reader {
  readonly table = new TableBuilder();

  constructor(readonly scanner: Scanner) {}

  /** Reads one statement. Returns false if it was the final `0`, which ends the program. */
  readStatement(): boolean {
    const { scanner } = this;
    scanner.hasStatement();
    this.table.line = scanner.line;
    const kind: Statement = scanner.integer("a statement of aspif, or the final 0", 0, Statement.Comment);
    if (kind === Statement.Comment) scanner.skipLine();
    else {
      this.#readContent(kind);
      scanner.endLine();
    }
    return kind !== Statement.End;
  }

  #readContent(kind: Statement): void {
    const { scanner, table } = this;
    switch (kind) {
      case Statement.Rule:
        return table.addRule(scanner.integer("0 or 1 for the kind of head", 0, 1) === 1, this.#atoms(), this.#body());
      case Statement.Minimize: {
        const priority = scanner.integer("a priority");
        return table.addCosts(priority, this.#weighted(-MOST_INTEGER - 1));
      }
      case Statement.Project:
        return table.project(this.#atoms());
      case Statement.Output:
        return this.#readOutput();
      case Statement.External:
        return table.setExternal(this.#atom(), ASPIF_EXTERNAL_VALUES[scanner.integer("a value from 0 to 3", 0, 3)]);
      case Statement.Assume:
        for (const literal of this.#literals()) table.addRule(false, [], table.body([-literal]));
        return;
      case Statement.Heuristic: {
        const modifier = HEURISTIC_MODIFIERS.indexOf(ASPIF_MODIFIERS[scanner.integer("a modifier from 0 to 5", 0, 5)]);
        const [atom, value, priority] = [this.#atom(), scanner.integer("a value"), scanner.integer("a priority", 0)];
        return table.addHeuristic(atom, modifier, value, priority, this.#literals());
      }
      case Statement.Edge:
        return table.addEdge(scanner.integer("a vertex", 0), scanner.integer("a vertex", 0), this.#literals());
      case Statement.Theory:
        throw scanner.fault("theory atoms are not supported in aspif", "give aspa the text of the program instead");
    }
  }

  #body(): number[] {
    const { scanner, table } = this;
    const isSum = scanner.integer("0 or 1 for the kind of body", 0, 1) === 1;
    return isSum ? table.sumBody(scanner.integer("a bound"), this.#weighted(0)) : table.body(this.#literals());
  }

  #atom(): number {
    return this.scanner.integer("an atom's number", 1);
  }

  #atoms(): number[] {
    return this.scanner.list(() => this.#atom());
  }

  #literal(): number {
    const literal = this.scanner.integer("a literal", -MOST_INTEGER);
    if (literal === 0) throw this.scanner.fault("expected a literal");
    return literal;
  }

  #literals(): number[] {
    return this.scanner.list(() => this.#literal());
  }

  #weighted(least: number): Weighted[] {
    const what = least === 0 ? "a weight of 0 or more" : "a weight";
    return this.scanner.list(() => [this.#literal(), this.scanner.integer(what, least)]);
  }

  #readOutput(): void {
    const { scanner, table } = this;
    const text = scanner.string();
    const value = shownValue(text);
    if (value === undefined) throw scanner.fault("the text runs past the end of the line", "check its length");
    const condition = this.#literals();
    if (text !== "") table.show(storeValue(table.terms, value), condition);
  }
}
