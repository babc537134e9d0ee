import { toRows } from '@vitalstream/columns';
import { workbookOf } from '../../../libs/formats/src/testing/write';
import { Library } from './library';

const load = (...lines) => new Library().load(lines);
const valuesOf = ({ frame }, ...names) => toRows(frame).map((row) => names.map((name) => row[name]));
const refusalOf = (...lines) => load(...lines).catch(({ message }) => message);

it("reads race in the Census's and NCHS's words", async () => {
  const races = {
    'Black or African American alone': 'B',
    'Hispanic or Latino': 'H',
    'American Indian and Alaska Native': 'N',
    'Non-Hispanic White': 'W',
    'Two or More Races': 'M',
  };
  const read = await load('id,flee,race', ...Object.keys(races).map((race, at) => `${at},car,${race}`));
  expect(valuesOf(read, 'race').flat()).toEqual(Object.values(races));
  const deaths = await load('current_data_year,race', '2015,American Indian/Alaska Native');
  expect(valuesOf(deaths, 'race_detail')).toEqual([['03']]);
});

it('reads lines that are wholly in quotes, but not a note', async () => {
  const read = await load(
    '"state,City,Median Income"',
    '"OH,Fir,""2,500-"" "',
    'OH,Elm,7',
    '"Source: Census, ACS, 2015"',
  );
  expect(valuesOf(read, 'place', 'median_income')).toEqual([
    ['Fir', 2500],
    ['Elm', 7],
  ]);
  expect(read.rejects).toMatchObject([{ line: 2 }]);
});

it('reads codes with their labels', async () => {
  const read = await load(
    'REF_AREA: Reference area,UNIT_MEASURE: Unit,INSURANCE_TYPE: Type,TIME_PERIOD: Time,OBS_VALUE,UNIT_MULT: Multiplier',
    'ISL: Iceland,PT_POP: Percentage of population,PHINTPHI: Voluntary,2019: 2019,12,0: Units',
    'ISL: Iceland,PS: Persons,PHINTPHI: Voluntary,2019: 2019,44,3: Thousands',
    'OECD: Members,PT_POP: Percentage of population,PHINTPHI: Voluntary,2019: 2019,30,0: Units',
  );
  expect(valuesOf(read, 'country', 'year', 'type', 'percent')).toEqual([['ISL', 2019, 'private', 12]]);
  expect(read.skipped).toBe(2);
});

describe('years across the columns', () => {
  it("are read from GHED's explorer", async () => {
    const read = await load(
      'Countries,Indicators,,2018,2019',
      ',,,Value,Value',
      'Peru,Current Health Expenditure (CHE) per Capita in US$,Ones,300,310',
      'Peru,Out-of-Pocket Expenditure (OOPS) per Capita in US$,Ones,90,',
      'Peru,Current Health Expenditure (CHE) per Capita in PPP,Ones,700,710',
      'Chile,Current Health Expenditure (CHE) per Capita in US$,Thousands,1,2',
    );
    expect(valuesOf(read, 'country', 'year', 'che_pc_usd', 'oop_pc_usd')).toEqual([
      ['PER', 2018, 300, 90],
      ['PER', 2019, 310, null],
    ]);
  });

  it("are read from GHO's cross table, under the right indicator only", async () => {
    const read = await load(
      ',Current health expenditure (CHE) per capita in US$,,Current health expenditure (CHE) as percentage of GDP,',
      'Country,2019,2018,2019,2018',
      'Peru,310.5,No data,5,4',
    );
    expect(valuesOf(read, 'year', 'che_pc_usd')).toEqual([[2019, 310.5]]);
    expect(await refusalOf(',Life expectancy,', 'Country,2019,2018', 'Peru,76,75')).toMatch(/header is unknown/);
  });

  it("are read from the Census's workbook", async () => {
    const sheet = [
      ['Table 1. Annual Estimates'],
      ['Geographic Area', 'April 1, 2010', '', 'Population Estimate (as of July 1)'],
      ['', 'Census', 'Estimates Base', '2018', '2019'],
      ['United States', '90', '91', '92', '93'],
      ['.Ohio', '10', '11', '12', '13'],
      ['Note: made up.'],
    ];
    const read = await new Library().load(await workbookOf({ sheet }));
    expect(valuesOf(read, 'state', 'population')).toEqual([['OH', 13]]);
    expect(read).toMatchObject({ skipped: 2, rejected: 0 });
  });
});

it('reads a year that was saved as a date', async () => {
  const years = ['2010-01-01', '31/12/2010', '1/1/10', '40179', '1905-07-02', '1970-01-01 00:00:00.000002010'];
  const read = await load('current_data_year,sex', ...[...years, '20100'].map((year) => `${year},F`));
  expect(valuesOf(read, 'year').flat()).toEqual(years.map(() => 2010));
  expect(read.rejected).toBe(1);
});

it("reads the names of NCHS's parsers", async () => {
  const read = await load('Data_Year, Age_Key, Age_Value, ICD10, DOW_of_Death', '2018, 2, 005, R95, 3');
  expect(valuesOf(read, 'year', 'age', 'cause', 'weekday')).toEqual([[2018, 0, 'R95', '3']]);
});

describe('a refusal', () => {
  it('names the separator, and neither a missing header nor a table that is not near', async () => {
    const why = await refusalOf(
      'measure_name;place_name;year;val',
      'Deaths;Peru;2021;3.5',
      'Note',
      'Deaths;Chile;2021;4',
    );
    expect(why).toMatch(/4 columns separated by semicolons.*near that of none/);
    expect(why).not.toMatch(/nearest|lacks|Put a line/);
  });

  it('asks for a header only where there is none', async () => {
    expect(await refusalOf('Peru,2021,3.5', 'Chile,2021,4')).toMatch(/no header/);
  });

  it('names a table that is near, with what it lacks', async () => {
    expect(await refusalOf('country,che_pc_usd', 'Peru,3')).toMatch(/nearest table is spending.*columns: year\./);
  });

  it('says what NBER takes for an age', async () => {
    expect(await refusalOf('year,restatus,age', ...Array(11).fill('2015,1,45'))).toMatch(/four digits.*1045/);
  });
});
