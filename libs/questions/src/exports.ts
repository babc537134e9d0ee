import { decodeFrame } from '@vitalstream/columns';
import { exportQuerySchema } from '@vitalstream/contract';
import { type Parameters, readTableFilters, splitOptions } from '@vitalstream/query';
import { csvLine, filterRows, formatRows, type PublishedTable, type RowsJob } from '@vitalstream/results';
import { downloadName, SAMPLE_MARK } from '@vitalstream/values';
import { type ParquetColumns, parquetOf } from './parquet';
import type { Reading, TableScanner } from './table-scanner';
import type { TableViews } from './table-views';
import { partsByYear, tarOf } from './year-parts';

/** A table's rows as a file, which is made as it is read. */
export interface Export {
  filename: string;
  type: 'csv' | 'parquet' | 'tar';
  body: AsyncIterable<string | Uint8Array>;
}

/** Made-up rows get the empty last column that marks a sample file, so that they are known when they are loaded again. */
function exportedColumns({ table, publication: { manifest } }: PublishedTable): ParquetColumns {
  const isMadeUp = manifest.demo || manifest.sources.some((source) => source.table === table.name && source.sample);
  if (!isMadeUp || Object.hasOwn(table.columns, SAMPLE_MARK)) return table.columns;
  return { ...table.columns, [SAMPLE_MARK]: { type: 'text' } };
}

export class Exports {
  constructor(
    private readonly views: TableViews,
    private readonly scanner: TableScanner,
  ) {}

  async rows(name: string, parameters: Parameters, signal: AbortSignal): Promise<Export> {
    const [{ format = 'csv' }, typed] = splitOptions(exportQuerySchema, parameters);
    const reading = { ...(await this.views.find(name)), signal };
    const filters = await readTableFilters(this.views.view(reading), typed, Object.keys(exportQuerySchema.shape));
    const job = { filters, singleAges: true };
    const columns = exportedColumns(reading);
    const file = (type: Export['type'], body: Export['body']) => ({
      filename: downloadName(`${name}.${type}`, reading.publication.manifest.demo),
      type,
      body,
    });
    if (format === 'csv') return file('csv', this.csvOf(reading, { ...job, names: Object.keys(columns) }));
    const frames = this.framesOf(reading, job);
    if (format === 'parquet') return file('parquet', parquetOf(columns, frames));
    return file('tar', tarOf(partsByYear(reading.table, columns, frames)));
  }

  private async *csvOf(reading: Reading, job: RowsJob & { names: string[] }) {
    yield csvLine(job.names);
    for await (const rows of this.scanner.stream(reading, formatRows, job)) if (rows.length > 0) yield rows;
  }

  private async *framesOf(reading: Reading, job: RowsJob) {
    for await (const encoded of this.scanner.stream(reading, filterRows, job)) yield decodeFrame(encoded);
  }
}
