import { addUp } from '@vitalstream/summaries';
import { mapLimited, type Workers } from '@vitalstream/workers';

/** How many summaries wait in memory before they are added up. */
const SUMMARIES_PER_SUM = 16;

/** More than there are threads, so that the store is read and written while they work. */
export const lanesOf = (workers: Workers) => workers.threads + 2;

/** Keeps the number of some summaries small, by adding them up as they come. */
export class Sums {
  readonly waiting: Uint8Array[] = [];

  constructor(private readonly workers: Workers) {}

  async add(summaries: Uint8Array): Promise<void> {
    if (this.waiting.push(summaries) >= SUMMARIES_PER_SUM) this.waiting.push(await this.total());
  }

  /** Takes all that wait. */
  async total(): Promise<Uint8Array> {
    const batch = this.waiting.splice(0);
    return batch.length === 1 ? batch[0] : this.workers.run(addUp, batch, batch);
  }
}

/** Makes summaries a few at a time, and returns a few that add up to them. */
export async function addUpEach<Item>(
  workers: Workers,
  items: readonly Item[],
  summarise: (item: Item) => Promise<Uint8Array>,
): Promise<Uint8Array[]> {
  const sums = new Sums(workers);
  await mapLimited(items, lanesOf(workers), async (item) => sums.add(await summarise(item)));
  return sums.waiting;
}
