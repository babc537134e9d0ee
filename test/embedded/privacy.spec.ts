// `--access token` and `--min-cell`. What is open by default is in access.spec.ts.
import { parquetReadObjects } from 'hyparquet';
import { cleanUp, scratchFolder, Server, vitalstream } from '../support/product';

const env = { VITALSTREAM_TOKEN: 'a-token-of-this-test', VITALSTREAM_TRAIN_SECONDS: '0' };

let closed: Server, suppressing: Server;
beforeAll(async () => {
  [closed, suppressing] = await Promise.all([
    Server.start({ env, args: ['--access', 'token'] }),
    Server.start({ env, args: ['--min-cell', '10'] }),
  ]);
});
afterAll(cleanUp);

const withoutToken = (server: Server, route: string, method = 'GET') =>
  server.call(method, route, { headers: { authorization: '' } });

async function operationsOf(server: Server) {
  const { paths } = (await server.get('/openapi.json')).body;
  return Object.keys(paths).flatMap((route) =>
    Object.keys(paths[route]).map((method) => ({
      method: method.toUpperCase(),
      route: route.replace('{table}', 'deaths').replace(/\{\w+\}/g, route.includes('models') ? 'race' : 'absent'),
    })),
  );
}

test.each([
  ['--access', 'token'],
  ['--min-cell', '10'],
])('%s would guard nothing without a token, so it needs one', async (flag, value) => {
  expect(await vitalstream(['serve', flag, value, '--port', '0', '--data', scratchFolder()])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(`${flag}.*VITALSTREAM_TOKEN`),
  });
});

describe('--access token', () => {
  it('closes everything but the health checks', async () => {
    const others = ['/docs', '/openapi.json', '/nothing'].map((route) => ({ method: 'GET', route }));
    const open = [];
    for (const { method, route } of [...(await operationsOf(closed)), ...others]) {
      if ((await withoutToken(closed, route, method)).status !== 401) open.push(route);
    }
    expect(open.sort()).toEqual(['/healthz', '/readyz']);
    for (const route of ['/metrics', '/v1/datasets', '/v1/results/us-mortality/top-causes'])
      expect((await closed.get(route)).status).toBe(200);
  });

  it("leaves the explorer's files open, so that it can ask for the token", async () => {
    const page = await withoutToken(closed, '/');
    const [script] = page.body.match(/assets\/[\w.-]+\.js/);
    expect([page.status, (await withoutToken(closed, `/${script}`)).status]).toEqual([200, 200]);
  });
});

describe('--min-cell', () => {
  const lines = (count: number, line: (n: number) => string) => Array.from({ length: count }, (_, n) => line(n));
  const YEARS = [2015, 2016, 2017];
  const PEOPLE = [
    `SEX,AGE,${YEARS.map((year) => `POPESTIMATE${year}`)}`,
    ...[1, 2].flatMap((sex) => lines(101, (age) => `${sex},${age},9000,9000,9000`)),
  ];

  /** One large group, and two small ones of these sizes. The three differ in nearly every column. */
  async function load(first: number, second: number) {
    const files = {
      'people.csv': PEOPLE,
      'deaths.csv': [
        'year,month,weekday,sex,age,age_group,resident_status,race_detail,manner,cause,any_cause,disposition',
        ...lines(404, (n) => `2015,${(n % 12) + 1},1,F,${n % 101},,1,01,7,I251,I251,B`),
        ...lines(first, () => '2016,2,2,M,30,05,2,02,1,X42,X42 T404,C'),
        ...lines(second, () => '2017,3,3,,,,3,03,2,X72,X72,'),
      ],
      'shootings.csv': [
        'id,name,date,manner_of_death,armed,age,gender,race,city,state',
        ...lines(40, (n) => `1${n},Al ${n},2015-01-23,shot,gun,30,M,W,Salem,OR`),
        ...lines(first, (n) => `20${n},Bo ${n},2016-02-23,shot and Tasered,knife,41,F,B,Reno,NV`),
        ...lines(second, (n) => `30${n},Cy ${n},2017-03-23,,,,,,Waco,TX`),
      ],
      'flawed.csv': ['Country,Year,Deaths', ...lines(first, (n) => `Chad,${2000 + n},1`)],
    };
    for (const [name, content] of Object.entries(files)) await suppressing.put(name, content.join('\n'));
  }

  /** Every result, as JSON without what tells one publication from the next, and as CSV. */
  async function results(get: (route: string) => ReturnType<Server['get']>) {
    const answers = {};
    for (const { route } of await operationsOf(suppressing)) {
      if (!/^\/v1\/results\/(us-mortality|police-shootings)/.test(route)) continue;
      for (const query of ['', '?format=csv', '?year=2016', '?age=60..', '?live=true']) {
        const { status, body } = await get(route + query);
        answers[route + query] = { status, body: body.rows ? { ...body, version: 0, updatedAt: '' } : body };
      }
    }
    return answers;
  }

  it('gives the same answers whatever the small counts are', async () => {
    const seen = [];
    for (const [first, second] of [
      [2, 7],
      [6, 3],
    ]) {
      await load(first, second);
      // The token's holder asks first, so that the cache has the whole figures.
      const whole = await results((route) => suppressing.get(route));
      seen.push({ whole, open: await results((route) => withoutToken(suppressing, route)) });
    }
    expect(seen[1].open).toEqual(seen[0].open);
    const isSuppressed = (route) =>
      seen[0].open[route].status === 200 &&
      JSON.stringify(seen[0].whole[route]) !== JSON.stringify(seen[1].whole[route]);
    expect(Object.keys(seen[0].open).filter(isSuppressed).length).toBeGreaterThan(50);
  });

  it('keeps the large counts and their rates, and marks the rows that it suppresses', async () => {
    const { rows, cautions } = (await withoutToken(suppressing, '/v1/results/us-mortality/death-rates')).body;
    expect(rows).toMatchObject([
      { year: 2015, deaths: 404, crude_rate: expect.closeTo((404 / (202 * 9000)) * 1e5), suppressed: false },
      { year: 2016, deaths: null, crude_rate: null, crude_upper: null, suppressed: true },
      { year: 2017, deaths: null, suppressed: true },
    ]);
    expect(cautions).toContainEqual(expect.stringMatching(/from 1 to 9 are suppressed/));
    const { bytes } = await withoutToken(suppressing, '/v1/results/us-mortality/death-rates?format=parquet');
    const inParquet = await parquetReadObjects({ file: new Uint8Array(bytes).buffer });
    expect(inParquet.map(({ deaths }) => deaths)).toEqual([404n, null, null]);
  });

  it('gives no rows of a selection in which every count is small', async () => {
    const { body } = await withoutToken(suppressing, '/v1/results/police-shootings/victims-by-city?year=2016');
    expect(body).toMatchObject({ rows: [], total: 0 });
  });

  it('closes what it cannot suppress, and the catalogue says so', async () => {
    const routes = ['results/us-mortality/monthly-excess', 'models', 'models/race', 'tables/deaths'];
    for (const route of [...routes, ...['query', 'life-table', 'trend'].map((kind) => `tables/deaths/${kind}`)])
      expect([route, (await withoutToken(suppressing, `/v1/${route}`)).status]).toEqual([route, 401]);
    const { minCell, datasets } = (await withoutToken(suppressing, '/v1/datasets')).body;
    const isClosed = Object.fromEntries(datasets[0].analyses.map(({ id, personal }) => [id, personal]));
    expect([minCell, isClosed]).toMatchObject([
      10,
      { 'monthly-excess': true, 'leading-causes': false, 'death-rates': false, 'overdoses-by-drug': false },
    ]);
  });

  it("withholds a file's small counts, and the metrics that count rows", async () => {
    await suppressing.put('few.csv', 'year,sex,cause\n2010,F,I251\n2010,F,I251\n2010,?!,I251\n');
    const suppressed = { suppressed: true, size: null, rows: { read: null, accepted: null } };
    expect((await withoutToken(suppressing, '/v1/files/few.csv')).body).toMatchObject(suppressed);
    const { files } = (await withoutToken(suppressing, '/v1/files')).body;
    expect(files.find(({ name }) => name === 'few.csv')).toMatchObject(suppressed);
    expect(files.find(({ name }) => name === 'deaths.csv')).toMatchObject({ rows: { read: 413 } });

    const counting = /^vitalstream_(rows|loaded_rows|bytes|unusable_values)/m;
    expect((await suppressing.get('/metrics')).body).toMatch(counting);
    const { body } = await withoutToken(suppressing, '/metrics');
    expect(body).not.toMatch(counting);
    expect(body).toMatch(/^vitalstream_files\{status="loaded"\}/m);
  });
});
