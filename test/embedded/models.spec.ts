import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import { LoadStore, seriesName } from '@vitalstream/loads';
import { manifestFor, ModelStore } from '@vitalstream/model-store';
import { modelListSchema, predictResponseSchema, servedCardSchema } from '@vitalstream/models';
import { Routines } from '@vitalstream/service';
import { readSettings } from '@vitalstream/settings';
import { Publications } from '@vitalstream/snapshots';
import { openStore } from '@vitalstream/store';
import { log } from '@vitalstream/telemetry';
import { Scheduler } from '../../apps/ml-trainer/src/scheduler';
import { Trainer } from '../../apps/ml-trainer/src/trainer';
import { madeUpVictims } from '../../libs/models/src/testing/fixtures';
import { sampleDeaths } from '../support/files';
import { BIN, cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

const ON_REQUEST = ['--train-seconds', '0'];
const JSON_BODY = { 'content-type': 'application/json' };
const FEW_DEATHS = 'current_data_year,sex,method_of_disposition,month_of_death\n2015,F,B,01\n2015,M,C,02\n';

const victims = madeUpVictims(200);
/** Namesakes who died on one day would draw a note. */
const dayOf2016 = (day) => new Date(Date.UTC(2016, 0, 1 + (day % 366))).toISOString().slice(0, 10);
const shootingsOf = (rows, firstId = 1) =>
  ['id,name,date,armed,age,race,city,state']
    .concat(
      rows.map((row, at) =>
        [firstId + at, row.name, dayOf2016(firstId + at), row.weapon, row.age, row.race, row.city, row.state].join(),
      ),
    )
    .join('\n');

const train = (server, model) => server.call('POST', `/v1/models/${model}/train?wait=true`);
const predict = (server, model, records) =>
  server.call('POST', `/v1/models/${model}/predict`, { body: JSON.stringify({ records }), headers: JSON_BODY });
const cardWhen = (server, test) =>
  until('a card', async () => {
    const { status, body } = await server.get('/v1/models/disposition');
    return status === 200 && body.status !== 'training' && test(body) && body;
  });

let deaths, otherDeaths;
beforeAll(async () => {
  [deaths, otherDeaths] = await Promise.all([sampleDeaths(3000, 1), sampleDeaths(2000, 2)]);
});
afterEach(cleanUp);

async function folderWithDeaths() {
  const data = scratchFolder();
  const file = path.join(scratchFolder(), 'deaths.csv');
  writeFileSync(file, deaths);
  expect((await vitalstream(['ingest', file, '--data', data])).code).toBe(0);
  return data;
}

describe('the models routes', () => {
  it('train, predict and export, with the same weights for any chunk size and order of files', async () => {
    const server = await Server.start({ args: ON_REQUEST });
    const other = await Server.start({ args: [...ON_REQUEST, '--chunk-bytes', '9000'] });
    for (const [name, content] of Object.entries({ 'a.csv': deaths, 'b.csv': otherDeaths }))
      await server.put(name, content);
    for (const [name, content] of Object.entries({ 'b.csv': otherDeaths, 'a.csv': deaths }))
      await other.put(name, content);
    const [{ body: card }] = await Promise.all([train(server, 'disposition'), train(other, 'disposition')]);
    expect(servedCardSchema.parse(card)).toMatchObject({ version: 1, status: 'current', sources: ['a.csv', 'b.csv'] });
    expect(card.metrics.log_loss).toBeLessThan(card.metrics.baseline_log_loss);
    const { body: weights } = await server.get('/v1/models/disposition/weights');
    expect((await other.get('/v1/models/disposition/weights')).body).toEqual(weights);

    const { body } = await predict(server, 'disposition', [
      { race_detail: 'Black' },
      { race_detail: 1, colour: 'red' },
      {},
    ]);
    const [black, white] = predictResponseSchema.parse(body).predictions;
    expect(black.probabilities.C).toBeLessThan(white.probabilities.C);
    expect(body.warnings).toEqual([expect.stringContaining('"colour"')]);

    const lines = (await other.get('/v1/models/disposition/training-set?format=libsvm')).body.trimEnd().split('\n');
    const { rows: counted } = await server.result('us-mortality/disposition-by-year?disposition=C');
    expect(lines).toHaveLength(card.rows);
    expect(lines.filter((line) => /^1( \d+:1)+$/.test(line))).toHaveLength(
      counted.reduce((sum, row) => sum + row.deaths, 0),
    );

    const { body: scraped } = await server.get('/metrics');
    expect(scraped).toContain(`vitalstream_model_quality{model="disposition",metric="auc"} ${card.metrics.auc}`);
    expect(scraped).toContain('vitalstream_training_seconds_count{model="disposition"} 1');
  });

  it('say what is wrong with a request, and why there is no model', async () => {
    const server = await Server.start({ args: ON_REQUEST });
    const problem = (status, detail) => ({ status, body: { detail: expect.stringMatching(detail) } });
    expect(modelListSchema.parse((await server.get('/v1/models')).body)).toMatchObject({
      models: [],
      untrained: [{ reason: expect.stringMatching(/needs a file of deaths/) }, { name: 'race' }],
    });
    expect(await server.get('/v1/models/constructor')).toMatchObject(problem(404, /disposition, race/));
    expect(await predict(server, 'race', [{}])).toMatchObject(problem(404, /needs a file of shootings/));
    expect(await predict(server, 'race', [{ name: ['Al'] }])).toMatchObject(problem(400, /records\.0\.name/));
    expect(await server.get('/v1/models/race/training-set?format=csv')).toMatchObject(problem(400, /libsvm/));
    await server.put('few.csv', FEW_DEATHS);
    expect(await train(server, 'disposition')).toMatchObject(problem(422, /at least 50 .* 1 of B, 1 of C/));
  });

  it('keep names and predictions behind the token', async () => {
    const server = await Server.start({ args: ON_REQUEST, env: { VITALSTREAM_TOKEN: 'a-token-for-this-test' } });
    await server.put('shootings.csv', shootingsOf(victims));
    expect((await train(server, 'race')).body.features).toContainEqual(expect.objectContaining({ class: 'H' }));
    const anonymous = (method, route) => server.call(method, `/v1/models${route}`, { headers: { authorization: '' } });
    for (const card of [(await anonymous('GET', '/race')).body, (await anonymous('GET', '')).body.models[0]]) {
      expect(card).toMatchObject({ features: [], notes: expect.arrayContaining([expect.stringMatching(/token/)]) });
    }
    for (const [method, route] of [
      ['POST', 'train'],
      ['POST', 'predict'],
      ['GET', 'weights'],
      ['GET', 'training-set'],
    ]) {
      expect((await anonymous(method, `/race/${route}`)).status).toBe(401);
    }
  });

  it('give estimated-race the served version, and say when that is stale', async () => {
    const server = await Server.start({ args: ON_REQUEST });
    const estimate = () => server.result('police-shootings/estimated-race');
    await server.put('shootings.csv', shootingsOf(victims));
    expect(await estimate()).toMatchObject({ rows: [], notes: [expect.stringMatching(/not been trained/)] });

    await train(server, 'race');
    const unrecorded = victims.filter(({ race }) => race === null);
    const { predictions } = (await predict(server, 'race', unrecorded)).body;
    const first = await estimate();
    expect(first.model).toEqual({ name: 'race', version: 1 });
    expect(first.rows.find(({ race }) => race === 'H').estimated).toBeCloseTo(
      predictions.reduce((sum, { probabilities }) => sum + probabilities.H, 0),
      9,
    );
    const printed = await vitalstream([
      'result',
      'police-shootings/estimated-race',
      '--data',
      server.data,
      '--format',
      'json',
    ]);
    expect(JSON.parse(printed.stdout)).toEqual(first);

    await server.put('more.csv', shootingsOf(madeUpVictims(30, 6), 1000));
    expect((await estimate()).notes).toContainEqual(expect.stringMatching(/Version 1 .* other files/));
    expect((await server.get('/v1/models/race')).body.status).toBe('stale');
    await train(server, 'race');
    expect(await estimate()).toMatchObject({
      model: { version: 2 },
      notes: [expect.stringMatching(/^No race is recorded/)],
    });
    expect((await server.get('/v1/models/race?version=1')).body).toMatchObject({
      sources: ['shootings.csv'],
      versions: [2, 1],
    });
  });
});

describe('the trainer', () => {
  it('follows the files by itself, and withdraws a model whose data is gone', async () => {
    const server = await Server.start({ args: ['--train-seconds', '0.2'] });
    await server.put('a.csv', deaths);
    const first = await cardWhen(server, () => true);
    await server.put('b.csv', otherDeaths);
    await cardWhen(server, ({ sources }) => sources.length === 2);
    await server.delete('b.csv');
    const third = await cardWhen(server, ({ sources }) => sources.length === 1);
    expect(third).toMatchObject({ version: 3, metrics: first.metrics });

    await server.put('a.csv', FEW_DEATHS);
    expect(await cardWhen(server, ({ status }) => status === 'failed')).toMatchObject({
      version: 3,
      error: expect.stringMatching(/Too little data/),
    });
    await server.delete('a.csv');
    await until('the withdrawal', async () => (await predict(server, 'disposition', [{}])).status === 404);
    expect((await server.get('/v1/models/disposition')).body.detail).toMatch(/Version 3 was withdrawn/);
  });

  it('retrains after a deletion without waiting for the period', async () => {
    const server = await Server.start({ args: ['--train-seconds', '3600'] });
    await server.put('a.csv', deaths);
    await server.put('b.csv', otherDeaths);
    await cardWhen(server, ({ sources }) => sources.length === 2);
    await server.delete('a.csv');
    expect(await cardWhen(server, ({ status }) => status === 'current')).toMatchObject({ sources: ['b.csv'] });
  });

  it.each(['SIGKILL', 'shutdown'])('finishes a training that %s interrupted, after the restart', async (how) => {
    const server = await Server.start({ args: ON_REQUEST, data: await folderWithDeaths() });
    expect((await server.call('POST', '/v1/models/disposition/train')).status).toBe(202);
    expect(await server.stop(how)).toBe(how === 'shutdown' ? 0 : null);
    await server.start();
    expect(await cardWhen(server, () => true)).toMatchObject({ version: 1, status: 'current' });
  });

  it('leaves the last version serving when a training fails', async () => {
    const data = await folderWithDeaths();
    expect((await vitalstream(['train', 'disposition', '--data', data])).stdout).toMatch(/version 1[^]*\(served\)/);
    const store = await openStore(readSettings({ data }, {}));
    const [{ load }] = (await manifestFor(new Catalogue(DATASETS).model('disposition'), new Publications(store)))
      .sources;
    await new LoadStore(store).putChunk(load, 0, { [seriesName.column('sex')]: Uint8Array.of(1) });
    await store.close();

    const server = await Server.start({ args: ON_REQUEST, data });
    const failed = await vitalstream(['train', 'disposition', '--url', server.url]);
    expect(failed).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Training disposition failed: .*cut short/),
    });
    expect((await server.get('/v1/models/disposition')).body).toMatchObject({ version: 1, status: 'failed' });
    expect((await predict(server, 'disposition', [{}])).body.version).toBe(1);
  });

  it('waits for a loading file, and then one of several replicas trains', async () => {
    log.level = 'error';
    const embedded = readSettings({ data: await folderWithDeaths(), trainSeconds: 0.1 }, {});
    const store = await openStore(embedded);
    const [ledger, models, publications] = [new Ledger(store), new ModelStore(store), new Publications(store)];
    // No ingestor runs, so this file stays waiting.
    await ledger.receive('next.csv', async () => ({ stamp: '', size: 1, options: '' }));
    // These settings only make each replica an owner of its own; nothing connects to them.
    const settings = { ...embedded, kafkaBrokers: ['127.0.0.1'], cassandraHosts: ['127.0.0.1'] };
    const routines = new Routines();
    const workers = { entry: path.join(path.dirname(BIN), 'worker.js') };
    const trainer = new Trainer(publications, new LoadStore(store), ledger, routines, workers, settings);
    const runs = jest.spyOn(trainer, 'run');
    const reads = jest.spyOn(publications, 'current');
    for (let replica = 0; replica < 3; replica++) {
      new Scheduler(
        new Catalogue(DATASETS),
        models,
        publications,
        trainer,
        routines,
        settings,
      ).onApplicationBootstrap();
    }
    routines.start();
    try {
      await until('the lease', async () => (await models.state('disposition')).lease);
      await sleep(1500);
      expect(reads).not.toHaveBeenCalled();
      await ledger.withdraw('next.csv');
      await until('a version', async () => (await models.state('disposition')).versions.length > 0);
      await sleep(1500);
      expect(runs).toHaveBeenCalledTimes(1);
    } finally {
      await routines.stop();
      await store.close();
    }
  });
});
