import { checkCrashes, Ledger } from '@vitalstream/ledger';
import { SqliteStore } from '@vitalstream/store';
import { Lease, LeaseLost } from './lease';

let ledger: Ledger;
const latest = async () => (await ledger.get('a')).latest;
const take = async (owner) => Lease.take(ledger, 'a', await latest(), owner);
const drop = () => ledger.receive('a', async () => ({ stamp: '', size: 1, options: '' }));
const pass = (seconds) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 1000 * seconds);

beforeEach(async () => {
  ledger = new Ledger(new SqliteStore(':memory:'));
  await drop();
});
afterEach(() => jest.restoreAllMocks());

test('of two ingestors that see a file at once, one gets it', async () => {
  const leases = await Promise.all([take('one'), take('two')]);
  expect(leases.filter(Boolean)).toHaveLength(1);
});

test('a report renews it, and once it has run out the next owner fences the last one off', async () => {
  const first = await take('one');
  pass(7);
  await first.report(() => ({ bytesRead: 1 }));
  pass(7);
  expect(await take('two')).toBeUndefined();
  pass(2);
  expect((await take('two')).version).toMatchObject({ starts: 2, bytesRead: 0 });
  await expect(first.seal({})).rejects.toThrow(LeaseLost);
  expect(await latest()).toMatchObject({ phase: 'reading', lease: { owner: 'two' } });
});

test('it is lost when the file is replaced', async () => {
  const lease = await take('one');
  await drop();
  await expect(lease.report(() => ({}))).rejects.toThrow(LeaseLost);
  expect(await latest()).toMatchObject({ phase: 'waiting' });
});

test('the third owner that dies has the file refused, but giving it back or trying again is no crash', async () => {
  for (const owner of ['one', 'two', 'three']) await (await take(owner)).release();
  for (let tries = 0; tries < 3; tries++) await take('four');
  expect((await latest()).crashes).toBeUndefined();
  for (const owner of ['five', 'six', 'seven']) {
    checkCrashes(await latest());
    pass(9);
    await take(owner);
  }
  const version = await latest();
  expect(() => checkCrashes(version)).toThrow(expect.objectContaining({ code: 'crashed' }));
});
