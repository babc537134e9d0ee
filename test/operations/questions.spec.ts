// Checks the answers to the manual's common questions, and what its recipes print, against the files' own rows.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { fitBaseline, fitTrend, lifeTable } from '@vitalstream/statistics';
import { samples } from '../support/files';
import { cleanUp, scratchFolder, Server } from '../support/product';
import { ageGroups, deathsIn, isIn, OVERDOSE, peopleIn, ratesOf, total, whoTotal } from './support/by-hand';
import { blocksOf, runCommands } from './support/reader';
import { inRepository, readText } from './support/tools';

const TOKEN = 'the-token-of-the-recipes';
const SUICIDE = 'U03,X60-X84,Y870';
const range = (first, last, step = 1) =>
  Array.from({ length: (last - first) / step + 1 }, (_, at) => first + at * step);
const YEARS = range(2010, 2021);

let server: Server;
let files, deaths, people;

beforeAll(async () => {
  files = {
    ...(await samples({ rows: 40_000, only: 'us-mortality' })),
    ...(await samples({ only: 'global-mortality' })),
  };
  [deaths, people] = [deathsIn(files['deaths.csv']), peopleIn(files['us-population.csv'])];
  server = await Server.start({ args: ['--train-seconds', '0'], env: { VITALSTREAM_TOKEN: TOKEN } });
  for (const name of Object.keys(files).filter((each) => /^(deaths|us-|who-)/.test(each)))
    await server.put(name, files[name]);
});
afterAll(cleanUp);

const near = (number) => expect.closeTo(number, 6);
const of = (causes, ...drugs) =>
  deaths.filter(({ cause, listed }) => isIn(causes)(cause) && drugs.every((drug) => listed.includes(drug)));
/** The rows that have these values, or pass these tests. */
const having = (rows, wanted) =>
  rows.filter((row) =>
    Object.entries(wanted).every(([name, value]) =>
      value instanceof Function ? value(row[name]) : row[name] === value,
    ),
  );
/** A row for each value of a column, in order, with what `figures` makes of its deaths. */
const by = (column, rows, figures: (own) => object = () => ({})) =>
  [...new Set(rows.map((row) => row[column]))]
    .sort((a, b) => (a < b ? -1 : 1))
    .map((value) => having(rows, { [column]: value }))
    .map((own) => ({ [column]: own[0][column], count: own.length, ...figures(own) }));
const rates = (rows, who) => ratesOf(having(rows, who), having(people, who));
const adjusted = (rows, who) => ({ adjusted_rate: near(rates(rows, who).adjusted_rate) });
const crude = (rows, who) => ({ count: rates(rows, who).count, rate: near(rates(rows, who).rate) });
const among = (...rows) => expect.arrayContaining(rows.map((row) => expect.objectContaining(row)));
const agesOf = (rows) => rows.map(({ age }) => age).filter((age) => age >= 0);
const expectancy = (who, edges) => lifeTable(ageGroups(having(deaths, who), having(people, who), edges))[0].ex.value;

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function excessOf(year, months) {
  const count = (period) => having(deaths, { year: period.year, month: period.part }).length;
  const before = range(2015, 2019).flatMap((each) => range(1, 12).map((part) => ({ year: each, part })));
  const periods = months.map((part) => ({ year, part }));
  const expected = fitBaseline(before.map((period) => ({ ...period, deaths: count(period) })))(periods).value;
  return { year, excess: near(total(periods.map(count)) - expected) };
}

function overdoseTrend() {
  const series = YEARS.map((year) => {
    const { adjusted_rate: value, adjusted_se: se } = rates(of(OVERDOSE), { year });
    return { year, value, weight: (value / se) ** 2 };
  });
  return fitTrend(series, { atMost: 2 }).segments.map(({ from, to, apc }) => ({ from, to, apc: near(apc.value) }));
}

function lungCancerIn(country) {
  const isOwn = ({ Country, Year }) => Country === country && Year === '2019';
  const count = whoTotal(files['who-deaths.csv'], 'Deaths1', (row) => isOwn(row) && isIn('C33-C34')(row.Cause));
  const rate = near((1e5 * count) / whoTotal(files['who-population.csv'], 'Pop1', isOwn));
  return { country, count, rate, adjusted_rate: expect.any(Number) };
}

/** The rows that each question must give, by its number. */
const ANSWERS = {
  1: () => by('year', deaths),
  2: () =>
    among(
      { leading_cause: '019', count: having(of('C00-C97'), { year: 2021 }).length },
      { leading_cause: '054', count: having(of('I00-I09,I11,I13,I20-I51'), { year: 2021 }).length },
    ),
  3: () => by('month', of('J09-J18')),
  4: () => by('place_of_death', of('C00-C97'), (own) => ({ share: near((100 * own.length) / of('C00-C97').length) })),
  5() {
    const [count, all] = [of('X72-X74').length, of('U014,W32-W34,X72-X74,X93-X95,Y22-Y24,Y350').length];
    return among({ intent: 'suicide', count, share: near((100 * count) / all) });
  },
  6: () =>
    by('sex', of('U071'), (own) => ({
      median_age: median(agesOf(own)),
      mean_age: near(total(agesOf(own)) / agesOf(own).length),
    })),
  7: () =>
    by('year', having(of('U01-U02,X85-Y09,Y871'), { age: (age) => age < 18 }), ({ length }) =>
      length < 10 ? { count: null, suppressed: true } : { suppressed: false },
    ),
  8: () => YEARS.map((year) => adjusted(of(OVERDOSE), { year })),
  9: () => YEARS.map((year) => crude(of(OVERDOSE, 'T404'), { year })),
  10: () => by('year', of(OVERDOSE, 'T404', 'T405')),
  11: () => among({ any_cause: 'T404', count: of(OVERDOSE, 'T404').length }),
  12: () => ['F', 'M'].map((sex) => adjusted(of('C33-C34'), { sex, year: (year) => year >= 2019 })),
  13: () =>
    range(15, 85, 10).map((first) =>
      crude(of(SUICIDE), { age: (age) => age >= first && (first === 85 || age < first + 10) }),
    ),
  14: () => among({ single_race: 'W', ...adjusted(deaths, { year: 2021, isWhite: true }) }),
  15: () =>
    by('sex', having(of('U01-U03,V01-Y36,Y85-Y87,Y89'), { year: 2021 }), (own) => ({
      ypll: total(agesOf(own).map((age) => Math.max(0, 75 - age))),
    })),
  16: () =>
    range(2019, 2021).map((year) => ({ life_expectancy: near(expectancy({ year }, [0, 1, ...range(5, 100, 5)])) })),
  17: () => among({ age: 65, ex: near(expectancy({ year: 2019, sex: 'F' }, range(65, 100, 5))) }),
  18: () => [excessOf(2020, range(3, 12)), excessOf(2021, range(1, 12))],
  19: overdoseTrend,
  20: () => ['3160', '4080'].map(lungCancerIn),
};

describe('the common questions', () => {
  const sections = readText('docs/questions.md').split(/^### /m).slice(1);

  test('all have an answer here', () =>
    expect(sections.map((text) => `${parseInt(text)}`)).toEqual(Object.keys(ANSWERS)));

  // docs.spec.ts runs them as commands. Here each is asked at its address, which the page says is the same.
  test.each(sections.map((text) => [text.split('\n')[0], text]))('%s', async (title, text) => {
    const [route, table, ...parameters] = blocksOf(text, 'sh')[0].replaceAll("'", '').trim().split(' ').slice(2);
    const { rows } = (await server.get(`/v1/tables/${table}/${route}?${parameters.join('&')}`)).body;
    expect(rows.length).toBeGreaterThan(0);
    expect({ rows }).toMatchObject({ rows: ANSWERS[parseInt(title)]() });
  });
});

describe('the recipe for', () => {
  const PYTHON = inRepository('.cache/recipes/bin/python');
  const RUN_SQL =
    'import duckdb, sys\nfor sql in duckdb.extract_statements(open(sys.argv[1]).read()): print(duckdb.sql(sql).fetchall()[0][0])';

  test.each([
    ['pandas', 'python', [PYTHON]],
    ['Polars', 'python', [PYTHON]],
    ['R', 'r', ['Rscript']],
    ['DuckDB', 'sql', [PYTHON, '-c', RUN_SQL]],
  ])('%s passes the token, and keeps codes as text', async (name, language, [program, ...args]) => {
    const section = readText('docs/recipes.md')
      .split(/^## /m)
      .find((text) => text.startsWith(`${name}\n`));
    const [cwd, env] = [
      scratchFolder(),
      { PATH: process.env.PATH, VITALSTREAM_URL: server.url, VITALSTREAM_TOKEN: TOKEN },
    ];
    await runCommands(blocksOf(section, 'sh').join(''), cwd, env);
    writeFileSync(path.join(cwd, 'recipe'), blocksOf(section, language).join(''));
    const { stdout } = await promisify(execFile)(program, [...args, 'recipe'], { cwd, env });
    const printed = (label) => Number(new RegExp(`${label}: (\\d+)`).exec(stdout)?.[1]);
    expect(printed('Cancer deaths')).toBe(having(of('C00-C97'), { year: 2021 }).length);
    expect(printed('Lung cancer records')).toBe(having(of('C34'), { year: 2021 }).length);
  });
});
