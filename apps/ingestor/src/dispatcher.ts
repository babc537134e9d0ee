import { Controller, Inject, type OnApplicationBootstrap } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { datasetsOf, type FileEntry, Ledger, ownerId } from '@vitalstream/ledger';
import { requestPublication } from '@vitalstream/messages';
import { BUCKET, BUS, logFailure, OnMessage, Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { FileReader } from './file-reader';
import { isFree, Lease } from './lease';

/** More than one, so that a small file need not wait for a large one. */
const FILES_AT_ONCE = 2;
const SWEEP_MS = 2000;

/** Starts on the files that nobody is reading, oldest first, and sees that no file is left half done. */
@Controller()
export class Dispatcher implements OnApplicationBootstrap {
  private readonly reading = new Set<string>();
  /** Files whose last try failed. They wait for the next sweep, and let the others go first. */
  private readonly resting = new Set<string>();
  private readonly owner: string;
  private overdue = new Set<string>();

  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(FileReader) private readonly reader: FileReader,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(Routines) private readonly routines: Routines,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.owner = ownerId(settings);
  }

  onApplicationBootstrap(): void {
    this.routines.every('looking for unfinished files', SWEEP_MS, async () => {
      const entries = await this.ledger.list();
      this.startOn(entries);
      this.resting.clear();
      this.startOn(entries);
      await this.remindAggregator(entries);
    });
  }

  @OnMessage({ topic: 'dropped', group: 'ingestor', concurrency: 1 })
  async dispatch(): Promise<void> {
    if (this.reading.size < FILES_AT_ONCE) this.startOn(await this.ledger.list());
  }

  private startOn(entries: readonly FileEntry[]): void {
    const free = entries
      .flatMap(({ name, latest }) => (latest && isFree(latest, this.owner) ? [{ name, version: latest }] : []))
      .filter(({ name }) => !this.reading.has(name) && !this.resting.has(name))
      // A process without the bucket leaves its files to one that has it.
      .filter(({ version }) => version.path !== undefined || this.bucket !== null)
      .sort((a, b) => a.version.order - b.version.order);
    for (const { name, version } of free) {
      if (this.reading.size >= FILES_AT_ONCE || this.routines.signal.aborted) return;
      this.reading.add(name);
      this.routines.spawn('taking a file', async () => {
        try {
          const lease = await Lease.take(this.ledger, name, version, this.owner);
          if (lease) await this.reader.read(lease);
        } catch (error) {
          this.resting.add(name);
          if (!this.routines.signal.aborted) logFailure(error, 'reading a file', { file: name, load: version.id });
        }
        this.reading.delete(name);
        await this.dispatch();
      });
    }
  }

  /** A crash between changing the ledger and saying so would otherwise leave a file unpublished. */
  private async remindAggregator(entries: readonly FileEntry[]): Promise<void> {
    const waiting = new Set(
      entries.flatMap(({ latest, unpublished }) => [
        ...Object.keys(unpublished),
        ...(latest?.phase === 'sealed' ? datasetsOf(latest) : []),
      ]),
    );
    await requestPublication(
      this.bus,
      [...waiting].filter((dataset) => this.overdue.has(dataset)),
    );
    this.overdue = waiting;
  }
}
