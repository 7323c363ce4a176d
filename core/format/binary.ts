/**
 * Writes a table as bytes and reads it back. docs/compiled-format.md describes the layout. A change that an older
 * reader would misread needs a new version.
 */
import { cached, IntList, programError, type Rows } from "../base/mod.ts";
import { hasNumbers, type Table, type Theory } from "../table/mod.ts";
import { isWellFormed } from "../table/validate.ts";
import type { Column } from "../term/columns.ts";
import { isSmall, NO_TERM, type Origin, type TermId, TermStore } from "../term/mod.ts";

const MAGIC = 0x41505341;
const VERSION = 4;
/** A program is written in the oldest version that has all that it needs, so that older runtimes can load it too. */
const enum OlderVersion {
  WithoutTheory = 2,
  WithoutNumbers = 3,
}
const HEADER_BYTES = 16;

const TERM_ARRAYS = ["facts", "atoms", "guardTerms", "tupleTerms", "shownTerms", "costTerms"] as const;
const INT_ARRAYS = [
  "isChoice",
  "aggregateSets",
  "guardStarts",
  "guardRelations",
  "setFunctions",
  "tupleStarts",
  "conditionStarts",
  "shownAtoms",
  "costAtoms",
  "externalAtoms",
  "externalValues",
  "projectedAtoms",
] as const;
const ROW_ARRAYS = ["heads", "bodies", "conditions", "heuristics"] as const;
const FLOAT_ARRAYS = ["guardBounds", "tupleWeights", "costWeights", "costPriorities"] as const;
const THEORY_TERM_ARRAYS = ["rightSides", "elementTerms", "variables"] as const;
const THEORY_INT_ARRAYS = ["kinds", "atoms", "inBody", "relations", "elementStarts", "elementAtoms"] as const;

interface Preamble extends Pick<Table, "semantics" | "projects" | "isQuery" | "shownAtomCount"> {
  /** Name, arity (-1 for a string) and sign. */
  readonly functors: [string, number, boolean][];
  /** File, line, column, text, and the message if there is one, which older readers ignore. */
  readonly origins: [string, number, number, string, string?][];
  /** The declared tables, if there are any. They have no bearing on the answer sets, and older readers ignore them. */
  readonly tables?: [name: string, columns: readonly Column[]][];
}

export function encodeTable(table: Table): Uint8Array<ArrayBuffer> {
  const { semantics, projects, isQuery, shownAtomCount, theory } = table;
  const { records, functors, reference } = encodeTerms(table);
  const originIndexes = new Map<number, number>();
  const originIndexOf = (at: number) => cached(originIndexes, at, () => originIndexes.size);
  const ruleOrigins = table.rulePositions.map(originIndexOf);
  const theorySections = theory === undefined ? [] : [
    theory.positions.map(originIndexOf),
    ...THEORY_TERM_ARRAYS.map((name) => theory[name].map(reference)),
    ...THEORY_INT_ARRAYS.map((name) => theory[name]),
  ];
  const origins = [...originIndexes.keys()].map((at): Preamble["origins"][0] => {
    const { file, line, column, text, message } = table.locator.origin(at);
    return message ? [file, line, column, text, message] : [file, line, column, text];
  });
  const tables = table.terms.tables.size > 0 ? [...table.terms.tables] : undefined;
  const preamble: Preamble = { semantics, projects, isQuery, shownAtomCount, functors, origins, tables };
  const sections = [
    new TextEncoder().encode(JSON.stringify(preamble)),
    records,
    ruleOrigins,
    ...TERM_ARRAYS.map((name) => table[name].map(reference)),
    ...INT_ARRAYS.map((name) => table[name]),
    ...ROW_ARRAYS.flatMap((name) => [table[name].starts, table[name].items]),
    ...FLOAT_ARRAYS.map((name) => table[name]),
    table.edgeAtoms,
    ...theorySections,
  ];
  const bytes = new Uint8Array(sections.reduce((size, { byteLength }) => size + 4 + byteLength, HEADER_BYTES));
  const view = new DataView(bytes.buffer);
  let offset = HEADER_BYTES;
  for (const { buffer, byteOffset, byteLength } of sections) {
    view.setUint32(offset, byteLength, true);
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), offset + 4);
    offset += 4 + byteLength;
  }
  const version = hasNumbers(theory) ? VERSION : theory ? OlderVersion.WithoutNumbers : OlderVersion.WithoutTheory;
  [MAGIC, version, bytes.length, crc32(bytes.subarray(HEADER_BYTES))].forEach((word, i) =>
    view.setUint32(4 * i, word, true)
  );
  return bytes;
}

/**
 * Writes only the terms that the table uses. A term is referred to by twice the index of its record, except that a
 * small integer keeps its odd id.
 */
function encodeTerms(
  table: Table,
): { records: Int32Array; functors: Preamble["functors"]; reference: (term: TermId) => number } {
  const { terms, theory } = table;
  const references = new Int32Array(terms.size).fill(-1);
  const pending = [...TERM_ARRAYS.map((name) => table[name]), ...THEORY_TERM_ARRAYS.map((name) => theory?.[name] ?? [])]
    .flatMap((used) => Array.from(used));
  for (let term; (term = pending.pop()) !== undefined;) {
    if (isSmall(term) || references[term >> 1] === 0) continue;
    references[term >> 1] = 0;
    for (const argument of terms.arguments(term)) pending.push(argument);
  }
  const reference = (term: TermId) => isSmall(term) ? term : references[term >> 1];
  const records = new IntList();
  const functors: Preamble["functors"] = [];
  const indexes = new Map<number, number>();
  let count = 0;
  terms.forEachRecord((term) => {
    if (references[term >> 1] < 0) return;
    const describe = () =>
      functors.push([terms.name(term), terms.isString(term) ? -1 : terms.arity(term), terms.isNegated(term)]) - 1;
    records.push(cached(indexes, terms.functorOf(term), describe));
    records.pushAll(terms.arguments(term).map(reference));
    references[term >> 1] = 2 * count++;
  });
  return { records: records.view(), functors, reference };
}

export function decodeTable(bytes: Uint8Array): Table {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number) => offset + 4 <= bytes.length ? view.getUint32(offset, true) : -1;
  const damaged = (detail: string) =>
    programError(`the compiled program is damaged: ${detail}`, {}, "compile it again");
  if (word(0) !== MAGIC) {
    throw programError("these bytes are not a compiled aspa program", {}, "make one with aspa compile");
  }
  if (word(4) > VERSION) {
    const message = `the compiled program has format version ${word(4)}, and this aspa reads versions up to ${VERSION}`;
    throw programError(message, {}, "upgrade aspa, or compile the program again with this one");
  }
  if (word(4) < 1 || word(8) !== bytes.length) throw damaged("its header does not match its length");
  if (word(12) !== crc32(bytes.subarray(HEADER_BYTES))) throw damaged("its checksum does not match");

  let offset = HEADER_BYTES;
  const section = (): ArrayBuffer => {
    const start = offset + 4;
    offset = start + word(offset);
    if (offset < start || offset > bytes.length) throw new RangeError();
    return new Uint8Array(bytes.subarray(start, offset)).buffer;
  };
  try {
    const table = readSections(section, word(4));
    if (offset === bytes.length && isWellFormed(table)) return table;
  } catch {
    // A section of the wrong size or shape makes one of the runtime's readers throw.
  }
  throw damaged("its tables contradict each other");
}

function readSections(section: () => ArrayBuffer, version: number): Table {
  const ints = () => new Int32Array(section());
  const read = <Name extends string, T>(names: readonly Name[], value: () => T) =>
    Object.fromEntries(names.map((name) => [name, value()])) as Record<Name, T>;
  const preamble: Preamble = JSON.parse(new TextDecoder().decode(section()));
  const { semantics, projects, isQuery, shownAtomCount, functors, origins } = preamble;
  const terms = new TermStore();
  terms.tables = new Map(preamble.tables);
  const resolve = decodeTerms(terms, functors, ints());
  const places = origins.map(([file, line, column, text, message]): Origin => ({
    file: `${file}`,
    line: +line,
    column: +column,
    text: `${text}`,
    ...message && { message: `${message}` },
  }));
  const positions = (): Int32Array => {
    const indexes = ints();
    if (!indexes.every((index) => index in places)) throw new RangeError();
    return indexes;
  };
  const readTheory = (): Theory => ({
    positions: positions(),
    ...read(THEORY_TERM_ARRAYS, () => ints().map(resolve)),
    ...read(THEORY_INT_ARRAYS, ints),
  });
  return {
    terms,
    semantics,
    projects: projects === true,
    isQuery: isQuery === true,
    shownAtomCount,
    rulePositions: positions(),
    locator: { origin: (at) => places[at], place: (at) => ({ location: places[at] }) },
    ...read(TERM_ARRAYS, () => ints().map(resolve)),
    ...read(INT_ARRAYS, ints),
    ...read(ROW_ARRAYS, (): Rows => ({ starts: ints(), items: ints() })),
    ...read(FLOAT_ARRAYS, () => new Float64Array(section())),
    edgeAtoms: version >= 2 ? ints() : new Int32Array(),
    ...version >= 3 && { theory: readTheory() },
  };
}

function decodeTerms(
  terms: TermStore,
  functors: Preamble["functors"],
  records: Int32Array,
): (reference: number) => TermId {
  const decoded: TermId[] = [];
  const resolve = (reference: number): TermId => {
    const term = isSmall(reference) ? reference : decoded[reference >> 1] ?? NO_TERM;
    if (term === NO_TERM) throw new RangeError();
    return term;
  };
  for (let at = 0; at < records.length;) {
    const [name, arity, negated] = functors[records[at++]];
    const args = records.slice(at, at += Math.max(0, arity)).map(resolve);
    if (typeof name !== "string" || (arity !== -1 && arity !== args.length)) throw new RangeError();
    decoded.push(terms.intern(terms.functor(name, arity, negated === true), args, args.length));
  }
  return resolve;
}

/** The checksum of zip and PNG. */
function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, value) => {
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
