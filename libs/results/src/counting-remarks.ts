import { isSmall, type Remarks, type Table } from '@vitalstream/declarations';
import { COUNT_HEADERS, counted, namesRunningTotal, normalise, runningTotalCaution, someOf } from '@vitalstream/values';
import type { Publication } from './publication';

const DEATHS_ABROAD =
  /^(?:obitos|defunciones|muertes|fallecidos|deces|decessi|sterbefalle|gestorbene|cuenta|cantidad|frecuencia)$/;

/** Such as `COVID-19 Deaths`, but not `Cumulative Deaths` or `Percent of Expected Deaths`. */
const SOME_DEATHS = /^(?!.*(?:rate|percent|pct|share|cumul)).+deaths$/;

/** A few values such as `1-9` or `12*` make a column of counts text, which only the plainest names then give away. */
function mayCount(name: string, type: string): boolean {
  if (type === 'text') return /^(?:deaths|count)$/.test(name);
  return (
    (type === 'integer' || type === 'number') &&
    [COUNT_HEADERS, SOME_DEATHS, DEATHS_ABROAD].some((heading) => heading.test(name))
  );
}

/** A built-in table refuses rows that are totals. A user's table loads them, and counts each row as one. */
export function countColumnCautions({ spec, roles, columns }: Table): string[] {
  if (!spec) return [];
  if (roles?.count) return namesRunningTotal(roles.count) ? [runningTotalCaution(roles.count)] : [];
  const names = Object.entries(columns)
    .filter(([name, { type }]) => mayCount(normalise(name), type))
    .map(([name]) => name);
  if (names.length === 0) return [];
  const sum = columns[names[0]].type === 'text' ? '' : `, or add it up with measures=sum:${names[0]}`;
  return [
    `count is the number of rows. If the column ${names.join(' or ')} says how many a row stands for, name it as ` +
      `roles.count in the table's schema${sum}.`,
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

/** Where a table has years, a caution names those that two files share. Without them, nothing shows an overlap. */
function undatedNotes({ manifest }: Publication, { name, spec, key, period }: Table): string[] {
  if (!spec || key || period) return [];
  const files = new Set(manifest.sources.filter(({ table }) => table === name).map(({ file }) => file));
  if (files.size < 2) return [];
  return [
    `The rows of ${counted(files.size, 'file')} are added up (${someOf([...files].sort())}), and no year or key tells them apart. ` +
      'If one corrects or repeats another, delete the older one.',
  ];
}

/** What a reader must know where a table's rows are not counted as its files would suggest. */
export const countingRemarks = (publication: Publication, table: Table): Remarks => ({
  notes: [...mergeNotes(publication, table), ...undatedNotes(publication, table)],
  cautions: countColumnCautions(table),
});
