import { mergeScans, scanFrame } from '.';
import { ask, frameOf, TABLE, WEIGHTED } from './testing/ask';

const times = (count, row) => Array(count).fill(row);
const countOf = async (rows, address) => (await ask(TABLE, [rows], address)).rows[0].count;
const cautionsOf = async (table, rows, address) => (await ask(table, [rows], address)).cautions.join(' ');

it.each([
  ['cause=X44-X40', /Parameter cause cannot be "X44-X40".*X40-X44.*drug-overdose/],
  ['age=44..25', /Parameter age cannot be.*25\.\.44/],
  ['age>=25', /age=25\.\./],
  ['sex=F..M', /Parameter sex cannot be.*one of F, M/],
  ['yaer=2015', /The nearest is year/],
  ['constructor=1', /no parameter "constructor"/],
  ['by=__proto__', /Parameter by cannot be "__proto__"/],
  ['by=year,month,sex,age,cause,place', /up to 5/],
  ['age_bands=18,5', /age_bands.*0,18,65/],
  ['measures=mean:sex', /measures.*mean:age/],
  ['measures=mode', /measures.*median:COLUMN/],
])('refuses %s, and shows a right form', (address, message) =>
  expect(ask(TABLE, [], address)).rejects.toThrow(message),
);

it('takes a code as all codes under it, and a stored U07 as COVID-19', async () => {
  const rows = ['C34', 'C349', 'C35', 'U07', 'U070', 'U071', 'Y87'].map((cause) => ({ cause }));
  expect(await countOf(rows, 'cause=c33-c34')).toBe(2);
  expect(await countOf(rows, 'where.cause=covid-19')).toBe(2);
  expect(await countOf(rows, 'cause=Y87.0-Y87.9')).toBe(1);
  expect((await ask(TABLE, [rows], 'cause=Y87.0')).leftOut).toEqual({ cause: 1 });
});

it.each([
  ['I250', '062', '054', null],
  ['I25', null, '054', null],
  ['A047', '003', 'A047', null],
  ['U071', '018', 'U071', null],
  ['F03', '111', null, null],
  ['Y871', '129', '127', 'homicide'],
  ['Y87', null, null, null],
  ['Y36', '134', '134', 'legal'],
])('derives the groups of %s', async (cause, cause_113, leading_cause, intent) => {
  const { rows } = await ask(TABLE, [[{ cause }]], 'by=cause_113,leading_cause,intent');
  expect(rows).toMatchObject([{ cause_113, leading_cause, intent }]);
});

it('does not count a death that is known to have no intent as left out', async () => {
  const rows = ['C349', 'X70', 'Y87', null].map((cause) => ({ cause }));
  expect((await ask(TABLE, [rows], 'intent=suicide')).leftOut).toEqual({ intent: 2 });
});

it('takes ranges of dates, by their years and months too', async () => {
  const rows = ['2015-01-31', '2015-06-30', '2016-01-01'].map((day) => ({ day }));
  expect(await countOf(rows, 'day=2015-02-01..2016-01-01')).toBe(2);
  expect(await countOf(rows, 'day=2015..2015-06')).toBe(2);
});

it('withholds the mean age of only those groups in which an age is an interval', async () => {
  const rows = [
    { sex: 'F', age: 20 },
    { sex: 'F', age: 31 },
    { sex: 'M', age: 20 },
    { sex: 'M', span: '25-34' },
  ];
  const answer = await ask(TABLE, [rows], 'by=sex&measures=mean:age');
  expect(Object.fromEntries(answer.rows.map((row) => [row.sex, row.mean_age]))).toEqual({ F: 25.5, M: null });
  expect(answer.cautions).toEqual([expect.stringMatching(/age/)]);
});

it('reads a stored text with a comma, and suggests the nearest to one that is not stored', async () => {
  const rows = [{ place: 'Lake County, IL' }, { place: 'Oak Ridge' }];
  expect(await countOf(rows, 'place=lake county, il,oak ridge')).toBe(2);
  expect(await cautionsOf(TABLE, rows, 'place=Oakridge')).toMatch(/"Oakridge".*stored: "Oak Ridge"/);
});

it('points from S and T codes to the listed causes', async () => {
  expect(await cautionsOf(TABLE, [{ cause: 'X42' }], 'cause=opioid')).toMatch(/any_cause/);
  expect(await cautionsOf(TABLE, [{ cause: 'X42' }], 'cause=opioid,X42')).toBe('');
});

it('gives no suppressed count away', async () => {
  const rows = [...times(20, { sex: 'F', age: 30 }), ...times(7, { sex: 'M', age: 30 }), ...times(3, { sex: 'F' })];
  const answer = await ask(TABLE, [rows], 'by=sex&age=30&cause!=C34&measures=share,mean:age&suppress=10');
  expect(answer.rows.toSorted((a, b) => a.sex.localeCompare(b.sex))).toMatchObject([
    { count: 20, share: null, mean_age: 30, suppressed: false },
    { count: null, share: null, mean_age: null, suppressed: true },
  ]);
  expect(answer.leftOut).toEqual({ age: null });
  expect(answer.cautions.join(' ')).not.toMatch(/\b(3|7|27)\b/);
});

it('marks a partial year, unless it has the months that are asked for', async () => {
  const months = (year, length) => Array.from({ length }, (_, at) => ({ year, month: at + 1 }));
  const rows = [...months(2023, 12), ...months(2024, 5)];
  expect(await ask(TABLE, [rows], 'by=year')).toMatchObject({
    partialYears: [2024],
    cautions: [expect.stringMatching(/2024/)],
  });
  expect(await ask(TABLE, [rows], 'by=year&month=1..3')).toMatchObject({ partialYears: [], cautions: [] });
});

it('names the years that are asked for and not loaded', async () => {
  const rows = [{ year: 2015 }, { year: 2018 }];
  expect(await cautionsOf(TABLE, rows, 'year=2015..2019')).toMatch('no rows of 2016 to 2017, 2019,');
  expect(await cautionsOf(TABLE, rows, 'year=2018,2021&by=year')).toMatch('no rows of 2021,');
  for (const address of ['year=2015,2018', 'year=2010..', 'year!=2021', 'year=2015&sex=F&place=null'])
    expect(await cautionsOf(TABLE, rows, address)).not.toMatch('no rows of');
});

it('counts hidden rows apart, and says so', async () => {
  const answer = await ask(WEIGHTED, [[{ deaths: 12.5 }, { deaths: null }]], '');
  expect(answer).toMatchObject({ rows: [{ count: 12.5, hidden: 1 }], cautions: [expect.stringMatching(/1 row/)] });
  expect(Object.keys(answer.columns)).toEqual(['count', 'hidden']);
});

it('refuses to add up countries or overlapping values', async () => {
  const withRoles = (roles) => ({ ...TABLE, roles: { ...TABLE.roles, ...roles } });
  await expect(ask(withRoles({ country: 'place' }), [], 'place!=a')).rejects.toThrow(/by=place/);
  await expect(ask(withRoles({ overlapping: ['place'] }), [], 'place=a,b')).rejects.toThrow(/overlap/);
  expect((await ask(withRoles({ overlapping: ['place'] }), [[{ place: 'a' }]], 'place=a')).rows[0].count).toBe(1);
});

it('warns when a sum adds totals to their parts', async () => {
  const [table, rows] = [{ ...TABLE, mayHoldTotals: true }, [{ place: 'World' }, { place: 'Peru' }]];
  expect(await cautionsOf(table, rows, '')).toMatch(/"World"/);
  for (const apart of ['by=place', 'place!=World', 'place=World'])
    expect(await cautionsOf(table, rows, apart)).toBe('');
});

it('bounds the groups of all segments together', () => {
  const plan = { filters: [], keys: { age: { stored: 'age' } }, maxGroups: 2 };
  const scans = [1, 2, 3].map((age) => scanFrame(TABLE, frameOf([{ age }]), plan));
  expect(() => mergeScans(scans, plan)).toThrow(/more than 2 groups/);
});

it('cautions where one of the countries that are added up lacks a year', async () => {
  const table = { ...TABLE, roles: { ...TABLE.roles, country: 'place' } };
  const rows = [
    { place: 'a', year: 2020 },
    { place: 'a', year: 2021 },
    { place: 'b', year: 2020 },
  ];
  expect(await cautionsOf(table, rows, 'place=a,b&by=year')).toMatch(/lack years.*b \(2021\)/);
  expect(await cautionsOf(table, rows, 'place=a,b&year=2020')).toBe('');
  expect(await cautionsOf(table, rows, 'place=a,b&by=year,place')).toBe('');
});

it("cautions against a sum of an export's people, which each cause repeats", async () => {
  const table = { ...TABLE, roles: { ...TABLE.roles, people: 'cost', aboutTheDeath: ['cause'] } };
  const rows = ['C34', 'C50'].map((cause) => ({ cause, cost: 1000 }));
  expect(await cautionsOf(table, rows, 'measures=sum:cost')).toMatch(/Each cause repeats the same people/);
  expect(await cautionsOf(table, rows, 'measures=sum:cost&by=cause')).toBe('');
});

test('a sum of a running total has a caution, and its highest value has none', async () => {
  const table = { ...TABLE, columns: { ...TABLE.columns, cumulative_cost: TABLE.columns.cost } };
  const rows = [{ cumulative_cost: 5 }, { cumulative_cost: 24 }];
  expect(await cautionsOf(table, rows, 'measures=sum:cumulative_cost')).toMatch(/cumulative_cost.*running total/);
  expect(await cautionsOf(table, rows, 'measures=max:cumulative_cost')).toBe('');
});
