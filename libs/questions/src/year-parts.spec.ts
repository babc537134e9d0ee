import { buffer } from 'node:stream/consumers';
import { fromRows } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { integer } from '@vitalstream/kinds';
import { parquetReadObjects } from 'hyparquet';
import { partsByYear, tarOf } from './year-parts';

const table = { name: 'visits', columns: { year: integer('Year'), n: integer('N') } } as unknown as Table;
const frameOf = (n: number) =>
  fromRows(
    [2015, null, 2016].map((year) => ({ year, n })),
    ['year', 'n'],
  );

it('writes what it holds before it reads on, and loses no row', async () => {
  let read = 0;
  function* frames() {
    while (read < 20) yield frameOf(read++);
  }
  const numbers: Record<string, number[]> = {};
  for await (const { name, bytes } of partsByYear(table, table.columns, frames(), 500)) {
    const rows = await parquetReadObjects({ file: new Uint8Array(bytes).buffer });
    expect(read - Number(rows[0].n)).toBeLessThan(5);
    (numbers[name.split('/')[0]] ??= []).push(...rows.map(({ n }) => Number(n)));
  }
  const all = Array.from({ length: 20 }, (_, n) => n);
  expect(numbers).toEqual({ 'year=2015': all, 'year=2016': all, 'year=__HIVE_DEFAULT_PARTITION__': all });
});

it('gives one empty file for no rows', async () => {
  const { value } = await partsByYear(table, table.columns, []).next();
  expect([value.name, await parquetReadObjects({ file: new Uint8Array(value.bytes).buffer })]).toEqual([
    'part-00000.parquet',
    [],
  ]);
});

it('fails the archive when a part fails', async () => {
  async function* parts() {
    yield { name: 'a', bytes: new Uint8Array(3) };
    throw new Error('The store is gone.');
  }
  await expect(buffer(tarOf(parts()))).rejects.toThrow('The store is gone.');
});

it('makes no more parts than its reader takes', async () => {
  let made = 0;
  async function* parts() {
    while (made < 50) yield { name: `${made++}`, bytes: new Uint8Array(1 << 20) };
  }
  const archive = tarOf(parts());
  await archive.next();
  await new Promise(setImmediate);
  await archive.return(undefined);
  await new Promise(setImmediate);
  expect(made).toBeLessThan(4);
});
