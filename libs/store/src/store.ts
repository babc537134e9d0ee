import { Unavailable } from '@vitalstream/errors';

/** The version of everything that is stored. A store written by a newer format is refused, untouched. */
export const STORE_FORMAT = 2;

export interface Entry<V> {
  key: string;
  value: V;
}

/** Values grouped in partitions. Callers keep each partition small enough to list at once. */
export interface Readable<V> {
  get(partition: string, key: string): Promise<V | undefined>;
  /** Every entry of a partition, ordered by the keys' UTF-8 bytes. */
  list(partition: string): Promise<Entry<V>[]>;
}

/** Values that are written whole, and again only with equal content. A value may be as large as 256 MB. */
export interface StoreTable<V> extends Readable<V> {
  /** The entries of a few small partitions, in no order. On Cassandra it is one request. */
  listAll(partitions: readonly string[]): Promise<Entry<V>[]>;
  /** Upserts. When it fails, any of the entries may have been written. */
  put(entries: (Entry<V> & { partition: string })[]): Promise<void>;
  /** Removes one entry or, without a key, the whole partition. */
  remove(partition: string, key?: string): Promise<void>;
}

/** The store answers again, but the value has moved on, so nobody can tell whether an interrupted swap was made. */
export class SwapInDoubt extends Unavailable {}

/** For a change that is safe to repeat: a swap in doubt counts as one that lost. */
export const lostIfInDoubt = (swap: Promise<boolean>) =>
  swap.catch((error: unknown) => (error instanceof SwapInDoubt ? false : Promise.reject(error)));

/** The store's file is broken. No call succeeds until someone restores it. */
export class StoreDamaged extends Unavailable {}

/** Small values that several services change, always by compare-and-swap. */
export interface Registers extends Readable<string> {
  /**
   * Sets the value to `next` if it is `expected`; `undefined` stands for no value. Once it returns true, the change and
   * every write that finished before it are durable. When it throws, the change may or may not have been made.
   */
  swap(partition: string, key: string, expected: string | undefined, next: string | undefined): Promise<boolean>;
}

/** A row of a result, for readers of CQL. */
export interface ResultRow {
  analysis: string;
  /** Its place in the result, from 1, and how many rows the result has. */
  position: number;
  total: number;
  /** The column that the result is chiefly about, and its figure. Unlike a map's, CQL can filter it by a range. */
  measure?: string;
  value?: number;
  texts: Record<string, string>;
  numbers: Record<string, number>;
}

export interface PublishedRows {
  version: number;
  snapshot: string;
  /** By analysis. */
  cautions: Record<string, string[]>;
  rows: ResultRow[];
}

/** The results of each data set's current publication, as rows. */
export interface ResultRows {
  /** Of the publication that it holds; 0 before the first. */
  version(dataset: string): Promise<number>;
  /** Replaces all of a data set's rows in one step. It changes nothing if a later version is there, or comes. */
  replace(dataset: string, published: PublishedRows): Promise<void>;
}

/** Every method throws `Unavailable` during an outage. A read sees every write that finished before it began. */
export interface Store {
  /** JSON: files' states, publication pointers and leases. */
  readonly registers: Registers;
  /** JSON: chunk receipts, manifests and model cards. */
  readonly documents: StoreTable<string>;
  /** JSON: each analysis's default result, for readers outside the product. */
  readonly results: StoreTable<string>;
  /** Only Cassandra has them. */
  readonly resultRows?: ResultRows;
  /** Columns, summaries and model weights. */
  readonly blobs: StoreTable<Uint8Array>;
  /** Throws `Unavailable` unless the store can be used now. */
  check(): Promise<void>;
  close(): Promise<void>;
}
