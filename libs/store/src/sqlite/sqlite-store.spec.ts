import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Invalid, Unavailable } from '@vitalstream/errors';
import { STORE_FORMAT, StoreDamaged } from '../store';
import { storeContract } from '../store.contract';
import { connect, DRIVER } from './driver';
import { SqliteStore } from './sqlite-store';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'vitalstream-store-'));
const newFolder = () => fs.mkdtempSync(path.join(root, 'data-'));
afterAll(() => fs.rmSync(root, { recursive: true }));

describe('in a folder', () => storeContract(async () => new SqliteStore(newFolder())));
describe('in memory', () => storeContract(async () => new SqliteStore(':memory:')));

let folder: string;
let file: string;
beforeEach(() => {
  folder = newFolder();
  file = path.join(folder, 'store.sqlite');
});

const blobs = (partition) =>
  Array.from({ length: 25 }, (_, n) => ({ partition, key: `${n}`, value: new Uint8Array(100_000) }));

it('is read beside its writer, and after it', async () => {
  const writer = new SqliteStore(folder);
  const reader = new SqliteStore(folder, { readOnly: true });
  await writer.registers.swap('p', 'k', undefined, 'v');
  expect(await reader.registers.get('p', 'k')).toBe('v');
  await writer.registers.swap('p', 'k', 'v', 'w');
  expect(await reader.registers.get('p', 'k')).toBe('w');
  await expect(reader.documents.remove('p')).rejects.toThrow(/readonly/);
  await Promise.all([reader.close(), writer.close()]);

  const later = new SqliteStore(folder, { readOnly: true });
  expect(await later.registers.get('p', 'k')).toBe('w');
  await later.close();
});

it('keeps text that holds a NUL, and empty values', async () => {
  const store = new SqliteStore(folder);
  const entries = [
    { key: 'a', value: '' },
    { key: 'a\0b', value: 'c\0é' },
  ];
  await store.documents.put(entries.map((entry) => ({ partition: 'p\0q', ...entry })));
  expect(await store.documents.list('p\0q')).toEqual(entries);
  expect(await store.documents.list('p')).toEqual([]);
  await store.close();
});

it('keeps its log short while much is written, and loses nothing', async () => {
  const store = new SqliteStore(folder);
  const partitions = Array.from({ length: 24 }, (_, n) => `p${n}`);
  await Promise.all(partitions.map((partition) => store.blobs.put(blobs(partition))));
  expect(fs.statSync(`${file}-wal`).size).toBeLessThan(30e6);
  await store.close();
  const later = new SqliteStore(folder, { readOnly: true });
  for (const partition of partitions) expect(await later.blobs.list(partition)).toHaveLength(25);
  await later.close();
});

it('is whole in its one file once it has closed', async () => {
  const store = new SqliteStore(folder);
  await store.registers.swap('p', 'k', undefined, 'v');
  await store.close();
  const other = newFolder();
  fs.copyFileSync(file, path.join(other, 'store.sqlite'));
  const copy = new SqliteStore(other, { readOnly: true });
  expect(await copy.registers.get('p', 'k')).toBe('v');
  await copy.close();
});

it('says when a folder holds no store, and makes none', () => {
  expect(() => new SqliteStore(folder, { readOnly: true })).toThrow(`${folder} holds no store`);
  expect(fs.readdirSync(folder)).toEqual([]);
});

it('refuses a second writer until the first has closed', async () => {
  const first = new SqliteStore(folder);
  expect(() => new SqliteStore(folder)).toThrow(`Another Vitalstream is writing to the data folder ${folder}`);
  await first.close();
  await new SqliteStore(folder).close();
});

it('takes over the lock of a killed process', async () => {
  const script = `globalThis.lock = new (require(process.argv[2]).DatabaseSync)(process.argv[1]);
    lock.exec('BEGIN EXCLUSIVE');
    console.log('locked'); process.stdin.resume();`;
  const holder = spawn(process.execPath, ['-e', script, path.join(folder, 'store.lock'), DRIVER]);
  await once(holder.stdout, 'data');
  expect(() => new SqliteStore(folder)).toThrow(Invalid);
  holder.kill('SIGKILL');
  await once(holder, 'exit');
  await new SqliteStore(folder).close();
});

it.each([false, true])('refuses a newer format, untouched (read-only: %p)', (readOnly) => {
  const database = connect(file);
  database.exec(`PRAGMA user_version = ${STORE_FORMAT + 1}`);
  database.close();
  const before = fs.readFileSync(file);
  expect(() => new SqliteStore(folder, { readOnly })).toThrow(/written by a newer Vitalstream/);
  expect(fs.readFileSync(file).equals(before)).toBe(true);
});

it('names the folder when its file is no database', () => {
  fs.writeFileSync(file, 'not a database'.repeat(100));
  expect(() => new SqliteStore(folder)).toThrow(`The data folder ${folder} cannot be used`);
});

it('is unavailable while it is full, and recovers', async () => {
  const store = new SqliteStore(folder);
  store['database'].exec('PRAGMA max_page_count = 20');
  await expect(store.blobs.put(blobs('p'))).rejects.toThrow(Unavailable);
  store['database'].exec('PRAGMA max_page_count = 100000');
  await store.check();
  await store.blobs.put(blobs('p'));
  expect(await store.blobs.list('p')).toHaveLength(25);
  await store.close();
});

it('reuses the space of what was removed', async () => {
  const store = new SqliteStore(folder);
  for (const partition of 'abcdef') {
    await store.blobs.put(blobs(partition));
    await store.blobs.remove(partition);
  }
  await store.close();
  expect(fs.statSync(file).size).toBeLessThan(2 * 25 * 100_000);
});

const onDisk = () => fs.readFileSync(file, 'latin1') + fs.readFileSync(`${file}-wal`, 'latin1');

it('erases small rows that were removed among others, even if it was closed meanwhile', async () => {
  const first = new SqliteStore(folder);
  const rows = Array.from({ length: 1000 }, (_, n) => ({
    partition: `${n}`,
    key: 'k',
    value: `${n % 4 ? 'gone' : 'kept'};`.repeat(30),
  }));
  await first.documents.put(rows);
  for (const { partition } of rows.filter(({ value }) => value.startsWith('gone')))
    await first.documents.remove(partition);
  await first.close();

  const store = new SqliteStore(folder);
  expect(onDisk()).toContain('gone;');
  while (onDisk().includes('gone;')) await sleep(100);
  expect(await store.documents.get('996', 'k')).toBe(rows[996].value);
  await store.close();
});

async function damagedStore(damage) {
  const store = new SqliteStore(folder);
  await store.blobs.put([{ partition: 'p', key: 'k', value: Buffer.alloc(100_000, 'x') }]);
  await store.close();
  fs.writeFileSync(file, damage(fs.readFileSync(file)));
  return new SqliteStore(folder);
}

it('finds a broken page before anything reads it', async () => {
  const store = await damagedStore((bytes) => bytes.fill(0, bytes.length - 3 * 16_384, bytes.length - 2 * 16_384));
  const checkUntilDone = async () => {
    for (let polls = 0; polls < 200; polls++, await sleep(100)) await store.check();
  };
  await expect(checkUntilDone()).rejects.toThrow(StoreDamaged);
  await store.close();
});

it('gives no value in which one bit has changed, and nothing else after that', async () => {
  const store = await damagedStore((bytes) => bytes.fill('y', bytes.lastIndexOf('xxx'), bytes.lastIndexOf('xxx') + 1));
  await expect(store.blobs.get('p', 'k')).rejects.toThrow(StoreDamaged);
  await expect(store.registers.get('p', 'k')).rejects.toThrow(StoreDamaged);
  await store.close();
});
