import { setImmediate as endOfTurn } from 'node:timers/promises';
import { DATASETS } from '@vitalstream/datasets';
import { describeDataset, NO_MANIFEST } from '@vitalstream/results';
import { SqliteStore } from '@vitalstream/store';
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

test('a data set that is out of date is listed, though its results must wait', async () => {
  const publications = new Publications(new SqliteStore(':memory:'));
  const manifest = { ...NO_MANIFEST, id: 'old', version: 1, fingerprint: 'of another release' };
  await publications.write(manifest, new Uint8Array(1), {}, jest.fn());
  await publications.move(DATASETS[0].id, undefined, manifest);
  await expect(publications.current(DATASETS[0])).rejects.toThrow('from another release');
  const listed = await Promise.all(DATASETS.slice(0, 2).map((dataset) => publications.listed(dataset)));
  expect(listed.map((publication) => describeDataset(publication, true).updating)).toEqual([true, undefined]);
});
