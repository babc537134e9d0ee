import { samples } from '../support/files';
import { Server, until } from '../support/product';
import { barriers, cellsOf, download, go, open, PHONE, settled, useBrowser } from './support/browser';

useBrowser();

const SWEEP_MS = 240_000;

let server: Server;
let datasets;

beforeAll(async () => {
  server = await Server.start();
  await Promise.all(Object.entries(await samples()).map(([name, content]) => server.put(name, content)));
  await server.call('POST', '/v1/models/race/train?wait=true');
  ({ datasets } = (await server.get('/v1/datasets')).body);
}, SWEEP_MS);

const QUESTIONS = [
  'deaths/query?by=year&by=sex&measures=adjusted_rate&cause=drug-overdose',
  'deaths/query?by=year&by=month',
  'deaths/query?by=age&by=sex&by=hispanic_origin&measures=rate',
  'deaths/query?by=leading_cause&measures=share',
  'deaths/query?by=&measures=life_expectancy',
  'deaths/trend?joinpoints=1',
  'deaths/excess',
  'deaths/life-table?by=sex',
  'shootings/query?by=year&by=state',
  'hmd_deaths/query?by=age&measures=rate',
].map((question) => `tables/${question}`);

const analysesOf = (dataset) =>
  dataset.analyses.map(({ id, charts }) => ({ view: `results/${dataset.id}/${id}`, charts }));

/** Opens each of a page's charts and then its table, and returns what is garbled or blank. */
async function flawsOfViews(page) {
  const flaws = [];
  const tabs = page.getByRole('radiogroup', { name: 'View' }).getByRole('radio');
  for (let index = 0, count = await tabs.count(); index < count - 1; index++) {
    if (index > 0) await tabs.nth(index).check();
    await settled(page);
    const drawn = await page.evaluate(() => {
      const svg = document.querySelector('.chart svg');
      return svg && svg.innerHTML + document.querySelector('main').innerText;
    });
    if (!drawn || /NaN|undefined|\[object/.test(drawn)) flaws.push(`${page.url()}: blank or garbled`);
  }
  await tabs.last().check();
  await page.locator('tbody tr').first().waitFor();
  return flaws;
}

test(
  'every analysis draws each of its charts and its table',
  async () => {
    const page = await open(server);
    const found = [];
    for (const { view } of datasets.flatMap(analysesOf)) {
      await go(page, view);
      found.push(...(await flawsOfViews(page)));
    }
    expect(found).toEqual([]);
  },
  SWEEP_MS,
);

describe.each([
  ['a wide, light screen', { colorScheme: 'light' }],
  ['a dark phone', { colorScheme: 'dark', ...PHONE }],
])('on %s', (_, screen) => {
  test(
    'every kind of question and of chart draws, and has no barrier',
    async () => {
      const page = await open(server, '/', screen);
      const byKind = new Map(datasets.flatMap(analysesOf).map(({ view, charts }) => [charts[0]?.kind, view]));
      const found = [];
      for (const view of [...QUESTIONS, ...byKind.values()]) {
        await go(page, view);
        found.push(...(await barriers(page)), ...(await flawsOfViews(page)));
      }
      expect(found).toEqual([]);
    },
    SWEEP_MS,
  );

  test(
    'every other page has no barrier',
    async () => {
      const page = await open(server, '/', screen);
      const found = [];
      const views = [
        ...['', 'files', 'files/deaths.csv', 'nowhere', 'results/us-mortality', 'models/race'],
        ...['tables/shootings?view.mode=profile', 'tables/shootings?by=race&by=year&gender=M'],
      ];
      for (const view of views) {
        await go(page, view);
        found.push(...(await barriers(page)));
      }
      expect(found).toEqual([]);
    },
    SWEEP_MS,
  );
});

test('a cause is found by a word or a code, a series hidden, and the scale made logarithmic', async () => {
  const page = await open(server, '/#/tables');
  const search = page.getByRole('combobox', { name: 'Cause of death' });
  await search.fill('fentanyl');
  await page.getByRole('option', { name: /mostly fentanyl T40\.4/ }).waitFor();
  expect(await barriers(page)).toEqual([]);
  await search.fill('c33-c34');
  await page.getByRole('option', { name: /bronchus and lung/ }).click();
  await page.getByLabel('and by').selectOption('Sex');
  await page.getByRole('radio', { name: 'Log' }).check();
  await page.getByRole('list', { name: 'Legend' }).getByRole('button', { name: 'Male', exact: true }).click();

  const shared = await open(server, page.url());
  const title =
    'Deaths from malignant neoplasms of trachea, bronchus and lung in the United States, by sex, 2010 to 2021';
  await shared.getByRole('heading', { name: title }).waitFor();
  expect(await shared.locator('figcaption').innerText()).toContain('Not shown: Male. The scale is logarithmic.');
  const drawn = await shared.locator('.chart svg text').allTextContents();
  expect([drawn.includes('Female'), drawn.includes('Male'), drawn.includes('0')]).toEqual([true, false, false]);
});

test('a trend’s chart has the API’s percent changes', async () => {
  const { rows } = (await server.get('/v1/tables/deaths/trend?joinpoints=1')).body;
  const page = await open(server, '/#/tables/deaths/trend?joinpoints=1');
  const written = (await page.locator('.chart svg text').allTextContents()).filter((text) => text.includes('%'));
  const changes = written.map((text) => parseFloat(text.replace('−', '-')));
  expect(changes).toEqual(rows.map(({ apc }) => expect.closeTo(apc, 1)));
});

test('a map opens on a rate, and its slider changes the year', async () => {
  const page = await open(server, '/#/results/global-mortality/countries?view.tab=1');
  await page.getByRole('heading', { name: 'Death rate by country, 2010' }).waitFor();
  await page.getByRole('slider').press('ArrowLeft');
  await page.getByRole('heading', { name: 'Death rate by country, 2000' }).waitFor();
});

test('the home page has a headline and the years, and its search finds measures and causes', async () => {
  const page = await open(server);
  expect(await page.getByRole('region', { name: 'Headline' }).innerText()).toMatch(/overdose.*2010 to 2021/);
  await page.locator('.badge', { hasText: '2010 to 2021' }).waitFor();
  const found = {
    'age-adjusted': 'Age-adjusted rate',
    overdose: 'Drug overdose, of any intent',
    'life expectancy': 'Life table',
  };
  for (const [words, name] of Object.entries(found)) {
    await page.getByRole('searchbox').fill(words);
    await page.getByRole('navigation', { name: 'Analyses' }).getByRole('link', { name, exact: true }).first().waitFor();
  }
});

test('every state finds its place on the map, and a pointer shows its value', async () => {
  const page = await open(server, '/#/results/police-shootings/poverty-by-state');
  expect(await page.locator('.chart').innerText()).not.toMatch(/not on the map|No data/);
  await page.locator('.chart svg').hover();
  const { rows } = await server.result('police-shootings/poverty-by-state');
  const tip = await until('a tip', () =>
    page
      .locator('.chart svg')
      .textContent()
      .then((text) => text.includes('Poverty') && text),
  );
  expect(tip).toContain(rows.find((row) => tip.includes(row.state_label)).poverty_rate.toFixed(1));
});

test('the influential country is marked by name', async () => {
  const { rows, summary } = await server.result('health-spending/spending-vs-coverage');
  const name = rows.find(({ country }) => country === summary.most_influential).country_label;
  const page = await open(server, '/#/results/health-spending/spending-vs-coverage');
  expect(await page.getByRole('list', { name: 'Legend' }).innerText()).toBe(`Most influential: ${name}`);
  expect(await page.locator('.chart svg text').allTextContents()).toContain(name);
});

test('the race model’s card shows its confusion matrix, and no form for a person', async () => {
  const card = (await server.get('/v1/models/race')).body;
  const page = await open(server, '/#/models/race');
  const cells = await cellsOf(page, page.getByRole('region', { name: 'Confusion matrix' }));
  expect(cells.map((row) => row.slice(1, -2).map((count) => Number(count.replace(',', ''))))).toEqual(
    card.metrics.confusion_matrix,
  );
  expect(await page.locator('main input').count()).toBe(0);
});

test('the API’s reference lists the analyses, and calls one', async () => {
  const page = await open(server, '/docs');
  const operation = page.getByText('/v1/results/us-mortality/deaths-by-race', { exact: true });
  // The reference draws only the operations that are near the screen.
  await until('the operation', async () => {
    await page.evaluate(() => scrollBy(0, innerHeight / 2) ?? new Promise(requestAnimationFrame));
    return operation.count();
  });
  await operation.click();
  await page.getByRole('button', { name: 'Execute' }).click();
  await page.locator('.live-responses-table').getByText('"deaths-by-race"').waitFor();
});

test(
  'a demo says so on the page and in what is downloaded, and offers no upload',
  async () => {
    const demo = await new Server({ args: ['--demo'] }).launch();
    await until('the demo’s samples', () => demo.log.includes('is running at'), SWEEP_MS);
    const page = await open(demo, '/#/results/global-mortality/countries?view.tab=1');
    expect(await page.getByRole('complementary', { name: 'Demo' }).innerText()).toContain('made-up');
    const { name, bytes } = await download(page, 'SVG');
    expect([name, `${bytes}`]).toEqual([expect.stringContaining('made-up'), expect.stringContaining('made-up')]);
    await go(page, 'files');
    expect(await page.getByRole('button', { name: /Choose files|Delete/ }).count()).toBe(0);
  },
  SWEEP_MS,
);
