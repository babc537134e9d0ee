import { setImmediate as endOfTurn } from 'node:timers/promises';
import { decodeFrames } from '@vitalstream/columns';
import { Catalogue, type Dataset } from '@vitalstream/declarations';
import { Unavailable } from '@vitalstream/errors';
import { newId } from '@vitalstream/ledger';
import { required } from '@vitalstream/loads';
import { isOutdated, type Manifest, NO_MANIFEST, Publication } from '@vitalstream/results';
import type { Store } from '@vitalstream/store';
import type { Assembler } from './assembler';
import { Manifests, snapshotPartition } from './manifests';

const POINTERS = 'publications';

interface Pointer {
  /** The partition of the store's tables that holds the snapshot. */
  snapshot: string;
  id: string;
  version: number;
  /** Changes at every move, so that a publisher who read the pointer before it cannot move it. */
  fence: string;
}

export interface Snapshot {
  manifest: Manifest;
  /** Absent before the first publication. */
  frames?: Uint8Array;
}

class Outdated extends Unavailable {
  constructor(readonly withoutFrames: Publication) {
    super(
      `The results of ${withoutFrames.dataset.id} are from another release. A running aggregator brings them up to date.`,
    );
  }
}

/** Immutable snapshots of each data set, and a pointer to the current one. */
export class Publications {
  readonly manifests: Manifests;
  private readonly opened = new Map<string, { key: string; publication: Promise<Publication> }>();
  private readonly nextLooks = new Map<string, Promise<Publication>>();

  constructor(
    private readonly store: Store,
    /** Compiles the specs of users' tables. */
    private readonly catalogue = new Catalogue([]),
    /** For a reader that has no aggregator to wait for: it makes what an outdated snapshot lacks, in memory. */
    private readonly assembler?: Assembler,
  ) {
    this.manifests = new Manifests(store);
  }

  /** The pointer's stored text, which `move` needs, and what it points to. */
  async pointer(dataset: string): Promise<{ stored?: string; id: string; version: number; fence: string }> {
    const stored = await this.store.registers.get(POINTERS, dataset);
    const { id, version, fence } =
      stored === undefined ? { ...NO_MANIFEST, fence: '' } : (JSON.parse(stored) as Pointer);
    return { stored, id, version, fence };
  }

  move(dataset: string, from: string | undefined, { id, version }: Manifest): Promise<boolean> {
    const pointer: Pointer = { snapshot: snapshotPartition(id), id, version, fence: newId() };
    return this.store.registers.swap(POINTERS, dataset, from, JSON.stringify(pointer));
  }

  manifest(id: string): Promise<Manifest> {
    return this.manifests.get(id);
  }

  async snapshot(manifest: Manifest): Promise<Snapshot> {
    if (manifest.id === NO_MANIFEST.id) return { manifest };
    return { manifest, frames: required(await this.store.blobs.get(snapshotPartition(manifest.id), 'frames')) };
  }

  /** `results` is each analysis's default result, as JSON. */
  async write(
    manifest: Manifest,
    frames: Uint8Array,
    results: Record<string, string>,
    noteBase: (id: string) => Promise<void>,
  ): Promise<void> {
    const partition = snapshotPartition(manifest.id);
    await Promise.all([
      this.store.blobs.put([{ partition, key: 'frames', value: frames }]),
      this.store.results.put(Object.entries(results).map(([key, value]) => ({ partition, key, value }))),
      this.manifests.put(manifest, noteBase),
    ]);
  }

  async remove(id: string): Promise<void> {
    const { blobs, results, documents } = this.store;
    await Promise.all([blobs, results, documents].map((table) => table.remove(snapshotPartition(id))));
  }

  /** The current publication. Callers of one turn share a look, which starts after them all, and so is stale for none. */
  current(dataset: Dataset): Promise<Publication> {
    let next = this.nextLooks.get(dataset.id);
    if (!next) {
      next = endOfTurn().then(() => {
        this.nextLooks.delete(dataset.id);
        return this.look(dataset);
      });
      this.nextLooks.set(dataset.id, next);
    }
    return next;
  }

  /** For the catalogue: a data set that is out of date must not hide the others, and is given without its values. */
  listed(dataset: Dataset): Promise<Publication> {
    return this.current(dataset).catch((error: unknown) =>
      error instanceof Outdated ? error.withoutFrames : Promise.reject(error),
    );
  }

  /** The pointer is read each time, and the snapshot only when it has moved. */
  private async look(dataset: Dataset): Promise<Publication> {
    const { id } = await this.pointer(dataset.id);
    const key = `${id}${dataset.spec?.hash ?? ''}`;
    let opened = this.opened.get(dataset.id);
    if (opened?.key !== key) this.opened.set(dataset.id, (opened = { key, publication: this.open(dataset, id) }));
    try {
      return await opened.publication;
    } catch (error) {
      if (this.opened.get(dataset.id) === opened) this.opened.delete(dataset.id);
      if ((await this.pointer(dataset.id)).id !== id) return this.look(dataset);
      throw error;
    }
  }

  private async open(latest: Dataset, id: string): Promise<Publication> {
    const { manifest, frames } = await this.snapshot(await this.manifest(id));
    // A user's table without rows follows its schema at once, and answers are cached under the manifest's id.
    if (latest.spec && manifest.sources.length === 0)
      return new Publication(latest, { ...manifest, id: id + latest.spec.hash }, {});
    const dataset = manifest.spec ? await this.catalogue.compiled(manifest.spec) : latest;
    if (!isOutdated(dataset, manifest)) return new Publication(dataset, manifest, frames ? decodeFrames(frames) : {});
    if (!this.assembler) throw new Outdated(new Publication(dataset, manifest, {}));
    const remade = await this.assembler.assemble(dataset, { manifest }, manifest.sources);
    return new Publication(dataset, manifest, decodeFrames(remade));
  }
}
