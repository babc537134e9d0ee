import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { delimitedOf, dumpOf, tarOf, workbookOf, zipOf } from '../../libs/formats/src/testing/write';
import { samples } from '../support/files';
import { cleanUp, Server } from '../support/product';

const MAX_ROWS = 320;
/** Each row of these files gives the table a score of rows. The first ages are whole age groups. */
const WIDE_ROWS = { 'us-population.csv': 6, 'who-deaths.csv': 16, 'who-population.csv': 6 };
/** The tables that `vitalstream sample` leaves out or writes as no CSV, and a place whose name is not ASCII. */
const MORE = {
  'titles.csv': 'Code,Description\nH810,Ménière’s disease\nI251,"Heart disease, ""atherosclerotic"""\n',
  'labels.csv': 'field,code,label\nmanner_of_death,1,Accident\n',
  'hmd-deaths.csv': 'country,year,sex,age_span,deaths\nSWE,2019,F,1-4,25.5\n',
  'hmd-exposures.csv': 'country,year,sex,age_span,exposure\nSWE,2019,F,110+,1.25\n',
  'agesex.csv': `SEX,AGE,POPESTIMATE2015\n${Array.from({ length: 202 }, (_, at) => `${1 + (at % 2)},${at >> 1},${9000 - at}\n`).join('')}`,
  'states.csv': 'state,population\nCO,5456574\nNM,2085109\n',
  'more-income.csv': 'state,place,median_income\nCO,Cañon City city,38500\nCO,=Ridge town,41250\n',
};

let server: Server;
let files: Record<string, string[][]>;
let tables: string[];
let expected;

/** Uploads a file, takes every table's cleaned rows and every result, and deletes it again. */
async function outcomeOf(content) {
  const record = await server.put('forms', content);
  tables ??= [...new Set<string>([...record.members.map(({ table }) => table), ...record.extraTables])];
  const exports = {};
  for (const table of tables) exports[table] = `${(await server.get(`/v1/tables/${table}/rows?format=csv`)).bytes}`;
  const results = Object.entries<{ rows; summary }>(await server.allResults());
  await server.delete('forms');
  expect(record).toMatchObject({ status: 'loaded' });
  return {
    counts: record.rows,
    exports,
    results: Object.fromEntries(results.map(([name, { rows, summary }]) => [name, { rows, summary }])),
  };
}

const eachFile = (save) => Object.fromEntries(Object.entries(files).map(([name, rows]) => [name, save(rows)]));
/** One upload holds every table, each saved by `save`. */
const saved = (save) => () => zipOf(eachFile(save));
const encoded = (encoding: string, addBOM: boolean, dialect = {}) =>
  saved((rows) => iconv.encode(delimitedOf(rows, dialect), encoding, { addBOM }));
const withValues = (change, dialect = {}) =>
  saved(([header, ...rows]) =>
    delimitedOf([header, ...rows.map((row) => row.map((text, at) => change(text, header[at])))], dialect),
  );
const withDates = (change) => withValues((text, column) => (column === 'date' ? change(...text.split('-')) : text));

const inGerman = (text: string, column: string) =>
  /^[\d,]+(\.\d+)?$/.test(text) && !/code$/.test(column)
    ? text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'))
    : text;

const FORMS = {
  'gzip files': saved((rows) => gzipSync(delimitedOf(rows))),
  'a tar.gz with a README': async () => gzipSync(await tarOf({ README: 'Made up.', ...eachFile(delimitedOf) })),
  'a Deflate64 zip': () => zipOf(eachFile(delimitedOf), { deflate64: true }),
  'sheets of a workbook': () => workbookOf(eachFile((rows) => [['Made up'], [], ...rows])),
  'one dump with its schema': () =>
    Object.values(eachFile((rows) => dumpOf(`t${rows[0]}`.replace(/\W/g, ''), rows))).join(''),
  'dumps with an INSERT for each row': saved((rows) => dumpOf('t', rows, { rowsPerInsert: 1, completeInsert: true })),
  'UTF-8 with a BOM, CRLF and every field quoted': encoded('utf8', true, { lineEnd: '\r\n', quoteAll: true }),
  'UTF-16LE with tabs': encoded('utf-16le', true, { separator: '\t' }),
  'UTF-16BE without a BOM': encoded('utf-16be', false),
  'Windows-1252 with pipes': encoded('windows-1252', false, { separator: '|' }),
  'Mac Roman with bare CRs': encoded('macintosh', false, { lineEnd: '\r' }),
  'titles, blank rows, a repeated header and no last line end': saved(([header, first, ...rows]) =>
    `sep=;\nMade up, in 2020\n\n${delimitedOf([header, first, [], header.map(() => ''), header, ...rows], { separator: ';' })}`.trimEnd(),
  ),
  'other headers in another order, with an index': saved(([header, ...rows]) =>
    delimitedOf(
      [header.map((name) => name.toUpperCase().replaceAll('_', ' ')), ...rows].map((row, at) => [
        at ? `${at}` : '',
        ...row.toReversed(),
      ]),
    ),
  ),
  'padded values, and NULL for blanks': withValues((text) => (text === '' ? 'NULL' : ` ${text} `)),
  'numbers as pandas writes them': withValues((text, column) =>
    /^\d+$/.test(text) && column !== 'code' ? `${Number(text)}.0` : text,
  ),
  'decimal commas': withValues(inGerman, { separator: ';' }),
  'day-first dates': withDates((year, month, day) => `${day}/${month}/${year.slice(2)}`),
  'month-first dates': withDates((year, month, day) => `${Number(month)}/${Number(day)}/${year}`),
  'dates with month names': withDates((...parts) => new Date(`${parts.join('-')}T12:00`).toDateString()),
};

beforeAll(async () => {
  server = await Server.start({ env: { VITALSTREAM_TRAIN_SECONDS: '0' } });
  const texts = Object.entries({ ...(await samples({ rows: MAX_ROWS })), ...MORE }).filter(([name]) =>
    name.endsWith('.csv'),
  );
  files = Object.fromEntries(texts.map(([name, text]) => [name, parse(text, { to: WIDE_ROWS[name] ?? MAX_ROWS })]));
  expected = await outcomeOf(await saved(delimitedOf)());
});
afterAll(cleanUp);

it('has a sample of every table', async () => {
  const { datasets } = (await server.get('/v1/datasets')).body;
  expect(tables.toSorted()).toEqual(datasets.flatMap(({ tables }) => tables.map(({ name }) => name)).sort());
  expect(expected.exports.place_income).toContain('Cañon City');
});

it.each(Object.entries(FORMS))('gets the same rows and results from %s', async (_, save) => {
  expect(await outcomeOf(await save())).toEqual(expected);
});

it('gets the same rows and results from its own exports', async () => {
  const { exports, results } = await outcomeOf(await zipOf(expected.exports));
  expect({ exports, results }).toEqual({ exports: expected.exports, results: expected.results });
});

it('asks for the order of dates that cannot show it', async () => {
  const file = 'id,name,date,state\n1,Ada Sample,02/01/2015,CO\n';
  expect(await server.put('dates.csv', file)).toMatchObject({
    status: 'refused',
    error: expect.stringContaining('date_order=dmy'),
  });
  expect(await server.put('dates.csv', file, '&date_order=mdy')).toMatchObject({ status: 'loaded' });
  expect(`${(await server.get('/v1/tables/shootings/rows?format=csv')).bytes}`).toContain('2015-02-01');
  await server.delete('dates.csv');
});

it('refuses a second header in another order, with its line', async () => {
  const rows = 'FRA,2015,4000,400\n'.repeat(600_000);
  const file = `Made up\ncode,year,che_pc_usd,oop_pc_usd\n${rows}code,year,oop_pc_usd,che_pc_usd\nFRA,2016,400,4000\n`;
  expect(await server.put('joined.csv', file)).toMatchObject({
    status: 'refused',
    error: expect.stringMatching(/^Line 600003 is a second header.*file of their own/),
  });
  await server.delete('joined.csv');
});
