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

test("so do those of a replaced file, a refused one and a user's table", async () => {
  const server = await Server.start({ args: ['--retain-seconds', '0', '--train-seconds', '0'] });
  const lines = (count: number, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');
  const patients = (name: string) => `patient,ward\n${lines(50, (n) => `${name} ${n},East`)}`;
  const victims = `id,name,date,manner_of_death,armed,age,gender,race,city,state\n${lines(50, (n) => `${n},Sound ${n},2015-01-23,shot,gun,30,M,W,Salem,OR`)}`;
  const names = ['Replaced', 'Deleted', 'Sound', 'Rejected', 'Kept'];
  const holdsOnly = (...kept: string[]) =>
    until(`only ${kept}`, () => `${names.filter((name) => storeIn(server.data).includes(`${name} 7`))}` === `${kept}`);

  await server.put('a.csv', patients('Replaced'), '&table=clinic');
  await server.put('b.csv', patients('Deleted'), '&table=clinic');
  const refused = await server.put('c.csv', victims + lines(50, (n) => `Rejected ${n},too few fields`));
  expect(refused.status).toBe('refused');
  await holdsOnly('Replaced', 'Deleted', 'Rejected');
  await server.put('a.csv', patients('Kept'), '&table=clinic');
  for (const name of ['b.csv', 'c.csv']) await server.delete(name);
  await holdsOnly('Kept');
});

test("so do the names that a model learned from a deleted file, at the model's next training", async () => {
  const server = await Server.start({ args: ['--retain-seconds', '0', '--train-seconds', '0'] });
  const victims = (firstId: number, count: number, surnames: string[]) =>
    'id,name,date,manner_of_death,armed,age,gender,race,city,state\n' +
    Array.from({ length: count }, (_, n) => {
      return `${firstId + n},Al ${surnames[n % 2]},2015-01-23,shot,gun,30,M,${'WB'[n % 2]},Salem,OR\n`;
    }).join('');
  const train = () => server.call('POST', '/v1/models/race/train?wait=true');
  await server.put('a.csv', victims(1000, 300, ['Zygmunt', 'Wilhelm']));
  await server.put('b.csv', victims(2000, 300, ['Ysolde', 'Quentin']));
  await server.put('c.csv', victims(3000, 4, ['Kept', 'Kept']));
  await train();
  // The model has its words in lower case. The second deletion leaves too few rows to train on.
  for (const [file, word] of [
    ['a.csv', 'zygmunt'],
    ['b.csv', 'ysolde'],
  ]) {
    expect(storeIn(server.data).includes(`"${word}"`)).toBe(true);
    await server.delete(file);
    await train();
    await until('the erasure', () => !storeIn(server.data).toLowerCase().includes(word));
  }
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
