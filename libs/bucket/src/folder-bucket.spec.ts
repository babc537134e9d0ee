import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Readable } from 'node:stream';
import { Unavailable } from '@vitalstream/errors';
import { bodyOf, bucketContract } from './bucket.contract';
import { openFile, stampOf } from './files';
import { FolderBucket } from './folder-bucket';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'vitalstream-bucket-'));
afterAll(() => fs.rmSync(root, { recursive: true }));

let bucket: FolderBucket;
let outside: string;
const inside = (name) => path.join(bucket.location, name);

beforeEach(async () => {
  outside = fs.mkdtempSync(path.join(root, 'case-'));
  bucket = await FolderBucket.create(path.join(outside, 'bucket'));
});

async function drop(name, content) {
  fs.mkdirSync(path.dirname(inside(name)), { recursive: true });
  fs.writeFileSync(inside(name), content);
}

bucketContract(async () => ({ bucket, drop }));

it('says when a name collides with a folder or a file', async () => {
  await drop('2015/a.csv', 'a');
  await expect(bucket.put('2015', bodyOf('x'))).rejects.toThrow(/has a folder of that name/);
  await expect(bucket.put('2015/a.csv/b', bodyOf('x'))).rejects.toThrow(/"a.csv" is a file/);
  expect([await bucket.stat('2015'), await bucket.stat('2015/a.csv/b')]).toEqual([undefined, undefined]);
});

it('keeps a stamp across a rename, and reads a removed file to its end', async () => {
  const { stamp } = await bucket.put('a', bodyOf('one'));
  fs.renameSync(inside('a'), inside('b'));
  expect(await stampOf(inside('b'))).toBe(stamp);

  const opened = await openFile(inside('b'));
  await bucket.remove('b');
  expect(await opened.read(new Uint8Array(9), 0)).toBe(3);
  await opened.close();
});

it('leaves nothing of a failed upload, and clears away an abandoned one', async () => {
  await expect(bucket.put('a', Readable.from([]).destroy(new Error('hung up')))).rejects.toThrow('hung up');
  await drop('.vitalstream-upload-running', 'x');
  await drop('.vitalstream-upload-abandoned', 'x');
  fs.utimesSync(inside('.vitalstream-upload-abandoned'), 0, 0);
  await bucket.list();
  expect(fs.readdirSync(bucket.location)).toEqual(['.vitalstream-upload-running']);
});

it('makes its folder again, and is unavailable while it cannot', async () => {
  fs.rmSync(bucket.location, { recursive: true });
  expect(await bucket.list()).toEqual([]);
  fs.rmdirSync(bucket.location);
  fs.writeFileSync(bucket.location, '');
  await expect(bucket.check()).rejects.toThrow(Unavailable);
});

it('names a path that is missing, or no file', async () => {
  await expect(openFile(inside('absent'))).rejects.toThrow(`There is no file ${inside('absent')}`);
  await expect(stampOf(outside)).rejects.toThrow(`${outside} is not a regular file`);
});
