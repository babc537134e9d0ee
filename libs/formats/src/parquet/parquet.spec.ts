import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { read, readUnlessRefused, refusalOf } from '../testing/read';
import { zipOf } from '../testing/write';
import { textsOf } from './texts';

const parquetOf = (columnData, options = {}) => new Uint8Array(parquetWriteBuffer({ columnData, ...options }));
const visits = (rows, options = {}) =>
  parquetOf(
    [
      { name: 'patient', type: 'STRING', data: rows.map(([patient]) => patient) },
      { name: 'ward', type: 'INT64', data: rows.map(([, ward]) => ward) },
      { name: 'note', type: 'DOUBLE', data: rows.map(([, , note]) => note) },
    ],
    options,
  );
const ROWS = [
  ['P1', 3n, 1.5],
  ['P2', null, null],
];

it('reads every row once and in order, however it lies in row groups and pages', async () => {
  const row = fc.tuple(
    fc.stringMatching(/^P[a-z,"\né]{0,6}$/),
    fc.option(fc.bigInt({ min: -(2n ** 62n), max: 2n ** 62n })),
    fc.option(fc.double({ noNaN: true, min: 0.001, max: 1e9 })),
  );
  const sizes = fc.record({
    rowGroupSize: fc.integer({ min: 1, max: 40 }),
    pageSize: fc.integer({ min: 16, max: 200 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 60, size: 'max' }), sizes, async (rows, options) => {
      const found = await read(visits(rows, options));
      expect(found.rows).toEqual(rows.map((values) => values.map((value) => String(value ?? ''))));
      expect(found.lines).toEqual(rows.map((_, at) => at + 1));
    }),
    { seed: 1, numRuns: 25 },
  );
});

it('reads one inside an archive', async () => {
  const { name, rows } = await read(await zipOf({ 'visits.parquet': visits(ROWS) }));
  expect([name, rows.map(String)]).toEqual(['visits.parquet', ['P1,3,1.5', 'P2,,']]);
});

it('refuses a file that is cut short, and fails in no other way on a changed byte', async () => {
  const file = visits(ROWS);
  expect(await refusalOf(file.subarray(0, -3))).toMatch(/Parquet file is truncated or corrupt/);
  const damage = fc.tuple(fc.nat(file.length - 1), fc.nat(255));
  await fc.assert(
    fc.asyncProperty(damage, async ([at, byte]) => void (await readUnlessRefused(file.with(at, byte)))),
    { seed: 1, numRuns: 40 },
  );
});

it.each([
  [{ type: 'FLOAT' }, Math.fround(0.1), '0.1'],
  [{ type: 'INT32', converted_type: 'DECIMAL', scale: 2 }, -1010, '-10.1'],
  [{ type: 'FIXED_LEN_BYTE_ARRAY', converted_type: 'DECIMAL', scale: 3 }, Uint8Array.of(0xff, 0xf9), '-0.007'],
  [{ type: 'BYTE_ARRAY' }, [['X42', null, 'T404']], 'X42 T404'],
  [{ type: 'DOUBLE' }, NaN, ''],
] as const)('writes a value of %j as CSV would hold it', (element, value, text) => {
  expect(textsOf({ name: 'column', ...element }).textOf(value)).toBe(text);
});

it.each([
  ['<stata_dta><header>', /Stata.*read_stata/],
  ['$FL2@(#) SPSS DATA FILE', /SPSS.*read_spss/],
  ['HEADER RECORD*******LIBRARY HEADER RECORD', /SAS.*read_sas/],
  [`\x03\x14\x01\x01\0\0\0\0\x21\0${'\0'.repeat(22)}\rCRC!\0\x06`, /\.dbc.*read\.dbc/],
])('names the format that starts with %j, and the line that converts it', async (start, message) => {
  expect(await refusalOf(Buffer.from(start, 'latin1'))).toMatch(message);
});
