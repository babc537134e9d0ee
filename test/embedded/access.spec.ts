import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { DATASETS } from '@vitalstream/datasets';
import { DEATHS_HEADER, deathsOf, samples } from '../support/files';
import { BIN, cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

const TOKEN = 'a-token-of-this-test';
const PASSWORD = 'a-password-of-this-test';
/** Stands for a person's name, in every place of a file or a request where one may turn up. */
const MARK = 'Zebulonia';
const MAX_UPLOAD_BYTES = 24 << 20;
const JSON_BODY = { 'content-type': 'application/json' };

const PAGES = ['/', '/docs', '/openapi.json', `/assets/${readdirSync(path.join(BIN, '../explorer/assets'))[0]}`];

/** These stay closed whatever their declarations come to say. */
const ABOUT_INDIVIDUALS = /\/(audiology\/|first-names$|estimated-race$)/;

/** What may be read without the token. Every other route, and every write, must ask for it. */
const OPEN = [
  ...PAGES,
  ...['/healthz', '/readyz', '/metrics'],
  ...['/v1/files', '/v1/files/{name}', '/v1/datasets', '/v1/causes', '/v1/models', '/v1/models/{name}'],
  ...DATASETS.filter(({ personal }) => !personal)
    .flatMap(({ id, analyses }) =>
      analyses.filter(({ personal }) => !personal).map((analysis) => `/v1/results/${id}/${analysis.id}`),
    )
    .filter((route) => !ABOUT_INDIVIDUALS.test(route)),
];

/** Unlike fetch, it sends any Host and Sec-Fetch header. */
async function request({ url }: Server, method: string, route: string, headers = {}) {
  const sent = http.request(url + route.replace('{name}', route.includes('models') ? 'race' : 'absent.csv'), {
    method,
    headers,
  });
  const [response] = await once(sent.end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** Like many clients, it reads the answer only after it has sent the whole body. */
async function sendThenRead({ url }: Server, head: string[], body: Buffer): Promise<string> {
  const socket = net.connect(Number(new URL(url).port), '127.0.0.1');
  const lines = [...head, 'Host: localhost', 'Transfer-Encoding: chunked', '', body.length.toString(16), ''];
  await new Promise((resolve) =>
    socket.write(Buffer.concat([lines.join('\r\n'), body, '\r\n0\r\n\r\n'].map((part) => Buffer.from(part))), resolve),
  );
  const [answer] = await once(socket, 'data');
  socket.destroy();
  return `${answer}`;
}

let guarded: Server, local: Server;
let routes: { method: string; route: string; isDocumentedAsOpen: boolean }[];

beforeAll(async () => {
  const env = { VITALSTREAM_TOKEN: TOKEN, VITALSTREAM_S3_SECRET_KEY: PASSWORD, VITALSTREAM_KAFKA_PASSWORD: PASSWORD };
  const args = ['--log-level', 'debug', '--train-seconds', '0', '--max-upload-bytes', `${MAX_UPLOAD_BYTES}`];
  [guarded, local] = await Promise.all([Server.start({ env, args }), Server.start()]);
  const { paths } = (await guarded.get('/openapi.json')).body;
  routes = [
    ...PAGES.map((route) => ({ method: 'GET', route, isDocumentedAsOpen: true })),
    ...Object.keys(paths).flatMap((route) =>
      Object.keys(paths[route]).map((method) => {
        return { method: method.toUpperCase(), route, isDocumentedAsOpen: paths[route][method].security.length === 0 };
      }),
    ),
  ];
  routes.push(...routes.filter(({ method }) => method === 'GET').map((each) => ({ ...each, method: 'HEAD' })));
}, 120_000);
afterAll(cleanUp);

const nameOf = ({ method, route }) => `${method} ${route}`;
const isOpen = ({ method, route }) => ['GET', 'HEAD'].includes(method) && OPEN.includes(route);

/** The routes that answer these headers with another status than `refusal`. */
async function lettingIn(server: Server, refusal: number, headers = {}) {
  const found = [];
  for (const each of routes) {
    if ((await request(server, each.method, each.route, headers)).status !== refusal) found.push(nameOf(each));
  }
  return found;
}

describe('with a token', () => {
  it.each([
    ['no token', {}],
    ['a wrong token', { authorization: `Bearer ${TOKEN}x` }],
    ['the token under another scheme', { authorization: `Basic ${TOKEN}`, cookie: `token=${TOKEN}` }],
  ])('a request with %s reaches the open routes alone', async (_, headers) => {
    expect(await lettingIn(guarded, 401, headers)).toEqual(routes.filter(isOpen).map(nameOf));
  });

  it('the API document marks just those routes as open', () => {
    const documented = routes.filter(({ method, isDocumentedAsOpen }) => method !== 'HEAD' && isDocumentedAsOpen);
    expect(documented.map(nameOf).sort()).toEqual(OPEN.map((route) => `GET ${route}`).sort());
  });

  it('the token opens every route, under any Host', async () => {
    const headers = { authorization: `Bearer ${TOKEN}`, host: 'stats.example' };
    for (const refusal of [401, 403]) expect(await lettingIn(guarded, refusal, headers)).toEqual(routes.map(nameOf));
  });

  it.each([
    '/v1/results/%61udiology/top-patients',
    '/v1/results/audiology/top-patients?live=true&format=csv',
    '/v1/%74ables/shootings/rows',
    `/v1/tables/shootings/rows?token=${TOKEN}`,
  ])('%s is closed too', async (route) => {
    expect(await request(guarded, 'GET', route)).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer' },
    });
  });
});

describe('without a token', () => {
  it.each([
    { origin: 'https://other.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' },
    { host: 'other.example' },
    { host: '127.0.0.1.other.example', origin: 'http://127.0.0.1.other.example' },
  ])('a request with %j reaches no route', async (headers) => {
    expect(await lettingIn(local, 403, headers)).toEqual([]);
  });

  it("the product's own pages reach every route", async () => {
    expect(await lettingIn(local, 403, { origin: local.url, 'sec-fetch-site': 'same-origin' })).toEqual(
      routes.map(nameOf),
    );
  });

  it('a link from elsewhere may be followed, but a form may not be sent', async () => {
    const navigation = { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'navigate' };
    expect((await request(local, 'GET', '/', navigation)).status).toBe(200);
    expect((await request(local, 'POST', '/v1/models/race/train', navigation)).status).toBe(403);
  });

  it('the service refuses to start on an address that is not loopback', async () => {
    // On a port that is taken, it could not listen even if the guard failed.
    const { port } = new URL(local.url);
    expect(await vitalstream(['serve', '--host', '0.0.0.0', '--port', port, '--data', scratchFolder()])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('VITALSTREAM_TOKEN'),
    });
  });
});

test('no other origin is ever allowed to read a response', async () => {
  const preflight = { origin: 'https://other.example', 'access-control-request-method': 'PUT' };
  for (const [server, method] of [local, guarded].flatMap(
    (server) =>
      [
        [server, 'OPTIONS'],
        [server, 'GET'],
      ] as const,
  )) {
    expect((await request(server, method, '/v1/files', preflight)).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  }
});

describe('limits', () => {
  const authorised = `Authorization: Bearer ${TOKEN}`;

  it('an upload past the limit is refused, with or without a length, and leaves nothing behind', async () => {
    const body = Buffer.alloc(2 * MAX_UPLOAD_BYTES, 'a');
    expect(await guarded.call('PUT', '/v1/files/large.csv', { body })).toMatchObject({
      status: 413,
      body: { detail: expect.stringContaining('--max-upload-bytes') },
    });
    expect(await sendThenRead(guarded, ['PUT /v1/files/large.csv HTTP/1.1', authorised], body)).toMatch(
      /^HTTP\/1.1 413/,
    );
    expect(readdirSync(guarded.bucket)).toEqual([]);
  });

  it('a JSON body has a limit', async () => {
    const body = JSON.stringify({ records: [{ name: 'a'.repeat(4 << 20) }] });
    const head = ['POST /v1/models/race/predict HTTP/1.1', authorised, 'Content-Type: application/json'];
    expect(await sendThenRead(guarded, head, Buffer.from(body))).toMatch(/^HTTP\/1.1 413/);
  });

  it.each([
    ['/v1/tables/deaths/counts?by=year,month,weekday,sex,age,race', /up to 5 columns/],
    ['/v1/files/a.csv/rejects?limit=100001', /limit/],
  ])('%s asks for too much', async (route, reason) => {
    expect(await guarded.get(route)).toMatchObject({ status: 400, body: { detail: expect.stringMatching(reason) } });
  });

  it('a cross-tabulation may not make too many groups', async () => {
    const rows = Array.from({ length: 260_000 }, (_, row) => `p${row % 1000},389.1,${Math.floor(row / 1000) / 100}\n`);
    await local.put('diagnoses.csv', `patient_id,diagnosis_code,diagnosis_age\n${rows.join('')}`);
    expect(await local.get('/v1/tables/diagnoses/counts?by=patient_id,diagnosis_age')).toMatchObject({
      status: 400,
      body: { detail: expect.stringMatching(/more than 250,000 groups/) },
    });
  });

  it('exports that nobody reads hold a few places, and give them up with their connections', async () => {
    await local.put('deaths.csv', deathsOf(2010, 400_000));
    const statuses = [];
    const exports = Array.from({ length: 24 }, () =>
      http
        .get(`${local.url}/v1/tables/deaths/rows`, { agent: false }, ({ statusCode }) => statuses.push(statusCode))
        .on('error', () => {}),
    );
    await until('some to be turned away', () => statuses.includes(429));
    expect((await local.get('/v1/results/us-mortality/deaths-by-month')).status).toBe(200);
    for (const each of exports) each.destroy();
    await until('a free place', async () => (await local.get('/v1/tables/deaths/rows?year=2010&sex=M')).status === 200);
  });
});

test('neither a secret nor what a record holds reaches the log or any open route', async () => {
  const files = await samples({ only: 'police-shootings' });
  const marked = {
    'shootings.csv': `${files['shootings.csv']}`.replace(/^(\d+),\w+ \w+,(.*,B,)/gm, `$1,${MARK} ${MARK},$2`),
    'diagnoses.csv': `patient_id,diagnosis_code,diagnosis_age\n${MARK},389.1,2\n`,
    'flawed.csv': `${deathsOf(2010, 50)}2010,${MARK},1,01,I251\n${MARK},F,1,01,I251\n${MARK}\n`,
    'refused.csv': `${DEATHS_HEADER}\n${`2010,${MARK},1,01,I251\n`.repeat(50)}`,
    'headless.csv': `${MARK},1,2\n${MARK},3,4\n`,
    'dump.sql': `INSERT INTO diagnoses VALUES ('${MARK}', ${MARK} ${MARK}`,
  };
  for (const [name, content] of Object.entries({ ...files, ...marked })) await guarded.put(name, content);
  await guarded.call('POST', '/v1/models/race/train?wait=true');
  for (const body of [`{"records": [{"name": "${MARK}"}]}`, `{"records": ${MARK}`])
    await guarded.call('POST', '/v1/models/race/predict', { body, headers: JSON_BODY });
  for (const route of [`/v1/tables/shootings/rows?name=${MARK}`, `/${MARK}`, `/v1/files?${MARK}`])
    await guarded.get(route);

  const marks = new RegExp(`${MARK}|${TOKEN}|${PASSWORD}`, 'i');
  // These also fill the cache with what the token's holder may see.
  for (const route of ['/v1/files', '/v1/models/race', '/v1/results/audiology/top-patients'])
    expect(`${(await guarded.get(route)).bytes}`).toMatch(marks);
  await guarded.get('/v1/datasets');
  for (const route of [...OPEN, ...Object.keys(marked).map((name) => `/v1/files/${name}`)])
    expect([route, (await request(guarded, 'GET', route)).body.match(marks)?.[0]]).toEqual([route, undefined]);
  expect(guarded.log).toMatch(/admitted a file/);
  expect(guarded.log).not.toMatch(marks);
});
