import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deathsOf } from '../support/files';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

afterEach(cleanUp);

const storeIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.startsWith('store.sqlite'))
    .map((name) => readFileSync(path.join(folder, name), 'latin1'))
    .join('');

test("a deleted file's people leave the store, its log and new backups, and its space is given back", async () => {
  const server = await Server.start({ args: ['--retain-seconds', '0', '--train-seconds', '0'] });
  const header = 'id,name,date,manner_of_death,armed,age,gender,race,city,state\n';
  const people = Array.from({ length: 20_000 }, (_, n) => `${n},Zygmunt ${n},2015-01-23,shot,gun,30,M,W,Salem,OR\n`);
  await server.put('kept.csv', deathsOf(2010, 7));
  expect(await server.put('people.csv', `${header}${people.join('')}Zygmunt,a rejected line\n`)).toMatchObject({
    status: 'loaded',
  });
  const before = storeIn(server.data);
  expect(before.split('Zygmunt').length).toBeGreaterThan(20_000);

  await server.delete('people.csv');
  await until('the erasure', () => !storeIn(server.data).includes('Zygmunt'));
  expect(storeIn(server.data).length).toBeLessThan(before.length / 2);
  const backup = scratchFolder();
  expect(await vitalstream(['backup', backup, '--data', server.data])).toMatchObject({ code: 0 });
  expect(storeIn(backup)).not.toContain('Zygmunt');
  expect((await server.result('us-mortality/top-causes')).rows).toMatchObject([{ deaths: 7 }]);
});

test('with damaged inner pages, a server is not ready and says how to restore, as do the commands', async () => {
  const [data, input] = [scratchFolder(), path.join(scratchFolder(), 'deaths.csv')];
  writeFileSync(input, deathsOf(2010, 7));
  await vitalstream(['ingest', input, '--data', data]);
  const file = path.join(data, 'store.sqlite');
  writeFileSync(file, readFileSync(file).fill(0xa5, 16_384));
  const advice = expect.stringMatching(/store is damaged.*restore.*backup/);

  const server = await new Server({ data }).launch();
  await until('/healthz', () => server.get('/healthz').catch(() => undefined));
  for (const route of ['/readyz', '/v1/files', '/v1/results/us-mortality/top-causes'])
    expect(await server.get(route)).toMatchObject({ status: 503, body: { detail: advice } });
  expect(await server.stop()).toBe(0);
  for (const command of [['files'], ['ingest', input], ['backup', scratchFolder()]])
    expect(await vitalstream([...command, '--data', data])).toMatchObject({ code: 1, stderr: advice });
});
