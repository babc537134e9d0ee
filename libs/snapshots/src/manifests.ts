// A manifest lists the loads of a snapshot. So that one more file does not cost a list of all, it is stored as the
// loads that came since a base, a whole list that many manifests share. A new base is written when those grow
// many, and when one of the base's own loads goes, so that nothing of a deleted file stays.
import { byOrder, newId } from '@vitalstream/ledger';
import { required } from '@vitalstream/loads';
import { type Manifest, NO_MANIFEST, type PublishedLoad, sharedStart } from '@vitalstream/results';
import type { Store } from '@vitalstream/store';
import { LRUCache } from 'lru-cache';

const MAX_SINCE_BASE = 200;

export const snapshotPartition = (id: string) => `snapshot-${id}`;
const basePartition = (id: string) => `manifest-base-${id}`;

/** Loads, with each list of columns written once. */
interface Packed {
  columns: string[][];
  loads: (Omit<PublishedLoad, 'columns'> & { columns: number })[];
}

type Stored = Omit<Manifest, 'sources'> & { came: Packed };

function pack(sources: readonly PublishedLoad[]): Packed {
  const lists = new Map<string, { at: number; columns: string[] }>();
  const loads = sources.map(({ columns, ...load }) => {
    const key = JSON.stringify(columns);
    const list = lists.get(key) ?? { at: lists.size, columns };
    lists.set(key, list);
    return { ...load, columns: list.at };
  });
  return { columns: [...lists.values()].map(({ columns }) => columns), loads };
}

const unpack = ({ columns, loads }: Packed): PublishedLoad[] =>
  loads.map((load) => Object.assign(load as Omit<PublishedLoad, 'columns'>, { columns: columns[load.columns] }));

/** Format 1 stored the whole list, without what it takes to apply a change to it. */
export const isOfFormat1 = ({ sources }: Manifest) => sources.length > 0 && sources[0].order === undefined;

export class Manifests {
  private readonly bases = new LRUCache<string, PublishedLoad[]>({ max: 16 });
  private readonly recent = new LRUCache<string, Manifest>({ max: 32 });

  constructor(private readonly store: Store) {}

  async get(id: string): Promise<Manifest> {
    const manifest = id === NO_MANIFEST.id ? NO_MANIFEST : (this.recent.get(id) ?? (await this.read(id)));
    this.recent.set(id, manifest);
    return manifest;
  }

  /** `manifest.base` is that of the manifest before it. `noteBase` hears of a new one before it is written. */
  async put({ sources, ...head }: Manifest, noteBase: (id: string) => Promise<void>): Promise<void> {
    const base = await this.base(head.base);
    const came: PublishedLoad[] = [];
    let kept = sharedStart(base, sources);
    // Both lists are in the loads' order.
    for (const source of sources.slice(kept)) {
      if (source === base[kept]) kept++;
      else came.push(source);
    }
    const keepsBase = kept === base.length && came.length <= MAX_SINCE_BASE;
    const stored: Stored = { ...head, came: pack(keepsBase ? came : []) };
    if (!keepsBase) {
      const id = (stored.base = newId());
      await noteBase(id);
      await this.store.documents.put([
        { partition: basePartition(id), key: 'loads', value: JSON.stringify(pack(sources)) },
      ]);
      this.bases.set(id, sources);
    }
    await this.store.documents.put([
      { partition: snapshotPartition(head.id), key: 'manifest', value: JSON.stringify(stored) },
    ]);
    this.recent.set(head.id, { ...head, base: stored.base, sources });
  }

  removeBase(id: string): Promise<void> {
    this.bases.delete(id);
    return this.store.documents.remove(basePartition(id));
  }

  private async read(id: string): Promise<Manifest> {
    const stored = JSON.parse(required(await this.store.documents.get(snapshotPartition(id), 'manifest'))) as
      Stored | Manifest;
    if ('sources' in stored) return stored;
    const { came, ...head } = stored;
    return { ...head, sources: [...(await this.base(head.base)), ...unpack(came)].sort(byOrder) };
  }

  private async base(id?: string): Promise<PublishedLoad[]> {
    if (id === undefined) return [];
    const stored = async () =>
      JSON.parse(required(await this.store.documents.get(basePartition(id), 'loads'))) as Packed;
    const base = this.bases.get(id) ?? unpack(await stored());
    this.bases.set(id, base);
    return base;
  }
}
