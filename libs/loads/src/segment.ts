import type { Value } from '@vitalstream/columns';
import { type PublishedLoad, sharedStart } from '@vitalstream/results';
import type { TablePart } from '@vitalstream/summaries';

/** Some of a table's rows, as they are stored. The segments of a table share no row. */
export interface Segment {
  /** Equal ids mean equal rows for ever, so it can key a cache. */
  id: string;
  /** At most this many: repeated keys go when it is read. */
  rows: number;
  /** Every value that its rows may have in the table's period column, null included; undefined if any may occur. */
  periods?: readonly Value[];
  /** The columns that any of its rows have. The others are missing in all of them. */
  columns: readonly string[];
  /** Still encoded, for a worker. `frameOf` decodes it to a frame with at least those of these columns that it has. */
  read(columns: readonly string[]): Promise<TablePart>;
}

export function loadsNotIn(sources: readonly PublishedLoad[], others: readonly PublishedLoad[]): PublishedLoad[] {
  const shared = sharedStart(sources, others);
  const ids = new Set(others.slice(shared).map(({ load }) => load));
  return sources.slice(shared).filter(({ load }) => !ids.has(load));
}
