import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { type Bucket, type BucketObject, identityOf, isTemporary } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { Unavailable } from '@vitalstream/errors';
import {
  combinedStamp,
  type FileEntry,
  Ledger,
  OPTIONS_SUFFIX,
  receiveFromBucket,
  servingOf,
} from '@vitalstream/ledger';
import { send } from '@vitalstream/messages';
import { BUCKET, BUS, logFailure, Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';

const MIN_POLL_MS = 100;
/** A listing is followed by this long a rest for each object, which keeps its cost near 1% of a core. */
const REST_PER_OBJECT_MS = 6;
/** Up to this many names are looked up one by one, if the bucket holds many more. */
const FEW_NAMES = 64;

/** A file in the bucket that differs from what the ledger last took under its name. */
interface Sighting {
  stamp: string;
  since: number;
  /** Noting it has failed, and is not tried again until it changes. */
  hasFailed?: boolean;
  renamedFrom?: string;
}

/** Notes each file of the bucket in the ledger once it has stopped growing. It polls, which works on any bucket. */
@Injectable()
export class BucketWatcher implements OnApplicationBootstrap {
  private objects = new Map<string, BucketObject>();
  private sightings = new Map<string, Sighting>();
  /** Between two listings of a large folder, the names that the system says have changed. */
  private readonly touched = new Set<string>();
  private known?: { entries: readonly FileEntry[]; stamps: Map<string, string | undefined> };
  private stopWatching?: () => void;
  private listAt = 0;
  private readonly settleMs: number;
  private readonly pollMs: number;

  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(SETTINGS) settings: Settings,
    @Inject(Routines) private readonly routines: Routines,
  ) {
    this.settleMs = settings.settleSeconds * 1000;
    this.pollMs = Math.max(MIN_POLL_MS, this.settleMs / 4);
  }

  onApplicationBootstrap(): void {
    const { bucket } = this;
    if (!bucket) return;
    this.routines.every('watching the bucket', this.pollMs, () => this.look(bucket));
    this.routines.signal.addEventListener('abort', () => this.stopWatching?.());
  }

  private async look(bucket: Bucket): Promise<void> {
    await this.sight(Date.now() >= this.listAt ? await this.list(bucket) : await this.statTouched(bucket));
    for (const [name, sighting] of this.sightings) {
      if (this.routines.signal.aborted) return;
      if (sighting.hasFailed || Date.now() - sighting.since < this.settleMs) continue;
      await this.note(bucket, name, sighting);
    }
  }

  private async list(bucket: Bucket): Promise<string[]> {
    this.touched.clear();
    this.objects = new Map((await bucket.list()).map((object) => [object.name, object]));
    const rest = REST_PER_OBJECT_MS * this.objects.size;
    this.listAt = rest > this.pollMs ? Date.now() + rest : 0;
    this.stopWatching?.();
    this.stopWatching = this.listAt ? bucket.watch?.(this.objects.keys(), (name) => this.touched.add(name)) : undefined;
    return [...new Set([...this.objects.keys(), ...this.sightings.keys()])];
  }

  private async statTouched(bucket: Bucket): Promise<string[]> {
    const unsettled = [...this.sightings].filter(([, { hasFailed }]) => !hasFailed).map(([name]) => name);
    const names = [...new Set([...this.touched, ...unsettled])].filter((name) => !isTemporary(name));
    this.touched.clear();
    for (const name of names) {
      const object = await bucket
        .stat(name)
        .catch((error) => (error instanceof Unavailable ? Promise.reject(error) : undefined));
      if (object) this.objects.set(name, object);
      // What neither is nor was a file may be a folder, which only a listing can look into.
      else if (!this.objects.delete(name)) return this.list(bucket);
    }
    return names.map((name) => (name.endsWith(OPTIONS_SUFFIX) ? name.slice(0, -OPTIONS_SUFFIX.length) : name));
  }

  /** Holds these names against the ledger. Even a file with its old stamp is new, if the ledger has let it go. */
  private async sight(names: readonly string[]): Promise<void> {
    if (names.length === 0) return;
    const known = await this.knownStamps(names);
    const fresh: [BucketObject, Sighting][] = [];
    for (const name of new Set(names)) {
      const object = name.endsWith(OPTIONS_SUFFIX) ? undefined : this.objects.get(name);
      const stamp = object && combinedStamp(object, this.objects.get(name + OPTIONS_SUFFIX));
      const last = this.sightings.get(name);
      if (stamp === last?.stamp && stamp !== known.get(name)) continue;
      this.sightings.delete(name);
      if (object && stamp && stamp !== known.get(name))
        fresh.push([object, { stamp, since: Date.now(), renamedFrom: last?.renamedFrom }]);
    }
    const gone = fresh.length > 0 ? this.goneByIdentity(await this.ledger.all()) : undefined;
    for (const [object, sighting] of fresh.sort(
      ([a], [b]) => a.modifiedAt - b.modifiedAt || (a.name < b.name ? -1 : 1),
    ))
      this.sightings.set(object.name, {
        ...sighting,
        renamedFrom: sighting.renamedFrom ?? gone?.get(identityOf(object)),
      });
  }

  /** What the ledger last took from the bucket, under these names at least. */
  private async knownStamps(names: readonly string[]): Promise<Map<string, string | undefined>> {
    const stampsOf = (entries: readonly FileEntry[]) =>
      new Map(entries.map(({ name, bucketStamp }) => [name, bucketStamp]));
    if (this.listAt > 0 && names.length <= FEW_NAMES) return stampsOf(await this.ledger.getEach(names));
    const entries = await this.ledger.all();
    if (this.known?.entries !== entries) this.known = { entries, stamps: stampsOf(entries) };
    return this.known.stamps;
  }

  /** The files that came from the bucket and are no longer in it, by what a rename keeps of their stamps. */
  private goneByIdentity(entries: readonly FileEntry[]): Map<string, string> {
    return new Map(
      entries.flatMap(({ name, latest }) =>
        latest && latest.path === undefined && !this.objects.has(name) ? [[identityOf(latest), name]] : [],
      ),
    );
  }

  private async note(bucket: Bucket, file: string, sighting: Sighting): Promise<void> {
    try {
      const { stamp, renamedFrom } = sighting;
      const old =
        renamedFrom === undefined || this.objects.has(renamedFrom) ? undefined : await this.ledger.get(renamedFrom);
      if (await receiveFromBucket(this.ledger, bucket, file, { settled: stamp, renamedFrom: old })) {
        // An old name that has rows keeps them until the new one counts.
        if (old?.latest && !servingOf(old)) await this.ledger.withdraw(old.name, old.latest.stamp);
        await send(this.bus, 'dropped', file, { file });
      }
      this.sightings.delete(file);
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      // One file must not keep the others out.
      logFailure(error, 'noting a file', { file });
      sighting.hasFailed = true;
    }
  }
}
