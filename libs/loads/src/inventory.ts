import type { Store } from '@vitalstream/store';

/** Something that takes room in the store. It is noted before it is written, so that a crash leaves nothing unfindable. */
export type InventoryItem = { id: string; dataset: string; idleSince?: number } & (
  { kind: 'load'; table: string; spec?: string; fingerprint: string } | { kind: 'snapshot'; version: number }
);

const PARTITION = 'holdings';

export class Inventory {
  constructor(private readonly store: Store) {}

  note(item: InventoryItem): Promise<void> {
    return this.store.documents.put([{ partition: PARTITION, key: item.id, value: JSON.stringify(item) }]);
  }

  async list(): Promise<InventoryItem[]> {
    return (await this.store.documents.list(PARTITION)).map(({ value }) => JSON.parse(value) as InventoryItem);
  }

  forget({ id }: InventoryItem): Promise<void> {
    return this.store.documents.remove(PARTITION, id);
  }
}
