import type { Counts } from '@vitalstream/contract';
import type { Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { type Figures, type Presentation, suppress } from '@vitalstream/query';
import { loadsIn } from './load-lists';
import { madeUpCautions } from './made-up';
import { provenanceOf, withRemarks } from './provenance';
import { type Publication } from './publication';
import { describeColumns, labelRows, sortRows } from './rows';

export interface PublishedTable {
  publication: Publication;
  table: Table;
}

const loadsOf = ({ publication, table }: PublishedTable) => loadsIn(publication.manifest.sources, table.name);

/** An answer as it is shown. `others` are further tables that it rests on, such as a population. */
export function present(
  figures: Figures,
  { sort, limit, suppress: below }: Presentation,
  { publication, table }: PublishedTable,
  others: readonly PublishedTable[] = [],
): Counts {
  // Suppression comes first, so that the order gives no count away.
  const shown = below ? suppress(figures, below) : figures;
  const { columns } = shown;
  const unknown = sort.find(({ column }) => !Object.hasOwn(columns, column));
  if (unknown) {
    const names = Object.keys(columns);
    throw new Invalid(
      `Parameter sort cannot be "${unknown.column}": expected columns of the answer (${names.join(', ')}), with - for the highest first, as in sort=-${names.at(-1)}.`,
    );
  }
  const provenance = provenanceOf(publication, [table.name]);
  const further = others.map((other) => provenanceOf(other.publication, [], [other.table.name]));
  const madeUp =
    others.length > 0 ? madeUpCautions(publication.manifest, [{ publication, table }, ...others].flatMap(loadsOf)) : [];
  const rows = provenance.missing.length > 0 ? [] : sortRows(shown.rows, columns, sort);
  return {
    dataset: publication.dataset.id,
    table: table.name,
    title: table.title,
    columns: describeColumns(columns),
    rows: labelRows(rows.slice(0, limit), columns, publication),
    total: rows.length,
    summary: shown.summary,
    ...withRemarks({ ...provenance, notes: madeUp, cautions: madeUp }, provenance, ...further, shown),
    sources:
      others.length > 0
        ? [...new Set([provenance, ...further].flatMap(({ sources }) => sources))].sort()
        : provenance.sources,
    publishers: [...new Set([provenance, ...further].flatMap(({ publishers }) => publishers))],
    leftOut: shown.leftOut,
    partialYears: shown.partialYears,
  };
}
