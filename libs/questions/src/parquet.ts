import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { asList, type Frame, fromRows, listAt, type Value, valueAt, type Vector, vectorIn } from '@vitalstream/columns';
import type { Tabular } from '@vitalstream/contract';
import type { Column } from '@vitalstream/declarations';
import { headerOf } from '@vitalstream/results';
import type { SchemaElement } from 'hyparquet-writer';

/** Encoding runs beside the API, so it takes this many rows at a time. */
const ROWS_PER_GROUP = 16_384;

const TYPES: Record<Column['type'], { schema: Omit<SchemaElement, 'name'>; convert?(value: Value): unknown }> = {
  text: { schema: { type: 'BYTE_ARRAY', converted_type: 'UTF8' } },
  integer: { schema: { type: 'INT64' }, convert: (value) => BigInt(Number(value)) },
  number: { schema: { type: 'DOUBLE' } },
  boolean: { schema: { type: 'BOOLEAN' } },
  date: { schema: { type: 'INT32', converted_type: 'DATE' }, convert: (value) => new Date(`${value}T00:00:00Z`) },
};

/** A list takes three levels, as the format lays down for LIST. */
function schemaOf(name: string, { type, list }: Pick<Column, 'type' | 'list'>): SchemaElement[] {
  const { schema } = TYPES[type];
  if (!list) return [{ name, ...schema, repetition_type: 'OPTIONAL' }];
  return [
    { name, converted_type: 'LIST', repetition_type: 'OPTIONAL', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', ...schema, repetition_type: 'OPTIONAL' },
  ];
}

function cellsOf(vector: Vector, { type, list }: Pick<Column, 'type' | 'list'>): (row: number) => unknown {
  const { convert = (value: Value) => value } = TYPES[type];
  const lists = list && asList(vector);
  return (row) => {
    const value = lists ? listAt(lists, row) : valueAt(vector, row);
    if (Array.isArray(value)) return value.length > 0 ? value.map(convert) : null;
    return value === null ? null : convert(value);
  };
}

export type ParquetColumns = Record<string, Pick<Column, 'type' | 'list'>>;

/** A Parquet file of frames, a row group at a time. */
export async function* parquetOf(
  types: ParquetColumns,
  frames: AsyncIterable<Frame> | Iterable<Frame>,
): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const columns = Object.entries(types);
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({
    writer,
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.flatMap(([name, column]) => schemaOf(name, column)),
    ],
  });
  const drain = () => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  for await (const frame of frames) {
    const cells = columns.map(([name, column]) => cellsOf(vectorIn(frame, name), column));
    for (let start = 0; start < frame.length; start += ROWS_PER_GROUP) {
      const length = Math.min(ROWS_PER_GROUP, frame.length - start);
      const columnData = columns.map(([name], at) => ({
        name,
        offsetIndex: false,
        data: Array.from({ length }, (_, row) => cells[at](start + row)),
      }));
      await parquet.write({ columnData, rowGroupSize: length });
      yield drain();
      await yieldToRequests();
    }
  }
  await parquet.finish();
  yield drain();
}

/** An answer's rows, with their labels. */
export function parquetOfAnswer(answer: Pick<Tabular, 'columns' | 'rows'>): AsyncGenerator<Uint8Array> {
  const names = headerOf(answer);
  const typeOf = (field: string) => answer.columns.find(({ name }) => name === field)?.type ?? 'text';
  return parquetOf(Object.fromEntries(names.map((name) => [name, { type: typeOf(name) }])), [
    fromRows(answer.rows, names),
  ]);
}
