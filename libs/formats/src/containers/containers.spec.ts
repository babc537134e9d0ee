import { gzipSync } from 'node:zlib';
import { blake3 } from '@napi-rs/blake-hash';
import { Unavailable } from '@vitalstream/errors';
import fc from 'fast-check';
import { drain, inMemory, watch } from '../bytes';
import { LIMITS } from '../limits';
import { readMembers } from '../read-members';
import { mangling, seeded } from '../testing/arbitraries';
import { read, readUnlessRefused, refusalOf } from '../testing/read';
import { TABLES } from '../testing/tables';
import { tarOf, zipOf } from '../testing/write';

const visits = (rows: number) =>
  `Visits\npatient,ward\n${Array.from({ length: rows }, (_, row) => `P${Math.imul(row, 2654435761)},east\n`).join('')}`;
const SMALL = visits(20);
const LARGE = visits(80_000);

/** A tar of one file, without the mark and the owners' names that later formats added. */
async function v7TarOf(text: string): Promise<Buffer> {
  const tar = (await tarOf({ 'a.csv': text })).fill(0, 257, 512).fill(' ', 148, 156);
  const sum = tar.subarray(0, 512).reduce((total, byte) => total + byte, 0);
  tar.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return tar;
}

const PACKINGS: [string, (text: string) => Promise<Buffer>][] = [
  ['gzip', async (text) => gzipSync(text)],
  ['zip', (text) => zipOf({ 'a.csv': text })],
  ['stored zip64', (text) => zipOf({ 'a.csv': text }, { level: 0, zip64: true })],
  ['Deflate64', (text) => zipOf({ 'a.csv': text }, { deflate64: true })],
  ['tar.gz', async (text) => gzipSync(await tarOf({ 'a.csv': text }))],
  ['v7 tar.gz', async (text) => gzipSync(await v7TarOf(text))],
  ['gzip in zip in tar', async (text) => tarOf({ 'a.zip': await zipOf({ 'a.gz': gzipSync(text) }) })],
];

describe.each(PACKINGS)('%s', (_, pack) => {
  it('has the rows and the checksum of its content', async () => {
    const { rows, checksum } = await read(await pack(LARGE));
    expect([rows.length, checksum]).toEqual([80_000, blake3(LARGE).toString('hex')]);
  });

  it('is refused or unchanged when it is mangled', async () => {
    const whole = await pack(SMALL);
    const property = fc.asyncProperty(mangling, async (mangle) => {
      const file = await readUnlessRefused(mangle(whole));
      if (file) expect(file.checksum).toBe(blake3(SMALL).toString('hex'));
    });
    await fc.assert(property, seeded(120));
  });

  it('is refused as truncated when its end is missing', async () => {
    const whole = await pack(LARGE);
    expect(await refusalOf(whole.subarray(0, whole.length * 0.9))).toMatch(/truncated/);
  });

  it("passes on the failure of any of the file's reads as it is", async () => {
    const file = inMemory(await pack(LARGE));
    const outage = new Unavailable('The bucket is away.');
    const failingAt = (call: number) => ({
      size: file.size,
      read: (into: Uint8Array, position: number) => (call-- === 0 ? Promise.reject(outage) : file.read(into, position)),
    });
    let calls = 0;
    await read({ size: file.size, read: (into, position) => (calls++, file.read(into, position)) });
    for (const call of new Set([0, calls >> 1, calls - 1])) await expect(read(failingAt(call))).rejects.toBe(outage);
  });
});

describe('gzip', () => {
  const halves = [gzipSync(SMALL.slice(0, 99)), gzipSync(SMALL.slice(99))];

  it('joins its members, and allows padding', async () => {
    expect((await read(Buffer.concat([...halves, Buffer.alloc(3 << 20)]))).rows).toHaveLength(20);
  });

  it('is refused when the start of a later member is zeroed', async () => {
    expect(await refusalOf(Buffer.concat([halves[0], Buffer.alloc(2), halves[1].subarray(2)]))).toMatch(/corrupt/);
  });
});

describe.each([
  ['zip', zipOf],
  ['tar', tarOf],
])('a %s archive', (_, pack) => {
  it('loads its tables, passes over its documentation, and warns of other data', async () => {
    const { members, warnings } = await read(
      await pack({
        'README.txt': 'Columns:\npatient,ward\nP0,example\n',
        '__MACOSX/._a.csv': '\0\x05',
        'guide.pdf': '%PDF-1.4',
        'setup.sql': 'CREATE DATABASE clinic;\n\\connect clinic',
        'data/a.csv': SMALL,
        'data/_SUCCESS': '',
        'data/_temporary/0/part-00000.csv': SMALL,
        'data/part-00001.csv': 'patient,ward\n',
        'data/part-00002.csv': '',
        'sexes.csv': 'Code,Description\nM,Male\nF,Female\n',
        'stock.csv': `item,price\n${'gauze,2\n'.repeat(300_000)}`,
        'titles.pdf': 'Code,Description\nA00,Cholera\n',
      }),
    );
    expect(members.map(({ name, table }) => `${name} ${table}`)).toEqual(['data/a.csv visits', 'titles.pdf titles']);
    expect(warnings.map((warning) => warning.split('. ')[0])).toEqual([
      '"sexes.csv" was not loaded',
      '"stock.csv" was not loaded',
    ]);
  });

  it('is refused for its nearest member when none is known', async () => {
    const archive = await pack({ 'a.csv': 'item,price\n', 'b.csv': 'day,total\n1,2\n' });
    expect(await refusalOf(archive)).toMatch(/"b.csv".*lacks the columns: amount/);
  });

  it('is refused when it holds no data', async () => {
    expect(await refusalOf(await pack({ README: 'Soon.' }))).toMatch(/only documentation/);
  });
});

describe('refusals', () => {
  it('notices a tar that is cut between two members', async () => {
    expect(await refusalOf((await tarOf({ a: SMALL, b: SMALL })).subarray(0, 1024))).toMatch(/truncated/);
  });

  it('names a password', async () => {
    expect(await refusalOf(await zipOf({ a: SMALL }, { password: 'secret', zipCrypto: true }))).toMatch(/password/);
  });

  it('holds to the limit on nesting', async () => {
    const nested = (depth: number): Buffer => (depth === 0 ? Buffer.from(SMALL) : gzipSync(nested(depth - 1)));
    expect((await read(nested(LIMITS.nesting))).rows).toHaveLength(20);
    expect(await refusalOf(nested(LIMITS.nesting + 1))).toMatch(/nested more than 5/);
  });

  it('holds to the limit on the unpacked size', async () => {
    const rows = gzipSync(Buffer.alloc(LIMITS.unpackedBytes / 64, 'p,w\n'));
    const file = inMemory(Buffer.concat([gzipSync(SMALL), ...Array(64).fill(rows)]));
    const { value: member } = await readMembers(file, '', { tables: TABLES, conventions: {}, warn() {} }).next();
    await expect(drain(member.body)).rejects.toThrow(/unpacks to more than 1,024 MiB/);
  });

  it('refuses a gzip file from its ratio so far, long before it reaches that limit', async () => {
    const rows = gzipSync(Buffer.alloc(2 ** 24, 'p,w\n'));
    const file = inMemory(Buffer.concat([gzipSync(SMALL), ...Array(1280).fill(rows)]));
    const { value: member } = await readMembers(file, '', { tables: TABLES, conventions: {}, warn() {} }).next();
    let unpacked = 0;
    const body = watch(member.body, ({ length }) => (unpacked += length));
    await expect(drain(body)).rejects.toThrow(/to judge by its start/);
    expect(unpacked).toBeLessThan(2 * LIMITS.ratioSampleBytes);
  });

  it('holds to the limit on tables', async () => {
    const files = (length) => Object.fromEntries(Array.from({ length }, (_, at) => [`${at}`, 'patient,ward\np,w\n']));
    expect((await read(await tarOf(files(LIMITS.tables)))).members).toHaveLength(LIMITS.tables);
    expect(await refusalOf(await tarOf(files(LIMITS.tables + 1)))).toMatch(/more than 500 tables/);
  });

  it('holds to the limit on members', async () => {
    const files = Object.fromEntries(Array.from({ length: LIMITS.members + 1 }, (_, at) => [`.${at}`, '']));
    expect(await refusalOf(await tarOf(files))).toMatch(/more than 10000 members/);
  });
});
