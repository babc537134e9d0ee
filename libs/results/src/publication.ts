import {
  compareValues,
  distinct,
  EMPTY_FRAME,
  type Frame,
  type Row,
  select,
  toRows,
  type Value,
} from '@vitalstream/columns';
import {
  type Dataset,
  findTable,
  isCount,
  isSmall,
  summariesOf,
  type Summary,
  summaryId,
  type Tables,
} from '@vitalstream/declarations';
import { fingerprintOf } from '@vitalstream/summaries';

/** A load that counts in a publication. */
export interface PublishedLoad {
  load: string;
  file: string;
  table: string;
  /** Of a user's table: the hash of the spec by which it was read. */
  spec?: string;
  chunks: number;
  /** The columns that the load has. */
  columns: string[];
  /** Before de-duplication. */
  rows: number;
  /** The values of the table's period column. */
  periods: Value[];
  /** The combinations of the columns in the table's `replaces`. */
  covers?: string[];
  /** It is one of our made-up samples. */
  sample?: boolean;
  /** Its place among the loads, and a hash that its duplicates share. */
  order: number;
  content: string;
  /** Why its file could not be read again for this release or schema. */
  stale?: string;
}

/** A copy of the rows of small loads of one table, which stand side by side among its loads. */
export interface MergedSegment {
  id: string;
  /** The first of its loads, and how many they are. */
  first: string;
  loads: number;
  rows: number;
  columns: string[];
  periods: Value[];
}

export interface Manifest {
  /** Of the snapshot; empty before the first. */
  id: string;
  version: number;
  updatedAt: string | null;
  /** Of the summaries that the snapshot holds. */
  fingerprint: string;
  /** Of a user's table: the hash of the spec that serves. */
  spec?: string;
  /** Oldest first. */
  sources: PublishedLoad[];
  merged?: MergedSegment[];
  /** The stored list of loads from which `sources` differs little. */
  base?: string;
  demo?: boolean;
}

export const NO_MANIFEST: Manifest = { id: '', version: 0, updatedAt: null, fingerprint: '', sources: [] };

/** Whether its summaries are those of another release. */
export const isOutdated = (dataset: Dataset, manifest: Manifest) =>
  manifest.version > 0 && manifest.fingerprint !== fingerprintOf(dataset);

/** The name of a small table among a snapshot's frames. The other frames are summaries, under their ids. */
export const tableFrameName = (table: string) => `table ${table}`;

/** One immutable state of a data set. Everything in a response comes from one of these. */
export class Publication implements Tables {
  private readonly memo = new Map<unknown, unknown>();

  constructor(
    readonly dataset: Dataset,
    readonly manifest: Manifest,
    private readonly frames: Record<string, Frame>,
    /** In a live view: the files of which only a part is counted. */
    readonly streaming: readonly string[] = [],
  ) {}

  has(table: string): boolean {
    return this.remember('tables', () => new Set(this.manifest.sources.map((source) => source.table))).has(table);
  }

  frame(name: string): Frame {
    const { table } = findTable([this.dataset], name);
    return select(this.frames[tableFrameName(name)] ?? EMPTY_FRAME, Object.keys(table.columns));
  }

  rows(name: string): readonly Row[] {
    return this.remember(`rows ${name}`, () => {
      const { table } = findTable([this.dataset], name);
      // The other columns order the rows without a key, so that no result depends on where a row stood.
      const order = [...(table.key ?? []), ...Object.keys(table.columns)];
      return toRows(this.frame(name)).sort((a, b) => {
        const differing = order.find((column) => a[column] !== b[column]);
        return differing ? compareValues(a[differing], b[differing]) : 0;
      });
    });
  }

  once<T>(compute: (tables: Tables) => T): T {
    return this.remember(compute, () => compute(this));
  }

  summary(summary: Summary): Frame {
    return this.frames[summaryId(summary)] ?? { ...EMPTY_FRAME, weights: new Float64Array() };
  }

  /** The values that a column holds, as far as this publication shows them. */
  available(table: string, column: string): readonly Value[] {
    return this.remember(`available ${table} ${column}`, () => {
      return distinct(this.frameShowing(table, column), column).filter((value) => value !== null);
    });
  }

  private frameShowing(table: string, column: string): Frame {
    if (isSmall(this.dataset, findTable([this.dataset], table).table)) return this.frame(table);
    return this.summaryBy(table, [column]) ?? EMPTY_FRAME;
  }

  /** The smallest summary that counts all of a table's loaded rows by at least these columns, if one does. */
  summaryBy(table: string, columns: readonly string[]): Frame | undefined {
    const whole = [...summariesOf(this.dataset).values()].filter(isCount).filter((count) => {
      return count.table === table && !count.where && columns.every((column) => count.by.includes(column));
    });
    return whole.map((summary) => this.summary(summary)).sort((a, b) => a.length - b.length)[0];
  }

  /** Works something out once for this publication. */
  remember<T>(key: unknown, compute: () => T): T {
    if (!this.memo.has(key)) this.memo.set(key, compute());
    return this.memo.get(key) as T;
  }
}
