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
import { countValues, dictionarySize, joinValues, PackedTexts, PackedVector, splitValues } from './packed-texts';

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

function readCodes(section: Uint8Array, length: number, bits: number): Codes {
  const { buffer, byteOffset: offset } = section;
  if (bits === 32) return new Uint32Array(buffer, offset, length);
  if (bits === 16) return new Uint16Array(buffer, offset, length);
  if (bits === 8) return new Uint8Array(buffer, offset, length);
  if (bits === 0) return new Uint8Array(length);
  return unpackPlanes(section, bits, length);
}

/** Writes what comes before the sections. */
function writeHead(bytes: Uint8Array, head: string, hasLists: boolean): void {
  const headBytes = Buffer.from(bytes.buffer, bytes.byteOffset + PREFIX_BYTES).write(head);
  new Uint32Array(bytes.buffer, bytes.byteOffset, 2).set([hasLists ? FORMAT_WITH_LISTS : FORMAT, headBytes]);
}

const bytesOfHead = (head: string) => PREFIX_BYTES + aligned(Buffer.byteLength(head));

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
  const bytesIn = ({ array, bits }: Section) => sectionBytes(array.length, bits);
  let offset = bytesOfHead(head);
  const bytes = new Uint8Array(sections.reduce((total, section) => total + bytesIn(section), offset));
  writeHead(
    bytes,
    head,
    Object.values(frames).some(({ columns }) => Object.values(columns).some(isList)),
  );
  for (const section of sections) {
    writeSection(section, bytes.buffer, offset);
    offset += bytesIn(section);
  }
  return bytes;
}

/** Goes through encoded bytes: their heads, and then section after section. */
class Reader {
  readonly heads: [string, FrameHead][];
  private readonly bytes: Uint8Array;
  private offset: number;

  constructor(encoded: Uint8Array) {
    const { buffer, byteOffset, byteLength } = (this.bytes =
      encoded.byteOffset % 8 === 0 ? encoded : new Uint8Array(encoded));
    if (byteLength < PREFIX_BYTES) throw new Error('Encoded columns are cut short.');
    const [format, headBytes] = new Uint32Array(buffer, byteOffset, 2);
    if (format !== FORMAT && format !== FORMAT_WITH_LISTS)
      throw new Error(
        `Columns are in format ${format}, and this release reads formats ${FORMAT} and ${FORMAT_WITH_LISTS}.`,
      );
    this.heads = JSON.parse(Buffer.from(buffer, byteOffset + PREFIX_BYTES, headBytes).toString()) as Reader['heads'];
    this.offset = PREFIX_BYTES + aligned(headBytes);
  }

  section(length: number, bits: number): Uint8Array {
    const start = this.offset;
    this.offset += sectionBytes(length, bits);
    if (this.offset > this.bytes.length) throw new Error('Encoded columns are cut short.');
    return this.bytes.subarray(start, this.offset);
  }

  codes(length: number, distinct: number): Codes {
    return readCodes(this.section(length, bitsFor(distinct)), length, bitsFor(distinct));
  }

  numbers(length: number): Float64Array {
    const { buffer, byteOffset } = this.section(length, 64);
    return new Float64Array(buffer, byteOffset, length);
  }
}

function decode(encoded: Uint8Array, { packed = false } = {}): Record<string, Frame> {
  const reader = new Reader(encoded);
  const frames: Record<string, Frame> = {};
  for (const [name, { length, columns, weighted }] of reader.heads) {
    const frame: Frame = (frames[name] = { length, columns: {} });
    for (const [column, list, longest] of columns) {
      const texts = packed && typeof list === 'string' && longest === undefined && PackedTexts.from(list);
      if (texts) {
        frame.columns[column] = new PackedVector(texts, reader.codes(length, texts.length));
        continue;
      }
      const values = list === undefined ? undefined : unlisted(list);
      if (!values) frame.columns[column] = { numbers: reader.numbers(length) };
      else if (longest === undefined) frame.columns[column] = { values, codes: reader.codes(length, values.length) };
      else {
        const offsets = offsetsOf(reader.codes(length, longest + 1));
        frame.columns[column] = { values, items: reader.codes(offsets[length], values.length), offsets };
      }
    }
    if (weighted) frame.weights = reader.numbers(length);
  }
  return frames;
}

function sectionsOf(reader: Reader, length: number, [, list, longest]: FrameHead['columns'][number]): Uint8Array[] {
  if (list === undefined) return [reader.section(length, 64)];
  const bits = bitsFor(typeof list === 'string' ? countValues(list) : list.length);
  if (longest === undefined) return [reader.section(length, bits)];
  const sizes = reader.section(length, bitsFor(longest + 1));
  return [sizes, reader.section(offsetsOf(readCodes(sizes, length, bitsFor(longest + 1)))[length], bits)];
}

/** Each column of an encoded frame without weights, as if it had been encoded alone. They share one new buffer. */
export function splitColumns(encoded: Uint8Array): [name: string, bytes: Uint8Array][] {
  const reader = new Reader(encoded);
  const [[, { length, columns }]] = reader.heads;
  const parts = columns.map((column) => {
    const head = JSON.stringify([['', { length, columns: [column], weighted: false }]]);
    const sections = sectionsOf(reader, length, column);
    return { column, head, sections, size: sections.reduce((size, { length }) => size + length, bytesOfHead(head)) };
  });
  const all = new Uint8Array(parts.reduce((total, { size }) => total + size, 0));
  let end = 0;
  return parts.map(({ column: [name], head, sections, size }) => {
    const bytes = all.subarray(end, (end += size));
    writeHead(bytes, head, sections.length > 1);
    let at = bytesOfHead(head);
    for (const section of sections) bytes.set(section, (at += section.length) - section.length);
    return [name, bytes];
  });
}

/** The frames may share memory with `encoded`. */
export const decodeFrames = (encoded: Uint8Array) => decode(encoded);
/** For rows that are only cut, joined or encoded again: large dictionaries stay bytes. */
export const decodePackedFrames = (encoded: Uint8Array) => decode(encoded, { packed: true });

export const encodeFrame = (frame: Frame): Uint8Array => encodeFrames({ '': frame });
export const decodeFrame = (encoded: Uint8Array): Frame => decodeFrames(encoded)[''];
export const decodePackedFrame = (encoded: Uint8Array): Frame => decodePackedFrames(encoded)[''];
