// The ledger is the truth about every file. A version of a file goes from waiting to reading (an ingestor holds its
// lease), to sealed (all its chunks are stored), to admitted (an aggregator swaps it in for the earlier version), or
// else to refused. Each step is one compare-and-swap that names the state it starts from, so a repeated or late step
// changes nothing. Services act on what they read here; a message about a file only makes them look sooner.
import { setTimeout as sleep } from 'node:timers/promises';
import { Unavailable } from '@vitalstream/errors';
import { loadsOfContent, loadsOfFile, type PublishedLoad } from '@vitalstream/results';
import { lostIfInDoubt } from '@vitalstream/store';
import { mapLimited } from '@vitalstream/workers';
import { byOrder, contentOf, sourcesOf } from './counting';
import { blankEntry, Entries } from './entries';
import { type FileEntry, type FileVersion, publishFailureOf, servingOf } from './file-entry';
import { contentPartition, type IndexRow, pendingRowsOf, UNPUBLISHED, UNREAD } from './indexes';
import { formerName, type Origin, reverted, waitingVersion, withUnpublished } from './versions';

const MAX_POLL_MS = 100;
const READS_AT_ONCE = 16;

export type Arrival = Omit<Origin, 'order' | 'droppedAt'> & { bucketStamp?: string; renamedFrom?: FileEntry };

const filesIn = (rows: { file: string }[]) => [...new Set(rows.map(({ file }) => file))];
const contentsOf = (entry: FileEntry) => servingOf(entry)?.loads.map(contentOf) ?? [];

export class Ledger extends Entries {
  /** The names of the files that may be waiting or being read, oldest first. */
  async unread(): Promise<string[]> {
    return filesIn((await this.rowsIn(UNREAD.all)).sort((a, b) => (a.order ?? 0) - (b.order ?? 0)));
  }

  /** About how many those are, from one of the index's partitions. */
  async estimateUnread(): Promise<number> {
    return (await this.store.documents.list(UNREAD.all[0])).length * UNREAD.all.length;
  }

  /** The files that wait for an aggregator, in one data set or in any. */
  async unpublished(dataset?: string): Promise<FileEntry[]> {
    const isWanted = (row: IndexRow) => row.dataset !== undefined && row.dataset === (dataset ?? row.dataset);
    const entries = await this.getEach(filesIn((await this.rowsIn(UNPUBLISHED.all)).filter(isWanted)));
    return entries.filter((entry) => pendingRowsOf(entry).some(isWanted));
  }

  /** Every file that is on its way in or out. */
  async pending(): Promise<FileEntry[]> {
    // A file passes the indexes in this order, so it cannot slip between them.
    const rows = [...(await this.rowsIn(UNREAD.all)), ...(await this.rowsIn(UNPUBLISHED.all))];
    return (await this.getEach(filesIn(rows))).filter((entry) => pendingRowsOf(entry).length > 0);
  }

  /** These entries, and all that share a content with them, also by way of what was published of them. */
  async withDuplicates(entries: readonly FileEntry[], published: readonly PublishedLoad[] = []): Promise<FileEntry[]> {
    const found = new Map<string, FileEntry>();
    const asked = new Set<string>();
    for (let fresh = entries; fresh.length > 0;) {
      for (const entry of fresh) found.set(entry.name, entry);
      const contents = fresh
        .flatMap((entry) => [...contentsOf(entry), ...loadsOfFile(published, entry.name).map(({ content }) => content)])
        .filter((content) => !asked.has(content) && asked.add(content));
      const rows = await mapLimited(contents, READS_AT_ONCE, (content) => this.rowsIn([contentPartition(content)]));
      const names = filesIn([...rows.flat(), ...contents.flatMap((content) => loadsOfContent(published, content))]);
      fresh = await this.getEach(names.filter((name) => !found.has(name)));
    }
    return [...found.values()];
  }

  /** What a data set is made of once these entries' changes are applied to what it was made of. */
  async sourcesAfter(
    dataset: string,
    published: readonly PublishedLoad[],
    changed: readonly FileEntry[],
  ): Promise<PublishedLoad[]> {
    const entries = await this.withDuplicates(changed, published);
    const gone = new Set(entries.flatMap(({ name }) => loadsOfFile(published, name)));
    const kept = gone.size > 0 ? published.filter((load) => !gone.has(load)) : published;
    const came = sourcesOf(entries, dataset);
    // Both lists are in order, and sorting would look into every load.
    const areInOrder = kept.length === 0 || came.length === 0 || byOrder(kept[kept.length - 1], came[0]) <= 0;
    return areInOrder ? kept.concat(came) : kept.concat(came).sort(byOrder);
  }

  /** Changes a version, unless it has been superseded, started again or moved to another phase since it was read. */
  advance(
    name: string,
    seen: FileVersion,
    change: (version: FileVersion, entry: FileEntry) => FileEntry | undefined,
  ): Promise<FileEntry | undefined> {
    return this.update(name, (entry) => {
      const version = entry.latest;
      return version?.id === seen.id && version.starts === seen.starts && version.phase === seen.phase
        ? change(version, entry)
        : undefined;
    });
  }

  /** Notes a new version. `look` runs after the entry is read, so that an older look never overwrites a newer one. */
  receive(name: string, look: (entry: FileEntry) => Promise<Arrival | undefined>): Promise<FileEntry | undefined> {
    return this.update(name, async (entry) => {
      const arrival = await look(entry);
      if (!arrival) return undefined;
      const { bucketStamp = entry.bucketStamp, renamedFrom: old } = arrival;
      // A renamed file keeps its place.
      const order = old?.latest ? (servingOf(old) ?? old.latest).order : await this.nextOrder();
      const renamedFrom = old ? formerName(old) : entry.renamedFrom;
      const latest = waitingVersion({ ...arrival, order, droppedAt: Date.now() });
      return { ...entry, bucketStamp, renamedFrom, latest, earlier: servingOf(entry) };
    });
  }

  /** Has an ingestor start on the version afresh. */
  readAgain(name: string, seen: FileVersion): Promise<FileEntry | undefined> {
    return this.advance(name, seen, (version, entry) => {
      return { ...entry, latest: { ...waitingVersion(version), rereads: version.rereads } };
    });
  }

  /** Takes back the version of this stamp, unless it has been admitted or refused. */
  abandon(name: string, stamp: string): Promise<FileEntry | undefined> {
    return this.update(name, (entry) => {
      const { latest } = entry;
      return latest?.stamp === stamp && !['admitted', 'refused'].includes(latest.phase) ? reverted(entry) : undefined;
    });
  }

  /** Takes a file out, with `stamp` only if it still has that. Its entry goes once its data sets are published without it. */
  withdraw(name: string, stamp?: string): Promise<FileEntry | undefined> {
    return this.update(name, ({ latest, earlier, unpublished, migrated }) => {
      if (!latest || latest.stamp !== (stamp ?? latest.stamp)) return undefined;
      return withUnpublished({ name, unpublished, migrated }, servingOf({ name, latest, earlier, unpublished }));
    });
  }

  /** Polls until `isDone`, and returns the entry as it is then. It gives up on a change that cannot be published. */
  async waitFor(
    name: string,
    isDone: (entry: FileEntry | undefined) => boolean,
    signal?: AbortSignal,
  ): Promise<FileEntry | undefined> {
    const start = Date.now();
    for (;;) {
      const entry = await this.get(name);
      if (isDone(entry)) return entry;
      const failure = entry && publishFailureOf(entry);
      if (failure) throw new Unavailable(`${name}: ${failure.text} ${failure.example}`);
      await sleep(Math.min(MAX_POLL_MS, 5 + (Date.now() - start) / 100), undefined, { signal });
    }
  }

  /** A name that has no entry gets a blank one. */
  getEach(names: readonly string[]): Promise<FileEntry[]> {
    return mapLimited(names, READS_AT_ONCE, async (name) => (await this.get(name)) ?? blankEntry(name));
  }

  /** A number above every earlier one, whatever the machines' clocks say. */
  private async nextOrder(): Promise<number> {
    const { registers } = this.store;
    for (;;) {
      const last = await registers.get('sequences', 'drops');
      const next = Number(last ?? 0) + 1;
      if (await lostIfInDoubt(registers.swap('sequences', 'drops', last, String(next)))) return next;
    }
  }
}
