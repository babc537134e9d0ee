// How the ledger is stored. Each file has one entry, a register that changes only by compare-and-swap, in a partition
// that its name's hash picks. Indexes find the few entries that matter now. A change first writes the index rows that
// the new entry needs, then swaps the entry, and last removes the rows that it has outgrown. So whenever a crash
// strikes, an index may have a row too many and never lacks one, and a reader believes the entry and not the row.
import { setImmediate as endOfTurn } from 'node:timers/promises';
import { Inventory, spreadOver } from '@vitalstream/loads';
import { lostIfInDoubt, type Store } from '@vitalstream/store';
import { type FileEntry, isPublished } from './file-entry';
import { newId, shortHash } from './ids';
import { type IndexRow, indexRowsOf, leftoversOf, pendingRowsOf, sameRow, UNPUBLISHED, UNREAD } from './indexes';

const ENTRIES = spreadOver('files', 64);
/** For each partition of entries, a value that changes after one of them has settled. */
const STAMPS = 'file-stamps';
/** An index row that its entry still lacks after this long is taken for the remains of a crash. */
const ORPHANED_MS = 10 * 60_000;

export const blankEntry = (name: string): FileEntry => ({ name, unpublished: {} });
const parse = (stored: string) => JSON.parse(stored) as FileEntry;
const without = (rows: IndexRow[], others: IndexRow[]) => rows.filter((a) => !others.some((b) => sameRow(a, b)));

export class Entries {
  private readonly seen = new Map<string, { stamp?: string; digest: string; entries: FileEntry[] }>();
  private whole?: readonly FileEntry[];
  private looking: Promise<unknown> = Promise.resolve();

  constructor(protected readonly store: Store) {}

  async get(name: string): Promise<FileEntry | undefined> {
    const stored = await this.store.registers.get(ENTRIES.of(name), name);
    return stored === undefined ? undefined : parse(stored);
  }

  /**
   * Applies `change` to the entry as it is now, again if another service got in between. Returning undefined leaves it
   * alone, and is then the result. A change may meet its own outcome, as it does when a caller tries again after an outage.
   */
  async update(
    name: string,
    change: (entry: FileEntry) => FileEntry | undefined | Promise<FileEntry | undefined>,
  ): Promise<FileEntry | undefined> {
    for (;;) {
      const stored = await this.store.registers.get(ENTRIES.of(name), name);
      const before = stored === undefined ? blankEntry(name) : parse(stored);
      const after = await change(before);
      if (!after) return undefined;
      const [had, has] = [indexRowsOf(before), indexRowsOf(after)];
      const start = Date.now();
      await Promise.all([
        this.putRows(without(has, had)),
        new Inventory(this.store).note(...leftoversOf(before, after)),
      ]);
      // A migrated name stays, so that a slow migration on another replica cannot bring its file back.
      const next = !after.latest && isPublished(after) && !after.migrated ? undefined : JSON.stringify(after);
      if (!(await lostIfInDoubt(this.store.registers.swap(ENTRIES.of(name), name, stored, next)))) continue;
      if (Date.now() - start > ORPHANED_MS / 10) await this.putRows(has);
      // The change is made, and `removeOrphanedRows` makes up for a failure here.
      await this.removeRows(after, without(had, has)).catch(() => {});
      return after;
    }
  }

  /** Every entry, for lists and metrics. It reads only the partitions that changed, and is the same array if none did. */
  all(): Promise<readonly FileEntry[]> {
    const look = this.looking.then(() => this.refresh());
    this.looking = look.catch(() => {});
    return look;
  }

  async removeOrphanedRows(): Promise<void> {
    for (const row of await this.rowsIn([...UNREAD.all, ...UNPUBLISHED.all])) {
      if (Date.now() - (row.at ?? 0) < ORPHANED_MS) continue;
      const entry = (await this.get(row.file)) ?? blankEntry(row.file);
      if (!pendingRowsOf(entry).some((needed) => sameRow(needed, row))) await this.removeRows(entry, [row]);
    }
  }

  protected async rowsIn(partitions: readonly string[]): Promise<IndexRow[]> {
    return (await this.store.documents.listAll(partitions)).map(({ value }) => JSON.parse(value) as IndexRow);
  }

  private async putRows(rows: IndexRow[]): Promise<void> {
    if (rows.length === 0) return;
    const at = Date.now();
    await this.store.documents.put(
      rows.map((row) => ({ partition: row.partition, key: row.key, value: JSON.stringify({ ...row, at }) })),
    );
  }

  /** The stamp moves before an entry's last pending row goes, so `all` always sees one of the two. */
  private async removeRows(entry: FileEntry, rows: IndexRow[]): Promise<void> {
    if (pendingRowsOf(entry).length === 0)
      await this.store.documents.put([{ partition: STAMPS, key: ENTRIES.of(entry.name), value: newId() }]);
    await Promise.all(rows.map(({ partition, key }) => this.store.documents.remove(partition, key)));
  }

  private async refresh(): Promise<readonly FileEntry[]> {
    const pending = await this.rowsIn([...UNREAD.all, ...UNPUBLISHED.all]);
    const busy = new Set(pending.map(({ file }) => ENTRIES.of(file)));
    const stamps = new Map((await this.store.documents.list(STAMPS)).map(({ key, value }) => [key, value]));
    for (const partition of ENTRIES.all) {
      const [last, stamp] = [this.seen.get(partition), stamps.get(partition)];
      if (last && last.stamp === stamp && !busy.has(partition)) continue;
      const values = (await this.store.registers.list(partition)).map(({ value }) => value);
      const digest = shortHash(values.join());
      this.seen.set(partition, { stamp, digest, entries: last?.digest === digest ? last.entries : values.map(parse) });
      if (last?.digest !== digest) this.whole = undefined;
      // SQLite answers without a turn of the event loop, and requests must not wait for all partitions.
      if (values.length > 0) await endOfTurn();
    }
    return (this.whole ??= [...this.seen.values()].flatMap(({ entries }) => entries));
  }
}
