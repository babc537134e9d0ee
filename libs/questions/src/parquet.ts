import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { type Frame, fromRows, type Value, valueAt, vectorIn } from '@vitalstream/columns';
import type { Tabular } from '@vitalstream/contract';
import type { Column } from '@vitalstream/declarations';
import { fieldsOf } from '@vitalstream/results';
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

/** A Parquet file of frames, a row group at a time. */
export async function* parquetOf(
  types: Record<string, Pick<Column, 'type' | 'list'>>,
  frames: AsyncIterable<Frame> | Iterable<Frame>,
): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const columns = Object.entries(types).map(([name, { type }]) => ({ name, ...TYPES[type] }));
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({
    writer,
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(({ name, schema }): SchemaElement => ({ name, ...schema, repetition_type: 'OPTIONAL' })),
    ],
  });
  const drain = () => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  for await (const frame of frames) {
    for (let start = 0; start < frame.length; start += ROWS_PER_GROUP) {
      const length = Math.min(ROWS_PER_GROUP, frame.length - start);
      const columnData = columns.map(({ name, convert }) => {
        const vector = vectorIn(frame, name);
        const values = Array.from({ length }, (_, row) => valueAt(vector, start + row));
        return {
          name,
          offsetIndex: false,
          data: convert ? values.map((value) => (value === null ? null : convert(value))) : values,
        };
      });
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
  const names = fieldsOf(answer);
  const typeOf = (field: string) => answer.columns.find(({ name }) => name === field)?.type ?? 'text';
  return parquetOf(Object.fromEntries(names.map((name) => [name, { type: typeOf(name) }])), [
    fromRows(answer.rows, names),
  ]);
}
