import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cleanUp, Server } from '../support/product';
import { breakingChanges, type Surface, surfaceOf } from './openapi/surface';

const SNAPSHOT = path.join(__dirname, 'openapi/snapshot.jsonl');

const textOf = (surface: Surface) =>
  Object.entries(surface)
    .map((entry) => `${JSON.stringify(entry)}\n`)
    .sort()
    .join('');
const snapshot = () => readFileSync(SNAPSHOT, 'utf8');

let document, metrics;
beforeAll(async () => {
  const server = await Server.start();
  [document, metrics] = [(await server.get('/openapi.json')).body, (await server.get('/metrics')).body];
});
afterAll(cleanUp);

test('nothing that a client may rely on is gone or narrowed, and the snapshot has every addition', () => {
  const promised = Object.fromEntries(
    snapshot()
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  );
  const surface = surfaceOf(document, metrics);
  expect(breakingChanges(promised, surface)).toEqual([]);
  if (process.env.REFRESH_SNAPSHOT || process.env.npm_lifecycle_event === 'api-snapshot')
    writeFileSync(SNAPSHOT, textOf(surface));
  // A new analysis or table is only a declaration, and whoever adds one need not know of the snapshot.
  const taken = snapshot();
  const isNewlyDeclared = (name) => {
    const [route] = /^GET \/v1\/(results\/.+|tables\/[^/]+)/.exec(name) ?? [];
    return route !== undefined && !taken.includes(`["${route}",`);
  };
  if (textOf(Object.fromEntries(Object.entries(surface).filter(([name]) => !isNewlyDeclared(name)))) !== taken)
    throw new Error('The API has grown, which breaks nobody. Run "npm run api-snapshot", and commit the snapshot.');
});

describe('the comparison', () => {
  const upload = ({ paths }) => paths['/v1/files/{name}'].put;
  const parameter = (operation, name) => operation.parameters.find((each) => each.name === name);
  const limit = ({ paths }) => parameter(paths['/v1/files/{name}/rejects'].get, 'limit');
  const record = ({ components }) => components.schemas.FileRecord;
  const changesAfter = (change) => {
    const changed = JSON.parse(JSON.stringify(document));
    change(changed);
    return breakingChanges(surfaceOf(document, metrics), surfaceOf(changed, metrics));
  };

  it.each([
    ['GET /v1/files is gone', (api) => delete api.paths['/v1/files']],
    ['bearer token is newly required', (api) => api.paths['/v1/files'].get.security.push({ token: [] })],
    ['limit is gone', (api) => (limit(api).name = 'count')],
    ['limit has narrowed', (api) => (limit(api).required = true)],
    ['limit has narrowed', (api) => limit(api).schema.maximum--],
    ['date_order has narrowed', (api) => parameter(upload(api), 'date_order').schema.enum.pop()],
    ['422 application/json is gone', (api) => delete upload(api).responses[422]],
    ['.rows.read is gone', (api) => delete record(api).properties.rows.properties.read],
    ['.size has narrowed', (api) => (record(api).properties.size.type = 'string')],
    ['.name has narrowed', (api) => record(api).required.shift()],
  ])('finds that %s', (finding, change) => {
    expect(changesAfter(change)).toEqual([expect.stringContaining(finding)]);
  });

  it('finds that a metric is gone', () => {
    const without = metrics.replace('# TYPE vitalstream_rows_total', '');
    expect(breakingChanges(surfaceOf(document, metrics), surfaceOf(document, without))).toEqual([
      'metrics: vitalstream_rows_total is gone',
    ]);
  });

  it('lets the API grow', () => {
    const grow = (api) => {
      api.paths['/v1/more'] = api.paths['/v1/files'];
      limit(api).schema.maximum++;
      upload(api).parameters.push({ name: 'more', schema: { type: 'string' }, required: false });
      record(api).properties.more = { type: 'string' };
    };
    expect(changesAfter(grow)).toEqual([]);
  });
});
