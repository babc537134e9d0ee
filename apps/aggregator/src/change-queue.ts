import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Bus } from '@vitalstream/bus';
import { Catalogue } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import { requestPublication } from '@vitalstream/messages';
import { isOutdated } from '@vitalstream/results';
import { BUS, pause, Routines } from '@vitalstream/service';
import { isOfFormat1, Publications } from '@vitalstream/snapshots';
import { Admission } from './admission';
import { Publisher } from './publisher';
import { RowPublisher } from './row-publisher';

const UPGRADE_CHECK_MS = 60_000;
const LONG_QUEUE = 100;
const GATHER_MS = 1000;

/** When a data set's files have changed, it admits those that are sealed, and has the data set published. */
@Injectable()
export class ChangeQueue implements OnApplicationBootstrap {
  private readonly queues = new Map<string, { last: Promise<void>; waiting: boolean }>();

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(Admission) private readonly admission: Admission,
    @Inject(Publisher) private readonly publisher: Publisher,
    @Inject(RowPublisher) private readonly rows: RowPublisher,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(Routines) private readonly routines: Routines,
  ) {}

  onApplicationBootstrap(): void {
    this.routines.every('looking for publications of an older release', UPGRADE_CHECK_MS, async () => {
      for (const dataset of this.catalogue.datasets) {
        const manifest = await this.publications.manifest((await this.publications.pointer(dataset.id)).id);
        if (isOutdated(dataset, manifest) || isOfFormat1(manifest)) await requestPublication(this.bus, [dataset.id]);
      }
    });
    this.routines.every('publishing results as rows', UPGRADE_CHECK_MS, async () => {
      for (const dataset of this.catalogue.datasets) await this.rows.catchUp(dataset);
    });
  }

  /** One run at a time for each data set. A run that has not begun will see this change too, so none is queued behind it. */
  async add(dataset: string): Promise<void> {
    const queue = this.queues.get(dataset) ?? { last: Promise.resolve(), waiting: false };
    this.queues.set(dataset, queue);
    if (queue.waiting) return;
    queue.waiting = true;
    const run = async () => {
      await this.letFilesGather().catch(() => {});
      queue.waiting = false;
      return this.catchUp(dataset);
    };
    await (queue.last = queue.last.then(run, run));
  }

  /** A publication costs more than a small file does, so a long queue of files is published in batches. */
  private async letFilesGather(): Promise<void> {
    if ((await this.ledger.estimateUnread()) > LONG_QUEUE) await pause(GATHER_MS, this.routines.signal);
  }

  private async catchUp(dataset: string): Promise<void> {
    const admitted = await this.admission.decideAll(dataset);
    try {
      await this.publisher.publish(dataset);
    } finally {
      await this.admission.removeSpentChunks(admitted);
    }
  }
}
