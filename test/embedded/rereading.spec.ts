// The fixture is the store that release 0.1.0 made of the files below. To write it, give this spec that release's
// dist/vitalstream.js in RELEASE_1_BIN.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import { DatabaseSync } from '@photostructure/sqlite';
import { stampOf } from '@vitalstream/bucket';
import { cleanUp, scratchFolder, Server, until } from '../support/product';

const FIXTURE = path.resolve(__dirname, '../fixtures/format-1-listed-causes.store.sqlite.br');
const args = ['--train-seconds', '0'];

/** One death from fentanyl, and one from heart disease. */
const deathsIn = (year: number) => [
  'current_data_year,sex,day_of_week_of_death,icd_code_10th_revision,record_condition_1,record_condition_2',
  `${year},F,1,X42,X42,T404`,
  `${year},M,1,I251,I251,`,
];
const FILES = {
  // Release 0.1.0 refused whole lines in quotes.
  'refused.csv': deathsIn(2017).map((line) => `"${line}"`),
  'ingested.csv': deathsIn(2018),
  'dropped.csv': deathsIn(2019),
  'gone.csv': deathsIn(2020),
};

function writeOriginal(folder: string, name: string): string {
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, name), `${FILES[name].join('\n')}\n`);
  return path.join(folder, name);
}

beforeAll(async () => {
  const bin = process.env.RELEASE_1_BIN;
  if (!bin || existsSync(FIXTURE)) return;
  const data = scratchFolder();
  execFileSync(process.execPath, [bin, 'ingest', writeOriginal(scratchFolder(), 'ingested.csv'), '--data', data]);
  const server = await Server.start({ bin, data, args });
  for (const name of ['refused.csv', 'dropped.csv', 'gone.csv']) {
    writeOriginal(server.bucket, name);
    await server.settled(name);
  }
  await server.stop();
  writeFileSync(FIXTURE, brotliCompressSync(readFileSync(path.join(data, 'store.sqlite'))));
});
afterAll(cleanUp);

/** The fixture beside its originals. Their inodes and paths are new, so the ledger is told them: else they would load as new files. */
async function dataFolder(): Promise<string> {
  const data = scratchFolder();
  writeFileSync(path.join(data, 'store.sqlite'), brotliDecompressSync(readFileSync(FIXTURE)));
  const database = new DatabaseSync(path.join(data, 'store.sqlite'));
  const replace = database.prepare(
    `UPDATE registers SET value = json_replace(value, '$.bucketStamp', :stamp, '$.latest.stamp', :stamp, '$.latest.path', :file)
     WHERE partition = 'files' AND key = :name`,
  );
  for (const name of ['refused.csv', 'ingested.csv', 'dropped.csv']) {
    const file = writeOriginal(name === 'ingested.csv' ? scratchFolder() : path.join(data, 'bucket'), name);
    replace.run({ name, file, stamp: await stampOf(file) });
  }
  const phases = database.prepare(
    `SELECT value ->> '$.latest.phase' AS phase FROM registers WHERE key GLOB '*.csv' ORDER BY key`,
  );
  expect(phases.all().map(({ phase }) => phase)).toEqual(['admitted', 'admitted', 'admitted', 'refused']);
  database.close();
  return data;
}

test('a data folder of format 1 comes to answer for listed causes, with nothing done but starting the server', async () => {
  const start = Date.now();
  const server = await Server.start({ data: await dataFolder(), args });
  const answer = await until('the listed causes', async () => {
    const { body } = await server.get('/v1/tables/deaths/query?by=year&any_cause=T40.4');
    return body.rows?.filter(({ count }) => count > 0).length === 3 && /original is gone/.test(body.cautions) && body;
  });

  expect(answer).toMatchObject({
    rows: [2017, 2018, 2019].map((year) => ({ year, count: 1 })),
    leftOut: { any_cause: 2 },
    cautions: expect.arrayContaining([expect.stringMatching(/The rows of gone\.csv count .* drop the file again/)]),
  });
  expect((await server.result('us-mortality/deaths-by-weekday')).rows).toMatchObject([{ deaths: 8 }]);
  for (const name of Object.keys(FILES)) {
    const { status, droppedAt, replaced } = await server.settled(name);
    const isNewDrop = Date.parse(droppedAt) >= start && Date.parse(droppedAt) <= Date.now();
    expect({ name, status, isNewDrop, replaced }).toEqual({ name, status: 'loaded', isNewDrop: false });
  }
});
