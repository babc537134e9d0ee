import { type DateOrder, parseDate } from '@vitalstream/values';

/** The directives of strptime that a schema's `format` may use. Those of the time of day are read and dropped. */
const DIRECTIVES: Record<string, { pattern: string; part?: 'year' | 'month' | 'day' }> = {
  Y: { pattern: '\\d{4}', part: 'year' },
  y: { pattern: '\\d{2}', part: 'year' },
  m: { pattern: '\\d{2}', part: 'month' },
  b: { pattern: '[a-z]{3,4}', part: 'month' },
  B: { pattern: '[a-z]{3,9}', part: 'month' },
  d: { pattern: '\\d{2}', part: 'day' },
  a: { pattern: '[a-z]{3}' },
  A: { pattern: '[a-z]{6,9}' },
  H: { pattern: '\\d{1,2}' },
  I: { pattern: '\\d{1,2}' },
  M: { pattern: '\\d{2}' },
  S: { pattern: '\\d{2}' },
  f: { pattern: '\\d{1,9}' },
  p: { pattern: '[ap]m' },
  z: { pattern: 'z|[-+]\\d{2}:?\\d{2}' },
  Z: { pattern: '[a-z]{1,5}' },
};

const ISO = /^\d{4}-\d\d-\d\d(?:$|[T ])/;

const tokensOf = (format: string) => format.replaceAll('%-', '%').match(/%.?|[^%]+/gs) ?? [];
const isDirective = (token?: string) => token?.startsWith('%') ?? false;

export function faultOfDateFormat(format: string): string | undefined {
  const directives = tokensOf(format).filter(isDirective);
  const parts = directives.map((token) => DIRECTIVES[token[1]]?.part);
  const isSound =
    directives.every((token) => Object.hasOwn(DIRECTIVES, token[1])) &&
    new Set(directives).size === directives.length &&
    (['year', 'month'] as const).every((part) => parts.includes(part)) &&
    new Set(parts.filter(Boolean)).size === parts.filter(Boolean).length;
  const known = Object.keys(DIRECTIVES).map((letter) => `%${letter}`);
  return isSound
    ? undefined
    : `expected a pattern with one year and one month, such as %d/%m/%Y, of ${known.join(' ')}`;
}

/** Reads dates of a sound format as ISO text. Without `%d` the day is the first. */
function formatReader(format: string): (text: string) => string | undefined {
  const tokens = tokensOf(format);
  const source = tokens.map((token, at) => {
    if (!isDirective(token)) return token.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
    const { pattern, part } = DIRECTIVES[token[1]];
    // A spreadsheet drops the zero in front of 03012019, and those of 03/01/2019.
    const mayLackZero = /^%[dm]$/.test(token) && (at === 0 || ![tokens[at - 1], tokens[at + 1]].some(isDirective));
    return `(?${part ? `<${part}>` : ':'}${mayLackZero ? '\\d{1,2}' : pattern})`;
  });
  const form = new RegExp(`^${source.join('')}(?:\\.0)?$`, 'i');
  return (text) => {
    const { year, month, day = '1' } = form.exec(text)?.groups ?? {};
    if (year) return parseDate(`${day}-${month}-${year}`, { dateOrder: 'dmy' });
    // A workbook's cells of dates, and our own export, come as ISO text whatever the format.
    return ISO.test(text) ? parseDate(text) : undefined;
  };
}

/** Whether a date is written without its century, as 3/14/45 is. A spreadsheet's count of days has its own. */
export const hasShortYear = (text: string, format?: string) =>
  format
    ? format.includes('%y') && !ISO.test(text)
    : !/\d{4}/.test(text.replace(/:\d\d[.,]\d+|(?<=:\d\d ?)[-+]\d{4}$/g, ''));

/** How a field's dates become ISO text. */
export function dateReaderOf(field: { format?: string; dateOrder?: DateOrder; lastYear?: number }) {
  const { format, dateOrder, lastYear = Infinity } = field;
  const read = format ? formatReader(format) : (text: string) => parseDate(text, { dateOrder });
  return (text: string): string | undefined => {
    const date = read(text);
    const year = parseInt(date ?? '');
    return date && year > lastYear && hasShortYear(text, format) ? `${year - 100}${date.slice(4)}` : date;
  };
}
