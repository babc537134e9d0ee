import { parse } from 'csv-parse/sync';
import { deathsOf } from '../support/files';
import { Server } from '../support/product';
import { barriers, cellsOf, download, drop, fileEntry, go, open, settled, useBrowser } from './support/browser';

useBrowser();

// In the case that a city's name is given, so that it comes back unchanged.
const MARKUP = '<img Src=x Onerror=alert(1)>';
const TOKEN = 'a-token-for-this-test-only';
const FORMULA = '=1+1';

const shootingsIn = (cities) =>
  ['id,name,date,manner_of_death,armed,age,gender,race,city,state']
    .concat(cities.map((city, id) => `${id},Ann Other,2015-01-13,shot,gun,30,F,W,${city},OK`))
    .join('\n');

test('markup and formulas, in a file or as its name, stay text', async () => {
  const server = await Server.start();
  const page = await open(server);
  const expectAsText = async (view) => {
    await go(page, view);
    expect(await page.locator('main').textContent()).toContain(MARKUP);
    expect(await page.locator('main img').count()).toBe(0);
  };
  const name = `${MARKUP} #1?.csv`;
  await drop(page, name, shootingsIn([MARKUP, FORMULA, '__proto__']));
  await drop(page, FORMULA, `${deathsOf(2015, 50)}${MARKUP},F,1,01,I251\n`);
  for (const file of [name, FORMULA]) await fileEntry(page, file).getByText('Loaded', { exact: true }).waitFor();

  await expectAsText('files');
  await expectAsText(`files/${encodeURIComponent(name)}`);
  await expectAsText(`files/${encodeURIComponent(FORMULA)}`);
  await expectAsText(`tables/shootings?by=city&city=${encodeURIComponent(MARKUP)}`);
  expect((await cellsOf(page))[0]).toEqual([MARKUP, '1']);
  await expectAsText('results/police-shootings/victims-by-city');

  const svg = `${(await download(page, 'SVG')).bytes}`;
  expect(svg).toContain('&lt;img Src=x Onerror=alert(1)&gt;, Oklahoma');
  expect(svg).not.toContain('<img');

  const result = await download(page, 'CSV');
  await go(page, 'tables/shootings');
  for (const { bytes } of [result, await download(page, 'rows as CSV')]) {
    const cities = parse(bytes, { columns: true }).map((row) => row['city']);
    expect(cities.sort()).toEqual([`'${FORMULA}`, MARKUP, '__proto__']);
  }
});

test('the token is asked for where it is needed, and stays out of every address', async () => {
  const server = await Server.start({ env: { VITALSTREAM_TOKEN: TOKEN } });
  await server.put('shootings.csv', shootingsIn(['Tulsa']));
  const page = await open(server, '/#/results/police-shootings/victims-by-state', { expected: /status of 401/ });
  const addresses = [];
  page.on('request', (request) => addresses.push(request.url()));
  const unlock = async (token) => {
    await page.getByLabel('Access token').fill(token);
    await page.keyboard.press('Enter');
  };
  expect(await page.locator('.chart').textContent()).toContain('Oklahoma');

  await go(page, 'results/police-shootings/first-names');
  expect(await barriers(page)).toEqual([]);
  await unlock('a-wrong-one');
  await page.getByText('That token was not accepted').waitFor();
  await unlock(TOKEN);
  await page.locator('.chart').getByText('Ann').waitFor();
  expect(`${(await download(page, 'CSV')).bytes}`).toContain('Ann');
  expect(await page.locator('.api-call code').innerText()).toContain('Bearer $VITALSTREAM_TOKEN');

  await go(page, 'tables/shootings');
  await page.reload();
  await settled(page);
  expect(`${(await download(page, 'rows as CSV')).bytes}`).toContain('Ann Other');

  await page.getByRole('button', { name: 'Forget token' }).click();
  await drop(page, 'deaths.csv', deathsOf(2015, 3));
  await page.getByText('Not sent').waitFor();
  await page.getByRole('list', { name: 'Files' }).getByLabel('Access token').fill(TOKEN);
  await page.keyboard.press('Enter');
  await fileEntry(page, 'deaths.csv').getByText('Loaded', { exact: true }).waitFor();

  expect([...addresses, page.url(), await page.content()].filter((text) => text.includes(TOKEN))).toEqual([]);
});

test('a private server asks for the token before it shows anything', async () => {
  const server = await Server.start({ args: ['--access', 'token'], env: { VITALSTREAM_TOKEN: TOKEN } });
  await server.put('shootings.csv', shootingsIn(['Tulsa']));
  const page = await open(server, '/#/results/police-shootings/victims-by-state', { expected: /status of 401/ });
  expect([await page.locator('h1').innerText(), ...(await barriers(page))]).toEqual(['This server is private']);
  await page.getByLabel('Access token').fill(TOKEN);
  await page.keyboard.press('Enter');
  await page.locator('.chart').getByText('Oklahoma').waitFor();
  await page.getByRole('button', { name: 'Forget token' }).click();
  await page.getByRole('heading', { name: 'This server is private' }).waitFor();
});

test('a small cell is shown as suppressed, and never as zero', async () => {
  const server = await Server.start({ args: ['--min-cell', '10'], env: { VITALSTREAM_TOKEN: TOKEN } });
  await server.put('deaths.csv', `${deathsOf(2015, 12)}2015,F,2,01,I251\n`);
  await server.put('few.csv', deathsOf(2014, 3));
  const page = await open(server, '/#/results/us-mortality/deaths-by-weekday');
  expect(await page.locator('figcaption').innerText()).toContain('Suppressed, and so not drawn: Monday.');
  await page.getByRole('radio', { name: 'Table' }).check();
  await page.getByRole('row', { name: 'Monday 2 Suppressed' }).waitFor();
  await go(page, 'files/few.csv');
  expect(await page.locator('.stats dd').allTextContents()).toEqual(Array(4).fill('Suppressed'));
  await go(page, '');
  await page.locator('.chart svg').waitFor();
});
