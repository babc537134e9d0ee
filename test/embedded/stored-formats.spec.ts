import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, brotliDecompressSync, gzipSync } from 'node:zlib';
import { DatabaseSync } from '@photostructure/sqlite';
import { SqliteStore, STORE_FORMAT } from '@vitalstream/store';
import { contentsOf } from '../support/contents';
import { deathsOf, samples } from '../support/files';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

const FIXTURES = path.resolve(__dirname, '../fixtures');
const fixtureFile = (format: number, name: string) => path.join(FIXTURES, `format-${format}.${name}.br`);
const formats = Array.from({ length: STORE_FORMAT }, (_, at) => at + 1).filter(
  // A format gets its fixture when it is released.
  (format) => format < STORE_FORMAT || existsSync(fixtureFile(format, 'store.sqlite')),
);
const args = ['--train-seconds', '0'];

afterEach(cleanUp);

function folderOf(format: number) {
  const data = scratchFolder();
  writeFileSync(
    path.join(data, 'store.sqlite'),
    brotliDecompressSync(readFileSync(fixtureFile(format, 'store.sqlite'))),
  );
  return data;
}

const expectedOf = (format: number) =>
  JSON.parse(`${brotliDecompressSync(readFileSync(fixtureFile(format, 'contents.json')))}`);

/** A data folder may need its summaries brought up to date first. */
async function open(data: string) {
  const server = await Server.start({ data, args });
  await until('the catalogue', async () =>
    (await server.get('/v1/datasets')).body.datasets.every(({ updating }) => !updating),
  );
  return server;
}

// WRITE_FIXTURE=1 writes the current format's fixture, and never overwrites one.
beforeAll(async () => {
  if (!process.env.WRITE_FIXTURE || existsSync(fixtureFile(STORE_FORMAT, 'store.sqlite'))) return;
  const server = await Server.start({ args: [...args, '--retain-seconds', '0'] });
  for (const [name, content] of Object.entries(await samples({ rows: 600 }))) {
    await server.put(
      name,
      `${content}`
        .split(/\r\n?|\n/)
        .slice(0, name.includes('population') ? undefined : 400)
        .join('\n'),
    );
  }
  await server.put('ragged.csv', `${deathsOf(2001, 5)}2001,F\n`);
  await server.put('copy.csv.gz', gzipSync(`${deathsOf(2001, 5)}2001,F\n`));
  await server.put('deaths.csv', 'item,price\nmilk,2\n');
  await server.call('POST', '/v1/models/disposition/train?wait=true');
  const contents = await contentsOf(server);
  await server.stop();
  const database = new DatabaseSync(path.join(server.data, 'store.sqlite'));
  database.exec('VACUUM');
  database.close();
  writeFileSync(fixtureFile(STORE_FORMAT, 'contents.json'), brotliCompressSync(JSON.stringify(contents)));
  writeFileSync(
    fixtureFile(STORE_FORMAT, 'store.sqlite'),
    brotliCompressSync(readFileSync(path.join(server.data, 'store.sqlite'))),
  );
}, 300_000);

test.each(formats)('a data folder of format %i opens whole, and takes changes', async (format) => {
  const server = await open(folderOf(format));
  expect(await contentsOf(server)).toMatchObject(expectedOf(format));
  await server.put('more.csv', deathsOf(2002, 3));
  for (const name of ['deaths.csv', 'ragged.csv']) await server.delete(name);
  expect(await server.result('us-mortality/deaths-by-weekday')).toMatchObject({
    rows: [{ deaths: 8 }],
    sources: ['copy.csv.gz', 'more.csv'],
  });
});

test('a release with other analyses fills them in from the stored columns', async () => {
  const data = folderOf(formats.at(-1));
  // This brings the file to today's format, which has checksums.
  await new SqliteStore(data).close();
  const database = new DatabaseSync(path.join(data, 'store.sqlite'));
  database.exec(`
    UPDATE documents SET checksum = NULL, value = json_set(value, '$.fingerprint', 'older') WHERE key = 'manifest';
    DELETE FROM blobs WHERE partition GLOB '*/summaries-*'`);
  database.close();
  expect(await contentsOf(await open(data))).toMatchObject(expectedOf(formats.at(-1)));
});

test('commands that only read take a data folder of format 1 as it is', async () => {
  const data = folderOf(1);
  const json = async (...words) =>
    JSON.parse((await vitalstream([...words, '--format', 'json', '--data', data])).stdout);
  const { files, results } = expectedOf(1);
  expect((await json('files')).files).toMatchObject(files);
  expect(await json('result', 'us-mortality/deaths-by-weekday')).toMatchObject(
    results['us-mortality/deaths-by-weekday'],
  );
});

test('a data folder of a newer format is refused, untouched', async () => {
  const data = folderOf(formats.at(-1));
  const database = new DatabaseSync(path.join(data, 'store.sqlite'));
  database.exec(`PRAGMA user_version = ${STORE_FORMAT + 1}`);
  database.close();
  const before = readFileSync(path.join(data, 'store.sqlite'));
  for (const command of ['serve', 'files']) {
    expect(await vitalstream([command, '--data', data])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/format/),
    });
  }
  expect(readFileSync(path.join(data, 'store.sqlite')).equals(before)).toBe(true);
  expect(readdirSync(data)).not.toContain('bucket');
});
