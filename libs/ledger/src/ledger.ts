import { setTimeout as sleep } from 'node:timers/promises';
import type { Notice } from '@vitalstream/cleaning';
import { Unavailable } from '@vitalstream/errors';
import { type Registers, type Store, SwapInDoubt } from '@vitalstream/store';
import { log, metrics } from '@vitalstream/telemetry';
import { datasetsOf, type FileEntry, type FileVersion, isPublished, publishFailureOf, servingOf } from './file-entry';
import { newId } from './ids';

const PARTITION = 'files';
const MAX_POLL_MS = 100;

export type Arrival = Pick<FileVersion, 'stamp' | 'size' | 'options' | 'path'> & { bucketStamp?: string };

/** Marks the data sets of these versions as needing a new publication. */
export function withUnpublished(entry: FileEntry, ...versions: (FileVersion | undefined)[]): FileEntry {
  const change = newId();
  return {
    ...entry,
    unpublished: { ...entry.unpublished, ...Object.fromEntries(datasetsOf(...versions).map((id) => [id, change])) },
  };
}

/** The state of every file. It is the truth that services act on; messages about files only make them look sooner. */
export class Ledger {
  constructor(private readonly store: Store) {}

  async get(name: string): Promise<FileEntry | undefined> {
    const stored = await this.store.registers.get(PARTITION, name);
    return stored === undefined ? undefined : (JSON.parse(stored) as FileEntry);
  }

  async list(): Promise<FileEntry[]> {
    return (await this.store.registers.list(PARTITION)).map(({ value }) => JSON.parse(value) as FileEntry);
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
      const stored = await this.store.registers.get(PARTITION, name);
      const next = await change(stored === undefined ? { name, unpublished: {} } : (JSON.parse(stored) as FileEntry));
      if (!next) return undefined;
      const isGone = !next.latest && isPublished(next);
      if (await this.swap(PARTITION, name, stored, isGone ? undefined : JSON.stringify(next))) return next;
    }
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
  async receive(
    name: string,
    look: (entry: FileEntry) => Promise<Arrival | undefined>,
  ): Promise<FileEntry | undefined> {
    return this.update(name, async (entry) => {
      const arrival = await look(entry);
      if (!arrival) return undefined;
      const { bucketStamp = entry.bucketStamp, ...arrived } = arrival;
      const now = Date.now();
      const order = await this.nextOrder();
      const latest: FileVersion = {
        id: newId(),
        phase: 'waiting',
        ...arrived,
        droppedAt: now,
        order,
        starts: 0,
        bytesRead: 0,
        progressedAt: now,
        loads: [],
        warnings: [],
      };
      return { ...entry, bucketStamp, latest, earlier: servingOf(entry) };
    });
  }

  async refuse(name: string, seen: FileVersion, error: Notice, details: Partial<FileVersion> = {}): Promise<void> {
    const refused = await this.advance(name, seen, (version, entry) => {
      return { ...entry, latest: { ...version, ...details, phase: 'refused', lease: undefined, error } };
    });
    if (!refused) return;
    metrics.filesSettled.inc({ outcome: 'refused' });
    // The reason may quote the file, so it stays out of the log.
    log.warn({ file: name, load: seen.id }, 'refused a file; its record says why');
  }

  /** Has an ingestor start on the version afresh. */
  async readAgain(name: string, seen: FileVersion): Promise<void> {
    const waiting = await this.advance(name, seen, (version, entry) => {
      return { ...entry, latest: { ...version, phase: 'waiting', bytesRead: 0, loads: [], warnings: [] } };
    });
    if (waiting) log.warn({ file: name, load: seen.id }, 'the store lacks chunks of a file, which will be read again');
  }

  /** Takes a file out. Its entry goes once its data sets are published without it. */
  withdraw(name: string): Promise<FileEntry | undefined> {
    return this.update(
      name,
      (entry) => entry.latest && withUnpublished({ name, unpublished: entry.unpublished }, servingOf(entry)),
    );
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
      const publishFailure = entry && publishFailureOf(entry);
      if (publishFailure) throw new Unavailable(`${name}: ${publishFailure.text} ${publishFailure.example}`);
      await sleep(Math.min(MAX_POLL_MS, 5 + (Date.now() - start) / 100), undefined, { signal });
    }
  }

  /** A number above every earlier one, whatever the machines' clocks say. */
  private async nextOrder(): Promise<number> {
    for (;;) {
      const last = await this.store.registers.get('sequences', 'drops');
      const next = Number(last ?? 0) + 1;
      if (await this.swap('sequences', 'drops', last, String(next))) return next;
    }
  }

  /** Every change here is safe to repeat, so a swap in doubt counts as one that lost. */
  private swap(...swap: Parameters<Registers['swap']>): Promise<boolean> {
    return this.store.registers.swap(...swap).catch((error: unknown) => {
      if (error instanceof SwapInDoubt) return false;
      throw error;
    });
  }
}
