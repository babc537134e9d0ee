import { countingIn } from '../count/workspace';
import type { Frame, Value } from '../frame';
import { buffersOf, decodeValues, type FlatColumn, vectorOver } from './flat-column';
import type { Extent } from './pages';

/** A column in the cache's memory, under a number that no other has had. One that found no room travels as it is. */
export type LentColumn = (FlatColumn<Extent> & { serial: number }) | FlatColumn;

/** Columns that stay in the cache while a thread works on them. It is small, and can be sent to that thread. */
export interface Loan {
  cache: { id: string; memory: WebAssembly.Memory };
  /** Where the thread may write. */
  space?: Extent;
  names: readonly string[];
  /** For each segment, a column for each name. */
  segments: LentColumn[][];
}

/** The buffers of the columns that found no room in the cache, to move them to the thread. */
export const uncachedBuffersOf = ({ segments }: Loan) =>
  buffersOf(segments.flat().filter((column): column is FlatColumn => !('serial' in column)));

/** For all the dictionaries that a thread keeps decoded. */
const MAX_KEPT_VALUES = 1 << 19;

/** What a thread knows of the cache that it last read. Each message brings a new object for the same memory. */
let known: (Loan['cache'] & { dictionaries: Map<number, readonly Value[]>; values: number }) | undefined;

function vectorOf(column: LentColumn, cache: NonNullable<typeof known>) {
  if (!('serial' in column)) return vectorOver(column, decodeValues);
  const { buffer } = cache.memory;
  const views = Object.entries(column.arrays).map(([part, { start, bytes }]) => [
    part,
    new Uint8Array(buffer, start, bytes),
  ]);
  return vectorOver({ ...column, arrays: Object.fromEntries(views) }, (dictionary) => {
    let values = cache.dictionaries.get(column.serial);
    if (values) return values;
    values = decodeValues(dictionary);
    // An entry costs about what a few dozen values do.
    if ((cache.values += values.length + 32) > MAX_KEPT_VALUES) {
      cache.dictionaries.clear();
      cache.values = 0;
    } else cache.dictionaries.set(column.serial, values);
    return values;
  });
}

/**
 * Reads each segment of a loan as a frame. `read` must neither change a frame nor keep its arrays. A column's `values`
 * are usually the same array at each reading, so that what is worked out from them can be remembered.
 */
export function readLoan<T>({ cache, space, names, segments }: Loan, read: (frames: Frame[]) => T): T {
  const opened = (known = known?.id === cache.id ? known : { ...cache, dictionaries: new Map(), values: 0 });
  const frames = segments.map((columns): Frame => {
    const vectors = columns.map((column, at) => [names[at], vectorOf(column, opened)] as const);
    return {
      length: columns[0].rows,
      columns: Object.fromEntries(vectors.flatMap(([name, vector]) => (vector ? [[name, vector]] : []))),
    };
  });
  return space ? countingIn({ memory: opened.memory, ...space }, () => read(frames)) : read(frames);
}
