import type { Store } from '@vitalstream/store';
import { spreadOver } from './partitions';

/** All of a load; all but the rejected lines of a refused one; or the chunks of an admitted one, which can be joined. */
export interface LoadItem {
  kind: 'load' | 'refused-rows' | 'loose-chunks';
  id: string;
  dataset: string;
  file?: string;
  table: string;
  spec?: string;
  fingerprint?: string;
  chunks: number;
  columns: string[];
}

/** What a publisher writes. It may yet be published for as long as the pointer has the `fence` that it started from. */
export interface PublishedItem {
  kind: 'snapshot' | 'manifest-base' | 'merged-segment';
  id: string;
  dataset: string;
  fence?: string;
  columns?: readonly string[];
}

export type InventoryItem = (LoadItem | PublishedItem) & { idleSince?: number };

export const isLoadItem = (item: InventoryItem): item is LoadItem => 'table' in item;

const ITEMS = spreadOver('inventory', 8);
const keyOf = ({ kind, id }: InventoryItem) => `${id} ${kind}`;

/** What the sweeper has to look after. An item is noted before it can fall out of use, so a crash leaves nothing unfindable. */
export class Inventory {
  constructor(private readonly store: Store) {}

  async note(...items: InventoryItem[]): Promise<void> {
    if (items.length === 0) return;
    await this.store.documents.put(
      items.map((item) => ({ partition: ITEMS.of(item.id), key: keyOf(item), value: JSON.stringify(item) })),
    );
  }

  async list(): Promise<InventoryItem[]> {
    return (await this.store.documents.listAll(ITEMS.all)).map(({ value }) => JSON.parse(value) as InventoryItem);
  }

  forget(item: InventoryItem): Promise<void> {
    return this.store.documents.remove(ITEMS.of(item.id), keyOf(item));
  }
}
