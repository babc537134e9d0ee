import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { Unavailable } from '@vitalstream/errors';
import { combinedStamp, Ledger, OPTIONS_SUFFIX, receiveFromBucket } from '@vitalstream/ledger';
import { send } from '@vitalstream/messages';
import { BUCKET, BUS, logFailure, Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';

const MIN_POLL_MS = 100;
const RECHECK_MS = 5000;

interface Sighting {
  stamp: string;
  since: number;
  noted: boolean;
}

/** Notes each file of the bucket in the ledger once it has stopped growing. It polls, which works on any bucket. */
@Injectable()
export class BucketWatcher implements OnApplicationBootstrap {
  private sightings = new Map<string, Sighting>();
  private readonly settleMs: number;

  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(SETTINGS) settings: Settings,
    @Inject(Routines) private readonly routines: Routines,
  ) {
    this.settleMs = settings.settleSeconds * 1000;
  }

  onApplicationBootstrap(): void {
    const { bucket } = this;
    if (!bucket) return;
    this.routines.every('watching the bucket', Math.max(MIN_POLL_MS, this.settleMs / 4), () => this.scan(bucket));
    this.routines.every('holding the bucket against the ledger', RECHECK_MS, () => this.recheck());
  }

  /** A file that is deleted and put back between two scans may have its old stamp, though the ledger has let it go. */
  private async recheck(): Promise<void> {
    const known = new Map((await this.ledger.list()).map(({ name, bucketStamp }) => [name, bucketStamp]));
    for (const [name, sighting] of this.sightings) sighting.noted &&= known.get(name) === sighting.stamp;
  }

  private async scan(bucket: Bucket): Promise<void> {
    const objects = (await bucket.list()).sort((a, b) => a.modifiedAt - b.modifiedAt || (a.name < b.name ? -1 : 1));
    const byName = new Map(objects.map((object) => [object.name, object]));
    const now = Date.now();
    const sightings = objects
      .filter(({ name }) => !name.endsWith(OPTIONS_SUFFIX))
      .map((object): [string, Sighting] => {
        const stamp = combinedStamp(object, byName.get(object.name + OPTIONS_SUFFIX));
        const earlier = this.sightings.get(object.name);
        return [object.name, earlier?.stamp === stamp ? earlier : { stamp, since: now, noted: false }];
      });
    this.sightings = new Map(sightings);
    for (const [name, sighting] of sightings) {
      if (sighting.noted || now - sighting.since < this.settleMs) continue;
      await this.note(bucket, name, sighting.stamp);
      sighting.noted = true;
    }
  }

  private async note(bucket: Bucket, file: string, settled: string): Promise<void> {
    try {
      if (await receiveFromBucket(this.ledger, bucket, file, '', settled))
        await send(this.bus, 'dropped', file, { file });
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      // One file must not keep the others out.
      logFailure(error, 'noting a file', { file });
    }
  }
}
