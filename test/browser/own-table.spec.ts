import { parse } from 'csv-parse/sync';
import { Server } from '../support/product';
import { barriers, download, drop, fileEntry, open, settled, useBrowser } from './support/browser';

useBrowser();

// Nothing is loaded for 2017.
const YEARS = [2015, 2016, 2018, 2019];
/** Each age group's deaths of either sex in 2015, its people, and its weight in the 2000 US standard. */
const AGES = [
  { ages: '0-44', deaths: 20, people: 200_000, weight: 178_932_504 },
  { ages: '45+', deaths: 50, people: 50_000, weight: 95_701_138 },
];

const deathsIn = (year, deaths) => deaths + 10 * (year - 2015);
const linesOf = (header, line) =>
  [header, ...YEARS.flatMap((year) => AGES.flatMap((group) => line(year, group)))].join('\n');

const PEOPLE = linesOf('Jahr,Alter,Einwohner', (year, { ages, people }) => `${year},${ages},${people}`);
const DEATHS = linesOf('Sterbejahr,Altersgruppe,Geschlecht,Ursache,Anzahl', (year, { ages, deaths }) => [
  `${year},${ages},1,X42,${deathsIn(year, deaths)}`,
  `${year},${ages},2,X44,${deathsIn(year, deaths)}`,
  `${year},${ages},2,I21,700`,
]);

function adjustedRate(year) {
  const weighted = AGES.map(({ deaths, people, weight }) => (weight * 2 * deathsIn(year, deaths) * 100_000) / people);
  return (weighted[0] + weighted[1]) / (AGES[0].weight + AGES[1].weight);
}

async function loadAsTable(page, name, content, roles) {
  await drop(page, name, content);
  const load = fileEntry(page, name).getByRole('button', { name: 'Load as a new table' });
  await load.waitFor();
  expect(await barriers(page)).toEqual([]);
  await load.click();
  for (const [heading, role] of Object.entries(roles)) await page.getByLabel(`Role of ${heading}`).selectOption(role);
}

async function save(page) {
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByText('Saved.').waitFor();
}

test('a file of an unknown layout becomes a table, and a downloaded chart of its age-adjusted rates', async () => {
  const server = await Server.start();
  const page = await open(server);
  await loadAsTable(page, 'einwohner.csv', PEOPLE, { Jahr: 'Year', Alter: 'Age', Einwohner: 'Number of people' });
  await save(page);

  const roles = { Sterbejahr: 'Year', Altersgruppe: 'Age', Geschlecht: 'Sex', Anzahl: 'Number of deaths' };
  await loadAsTable(page, 'tote.csv', DEATHS, roles);
  const cause = page.getByRole('listitem').filter({ hasText: 'Role of Ursache' });
  expect((await cause.locator('code').allTextContents()).sort()).toEqual(['I21', 'X42', 'X44']);
  expect(await cause.getByRole('combobox').inputValue()).toBe('cause');
  await page.getByLabel('Population', { exact: true }).selectOption('einwohner');
  const typed = { 'Code for male': '1', 'Code for female': '2', Publisher: 'The registry', Place: 'Ruritania' };
  for (const [label, text] of Object.entries(typed)) await page.getByLabel(label, { exact: true }).fill(text);
  expect(await barriers(page)).toEqual([]);
  await save(page);

  await page.getByRole('link', { name: 'Ask this table a question' }).click();
  await page.getByRole('combobox', { name: 'Cause of death' }).fill('overdose');
  await page.getByRole('option', { name: /^Drug overdose/ }).click();
  await page.getByLabel('Measure').selectOption('Age-adjusted death rate');
  const title = 'Age-adjusted death rate from drug overdose in Ruritania, 2015 to 2016 and 2018 to 2019';
  await page.getByRole('heading', { name: title }).waitFor();
  await settled(page);
  expect(await barriers(page)).toEqual([]);

  const rows = parse((await download(page, 'CSV')).bytes, { columns: true });
  expect(rows.map((row) => Number(row['adjusted_rate']))).toEqual(
    YEARS.map((year) => expect.closeTo(adjustedRate(year), 6)),
  );
  const svg = `${(await download(page, 'SVG')).bytes}`;
  for (const text of [
    title,
    'Source: The registry; einwohner.csv.',
    '2000 US standard',
    'A line breaks where there is no figure.',
  ])
    expect(svg).toContain(text);
  expect((await download(page, 'PNG')).name).toBe('tote-query.png');

  await page.getByLabel('and by').selectOption('Sex');
  const caution = await page
    .getByRole('list', { name: 'Cautions' })
    .getByText(/withheld/)
    .innerText();
  await page.getByLabel('Measure').selectOption('Deaths');
  await page.getByRole('list', { name: 'Legend' }).getByText('Female').waitFor();
  expect(caution).toContain('sex');
});

test('a partial year is marked, and its caution goes into the download', async () => {
  const server = await Server.start();
  const months = (year, last) => Array.from({ length: last }, (_, month) => `${year},${month + 1}\n`.repeat(30));
  const content = ['year,month\n', ...months(2018, 12), ...months(2019, 12), ...months(2020, 4)].join('');
  await server.call('PUT', '/v1/files/recent.csv?table=recent&wait=true', { body: content });
  const page = await open(server, '/#/tables/recent/query?by=year');
  const caution = await page.getByRole('list', { name: 'Cautions' }).innerText();
  expect(caution).toContain('2020');
  const svg = `${(await download(page, 'SVG')).bytes}`;
  for (const text of [`Caution: ${caution.slice(0, 40)}`, 'A hollow point marks a period that may be incomplete.'])
    expect(svg).toContain(text);
});
