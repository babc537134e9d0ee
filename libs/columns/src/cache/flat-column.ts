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

/** Smaller buffers may be slices of Node's shared pool. */
const MIN_FREED_BYTES = 1 << 16;

/**
 * Frees the columns' buffers at once, by sending them to a closed port. Left to the garbage collector, they would make
 * it search the server's whole heap after every few segments.
 */
export function freeColumns(columns: readonly FlatColumn[]): void {
  const buffers = new Set(buffersOf(columns).map(({ buffer }) => buffer));
  const large = [...buffers].filter(({ byteLength }) => byteLength >= MIN_FREED_BYTES);
  if (large.length === 0) return;
  const { port1: port } = new MessageChannel();
  port.close();
  port.postMessage(null, large as ArrayBuffer[]);
}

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
