import type { Value } from '@vitalstream/columns';

/** A field of a wide row, and the value that tells its number from the row's others. */
export type Cell = readonly [field: string, value: Value];

/**
 * For files that have a field for each age or sex. Each accepted row gives the table a row for each of its cells, and
 * all of them share its other columns. Unlike `reshape`, it works chunk by chunk, and so suits files of any size.
 */
export interface Spread {
  /** The column that gets a cell's number. It parses the cell. */
  number: string;
  /** The column that gets the value that tells the cells apart. */
  by: string;
  /** The fields that decide which cells a row has, if any do. */
  from?: readonly string[];
  /** Runs once for each distinct combination of `from`. A row for which it is undefined is rejected. */
  cells(texts: readonly (string | undefined)[]): readonly Cell[] | undefined;
  /** The field of the cells' sum. An empty cell is then none rather than missing, provided that the others add up. */
  total?: string;
  /** Whether a cell that holds 0 gives no row. */
  omitsZero?(value: Value): boolean;
}

/** For text whose title, above the header, says what its rows are. Its columns may be separated by runs of spaces. */
export interface Titled {
  /** Matches the header of every file of this family, as its normalised headings with a space between them. */
  header: RegExp;
  /** The fields that a title gives to every row, or undefined if it is no title of this layout. Separators are spaces. */
  read(title: string): Record<string, string> | undefined;
  /** What to tell of a file of this family that no layout takes. */
  otherwise: string;
}
