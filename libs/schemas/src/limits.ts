/** What users' tables may not exceed. Each is far above the real files; docs/tables.md lists them. */
export const TABLE_LIMITS = {
  tables: 1000,
  columns: 2000,
  /** Of one text column, in one chunk of a file. */
  distinctValues: 1_000_000,
  tableNameLength: 64,
  /** A longer heading is cut to make its column's name. */
  columnNameLength: 120,
  schemaBytes: 2 ** 20,
  /** A spec travels with each chunk. */
  specBytes: 2 * 2 ** 20,
  /** WONDER gives at most 75,000 rows. An export is held in memory. */
  wonderBytes: 64 * 2 ** 20,
} as const;
