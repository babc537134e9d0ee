import { Library, mentioning, near } from './library';

const KAGGLE =
  'current_data_year,month_of_death,day_of_week_of_death,sex,resident_status,age_recode_12,education_1989_revision,' +
  'education_2003_revision,manner_of_death,method_of_disposition,icd_code_10th_revision,113_cause_recode,race_recode_3';
const DEATHS = [
  KAGGLE,
  '2014,01,1,F,1,11,,3,7,B,G309,052,1',
  '2014,01,1,F,1,11,,3,7,B,G309,052,1',
  '2014,02,2,F,2,10,,6,,C,G301,052,3',
  '2014,02,2,M,1,05,12,,2,C,X72,125,1',
  '2015,02,7,M,4,05,,4,2,R,X70,126,2',
  '2015,10,7,M,1,06,,4,2,B,X72,125,1',
  '2015,10,9,M,1,08,,3,4,U,C349,027,1',
  '2015,10,7,F,1,08,,3,4,C,C37,043,1',
  '2015,10,7,F,1,09,,3,7,C,A047,003,3',
  '2015,10,7,M,1,09,,3,7,C,R99,110,1',
];

describe('counts of deaths', () => {
  let library;
  beforeAll(async () => (library = await Library.of(DEATHS)));

  // prettier-ignore
  it.each([
    ['deaths-by-resident-status', {}, [['1', 'F', 4], ['1', 'M', 4], ['2', 'F', 1], ['4', 'M', 1]]],
    ['deaths-by-month', { sex: 'female' }, [[1, 'F', 2], [2, 'F', 1], [10, 'F', 2]]],
    ['top-causes', { year: '2014' }, [['F', 'G309', 2], ['F', 'G301', 1], ['M', 'X72', 1]]],
    ['top-causes', { year: '2014', level: 'category' }, [['F', 'G30', 3], ['M', 'X72', 1]]],
    ['disposition-by-year', { disposition: 'B,cremation' }, [[2014, 'B', 2], [2014, 'C', 2], [2015, 'B', 1], [2015, 'C', 3]]],
    ['manner-by-month', { year: '2014' }, [[1, '7', 2], [2, '2', 1], [2, null, 1]]],
    ['alzheimers-by-age', {}, [['11', 2], ['10', 1]]],
    ['suicides-by-education', {}, [['4', 2], ['9', 1]]],
    ['suicides-by-year', {}, [[2014, 1], [2015, 2]]],
    ['pending-investigation-causes', { level: 'category' }, [['C34', 1], ['C37', 1]]],
    ['deaths-by-weekday', {}, [['1', 2], ['2', 2], ['7', 5], ['9', 1]]],
    ['deaths-by-race', {}, [['1', 7], ['2', 1], ['3', 2]]],
    ['leading-causes', {}, [['052', 3, 30], ['124', 3, 30], ['019', 2, 20], ['A047', 1, 10]]],
  ])('gives %s for %j', (id, query, expected) => {
    expect(library.values(`us-mortality/${id}`, query)).toEqual(expected);
  });

  it('says how many suicides have the 1989 coding', () => {
    expect(library.result('us-mortality/suicides-by-education').notes).toEqual(mentioning(/1 certificate in the 1989/));
  });
});

it('adds loaded titles to the built-in ones', async () => {
  const library = await Library.of(DEATHS);
  const labels = () => library.result('us-mortality/pending-investigation-causes').rows.map((row) => row.cause_label);
  expect(labels()).toEqual([expect.stringMatching(/lung/), 'Neoplasms (C37)']);
  await library.load(['code3,description3', 'C37,Thymus', 'C34.9,Another title']);
  expect(labels()).toEqual([expect.stringMatching(/lung/), 'Thymus']);
});

describe('layouts of deaths', () => {
  const COLUMNS = ['age', 'education', 'manner', 'activity', 'cause', 'race', 'race_detail', 'hispanic'];
  const firstRow = ({ frame }) => COLUMNS.map((name) => frame.columns[name].values[frame.columns[name].codes[0]]);
  const EXPECTED = [0, '9', null, null, 'P072', '3', '02', '7'];

  function fixedWidth(year) {
    const fields = { 20: '1', 61: '00 0', 65: '03', 69: 'F4016', 102: year, 146: 'P072', 445: '02  3', 488: '702' };
    return Object.entries(fields).reduce((line, [position, text]) => line.padEnd(Number(position) - 1) + text, '');
  }

  it.each([
    [
      'kaggle',
      'CurrentDataYear,AgeType,Age,Education2003Revision,MannerOfDeath,ActivityCode,Icd10Code,RaceRecode3,Race,HispanicOriginRaceRecode',
      '2014,4,16,0,0,99,P072,3,2,7',
    ],
    ['nber', 'year,age,educ,mandeath,activity,ucod,racer3,race,hispanic,hspanicr', '2014,4016,,,,P072,3,02,100,7'],
    ['export', `year,${COLUMNS}`, '2014,0,9,,,p07.2,Black,2,7'],
    ['nchs', fixedWidth('2020'), fixedWidth('2020')],
  ])('reads the same death from the layout %s', async (layout, ...lines) => {
    const load = await new Library().load(lines);
    expect(load).toMatchObject({ layout, warnings: [] });
    expect(firstRow(load)).toEqual(EXPECTED);
  });

  it('says why race is missing after 2020', async () => {
    const { rows, notes } = (await Library.of([fixedWidth('2022')])).result('us-mortality/deaths-by-race');
    expect(rows).toMatchObject([{ race: null, deaths: 1 }]);
    expect(notes).toEqual(mentioning(/bridged race/));
  });

  it('does not take a saved result for deaths', async () => {
    await expect(new Library().load(['year,disposition,deaths', '2014,B,1200'])).rejects.toThrow(/rows are totals/);
  });
});

describe('death rates', () => {
  const ages = (top) => Array.from({ length: top + 1 }, (_, age) => age);
  // 1,000 men and 2,000 women at each age, so 101,000 and 202,000 in all.
  const VINTAGE = [
    'SEX,AGE,CENSUS2010POP,POPESTIMATE2014',
    ...[3000, 1000, 2000].flatMap((people, sex) => [
      ...ages(100).map((age) => `${sex},${age},7,${people}`),
      `${sex},999,7,7`,
    ]),
  ];
  const MORE = [KAGGLE, '2014,03,1,F,4,11,,3,7,B,G309,052,1', '2014,03,1,F,1,12,,3,7,B,G309,052,1'];
  const rates = (library, query) => library.result('us-mortality/death-rates', query);

  it('leaves out foreign residents, and counts an unstated age in the crude rate only', async () => {
    const { rows, notes } = rates(await Library.of(DEATHS, MORE, VINTAGE), { sex: 'F' });
    expect(rows).toMatchObject([
      {
        year: 2014,
        deaths: 4,
        population: 202_000,
        crude_rate: near(400 / 202),
        crude_lower: near(108.98653736 / 202),
        crude_upper: near(1024.15886754 / 202),
        // One death among 20,000 women aged 75-84, and two among 32,000 older ones.
        adjusted_rate: near(0.044842 * 5 + 0.015508 * 6.25),
        unreliable: true,
      },
      { year: 2015, deaths: 2, population: null, crude_rate: null, adjusted_upper: null },
    ]);
    expect(notes.filter((note) => /partial/.test(note))).toEqual([expect.stringMatching(/only a part of 2014/)]);
    expect(notes).toEqual(mentioning(/1 death of foreign residents/));
  });

  it('says nothing false when a filter selects what is missing', async () => {
    const library = await Library.of([KAGGLE, '2014,03,1,,1,11,,3,,B,G309,052,1'], VINTAGE);
    expect(rates(library, { manner: '2' }).notes).toEqual(mentioning(/without manner/));
    const unstated = rates(library, { manner: 'null', sex: 'F,M,null' });
    expect(unstated.rows).toMatchObject([{ deaths: 1, population: 303_000 }]);
    expect(unstated.notes).not.toEqual(mentioning(/Left out|population is loaded/));
    expect(rates(library, { sex: 'M,null' })).toMatchObject({
      rows: [{ deaths: 1, crude_rate: null }],
      notes: mentioning(/unstated sex have no population/),
    });
  });

  it('reads a subtotal as every cause under it, and keeps a year in which it has no deaths', async () => {
    const library = await Library.of(DEATHS, VINTAGE);
    expect(rates(library, { cause_113: 'Malignant neoplasms' }).rows).toMatchObject([
      { deaths: 0, crude_rate: 0, adjusted_rate: 0 },
      { deaths: 2 },
    ]);
  });

  it("takes only July from the older file, where 85 is everyone's last age", async () => {
    const lines = [4, 7].flatMap((month) => [999, ...ages(85)].map((age) => `${month},2014,${age},0,${month},10`));
    const library = await Library.of(DEATHS, ['MONTH,YEAR,AGE,TOT_POP,TOT_MALE,TOT_FEMALE', ...lines]);
    expect(rates(library, { year: '2014' }).rows).toMatchObject([{ population: 86 * 17 }]);
  });

  it('counts a repeated age once, and gives no rate when an age is absent', async () => {
    const repeated = await Library.of(DEATHS, [...VINTAGE, '1,40,7,5']);
    expect(rates(repeated).rows[0].population).toBe(303_000);
    const cut = await Library.of(DEATHS, VINTAGE.slice(0, -5));
    expect(rates(cut).rows[0]).toMatchObject({ population: null, crude_rate: null });
  });
});
