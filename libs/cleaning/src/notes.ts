import type { Field } from '@vitalstream/scanner';

const MARKED =
  /^(?:(?:data )?(?:sources?|notes?|footnotes?|citation|downloaded|generated|exported|printed)\b[^:]{0,30}:|[*†‡©#] ?\p{L}|\(?\d+ rows?\b)/iu;
const SENTENCE = /^\S+(?: \S+){4}|^\p{L}[\p{L} ]{1,30}: /u;
/** In a narrower table, a real row may well have one long value and nothing else. */
const FEWEST_FIELDS_TO_DOUBT = 4;

/**
 * The rows of a user's table that are blank, and those that are a note such as `Source: …`, which a spreadsheet has
 * padded to the table's width. Only rows whose first field is blank or looks like a note are looked at.
 */
export function findNotes(fields: readonly Field[], length: number): { blank: number[]; notes: number[] } {
  const found = { blank: [] as number[], notes: [] as number[] };
  const [first] = fields;
  const isWide = fields.length >= FEWEST_FIELDS_TO_DOUBT;
  // How many fields a row that starts with a text may have filled, and still be no row.
  const mayFill = first.texts.map((written) => {
    const text = written.length < 8 ? written.trim() : written;
    if (text === '') return 0;
    if (text.length < 8 || fields.length < 2) return -1;
    return MARKED.test(text) ? Math.max(1, fields.length >> 1) : isWide && SENTENCE.test(text) ? 1 : -1;
  });
  if (mayFill.every((count) => count < 0)) return found;
  const isNumber = ({ numbers }: Field, row: number) => numbers !== undefined && !Number.isNaN(numbers[row]);
  for (let row = 0; row < length; row++) {
    const most = isNumber(first, row) ? -1 : mayFill[first.codes[row]];
    let filled = 0;
    for (let at = 0; at < fields.length && filled <= most; at++)
      if (isNumber(fields[at], row) || fields[at].texts[fields[at].codes[row]].trim() !== '') filled++;
    if (filled <= most) (filled === 0 ? found.blank : found.notes).push(row);
  }
  return found;
}
