/** A row that does not count. Its line is relative to its chunk, unless the dialect numbers its records. */
export interface Reject {
  line: number;
  column: string | null;
  value: string;
  reason: string;
}

export interface Finding {
  count: number;
  /** The first, as the file wrote it. */
  example: string;
  /** Of unusable values: what their layout takes, where that is not what the column expects. */
  expects?: string;
}

/** What became of the rows of a chunk, or of a whole load. */
export interface Tally {
  accepted: number;
  rejected: number;
  skipped: number;
  /** Rows of the table. They differ from those accepted only in a file that is reshaped. */
  stored: number;
  lines: number;
  /** By column, among the accepted rows. */
  unusable: Record<string, Finding>;
  implausible: Record<string, Finding>;
  /** Rows that give a column two values under two of its names. */
  disagreeing?: Record<string, Finding>;
  /** By reason. */
  rejections: Record<string, Finding>;
  /** How many rows were skipped for each reason. Loads of format 1 have none. */
  skips?: Record<string, number>;
}

export function emptyTally(): Tally {
  return { accepted: 0, rejected: 0, skipped: 0, stored: 0, lines: 0, unusable: {}, implausible: {}, rejections: {} };
}

export const rowsRead = (tally: Tally) => tally.accepted + tally.rejected + tally.skipped;

/** Reasons name a number of fields, so a mangled file has many. The first are enough to tell what is wrong. */
const MAX_FINDINGS = 50;

export function addFinding(findings: Record<string, Finding>, key: string, finding: Finding): void {
  if (Object.hasOwn(findings, key)) findings[key].count += finding.count;
  else if (Object.keys(findings).length < MAX_FINDINGS) findings[key] = { ...finding };
}

export function addSkipped(tally: Tally, reason: string, rows: number): void {
  const skips = (tally.skips ??= {});
  skips[reason] = (skips[reason] ?? 0) + rows;
}

/** The reasons for which rows were skipped, from the commonest. */
export function skipsOf({ skips = {} }: Tally): { reason: string; count: number }[] {
  return Object.entries(skips)
    .map(([reason, count]) => ({ reason, count }))
    .sort((a, b) => b.count - a.count);
}

export function sumOfTallies(tallies: readonly Tally[]): Tally {
  const total = emptyTally();
  for (const tally of tallies) addTally(total, tally);
  return total;
}

export function addTally(total: Tally, next: Tally): void {
  for (const count of ['accepted', 'rejected', 'skipped', 'stored', 'lines'] as const) total[count] += next[count];
  for (const kind of ['unusable', 'implausible', 'rejections'] as const) {
    for (const [key, finding] of Object.entries(next[kind])) addFinding(total[kind], key, finding);
  }
  for (const [name, finding] of Object.entries(next.disagreeing ?? {}))
    addFinding((total.disagreeing ??= {}), name, finding);
  for (const [reason, rows] of Object.entries(next.skips ?? {})) addSkipped(total, reason, rows);
}
