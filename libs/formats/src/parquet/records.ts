import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Refusal } from '@vitalstream/errors';
import { type FileMetaData, parquetMetadataAsync, parquetSchema, type SchemaTree } from 'hyparquet';
import { rangeOf } from '../bytes';
import { inMebibytes, LIMITS } from '../limits';
import type { RandomAccess } from '../types';
import { ColumnReader } from './column-reader';

/** The conversion shares its thread with the API, and gives way after about this much text. */
const BATCH_CHARACTERS = 2 ** 18;

/** The path from the root to each column that holds values. */
const leavesOf = (node: SchemaTree): SchemaTree[][] =>
  node.children.length === 0 ? [[node]] : node.children.flatMap(leavesOf).map((path) => [node, ...path]);

/** A list is headed by its own name, and a field of a structure by its path, such as `place.state`. */
function headingOf([, top, ...below]: SchemaTree[]): string {
  const isList = top.element.converted_type === 'LIST' && leavesOf(top).length === 1;
  return (isList ? [top] : [top, ...below]).map(({ element }) => element.name).join('.');
}

async function* recordsOf(file: RandomAccess, { row_groups }: FileMetaData, leaves: SchemaTree[][]) {
  let number = 0;
  for (const group of row_groups) {
    const budget = { bytes: 0 };
    const columns = leaves.map((path, at) => {
      const metadata = group.columns[at]?.meta_data;
      if (!metadata) throw new Error('a column is missing or encrypted');
      return new ColumnReader(file, metadata, path, budget);
    });
    const end = number + Number(group.num_rows);
    while (number < end) {
      let available = end - number;
      for (const column of columns) available = Math.min(available, await column.available());
      let text = '';
      for (; available > 0 && text.length < BATCH_CHARACTERS; available--) {
        text += ++number;
        for (const column of columns) text += `,${column.page.fields[column.page.codes[column.next++]]}`;
        text += '\n';
      }
      yield Buffer.from(text);
      await letOthersRun();
    }
  }
}

/** A Parquet file's headings, and its rows as CSV in which each row starts with its number. */
export async function openParquet(file: RandomAccess) {
  const metadata = await parquetMetadataAsync({
    byteLength: file.size,
    async slice(start, end = file.size) {
      if (end - start > LIMITS.heldBytes) {
        throw new Refusal(
          `The Parquet file's footer is over ${inMebibytes(LIMITS.heldBytes)}, which is the limit.`,
          'over-limit',
        );
      }
      const bytes = new Uint8Array(end - start);
      await rangeOf(file, start, end).read(bytes);
      return bytes.buffer;
    },
  });
  const leaves = leavesOf(parquetSchema(metadata)).filter((path) => path.length > 1);
  return { header: leaves.map(headingOf), records: () => recordsOf(file, metadata, leaves) };
}
