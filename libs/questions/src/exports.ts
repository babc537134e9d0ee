import { decodeFrame } from '@vitalstream/columns';
import { exportQuerySchema } from '@vitalstream/contract';
import { type Parameters, readTableFilters, splitOptions } from '@vitalstream/query';
import { csvLine, filterRows, formatRows, type RowsJob } from '@vitalstream/results';
import { downloadName } from '@vitalstream/values';
import { parquetOf } from './parquet';
import type { Reading, TableScanner } from './table-scanner';
import type { TableViews } from './table-views';

/** A table's rows as a file, which is made as it is read. */
export interface Export {
  filename: string;
  format: 'csv' | 'parquet';
  body: AsyncIterable<string | Uint8Array>;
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
    return {
      filename: downloadName(`${name}.${format}`, reading.publication.manifest.demo),
      format,
      body: format === 'csv' ? this.csvOf(reading, job) : parquetOf(reading.table.columns, this.framesOf(reading, job)),
    };
  }

  private async *csvOf(reading: Reading, job: RowsJob) {
    yield csvLine(Object.keys(reading.table.columns));
    for await (const rows of this.scanner.stream(reading, formatRows, job)) if (rows.length > 0) yield rows;
  }

  private async *framesOf(reading: Reading, job: RowsJob) {
    for await (const encoded of this.scanner.stream(reading, filterRows, job)) yield decodeFrame(encoded);
  }
}
