import { counted } from '@vitalstream/values';
import { fromPieces, watch } from '../bytes';
import type { ZipEntry } from '../containers/zip';
import { convertedTable, recordOf } from '../converted/rows';
import type { Found, Walk } from '../found';
import { LIMITS } from '../limits';
import { placeOfHeader, withKnownHeaders } from '../own/find-header';
import { fitsOf, isWhole, matchOf, warningAboutTitles } from '../recognise';
import { hasYearsAcross, twoLineHeader } from '../two-line-header';
import { explainUnknown } from '../unknown-header';
import type { CellContext } from './cells';
import { Merges } from './merges';
import { batchesOf, type SheetRow } from './rows';

const SAMPLE_ROWS = 50;

const filled = (cells: string[], length = cells.length) => Array.from({ length }, (_, place) => cells[place] ?? '');

/** Counts the formulas without a result in the columns that are read. */
class Uncalculated {
  private count = 0;
  private firstRow?: number;

  constructor(private readonly columns: number[]) {}

  add({ number, uncalculated }: SheetRow): void {
    if (!uncalculated) return;
    this.count += this.columns.filter((column) => uncalculated.has(column)).length;
    if (this.count > 0) this.firstRow ??= number;
  }

  get warning(): string | undefined {
    if (this.count === 0) return undefined;
    return `The sheet has ${counted(this.count, 'formula')} with no saved result, counted as missing, the first in row ${this.firstRow}. Open it in a spreadsheet, recalculate it and save it.`;
  }
}

async function* recordsOf(first: SheetRow[], rest: AsyncIterable<SheetRow[]>, encode: (row: SheetRow) => Buffer) {
  for (const row of first) yield encode(row);
  for await (const rows of rest) for (const row of rows) yield encode(row);
}

export async function* findInSheet(
  path: string,
  entry: ZipEntry,
  context: CellContext,
  walk: Walk,
): AsyncGenerator<Found> {
  const batches = batchesOf(entry, context);
  try {
    let rows: SheetRow[] = [];
    while (rows.length <= LIMITS.titleLines + SAMPLE_ROWS) {
      const next = await batches.next();
      if (next.done) break;
      rows = rows.concat(next.value);
    }
    const lines = rows.slice(0, LIMITS.titleLines + 1).map(({ cells }) => filled(cells));
    const known = withKnownHeaders(walk.tables);
    const isUnknown = known.length < walk.tables.length && !lines.some((cells) => isWhole(fitsOf(cells, known)[0]));
    const width = Math.max(0, ...lines.map(({ length }) => length));
    const likely = isUnknown ? placeOfHeader(lines.map((cells) => filled(cells, width))) : undefined;
    for (const [place, written] of lines.entries()) {
      const [tables, cells] = place === likely ? [walk.tables, filled(written, width)] : [known, written];
      const joined = twoLineHeader(lines[place - 1] ?? [], cells) ?? [];
      const hasTwoLines =
        !isWhole(fitsOf(cells, tables)[0]) && isWhole(fitsOf(joined, tables.filter(hasYearsAcross))[0]);
      const header = hasTwoLines ? joined : cells;
      const fits = fitsOf(header, tables);
      if (isWhole(fits[0])) {
        const below = rows.slice(place + 1);
        const match = matchOf(
          fits,
          below.slice(0, SAMPLE_ROWS).map(({ cells }) => cells),
        );
        const merges = await Merges.under(rows[place], entry);
        const uncalculated = new Uncalculated(Object.values(match.fields).map(({ index }) => index));
        const encode = (row: SheetRow) => {
          uncalculated.add(row);
          // Cells to the right of the header are in unnamed columns, and are left out.
          return Buffer.from(recordOf([String(row.number), ...filled(merges.cellsOf(row), header.length)]));
        };
        // Shared texts are one more compression.
        const body = watch(fromPieces(recordsOf(below, batches, encode)), ({ length }) => walk.countUnpacked(length));
        const titles = rows
          .slice(0, Math.max(0, hasTwoLines ? place - 1 : place))
          .map(({ cells }) => filled(cells, header.length));
        return yield {
          ...convertedTable(path, match, { header, numbered: true }, body),
          warnings: () => [warningAboutTitles(titles, header.length), merges.warning, uncalculated.warning],
        };
      }
    }
    if (rows.length === 0) yield { path, why: 'The sheet is empty.', quiet: true };
    else yield { path, ...explainUnknown('a sheet of a workbook', lines, known) };
  } finally {
    await batches.return(undefined);
  }
}
