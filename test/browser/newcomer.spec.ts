import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { DEATHS_HEADER, deathsOf, sampleDeaths } from '../support/files';
import { scratchFolder, Server, until } from '../support/product';
import {
  barriers,
  cellsOf,
  download,
  drop,
  dropPaths,
  fileEntry,
  go,
  open,
  settled,
  useBrowser,
} from './support/browser';

useBrowser();

const sum = (numbers) => numbers.reduce((total, number) => total + Number(`${number}`.replaceAll(',', '')), 0);

test('a newcomer drops a file, watches it load, filters a chart and takes it away', async () => {
  const server = await Server.start();
  const page = await open(server);
  expect(await page.locator('h1').innerText()).toBe('Start with a file');
  expect(await page.locator('.downloads a[href^="https://"]').count()).toBeGreaterThan(4);
  expect(await barriers(page)).toEqual([]);

  const content = await sampleDeaths(3000);
  await Promise.all([page.getByRole('progressbar').first().waitFor(), drop(page, 'deaths.csv', content)]);
  await fileEntry(page, 'deaths.csv').getByText('3,000 rows ·').waitFor();
  await page.getByRole('link', { name: 'Explore US mortality' }).click();
  await page.getByRole('main').getByRole('link', { name: 'Deaths by weekday' }).click();

  await page.getByRole('button', { name: 'Sex All' }).click();
  await page.getByRole('checkbox', { name: 'Female' }).check();
  expect(await barriers(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await settled(page);

  const women = parse(content, { columns: true }).filter((row) => row['sex'] === 'F').length;
  const rows = parse((await download(page, 'CSV')).bytes, { columns: true });
  expect(sum(rows.map((row) => row['deaths']))).toBe(women);

  const svg = `${(await download(page, 'SVG')).bytes}`;
  for (const text of [
    'Deaths by weekday among females in the United States, 2010 to 2021',
    'Source: Made-up sample data',
    'Sunday',
    `>${rows[0]['deaths']}<`,
  ])
    expect(svg).toContain(text);
  const png = await download(page, 'PNG');
  expect([png.name, `${png.bytes.subarray(1, 4)}`, png.bytes.readUInt32BE(16)]).toEqual([
    'us-mortality-deaths-by-weekday.png',
    'PNG',
    1920,
  ]);

  await page.getByRole('button', { name: 'Copy API call' }).click();
  await page.getByText('Copied').waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    `curl '${server.url}/v1/results/us-mortality/deaths-by-weekday?sex=F'`,
  );

  await page.getByRole('radio', { name: 'Table' }).check();
  await page.getByRole('button', { name: 'Deaths', exact: true }).click();
  const shared = await cellsOf(await open(server, page.url()));
  expect(shared.map(([, deaths]) => Number(deaths))).toEqual(
    rows.map((row) => Number(row['deaths'])).sort((a, b) => b - a),
  );
  expect(shared.map(([weekday]) => weekday)).toContain('Monday 2');

  await page.goBack();
  await page.goBack();
  await page.getByRole('img', { name: /among females/ }).waitFor();
});

test("a dropped folder's files load under their paths, without the hidden ones", async () => {
  const folder = path.join(scratchFolder(), 'downloads');
  for (const year of [2014, 2015]) {
    mkdirSync(path.join(folder, `${year}`), { recursive: true });
    writeFileSync(path.join(folder, `${year}`, 'deaths.csv'), deathsOf(year, year - 2010));
  }
  writeFileSync(path.join(folder, '.DS_Store'), 'x');

  const page = await open(await Server.start());
  await dropPaths(page, [folder]);
  await fileEntry(page, 'downloads/2014/deaths.csv').getByText('4 rows ·').waitFor();
  await fileEntry(page, 'downloads/2015/deaths.csv').getByText('5 rows ·').waitFor();
  expect(await page.locator('main').innerText()).not.toContain('DS_Store');
});

test('an open result follows the files as they land and leave', async () => {
  const server = await Server.start();
  const page = await open(server, '/#/results/us-mortality/deaths-by-weekday?view.tab=table');
  await page.getByText('Waiting for data').waitFor();
  await server.put('2014.csv', deathsOf(2014, 7));
  await page.getByRole('row', { name: 'Sunday 1 7' }).waitFor();
  await server.put('2015.csv', deathsOf(2015, 5));
  await page.getByRole('row', { name: 'Sunday 1 12' }).waitFor();

  const files = await open(server, '/#/files');
  await files.getByRole('button', { name: 'Delete 2014.csv' }).click();
  expect(await barriers(files)).toEqual([]);
  await files.getByRole('button', { name: 'Delete it' }).click();
  await fileEntry(files, '2014.csv').waitFor({ state: 'detached' });
  await page.getByRole('row', { name: 'Sunday 1 5' }).waitFor();
});

test('bad input is explained: rejected rows by line, a refusal, and a question about dates', async () => {
  const server = await Server.start();
  const page = await open(server, '/#/files');
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Choose files' }).click();
  await (
    await chooser
  ).setFiles([
    { name: 'flawed.csv', mimeType: 'text/csv', buffer: Buffer.from(`${deathsOf(2015, 50)}soon,F,1,01,I251\n`) },
    { name: 'groceries.csv', mimeType: 'text/csv', buffer: Buffer.from('item,price\ntea,3\n') },
  ]);
  await fileEntry(page, 'groceries.csv')
    .getByText((await server.settled('groceries.csv')).error)
    .waitFor();

  await drop(
    page,
    'dates.csv',
    'id,name,date,manner_of_death,armed,age,gender,race,city,state\n1,A B,03/04/2015,shot,gun,30,M,W,Tulsa,OK\n',
  );
  await page.getByRole('button', { name: /^Day first/ }).waitFor();
  expect(await barriers(page)).toEqual([]);
  await page.getByRole('button', { name: /^Day first/ }).click();
  await fileEntry(page, 'dates.csv').getByText('Loaded', { exact: true }).waitFor();
  expect((await server.get('/v1/tables/shootings/counts?by=date')).body.rows).toEqual([
    { date: '2015-04-03', count: 1 },
  ]);

  await page.getByRole('link', { name: '1 rejected row' }).click();
  await settled(page);
  expect((await cellsOf(page))[0]).toEqual(['52', expect.stringContaining('year'), 'soon', expect.any(String)]);
  expect(await barriers(page)).toEqual([]);
});

test('a cross-tabulation keeps its address, and is built by keyboard alone, with totals, percentages and an export', async () => {
  const server = await Server.start();
  await server.put(
    'a.csv',
    [
      DEATHS_HEADER,
      '2015,F,1,01,I251',
      '2015,M,1,01,I251',
      '2015,M,1,01,C349',
      '2015,M,1,02,I251',
      '2014,F,1,02,I251\n',
    ].join('\n'),
  );
  const page = await open(server, '/#/tables/deaths?by=month');
  const shows = (expected) => until(JSON.stringify(expected), async () => `${await cellsOf(page)}` === `${expected}`);
  const tabTo = (control) =>
    until('the focus', async () => {
      await page.keyboard.press('Tab');
      return control.evaluate((element) => element === document.activeElement);
    });
  const choose = async (label, option) => {
    await tabTo(page.getByLabel(label).first());
    await page.keyboard.press('Space');
    await page.keyboard.type(option);
    await page.keyboard.press('Enter');
  };

  await choose('and by', 'Sex');
  await shows([
    ['January', 1, 2, 3],
    ['February', 1, 1, 2],
    ['Total', 2, 3, 5],
  ]);

  await choose('Year from', '2015');
  await tabTo(page.getByRole('radio', { name: 'Count', exact: true }));
  await page.keyboard.press('ArrowRight');
  await shows([
    ['January', '25.0%', '50.0%', '75.0%'],
    ['February', '0.0%', '25.0%', '25.0%'],
    ['Total', '25.0%', '75.0%', '100.0%'],
  ]);

  expect(parse((await download(page, 'rows as CSV')).bytes, { columns: true })).toHaveLength(4);
  expect(`${(await download(page, 'rows as Parquet')).bytes.subarray(0, 4)}`).toBe('PAR1');
  await go(page, 'tables/deaths?view.mode=profile');
  expect((await cellsOf(page)).find(([column]) => column === 'Year year').slice(-2)).toEqual(['2014', '2015']);
});

test('a page says when the server is gone, and recovers with it', async () => {
  const server = await Server.start();
  const page = await open(server, '/#/files', { expected: /Failed to load resource/ });
  await server.stop();
  await page.getByRole('alert').getByText('The server did not answer').waitFor();
  await server.start();
  await server.put('later.csv', deathsOf(2015, 1));
  await fileEntry(page, 'later.csv').waitFor();
  await page.getByRole('alert').waitFor({ state: 'detached' });
});
