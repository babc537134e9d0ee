import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FolderBucket } from '@vitalstream/bucket';
import { SqliteStore } from '@vitalstream/store';
import { combinedStamp, receiveFromBucket } from './bucket-intake';
import { Ledger } from './ledger';

test('a file that grew again after it had settled is left until it settles anew', async () => {
  const bucket = new FolderBucket(mkdtempSync(path.join(os.tmpdir(), 'vitalstream-')));
  const store = new SqliteStore(':memory:');
  const receive = (settled) => receiveFromBucket(new Ledger(store), bucket, 'a.csv', { settled });
  const grow = async () => {
    appendFileSync(path.join(bucket.location, 'a.csv'), 'more');
    return combinedStamp(await bucket.stat('a.csv'));
  };
  const [first, second] = [await grow(), await grow()];

  expect(await receive(first)).toBeUndefined();
  expect(await receive(second)).toMatchObject({ latest: { phase: 'waiting', size: 8 } });
  await store.close();
  rmSync(bucket.location, { recursive: true });
});
