import {
  type CodedVector,
  type Codes,
  type Frame,
  isList,
  isPlain,
  type PlainVector,
  type Value,
  type Vector,
} from './frame';
import { bytesOf, packPlanes, unpackPlanes } from './kernel';
import { itemsOf } from './list';
import { offsetsOf, sizesOf } from './list-kernel';
import { dictionarySize, joinValues, PackedTexts, PackedVector, splitValues } from './packed-texts';

// The layout is described in docs/formats.md.
const FORMAT = 1;
/** Only bytes that hold a list say so, so that a release that knows no lists refuses them, and reads the rest. */
const FORMAT_WITH_LISTS = 2;
const PREFIX_BYTES = 8;

interface FrameHead {
  length: number;
  /** A column without values is plain, and one with `longest` is a list. */
  columns: [name: string, values?: readonly Value[] | string, longest?: number][];
  weighted: boolean;
}

const aligned = (bytes: number) => Math.ceil(bytes / 8) * 8;
const bitsFor = (distinct: number) => [0, 1, 2, 4, 8, 16].find((bits) => distinct <= 2 ** bits) ?? 32;
const sectionBytes = (length: number, bits: number) => aligned((length * bits) / 8);

// JSON.parse interns every short string, which costs many times what splitting one long string does.
const MIN_JOINED = 64;

function listed(vector: Pick<CodedVector, 'values'>): readonly Value[] | string {
  if (dictionarySize(vector) < MIN_JOINED) return vector.values;
  return vector instanceof PackedVector ? vector.texts.joined : (joinValues(vector.values) ?? vector.values);
}

const unlisted = (list: readonly Value[] | string) => (typeof list === 'string' ? splitValues(list) : list);

/** An array as it is stored. */
interface Section {
  array: Codes | Float64Array;
  bits: number;
}

const sectionOf = (vector: CodedVector | PlainVector): Section =>
  isPlain(vector)
    ? { array: vector.numbers, bits: 64 }
    : { array: vector.codes, bits: bitsFor(dictionarySize(vector)) };

function layOutColumn(name: string, vector: Vector): { head: FrameHead['columns'][number]; sections: Section[] } {
  if (isPlain(vector)) return { head: [name], sections: [sectionOf(vector)] };
  if (!isList(vector)) return { head: [name, listed(vector)], sections: [sectionOf(vector)] };
  const { sizes, longest } = sizesOf(vector);
  return {
    head: [name, listed(vector), longest],
    sections: [{ array: sizes, bits: bitsFor(longest + 1) }, sectionOf(itemsOf(vector))],
  };
}

function writeSection({ array, bits }: Section, buffer: ArrayBuffer, offset: number): void {
  const { length } = array;
  if (array instanceof Float64Array || bits === 64) new Uint8Array(buffer, offset).set(bytesOf(array));
  else if (bits === 32) new Uint32Array(buffer, offset, length).set(array);
  else if (bits === 16) new Uint16Array(buffer, offset, length).set(array);
  else if (bits === 8) new Uint8Array(buffer, offset, length).set(array);
  else if (bits > 0) packPlanes(array, bits, new Uint8Array(buffer, offset, sectionBytes(length, bits)));
}

function readCodes(buffer: ArrayBufferLike, offset: number, length: number, bits: number): Codes {
  if (bits === 32) return new Uint32Array(buffer, offset, length);
  if (bits === 16) return new Uint16Array(buffer, offset, length);
  if (bits === 8) return new Uint8Array(buffer, offset, length);
  if (bits === 0) return new Uint8Array(length);
  return unpackPlanes(new Uint8Array(buffer, offset, sectionBytes(length, bits)), bits, length);
}

/** Named frames as bytes that own their buffer, so that they can move to another thread. */
export function encodeFrames(frames: Record<string, Frame>): Uint8Array {
  const sections: Section[] = [];
  const heads = Object.entries(frames).map(([name, { length, columns, weights }]): [string, FrameHead] => {
    const laidOut = Object.entries(columns).map(([column, vector]) => layOutColumn(column, vector));
    sections.push(...laidOut.flatMap((column) => column.sections));
    if (weights) sections.push(sectionOf({ numbers: weights }));
    return [name, { length, columns: laidOut.map(({ head }) => head), weighted: weights !== undefined }];
  });
  const head = JSON.stringify(heads);
  const headBytes = Buffer.byteLength(head);
  const bytesIn = ({ array, bits }: Section) => sectionBytes(array.length, bits);
  let offset = PREFIX_BYTES + aligned(headBytes);
  const buffer = new ArrayBuffer(sections.reduce((total, section) => total + bytesIn(section), offset));
  const hasLists = Object.values(frames).some(({ columns }) => Object.values(columns).some(isList));
  new Uint32Array(buffer, 0, 2).set([hasLists ? FORMAT_WITH_LISTS : FORMAT, headBytes]);
  Buffer.from(buffer).write(head, PREFIX_BYTES);
  for (const section of sections) {
    writeSection(section, buffer, offset);
    offset += bytesIn(section);
  }
  return new Uint8Array(buffer);
}

function decode(encoded: Uint8Array, { packed = false } = {}): Record<string, Frame> {
  const { buffer, byteOffset, byteLength } = encoded.byteOffset % 8 === 0 ? encoded : new Uint8Array(encoded);
  if (byteLength < PREFIX_BYTES) throw new Error('Encoded columns are cut short.');
  const [format, headBytes] = new Uint32Array(buffer, byteOffset, 2);
  if (format !== FORMAT && format !== FORMAT_WITH_LISTS)
    throw new Error(
      `Columns are in format ${format}, and this release reads formats ${FORMAT} and ${FORMAT_WITH_LISTS}.`,
    );
  const heads = JSON.parse(Buffer.from(buffer, byteOffset + PREFIX_BYTES, headBytes).toString()) as [
    string,
    FrameHead,
  ][];
  let offset = byteOffset + PREFIX_BYTES + aligned(headBytes);
  const nextSection = (length: number, bits: number) => {
    const start = offset;
    offset += sectionBytes(length, bits);
    if (offset > byteOffset + byteLength) throw new Error('Encoded columns are cut short.');
    return start;
  };
  const nextCodes = (length: number, distinct: number) =>
    readCodes(buffer, nextSection(length, bitsFor(distinct)), length, bitsFor(distinct));
  const frames: Record<string, Frame> = {};
  for (const [name, { length, columns, weighted }] of heads) {
    const frame: Frame = (frames[name] = { length, columns: {} });
    const nextNumbers = () => new Float64Array(buffer, nextSection(length, 64), length);
    for (const [column, list, longest] of columns) {
      const texts = packed && typeof list === 'string' && longest === undefined && PackedTexts.from(list);
      if (texts) {
        frame.columns[column] = new PackedVector(texts, nextCodes(length, texts.length));
        continue;
      }
      const values = list === undefined ? undefined : unlisted(list);
      if (!values) frame.columns[column] = { numbers: nextNumbers() };
      else if (longest === undefined) frame.columns[column] = { values, codes: nextCodes(length, values.length) };
      else {
        const offsets = offsetsOf(nextCodes(length, longest + 1));
        frame.columns[column] = { values, items: nextCodes(offsets[length], values.length), offsets };
      }
    }
    if (weighted) frame.weights = nextNumbers();
  }
  return frames;
}

/** The frames may share memory with `encoded`. */
export const decodeFrames = (encoded: Uint8Array) => decode(encoded);
/** For rows that are only cut, joined or encoded again: large dictionaries stay bytes. */
export const decodePackedFrames = (encoded: Uint8Array) => decode(encoded, { packed: true });

export const encodeFrame = (frame: Frame): Uint8Array => encodeFrames({ '': frame });
export const decodeFrame = (encoded: Uint8Array): Frame => decodeFrames(encoded)[''];
export const decodePackedFrame = (encoded: Uint8Array): Frame => decodePackedFrames(encoded)[''];
