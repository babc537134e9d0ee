const MIB = 2 ** 20;

/** What a file may not exceed. Each is far above the real files; docs/inputs.md lists them for users. */
export const LIMITS = {
  /** The header must end within this many bytes of the start. */
  headBytes: MIB,
  /** Lines above the header, not counting blank ones. */
  titleLines: 100,
  /** As many as a spreadsheet has. */
  columns: 16_384,
  /** Archives and compressions inside one another. A workbook counts as one, and a tar.gz as two. */
  nesting: 5,
  /** Files in archives, sheets, and tables in dumps, all together. */
  members: 10_000,
  /** Members that are loaded. The file's record holds them all, and is written again for each. */
  tables: 500,
  /** A file may unpack to this size, or to `unpackedRatio` times its own if that is more. */
  unpackedBytes: 1024 * MIB,
  unpackedRatio: 200,
  /** So much of a gzip file is unpacked before its ratio so far is taken for that of the whole. */
  ratioSampleBytes: 64 * MIB,
  /** What has to be held in memory: a zip, workbook or Parquet file inside an archive, a zip's directory, a workbook's texts. */
  heldBytes: 128 * MIB,
  /** The pages of a Parquet file that are open at once, one and a dictionary for each column; and one page's values. */
  parquetPageBytes: 512 * MIB,
  parquetPageValues: 2 ** 25,
  /** Ranges of merged cells under a sheet's header, which are held while its rows are read. */
  mergedRanges: 1_000_000,
  /** One row or other statement of a dump, or one cell of a sheet. */
  statementBytes: 4 * MIB,
} as const;

export const TOO_MANY_COLUMNS = `It has more than ${LIMITS.columns} columns, which is the limit. Leave out unused ones.`;

export const inMebibytes = (bytes: number) => `${Math.floor(bytes / MIB).toLocaleString('en-US')} MiB`;
