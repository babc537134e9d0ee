import type { Schema } from '../schema';
import { load } from '../testing/load';

const cautionsOf = async (text: string, schema?: Schema) => (await load(text, { schema })).spec.cautions ?? [];

const COUNTIES = 'Place,Deaths\nOhio,1137\nAsh,11\nElm,23\nFir,"1,041"\nOak,62\n';

const STATES = ['Ohio,137', 'Ash,11', 'Elm,126', 'Iowa,93', 'Oak,40', 'Ash,0', 'Yew,53'];
const places = (rows) => `Place,Deaths\n${rows.join('\n')}\n`;
const daily = (deathsOn) =>
  `Date,State,Deaths\n${Array.from({ length: 80 }, (_, row) => {
    const day = row % 40;
    return `${new Date(Date.UTC(2020, 3, 1 + day)).toISOString().slice(0, 10)},${row < 40 ? 'OH' : 'IA'},${deathsOn(day)}`;
  }).join('\n')}\n`;
const lines = (header, length, rowAt) => `${header}\n${Array.from({ length }, (_, at) => rowAt(at)).join('\n')}\n`;
const dayOf = (day) => new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10);
const yearOf = (month) => 2019 + Math.floor(month / 12);

test.each([
  [
    'states with a district that has no counties among them',
    places([...STATES.slice(0, 3), 'DC,333', ...STATES.slice(3), 'Utah,71', 'Box,30', 'Rich,41']),
    /"Ohio" and "Iowa" in place/,
  ],
  [
    'a running total by year and month',
    lines('Year,Month,Deaths', 48, (at) => `${yearOf(at)},${(at % 12) + 1},${7 * at + (at % 3)}`),
    /from one month to the next/,
  ],
  [
    'a running total by a month with its year',
    lines('Year Month,Deaths', 48, (at) => `${yearOf(at)}-${String((at % 12) + 1).padStart(2, '0')},${7 * at}`),
    /from one year_month to the next/,
  ],
  [
    'a running total that stands still on most days',
    lines('Date,Deaths', 200, (at) => `${dayOf(at)},${Math.floor(at / 7)}`),
    /deaths hardly ever falls/,
  ],
  [
    'a running total in a second column of counts',
    lines('Date,Cases,Deaths', 40, (at) => `${dayOf(at)},${20 + (at % 4)},${7 * at}`),
    /^deaths hardly ever falls/,
  ],
  ['states above their counties', places(STATES), /"Ohio" and "Iowa" in place/],
  ['states below their counties', places(STATES.toReversed()), /"Iowa" and "Ohio" in place/],
  ['states and counties below their country', places(['USA,230', ...STATES]), /"Ohio" and "Iowa" in place/],
  [
    'states whose years stand together',
    'Place,Year,N\nOhio,2020,70\nOhio,2021,9\nA,2020,31\nA,2021,4\nB,2020,39\nB,2021,5\nIowa,2020,61\nIowa,2021,3\nC,2020,20\nC,2021,1\nD,2020,41\nD,2021,2\n',
    /"Ohio" and "Iowa" in place/,
  ],
  [
    'a country among its states and their counties, by the alphabet',
    places(['Ash,411', 'Elm,626', 'Iowa,93', 'Oak,40', 'Ohio,1038', 'USA,1131', 'Yew,54']),
    /"USA" in place/,
  ],
  ['a running total', daily((day) => 7 * day + (day % 3)), /deaths hardly ever falls from one date to the next/],
  ['a state among its counties', COUNTIES, /"Ohio" in place/],
  ['a total that has suppressed rows in it', `${COUNTIES.replace('1137', '1141')}Yew,NA\n`, /"Ohio" in place/],
  ['a total with a code and a name', 'Id,Place,N\n0,Ohio,70\n1,A,31\n2,B,39\n0,Ohio,9\n1,A,4\n2,B,5\n', /"Ohio"/],
  [
    'a sum of the sexes',
    'Year,Sex,N\n2020,M,31\n2020,F,22\n2020,Persons,53\n2021,M,7\n2021,F,9\n2021,Persons,16\n',
    /"Persons"/,
  ],
  [
    'a group of ages beside its parts',
    'Age Group,Deaths\n0-64,5\n65+,30\n65-74,10\n75+,20\n',
    /"65\+" includes "65-74"/,
  ],
  ['a range of causes beside a part', 'Cause,Deaths\nCancer (C00-C97),90\nLung (C33-C34),30\n', /includes "Lung/],
  ['ages in several units', 'Age,Age Unit\n11,Months\n70,Years\n', /age_unit seems to give other units/],
  ['a case that comes twice', 'Case No,Sex\n41,F\n42,M\n42,M\n', /the same case_no/],
  [
    'suppressed counts without a role',
    'Town,Deaths\nAsh,<5\nElm,15\nFir,12\nOak,40\n',
    /suppresses some values of deaths/,
  ],
  ['injuries in ICD-9', 'Year,ICD\n1998,E812\n1998,E955\n1999,X70\n', /in icd seem to be ICD-9's/],
  ['a code for a missing number', 'Town,BMI\nAsh,22\nElm,-999\n', /In bmi, -999 counts as a number/],
])('has a caution for %s', async (_, text, caution) => {
  expect(await cautionsOf(text)).toEqual([expect.stringMatching(caution)]);
});

test.each([
  ['half of all in one group of ages', 'Ages,People\n0-9,100\n10-24,200\n25-64,500\n65+,200\n'],
  ['states that are not the sums of their neighbours', places(STATES.with(5, 'Ash,1'))],
  ['deaths that rise and fall', daily((day) => 50 + day + 9 * (day % 7))],
  [
    'cases that are numbered by their dates',
    daily((day) => day + 1)
      .replace('Deaths', 'N')
      .replace(/.*,IA,.*\n/g, ''),
  ],
  ['rare deaths on many days', lines('Date,Deaths', 700, (at) => `${dayOf(at)},${Number(at % 40 === 9)}`)],
  ['years that are written as dates', lines('Date,Deaths', 40, (at) => `${1980 + at}-12-31,${900 + 7 * at}`)],
  ['the same count on each day', daily(() => 60)],
  [
    'a group of ages that is half of each place',
    'Place,Ages,People\nA,25-64,100\nA,0-24,60\nA,65+,40\nB,25-64,300\nB,0-24,180\nB,65+,120\n',
  ],
  ['the same round figures in several places', places(['A,100', 'B,60', 'C,40', 'D,100', 'E,60', 'F,40'])],
  ['a large county', COUNTIES.replace('1137', '1138')],
  ['a sum by chance among a few rows', 'Place,Deaths\nAsh,100\nElm,200\nFir,300\n'],
  ['groups of ages side by side', 'Age,Deaths\n<1,5\n1-64,30\n65+,10\n'],
  ['individuals whose ages are known more or less well', 'Age,Sex\n65+,F\n70,M\n'],
  ['causes that are coded more or less finely', 'Cause,Deaths\nC34,9\nC34.9,3\n'],
  ['cases without a number', 'Case No,Sex\n41,F\n42,F\nPending,M\nPending,M\n'],
  ['a column of negative numbers', 'Town,Change\nAsh,-12\nElm,-99\n'],
])('has no caution for %s', async (_, text) => expect(await cautionsOf(text)).toEqual([]));

test('takes men for no total of women and a few suppressed cells', async () => {
  const county = (at) => `C${at},Male,${310 + at}\nC${at},Female,${303 + at}\nC${at},Unknown,${at ? 'Suppressed' : 12}`;
  expect(await cautionsOf(lines('County,Sex,Deaths', 20, county))).toEqual([expect.stringMatching(/suppresses/)]);
});

test('finds a total in a file of many megabytes', async () => {
  const year = (at) =>
    ['Ash,11', 'Elm,23', 'Ohio,96', 'Oak,62'].map((row) => `${at},${row},${'x'.repeat(500)}\n`).join('');
  const text = `Year,Place,Deaths,Remark\n${Array.from({ length: 5000 }, (_, at) => year(1900 + (at % 100))).join('')}`;
  expect(await cautionsOf(text)).toEqual([expect.stringMatching(/"Ohio" in place/)]);
});

test('counts that are drawn by chance hardly ever look like totals', async () => {
  let state = 1;
  const draw = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const files = Array.from({ length: 100 }, (_, file) =>
    places(Array.from({ length: 10 + file }, (_, row) => `P${row},${Math.floor(Math.exp(7 * draw()))}`)),
  );
  for (const file of files) expect(await cautionsOf(file)).toEqual([]);
});

test('has no caution once a schema skips the total', async () => {
  expect(await cautionsOf(COUNTIES, { vitalstream: { totals: { Place: ['Ohio'] } } })).toEqual([]);
});

test.each([
  ['ends a week', 'Year,Week Ending\n2020,2021-01-02\n2021,2021-01-09\n'],
  ['dates the file', 'Data As Of,State\n2023-09-27,OH\n'],
  ["lies outside the rows' years", 'Year,Checked\n2020,2023-09-27\n2021,2023-09-28\n'],
])('takes no month from a date that %s', async (_, text) =>
  expect((await load(text)).rows[0]).not.toHaveProperty('month'),
);

test('reads the sex of a later file that calls it Gender', async () => {
  const { spec: earlier } = await load('Year,Sex,Age\n2022,F,34\n');
  expect((await load('Year,Gender,Age\n2023,Male,50\n', { earlier })).rows[0].sex).toBe('M');
});

test('finds the code page of accents that come late in a file', async () => {
  const macRoman = Buffer.from(
    `Town,Size\n${`${'Ash'.repeat(40)},1\n`.repeat(9000)}Z\x9frich,2\nM\x8erida,3\n`,
    'latin1',
  );
  expect((await load(macRoman)).rows.slice(-2).map(({ town }) => town)).toEqual(['Zürich', 'Mérida']);
});
