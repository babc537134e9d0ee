import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deathsOf, samples } from '../support/files';
import { cleanUp, scratchFolder, Server, vitalstream } from '../support/product';

afterEach(cleanUp);

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

const WEEKDAYS = ['result', 'us-mortality/deaths-by-weekday'];

test.each(['--data', '--url'])('ingest, files and result work with %s', async (flag) => {
  const place = [flag, flag === '--url' ? (await Server.start()).url : scratchFolder()];
  const folder = folderOf({ 'a.csv': deathsOf(2010, 1200), 'more/b.csv': deathsOf(2011, 3), 'c.csv.part': 'half' });
  const loaded = await vitalstream(['ingest', folder, ...place]);
  expect(loaded).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/a.csv: loaded \(deaths\), 1,200 rows accepted/),
  });
  const refused = await vitalstream(['ingest', folderOf({ 'bad.csv': 'item,price\nmilk,2\n' }), ...place]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/bad.csv: refused\n.*header/i) });

  const { files } = JSON.parse((await vitalstream(['files', '--format', 'json', ...place])).stdout);
  expect(files.map(({ name, status }) => `${name} ${status}`)).toEqual([
    'a.csv loaded',
    'bad.csv refused',
    'more/b.csv loaded',
  ]);
  expect((await vitalstream([...WEEKDAYS, ...place])).stdout).toMatch(/Sunday.*1,203/);
  expect((await vitalstream([...WEEKDAYS, 'year=2011', '--format', 'csv', ...place])).stdout).toBe(
    'weekday,weekday_label,deaths\r\n1,Sunday,3\r\n',
  );
  expect(await vitalstream([...WEEKDAYS, 'colour=red', ...place])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^There is no parameter "colour"/),
  });
});

test.each(['--data', '--url'])(
  'with %s, a stated option joins those beside a file, and hides no duplicate',
  async (flag) => {
    const place = [flag, flag === '--url' ? (await Server.start()).url : scratchFolder()];
    const folder = folderOf({
      'a.csv': deathsOf(2010, 5),
      'shot.csv': 'id,name,date,armed,race,city,state\n1,A B,01/02/2015,gun,W,Reno,NV\n',
      'shot.csv.options': Buffer.from('\ufeffDate-Order = DMY', 'utf16le'),
    });
    expect(await vitalstream(['ingest', folder, '--decimal-mark', 'comma', ...place])).toMatchObject({ code: 0 });
    const again = await vitalstream([
      'ingest',
      folderOf({ 'b.csv': deathsOf(2010, 5) }),
      '--date-order',
      'dmy',
      ...place,
    ]);
    expect(again.stdout).toMatch(/b.csv: duplicate/);
  },
);

test("--data wins over a cluster's variables, and without it ingest asks for --url", async () => {
  const cluster = { VITALSTREAM_KAFKA_BROKERS: '127.0.0.1:1', VITALSTREAM_CASSANDRA_HOSTS: '127.0.0.1:1' };
  const [files, data] = [folderOf({ 'a.csv': deathsOf(2010, 5) }), scratchFolder()];
  expect(await vitalstream(['ingest', files, '--data', data], cluster)).toMatchObject({ code: 0 });
  expect((await vitalstream([...WEEKDAYS, '--data', data], cluster)).stdout).toMatch(/Sunday.*5/);
  expect(await vitalstream(['ingest', files], cluster)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/--url/),
  });
});

test('result lists the analyses', async () => {
  expect((await vitalstream(['result'])).stdout).toMatch(/us-mortality\/top-causes.*level/);
});

test.each([
  [['ingest', 'nowhere.csv'], /no file or folder nowhere.csv/],
  [['serve', '--port', 'eighty'], /--port \(VITALSTREAM_PORT\)/],
  [['serve', '--host', '0.0.0.0'], /VITALSTREAM_TOKEN/],
  [['serve', '--only', 'cleaner'], /VITALSTREAM_KAFKA_BROKERS/],
])('%j fails and says why', async (args, cause) => {
  expect(await vitalstream([...args, '--data', scratchFolder()])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(cause),
  });
});

test('ingest refuses two files that would replace one another', async () => {
  const folder = folderOf({ 'x/a.csv': deathsOf(2010, 1), 'y/a.csv': deathsOf(2011, 1) });
  const { code, stderr } = await vitalstream([
    'ingest',
    path.join(folder, 'x'),
    path.join(folder, 'y'),
    '--data',
    scratchFolder(),
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/same name/)]);
});

test('the same seed gives the same samples', async () => {
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map((seed) => samples({ rows: 100, seed, only: 'us-mortality' })),
  );
  expect(again['deaths.csv'].equals(first['deaths.csv'])).toBe(true);
  expect(other['deaths.csv'].equals(first['deaths.csv'])).toBe(false);
});

test('results depend neither on the size of chunks nor on the order of files', async () => {
  const files = Object.entries(await samples({ rows: 3000 }));
  const [one, other] = await Promise.all([
    Server.start({ args: ['--train-seconds', '0'] }),
    Server.start({ args: ['--train-seconds', '0', '--chunk-bytes', '50000'] }),
  ]);
  for (const [name, content] of files) await one.put(name, content);
  for (const [name, content] of files.reverse()) await other.put(name, content);
  const results = await one.allResults();
  expect(Object.entries(results).filter(([, { total }]) => total === 0)).toEqual([]);
  expect(await other.allResults()).toEqual(results);
}, 120_000);

test('a demo says so in every result, and stays apart from real files', async () => {
  const demo = await Server.start({ args: ['--demo', '--train-seconds', '0'] });
  for (const { notes, total } of Object.values(await demo.allResults()))
    expect([notes[0], total > 0]).toEqual([expect.stringMatching(/made-up/), true]);
  expect(await demo.put('a.csv', deathsOf(2010, 1))).toMatchObject({
    status: 403,
    detail: expect.stringMatching(/demo/),
  });
  await demo.stop();
  expect(readdirSync(demo.data)).toEqual(['demo']);
  const own = path.join(demo.data, 'demo');
  expect((await vitalstream([...WEEKDAYS, '--data', own])).stdout).toMatch(/made-up/);
  expect(await vitalstream(['ingest', folderOf({ 'a.csv': deathsOf(2010, 1) }), '--data', own])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/holds a demo/),
  });
}, 120_000);
