import { Inject, Injectable } from '@nestjs/common';
import type { FileListQuery, FileRecord } from '@vitalstream/contract';
import { asJson, type Representation } from '@vitalstream/http';
import { describeFiles, type FileEntry, Ledger } from '@vitalstream/ledger';
import { LRUCache } from 'lru-cache';
import { suppressRecord } from './suppress-record';

/** What has been worked out of one state of the ledger. */
interface Known {
  entries: readonly FileEntry[];
  records: Map<boolean, FileRecord[]>;
  pages: LRUCache<string, Representation>;
}

function passes(record: FileRecord, { status, table, prefix = '' }: FileListQuery): boolean {
  const holdsTable = [record, ...(record.members ?? [])].some(
    (part) => part.table === table || part.extraTables?.includes(table ?? ''),
  );
  return (
    record.name.startsWith(prefix) && (!status || status.includes(record.status)) && (table === undefined || holdsTable)
  );
}

const newestFirst = (a: FileRecord, b: FileRecord) =>
  Number(a.droppedAt < b.droppedAt) - Number(a.droppedAt > b.droppedAt);

/** The files' records. They are worked out again only when the ledger has changed, so asking often is cheap. */
@Injectable()
export class FileList {
  private known?: Known;

  constructor(@Inject(Ledger) private readonly ledger: Ledger) {}

  async records(withExamples: boolean): Promise<FileRecord[]> {
    return this.recordsIn(await this.look(), withExamples);
  }

  async page(query: FileListQuery, withExamples: boolean, minCell?: number): Promise<Representation> {
    const known = await this.look();
    const key = JSON.stringify([query, withExamples, minCell]);
    let page = known.pages.get(key);
    if (!page) {
      const { offset = 0, limit = Infinity } = query;
      const files = this.recordsIn(known, withExamples).filter((record) => passes(record, query));
      if (query.sort === 'newest') files.sort(newestFirst);
      const shown = files.slice(offset, offset + limit).map((record) => suppressRecord(record, minCell));
      known.pages.set(key, (page = asJson({ files: shown, total: files.length })));
    }
    return page;
  }

  private async look(): Promise<Known> {
    const entries = await this.ledger.all();
    if (this.known?.entries !== entries) this.known = { entries, records: new Map(), pages: new LRUCache({ max: 16 }) };
    return this.known;
  }

  private recordsIn({ entries, records }: Known, withExamples: boolean): FileRecord[] {
    const described = records.get(withExamples) ?? describeFiles(entries, { withExamples });
    records.set(withExamples, described);
    return described;
  }
}
