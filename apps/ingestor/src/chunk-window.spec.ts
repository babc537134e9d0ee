import { setTimeout as sleep } from 'node:timers/promises';
import { emptyTally } from '@vitalstream/cleaning';
import { Catalogue } from '@vitalstream/declarations';
import { LoadStore, seriesName } from '@vitalstream/loads';
import { MAX_CHUNKS_IN_FLIGHT } from '@vitalstream/messages';
import { SqliteStore } from '@vitalstream/store';
import { ChunkWindow } from './chunk-window';

const catalogue = new Catalogue([{ tables: [{ name: 'people' }] } as never]);
let loads, load, stopping, window;

const receipt = (chunk, counts) =>
  loads.putReceipt('a', chunk, { tally: { ...emptyTally(), ...counts }, columns: ['x'] });
const isWaiting = (promise) => Promise.race([promise.then(() => false), sleep(30, true)]);

beforeEach(() => {
  loads = new LoadStore(new SqliteStore(':memory:'));
  load = { id: 'a', member: 'a.csv', table: 'people', chunks: 0, tally: emptyTally() };
  stopping = new AbortController();
  window = new ChunkWindow(catalogue, loads, stopping.signal);
});
afterEach(() => jest.restoreAllMocks());

test('it holds the ingestor back until the oldest chunk is stored, and adds the receipts up in order', async () => {
  for (let sent = 1; sent < MAX_CHUNKS_IN_FLIGHT; sent++) await window.sent(load);
  await receipt(1, { accepted: 5 });
  const full = window.sent(load);
  expect([await isWaiting(full), load.chunks]).toEqual([true, 0]);
  await receipt(0, { accepted: 2, skipped: 1 });
  await full;
  expect(load).toMatchObject({ chunks: 2, columns: ['x'], tally: { accepted: 7, skipped: 1 } });
});

test('a chunk with rejected rows counts only once those are stored too', async () => {
  await receipt(0, { rejected: 1 });
  await window.sent(load);
  const drained = window.drain();
  expect(await isWaiting(drained)).toBe(true);
  await loads.putChunk('a', 0, { [seriesName.rejects]: Buffer.from('[]') });
  await drained;
  expect(load.tally.rejected).toBe(1);
});

test.each([
  [
    { failure: 'Too wide.', code: 'over-limit' },
    { name: 'Refusal', message: 'a.csv: Too wide.', code: 'over-limit' },
  ],
  [{ outdated: true }, { name: 'Unavailable' }],
])('the receipt %j ends the reading', async (stored, error) => {
  await loads.putReceipt('a', 0, stored);
  await expect(window.sent(load)).rejects.toMatchObject(error);
});

test('it gives up after two minutes without a receipt, and when the service stops', async () => {
  await window.sent(load);
  const drained = window.drain();
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 121_000);
  await expect(drained).rejects.toThrow('Are a cleaner and an aggregator running?');
  stopping.abort(new Error('stopping'));
  await expect(window.drain()).rejects.toThrow('stopping');
});
