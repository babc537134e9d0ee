import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FolderBucket } from '@vitalstream/bucket';
import { MemoryBus } from '@vitalstream/bus';
import { emptyTally } from '@vitalstream/cleaning';
import { Refusal } from '@vitalstream/errors';
import { SqliteStore } from '@vitalstream/store';
import { log } from '@vitalstream/telemetry';
import { receiveFromBucket } from './bucket-intake';
import { sourcesOf } from './counting';
import { describeFiles } from './file-record';
import { Ledger } from './ledger';
import { judge, refuse } from './refusal';
import { Rereading } from './rereading';
import { Staleness } from './staleness';
import { loadOf } from './testing/stores';
import { admitted } from './versions';

log.level = 'silent';
let ledger, bucket, catalogue, editions, rereading;

const published = async () => sourcesOf(await ledger.all(), 'registry');
const record = async () => describeFiles(await ledger.all())[0];

/** Plays the ingestor and the aggregator on the waiting version. */
async function read(name, outcome = {}) {
  const { latest, earlier } = await ledger.get(name);
  const { readers } = await Staleness.of(catalogue);
  if (outcome instanceof Refusal) return refuse(ledger, name, latest, outcome, { readers });
  const tally = { ...emptyTally(), accepted: 1 };
  const loads = [{ ...loadOf(latest.id, name), revision: catalogue.tables[0].revision, tally, ...outcome }];
  const version = { ...latest, readers, loads };
  await judge(catalogue, version, earlier).then(
    () => ledger.update(name, (entry) => ({ ...admitted(entry, version, loads), unpublished: {} })),
    (error) => refuse(ledger, name, latest, error, { readers }),
  );
}

async function drop(name, outcome = {}) {
  writeFileSync(path.join(bucket.location, name), 'rows');
  await receiveFromBucket(ledger, bucket, name, { stated: 'date_order=dmy' });
  await read(name, outcome);
}

function release() {
  catalogue.tables[0].revision++;
  rereading = new Rereading(ledger, catalogue, new MemoryBus(), bucket);
}

beforeEach(() => {
  ledger = new Ledger(new SqliteStore(':memory:'));
  bucket = new FolderBucket(mkdtempSync(path.join(os.tmpdir(), 'vitalstream-')));
  editions = new Map();
  const table = { name: 'people', revision: 0 };
  catalogue = { tables: [table], editions: async () => editions, tableOf: async () => ({ table }) };
  release();
});
afterEach(() => rmSync(bucket.location, { recursive: true }));

test('a file is read again once, with its options and in its place, while its old rows serve', async () => {
  await drop('a');
  await drop('b');
  const before = await published();
  expect(await rereading.queueStale()).toEqual([]);
  release();
  expect(await rereading.queueStale()).toEqual(['a', 'b']);
  expect([await published(), await record()]).toMatchObject([before, { status: 'loaded', rows: { read: 1 } }]);
  expect((await ledger.get('a')).latest).toMatchObject({ phase: 'waiting', options: 'date_order=dmy' });

  await read('b');
  await read('a', { table: 'another' });
  expect(await published()).toMatchObject([
    { file: 'a', table: 'another' },
    { file: 'b', stale: undefined },
  ]);
  expect([await rereading.queueStale(), (await record()).replaced]).toEqual([[], undefined]);
});

test.each([
  ['is gone', () => rmSync(path.join(bucket.location, 'a')), undefined, /original is gone.*drop the file again/],
  ['is refused now', () => {}, new Refusal('Line 2 is odd.'), /refused: Line 2 is odd/],
  [
    'has other bytes',
    () => bucket.remove('a').then(() => writeFileSync(path.join(bucket.location, 'a'), 'ROWS')),
    { checksum: 'other' },
    /has changed/,
  ],
])('the old rows stay, with a caution, if the original %s', async (_, accident, outcome, caution) => {
  await drop('a');
  const [{ load }] = await published();
  await new Promise((resolve) => setTimeout(resolve, 15));
  await accident();
  release();
  await rereading.queueStale();
  if (outcome) await read('a', outcome);
  expect(await published()).toMatchObject([{ load, stale: expect.stringMatching(caution) }]);
  expect(await record()).toMatchObject({ status: 'loaded', error: null, warnings: [expect.stringMatching(caution)] });
  expect([Object.keys((await ledger.get('a')).unpublished), await rereading.queueStale()]).toEqual([['registry'], []]);

  await drop('copy', { checksum: 'a' });
  expect(await published()).toMatchObject([{ file: 'copy', stale: undefined }]);
});

test("a schema reads its own table's files again, and the refused files that it may mend", async () => {
  await drop('built-in');
  await drop('own', { table: 'county', spec: 's1' });
  await drop('other', { table: 'city', spec: 's2' });
  await drop('unknown', new Refusal('No such table.', 'unknown-table'));
  await drop('cut-short', new Refusal('Truncated.', 'damaged'));
  editions.set('county', 'e1');
  expect(await rereading.queueStale()).toEqual(['own', 'unknown']);

  await read('own', { table: 'county', spec: 's3', edition: 'e1' });
  await read('unknown', new Refusal('No such table.', 'unknown-table'));
  expect(await rereading.queueStale()).toEqual([]);
  editions.set('county', 'e2');
  expect(await rereading.queueStale()).toEqual(['own', 'unknown']);
});
