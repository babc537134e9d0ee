import { addUp } from '@vitalstream/summaries';
import { mapLimited, type Workers } from '@vitalstream/workers';

/** How many summaries wait in memory before they are added up. */
const SUMMARIES_PER_SUM = 16;

/** More than there are threads, so that the store is read and written while they work. */
export const lanesOf = (workers: Workers) => workers.threads + 2;

/** Makes summaries a few at a time, and keeps their number small by adding them up as they come. */
export async function addUpEach<Item>(
  workers: Workers,
  items: readonly Item[],
  summarise: (item: Item) => Promise<Uint8Array>,
  lanes = lanesOf(workers),
): Promise<Uint8Array[]> {
  const waiting: Uint8Array[] = [];
  await mapLimited(items, lanes, async (item) => {
    const made = await summarise(item);
    if (waiting.push(made) < SUMMARIES_PER_SUM) return;
    const batch = waiting.splice(0);
    const added = await workers.run(addUp, batch, batch);
    waiting.push(added);
  });
  return waiting;
}
