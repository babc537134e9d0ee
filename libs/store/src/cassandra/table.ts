import type { Entry, StoreTable } from '../store';
import { fromPages, type Page, PAGE_LENGTH, type Paging, type Piece, toPages } from './pages';
import type { Session, Statement } from './session';

const PAGES_PER_BATCH = 100;
/** One partition gets few writes at once, as they all go to the same nodes. */
const WRITERS = { least: 2, most: 16 };

export class CassandraTable<V, P extends Piece> implements StoreTable<V> {
  constructor(
    private readonly session: Session,
    private readonly table: string,
    private readonly paging: Paging<V, P>,
  ) {}

  async get(partition: string, key: string): Promise<V | undefined> {
    return (await this.read('partition = ? AND key = ?', [partition, key])).at(0)?.value;
  }

  list(partition: string): Promise<Entry<V>[]> {
    return this.read('partition = ?', [partition]);
  }

  listAll(partitions: readonly string[]): Promise<Entry<V>[]> {
    return this.read('partition IN ?', [partitions]);
  }

  async put(entries: (Entry<V> & { partition: string })[]): Promise<void> {
    const batches = this.batchesOf(entries);
    // The writers share one generator, which the first failure ends for all.
    const write = async () => {
      for (const batch of batches) await this.session.batch(batch);
    };
    const partitions = new Set(entries.map(({ partition }) => partition)).size;
    await Promise.all(Array.from({ length: Math.min(WRITERS.most, Math.max(WRITERS.least, partitions)) }, write));
  }

  async remove(partition: string, key?: string): Promise<void> {
    const query = `DELETE FROM ${this.table} WHERE partition = ?`;
    if (key === undefined) await this.session.execute(query, [partition]);
    else await this.session.execute(`${query} AND key = ?`, [partition, key]);
  }

  private async read(where: string, params: unknown[]): Promise<Entry<V>[]> {
    const query = `SELECT key, page, pages, digest, value FROM ${this.table} WHERE ${where}`;
    return fromPages(await this.session.select<Page<P>>(query, params), this.paging);
  }

  /** Each batch holds pages of one partition, up to about one page's length. */
  private *batchesOf(entries: (Entry<V> & { partition: string })[]): Generator<Statement[]> {
    const query = `INSERT INTO ${this.table} (partition, key, page, pages, digest, value) VALUES (?, ?, ?, ?, ?, ?)`;
    const open = new Map<string, { statements: Statement[]; length: number }>();
    for (const { partition, ...entry } of entries) {
      for (const { key, page, pages, digest, value } of toPages(entry, this.paging)) {
        const batch = open.get(partition) ?? { statements: [], length: 0 };
        open.set(partition, batch);
        batch.statements.push({ query, params: [partition, key, page, pages, digest, value] });
        batch.length += value.length;
        if (batch.length < PAGE_LENGTH && batch.statements.length < PAGES_PER_BATCH) continue;
        open.delete(partition);
        yield batch.statements;
      }
    }
    for (const { statements } of open.values()) yield statements;
  }
}
