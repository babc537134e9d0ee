// A release or a schema that reads more makes stored files stale. A stale file gets a new version, made from its
// original, in its old place among the files, and the old version counts until the new one is admitted. If the
// original is gone or is now refused, the old rows stay, and answers carry a caution.
import { type Bucket, stampOf } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import type { Catalogue } from '@vitalstream/declarations';
import { Unavailable } from '@vitalstream/errors';
import { requestPublication, send } from '@vitalstream/messages';
import { byOrder } from './counting';
import { type FileEntry, type FileVersion, isSettled, servingOf } from './file-entry';
import type { Ledger } from './ledger';
import { Staleness } from './staleness';
import { markedStale, waitingVersion } from './versions';

const GONE = 'The original is gone, and cannot be read again: drop the file again.';
const SUPERSEDED =
  'The original was replaced by a file that was refused, and cannot be read again: drop the file again.';

export class Rereading {
  /** Versions whose originals this process has looked for. After a restart it looks again, as a disk may be back. */
  private readonly sought = new Set<string>();
  private done?: { entries: readonly FileEntry[]; schemas: string };

  constructor(
    private readonly ledger: Ledger,
    private readonly catalogue: Catalogue,
    private readonly bus: Bus,
    private readonly bucket: Bucket | null,
  ) {}

  /** Has every stale file read again, or marked, and returns their names. */
  async queueStale(): Promise<string[]> {
    const staleness = await Staleness.of(this.catalogue);
    const entries = await this.ledger.all();
    if (this.done?.entries === entries && this.done.schemas === staleness.readers.schemas) return [];
    const due = entries.flatMap((entry) =>
      entry.latest && this.dueIn(entry, staleness).length > 0 ? { file: entry.name, order: entry.latest.order } : [],
    );
    const changed: string[] = [];
    for (const { file } of due.sort(byOrder)) {
      const entry = await this.ledger.update(file, (current) => this.renewed(current, staleness));
      if (!entry) continue;
      changed.push(file);
      if (entry.latest?.phase === 'waiting') await send(this.bus, 'dropped', file, { file });
      else await requestPublication(this.bus, Object.keys(entry.unpublished));
    }
    this.done = { entries, schemas: staleness.readers.schemas };
    return changed;
  }

  /** Returns once no file is stale, and all that was read again is published. */
  async catchUp(signal?: AbortSignal): Promise<void> {
    for (;;) {
      // A file that is being read by the readers of a moment ago turns out stale when it settles.
      const wasUnderway = await this.underway();
      const names = new Set([...wasUnderway, ...(await this.queueStale()), ...(await this.underway())]);
      if (names.size === 0) return;
      for (const name of names) await this.ledger.waitFor(name, (entry) => !entry?.latest || isSettled(entry), signal);
    }
  }

  /** The files that are being read again, or that a change of the readers may have overtaken. */
  private async underway(): Promise<string[]> {
    const staleness = await Staleness.of(this.catalogue);
    return (await this.ledger.pending())
      .filter(({ latest }) => latest && latest.phase !== 'refused' && (latest.path !== undefined || this.bucket))
      .filter(
        ({ latest }) =>
          latest?.rereads ||
          latest?.retries ||
          latest?.stale ||
          !staleness.areCurrent(latest?.readers ?? staleness.readers),
      )
      .map(({ name }) => name);
  }

  /** The versions of a settled entry that need looking into: a refused one, and then the one that counts. */
  private dueIn({ latest, earlier }: FileEntry, staleness: Staleness): FileVersion[] {
    if (latest?.phase !== 'admitted' && latest?.phase !== 'refused') return [];
    return [latest, earlier ?? []].flat().filter((version) => {
      const { id, stale, path, error } = version;
      if (!staleness.isStale(version) || (path === undefined && !this.bucket)) return false;
      if (error) return !this.sought.has(id);
      return !stale || !staleness.areCurrent(stale.readers) || (stale.isGone === true && !this.sought.has(id));
    });
  }

  private async renewed(entry: FileEntry, staleness: Staleness): Promise<FileEntry | undefined> {
    for (const version of this.dueIn(entry, staleness)) {
      const original = version === entry.latest ? await this.originalOf(entry.name, version) : undefined;
      // A refused version may have no checksum, so only its stamp can show that the file is the same.
      if (version.error && original?.stamp === version.stamp)
        return { ...entry, latest: { ...waitingVersion(version), retries: true } };
      if (!version.error && original) {
        const latest = { ...waitingVersion({ ...version, ...original }), rereads: true, readers: staleness.readers };
        return { ...entry, latest, earlier: servingOf(entry) };
      }
      this.sought.add(version.id);
      if (version.error) continue;
      const caution = version === entry.earlier ? SUPERSEDED : staleness.hasOldTable(version) ? GONE : undefined;
      return markedStale(entry, version, { readers: staleness.readers, isGone: true, caution });
    }
    return undefined;
  }

  private async originalOf(name: string, { path, size }: FileVersion): Promise<Pick<FileVersion, 'stamp'> | undefined> {
    try {
      if (path !== undefined) return { stamp: await stampOf(path) };
      const object = await this.bucket?.stat(name);
      return object?.size === size ? { stamp: object.stamp } : undefined;
    } catch (error) {
      if (error instanceof Unavailable && path === undefined) throw error;
      return undefined;
    }
  }
}
