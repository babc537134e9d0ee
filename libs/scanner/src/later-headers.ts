// Joining files leaves their headers among the rows. One that differs from the first changes what the rows below mean.
import { normalise } from '@vitalstream/values';
import type { Field, Headings } from './types';

/** The reason of a broken record that is a header with other columns. The rows below it cannot be trusted. */
export const OTHER_HEADER = 'The row is a header with other columns, or with its columns in another order.';

/** A header leaves a text in every field, so the fields with few distinct texts are enough to find it. */
const FEW_TEXTS = 256;
/** Headings such as 2015 or X1 could as well be values. */
const WORD = /[a-z]{2}/i;
const NUMBER = /^\s*-?\d[\d.,]*\s*$/;

const countOf = (field: Field) => (field.packed ?? field.texts).length;
const isHeading = (text: string, { known }: Headings) => WORD.test(text) && known.includes(normalise(text));

/** The lines of the rows that have a heading for a value. It looks at distinct texts, and so costs next to nothing. */
export function linesWithHeadings(fields: Field[], rowLines: Uint32Array, headings: Headings): Set<number> {
  const lines = new Set<number>();
  const mostTexts = Math.max(FEW_TEXTS, Math.min(...fields.map(countOf)));
  for (const { texts, codes, numbers } of fields.filter((field) => countOf(field) <= mostTexts)) {
    if (!texts.some((text) => isHeading(text, headings))) continue;
    const areHeadings = texts.map((text) => isHeading(text, headings));
    codes.forEach((code, row) => {
      if (areHeadings[code] && (!numbers || Number.isNaN(numbers[row]))) lines.add(rowLines[row]);
    });
  }
  return lines;
}

/** Whether a record is a header, and if so whether every column that is read stands where the first header has it. */
export function kindOfRecord(texts: string[], headings: Headings): 'row' | 'same header' | 'other header' {
  const filled = texts.filter((text) => text.trim() !== '');
  const { size } = new Set(filled.filter((text) => isHeading(text, headings)).map(normalise));
  // A row may say Country and Year, but it has more beside them, and numbers.
  if (size < 2 || (2 * size <= filled.length && filled.some((text) => NUMBER.test(text)))) return 'row';
  const isSame = headings.read.every(({ index, names }) => names.includes(normalise(texts[index] ?? '')));
  return isSame ? 'same header' : 'other header';
}
