/**
 * What one pass over a file finds: where its statements are, and which names it has. A statement is read again when a
 * question needs its tokens, so a file of a million facts costs little more than the solver's own reading of it.
 */
import { cached, countWhile, IntList } from "../../base/mod.ts";
import { FactScanner } from "../../syntax/facts.ts";
import type { TableDeclaration } from "../../syntax/tree.ts";
import { type Position, Sources } from "../../term/mod.ts";
import { StatementReader, type WrittenStatement } from "../reading/statements.ts";
import type { ProgramText, Span } from "../reading/text.ts";
import { keyOf, type Mention, mentionsIn, type Name } from "./mentions.ts";

/** What a file has of a predicate or a constant. */
export interface Entry extends Name {
  /** Its declarations, the heads of its rules, and its first fact. */
  readonly definitions: Mention[];
  factCount: number;
  ruleCount: number;
}

/** A statement with an error and more tokens than this is not being typed. Reading its rest again could take long. */
const MOST_UNFINISHED_TOKENS = 1000;

/** Takes the places of statements from the scanner of facts. */
class StatementSpans extends Sources {
  readonly starts = new IntList();
  readonly ends = new IntList();

  override recordStatement(start: Position, end: Position): void {
    this.starts.push(start);
    this.ends.push(end);
  }
}

export class Contents {
  readonly entries: Map<string, Entry> = new Map();
  /** The span of each is that of its quoted path. */
  readonly includes: (Span & { readonly path: string })[] = [];
  readonly tables: Map<string, TableDeclaration> = new Map();
  /** The `#program` directives. */
  readonly parts: Span[] = [];
  readonly #reader: StatementReader;
  readonly #spans = new StatementSpans();

  constructor(readonly text: ProgramText) {
    const reader = this.#reader = new StatementReader(text);
    const facts = new FactScanner(reader.store, this.#spans);
    while (!reader.isAtEnd) {
      const start = reader.lexer.offset;
      facts.scanRun(reader.lexer);
      if (reader.lexer.offset === start) this.#add(this.#readNext());
    }
    this.#addPlainFacts(facts);
  }

  /** The number of the last statement that starts at or before an offset. It is -1 before the first. */
  indexAt(offset: number): number {
    return countWhile(this.#spans.starts.view(), (start) => start <= offset) - 1;
  }

  spanOf(index: number): Span | undefined {
    const { starts, ends } = this.#spans;
    return index >= 0 && index < starts.length ? { start: starts.items[index], end: ends.items[index] } : undefined;
  }

  /** The last statement that starts at or before an offset. */
  statementAt(offset: number): WrittenStatement | undefined {
    const span = this.spanOf(this.indexAt(offset));
    if (span === undefined) return undefined;
    this.#reader.lexer.seek(span.start);
    return this.#readNext();
  }

  /**
   * After an error the parser skips to a period. In a statement that is still being typed, that is the period of the
   * next one. So here such a statement ends before the first line that is not indented.
   */
  #readNext(): WrittenStatement {
    const statement = this.#reader.next();
    const { tokens, terms, atoms, error } = statement;
    if (error === undefined || tokens.length > MOST_UNFINISHED_TOKENS) return statement;
    const cut = tokens.findIndex(({ start }, i) => i > 0 && this.text.source[start - 1] === "\n");
    if (cut < 0) return statement;
    const { end } = tokens[cut - 1];
    this.#reader.lexer.seek(end);
    const [ownTerms, ownAtoms] = [terms, atoms].map((all) => all.filter(({ at }) => at < end));
    return { ...statement, end, tokens: tokens.slice(0, cut), terms: ownTerms, atoms: ownAtoms };
  }

  #add(statement: WrittenStatement): void {
    const { start, end, tokens, nodes: [node] } = statement;
    this.#spans.recordStatement(start, end);
    if (node?.kind === "include") this.includes.push({ ...tokens[1], path: node.path });
    if (node?.kind === "table") this.tables.set(node.name, node);
    if (!statement.error && this.text.read(tokens[0]) === "#program") this.parts.push({ start, end });
    for (const mention of mentionsIn(this.text, statement)) {
      if (mention.kind === "variable" || mention.arity === undefined) continue;
      const entry = this.#entryOf(mention);
      if (mention.role === "use" || (mention.kind === "constant" && mention.role !== "declaration")) continue;
      if (mention.role !== "fact" || entry.factCount === 0) entry.definitions.push(mention);
      if (mention.role === "fact") entry.factCount++;
      if (mention.role === "rule") entry.ruleCount++;
    }
  }

  #entryOf({ kind, name, arity }: Name): Entry {
    const make = () => ({ kind, name, arity, definitions: [], factCount: 0, ruleCount: 0 });
    return cached(this.entries, keyOf({ kind, name, arity }), make);
  }

  #addPlainFacts({ atoms, positions }: FactScanner): void {
    const { store } = this.#reader;
    const [predicates, constants] = [new Map<number, Entry>(), new Set<number>()];
    const entryOf = (kind: Name["kind"], functor: number) =>
      this.#entryOf({ kind, name: store.functorName(functor), arity: store.functorArity(functor) });
    atoms.view().forEach((atom, i) => {
      const entry = cached(predicates, store.functorOf(atom), () => {
        const entry = entryOf("predicate", store.functorOf(atom));
        this.#setFirstFact(entry, positions.items[i]);
        return entry;
      });
      entry.factCount++;
      for (const term of store.arguments(atom)) if (store.isCompound(term)) constants.add(store.functorOf(term));
    });
    for (const functor of constants) entryOf("constant", functor);
  }

  #setFirstFact({ kind, name, arity, definitions }: Entry, start: number): void {
    const known = definitions.findIndex(({ role }) => role === "fact");
    if (known >= 0 && definitions[known].start < start) return;
    if (known >= 0) definitions.splice(known, 1);
    definitions.push({ kind, name, arity, start, end: start + name.length, role: "fact" });
    definitions.sort((one, other) => one.start - other.start);
  }
}
