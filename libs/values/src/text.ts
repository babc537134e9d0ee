const MISSING = new Set(['', ...'null (null) <null> \\n na n/a n.a. #n/a #na <na> (na) nan nat (x)'.split(' ')]);
const LONGEST_MISSING = Math.max(...[...MISSING].map(({ length }) => length));
const DASHES_OR_DOTS = /^(?:[-–—]{1,3}|\.{1,3}|…)$/;

/** Whether trimmed text stands for no value. `NONE` does, but `none` and `None` can be real words. */
export function isMissing(text: string): boolean {
  if (text.length > LONGEST_MISSING) return false;
  return MISSING.has(text.toLowerCase()) || text === 'NONE' || DASHES_OR_DOTS.test(text);
}

/** The form in which headers and labels are compared: lower case, without accents, spaces or punctuation. */
export function normalise(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** As `normalise`, but two numbers stay two: "1-4 years" is "1 to 4 years", and not "14 years". */
export const normaliseLabel = (label: string): string => normalise(label.replace(/(?<=\d) ?[-–] ?(?=\d)/g, 'to'));

// Text that already starts with apostrophes gets one more, so that the escape can always be undone.
const FORMULA = /^'*[=+\-@\t\r\n]/;

/** Keeps a spreadsheet from running text as a formula. */
export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Exports write `="038"` to keep a spreadsheet from taking text for a number. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/** A field without its padding, and without what guards it from a spreadsheet. */
export function cleanText(field: string): string {
  const text = field.trim();
  return text.startsWith('=') ? (TEXT_FORMULA.exec(text)?.[1].trim() ?? text) : unescapeFormula(text);
}

/** Open text, in which runs of white space count as one space. */
export const parseText = (text: string): string | null => (isMissing(text) ? null : text.replace(/\s+/g, ' '));

const NOT_OF_AN_ID = /[^\w.|-]/;
/** What is short and has no digit may stand for no value, and so may dots and dashes. */
const MAY_BE_MISSING = new RegExp(`\\|(?:[.-]|[^\\d|]{0,${LONGEST_MISSING}}\\|)`);

/** Whether fields, with `|` between them, are all plain ids, which `cleanText` and `parseText` leave as they are. */
export const arePlainIds = (joined: string): boolean =>
  !NOT_OF_AN_ID.test(joined) && !MAY_BE_MISSING.test(`|${joined}|`);

/** The code of `AUT: Austria`, which is how SDMX exports write a code with its label. Other text stays as it is. */
export const withoutLabel = (text: string): string => /^([A-Z\d_][\w.@-]*): \S/.exec(text)?.[1] ?? text;
