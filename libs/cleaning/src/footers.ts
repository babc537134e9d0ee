import type { Field } from '@vitalstream/scanner';
import { cleanText, isMissing } from '@vitalstream/values';
import type { Fates } from './fates';

const TOTAL = /^(?:(?:\S+ |sub-?)?totals?|sum|summe|gesamt(?:ergebnis)?|count|mean|average):?$/i;
const NOTE = /^(?:totals?|sources?|notes?)\s*:/i;
/** In a file with fewer known columns, a real row may well have one value. */
const FEWEST_FIELDS_TO_DOUBT = 4;

/** Takes blank rows, totals and notes out of a file that lacks the column `key`, where any other row counts. */
export function setFootersAside(fields: readonly Field[], length: number, key: string, fates: Fates): void {
  const columns = fields.map(({ texts, codes }) => {
    const cleaned = texts.map(cleanText);
    const isFooter = cleaned.map((text) => TOTAL.test(text) || NOTE.test(text));
    return { codes, cleaned, isFooter, isFilled: cleaned.map((text) => !isMissing(text)) };
  });
  for (let row = 0; row < length; row++) {
    const filled = columns.filter(({ isFilled, codes }) => isFilled[codes[row]]);
    if (filled.length === 0) fates.ignore(row);
    else if (filled.some(({ isFooter, codes }) => isFooter[codes[row]])) fates.skip(row, 'it is a total or a note');
    else if (filled.length === 1 && fields.length >= FEWEST_FIELDS_TO_DOUBT) {
      const [{ cleaned, codes }] = filled;
      fates.reject(row, key, cleaned[codes[row]], `the row has one value and no ${key}, so it is taken for a note`);
    }
  }
}
