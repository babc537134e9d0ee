import { buffer } from 'node:stream/consumers';
import { coded, concat, type Frame, isList, isPlain, take, type Value, type Vector } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { FrameReader, hasRole } from '@vitalstream/query';
import { parquetOf, type ParquetColumns } from './parquet';

/** One of the files of a partitioned export, under a name such as `year=2015/part-00000.parquet`. */
export interface Part {
  name: string;
  bytes: Uint8Array;
}

/** About how much of the rows waits in memory before it is written. */
const HELD_BYTES = 64 << 20;
const BYTES_PER_VALUE = 32;
/** Hive's word for a missing value, which Spark and DuckDB read as null. */
const NO_YEAR = '__HIVE_DEFAULT_PARTITION__';

function sizeOf(vector: Vector): number {
  if (isPlain(vector)) return vector.numbers.byteLength;
  const values = vector.values.reduce((sum: number, value) => sum + BYTES_PER_VALUE + String(value).length, 0);
  return values + (isList(vector) ? vector.items.byteLength + vector.offsets.byteLength : vector.codes.byteLength);
}

const folderOf = (year: Value) => `year=${year ?? NO_YEAR}/`;

/** A frame's rows, under the folders that they belong in. */
function splitByYear(table: Table, frame: Frame): [string, Frame][] {
  if (!hasRole(table, 'year')) return [['', frame]];
  const { values, codes } = coded(new FrameReader(frame, true).vector('year'));
  const rows = values.map((): number[] => []);
  for (let row = 0; row < frame.length; row++) rows[codes[row]].push(row);
  return rows.flatMap((some, code): [string, Frame][] =>
    some.length > 0 ? [[folderOf(values[code]), take(frame, Uint32Array.from(some))]] : [],
  );
}

/** Parquet files in a folder for each year, as Hive lays a table out. It reads the frames once, in any order of years. */
export async function* partsByYear(
  table: Table,
  columns: ParquetColumns,
  frames: AsyncIterable<Frame> | Iterable<Frame>,
  heldBytes = HELD_BYTES,
): AsyncGenerator<Part> {
  const waiting = new Map<string, Frame[]>();
  let [held, written] = [0, 0];

  async function partOf(folder: string, rows: Frame[]): Promise<Part> {
    const name = `${folder}part-${String(written++).padStart(5, '0')}.parquet`;
    return { name, bytes: await buffer(parquetOf(columns, rows)) };
  }

  // Every year is written at once, as a few rows of one would keep their whole frame's dictionaries in memory.
  async function* writeAll() {
    for (const [folder, rows] of waiting) {
      waiting.delete(folder);
      yield await partOf(folder, [concat(rows)]);
    }
    held = 0;
  }

  for await (const frame of frames) {
    if (frame.length === 0) continue;
    for (const [folder, rows] of splitByYear(table, frame)) waiting.set(folder, [...(waiting.get(folder) ?? []), rows]);
    for (const vector of Object.values(frame.columns)) held += sizeOf(vector);
    if (held >= heldBytes) yield* writeAll();
  }
  yield* writeAll();
  // A reader of an empty export still finds the columns.
  if (written === 0) yield await partOf('', []);
}

/** The parts as a tar archive, which is made as it is read. */
export async function* tarOf(parts: AsyncIterable<Part>): AsyncGenerator<Uint8Array> {
  const archive = (await import('tar-stream')).pack();
  const fill = async () => {
    for await (const { name, bytes } of parts) {
      // The callback comes once the reader has made room.
      await new Promise<void>((resolve, reject) =>
        archive.entry({ name }, Buffer.from(bytes), (error) => (error ? reject(error) : resolve())),
      );
    }
    archive.finalize();
  };
  fill().catch((error: Error) => archive.destroy(error));
  yield* archive as AsyncIterable<Uint8Array>;
}
