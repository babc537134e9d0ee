// Holds the figures that the tutorial prints against its commands, on the made-up files and on the publishers' layouts.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { zipOf } from '../../libs/formats/src/testing/write';
import { cleanUp, scratchFolder } from '../support/product';
import { asCensusFile, asNchsFiles, deathsIn, isIn, OVERDOSE, peopleIn, ratesOf } from './support/by-hand';
import { blocksOf, runCommands } from './support/reader';
import { readText } from './support/tools';

const PAGE = readText('docs/tutorial.md');
const YEARS = [2020, 2021];

const commandWith = (word) => blocksOf(PAGE, 'sh').find((block) => block.includes(word));
const follow = (script, home) => runCommands(script.replaceAll('/tmp/', `${home}/`), home);

/** Each query that has a table under it, with that table's rows. */
const SHOWN = [...PAGE.matchAll(/^```sh\n(npx vitalstream query .*)\n```\n\n(?:.*:\n\n)?((?:\|.*\n)+)/gm)].map(
  ([, command, table]) => {
    const [names, , ...lines] = table
      .trim()
      .split('\n')
      .map((line) => line.split(/ *\| */).slice(1, -1));
    const valueOf = (text) => (/^\d/.test(text) ? Number(text.replaceAll(',', '')) : text);
    return {
      command,
      rows: lines.map((cells) => Object.fromEntries(names.map((name, at) => [name, valueOf(cells[at])]))),
    };
  },
);

const toTwoDecimals = (_, value) => (typeof value === 'number' ? Number(value.toFixed(2)) : value);

async function expectShownAnswers(home) {
  expect(SHOWN).toHaveLength(3);
  for (const { command, rows } of SHOWN)
    expect(JSON.parse(await follow(`${command} --format json`, home), toTwoDecimals).rows).toMatchObject(rows);
  const withheld = JSON.parse(await follow(`${commandWith('by=marital_status').trim()} --format json`, home));
  expect(withheld.rows[0]).toMatchObject({ count: expect.any(Number), rate: null });
  expect(withheld.cautions.join()).toMatch('cannot be narrowed by marital_status');
}

let madeUp: string;
const download = (name) => readFileSync(path.join(madeUp, 'downloads', name));

beforeAll(async () => {
  madeUp = scratchFolder();
  await follow(commandWith(' sample '), madeUp);
});
afterAll(cleanUp);

test('the made-up files give what the page shows', async () => {
  const loaded = await follow(commandWith(' ingest '), madeUp);
  expect(loaded.split('\n').sort()).toEqual(blocksOf(PAGE, 'text')[0].split('\n').sort());
  await expectShownAnswers(madeUp);
  const { cautions } = JSON.parse(await follow(`${SHOWN[1].command} --format json`, madeUp));
  expect(cautions).toEqual([expect.stringContaining('made-up sample data (deaths.csv, us-population.csv)')]);
});

test("so do the same deaths and people in NCHS's and the Census Bureau's layouts", async () => {
  const home = scratchFolder();
  const save = (name, content) => writeFileSync(path.join(home, 'downloads', name), content);
  mkdirSync(path.join(home, 'downloads'));
  for (const [at, lines] of asNchsFiles(download('deaths.csv'), YEARS).entries())
    save(`mort${YEARS[at]}us.zip`, await zipOf({ [`VS${YEARS[at] % 100}MORT.DUSMCPUB`]: lines }));
  save('nc-est2024-agesex-res.csv', asCensusFile(download('us-population.csv'), YEARS));
  await follow(commandWith(' ingest '), home);
  await expectShownAnswers(home);
});

test('the rates that the page shows are those worked out by hand', () => {
  const overdoses = deathsIn(download('deaths.csv')).filter(({ cause }) => isIn(OVERDOSE)(cause));
  const people = peopleIn(download('us-population.csv'));
  const ofYear = (rows, wanted) => rows.filter(({ year }) => year === wanted);
  const rates = YEARS.map((year) => ratesOf(ofYear(overdoses, year), ofYear(people, year)));
  expect(SHOWN[1].rows).toMatchObject(JSON.parse(JSON.stringify(rates), toTwoDecimals));
});
