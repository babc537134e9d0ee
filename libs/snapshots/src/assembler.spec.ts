import { decodeFrames, encodeFrame, encodeFrames, fromRows, toRows } from '@vitalstream/columns';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { LoadStore, wholeName } from '@vitalstream/loads';
import { NO_MANIFEST, tableFrameName } from '@vitalstream/results';
import { SqliteStore } from '@vitalstream/store';
import { fingerprintOf } from '@vitalstream/summaries';
import { Assembler } from './assembler';

const catalogue = new Catalogue(DATASETS);
const dataset = catalogue.dataset('police-shootings');

test('a small table follows the order of its loads, even when only that has changed', async () => {
  const store = new SqliteStore(':memory:');
  const loads = new LoadStore(store);
  const assembler = new Assembler(loads, {
    threads: 1,
    run: async (task, input) => task.run(input, catalogue),
    close: jest.fn(),
  });
  const sourceWith = async (city) => {
    const segment = encodeFrame(fromRows([{ id: 1, city }], ['id', 'city']));
    await loads.putWhole(city, wholeName.segment(0), segment);
    return { load: city, file: city, table: 'shootings', chunks: 1, columns: ['id', 'city'], rows: 1, periods: [] };
  };
  const cities = (frames) => toRows(decodeFrames(frames)[tableFrameName('shootings')]).map(({ city }) => city);
  const sources = [await sourceWith('Aville'), await sourceWith('Beeville')];

  const frames = await assembler.assemble(dataset, { manifest: NO_MANIFEST }, sources);
  expect(cities(frames)).toEqual(['Beeville']);
  const manifest = { ...NO_MANIFEST, fingerprint: fingerprintOf(dataset), sources };
  expect(cities(await assembler.assemble(dataset, { manifest, frames }, sources.toReversed()))).toEqual(['Aville']);
  await store.close();
});

test.each([
  ['integer', ['a']],
  ['number', ['b']],
])('when a load goes from a table whose count is of type %s, the summaries of %j are read', async (type, read) => {
  const table = { name: 'cells', columns: { deaths: { type } }, roles: { counts: 'deaths', count: 'deaths' } };
  const counted = { id: 'counted', tables: [table], analyses: [] } as never;
  const whole = jest.fn(async () => encodeFrames({}));
  const assembler = new Assembler({ whole } as never, { threads: 1, run: jest.fn(), close: jest.fn() });
  const [a, b] = ['a', 'b'].map((load) => ({ load, table: 'cells' }) as never);
  await assembler.assemble(
    counted,
    { manifest: { ...NO_MANIFEST, fingerprint: fingerprintOf(counted), sources: [a, b] } },
    [b],
  );
  // Whole counts are subtracted, and fractions are added up anew from what stays.
  expect(whole.mock.calls.map(([load]) => load)).toEqual(read);
});
