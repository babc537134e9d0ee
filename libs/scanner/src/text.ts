import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { QUOTE } from './record';
import type { Dialect, Field } from './types';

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

/** The texts of distinct fields that lie end to end. ASCII is decoded once and sliced, which is many times faster. */
export function fieldTexts(bytes: Buffer, ends: Uint32Array, dialect: Dialect): Pick<Field, 'texts' | 'mayRepeat'> {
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
