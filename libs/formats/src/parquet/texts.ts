import { DAY_MS } from '@vitalstream/values';
import type { ParquetParsers, SchemaElement } from 'hyparquet';

/** A 32-bit float never needs more. */
const FLOAT_DIGITS = 9;

/** A moment as ISO text; at midnight just the day, as pandas stores dates as timestamps. */
function momentText(milliseconds: number): string {
  const moment = new Date(milliseconds);
  if (Number.isNaN(moment.getTime())) return String(milliseconds);
  return moment.toISOString().replace(/T00:00:00\.000Z$|(?:\.000)?Z$/, '');
}

const utf8 = (bytes?: Uint8Array) => bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();

/** Everything becomes the text that a CSV file would hold, and is then read by the same rules. */
export const TEXT_PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (time) => momentText(Number(time)),
  timestampFromMicroseconds: (time) => momentText(Number(time / 1000n)),
  timestampFromNanoseconds: (time) => momentText(Number(time / 1_000_000n)),
  dateFromDays: (days) => momentText(days * DAY_MS),
  jsonFromBytes: utf8,
  geometryFromBytes: () => '',
  geographyFromBytes: () => '',
};

/** The fewest digits that give the same 32 bits: 0.1, and not 0.10000000149011612. */
function floatText(value: number): string {
  for (let digits = 1; digits < FLOAT_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(FLOAT_DIGITS)));
}

function decimalText(value: unknown, scale: number): string {
  const unscaled =
    value instanceof Uint8Array
      ? BigInt.asIntN(8 * value.length, BigInt(`0x0${Buffer.from(value).toString('hex')}`))
      : BigInt(String(value));
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, '');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, digits.length - scale)}${fraction && `.${fraction}`}`;
}

/** How to decode a column, and how to write its values. A list's items get a space between them. */
export function textsOf(declared: SchemaElement) {
  const { type, converted_type, logical_type } = declared;
  const isDecimal = converted_type === 'DECIMAL' || logical_type?.type === 'DECIMAL';
  const scale = logical_type?.type === 'DECIMAL' ? logical_type.scale : (declared.scale ?? 0);
  function textOf(value: unknown): string {
    if (value === null || value === undefined || Number.isNaN(value)) return '';
    if (Array.isArray(value)) return value.map(textOf).filter(Boolean).join(' ');
    if (isDecimal) return decimalText(value, scale);
    if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
    return type === 'FLOAT' ? floatText(Number(value)) : String(value);
  }
  // The library would multiply a decimal by 0.01, which is not exact.
  const element = isDecimal ? { ...declared, converted_type: undefined, logical_type: undefined } : declared;
  return { element, utf8: !isDecimal, textOf };
}
