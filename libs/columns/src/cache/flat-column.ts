import { decodeFrame, encodeFrame } from '../codec';
import { type CodedVector, type Codes, type Frame, isList, isPlain, type Value, type Vector } from '../frame';
import { bytesOf } from '../kernel';

/** A decoded column as nothing but bytes, which can move between threads and lie in shared memory. */
export interface FlatColumn<Bytes = Uint8Array> {
  rows: number;
  /** The bytes of a code. */
  width: number;
  /** A column that the frame lacks has none, and one of a single value has no `codes`. */
  arrays: Partial<Record<'dictionary' | 'codes' | 'offsets' | 'numbers', Bytes>>;
}

const CODES_OF_WIDTH = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array };

const encodeValues = (values: readonly Value[]) =>
  encodeFrame({ length: 0, columns: { values: { values, codes: new Uint8Array() } } });

export const decodeValues = (bytes: Uint8Array) => (decodeFrame(bytes).columns.values as CodedVector).values;

export function flatten({ length: rows, columns }: Frame, name: string): FlatColumn {
  if (!Object.hasOwn(columns, name)) return { rows, width: 0, arrays: {} };
  const vector = columns[name];
  if (isPlain(vector)) return { rows, width: 0, arrays: { numbers: bytesOf(vector.numbers) } };
  const codes = isList(vector) ? vector.items : vector.codes;
  const arrays: FlatColumn['arrays'] = { dictionary: encodeValues(vector.values) };
  if (vector.values.length > 1) arrays.codes = bytesOf(codes);
  if (vector.values.length > 1 && isList(vector)) arrays.offsets = bytesOf(vector.offsets);
  return { rows, width: codes.BYTES_PER_ELEMENT, arrays };
}

/** The whole buffers under some columns, to move them to another thread. */
export const buffersOf = (columns: readonly FlatColumn[]) =>
  columns.flatMap(({ arrays }) => Object.values(arrays).map(({ buffer }) => new Uint8Array(buffer)));

let zeros = new Uint8Array();

function zeroCodes(rows: number): Codes {
  if (zeros.length < rows) zeros = new Uint8Array(rows);
  return zeros.subarray(0, rows);
}

/** A vector over the column's own bytes. */
export function vectorOver(
  { rows, width, arrays: { dictionary, codes, offsets, numbers } }: FlatColumn,
  valuesIn: (dictionary: Uint8Array) => readonly Value[],
): Vector | undefined {
  if (numbers) return { numbers: new Float64Array(numbers.buffer, numbers.byteOffset, rows) };
  if (!dictionary) return undefined;
  const values = valuesIn(dictionary);
  if (!codes) return { values, codes: zeroCodes(rows) };
  const Codes = CODES_OF_WIDTH[width as keyof typeof CODES_OF_WIDTH];
  const items = new Codes(codes.buffer as ArrayBuffer, codes.byteOffset, codes.length / width);
  if (!offsets) return { values, codes: items };
  return { values, items, offsets: new Uint32Array(offsets.buffer, offsets.byteOffset, rows + 1) };
}
