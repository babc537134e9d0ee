import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { FILE_STATUSES } from '@vitalstream/contract';
import { countingLoads, type FileEntry, isSettled, Ledger } from '@vitalstream/ledger';
import { observe, OUTCOMES, type Sample } from '@vitalstream/telemetry';
import { FileList } from './file-list';

function rowSamples(entries: readonly FileEntry[]): Sample<'table' | 'outcome'>[] {
  const loads = [...countingLoads(entries).values()].map(({ load }) => load);
  return [...new Set(loads.map(({ table }) => table))].flatMap((table) =>
    OUTCOMES.map((outcome): Sample<'table' | 'outcome'> => [
      { table, outcome },
      loads.reduce((rows, load) => rows + (load.table === table ? load.tally[outcome] : 0), 0),
    ]),
  );
}

/** Gauges of the ledger. Every replica of the API gives the same values, so queries take their maximum. */
@Injectable()
export class FileMetrics implements OnApplicationBootstrap {
  private rows?: { entries: readonly FileEntry[]; samples: Sample<'table' | 'outcome'>[] };

  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(FileList) private readonly list: FileList,
  ) {}

  onApplicationBootstrap(): void {
    observe('files', 'Files by status.', ['status'], async () => {
      const records = await this.list.records(false);
      return FILE_STATUSES.map((status) => [{ status }, records.filter((record) => record.status === status).length]);
    });
    observe('loaded_rows', 'Rows of the files that count now, by outcome.', ['table', 'outcome'], async () => {
      const entries = await this.ledger.all();
      if (this.rows?.entries !== entries) this.rows = { entries, samples: rowSamples(entries) };
      return this.rows.samples;
    });
    observe(
      'load_stalled_seconds',
      'Time since any file that is loading last moved on; 0 when none is.',
      [],
      async () => {
        const loading = (await this.ledger.all()).filter((entry) => !isSettled(entry));
        const last = loading.reduce((time, { latest }) => Math.max(time, latest?.progressedAt ?? 0), 0);
        return [[{}, last > 0 ? Math.max(0, Date.now() - last) / 1000 : 0]];
      },
    );
  }
}
