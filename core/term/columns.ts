/** The columns that `#table` declares. */

export interface ColumnType {
  readonly type: "integer" | "decimal" | "date" | "time" | "boolean" | "string" | "symbol" | "row";
  /** For a decimal, the digits after the point. */
  readonly scale?: number;
  /** For a date, how a file writes one whose day and month are both numbers. */
  readonly order?: "dmy" | "mdy";
}

export interface Column extends ColumnType {
  readonly name: string;
  /** The column of another table in which each value must occur. */
  readonly refersTo?: readonly [table: string, column: string];
}

/** The columns of each table, by its name. */
export type DeclaredTables = ReadonlyMap<string, readonly Column[]>;
