import { Inject, Injectable } from '@nestjs/common';
import type { Result } from '@vitalstream/contract';
import type { Dataset } from '@vitalstream/declarations';
import { logFailure, STORE } from '@vitalstream/service';
import { Publications, snapshotPartition } from '@vitalstream/snapshots';
import type { ResultRow, Store } from '@vitalstream/store';

/** Of one result. It keeps a data set within one write, and a result within one page of Cassandra's drivers. */
const MAX_ROWS = 4000;

function rowsOf({ analyses }: Dataset, { analysis, rows, total }: Result): ResultRow[] {
  const measure = analyses.find(({ id }) => id === analysis)?.charts[0]?.y[0];
  return rows.slice(0, MAX_ROWS).map((row, at) => {
    const [texts, numbers]: [ResultRow['texts'], ResultRow['numbers']] = [{}, {}];
    for (const [name, value] of Object.entries(row)) {
      if (typeof value === 'number') numbers[name] = value;
      else if (value !== null) texts[name] = String(value);
    }
    return {
      analysis,
      position: at + 1,
      total,
      measure,
      value: measure ? numbers[measure] : undefined,
      texts,
      numbers,
    };
  });
}

/** Copies the results of the current publication into rows, for readers of CQL. */
@Injectable()
export class RowPublisher {
  constructor(
    @Inject(STORE) private readonly store: Store,
    @Inject(Publications) private readonly publications: Publications,
  ) {}

  /** The API doesn't read these rows, so a failure holds up no file. A routine tries again. */
  catchUp(dataset: Dataset): Promise<void> {
    return this.copy(dataset).catch((error: unknown) => {
      logFailure(error, 'publishing results as rows', { dataset: dataset.id });
    });
  }

  /** It follows the pointer, so it never copies the snapshot of a publisher that lost a race for the same version. */
  private async copy(dataset: Dataset): Promise<void> {
    const { resultRows } = this.store;
    if (!resultRows || dataset.analyses.length === 0) return;
    const { id, version } = await this.publications.pointer(dataset.id);
    if (version <= (await resultRows.version(dataset.id))) return;
    const snapshot = snapshotPartition(id);
    const results = (await this.store.results.list(snapshot)).map(({ value }) => JSON.parse(value) as Result);
    // A snapshot that was replaced meanwhile may have been removed too. Its successor's rows will come.
    if ((await this.publications.pointer(dataset.id)).id !== id) return;
    await resultRows.replace(dataset.id, {
      version,
      snapshot,
      // The results of format 1 have only notes.
      cautions: Object.fromEntries(results.map(({ analysis, cautions, notes }) => [analysis, cautions ?? notes])),
      rows: results.flatMap((result) => rowsOf(dataset, result)),
    });
  }
}
