import type { Value } from '@vitalstream/columns';
import type { Column } from '@vitalstream/declarations';
import { isMissing, normaliseLabel, withoutLabel } from '@vitalstream/values';
import { lazy } from './lazy';
import { synonymsOf } from './synonyms';

/** A code, its label, and other ways in which files write it. */
export type Code = readonly [code: string | number, label: string, ...aliases: string[]];

export interface CodedOptions extends Partial<Column> {
  /** Further spellings of "no value". */
  missing?: readonly string[];
}

const WHOLE_NUMBER = /^\d+(?:[.,]0*)?$/;
/** As NumPy and spreadsheets write it. */
const SCIENTIFIC = /^\d(?:[.,]\d+)?e\+\d{1,2}$/i;
/** What NCHS adds to a label: "(includes Part-Hawaiian)", ", includes codes 18-68", or ICD-10 codes in brackets. */
const LABEL_NOTE = / ?\((?:includes |\*?[A-Z]\d\d)[^()]*\)$|, includes codes [\d-]+$/i;
const MOST_CODES_TO_LIST = 24;

/** Equal for all spellings of one code or label. Punctuation counts in a number: `1.5` is not `15`. */
function spellingOf(text: string): string {
  if (WHOLE_NUMBER.test(text)) return String(parseInt(text, 10));
  if (SCIENTIFIC.test(text)) return String(Number(text.replace(',', '.')));
  return /\p{L}/u.test(text) ? normaliseLabel(text.replace(LABEL_NOTE, '')) : text;
}

/** A closed set of codes in their natural order. It reads a code, a label or an alias. */
export function coded(title: string, codes: readonly Code[], { missing = [], ...options }: CodedOptions = {}): Column {
  const choices = codes.map(([code]) => code);
  const positions = lazy(() => new Map<Value, number>(choices.map((code, at) => [code, at])));
  const spellings = lazy(
    () =>
      new Map<string, Value>([
        ...codes.flatMap(([code, ...names]) =>
          names.flatMap(synonymsOf).map((name) => [spellingOf(name), code] as const),
        ),
        ...codes.flatMap(([code, ...names]) => names.map((name) => [spellingOf(name), code] as const)),
        ...choices.map((code) => [spellingOf(String(code)), code] as const),
        ...missing.map((text) => [spellingOf(text), null] as const),
      ]),
  );
  const positionOf = (value: Value) => positions().get(value) ?? choices.length;
  return {
    title,
    type: typeof choices[0] === 'number' ? 'integer' : 'text',
    expects:
      choices.length > MOST_CODES_TO_LIST
        ? `a code from ${choices[0]} to ${choices.at(-1)}, or its label`
        : `one of ${choices.join(', ')}`,
    choices,
    parse(text) {
      if (positions().has(text)) return text;
      if (isMissing(text)) return null;
      const whole = spellingOf(text);
      return spellings().get(spellings().has(whole) ? whole : spellingOf(withoutLabel(text)));
    },
    compare: (a, b) => positionOf(a) - positionOf(b),
    label: (value) => codes[positionOf(value)]?.[1] ?? null,
    ...options,
  };
}

/** A closed set of words that need no labels. Each may be followed by its aliases. */
export function oneOf(
  title: string,
  words: readonly (string | readonly [word: string, ...aliases: string[]])[],
  options: CodedOptions = {},
): Column {
  const codes = words.map((entry): Code => (typeof entry === 'string' ? [entry, entry] : [entry[0], ...entry]));
  return coded(title, codes, { label: undefined, ...options });
}

export const padded = (number: number, width: number): string => String(number).padStart(width, '0');

/** Codes that count up from 1, padded with zeros. A label may be followed by its aliases. */
export const numbered = (width: number, labels: readonly (string | readonly [string, ...string[]])[]): Code[] =>
  labels.map((names, at) =>
    typeof names === 'string' ? [padded(at + 1, width), names] : [padded(at + 1, width), ...names],
  );

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');

export const month = (options: CodedOptions = {}): Column =>
  coded(
    'Month',
    MONTH_NAMES.map((name, at) => [at + 1, name, name.slice(0, 3), name.slice(0, 4)]),
    options,
  );
