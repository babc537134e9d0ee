import { type CodedVector, type Codes, PackedVector, recode, type Vector } from '@vitalstream/columns';
import type { Column, Derivation } from '@vitalstream/declarations';
import type { Field } from '@vitalstream/scanner';
import { arePlainIds, cleanText, type Conventions, parseText } from '@vitalstream/values';
import { type DistinctTexts, distinctTexts } from './distinct-texts';
import type { Memo, Parsed } from './memo';

/** A column's values, and the rows that need a closer look. */
export interface ReadColumn {
  vector: Vector;
  unusable: number[];
  implausible: number[];
  /** Listed only where the column is required. */
  missing: number[];
  /** What the file wrote in a row. */
  textAt(row: number): string;
}

/** Texts that vary more than this in one chunk cost more to look up than to read. */
const MAX_MEMOISED = 20_000;

function readAfresh(
  { keys, codes, mayRepeat }: DistinctTexts,
  read: (code: number) => Parsed,
): { parsed: Parsed[]; vector: CodedVector } {
  const parsed = keys.map((_, code) => read(code));
  if (!mayRepeat && parsed.every((value, code) => value === keys[code]))
    return { parsed, vector: { values: keys, codes } };
  return {
    parsed,
    vector: recode(
      codes,
      parsed.map((value) => value ?? null),
    ),
  };
}

function rowsWith(codes: Codes, parsed: readonly Parsed[], test: (value: Parsed) => boolean): number[] {
  if (!parsed.some(test)) return [];
  const wanted = parsed.map(test);
  const rows: number[] = [];
  for (let row = 0; row < codes.length; row++) if (wanted[codes[row]]) rows.push(row);
  return rows;
}

/** Very many ids in a column of open text are stored as they are written, without a string for any of them. */
export function readIds(column: Column, { from, read }: Derivation, field?: Field): ReadColumn | undefined {
  const isOpenText = column.parse === parseText && !column.implausible && !read && from.length === 1;
  if (!isOpenText || !field?.packed || !arePlainIds(field.packed.joined)) return undefined;
  return {
    vector: new PackedVector(field.packed, field.codes),
    unusable: [],
    implausible: [],
    missing: [],
    textAt: (row) => field.texts[field.codes[row]],
  };
}

export function readCoded(
  column: Column,
  derivation: Derivation,
  fields: readonly (Field | undefined)[],
  { length, conventions, memo }: { length: number; conventions: Conventions; memo: Memo },
): ReadColumn {
  const texts = distinctTexts(fields, length);
  const { keys, codes, textsOf } = texts;
  const read =
    derivation.read ?? ((texts) => column.parse(texts.find((text) => text !== undefined) ?? '', conventions));
  const readCode = (code: number) => read(textsOf(code), conventions);
  const { parsed, vector } =
    keys.length > MAX_MEMOISED ? readAfresh(texts, readCode) : memo.code(keys, codes, readCode);
  const { implausible } = column;
  return {
    vector,
    unusable: rowsWith(codes, parsed, (value) => value === undefined),
    implausible: implausible ? rowsWith(codes, parsed, (value) => value != null && implausible.test(value)) : [],
    missing: column.required ? rowsWith(codes, parsed, (value) => value === null) : [],
    textAt: (row) => textsOf(codes[row]).filter(Boolean).join(' '),
  };
}

/** `numbers` has the simple decimals already; only the rest is parsed. */
export function readPlain(column: Column, field: Field, scanned: Float64Array, conventions: Conventions): ReadColumn {
  const { texts, codes } = field;
  const parsed = texts.map((text) => column.parse(cleanText(text), conventions));
  const numbers = new Float64Array(scanned.length);
  const read: ReadColumn = {
    vector: { numbers },
    unusable: [],
    implausible: [],
    missing: [],
    textAt: (row) => (Number.isNaN(scanned[row]) ? cleanText(texts[codes[row]]) : String(scanned[row])),
  };
  const isImplausible = column.implausible?.test ?? (() => false);
  for (let row = 0; row < numbers.length; row++) {
    let number = scanned[row];
    if (Number.isNaN(number)) {
      const value = parsed[codes[row]];
      if (typeof value === 'number') number = value;
      else (value === undefined ? read.unusable : read.missing).push(row);
    }
    // Adding 0 turns -0 into 0.
    numbers[row] = number + 0;
    if (!Number.isNaN(number) && isImplausible(number)) read.implausible.push(row);
  }
  return read;
}
