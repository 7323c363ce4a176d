/**
 * Finds a table's separator and header from its first rows. By default the file's extension gives the separator and the
 * first row is the header. Another layout is chosen only if it fits the rows better, and skipping a row always gets a
 * note.
 */
import type { Column } from "../../core/term/columns.ts";
import { isQuantity as isNumeric } from "../../core/term/declared_tables.ts";
import { isFilled, isQuantity } from "./cells.ts";
import type { DataFile } from "./text.ts";
import { placesOf } from "./typed/typed_rows.ts";

export interface Layout {
  readonly separator: string;
  /** The header is the first row at or after this line that is not empty. */
  readonly headerLine: number;
}

/** A row that is not empty. */
interface Row {
  readonly cells: readonly string[];
  readonly filled: number;
  readonly line: number;
  /** Whether an empty row stands above it. */
  readonly followsGap: boolean;
}

/** One way to read the sampled rows: split at a separator, and divided into titles, a header and a body. */
interface Reading {
  readonly separator: string;
  readonly titles: readonly Row[];
  readonly header: Row;
  readonly body: readonly Row[];
}

const SEPARATORS = new Map([[",", "commas"], [";", "semicolons"], ["\t", "tabs"], ["|", "bars"]]);
const SAMPLE_CHARACTERS = 1 << 20;
const SAMPLE_ROWS = 200;
const MOST_TITLE_ROWS = 50;
/** If more rows than this stand above a wider row, and any has several cells, they are a table and not titles. */
const MOST_WIDE_TITLE_ROWS = 8;
/** Stands for a line break inside quotes. */
const INNER_BREAK = "\r";

/** `text` begins on `firstLine` of the file. */
export function findLayout(file: DataFile, text: string, firstLine: number, declared?: string): Layout {
  const lines = maskQuoted(text.slice(0, SAMPLE_CHARACTERS), declared).split("\n");
  const readings = (declared ? [declared] : [...SEPARATORS.keys()]).flatMap((separator) => {
    const rows = rowsOf(lines, separator, firstLine);
    if (rows.length === 0) return [];
    const index = headerIndex(rows, separator === (declared ?? usualSeparator(file)));
    return { separator, titles: rows.slice(0, index), header: rows[index], body: rows.slice(index + 1) };
  });
  // If only empty rows were sampled, whatever follows them is still read.
  if (readings.length === 0) return { separator: declared ?? usualSeparator(file), headerLine: firstLine };
  const reading = declared ? readings[0] : choose(file, readings);
  if (reading.titles.length > 0) noteSkippedTitles(file, reading);
  else notePossibleTitle(file, reading);
  return { separator: reading.separator, headerLine: reading.header.line };
}

/** The header of a declared table needs no guess: it is the first row that names all its columns, if there is one. */
export function findDeclaredLayout(
  file: DataFile,
  text: string,
  firstLine: number,
  columns: readonly Column[],
  declared?: string,
): Layout | undefined {
  const lines = maskQuoted(text.slice(0, SAMPLE_CHARACTERS), declared).split("\n");
  const needed = columns.filter(({ type }) => type !== "row");
  const isHeader = ({ cells }: Row): boolean => {
    const names = cells.map((cell) => cell.replaceAll('"', "").trim());
    return needed.every((column) => placesOf(column, names).length > 0);
  };
  const headers = (declared ? [declared] : [usualSeparator(file), ...SEPARATORS.keys()]).flatMap((separator) => {
    const row = rowsOf(lines, separator, firstLine).slice(0, MOST_TITLE_ROWS).find(isHeader);
    return row ? { separator, row } : [];
  });
  const [best] = headers.sort((a, b) => b.row.cells.length - a.row.cells.length || a.row.line - b.row.line);
  // In a file of one column of amounts or dates, a comma belongs to its cell.
  const isUnsplit = !declared && best?.row.cells.length === 1 && needed.every(isNumeric);
  return best && { separator: isUnsplit ? "\t" : best.separator, headerLine: best.row.line };
}

function usualSeparator({ name }: DataFile): string {
  return /\.(tsv|tab)$/i.test(name) ? "\t" : ",";
}

/** Hides the separators and line breaks inside quoted cells, whichever separator turns out to be the file's. */
function maskQuoted(text: string, declared = ""): string {
  const breaks = [...SEPARATORS.keys(), "\n", declared];
  let masked = "";
  let done = 0;
  for (let open = text.indexOf('"'); open >= 0; open = text.indexOf('"', Math.max(open + 1, done))) {
    let before = open - 1;
    while (text[before] === " " && declared !== " ") before--;
    if (before >= 0 && !breaks.includes(text[before])) continue;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0) break;
    const cell = text.slice(open + 1, close).replaceAll("\n", INNER_BREAK);
    masked += text.slice(done, open) + breaks.reduce((cell, mark) => mark ? cell.replaceAll(mark, ".") : cell, cell);
    done = close + 1;
  }
  return masked + text.slice(done);
}

function rowsOf(lines: readonly string[], separator: string, line: number): Row[] {
  const rows: Row[] = [];
  let followsGap = false;
  for (let i = 0; i < lines.length && rows.length < SAMPLE_ROWS; i++) {
    const cells = lines[i].split(separator);
    const filled = cells.filter(isFilled).length;
    if (filled > 0) rows.push({ cells, filled, line, followsGap });
    followsGap = filled === 0;
    line += lines[i].split(INNER_BREAK).length;
  }
  return rows;
}

function hasQuantity({ cells }: Row): boolean {
  return cells.some((cell) => isQuantity(cell.trim()));
}

function isPhrase({ cells }: Row): boolean {
  return /\S\s+\S/.test(cells.find(isFilled)!);
}

/**
 * Whether a row has no numbers or dates while some column below it has nothing else. That is the surest sign of a
 * header.
 */
function namesQuantities(row: Row, below: readonly Row[]): boolean {
  const hasNumbers = (column: number) => below.every(({ cells }) => isQuantity(cells[column]?.trim() ?? ""));
  return below.length > 0 && !hasQuantity(row) &&
    row.cells.some((cell, column) => isFilled(cell) && hasNumbers(column));
}

/** The index of the header. It is the first row, unless a row with more cells has only titles above it. */
function headerIndex(rows: readonly Row[], isUsualSeparator: boolean): number {
  let header = 0;
  for (let index = 1, widest = rows[0].filled; index < rows.length && index <= MOST_TITLE_ROWS; index++) {
    if (rows[index].filled <= widest) continue;
    if (areTitles(rows.slice(0, index), rows[index], rows.slice(index + 1), isUsualSeparator)) header = index;
    // A header that was found is not given up for a row that is merely too long.
    if (header > 0 && rows[index + 1]?.filled >= rows[index].filled) break;
    widest = rows[index].filled;
  }
  return header;
}

/**
 * Guesses whether the rows `above` are titles, which makes the wider `row` the header. If they are not, the first of
 * them is the header, and `row` is a data row with too many cells.
 */
function areTitles(above: readonly Row[], row: Row, below: readonly Row[], isUsualSeparator: boolean): boolean {
  const widest = Math.max(...above.map(({ filled }) => filled));
  const isTable = above.length > MOST_WIDE_TITLE_ROWS ||
    (above.length > 2 && namesQuantities(above[0], above.slice(1)));
  if (widest > 1 && isTable) return false;
  const narrow = below.filter(({ filled }) => filled <= widest).length;
  if (row.followsGap && above.length === 1 && widest === 1 && !hasQuantity(row)) {
    return below.every(({ cells }) => cells.length > 1);
  }
  if (below.length === 0 || 2 * narrow >= below.length) return false;
  if (namesQuantities(row, below)) return true;
  if (row.followsGap) return widest === 1 || !hasQuantity(row);
  if (widest > 1 || !isFilled(above[0].cells[row.cells.findIndex(isFilled)] ?? "")) return false;
  // The remaining cases could also be a table of one column, such as "name" above "Smith, John".
  if (row.cells.some((cell) => cell.startsWith(" "))) return false;
  if (above.every(isPhrase) && isUsualSeparator) return true;
  if (narrow > 0 || hasQuantity(row)) return false;
  return isPhrase(above[0]) || (above.length === 1 && (isUsualSeparator || above[0].cells.length > 1));
}

function misfitsOf({ header, body }: Reading): number {
  return body.filter(({ cells }) => cells.length !== header.cells.length).length;
}

/**
 * Counts the rows that count against a reading: those of the wrong width, and titles with no empty row before the
 * header.
 */
function doubtsOf(reading: Reading): number {
  return misfitsOf(reading) + (reading.header.followsGap ? 0 : reading.titles.length);
}

function choose(file: DataFile, readings: readonly Reading[]): Reading {
  const usual = readings.find(({ separator }) => separator === usualSeparator(file)) ?? readings[0];
  const isTsv = usual.separator === "\t";
  const splitsRows = ({ header, body }: Reading) => [header, ...body].some(({ cells }) => cells.length > 1);
  if (isTsv && splitsRows(usual)) return usual;
  const [best, next] = readings
    .filter(({ header, body }) =>
      header.cells.length > 1 && (body.length === 0 || body.some(({ cells }) => cells.length > 1))
    )
    .sort((a, b) => doubtsOf(a) - doubtsOf(b) || a.header.line - b.header.line);
  if (best === undefined) return noteUnsplit(file, usual, readings);
  if (isTsv) {
    const isProse = best.header.cells.some((cell) => cell.startsWith(" "));
    if (best.titles.length > 0 || misfitsOf(best) > 0 || isProse) return noteUnsplit(file, usual, readings);
    const message = `this file has no tabs, so its rows are split at ${SEPARATORS.get(best.separator)}`;
    file.note(best.header.line, message, "if it has one column, put its header in double quotes");
  }
  if (next === undefined || doubtsOf(next) > doubtsOf(best) || next.header.line > best.header.line) return best;
  // Cells hardly ever contain tabs, so a tab wins a tie.
  const tabbed = [best, next].find(({ separator }) => separator === "\t");
  if (tabbed) return tabbed;
  throw file.fault(
    best.header.line,
    `the cells could be separated by ${SEPARATORS.get(best.separator)} or by ${SEPARATORS.get(next.separator)}`,
    `say which in a first line such as sep=${best.separator}`,
  );
}

/** Returns the usual reading, with a note if it has one column and another separator splits all rows alike. */
function noteUnsplit(file: DataFile, usual: Reading, readings: readonly Reading[]): Reading {
  const other = readings.find(({ body }) =>
    body.length > 1 && body.every(({ cells }) => cells.length > 1 && cells.length === body[0].cells.length)
  );
  // Commas in the cells of a TSV are normal, so they get a note only if the header has commas too.
  if (other === undefined || other === usual || (usual.separator === "\t" && other.header.cells.length === 1)) {
    return usual;
  }
  file.note(
    usual.header.line,
    `this table is read as one column, although its rows hold ${SEPARATORS.get(other.separator)}`,
    `to split them, begin the file with the line sep=${other.separator} and then the header`,
  );
  return usual;
}

function noteSkippedTitles(file: DataFile, { titles, header }: Reading): void {
  const what = titles.length === 1 ? "this row is" : `the ${titles.length} rows from here are`;
  const message = `${what} skipped as a title, and line ${header.line} is taken as the header`;
  file.note(titles[0].line, message, "if the table begins here, give each of its columns a name in this row");
}

/**
 * Notes a first row that may be a title. A title as wide as the table looks just like a header with an empty row below
 * it, so the row is not skipped.
 */
function notePossibleTitle(file: DataFile, { header, body }: Reading): void {
  const isComment = ({ cells }: Row) => /^# \S/.test(cells[0]);
  const index = isComment(header)
    ? body.findIndex((row) => !isComment(row))
    : body.slice(0, 3).findIndex(({ followsGap }) => followsGap);
  if (index < 0) return;
  const [row, ...below] = body.slice(index);
  if (below.length === 0 || below[0].followsGap || row.filled < header.filled || hasQuantity(row)) return;
  // In a list of one column, an empty row is most often just a missing value.
  if (row.filled === 1 && index > 0 && !isPhrase(header)) return;
  const recurs = row.cells.some((cell, column) => isFilled(cell) && below.some(({ cells }) => cells[column] === cell));
  if (recurs) return;
  const message = `this row is taken as the header, so line ${row.line} gives a fact`;
  file.note(header.line, message, `if the header is on line ${row.line}, delete the rows above it`);
}
