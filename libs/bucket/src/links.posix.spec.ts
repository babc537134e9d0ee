import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Invalid } from '@vitalstream/errors';
import { ObjectChanged } from './bucket';
import { bodyOf, readAll } from './bucket.contract';
import { stampOf } from './files';
import { FolderBucket } from './folder-bucket';

let bucket;
let outside;
const inside = (name) => path.join(bucket.location, name);

beforeEach(async () => {
  outside = fs.mkdtempSync(path.join(os.tmpdir(), 'vitalstream-links-'));
  bucket = await FolderBucket.create(path.join(outside, 'bucket'));
});
afterEach(() => fs.rmSync(outside, { recursive: true }));

it('follows no link out of the bucket, to read, write or remove', async () => {
  // Its path starts like the bucket's own.
  const other = path.join(outside, 'bucket-other.csv');
  fs.writeFileSync(other, 'other');
  fs.symlinkSync(other, inside('file.csv'));
  fs.symlinkSync(outside, inside('folder'));
  fs.symlinkSync('loop', inside('loop'));
  expect(await bucket.list()).toEqual([]);

  for (const name of ['file.csv', 'folder/bucket-other.csv']) {
    const object = { name, size: 5, stamp: await stampOf(other), modifiedAt: 0 };
    expect(await bucket.stat(name)).toBeUndefined();
    await expect(bucket.open(object)).rejects.toThrow(ObjectChanged);
    await bucket.remove(name);
  }
  await expect(bucket.put('folder/new/a.csv', bodyOf('x'))).rejects.toThrow(Invalid);
  await bucket.put('file.csv', bodyOf('x'));
  expect([fs.readdirSync(outside), fs.readFileSync(other, 'utf8')]).toEqual([['bucket', 'bucket-other.csv'], 'other']);
});

it('follows a link to a file inside, and a bucket that is itself a link', async () => {
  fs.mkdirSync(inside('.store'));
  fs.writeFileSync(inside('.store/a.csv'), 'a');
  fs.symlinkSync('.store/a.csv', inside('link.csv'));
  fs.symlinkSync(bucket.location, path.join(outside, 'alias'));
  const alias = await FolderBucket.create(path.join(outside, 'alias'));
  const [object, ...others] = await alias.list();
  expect([object.name, String(await readAll(alias, object)), others]).toEqual(['link.csv', 'a', []]);
});
