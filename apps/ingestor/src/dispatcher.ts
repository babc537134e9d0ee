import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { datasetsOf, type FileVersion, Ledger, MAX_CRASHES, ownerId } from '@vitalstream/ledger';
import { requestPublication } from '@vitalstream/messages';
import { BUCKET, BUS, logFailure, Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { FileReader } from './file-reader';
import { crashesOf, isFree, Lease } from './lease';

/** More than one, so that a small file need not wait for a large one. */
const FILES_AT_ONCE = 2;
const SWEEP_MS = 2000;
/** A queue is kept this long for each file in it, so that reading it anew costs a small part of loading it. */
const KEEP_PER_FILE_MS = 3;

/** Starts on the files that nobody is reading, oldest first, and sees that no file is left half done. */
@Injectable()
export class Dispatcher implements OnApplicationBootstrap {
  /** The files that are being read here, each with the number of places that it takes. */
  private readonly reading = new Map<string, number>();
  /** Files whose last try failed. They wait for the next sweep, and let the others go first. */
  private readonly resting = new Set<string>();
  /** What is left of the last look at the ledger, so that a long queue is not read again for each file. */
  private queue: string[] = [];
  private keepQueueUntil = 0;
  private turn: Promise<unknown> = Promise.resolve();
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
    this.routines.every('looking for unfinished files', SWEEP_MS, () => this.sweep());
  }

  dispatch(): Promise<void> {
    const run = this.turn.then(async () => {
      await this.startOnQueue();
      if (this.queue.length > 0 || this.freePlaces() <= 0) return;
      this.queue = await this.ledger.unread();
      this.keepQueueUntil = Date.now() + KEEP_PER_FILE_MS * this.queue.length;
      await this.startOnQueue();
    });
    this.turn = run.catch(() => {});
    return run;
  }

  private async sweep(): Promise<void> {
    await this.dispatch();
    // A file that rested, or that another ingestor has dropped meanwhile, may be older than those in the queue.
    this.resting.clear();
    if (Date.now() >= this.keepQueueUntil) this.queue = [];
    await this.dispatch();
    await this.remindAggregator();
  }

  private freePlaces(): number {
    return this.routines.signal.aborted
      ? 0
      : [...this.reading.values()].reduce((free, taken) => free - taken, FILES_AT_ONCE);
  }

  private async startOnQueue(): Promise<void> {
    const { queue } = this;
    for (; queue.length > 0 && this.freePlaces() > 0; queue.shift()) {
      const [name] = queue;
      const version =
        this.reading.has(name) || this.resting.has(name) ? undefined : (await this.ledger.get(name))?.latest;
      // A process without the bucket leaves its files to one that has it.
      if (!version || !isFree(version, this.owner) || (version.path === undefined && !this.bucket)) continue;
      // A file's last try is alone, so that it cannot be refused for another file's fault.
      const places = crashesOf(version, this.owner) === MAX_CRASHES - 1 ? FILES_AT_ONCE : 1;
      if (places > this.freePlaces()) return;
      this.reading.set(name, places);
      this.routines.spawn('taking a file', () => this.read(name, version));
    }
  }

  private async read(name: string, version: FileVersion): Promise<void> {
    try {
      const lease = await Lease.take(this.ledger, name, version, this.owner);
      if (lease) await this.reader.read(lease);
    } catch (error) {
      this.resting.add(name);
      if (!this.routines.signal.aborted) logFailure(error, 'reading a file', { file: name, load: version.id });
    }
    this.reading.delete(name);
    await this.dispatch();
  }

  /** A crash between changing the ledger and saying so would otherwise leave a file unpublished. */
  private async remindAggregator(): Promise<void> {
    const waiting = new Set(
      (await this.ledger.unpublished()).flatMap(({ latest, unpublished }) => [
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
