import { askedAs } from './asked-as';
import { pathOf, questionOf } from './question';
import { viewsOf } from './views';

const column = (name, type = 'text', takes = 'values') => ({ name, title: name, type, takes });
const COLUMNS = [
  ...['year', 'month', 'population'].map((name) => column(name, 'integer', 'numbers')),
  column('age', 'integer', 'ages'),
  ...['sex', 'race', 'state', 'cause'].map((name) => column(name)),
];
const table = {
  name: 'deaths',
  years: [2018, 2019],
  columns: COLUMNS,
  derived: [],
  roles: { counts: 'deaths', columns: ['year', 'month', 'age', 'sex', 'cause'], population: ['people'] },
  measures: ['rate', 'adjusted_rate', 'life_expectancy'].map((name) => ({ name })),
};
const asking = (query, kind = 'query') => questionOf(table, kind, new URLSearchParams(query));

function firstView(by) {
  const rows = [1, 2].map((n) => ({ year: 2017 + n, month: n, sex: `s${n}`, race: `r${n}`, cause: `c${n}`, count: n }));
  const columns = [...COLUMNS.filter(({ name }) => by.includes(name)), column('count', 'integer')];
  return viewsOf(asking(`by=${by}`), { columns, rows, total: rows.length, partialYears: [] })[0];
}

test.each([
  ['sex,year', { kind: 'line', x: 'year', series: 'sex' }],
  ['year,sex,race', { kind: 'line', x: 'year', series: 'sex', panels: 'race' }],
  ['cause', { kind: 'bar', x: 'cause', ranked: true }],
  ['', { kind: 'figures' }],
])('the chart suits an answer by "%s"', (by, chart) => {
  expect(firstView(by).chart).toMatchObject(chart);
});

test('months run on across the years', () => {
  const { chart, data } = firstView('year,month');
  expect(data.rows.map((row) => row[chart.x])).toEqual(['2018-01', '2019-02']);
});

test('places open on a rate, unless the address names a measure', () => {
  expect(pathOf(asking('by=state'))).toBe('/v1/tables/deaths/query?by=state&measures=adjusted_rate');
  expect(pathOf(asking('by=state&measures=count'))).toBe('/v1/tables/deaths/query?by=state');
});

test('a column that has an option’s name stays a filter when the kind of question changes', () => {
  expect(askedAs(asking('by=sex&population=5', 'counts'), 'query')).toBe(
    '#/tables/deaths/query?by=sex&where.population=5',
  );
});

test('a trend keeps the cause and the rate, and a life table neither', () => {
  const question = asking('by=year&by=sex&cause=C34&measures=rate');
  expect(askedAs(question, 'trend')).toBe('#/tables/deaths/trend?by=sex&cause=C34&of=rate');
  expect(askedAs(question, 'life-table')).toBe('#/tables/deaths/life-table?by=sex&year=2019');
});
