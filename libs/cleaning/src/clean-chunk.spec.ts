import { toRows } from '@vitalstream/columns';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { readMembers } from '@vitalstream/formats';
import { MIN_PACKED } from '@vitalstream/scanner';
import { cleanChunk } from './clean-chunk';

const tables = DATASETS.flatMap((dataset) => dataset.tables);

/** Reads and cleans a small file of one of the real tables. */
async function clean(...lines: string[]) {
  const bytes = Buffer.from(`${lines.join('\n')}\n`);
  const file = { size: bytes.length, read: async (into: Uint8Array, at: number) => bytes.subarray(at).copy(into) };
  for await (const { reading, body } of readMembers(file, 'file', { tables, conventions: {}, warn() {} })) {
    const chunk = Buffer.alloc(bytes.length);
    const { frame, tally } = cleanChunk(new Catalogue(DATASETS), reading, chunk.subarray(0, await body.read(chunk)));
    return { ...tally, rows: toRows(frame) };
  }
  throw new Error('The file holds no table.');
}

const times = (count: number, line: (at: number) => string) => Array.from({ length: count }, (_, at) => line(at));

describe('very many ids', () => {
  const ids = times(MIN_PACKED, (at) => `P${at}`);
  const cleanIds = (fields: string[]) =>
    clean('patient_id,diagnosis_code,diagnosis_age', ...fields.map((id) => `${id},R42,1`));

  it.each([
    ['bare', ids],
    ['quoted', ids.map((id) => `"${id}"`)],
  ])('are stored as written when they are %s', async (_, fields) => {
    expect((await cleanIds(fields)).rows.map(({ patient_id }) => patient_id).join()).toBe(ids.join());
  });

  it.each([
    [' P7 ', 'P7'],
    ['"P7"', 'P7'],
    ['a|b', 'a|b'],
    ['Pé1', 'Pé1'],
    ['NULL', undefined],
    ['', undefined],
  ])('do not keep %j from being cleaned', async (field, stored) => {
    const { rows, rejected } = await cleanIds([...ids, field]);
    expect([rows[ids.length]?.patient_id, rejected]).toEqual([stored, stored ? 0 : 1]);
  });
});

describe('numbers', () => {
  it('reads three decimals as decimals', async () => {
    expect((await clean('id,age,armed', '100.000,53.000,gun')).rows).toMatchObject([{ id: 100, age: 53 }]);
    const { rows } = await clean('state,city,median_income', 'AL,A,312.125', 'AL,B,"250,000+"');
    expect(rows).toMatchObject([{ median_income: 312.125 }, { median_income: 250_000 }]);
  });

  it('reads points that group', async () => {
    expect((await clean('state;city;median_income', 'AL;A;11.207')).rows).toMatchObject([{ median_income: 11_207 }]);
    const { rows } = await clean('SUMLEV;NAME;POPESTIMATE2015', '40;Wyoming;586.107');
    expect(rows).toEqual([{ state: 'WY', population: 586_107 }]);
  });

  it('gives each column its own mark', async () => {
    const { rows } = await clean(
      'iso3;year;age_group;sex;deaths;rate',
      'AFG;1970;All;Both;291,837;2607,9',
      'AFG;1980;All;Both;12,600;1,234',
    );
    expect(rows).toMatchObject([
      { deaths: 291_837, rate: 2607.9 },
      { deaths: 12_600, rate: 1.234 },
    ]);
  });
});

describe('a summary of individuals', () => {
  it.each([
    ['current_data_year,sex,count', '2010,F,1', '2010,M,27'],
    ['year,restatus,Freq', '2010,1,0', '2010,2,1'],
    ['year,cause,Number of deaths', '2010,C349,"1,200"'],
    ['year,cause,COUNT(*)', '2010,C349,12'],
    ['date,weapon,count', '2015-01-02,gun,2'],
    ['date,state,race,0', '2015-01-02,WA,W,2'],
    ['date,state,race,Count of id', '2015-01-02,WA,W,2'],
    ['state,race,armed,id', 'WA,W,gun,6', ...times(11, (at) => `WA,W,weapon ${at},1`)],
  ])('is refused under the header %s', async (...lines) => {
    await expect(clean(...lines)).rejects.toThrow(/rows are totals, counted in the column/);
  });

  it.each([
    ['year,cause,count', '2010,C349,1', '2010,I251,1'],
    ['year,cause,size', '2010,C349,large'],
    ['year,cause,county,countyrs', '2010,C349,12,13'],
    ['year,cause,n', ...times(12, (at) => `2010,C349,${at + 1}`)],
    ['id,date,weapon,victims', '3,2015-01-02,gun,2'],
  ])('is not seen under the header %s', async (...lines) => {
    expect((await clean(...lines)).accepted).toBe(lines.length - 1);
  });
});

it('refuses dates whose day and month a spreadsheet swapped', async () => {
  const dates = [...times(3, (at) => `2015-0${at + 2}-01`), ...times(3, (at) => `${at + 13}/01/15`)];
  await expect(clean('date,armed', ...dates.map((date) => `${date},gun`))).rejects.toThrow(/swapped day and month/);
});

describe('a file without ids', () => {
  it('counts no blank row, total or note', async () => {
    const footers = ['1,,,,', 'NA,NA,NA,NA,NA', ',Total,,53,', ',Source: a newspaper,,,', ',As of March,,,'];
    const tally = await clean(',name,armed,age,state', '0,Demo One,gun,53,WA', ...footers);
    expect(tally).toMatchObject({ accepted: 1, skipped: 2, rejected: 1 });
  });

  it('counts a row of one value where there are few columns', async () => {
    expect((await clean('name,armed', 'Demo One,')).accepted).toBe(1);
  });
});

it('takes -1 for true only where nothing else is', async () => {
  expect((await clean('id,body_camera', '1,-1', '2,0')).rows).toMatchObject([{ body_camera: true }, {}]);
  expect((await clean('id,body_camera', '1,-1', '2,1')).unusable).toHaveProperty('body_camera');
});

it('unwraps diagnosis codes, and keeps altered ones as typed with a warning', async () => {
  const codes = ['="038.9"', 'V20.2', '38', '382,9', 'v20.2'];
  const { rows, implausible } = await clean(
    'patient_id;diagnosis_code;diagnosis_age',
    ...codes.map((code) => `P;${code};1`),
  );
  expect(rows.map((row) => row.diagnosis_code)).toEqual(['038.9', ...codes.slice(1)]);
  expect(implausible).toEqual({ diagnosis_code: { count: 3, example: '38' } });
});

it("reads NCHS's own labels", async () => {
  const { rows } = await clean(
    'current_data_year;race;113_cause_recode;education_1989_revision;education_reporting_flag',
    '2015;Hawaiian (includes Part-Hawaiian);All other diseases (Residual) (D65-E07, N14);1 year of college;' +
      '1989 revision of education item on certificate',
  );
  expect(rows).toMatchObject([{ race_detail: '06', cause_113: '111', education_level: '3' }]);
});

it('rejects the rows of an age group that a Census file holds only in part', async () => {
  const { rows, rejections } = await clean('SEX,AGE,POPESTIMATE2015', ...times(7, (age) => `1,${age},10`));
  expect(rows.map((row) => row.age_group)).toEqual(['01', '02']);
  expect(Object.entries(rejections)).toEqual([[expect.stringMatching(/5 to 14/), { count: 2, example: '5' }]]);
});
