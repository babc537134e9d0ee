import { DATASETS } from '@vitalstream/datasets';
import { findTable } from '@vitalstream/declarations';
import { Library, mentioning, near } from './library';

const SHOOTINGS = [
  'id,name,date,manner_of_death,armed,age,gender,race,city,state,signs_of_mental_illness,threat_level,flee,body_camera',
  '1,Demo One,20/01/15,shot,gun,20,M,W,Alder,WY,TRUE,attack,Not fleeing,FALSE',
  '2,DEMO TWO,03/02/15,shot and Tasered,Gun,30.0,male,White,ALDER,Wyoming,FALSE,attack,Car,FALSE',
  '3,Mock Three,04/01/16,shot,unarmed,30,F,B,Birch,WY,FALSE,other,Foot,TRUE',
  '4,TK TK,05/01/16,shot,,,U,Unknown,Cedar,VT,FALSE,undetermined,undetermined,FALSE',
];
const PLACES = [
  ['Geographic Area,City,Median Income', 'WY,Alder city,"250,000+"', 'WY,Birch CDP,(X)', 'VT,Elm town,"2,500-"'],
  [
    'Geographic Area,City,poverty_rate',
    'WY,Alder city,10',
    'WY,Birch CDP,30',
    'WY,Fir CDP,-',
    'VT,Elm town,5',
    'ME,Oak town,35',
  ],
  [
    'Geographic Area,City,percent_completed_hs',
    'WY,Alder city,80',
    'VT,Elm town,90',
    'ME,Oak town,70',
    'NH,Ash town,99',
  ],
  [
    'Geographic area,City,share_white,share_black,share_native_american,share_asian,share_hispanic',
    ...['WY,Alder city,80,10,1,2,7', 'WY,Fir CDP,60,20,3,4,(X)'],
  ],
];
const WYOMING = 586_107;

let library;
beforeAll(async () => (library = await Library.of(SHOOTINGS, ...PLACES)));
const result = (id, query = {}, model = undefined) => library.result(`police-shootings/${id}`, query, model);

// prettier-ignore
it.each([
  ['victims-by-state', {}, [['WY', 3, 75], ['VT', 1, 25]]],
  ['victims-by-race', {}, [['W', 2, 50], ['B', 1, 25], [null, 1, 25]]],
  ['victims-by-race', { weapon: 'GUN', flee: 'not fleeing' }, [['W', 1, 100]]],
  ['victims-by-gender', { year: '2016' }, [['F', 1, 50], [null, 1, 50]]],
  ['victims-by-manner', {}, [['shot', 3, 75], ['shot and tasered', 1, 25]]],
  ['victims-by-weapon', {}, [['gun', 2, 50], ['unarmed', 1, 25], [null, 1, 25]]],
  ['body-camera', {}, [[false, 3, 75], [true, 1, 25]]],
  ['mental-illness', { race: 'white' }, [[false, 1, 50], [true, 1, 50]]],
  ['first-names', {}, [['Demo', 2, near(200 / 3)], ['Mock', 1, near(100 / 3)]]],
  ['age-by-race', {}, [['B', 30, 1, near(100 / 3)], ['W', 25, 2, near(200 / 3)]]],
  ['age-distribution', { by: 'gender' }, [['F', 30, 1, 25], ['M', 20, 1, 25], ['M', 30, 1, 25], [null, null, 1, 25]]],
  ['victims-by-month', {}, [[1, 3, 2, 1.5, 75], [2, 1, 1, 1, 25]]],
  ['victims-by-month', { state: 'VT' }, [[1, 1, 2, 0.5, 100]]],
  ['victims-by-month', { year: '2016' }, [[1, 2, 1, 2, 100]]],
  ['poverty-by-state', {}, [['ME', 35, 1], ['WY', 20, 2], ['VT', 5, 1]]],
  ['income-by-state', {}, [['WY', 250000, 1], ['VT', 2500, 1]]],
  ['education-by-state', {}, [['NH', 99, 1], ['VT', 90, 1], ['WY', 80, 1], ['ME', 70, 1]]],
  ['education-vs-poverty', {}, [['ME', 70, 35], ['VT', 90, 5], ['WY', 80, 20]]],
  ['race-share-by-state', {}, [['WY', 70, 15, 2, 3, 7]]],
])('gives %s for %j', (id, query, expected) => {
  expect(library.values(`police-shootings/${id}`, query)).toEqual(expected);
});

it('correlates the states, and says that their figures are plain means', () => {
  expect(result('education-vs-poverty')).toMatchObject({ summary: { r: near(-1) }, notes: mentioning(/plain mean/) });
});

it('joins cities to places, and works without them', async () => {
  const alder = { state: 'WY', city: 'Alder', victims: 2, per_million_in_state: near(2e6 / WYOMING) };
  expect(result('victims-by-city')).toMatchObject({
    rows: [
      { ...alder, median_income: 250000, poverty_rate: 10 },
      { city: 'Cedar' },
      { median_income: null, poverty_rate: 30 },
    ],
    summary: { matched: 2 },
  });
  const alone = (await Library.of(SHOOTINGS)).result('police-shootings/victims-by-city');
  expect(alone).toMatchObject({
    rows: [{ ...alder, median_income: null }, {}, {}],
    summary: { matched: 0 },
    missing: [],
  });
});

it.each([
  [['state,population', 'Vermont,"100,000"', 'United States,9']],
  [['SUMLEV,STATE,NAME,POPESTIMATE2018,POPESTIMATE2019', '020,00,West Region,9,9', '040,50,Vermont,9,100000']],
])('lets %j override a built-in population', async (populations) => {
  const loaded = await Library.of(SHOOTINGS);
  expect(await loaded.load(populations)).toMatchObject({ accepted: 1, skipped: 1 });
  expect(loaded.result('police-shootings/victims-per-capita').rows).toMatchObject([
    { state: 'VT', per_million: 10, lower: near(0.25317808), upper: near(55.71643391) },
    { state: 'WY', population: WYOMING },
  ]);
});

it('compares with the white rate even when the filter leaves white victims out', () => {
  expect(result('rate-by-race', { race: 'B' }).rows).toMatchObject([
    { ratio_to_white: near(197_255_338 / 2 / 38_786_353) },
  ]);
  expect(result('rate-by-race').notes).toEqual(mentioning(/1 of 4/));
});

it.each([
  ['rate-by-race', 'state', 'WY', ['per_million', 'per_million_per_year', 'lower', 'ratio_to_white']],
  ['rate-by-race', 'gender', 'M', ['per_million', 'population']],
  ['victims-per-capita', 'race', 'B', ['per_million', 'per_million_per_year', 'upper']],
  ['victims-by-city', 'gender', 'F', ['per_million_in_state']],
])('withholds the rates of %s under a filter on %s', (id, column, value, rates) => {
  const { rows, cautions } = result(id, { [column]: value });
  expect(rows[0]).toMatchObject(Object.fromEntries(rates.map((rate) => [rate, null])));
  expect(cautions).toEqual(mentioning(`withheld: the filter on ${column}`));
});

it('divides a rate by the years that are covered, without gaps and with a partial year in part', async () => {
  const dates = ['2015-01-02', '2015-06-01', '2016-03-01', '2020-07-01'];
  const loaded = await Library.of(
    ['id,date,state,flee', ...dates.map((date, at) => `${at},${date},VT,car`)],
    ['state,population', 'VT,1000000'],
  );
  const perYear = (query) => loaded.values('police-shootings/victims-per-capita', query, ['per_million_per_year']);
  expect(perYear({})).toEqual([[near(4 / 2.5)]]);
  expect(perYear({ year: '2015' })).toEqual([[2]]);
  expect(loaded.values('police-shootings/victims-by-year', {}, ['year', 'victims'])).toEqual([
    [2015, 2],
    [2016, 1],
    [2020, 1],
  ]);
});

it('counts the victims that a copy without ids and dates shares with the original', async () => {
  const copy = ['name,armed,age,gender,city,state', 'Demo One,gun,20,M,Alder,WY', 'Mock Three,unarmed,30,F,Birch,WY'];
  const loaded = await Library.of(SHOOTINGS, [...copy, 'Demo One,gun,61,M,Elm,ME']);
  expect(loaded.result('police-shootings/victims-by-state').cautions).toEqual(mentioning(/count 2 victims twice/));
});

it('estimates race only for the victims without one', () => {
  const predict = jest.fn((records) => records.map(() => ({ label: 'W', probabilities: { W: 0.75, H: 0.25 } })));
  expect(result('estimated-race', {}, { version: 1, predict }).rows).toMatchObject([
    { race: 'W', recorded: 2, estimated: 0.75 },
    { race: 'B', recorded: 1, estimated: 0 },
    { race: 'H', recorded: 0, estimated: 0.25 },
  ]);
  expect(predict).toHaveBeenCalledWith([expect.objectContaining({ id: 4, city: 'Cedar' })]);
});

it('lets version 2 win in the columns that it has', async () => {
  const v2 = ['id,date,armed_with,flee_status,gender,race,state', '2,2015-02-03,gun;knife,not,non-binary,W;H,WY'];
  const both = await Library.of(SHOOTINGS, v2);
  const query = { race: 'M', gender: 'X' };
  expect(both.values('police-shootings/victims-by-manner', query)).toEqual([['shot and tasered', 1, 100]]);
  expect(both.values('police-shootings/victims-by-weapon', query)).toEqual([['gun;knife', 1, 100]]);
});

it('keeps an implausible date out of the span', async () => {
  const typos = ['id,date,state,race', '8,1915-01-15,WY,W', '9,2999-03-15,WY,W'];
  const { rows, notes } = (await Library.of(SHOOTINGS, typos)).result('police-shootings/victims-by-month');
  expect(rows[0]).toMatchObject({ month: 1, victims: 4, years: 2 });
  expect(notes).toEqual([expect.stringContaining('from 2015-01-20 to 2016-01-05')]);
});

it('names the years of its span that have nobody', async () => {
  const apart = await Library.of(SHOOTINGS, ['id,date,state,race', '8,2019-01-15,WY,W']);
  const notesOf = (id, query = {}) => apart.result(`police-shootings/${id}`, query).notes;
  expect(notesOf('victims-by-month')).toEqual(mentioning(/No victim at all is loaded for 2017, 2018,/));
  expect(notesOf('victims-by-month', { year: '2015,2019' })).not.toEqual(mentioning(/No victim/));
  expect(notesOf('victims-per-capita', { year: '2015,2019' })).toEqual(mentioning(/15, without 2016, 2017, 2018\)/));
});

it("counts a city's spellings under the commonest, whatever the filter", async () => {
  const rows = ['St. Louis,MO,W', 'St. Louis,MO,W', 'St Louis,MO,B', 'Saint Louis,MO,W', 'St Louis,MI,W', ',MO,W'];
  const spelt = await Library.of(['id,date,city,state,race', ...rows.map((row, id) => `${id},2015-01-20,${row}`)]);
  const cities = (query) => spelt.values('police-shootings/victims-by-city', query, ['state', 'city', 'victims']);
  expect(cities({}).map(String)).toEqual(['MO,St. Louis,4', 'MI,St Louis,1', 'MO,,1']);
  expect(cities({ race: 'B' })).toEqual([['MO', 'St. Louis', 1]]);
});

it.each([
  ['chain saw', ['chain saw']],
  ['CHAINSAW', ['chainsaw']],
  ['chain saw,chainsaw', ['chain saw', 'chainsaw']],
  ['Chain-saw', []],
  ['Gun, Knife', ['gun, knife']],
])('filters open text such as %s in any case, but letter for letter', async (weapon, expected) => {
  const rows = ['chain saw', 'chainsaw', '"gun, knife"', 'gun'].map((armed, id) => `${id},2015-01-20,WY,${armed}`);
  const armed = await Library.of(['id,date,state,armed', ...rows]);
  expect(armed.values('police-shootings/victims-by-weapon', { weapon }, ['weapon']).flat()).toEqual(expected);
});

it('counts every row of a file without ids, and warns of a likely repeat', async () => {
  const row = { name: 'Demo One', date: '2015-01-20', state: 'WY' };
  const twice = await Library.of([Object.keys(row), Object.values(row), Object.values(row)]);
  expect(twice.result('police-shootings/victims-by-state')).toMatchObject({
    rows: [{ victims: 2 }],
    notes: mentioning(/twice/),
  });
  const { review } = findTable(DATASETS, 'shootings').table;
  expect(review([7, 9].map((id) => ({ id, ...row })))).toEqual(mentioning(/ids 7 and 9/));
  expect(review(['WY', 'VT'].map((state, id) => ({ id, ...row, state })))).toEqual([]);
});

it('rejects an unusable id or date, and warns of what is implausible', async () => {
  const lines = ['id,date,age,race,state', 'x,2015-01-20,30,W,WY', '2,soon,30,W,WY', '3,1999-01-20,-1,W,WY'];
  const { rejects, implausible } = await new Library().load(lines);
  expect(rejects.map(({ column }) => column)).toEqual(['id', 'date']);
  expect(Object.keys(implausible)).toEqual(['date', 'age']);
});
