import { countBy, type Frame } from '@vitalstream/columns';
import { type Catalogue, findTable } from '@vitalstream/declarations';
import { NotFound } from '@vitalstream/errors';
import type { Plan, TableView } from '@vitalstream/query';
import type { Publication, PublishedTable } from '@vitalstream/results';
import type { Publications } from '@vitalstream/snapshots';
import { LRUCache } from 'lru-cache';
import type { Reading, TableScanner } from './table-scanner';

const MAX_REMEMBERED_CELLS = 2_000_000;

/** Finds tables in their publications, and gives the views through which questions read them. */
export class TableViews {
  /** Scans without filters, which many questions repeat: the months that a table covers, the values that it holds. */
  private readonly unfiltered = new LRUCache<string, Frame>({
    maxSize: MAX_REMEMBERED_CELLS,
    sizeCalculation: ({ length, columns }) => length * (Object.keys(columns).length + 1) + 1000,
  });

  constructor(
    private readonly catalogue: Catalogue,
    private readonly publications: Publications,
    private readonly scanner: TableScanner,
  ) {}

  /** A table as it is published now, or as it is in the publication of one that the same question has found. */
  async find(name: string, found: readonly PublishedTable[] = []): Promise<PublishedTable> {
    const { dataset } = await this.catalogue.find(name);
    const isOfDataset = (publication: Publication) => publication.dataset.id === dataset.id;
    const publication =
      found.map((each) => each.publication).find(isOfDataset) ?? (await this.publications.current(dataset));
    return { publication, table: findTable([publication.dataset], name).table };
  }

  /** For a table that a question can do without, or refuses in words of its own. */
  findIfAny(name: string, found: readonly PublishedTable[]): Promise<PublishedTable[]> {
    return this.find(name, found).then(
      (table) => [table],
      (error: unknown) => (error instanceof NotFound ? [] : Promise.reject(error)),
    );
  }

  /** For one question. It runs no plan twice. */
  view(reading: Reading): TableView {
    const { publication, table } = reading;
    const scans = new Map<string, Promise<Frame>>();
    return {
      table,
      tables: publication,
      available: (column) => publication.available(table.name, column),
      counted: (columns) => {
        // Summaries still hold the rows that later files replace.
        const summary = table.replaces ? undefined : publication.summaryBy(table.name, columns);
        return summary && publication.remember(`counted ${table.name} ${columns}`, () => countBy(summary, columns));
      },
      scan: (plan) => {
        const key = `${publication.manifest.id} ${table.name} ${JSON.stringify(plan)}`;
        if (!scans.has(key)) scans.set(key, this.scan(key, reading, plan));
        return scans.get(key)!;
      },
    };
  }

  private async scan(key: string, reading: Reading, plan: Plan): Promise<Frame> {
    const frame = this.unfiltered.get(key) ?? (await this.scanner.scan(reading, plan));
    if (plan.filters.length === 0) this.unfiltered.set(key, frame);
    return frame;
  }
}
