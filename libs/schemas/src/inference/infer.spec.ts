import fc from 'fast-check';
import { writtenAge } from '../compile/written-ages';
import { columnNames } from '../names';
import { parseSchema } from '../parse-schema';
import { schemaOf } from '../show-schema';
import { load } from '../testing/load';

const record = fc.record({
  whole: fc.integer({ min: -5000, max: 5000 }),
  share: fc.integer({ min: 0, max: 9999 }).map((number) => number + 0.25),
  zip: fc.integer({ min: 0, max: 9999 }).map((number) => String(number).padStart(5, '0')),
  day: fc.integer({ min: 13, max: 28 }),
  month: fc.integer({ min: 1, max: 12 }),
  sex: fc.constantFrom('F', 'M'),
});

test('gives back what was written, in any separator, decimal mark and order of dates, and so does its shown schema', async () => {
  const form = fc.record({
    separator: fc.constantFrom(',', ';', '\t', '|'),
    comma: fc.boolean(),
    dayFirst: fc.boolean(),
    titled: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(record, { minLength: 3, maxLength: 20 }),
    form,
    async (rows, { separator, comma, dayFirst, titled }) => {
      const lines = rows.map(({ whole, share, zip, day, month, sex }) => [
        whole,
        comma ? `"${String(share).replace('.', ',')}"` : share,
        zip,
        dayFirst ? `${day}/${month}/2020` : `${month}/${day}/2020`,
        sex === 'F' ? 'Female' : 'male',
      ]);
      const table = [['Whole', 'Share', 'ZIP', 'Died on', 'Gender'], ...lines].map((cells) => cells.join(separator));
      const text = [...(titled ? ['Deaths, by day', ''] : []), ...table].join('\r\n');
      const inferred = await load(text);
      expect(inferred.rows).toMatchObject(
        rows.map(({ whole, share, zip, month, sex }) => ({ whole, share, zip, month, sex, year: 2020 })),
      );
      expect((await load(text, { schema: schemaOf(inferred.spec) })).rows).toEqual(inferred.rows);
    },
  );
  await fc.assert(property, { seed: 17, numRuns: 30 });
});

test('names any heading, and no two alike', () => {
  expect(columnNames(['Año (2)', '', 'a', 'A', 'a_2', '__proto__'])).toEqual([
    'ano_2',
    'column_2',
    'a',
    'a_3',
    'a_2',
    'proto',
  ]);
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: 'binary', maxLength: 3 })),
      (header) => new Set(columnNames(header).filter(Boolean)).size === header.length,
    ),
    { seed: 17 },
  );
});

test('keeps numbers beside a few words, a total in a column of its own, and no note', async () => {
  const { rows, tally, notices } = await load(
    'Year,Place,Deaths,Rate\n2019,A,"1,204",2.5\n2020,B,Suppressed,\n,,,\nTotal,,1300,\nSource: the registry,,,\n',
  );
  expect(rows).toMatchObject([{ year: 2019, deaths: 1204 }, { deaths: null }, { year: null, year_total: 'Total' }]);
  expect(tally).toMatchObject({ accepted: 3, skipped: 1 });
  expect(notices).toContain('Suppressed');
});

test('gives no role to values that do not fit it', async () => {
  const { table, rows } = await load('sex,cause,birth date\n1,Cancer,1950-02-01\n2,Stroke,1951-03-04\n');
  expect(table.roles?.unfit).toEqual(['sex', 'cause']);
  expect(rows[0]).toEqual({ sex: 1, cause: 'Cancer', birth_date: '1950-02-01' });
});

test.each([
  ['a;b\nx;1.234\ny;2.345\n', /decimal_mark/],
  ['a,b\nx,01/02/2020\ny,03/04/2020\n', /date_order/],
  ['x,12,5\ny,13,7\nz,20,1\n', /no header/],
])('refuses to guess at %j', (text, why) => expect(load(text)).rejects.toThrow(why));

test("holds a later file to the types of the table's other files", async () => {
  const { spec: earlier } = await load('code,n\n01,1\n02,2\n');
  expect((await load('code,n\n11,1.5\n', { earlier })).rows).toEqual([{ code: '11', n: 1.5 }]);
  await expect(load('code,n\n11,1-4\n12,5-9\n', { earlier })).rejects.toThrow(/type string/);
});

test("reads a registry's codes by its schema, also after a spreadsheet has dropped their zeros", async () => {
  const schema = await parseSchema(
    Buffer.from(`
fields: [{ name: D, type: date, format: '%d%m%Y' }, { name: S, categories: [{ value: 01, label: Male }] }]
vitalstream:
  roles: { date: D, sex: S, age: { field: A, unitDigit: { 0: minutes, 4: years, 5: years+100 } }, cause: [E, C], any_cause: L }`),
  );
  const { rows } = await load('D,S,A,E,C,L\n3012019,1,45,,C20X,*I219*I10X\n15122019,1,502,X70,T71,T71\n', { schema });
  expect(rows).toMatchObject([
    { year: 2019, month: 1, s: '01', sex: 'M', age: 0, cause: 'C20', any_cause: 'C20 I219 I10' },
    { month: 12, age: 102, cause: 'X70', any_cause: 'X70 T71' },
  ]);
});

test.each([
  ['{"vitalstream": {"roles": {"age": {"field": "A", "groups": {"x": "old"}}}}}', /roles\.age\.groups\.x/],
  ['{"vitalstream": {"role": {}}}', /vitalstream\.role:/],
  ['fields: [{name: D, type: date, format: "%d"}]', /fields\.0\.format/],
])('names what is wrong in %s', (text, why) => expect(parseSchema(Buffer.from(text))).rejects.toThrow(why));

test.each([
  ['25-34 years', [25, 34]],
  ['< 1 year', [0, 0]],
  ['85 years and over', [85, Infinity]],
  ['80 y más', [80, Infinity]],
  ['18 months', [1, 1]],
  ['[20,25)', [20, 24]],
  ['Oct-14', [10, 14]],
  ['999', undefined],
])('reads the age %s', (text, interval) => expect(writtenAge(text)).toEqual(interval));

test.each([
  ['a year of two digits', 'Born,x\n3/14/65,a\n3/14/05,b\n', [{ born: '1965-03-14' }, { born: '2005-03-14' }]],
  ['a year that became a date', 'Year,x\n1905-07-02,a\n2011-01-01,b\n', [{ year: 2010 }, { year: 2011 }]],
  [
    'codes with a dot',
    'ICD9,Other\n250.10,038.9\n250.1,410.0\n',
    [{ icd9: '250.10', other: '038.9' }, { other: '410.0' }],
  ],
  ['Namibia', 'Country,State\nNA,NA\nDE,OH\n', [{ country: 'NA', state: null }, { country: 'DE' }]],
  ['codes with labels', 'SEX: Sex,x\nF: Female,a\nM: Male,b\n', [{ sex: 'F' }, { sex: 'M' }]],
])('reads %s', async (_, text, rows) => expect((await load(text)).rows).toMatchObject(rows));

test.each([
  ['Age,Deaths\n0,7\n1,2\n5,3\n10,4\n15,9\n', /first ages of groups/],
  ['Id,x\n1.23457E+15,a\n1.23458E+15,b\n', /has rounded them/],
  ['Place,Deaths,Deaths\nA,3,4\nB,5,6\n', /repeats an earlier heading/],
  ['Value,UNIT_MULT\n61,3\n900,0\n', /in thousands/],
])('has doubts about %j', async (text, doubt) => expect((await load(text)).notices).toMatch(doubt));

test('finds a grouped number that comes late in a column of a stated type', async () => {
  const schema = {
    fields: [
      { name: 'k', type: 'string' as const },
      { name: 'v', type: 'integer' as const },
    ],
  };
  const { rows } = await load(`k;v\n${`${'a'.repeat(400)};7\n`.repeat(5000)}z;1.000\nz;2.500\n`, { schema });
  expect(rows.slice(-2)).toMatchObject([{ v: 1000 }, { v: 2500 }]);
});

test('warns of a row that comes twice in a table of people', async () => {
  const schema = { vitalstream: { roles: { population: 'people' } } };
  const { notices } = await load('year,sex,people\n2020,F,10\n2020,M,11\n2020,F,12\n', { schema });
  expect(notices).toMatch(/1 row with the same year, sex.*2020, F/);
});
