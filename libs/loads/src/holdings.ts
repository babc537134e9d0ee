import type { Store } from '@vitalstream/store';

/** Something that takes room in the store. It is noted before it is written, so that a crash leaves nothing unfindable. */
export type Holding = { id: string; dataset: string; idleSince?: number } & (
  { kind: 'load'; table: string; fingerprint: string } | { kind: 'snapshot'; version: number }
);

const PARTITION = 'holdings';

export class Holdings {
  constructor(private readonly store: Store) {}

  note(holding: Holding): Promise<void> {
    return this.store.documents.put([{ partition: PARTITION, key: holding.id, value: JSON.stringify(holding) }]);
  }

  async list(): Promise<Holding[]> {
    return (await this.store.documents.list(PARTITION)).map(({ value }) => JSON.parse(value) as Holding);
  }

  forget({ id }: Holding): Promise<void> {
    return this.store.documents.remove(PARTITION, id);
  }
}
