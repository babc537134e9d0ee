import type { Profile } from '@vitalstream/contract';
import {
  describeColumns,
  loadsIn,
  mergeSketches,
  profileOf,
  provenanceOf,
  sketchPart,
  withRemarks,
} from '@vitalstream/results';
import type { Reading, TableScanner } from './table-scanner';

/** A profile takes this many columns in one pass, which bounds its memory however wide the table is. */
const COLUMNS_PER_PASS = 8;

export async function profileTable(scanner: TableScanner, reading: Reading): Promise<Profile> {
  const { publication, table } = reading;
  const infos = describeColumns(table.columns);
  const columns: Profile['columns'] = [];
  const estimated: string[] = [];
  let rows = 0;
  while (columns.length < infos.length) {
    const names = infos.slice(columns.length, columns.length + COLUMNS_PER_PASS).map(({ name }) => name);
    let sketches = names.map(() => mergeSketches([]));
    await scanner.each(reading, names, sketchPart, names, (more) => {
      sketches = sketches.map((sketch, at) => mergeSketches([sketch, more[at]]));
    });
    estimated.push(...names.filter((_, at) => sketches[at].halvings > 0));
    for (const sketch of sketches) columns.push({ ...infos[columns.length], label: undefined, ...profileOf(sketch) });
    rows = sketches[0].rows;
  }
  const loads = loadsIn(publication.manifest.sources, table.name);
  const cautions = estimated.map((name) => `The number of distinct values of ${name} is an estimate, to about 1%.`);
  return {
    dataset: publication.dataset.id,
    table: table.name,
    title: table.title,
    ...withRemarks(provenanceOf(publication, [table.name]), { cautions }),
    rows,
    duplicatesRemoved: loads.reduce((stored, load) => stored + load.rows, 0) - rows,
    columns,
  };
}
