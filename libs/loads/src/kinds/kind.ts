import type { Notice } from '@vitalstream/cleaning';
import type { Value } from '@vitalstream/columns';
import type { Dataset, Table } from '@vitalstream/declarations';
import type { Manifest, MergedSegment, Publication, PublishedLoad, SnapshotChange } from '@vitalstream/results';
import type { Workers } from '@vitalstream/workers';
import type { LoadItem } from '../inventory';
import type { LoadStore } from '../load-store';
import type { Segment } from '../segment';

/** Where a data set's rows are stored, and who works on them. */
export interface Storage {
  loads: LoadStore;
  workers: Workers;
  dataset: Dataset;
}

/** What only a load's rows as a whole can show. */
export interface Findings {
  periods: Value[];
  covers?: string[];
  warnings: Notice[];
}

/** How one kind of table is stored. No other code asks whether a table has a key or shards. */
export interface TableKind {
  /** A clean batch as the blobs of one chunk, by series, and the columns that it has. */
  write(
    storage: Storage,
    table: Table,
    batch: Uint8Array,
  ): Promise<{ columns: string[]; blobs: Record<string, Uint8Array> }>;
  /** On admission, stores what the load has once. */
  compact(storage: Storage, table: Table, load: PublishedLoad): Promise<Findings>;
  /** The series that `compact` has made needless. */
  spent(dataset: Dataset, load: Pick<LoadItem, 'fingerprint'>): string[];
  /** Later, and in the background: gives each column of a group of chunks one dictionary. No row changes. */
  joinChunks(storage: Storage, load: LoadItem, signal: AbortSignal): Promise<void>;
  /** The merged segments of the table's loads among `sources`. `note` hears of a new one before it is written. */
  merge(
    storage: Storage,
    table: Table,
    previous: Manifest,
    sources: readonly PublishedLoad[],
    note: (segment: MergedSegment) => Promise<void>,
  ): Promise<MergedSegment[]>;
  /** What turns a snapshot of the loads `before` into one of those `after`. Both hold only loads of this kind. */
  change(
    storage: Storage,
    before: readonly PublishedLoad[],
    after: readonly PublishedLoad[],
  ): Promise<Partial<SnapshotChange>>;
  read(loads: LoadStore, publication: Publication, table: Table): Segment[];
  /** Removes a load's rows, however far it had come. */
  remove(storage: Storage, table: Table, load: LoadItem): Promise<void>;
}
