import { setImmediate as endOfTurn } from 'node:timers/promises';
import { DATASETS } from '@vitalstream/datasets';
import { Publications } from './publications';

test('callers of one turn share a read of the pointer, but never one that has begun', async () => {
  const reads = [];
  const get = () => new Promise((resolve) => reads.push(resolve));
  const publications = new Publications({ registers: { get } } as never);
  const together = [publications.current(DATASETS[0]), publications.current(DATASETS[0])];
  await endOfTurn();
  expect(reads).toHaveLength(1);

  const later = publications.current(DATASETS[0]);
  await endOfTurn();
  expect(reads).toHaveLength(2);
  for (const answer of reads) answer(undefined);
  expect((await Promise.all([...together, later])).map(({ manifest }) => manifest.version)).toEqual([0, 0, 0]);
});
