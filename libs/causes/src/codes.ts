import type { Value } from '@vitalstream/columns';
import { type Interval, mergeIntervals, placeOf } from '@vitalstream/values';

/** The first and the last code, without dots. A code means all codes under it. */
export type CodeRange = readonly [first: string, last: string];

/** NCHS stars the codes that it added itself, and some countries pad a category with X. */
const CODE = /^\*?([A-Z]\d\d)\.?(?:X|(\d{0,3}))$/;
const UNDER_A_CATEGORY = 1000;

/** `c34.9` as `C349`, and `C20X` as `C20`. Undefined for what is no ICD-10 code. */
export const readCode = (text: string): string | undefined => CODE.exec(text.trim().toUpperCase())?.slice(1).join('');

/** `C34`, `X40-X44`, `X40..X44`, `V01..` or `..B99`. Undefined for anything else, and where the ends are reversed. */
export function readCodeRange(text: string): CodeRange | undefined {
  const [from, to = from, ...more] = text.split(/\.\.|[-–]/).map((end) => end.trim());
  const mayBeOpen = text.includes('..') && from + to !== '';
  const [first, last] = [readCode(from || (mayBeOpen ? 'A00' : '')), readCode(to || (mayBeOpen ? 'Z99' : ''))];
  return first && last && more.length === 0 && spanOf(first)[0] <= spanOf(last)[1] ? [first, last] : undefined;
}

/** Ranges with commas between them, as lists of causes are published. */
export function codeRanges(list: string): CodeRange[] {
  return list.split(',').map((text) => {
    const range = readCodeRange(text);
    if (!range) throw new Error(`"${text}" is no range of ICD-10 codes.`);
    return range;
  });
}

function numberCode(code: string): Interval {
  const category = (code.charCodeAt(0) * 100 + Number(code.slice(1, 3))) * UNDER_A_CATEGORY;
  const digits = /^\d{0,3}/.exec(code.slice(3))?.[0] ?? '';
  return [category + Number(digits.padEnd(3, '0')), category + Number(digits.padEnd(3, '9'))];
}

/** Every question asks again for the few thousand codes of every segment. */
const spans = new Map<Value, Interval>();
const MOST_REMEMBERED = 50_000;

/** Numbers all codes in their order, so that a stored code is the interval of those under it. */
export function spanOf(code: Value): Interval {
  let span = spans.get(code);
  if (!span) {
    if (spans.size >= MOST_REMEMBERED) spans.clear();
    spans.set(code, (span = numberCode(String(code))));
  }
  return span;
}

export const spansOf = (ranges: readonly CodeRange[]): Interval[] =>
  mergeIntervals(ranges.map(([first, last]) => [spanOf(first)[0], spanOf(last)[1]]));

/**
 * Sorts codes into lists of ranges that don't overlap. The function gives the name of the list that a code is wholly
 * inside, null when it is outside them all, and undefined when it is too coarse to tell.
 */
export function classifier(lists: Record<string, string>): (code: Value) => string | null | undefined {
  let classes: [string, Interval[]][] | undefined;
  const known = new Map<Value, string | null | undefined>();
  const classify = (span: Interval) => {
    classes ??= Object.entries(lists).map(([name, list]) => [name, spansOf(codeRanges(list))]);
    const met = classes.find(([, spans]) => placeOf(span, spans) !== 'outside');
    if (!met) return null;
    return placeOf(span, met[1]) === 'inside' ? met[0] : undefined;
  };
  return (code) => {
    if (code === null) return undefined;
    if (!known.has(code)) known.set(code, classify(spanOf(code)));
    return known.get(code);
  };
}
