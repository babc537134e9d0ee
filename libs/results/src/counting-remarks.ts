import { isSmall, type Remarks, type Table } from '@vitalstream/declarations';
import { COUNT_HEADERS, counted, normalise } from '@vitalstream/values';
import type { Publication } from './publication';

/** A built-in table refuses rows that are totals. A user's table loads them, and counts each row as one. */
export function countColumnCautions({ spec, roles, columns }: Table): string[] {
  if (!spec || roles?.count) return [];
  const names = Object.entries(columns)
    .filter(([name, { type }]) => (type === 'integer' || type === 'number') && COUNT_HEADERS.test(normalise(name)))
    .map(([name]) => name);
  if (names.length === 0) return [];
  return [
    `count is the number of rows. If the column ${names.join(' or ')} says how many a row stands for, name it as ` +
      `roles.count in the table's schema, or add it up with measures=sum:${names[0]}.`,
  ];
}

/** Says that some rows of a small keyed table gave way to those of another file. */
function mergeNotes(publication: Publication, table: Table): string[] {
  if (!isSmall(publication.dataset, table)) return [];
  const loads = publication.manifest.sources.filter((load) => load.table === table.name);
  if (loads.length < 2) return [];
  const merged = loads.reduce((sum, { rows }) => sum + rows, 0) - publication.frame(table.name).length;
  if (merged <= 0) return [];
  return [
    `The files of ${table.name} have ${counted(merged, 'row')} with the same ${table.key?.join(', ')} as another. ` +
      'Each key counts once, and where files differ, the one loaded last wins.',
  ];
}

/** What a reader must know where a table's rows are not counted as its files would suggest. */
export const countingRemarks = (publication: Publication, table: Table): Remarks => ({
  notes: mergeNotes(publication, table),
  cautions: countColumnCautions(table),
});
