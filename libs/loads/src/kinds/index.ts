import type { Dataset, Table } from '@vitalstream/declarations';
import type { Publication } from '@vitalstream/results';
import type { LoadStore } from '../load-store';
import type { Segment } from '../segment';
import { sharded, small } from './keyed';
import { keyless } from './keyless';
import type { TableKind } from './kind';

export * from './kind';

export const kindOf = (dataset: Dataset, table: Table): TableKind =>
  !table.key ? keyless : dataset.shardBy ? sharded : small;

const listed = new WeakMap<Publication, Map<string, Segment[]>>();

/** A table's rows in one publication. Nothing is read until a segment is. */
export function segmentsOf(loads: LoadStore, publication: Publication, table: Table): readonly Segment[] {
  const byTable = listed.get(publication) ?? new Map<string, Segment[]>();
  const segments = byTable.get(table.name) ?? kindOf(publication.dataset, table).read(loads, publication, table);
  listed.set(publication, byTable.set(table.name, segments));
  return segments;
}
