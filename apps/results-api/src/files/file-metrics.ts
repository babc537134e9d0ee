import { FILE_STATUSES } from '@vitalstream/contract';
import { countingLoads, describeFiles, isSettled, type Ledger } from '@vitalstream/ledger';
import { observe, OUTCOMES, type Sample } from '@vitalstream/telemetry';

/** Gauges of the ledger. Every replica of the API gives the same values, so queries take their maximum. */
export function observeFiles(ledger: Ledger): void {
  observe('files', 'Files by status.', ['status'], async () => {
    const records = describeFiles(await ledger.list());
    return FILE_STATUSES.map((status) => [{ status }, records.filter((record) => record.status === status).length]);
  });
  observe('loaded_rows', 'Rows of the files that count now, by outcome.', ['table', 'outcome'], async () => {
    const loads = [...countingLoads(await ledger.list()).values()].map(({ load }) => load);
    return [...new Set(loads.map(({ table }) => table))].flatMap((table) =>
      OUTCOMES.map((outcome): Sample<'table' | 'outcome'> => {
        return [
          { table, outcome },
          loads.reduce((rows, load) => rows + (load.table === table ? load.tally[outcome] : 0), 0),
        ];
      }),
    );
  });
  observe(
    'load_stalled_seconds',
    'Time since any file that is loading last moved on; 0 when none is.',
    [],
    async () => {
      const times = (await ledger.list()).flatMap((entry) =>
        entry.latest && !isSettled(entry) ? [entry.latest.progressedAt] : [],
      );
      return [[{}, times.length > 0 ? Math.max(0, Date.now() - Math.max(...times)) / 1000 : 0]];
    },
  );
}
