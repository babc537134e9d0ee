import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { JOINT, PackedTexts } from '@vitalstream/columns';
import { QUOTE } from './record';
import type { Dialect, Field } from './types';

/** With this many distinct values in a chunk, a field is likely to hold ids, which need not become strings. */
export const MIN_PACKED = 16_384;

type Iconv = typeof import('iconv-lite');
let iconv: Iconv | undefined;

export const bufferOver = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function decode(bytes: Buffer, codePage: string): string {
  if (isUtf8(bytes)) return bytes.toString();
  iconv ??= createRequire(import.meta.url)('iconv-lite') as Iconv;
  return iconv.decode(bytes, codePage);
}

const undouble = (text: string) => (text.includes('"') ? text.replaceAll('""', '"') : text);
const quotesAround = (bytes: Buffer, start: number, end: number, dialect: Dialect) =>
  dialect.kind === 'delimited' && start < end && bytes[start] === QUOTE;

/** The text of a well-formed field. */
export function fieldText(bytes: Buffer, start: number, end: number, dialect: Dialect): string {
  return quotesAround(bytes, start, end, dialect)
    ? undouble(decode(bytes.subarray(start + 1, end - 1), dialect.codePage))
    : decode(bytes.subarray(start, end), dialect.codePage);
}

type Texts = Pick<Field, 'texts' | 'packed' | 'mayRepeat'>;

/** Undefined unless the fields are ASCII, all quoted or all bare, and none is empty or holds a quote or a joint. */
function packedTexts(fields: Buffer, ends: Uint32Array, dialect: Dialect): PackedTexts | undefined {
  if (!isAscii(fields) || fields.includes(JOINT)) return undefined;
  const joint = JOINT.charCodeAt(0);
  const quotes = Number(quotesAround(fields, 0, ends[0], dialect));
  const bytes = Buffer.allocUnsafe(fields.length + ends.length);
  const starts = new Uint32Array(ends.length + 1);
  let size = 0;
  for (let code = 0, start = 0; code < ends.length; start = ends[code++]) {
    const end = ends[code] - quotes;
    if (end <= start + quotes || (quotes && fields[start] !== QUOTE)) return undefined;
    for (let at = start + quotes; at < end; at++) bytes[size++] = fields[at];
    bytes[size++] = joint;
    starts[code + 1] = size;
  }
  const packed = bytes.subarray(0, size);
  return packed.includes(QUOTE) ? undefined : new PackedTexts(packed, starts);
}

/** The texts of distinct fields that lie end to end. */
export function fieldTexts(bytes: Buffer, ends: Uint32Array, dialect: Dialect): Texts {
  const packed = ends.length >= MIN_PACKED && packedTexts(bytes, ends, dialect);
  if (!packed) return slicedTexts(bytes, ends, dialect);
  return {
    packed,
    mayRepeat: false,
    get texts() {
      return packed.values as string[];
    },
  };
}

/** ASCII is decoded once and sliced, which is many times faster than decoding each field. */
function slicedTexts(bytes: Buffer, ends: Uint32Array, dialect: Dialect): Texts {
  const all = bytes.toString('latin1');
  const allAscii = isAscii(bytes);
  const texts = new Array<string>(ends.length);
  let quoted = 0;
  for (let code = 0, start = 0; code < ends.length; start = ends[code++]) {
    const end = ends[code];
    const hasQuotes = quotesAround(bytes, start, end, dialect);
    if (hasQuotes) quoted++;
    if (!allAscii && !isAscii(bytes.subarray(start, end))) texts[code] = fieldText(bytes, start, end, dialect);
    else texts[code] = hasQuotes ? undouble(all.slice(start + 1, end - 1)) : all.slice(start, end);
  }
  return { texts, mayRepeat: !allAscii || (quoted > 0 && quoted < ends.length) };
}
