import { toRows } from '@vitalstream/columns';
import { Library, mentioning } from './library';

const load = (...lines) => new Library().load(lines);
const valuesOf = ({ frame }, ...names) => toRows(frame).map((row) => names.map((name) => row[name]));

/** A fixed-width record with these texts at these positions. */
const record = (texts) =>
  Object.entries(texts).reduce(
    (line, [at, text]) => line.slice(0, at - 1) + text + line.slice(at - 1 + text.length),
    ' '.repeat(490),
  );

describe('a file with no accepted row', () => {
  it('is refused with a count for each reason', async () => {
    const { noRows } = await load(
      'state,county,pop',
      'Ohio,Fir County,5',
      'Ohio,Elm County,6',
      'Total,,11',
      'Atlantis,,1',
    );
    expect(noRows).toMatch(
      /2 rows skipped: it is about a county.*1 row skipped: it is a total.*1 row rejected.*state is unusable/,
    );
  });

  it('is not one in which a single row counts', async () => {
    expect((await load('state,county,pop', 'Ohio,Fir County,5', 'Ohio,,11')).noRows).toBeUndefined();
  });
});

describe('rows that share a key', () => {
  it('draw a warning only where they differ', async () => {
    const header = 'state,City,poverty_rate';
    const { warnings } = await load(header, 'OH,Fir,10', 'OH,Fir,10', 'OH,Fir,30', 'OH,Elm,5', 'OH,Elm,6');
    expect(warnings).toEqual(
      mentioning(/2 rows with the same key.*place Fir, poverty_rate is 10 in the first row and 30/),
    );
    expect((await load(header, 'OH,Fir,10', 'OH,Fir,10')).warnings).toEqual([]);
  });

  it.each([
    ['Race', ['State,Deaths,Race,Population', 'OH,1,Asian,10', 'OH,2,Total,90']],
    ['Year', ['State,Year,Population', 'OH,2019,10', 'OH,2020,11', 'VT,2019,3', 'VT,2020,4']],
    ['Sex', ['State,Sex,Population', 'OH,Female,10', 'VT,Female,3']],
    ['State', ['year,sex,age_group,State,population', '2015,F,05,Ohio,10']],
    ['ORIGIN', ['SEX,ORIGIN,AGE,POPESTIMATE2019', '1,1,0,700', '1,2,0,200', '2,1,0,690', '2,2,0,190']],
  ])('refuse a population that is also by %s', async (column, lines) => {
    await expect(load(...lines)).rejects.toThrow(`depends on the column "${column}"`);
  });

  it('refuse two populations of one state, and allow a column that divides nothing', async () => {
    await expect(load('State,Population', 'OH,10', 'Ohio,11')).rejects.toThrow(/one population for each key/);
    expect((await load('State,Year,Race,Population', 'OH,2019,Total,10', 'VT,2019,Total,3')).accepted).toBe(2);
  });

  it('draw a note where they stand in two files', async () => {
    const header = 'state,City,poverty_rate';
    const library = await Library.of([header, 'OH,Fir,10', 'OH,Elm,20'], [header, 'OH,Fir,30']);
    const { rows, notes } = library.result('police-shootings/poverty-by-state');
    expect(rows).toMatchObject([{ poverty_rate: 25 }]);
    expect(notes).toEqual(mentioning(/1 row with the same state, place.*loaded last wins/));
  });

  it('never come from a name that overrides an unknown code', async () => {
    const read = await load(
      'code,country,year,che_pc_usd',
      'US-GA,Georgia,2010,9',
      'GE,Georgia,2010,1',
      'ROM,Romania,2010,2',
    );
    expect(valuesOf(read, 'country', 'che_pc_usd')).toEqual([
      ['GEO', 1],
      ['ROU', 2],
    ]);
    expect(read.rejected).toBe(1);
  });
});

describe('a stacked file', () => {
  it('takes the name that each row fills', async () => {
    const read = await load(
      'current_data_year,icd_code_10th_revision,icd_code_10',
      '2011,I219,',
      '2012,NA,C349',
      '2012,,',
    );
    expect(valuesOf(read, 'cause')).toEqual([['I219'], ['C349'], [null]]);
  });

  it("reads each row by its own layout's rules", async () => {
    const read = await load(
      'current_data_year,detail_age_type,detail_age,education_2003_revision,record_condition_1,sex,year,age,ucod,educ,record_1',
      '2011,1,70,3,J189,M,,,,,',
      ',,,,,F,2019,1045,X42,6,T404',
      ',,,,,F,2019,2003,R95,,',
    );
    expect(valuesOf(read, 'year', 'age', 'education', 'cause')).toEqual([
      [2011, 70, '3', null],
      [2019, 45, '6', 'X42'],
      [2019, 0, '9', 'R95'],
    ]);
    expect(valuesOf(read, 'any_cause').slice(0, 2).map(String)).toEqual(['J189', expect.stringMatching(/X42.T404/)]);
  });

  it("skips each row by its own layout's scope", async () => {
    const read = await load(
      'COU,VAR,UNIT,YEA,Value,REF_AREA,INSURANCE_TYPE,UNIT_MEASURE,TIME_PERIOD,OBS_VALUE',
      'AUT,COVGCMED,TOTPOPTX,2010,98,,,,,',
      ',,,,,AUT,COVGCMED,PS,2020,88',
      ',,,,,AUT,COVGCMED,PT_POP,2020,99',
    );
    expect(valuesOf(read, 'year', 'percent')).toEqual([
      [2010, 98],
      [2020, 99],
    ]);
  });
});

describe('totals', () => {
  it.each(['weight', 'wt', 'value', 'count'])('are refused under %s, also where they count up', async (heading) => {
    const rows = Array.from({ length: 12 }, (_, at) => `${2005 + at},${at + 1}`);
    await expect(load(`current_data_year,${heading}`, ...rows)).rejects.toThrow(
      new RegExp(`"${heading}".*roles.count`),
    );
  });

  it('are refused after more than a MiB of ones, and among hidden counts', async () => {
    const sorted = `current_data_year,n\n${'2015,1\n'.repeat(160_000)}2016,40\n`;
    await expect(new Library().load(Buffer.from(sorted))).rejects.toThrow(/totals/);
    await expect(load('current_data_year,n', '2014,Suppressed', '2015,<10', '2016,40')).rejects.toThrow(/totals/);
  });
});

describe('what is out of scope', () => {
  it('includes a figure in thousands', async () => {
    const read = await load(
      'REF_AREA,INSURANCE_TYPE,TIME_PERIOD,OBS_VALUE,UNIT_MULT',
      'ISL,PHINTPHI,2012,55,3',
      'ISL,PHINTPHI,2012,17,0',
    );
    expect(valuesOf(read, 'percent')).toEqual([[17]]);
    expect(Object.entries(read.skips)).toEqual([[expect.stringMatching(/thousands/), 1]]);
  });

  it('includes a death in a territory', async () => {
    const deathIn = (state) => record({ 20: `1${state}`, 65: '01', 69: 'F1070', 102: '2021' });
    expect(await load(...['  ', 'PR', 'MP', 'OH'].map(deathIn))).toMatchObject({ accepted: 2, skipped: 2 });
    expect(await load('year,restatus,stateoc', '2004,1,GU', '2004,1,NY')).toMatchObject({ accepted: 1, skipped: 1 });
  });

  it.each([
    [2001, ['year,restatus,educ', '2003,1,8', '2001,1,8']],
    [1988, ['datayear,restatus,monthdth', '88,1,1']],
    [1999, [record({ 20: '1', 65: '01', 69: 'F1070', 102: '1999' })]],
    [2002, [record({ 20: '1', 55: '03', 59: '2', 64: '070', 115: '2002' })]],
    [1990, [record({ 1: '90', 20: '1', 55: '03', 59: '2', 64: '070' })]],
  ])('refuses deaths of %d', async (year, lines) => {
    await expect(load(...lines)).rejects.toThrow(`deaths of ${year}`);
  });
});

it('cautions against a year with under 90% of the usual countries', async () => {
  const countries = ['AUT', 'BEL', 'CHL', 'DNK', 'EST', 'FIN', 'GRC', 'HUN', 'ISL', 'JPN'];
  const keys = [10, 10, 9, 8].flatMap((count, at) =>
    countries.slice(0, count).map((country) => `${country},${2018 + at}`),
  );
  const library = await Library.of(
    ['code,year,che_pc_usd', ...keys.map((key) => `${key},100`)],
    ['country,year,type,percent', ...keys.map((key) => `${key},government,90`)],
  );
  const cautionsOf = (id, query) => library.result(`health-spending/${id}`, query).cautions;
  for (const id of ['spending-vs-coverage', 'correlation', 'coverage-profile', 'spending-profile'])
    expect(cautionsOf(id)).toEqual(mentioning(/Only 8 of the usual 10 countries in 2021/));
  expect(cautionsOf('spending-vs-coverage', { year: '2020' })).toEqual([]);
});
